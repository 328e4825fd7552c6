//! The inputs that several suites share.

use std::ops::Range;

use sufflex_core::{Collection, Symbol, Text};

use crate::{Rng, words};

/// Returns texts of up to 500 symbols: all short words with breaks, words that repeat, zero as a
/// letter, and the greatest symbol.
pub fn texts<S: Symbol>() -> impl Iterator<Item = Collection<S>> {
    let mut rng = Rng::new(7);
    let mut all: Vec<_> = words::all_words(b"ab$", 5).collect();
    all.extend([vec![b'a'; 150], words::fibonacci(300)]);
    all.extend((0..12).map(|round| words::repetitive(&mut rng, b"aaabbcd$", 30 + 40 * round)));
    let symbol = |&letter: &u8| match letter {
        b'a' => S::ZERO,
        b'b' => S::MAX,
        _ => S::from_usize(letter.into()),
    };
    all.into_iter().map(move |word| {
        let pieces = word.split(|&letter| letter == b'$');
        Collection::from_pieces(pieces.map(|piece| piece.iter().map(symbol).collect::<Vec<_>>()))
    })
}

/// Returns every range of a short text of `len` symbols, and for a longer one some of every size.
pub fn ranges(len: usize) -> Vec<Range<usize>> {
    if len <= 12 {
        return (0..=len).flat_map(|end| (0..=end).map(move |start| start..end)).collect();
    }
    let mut rng = Rng::new(len as u64);
    let mut range = |most: usize| {
        let range = rng.range_in(len);
        range.start..range.end.min(range.start + most)
    };
    [4, 12, 40, len].repeat(8).into_iter().map(&mut range).chain([0..len, len..len]).collect()
}

/// Returns stretches of the slots of `text`, each also with one symbol changed.
pub fn patterns<S: Symbol>(text: Text<'_, S>) -> Vec<Vec<S>> {
    let (symbols, mut rng) = (text.symbols(), Rng::new(text.len() as u64));
    let mut all = vec![vec![S::ZERO], vec![S::MAX]];
    for range in ranges(text.len()) {
        let mut pattern = symbols[range].to_vec();
        all.push(pattern.clone());
        if !pattern.is_empty() {
            let (at, other) = (rng.below(pattern.len()), rng.pick(symbols));
            pattern[at] = rng.pick(&[S::ZERO, S::MAX, other]);
            all.push(pattern);
        }
    }
    all
}

/// Returns arrays of up to 40,001 numbers: all short ones of three values, and long ones that rise,
/// fall, tie or are random.
pub fn arrays() -> impl Iterator<Item = Vec<u64>> {
    let short = words::all_words(&[0, 1, 2], 7);
    let long = [200, 4096, 4097, 3 * 4096, 40_001].into_iter().flat_map(|len| {
        let (mut rng, greatest) = (Rng::new(len), usize::MAX as u64);
        let mut random = |shape: fn(u64) -> u64| (0..len).map(|_| shape(rng.bits())).collect();
        [
            (0..len).collect(),
            (0..len).rev().collect(),
            (0..len).map(|_| greatest).collect(),
            (0..len).map(|at| at % 700).collect(),
            (0..len).map(|at| at.abs_diff(len / 2) / 90).collect(),
            random(|bits| bits as usize as u64),
            random(|bits| bits % 3),
            random(|bits| 300 - u64::from(bits.leading_zeros())),
        ]
    });
    short.map(|word| word.into_iter().map(u64::from).collect()).chain(long)
}
