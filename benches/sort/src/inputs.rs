//! The inputs beyond the benchmark texts.

use std::collections::HashMap;

use libsais::suffix_array::SuffixArrayWithText;
use libsais::typestate::OwnedBuffer;
use sufflex_bench::{Rng, text, words};
use sufflex_core::{Collection, Context};
use sufflex_sais::check_suffix_array;
use sufflex_testkit::naive::reverse_complement;

const HARD_LEN: usize = 1 << 24;

type Make = fn() -> Vec<u8>;

/// The inputs that are hard for one method or another, by name.
pub(crate) const HARD: [(&str, Make); 8] = [
    ("One letter", || vec![b'a'; HARD_LEN]),
    ("Period 2", || b"ab".repeat(HARD_LEN / 2)),
    ("Thue–Morse", || words::thue_morse(HARD_LEN)),
    ("Random bytes", || random_bytes(HARD_LEN)),
    ("Random bytes, twice over", || random_bytes(HARD_LEN / 2).repeat(2)),
    ("De Bruijn word, 2 letters", || de_bruijn(2, 24)),
    ("De Bruijn word, 4 letters", || de_bruijn(4, 12)),
    ("100 near-identical genomes", near_copies),
];

fn random_bytes(len: usize) -> Vec<u8> {
    words::random(&mut Rng::new(1), &Vec::from_iter(0..=255), len)
}

/// Joins the Lyndon words whose lengths divide `order`, in alphabetical order.
fn de_bruijn(letters: u8, order: usize) -> Vec<u8> {
    let (mut sequence, mut word) = (Vec::new(), vec![b'a']);
    loop {
        let period = word.len();
        if order.is_multiple_of(period) {
            sequence.extend(&word);
        }
        (period..order).for_each(|at| word.push(word[at - period]));
        while word.pop_if(|last| *last == b'a' + letters - 1).is_some() {}
        let Some(last) = word.last_mut() else { return sequence };
        *last += 1;
    }
}

/// Returns 100 copies of the first 200,000 letters of `ecoli`, one letter in 1,000 drawn anew.
fn near_copies() -> Vec<u8> {
    let (mut copies, mut rng) = (text("ecoli")[..200_000].repeat(100), Rng::new(2));
    for _ in 0..copies.len() / 1000 {
        let at = rng.below(copies.len());
        copies[at] = rng.pick(b"ACGT");
    }
    copies
}

/// Joins `pieces` with a break after each, which is the form that libsais takes too.
pub(crate) fn terminated<'a>(pieces: impl IntoIterator<Item = &'a [u8]>) -> Collection {
    Collection::from_pieces(pieces.into_iter().chain([&[][..]]))
}

pub(crate) fn both_strands() -> Collection {
    let forward = text("ecoli");
    terminated([&forward[..], &reverse_complement(&forward)])
}

/// Returns a million reads of 50 letters from `bacteria`.
pub(crate) fn reads() -> Collection {
    let (genomes, mut rng) = (text("bacteria"), Rng::new(3));
    terminated((0..1_000_000).map(|_| &genomes[rng.below(genomes.len() - 50)..][..50]))
}

/// Returns `english` with a number for each word, in the order of first use.
pub(crate) fn word_numbers() -> Vec<u32> {
    let (english, mut numbers) = (text("english"), HashMap::new());
    let number = |word| {
        let next = numbers.len() as u32;
        *numbers.entry(word).or_insert(next)
    };
    english
        .split(|byte| !byte.is_ascii_alphanumeric())
        .filter(|w| !w.is_empty())
        .map(number)
        .collect()
}

/// Hands libsais the suffix array of `text`, for its LCP construction.
#[allow(unsafe_code, reason = "libsais has no safe way to take an array that it did not build")]
pub(crate) fn sorted_for_libsais(
    text: &[u8],
    suffixes: Vec<i32>,
) -> SuffixArrayWithText<'static, '_, u8, i32, OwnedBuffer> {
    let unsigned = Vec::from_iter(suffixes.iter().map(|&at| at as u32));
    check_suffix_array(text, &unsigned, &Context::default()).expect("a wrong array");
    // SAFETY: the array was just checked.
    unsafe { SuffixArrayWithText::from_parts(suffixes, text, false) }
}
