//! Seeded quickcheck properties over words that really repeat.

use quickcheck::{Arbitrary, Gen, QuickCheck, Testable};
use sufflex_core::Collection;

use crate::{Rng, words};

/// Tests `property` on `cases` inputs of up to `size` letters, the same ones in every run.
pub fn check(cases: u64, size: usize, property: impl Testable) {
    let generator = Gen::from_size_and_seed(size, 2026);
    QuickCheck::new().rng(generator).tests(cases).quickcheck(property);
}

/// A word over the first one to four of `abcd`, with long repeats.
#[derive(Clone, Debug)]
pub struct Repetitive(pub Vec<u8>);

/// A [`Repetitive`] word in which some letters are `#`, which stands for a break.
#[derive(Clone, Debug)]
pub struct Broken(pub Vec<u8>);

impl Broken {
    /// Returns the word with its breaks.
    pub fn collection(&self) -> Collection {
        words::with_breaks(&self.0)
    }
}

fn generate(generator: &mut Gen, alphabets: &[&[u8]]) -> Vec<u8> {
    let mut rng = Rng::new(u64::arbitrary(generator));
    let (letters, len) = (rng.pick(alphabets), rng.below(generator.size() + 1));
    match rng.below(16) {
        0 => words::fibonacci(len),
        1 => words::thue_morse(len),
        2 | 3 => words::random(&mut rng, letters, len),
        _ => words::repetitive(&mut rng, letters, len),
    }
}

/// Drops a half, then single letters, so that shrinking stays inside the alphabet.
fn shorter(word: &[u8]) -> impl Iterator<Item = Vec<u8>> + use<> {
    let (word, len) = (word.to_vec(), word.len());
    let cuts = [0..len / 2, len / 2..len].into_iter().chain((0..len).map(|at| at..at + 1));
    cuts.filter(|cut| !cut.is_empty())
        .map(move |cut| [&word[..cut.start], &word[cut.end..]].concat())
}

impl Arbitrary for Repetitive {
    fn arbitrary(generator: &mut Gen) -> Self {
        Self(generate(generator, &[b"a", b"ab", b"ab", b"ab", b"abc", b"abc", b"abcd", b"abcd"]))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(shorter(&self.0).map(Self))
    }
}

impl Arbitrary for Broken {
    fn arbitrary(generator: &mut Gen) -> Self {
        Self(generate(generator, &[b"aaaa#", b"ab#", b"abababab#", b"abcabc#", b"abcdabcdabcd#"]))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        Box::new(shorter(&self.0).map(Self))
    }
}
