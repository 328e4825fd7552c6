//! Maximal repeated pairs.

use std::ops::ControlFlow;

use sufflex_core::{Context, Position, Symbol};
use sufflex_corpus::{Alphabet, Mirror, Site, Strand, Strands};
use sufflex_index::Index;
use sufflex_repeats::{
    close_inverted_pairs, close_pairs, count_maximal_matches, count_maximal_pairs, maximal_matches,
    maximal_pairs,
};

use super::many::watched;
use crate::error::{check_len, refuse};
use crate::strands::{Opened, View, count_palindromes, pack, site, unpack};
use crate::view::with_view;
use crate::{Error, Order, Sink};

/// Two copies of a word that cannot be extended together on either side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Pair {
    /// The earlier copy, always on the plus strand.
    pub first: Site,
    /// The later copy: on the minus strand if it is the reverse complement of the first. A stretch
    /// that is its own reverse complement is both copies.
    pub second: Site,
}

/// How the second copy of a pair reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Orientation {
    /// As the first does.
    Direct,
    /// As the reverse complement of the first.
    Inverted,
}

/// Which pairs are wanted. The default is all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PairFilter {
    /// Only those of one orientation. Inverted ones need both strands of DNA.
    pub orientation: Option<Orientation>,
    /// Only those in one record with at most so many letters between the copies. Copies that touch,
    /// overlap or coincide have none.
    pub max_gap: Option<usize>,
}

impl PairFilter {
    /// Returns the strands whose arrays the pairs are read from.
    fn strands<S: Symbol>(self, index: &Index<S>, asked: Strands) -> Result<Strands, Error> {
        let alphabet = index.summary().alphabet;
        match self.orientation {
            Some(Orientation::Inverted) if alphabet != Alphabet::Dna => {
                refuse!("inverted pairs need DNA, but the input is {alphabet}")
            }
            Some(Orientation::Inverted) if asked == Strands::Forward => {
                refuse!("inverted pairs need both strands, so they do not go with --strand forward")
            }
            Some(Orientation::Direct) if self.max_gap.is_some() => {
                Ok(index.stored_strands().unwrap_or(Strands::Forward))
            }
            Some(Orientation::Direct) => Ok(Strands::Forward),
            _ => Ok(asked),
        }
    }
}

/// Lists each maximal pair of `min_len` letters or more once, by `first` and then by `second`.
///
/// Takes O(n + z) time to find z pairs.
pub fn pairs<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    min_len: usize,
    order: Order,
    context: &Context,
    sink: Sink<'_, Pair>,
) -> Result<(), Error> {
    filtered_pairs(index, strands, min_len, &PairFilter::default(), order, context, sink)
}

/// Lists those of the [`pairs`] that pass `filter`, without finding the others.
///
/// Takes O(n + z) time for the z pairs that are kept, or O(n log n + z) with a bounded gap.
pub fn filtered_pairs<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    min_len: usize,
    filter: &PairFilter,
    order: Order,
    context: &Context,
    sink: Sink<'_, Pair>,
) -> Result<(), Error> {
    watched_pairs(index, strands, (min_len, *filter), order, context, &mut || (), sink)
}

/// Is [`filtered_pairs`], and calls `on_many` once it has found very many.
pub(crate) fn watched_pairs<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    (min_len, filter): (usize, PairFilter),
    order: Order,
    context: &Context,
    on_many: &mut dyn FnMut(),
    sink: Sink<'_, Pair>,
) -> Result<(), Error> {
    check_len(min_len)?;
    let opened = Opened::new(index, filter.strands(index, strands)?, context)?;
    let list = |found: Sink<'_, [u64; 3]>| {
        let found = &mut watched(found, on_many);
        with_view!(opened.arrays, view => find(view, &opened, min_len, filter, found))
    };
    order.deliver(&opened.sorting(), list, &mut |[first, len, second]| {
        let ((second, strand), len) = (unpack(second), len as usize);
        let first = site(opened.layout, first, len, Strand::Plus);
        sink(Pair { first, second: site(opened.layout, second as u64, len, strand) })
    })
}

