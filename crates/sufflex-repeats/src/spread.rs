//! Substrings by the number of sources that have them.

use std::ops::{ControlFlow, Range, RangeInclusive};

use sufflex_core::{Context, Error, LcpAccess, Position, Reservation, SuffixView, Symbol};

use crate::frequent::{Factors, frequent_factors};
use crate::scan::{for_largest_group, with_whole_figure};
use crate::sources::Sources;

const PHASE: &str = "counting sources";

/// Visits what [`frequent_factors`] does, each with the number of sources in which its words occur.
///
/// Two occurrences in one source that are neighbours in sorted order are charged to the node where
/// they part, and a node has as many sources as leaves, less the charges under it. Takes
/// O(n log h) time for a tree h nodes high, and O(n) if `lens` holds one length.
///
/// ```
/// # use std::ops::ControlFlow;
/// let text = sufflex_repeats::Collection::from_pieces(["banana", "canal"]);
/// let (arrays, context) = (sufflex_repeats::SuffixArrays::new(&text)?, Default::default());
/// let sources = sufflex_repeats::Sources::one_strand([0, 7], 12);
/// let mut found = Vec::new();
/// sufflex_repeats::factors_with_sources(arrays.view(), &sources, 3..=9, 3..=3, &context, |factors, sources| {
///     found.push((factors.ranks.len(), sources));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(found, [(3, 2)]); // "ana"
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn factors_with_sources<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    sources: &Sources,
    counts: RangeInclusive<usize>,
    lens: RangeInclusive<usize>,
    context: &Context,
    mut visit: impl FnMut(Factors, usize) -> ControlFlow<()>,
) -> Result<(), Error> {
    sources.check(view.len())?;
    let (min_len, is_flat, mut room) =
        (*lens.start(), lens.start() == lens.end(), context.reservation(PHASE));
    let each = if is_flat { 0 } else { 7 * size_of::<I>() };
    let most = || for_largest_group(view.lcp(), min_len, each) + 8 * sources.count() as u64;
    let after_last = with_whole_figure(room.filled(sources.count(), I::ZERO), context, most)?;
    let mut charges =
        Charges { after_last, ranks: 0..0, sums: Vec::new(), rising: Vec::new(), room };
    let mut refusal = Ok(());
    let count: &mut dyn FnMut(Factors) -> ControlFlow<()> = &mut |factors| {
        let ranks = factors.ranks.clone();
        let count = match is_flat || ranks.len() == 1 && !charges.ranks.contains(&ranks.start) {
            true => Ok(ranks
                .clone()
                .filter(|&rank| charges.swap(sources.of(view.start(rank)), rank) <= ranks.start)
                .count()),
            false => charges.count(view, sources, ranks),
        };
        match count {
            Ok(count) => visit(factors, count),
            Err(error) => {
                refusal = Err(error);
                ControlFlow::Break(())
            }
        }
    };
    let pass = frequent_factors(view, counts, lens, context, count).and(refusal);
    drop(charges);
    with_whole_figure(pass, context, most)
}

/// The charges under one node, which is asked about before those below it.
struct Charges<I> {
    /// For each source, the rank after its last suffix so far.
    after_last: Vec<I>,
    ranks: Range<usize>,
    /// For each of those ranks, the charges to the LCP entries up to its own.
    sums: Vec<I>,
    /// The ranks whose LCP value is less than every later one so far, with that value.
    rising: Vec<[I; 2]>,
    room: Reservation,
}

impl<I: Position> Charges<I> {
    /// Notes a suffix of `source`, and returns the rank after the one before, or 0.
    #[inline]
    fn swap(&mut self, source: usize, rank: usize) -> usize {
        std::mem::replace(&mut self.after_last[source], I::from_usize(rank + 1)).to_usize()
    }

    fn count<S: Symbol, L: LcpAccess + ?Sized>(
        &mut self,
        view: SuffixView<'_, S, I, L>,
        sources: &Sources,
        ranks: Range<usize>,
    ) -> Result<usize, Error> {
        if ranks.end > self.ranks.end {
            self.sums.clear();
            self.rising.clear();
            for rank in ranks.clone() {
                let common = I::from_usize(view.lcp().value(rank));
                while self.rising.pop_if(|top| top[1] >= common).is_some() {}
                self.room.push(&mut self.rising, [I::from_usize(rank), common])?;
                self.room.push(&mut self.sums, I::ZERO)?;
                let after = self.swap(sources.of(view.start(rank)), rank);
                if after > ranks.start {
                    let least = self.rising.partition_point(|entry| entry[0].to_usize() < after);
                    let charges = &mut self.sums[self.rising[least][0].to_usize() - ranks.start];
                    *charges = I::from_usize(charges.to_usize() + 1);
                }
            }
            (1..ranks.len()).for_each(|at| {
                self.sums[at] =
                    I::from_usize(self.sums[at].to_usize() + self.sums[at - 1].to_usize())
            });
            self.ranks = ranks.clone();
        }
        let sum = |rank: usize| self.sums[rank - self.ranks.start].to_usize();
        Ok(ranks.len() - (sum(ranks.end - 1) - sum(ranks.start)))
    }
}
