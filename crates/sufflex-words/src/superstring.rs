//! The greedy common superstring.

use sufflex_core::{Collection, Context, Symbol};
use sufflex_sais::{Sais, SuffixArrays, SuffixSorter};

use crate::Error;
use crate::error::bytes;
use crate::graph::Groups;

const NONE: u32 = u32::MAX;

/// Returns a short word that holds each of `words`, by always joining the two that overlap most.
///
/// Words that are empty, repeated or inside another are dropped first, and no words give the empty
/// word. The result need not be a shortest one. It depends on the set and not on its order: among
/// equal overlaps the longest word is extended first, then the least, and by the least.
///
/// Takes O(N) time and words for N < 2³² letters in all. After Tarhio and Ukkonen (problem 61),
/// with a suffix array in place of their trees.
///
/// ```
/// let words = ["egeakh", "fbdiac", "hbgege", "iacbd", "bdiach"];
/// let joined = sufflex_words::greedy_superstring(&words, &Default::default())?;
/// assert_eq!(joined, b"fbdiachbgegeakhiacbd");
/// # Ok::<(), sufflex_words::Error>(())
/// ```
pub fn greedy_superstring<S: Symbol>(
    words: &[impl AsRef<[S]>],
    context: &Context,
) -> Result<Vec<S>, Error> {
    greedy_superstring_with_sorter(words, Sais::new(), context)
}

/// Returns the [`greedy_superstring`], from the suffix array that `sorter` builds.
pub fn greedy_superstring_with_sorter<S: Symbol>(
    words: &[impl AsRef<[S]>],
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Vec<S>, Error> {
    let len: usize = words.iter().map(|word| word.as_ref().len() + 1).sum();
    // The arrays are the sorter's to reserve while it runs.
    let (own, arrays) =
        (bytes(len, 5 + 2 * size_of::<S>()) + bytes(words.len(), 136), bytes(len, 8));
    context.require_memory("the superstring", own + arrays)?;
    let mut room = context.reserve("the superstring", bytes(len, 2 * size_of::<S>()))?;
    let collection = Collection::from_pieces(words.iter().map(AsRef::as_ref));
    let sorted = SuffixArrays::with_sorter(&collection, sorter, context)?;
    room.grow(own + arrays - room.bytes())?;
    let overlaps = Overlaps::new(&sorted);
    drop(sorted);
    let chains = overlaps.join();

    let mut joined = Vec::new();
    let mut link = chains.has_previous.iter().position(|has| !has).map(|word| (word, 0));
    while let Some((word, overlap)) = link {
        let Word { start, len, .. } = overlaps.words[word];
        joined.extend_from_slice(&collection.text().symbols()[start + overlap..start + len]);
        link = chains.next[word];
    }
    Ok(joined)
}

#[derive(Clone, Copy)]
struct Word {
    start: usize,
    len: usize,
    /// The length of its common prefix with the word before it in alphabetical order.
    shared: usize,
}

struct Overlaps {
    /// The words that are inside no other, in alphabetical order.
    words: Vec<Word>,
    /// For each position, the first word that starts with the suffix there, counted from the last.
    first_match: Vec<u32>,
}

impl Overlaps {
    /// One pass up the suffix array: the words that start with a suffix follow it there.
    fn new<S: Symbol>(arrays: &SuffixArrays<'_, S>) -> Self {
        let (text, suffixes, lcp) = (arrays.text(), arrays.suffixes(), arrays.lcp());
        let is_start = |rank: usize| text.letter_before(suffixes[rank] as usize).is_none();
        let (mut words, mut first_match) = (Vec::<Word>::new(), vec![NONE; text.len()]);
        // The common prefix with the next suffix, and with the next word.
        let (mut with_next, mut with_word) = (0, 0);
        for rank in (text.break_count()..text.len()).rev() {
            let start = suffixes[rank] as usize;
            let len = text.piece_end(start) - start;
            if with_word >= len {
                first_match[start] = words.len() as u32 - 1;
            }
            let copies = (1..=rank).rev().take_while(|&copy| lcp[copy] as usize >= len);
            if with_next < len && is_start(rank) && copies.map(|copy| copy - 1).all(is_start) {
                if let Some(next) = words.last_mut() {
                    next.shared = with_word;
                }
                words.push(Word { start, len, shared: 0 });
                with_word = len;
            }
            with_next = lcp[rank] as usize;
            with_word = with_word.min(with_next);
        }
        words.reverse();
        Self { words, first_match }
    }

    /// Tries each length of overlap, from the greatest, on the words that are longer than that.
    fn join(&self) -> Chains {
        let (words, count) = (&self.words, self.words.len());
        let longest = words.iter().map(|word| word.len).max().unwrap_or(0);
        let by_len = Groups::new(longest + 1, words.iter().map(|word| word.len).zip(0..));
        let mut chains = Chains::new(count);
        // The words that share a prefix are a range, and its free ones a stack in that range of `free`.
        let (mut free, mut stack_end, mut stacked_at) =
            (vec![0; count], vec![0; count], vec![longest; count]);
        let mut open = Vec::new();
        for overlap in (0..longest).rev() {
            open.extend_from_slice(by_len.get(overlap + 1));
            open.retain(|&word| {
                let Word { start, len, .. } = words[word];
                let first = match overlap {
                    0 => 0,
                    _ if self.first_match[start + len - overlap] == NONE => return true,
                    _ => count - 1 - self.first_match[start + len - overlap] as usize,
                };
                let end = &mut stack_end[first];
                if std::mem::replace(&mut stacked_at[first], overlap) != overlap {
                    let more =
                        words[first + 1..].iter().take_while(|w| w.shared >= overlap).count();
                    *end = first;
                    for other in (first..=first + more).rev().filter(|&w| !chains.has_previous[w]) {
                        free[*end] = other;
                        *end += 1;
                    }
                }
                // The head of the word's own chain would close a cycle.
                let head = chains.other_end[word];
                let Some(slot) = (first..*end).rev().find(|&slot| free[slot] != head) else {
                    return true;
                };
                chains.link(word, free[slot], overlap);
                *end -= 1;
                free[slot] = free[*end];
                false
            });
        }
        chains
    }
}

struct Chains {
    /// The word that follows, with its overlap.
    next: Vec<Option<(usize, usize)>>,
    has_previous: Vec<bool>,
    /// For a chain's head its tail, and for its tail its head.
    other_end: Vec<usize>,
}

impl Chains {
    fn new(count: usize) -> Self {
        Self {
            next: vec![None; count],
            has_previous: vec![false; count],
            other_end: (0..count).collect(),
        }
    }

    fn link(&mut self, tail: usize, head: usize, overlap: usize) {
        (self.next[tail], self.has_previous[head]) = (Some((head, overlap)), true);
        let (first, last) = (self.other_end[tail], self.other_end[head]);
        (self.other_end[first], self.other_end[last]) = (last, first);
    }
}
