//! Induced sorting.

use sufflex_core::{Position, Symbol, Text};

const EMPTY: usize = usize::MAX;

pub(crate) fn sort<S: Symbol, I: Position>(text: Text<'_, S>, suffixes: &mut [I]) {
    let mut letters = Vec::new();
    if size_of::<S>() > 1 {
        letters = text.symbols().to_vec();
        letters.sort_unstable();
        letters.dedup();
    }
    let rank = |letter: S| letters.binary_search(&letter).unwrap_or(letter.to_usize());
    let breaks = text.break_count() + 1;
    let mut names: Vec<usize> = text.symbols().iter().map(|&c| 1 + breaks + rank(c)).collect();
    text.breaks().enumerate().for_each(|(number, at)| names[at] = 1 + number);
    names.extend([breaks, 0]);
    let sorted = sais(&names, 1 + breaks + letters.len().max(256));
    let inside = sorted.into_iter().filter(|&at| at < text.len());
    suffixes.iter_mut().zip(inside).for_each(|(slot, at)| *slot = I::from_usize(at));
}

/// Sorts a text that ends in its only zero.
fn sais(text: &[usize], alphabet: usize) -> Vec<usize> {
    let n = text.len();
    if n == 1 {
        return vec![0];
    }
    let mut small = vec![true; n];
    for at in (0..n - 1).rev() {
        small[at] = text[at] < text[at + 1] || (text[at] == text[at + 1] && small[at + 1]);
    }
    let is_lms = |at: usize| at > 0 && small[at] && !small[at - 1];
    let mut starts = vec![0; alphabet + 1];
    text.iter().for_each(|&c| starts[c + 1] += 1);
    (0..alphabet).for_each(|c| starts[c + 1] += starts[c]);
    let induce = |seeds: &[usize]| {
        let mut sorted = vec![EMPTY; n];
        let mut next = starts[1..].to_vec();
        for &at in seeds.iter().rev() {
            next[text[at]] -= 1;
            sorted[next[text[at]]] = at;
        }
        next.copy_from_slice(&starts[..alphabet]);
        for rank in 0..n {
            let at = sorted[rank].wrapping_sub(1);
            if at < n && !small[at] {
                sorted[next[text[at]]] = at;
                next[text[at]] += 1;
            }
        }
        next.copy_from_slice(&starts[1..]);
        for rank in (0..n).rev() {
            let at = sorted[rank].wrapping_sub(1);
            if at < n && small[at] {
                next[text[at]] -= 1;
                sorted[next[text[at]]] = at;
            }
        }
        sorted
    };
    let seeds: Vec<usize> = (0..n).filter(|&at| is_lms(at)).collect();
    let substring = |at: usize| &text[at..=(at + 1..n).find(|&end| is_lms(end)).unwrap_or(at)];
    let (mut names, mut name, mut previous) = (vec![0; n / 2 + 1], 0, &text[n - 1..]);
    for at in induce(&seeds).into_iter().filter(|&at| is_lms(at)) {
        name += usize::from(substring(at) != previous);
        (names[at / 2], previous) = (name, substring(at));
    }
    let reduced: Vec<usize> = seeds.iter().map(|&at| names[at / 2]).collect();
    let order: Vec<usize> = sais(&reduced, name + 1).into_iter().map(|at| seeds[at]).collect();
    induce(&order)
}
