//! The factors that cover all between their first and last occurrences, from the suffix tree.

use std::ops::ControlFlow;

use sufflex_core::{Context, Error, Position, Symbol};
use sufflex_intervals::{HeavyPaths, Interval};
use sufflex_sais::SuffixArrays;

use super::TASK;
use crate::PrefixFamily;
use crate::border_seeds::Span;
use crate::maxgap::{NodeMaxgap, PathEnds};
use crate::periods::suffix_periods;
use crate::width::{begin, push_sparingly, table_bytes};

/// About how many tables of the text's length the search takes, the borders included.
pub(super) const TABLES: usize = 12;
/// Of those, the ones that the walk over the heavy paths holds.
const WALK_TABLES: usize = 4;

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
    context: &Context,
) -> Result<Vec<Span<I>>, Error> {
    let len = text.len();
    begin::<I>(TASK, TABLES, len, context)?;
    let arrays =
        SuffixArrays::<S, I>::with_context(text, &context.holding(table_bytes::<I>(1, len)))?;
    let suffix_periods = suffix_periods::<S, I>(text);
    let mut spans = Vec::new();
    let mut offer = |first: usize, last, min_len, depth: usize| {
        let family = PrefixFamily { first, last, min_len, max_len: depth.min(limits.max_len) };
        if first < limits.starts.min(family.max_len)
            && let Some(span) = Span::new(family, &suffix_periods)
        {
            push(&mut spans, span);
        }
    };

    let lcp = arrays.lcp();
    let max_depth = lcp.iter().max().map_or(0, |depth| depth.to_usize()).min(limits.max_len);
    // An inner node's seed occurs often enough to span the text, less an overhang at each end.
    let may_hold_seeds = |top: Interval, maxgap: I| {
        maxgap.to_usize().max(top.parent_depth() + 1) <= max_depth
            && (top.count() + 2).saturating_mul(max_depth) > len
    };
    let mut ends = PathEnds::default();
    let walk = HeavyPaths::new(arrays.view()).with_max_count(limits.max_count);
    let context = context.holding(table_bytes::<I>(TABLES - WALK_TABLES, len));
    let _ = walk.visit_if(I::ZERO, &context, may_hold_seeds, |path, _, maxgaps| {
        // The levels from this one down first occur too late.
        let mut too_late = 0;
        if path.positions()[0].to_usize() < limits.starts {
            for NodeMaxgap { node, first, last, prefix_maxgap } in ends.measure(path, maxgaps) {
                offer(first, last, prefix_maxgap.max(node.parent_depth() + 1), node.depth());
                too_late += usize::from(first < limits.starts);
            }
        }
        maxgaps[too_late..].fill(I::MAX);
        ControlFlow::<()>::Continue(())
    })?;

    // A leaf's factors occur once, so they have no gap.
    for (rank, start) in arrays.suffixes().iter().map(|start| start.to_usize()).enumerate() {
        let parent_depth = lcp[rank].max(lcp.get(rank + 1).copied().unwrap_or_default());
        offer(start, start, parent_depth.to_usize() + 1, len - start);
    }
    Ok(spans)
}

/// Adds `span`, as part of the last one if it continues that.
fn push<I: Position>(spans: &mut Vec<Span<I>>, span: Span<I>) {
    match spans.last_mut() {
        Some(last)
            if last.start == span.start
                && last.max_len.to_usize() + 1 == span.min_len.to_usize() =>
        {
            last.max_len = span.max_len;
        }
        _ => push_sparingly(spans, span),
    }
}
