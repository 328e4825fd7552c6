//! Counting the occurrences of many patterns.

use std::ops::Range;

use sufflex_core::Context;
use sufflex_corpus::Strands;

use crate::index::text_len;
use crate::search::{BATCH, Found, Method, Searcher, search_batch};
use crate::{Error, Index};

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
        let (mut searcher, method) = self.searcher(strands, context)?;
        let context = context.holding(self.held_bytes() + 8 * patterns.len() as u64);
        let (summary, mut counts) = (self.summary(), Vec::with_capacity(patterns.len()));
        for patterns in patterns.chunks(BATCH) {
            let patterns: Vec<_> = patterns.iter().map(AsRef::as_ref).collect();
            let Found { mut direct, mirrored } =
                search_batch(&*searcher, method, summary.alphabet, &patterns, &context)?;
            if method == Method::Filtered {
                let forward_len = text_len(summary, Strands::Forward);
                keep_forward(&*searcher, forward_len, &mut direct, &context)?;
            }
            searcher.confirm()?;
            let minus = mirrored.iter().map(Range::len).chain(std::iter::repeat(0));
            counts.extend(direct.iter().zip(minus).map(|(plus, minus)| plus.len() + minus));
        }
        Ok(counts)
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
