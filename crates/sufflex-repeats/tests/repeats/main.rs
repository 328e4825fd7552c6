//! Each function against its definition.

mod close;
mod factors;
mod limits;
mod of_text;
mod pairs;
mod previous;
mod sources;
mod tandem;

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use sufflex_core::{Collection, Error, Symbol, Text};
use sufflex_testkit::{Broken, Repetitive, Rng, naive, words};

/// Runs a generic check of a view on all short words, on repetitive ones with and without breaks,
/// and with wide symbols and positions.
macro_rules! on_every_text {
    ($check:ident) => {{
        use sufflex_sais::SuffixArrays;
        fn narrow(word: &[u8]) {
            let text = sufflex_testkit::words::with_breaks(word);
            $check(SuffixArrays::new(&text).unwrap().view());
        }
        fn wide(word: &[u8]) {
            let context = sufflex_core::Context::default();
            let (short, long) =
                (crate::widened::<u16>(word, 256), crate::widened::<u32>(word, 1 << 24));
            $check(SuffixArrays::<_, u64>::with_context(&short, &context).unwrap().view());
            $check(SuffixArrays::new(&long).unwrap().view());
        }
        crate::short_words().for_each(|word| narrow(&word));
        sufflex_testkit::check(150, 50, (|word| narrow(crate::plain(&word))) as fn(_));
        sufflex_testkit::check(150, 50, (|word| narrow(crate::broken(&word))) as fn(_));
        sufflex_testkit::check(50, 40, (|word| wide(crate::broken(&word))) as fn(_));
    }};
}
pub(crate) use on_every_text;

fn plain(word: &Repetitive) -> &[u8] {
    &word.0
}

fn broken(word: &Broken) -> &[u8] {
    &word.0
}

/// The byte 0 is a letter here, although it is also what a break holds.
fn short_words() -> impl Iterator<Item = Vec<u8>> {
    words::all_words(b"ab", 9).chain(words::all_words(b"\0bc#", 5))
}

/// Maps the letters to multiples of `scale`, 0 among them, so that their low bytes are all equal.
fn widened<S: Symbol>(word: &[u8], scale: usize) -> Collection<S> {
    let wide = |&letter: &u8| S::from_usize(usize::from(letter - b'a') * scale);
    let pieces = word.split(|&letter| letter == b'#');
    Collection::from_pieces(pieces.map(|piece| piece.iter().map(wide).collect::<Vec<_>>()))
}

type Visitor<'a, T> = &'a mut dyn FnMut(T) -> ControlFlow<()>;

/// Returns all that `list` visits, and checks that it can be stopped half-way.
fn collect<T>(list: impl Fn(Visitor<'_, T>) -> Result<(), Error>) -> Vec<T> {
    let up_to = |limit: usize| {
        let mut items = Vec::new();
        list(&mut |item| {
            items.push(item);
            if items.len() < limit { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })
        .unwrap();
        items
    };
    let items = up_to(usize::MAX);
    assert_eq!(up_to(items.len().div_ceil(2)).len(), items.len().div_ceil(2));
    items
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items
}

/// Maps every factor that is not empty to its starts.
fn occurrences<S: Symbol>(text: Text<'_, S>) -> BTreeMap<&[S], Vec<usize>> {
    let mut starts = BTreeMap::<_, Vec<_>>::new();
    for at in 0..text.len() {
        let suffix = text.suffix(at);
        (1..=suffix.len()).for_each(|len| starts.entry(&suffix[..len]).or_default().push(at));
    }
    starts
}

/// Lays out `word`, in which `#` is a break, and its reverse complement as both strands.
fn both_strands(word: &[u8]) -> Collection {
    words::with_breaks(&[word, b"#", &naive::reverse_complement(word)].concat())
}

/// Returns DNA with breaks, in which direct and inverted copies and palindromes are common.
fn tangled_dna(rng: &mut Rng, len: usize) -> Vec<u8> {
    let letters = rng.pick(&[&b"AT"[..], b"ACGT", b"AATT#", b"ACGTACGTACGT#"]);
    let mut word = words::repetitive(rng, letters, len / 3 + 1);
    while word.len() < len {
        let copy = word[rng.range_in(word.len())].to_vec();
        word.extend(if rng.below(2) == 0 { copy } else { naive::reverse_complement(&copy) });
        let fresh = rng.below(3);
        word.extend(words::random(rng, b"ACGT#", fresh));
    }
    word.truncate(len);
    word
}