/// Counts the rows of [`pairs`] without finding them, in O(n) time and O(1) space.
pub fn count_pairs<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    min_len: usize,
    context: &Context,
) -> Result<u128, Error> {
    count_filtered_pairs(index, strands, min_len, &PairFilter::default(), context)
}

/// Counts the rows of [`filtered_pairs`], in O(n) time unless the gap is bounded. Then it finds them.
pub fn count_filtered_pairs<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    min_len: usize,
    filter: &PairFilter,
    context: &Context,
) -> Result<u128, Error> {
    check_len(min_len)?;
    let opened = Opened::new(index, filter.strands(index, strands)?, context)?;
    let (context, mut found) = (&opened.context, 0);
    with_view!(opened.arrays, view => {
        if filter.max_gap.is_some() {
            find(view, &opened, min_len, *filter, &mut |_| {
                found += 1;
                ControlFlow::Continue(())
            })?;
            return Ok(found);
        }
        found = match filter.orientation {
            Some(Orientation::Inverted) => count_maximal_matches(view, opened.forward_len(), min_len, context)?,
            _ => count_maximal_pairs(view, min_len, context)?,
        };
        // Every pair is found twice, but for those that are their own image.
        let halved = |mirror: Mirror| (found + count_palindromes(view, mirror, min_len) as u128) / 2;
        Ok(opened.mirror.map_or(found, halved))
    })
}

/// Finds each pair as its first start, its length, and its second start with that copy's strand.
fn find<S: Symbol, I: Position>(
    view: View<'_, S, I>,
    opened: &Opened<'_, S>,
    min_len: usize,
    PairFilter { orientation, max_gap }: PairFilter,
    found: Sink<'_, [u64; 3]>,
) -> Result<(), Error> {
    let (layout, context) = (opened.layout, &opened.context);
    let Some(max_gap) = max_gap else {
        let visit =
            |pair| folded(opened.mirror, pair).map_or(ControlFlow::Continue(()), &mut *found);
        return Ok(match orientation {
            Some(Orientation::Inverted) => {
                maximal_matches(view, opened.forward_len(), min_len, context, visit)
            }
            _ => maximal_pairs(view, min_len, context, visit),
        }?);
    };
    let _room = context.reserve("the places of the records", 16 * layout.record_count() as u64)?;
    let records = Vec::from_iter((0..layout.record_count()).map(|record| layout.range(record)));
    let mut row = |pair: sufflex_repeats::Pair, strand| {
        found([pair.first as u64, pair.len as u64, pack(pair.second, strand)])
    };
    let mut flow = ControlFlow::Continue(());
    if orientation != Some(Orientation::Inverted) {
        close_pairs(view, &records, min_len, max_gap, context, |pair| {
            flow = row(pair, Strand::Plus);
            flow
        })?;
    }
    if orientation != Some(Orientation::Direct) && opened.mirror.is_some() && flow.is_continue() {
        close_inverted_pairs(view, &records, min_len, max_gap, context, |pair| {
            row(pair, Strand::Minus)
        })?;
    }
    Ok(())
}

/// Returns the row of `pair`, or `None` if its mirror image stands for it.
#[inline]
fn folded(mirror: Option<Mirror>, pair: sufflex_repeats::Pair) -> Option<[u64; 3]> {
    let [a, b] = [pair.first, pair.second].map(|start| Mirror::fold(mirror, start, pair.len));
    let ((first, read_on), (second, other)) = (a.min(b), a.max(b));
    let strand = if read_on == other { Strand::Plus } else { Strand::Minus };
    // The two images read the earlier copy on different strands. If the plus strand always won,
    // then on `TTTT…` all losers would come first, and a limit would not stop the work early. So a
    // hash of the row picks the winner.
    let mixed =
        (first as u64 ^ (second as u64).rotate_left(32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let is_kept =
        mirror.is_none() || first == second || (mixed >> 63 == 0) == (read_on == Strand::Plus);
    is_kept.then_some([first as u64, pair.len as u64, pack(second, strand)])
}
