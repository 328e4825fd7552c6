//! Counting the occurrences of many patterns.

use std::ops::Range;

use sufflex_core::Context;
use sufflex_corpus::{Alphabet, Strands};

use crate::index::text_len;
use crate::search::{Method, Searcher, complement};
use crate::{Error, Index};

/// The most patterns that are folded and searched together.
const BATCH: usize = 1 << 20;

impl Index {
    /// Counts the occurrences of each pattern on `strands`. Overlapping ones count, and on both
    /// strands a site that is its own reverse complement counts twice.
    ///
    /// Patterns are folded as the alphabet is. One that is empty, or has an ambiguous letter, does
    /// not occur. Each takes O(m log n) time for m letters, and a saved index is read only where
    /// the search leads. Counting the forward strand in the arrays of both also reads one entry
    /// for each hit, or all entries once if that is less.
    pub fn count(
        &self,
        patterns: &[impl AsRef<[u8]>],
        strands: Strands,
        context: &Context,
    ) -> Result<Vec<usize>, Error> {
        let (searcher, method) = self.searcher(strands, context)?;
        let context = context.holding(self.held_bytes() + 8 * patterns.len() as u64);
        let mut counts = vec![0; patterns.len()];
        for (patterns, counts) in patterns.chunks(BATCH).zip(counts.chunks_mut(BATCH)) {
            let patterns = patterns.iter().map(AsRef::as_ref).collect();
            self.count_batch(&*searcher, method, patterns, counts, &context)?;
        }
        searcher.finish()?;
        Ok(counts)
    }

    fn count_batch(
        &self,
        searcher: &dyn Searcher,
        method: Method,
        patterns: Vec<&[u8]>,
        counts: &mut [usize],
        context: &Context,
    ) -> Result<(), Error> {
        let total: usize = patterns.iter().map(|pattern| pattern.len()).sum();
        context.require_memory("the patterns", (total + 52 * patterns.len()) as u64)?;
        let alphabet = self.summary().alphabet;
        let mut letters = patterns.concat();
        let is_clean = alphabet.fold_in_place(&mut letters);
        let mut words = cut(&mut letters, &patterns);
        if !is_clean {
            words.iter_mut().for_each(|word| drop_if_ambiguous(alphabet, word));
        }
        let mut add = |words: &[&mut [u8]]| {
            let words: Vec<&[u8]> = words.iter().map(|word| &**word).collect();
            let mut ranks = searcher.batch(&words, context)?;
            ranks.iter_mut().zip(words).filter(|(_, w)| w.is_empty()).for_each(|(r, _)| *r = 0..0);
            if method == Method::Filtered {
                let forward_len = text_len(self.summary(), Strands::Forward);
                keep_forward(searcher, forward_len, &mut ranks, context)?;
            }
            counts.iter_mut().zip(ranks).for_each(|(count, ranks)| *count += ranks.len());
            Ok::<(), Error>(())
        };
        add(&words)?;
        if method == Method::Mirrored {
            for word in &mut words {
                word.reverse();
                word.iter_mut().for_each(|base| *base = complement(*base));
            }
            add(&words)?;
        }
        Ok(())
    }
}

/// Cuts `letters` into words as long as `patterns`.
fn cut<'a>(mut letters: &'a mut [u8], patterns: &[&[u8]]) -> Vec<&'a mut [u8]> {
    patterns.iter().map(|p| letters.split_off_mut(..p.len()).unwrap_or_default()).collect()
}

fn drop_if_ambiguous(alphabet: Alphabet, word: &mut &mut [u8]) {
    if !alphabet.fold_in_place(word) {
        *word = &mut [];
    }
}

/// Shrinks each range to the number of its suffixes that start before `forward_len`.
fn keep_forward(
    searcher: &dyn Searcher,
    forward_len: usize,
    ranks: &mut [Range<usize>],
    context: &Context,
) -> Result<(), Error> {
    const STRIDE: usize = 512;
    let len = searcher.suffix_count();
    let scan = |ranks: Range<usize>| ranks.filter(|&r| searcher.start(r) < forward_len).count();
    // With more hits than suffixes, running totals bound the work for each pattern.
    let mut totals = vec![0];
    if ranks.iter().fold(0, |hits, ranks| ranks.len().saturating_add(hits)) > len {
        for block in 0..len / STRIDE {
            if block % 4096 == 0 {
                context.step("counting the forward strand", block * STRIDE, len)?;
            }
            totals.push(totals[block] + scan(block * STRIDE..(block + 1) * STRIDE));
        }
    }
    let before = |rank: usize| totals[rank / STRIDE] + scan(rank - rank % STRIDE..rank);
    for pattern in 0..ranks.len() {
        if let Some(later) = ranks.get(pattern + 16) {
            searcher.prefetch_start(later.start);
        }
        let hits = ranks[pattern].clone();
        ranks[pattern] = match totals.len() > 1 && hits.len() > STRIDE {
            true => before(hits.start)..before(hits.end),
            false => 0..scan(hits),
        };
    }
    Ok(())
}
