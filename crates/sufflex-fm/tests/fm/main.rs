//! The index against scans of its text, however it was built and stored.

mod answers;
mod building;
mod damage;

use sufflex_core::{Collection, Context, Symbol};
use sufflex_fm::{FmIndex, Form, embedded};
use sufflex_testkit::{Rng, words};

const FORMS: [Form; 2] = [Form::Plain, Form::RunLength];

/// Returns the bytes of the index's file.
fn bytes<S: Symbol>(index: &FmIndex<S>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let (path, context) = ("index".as_ref(), Context::default());
    let written =
        embedded::with_sections(index, |all| sufflex_store::write(&mut bytes, path, all, &context));
    written.unwrap().unwrap();
    bytes
}

/// Returns `copies` of a word of `len` letters, each with a few changed, as pieces.
fn strains(rng: &mut Rng, letters: &[u8], len: usize, copies: usize) -> Collection {
    let first = words::random(rng, letters, len);
    Collection::from_pieces((0..copies).map(|_| {
        let mut copy = first.clone();
        (0..len / 1000).for_each(|_| copy[rng.below(len)] = rng.pick(letters));
        copy
    }))
}
