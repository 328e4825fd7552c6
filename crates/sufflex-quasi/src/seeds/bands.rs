//! Seeds in linear time, one band of lengths after another, from the longest down.
//!
//! The plan is that of Kociumaka, Kubica, Radoszewski, Rytter and Waleń. Call a position *new at q*
//! if the q letters from it do not occur earlier, and let D(q) count those positions: the subword
//! complexity, plus q − 1. For the band of lengths in (L/16, L]:
//!
//! - A gap between the copies of a word shows in some 2L letters, and so at their first occurrence.
//!   It is enough to keep the L positions after each one that is new at 2L. There are at most
//!   D(3L) + L of them, and the next band keeps only some of these.
//! - If the band has a seed, a position that is new at q = L/64 lies within 2L of an end, or among
//!   the last q letters of a copy. In that case more than 3q positions before it are new at 2L. So
//!   D(L/64) ≤ 4L + D(2L)/3, and any other band is skipped. D thus falls geometrically along the
//!   bands that remain, which take O(n) time together.
//!
//! They recurse on the kept stretches, cut a band's text into windows, and intersect the packages
//! of all these. Here all bands share one tree of [`copies`](super::copies), so nothing needs
//! intersecting. A seed first occurs before L. Words longer than L/16 that start there lie on O(1)
//! links of any chain: their occurrences are more than L/32 apart or in one of O(1) runs, and a chain
//! has at most two positions in a run.

use sufflex_core::{Context, Error, Position, Symbol};
use sufflex_sais::SuffixSorter;

use super::copies::{Link, links, shorten};
use super::gaps::Gaps;
use crate::memory::Table;
use crate::periods::suffix_periods;
use crate::spans::Spans;

/// A band's longest length over its shortest.
const RATIO: u64 = 16;
/// How many positions may pass between two looks at the context.
const BLOCK: usize = 1 << 20;

/// Lists each factor of up to `max_len` letters that first occurs before `starts` and is a seed of
/// the text from there on. The spans are sorted.
pub(super) fn candidates<S: Symbol, I: Position>(
    text: &[S],
    starts: usize,
    max_len: usize,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Spans<I>, Error> {
    let mut periods = suffix_periods::<S, I>(text, context)?;
    periods.cut(starts);
    let (links, previous) = links::<S, I>(text, sorter, context)?;
    let kept = Table::filled(1, [0, text.len()].map(I::from_usize), context)?;
    Bands { links, previous, kept, context }.search(&periods, max_len)
}

struct Bands<'a, I> {
    links: Table<Link<I>>,
    /// The length of the longest previous factor at each position.
    previous: Table<I>,
    /// The stretches of positions that the last band kept.
    kept: Table<[I; 2]>,
    context: &'a Context,
}

impl<I: Position> Bands<'_, I> {
    /// `periods` are those of the suffixes at which a seed may first occur.
    fn search(mut self, periods: &[I], max_len: usize) -> Result<Spans<I>, Error> {
        let mut by_bits = [0u64; u64::BITS as usize + 1];
        let bits = |value: u64| (u64::BITS - value.leading_zeros()) as usize;
        self.previous.iter().for_each(|len| by_bits[bits(len.to_usize() as u64)] += 1);
        // This is D, for 0 and the powers of two.
        let new_at = |len: u64| by_bits[..bits(len)].iter().sum::<u64>();

        let mut spans = Spans::new(periods.len(), self.context)?;
        let mut top = if max_len > 0 { (max_len as u64).next_power_of_two() } else { 0 };
        while top > 0 {
            if new_at(top / RATIO / 4) <= 4 * top + new_at(2 * top) / 3 {
                let (least, most) = ((top / RATIO) as usize + 1, top.min(max_len as u64) as usize);
                self.band(least, most, &periods[..periods.len().min(most)], &mut spans)?;
            }
            top /= RATIO;
        }
        Ok(spans)
    }

    /// Adds the spans of lengths in `least..=most`, in time linear in what the last band kept.
    fn band(
        &mut self,
        least: usize,
        most: usize,
        periods: &[I],
        spans: &mut Spans<I>,
    ) -> Result<(), Error> {
        let (links, previous, context) = (&mut *self.links, &*self.previous, self.context);
        let mut gaps = Gaps::new(least, most, periods, previous, spans, context)?;
        let mut kept = Table::<[I; 2]>::new(context);
        for &[from, to] in self.kept.iter() {
            let (from, to) = (from.to_usize(), to.to_usize());
            let mut stretch = from..from;
            for at in from..to {
                if at % BLOCK == BLOCK - 1 {
                    context.step("finding seeds", at, links.len())?;
                }
                let mut link = shorten(links, at, periods.len());
                if gaps.is_new(at) {
                    if at > stretch.end {
                        kept.push([stretch.start, stretch.end].map(I::from_usize))?;
                        stretch.start = at;
                    }
                    stretch.end = to.min(at + most + 1);
                }
                while at < stretch.end && link.len.to_usize() >= least {
                    gaps.add(link.source.to_usize(), at, link.len.to_usize())?;
                    link = links[link.source.to_usize()];
                }
            }
            if !stretch.is_empty() {
                kept.push([stretch.start, stretch.end].map(I::from_usize))?;
            }
        }
        self.kept = kept;
        gaps.finish()
    }
}
