//! The factors that cover all between their first and last occurrences, from the suffix tree.

use sufflex_core::{Context, Error, Position, Symbol};
use sufflex_intervals::{HeavyPath, HeavyPaths, Interval};
use sufflex_sais::SuffixSorter;

use crate::maxgap::{NodeMaxgap, measure};
use crate::memory::sorted;
use crate::paths::{PathEnds, unless_failed};
use crate::periods::suffix_periods;
use crate::spans::{PrefixFamily, Span, Spans};

/// Which seeds are wanted.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// They first occur before this position.
    pub(super) starts: usize,
    pub(super) max_len: usize,
    /// They occur at most so often.
    pub(super) max_count: usize,
}

/// Lists each factor within `limits` that is a seed of the text from its first occurrence on.
pub(super) fn candidates<S: Symbol, I: Position>(
    text: &[S],
    limits: Limits,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Spans<I>, Error> {
    let len = text.len();
    let (arrays, _room) = sorted::<S, I>(text, sorter, context)?;
    let suffix_periods = suffix_periods::<S, I>(text, context)?;
    let mut spans = Spans::new(limits.starts, context)?;
    let mut offer = |first: usize, last, min_len, depth: usize| {
        let family = PrefixFamily { first, last, min_len, max_len: depth.min(limits.max_len) };
        if first < limits.starts.min(family.max_len)
            && let Some(span) = Span::new(family, &suffix_periods)
        {
            spans.add(span)?;
        }
        Ok(())
    };

    let lcp = arrays.lcp();
    let max_depth = lcp.iter().max().map_or(0, |depth| depth.to_usize()).min(limits.max_len);
    // An inner node's seed occurs often enough to span the text, less an overhang at each end.
    let may_hold_seeds = |top: Interval, maxgap: I| {
        maxgap.to_usize().max(top.parent_depth() + 1) <= max_depth
            && (top.count() + 2).saturating_mul(max_depth) > len
    };
    let mut ends = PathEnds::new(context);
    let mut visit = |path: &HeavyPath<'_, I>, maxgaps: &mut [I]| {
        // The levels from this one down first occur too late.
        let mut too_late = 0;
        if path.positions()[0].to_usize() < limits.starts {
            ends.find(path)?;
            for NodeMaxgap { node, first, last, prefix_maxgap } in measure(path, &ends, maxgaps) {
                offer(first, last, prefix_maxgap.max(node.parent_depth() + 1), node.depth())?;
                too_late += usize::from(first < limits.starts);
            }
        }
        maxgaps[too_late..].fill(I::MAX);
        Ok(())
    };
    let walk = HeavyPaths::new(arrays.view()).with_max_count(limits.max_count);
    let flow = walk.visit_if(I::ZERO, context, may_hold_seeds, |path, _, maxgaps| {
        unless_failed(visit(path, maxgaps))
    })?;
    flow.break_value().map_or(Ok(()), Err)?;

    // A leaf's factors occur once, so they have no gap.
    for (rank, start) in arrays.suffixes().iter().map(|start| start.to_usize()).enumerate() {
        let parent_depth = lcp[rank].max(lcp.get(rank + 1).copied().unwrap_or_default());
        offer(start, start, parent_depth.to_usize() + 1, len - start)?;
    }
    spans.sort(context).map(|()| spans)
}
