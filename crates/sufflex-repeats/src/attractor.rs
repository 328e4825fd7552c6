//! String attractors.

use std::ops::Range;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol, prefetch};

use crate::nodes::{Node, Path, Summary};
use crate::scan::{AHEAD, for_each_block, for_highest_group, with_whole_figure};

const PHASE: &str = "testing the attractor";

/// Returns a factor that has no occurrence over any of `positions`, or `None` if they are a *string
/// attractor*. Of such factors it is the leftmost of the shortest.
///
/// Positions may repeat and come in any order. A break, or one past the end, attracts nothing.
///
/// The words on an edge of the suffix tree have the same occurrences, so only the shortest need be
/// tried. Takes O(n + p) time for p positions, n words, and O(1) for each level of the tree. The
/// notion is the one to which Crochemore, Lecroq and Rytter, "125 Problems in Text Algorithms",
/// point in the notes of problem 64.
///
/// ```
/// use sufflex_repeats::unattracted_factor;
/// let (arrays, context) = (sufflex_repeats::SuffixArrays::new("banana")?, Default::default());
/// assert_eq!(unattracted_factor(arrays.view(), &[0, 1, 2], &context)?, None);
/// assert_eq!(unattracted_factor(arrays.view(), &[0, 3], &context)?, Some(2..3)); // "n"
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn unattracted_factor<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    positions: &[usize],
    context: &Context,
) -> Result<Option<Range<usize>>, Error> {
    let most = || {
        size_of_val(view.suffixes()) as u64
            + for_highest_group(view.lcp(), 1, Path::<I, Nearest<I>>::LEVEL)
    };
    with_whole_figure(search(view, positions, context), context, most)
}

fn search<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    positions: &[usize],
    context: &Context,
) -> Result<Option<Range<usize>>, Error> {
    let mut room = context.reservation(PHASE);
    let mut leads = room.filled(view.len(), I::MAX)?;
    positions.iter().filter(|&&at| at < view.len()).for_each(|&at| leads[at] = I::ZERO);
    for at in (1..leads.len()).rev() {
        if leads[at] != I::MAX {
            leads[at - 1] = leads[at - 1].min(I::from_usize(leads[at].to_usize() + 1));
        }
    }
    let mut best: Option<(usize, usize)> = None;
    let mut try_edge = |node: Node, nearest: Nearest<I>| {
        let missed = (node.parent_depth + 1, nearest.first.to_usize());
        if node.depth > node.parent_depth && nearest.lead.to_usize() >= missed.0 {
            best = Some(best.map_or(missed, |best| best.min(missed)));
        }
        Ok::<_, Error>(())
    };
    let mut path = Path::<I, _>::new(PHASE, context);
    for_each_block(view.lcp(), PHASE, context, |first, values| {
        for (rank, two) in (first..).zip(values.windows(2)) {
            if let Some(later) = view.suffixes().get(rank + AHEAD) {
                prefetch(&leads, later.to_usize());
            }
            let start = view.start(rank);
            let nearest = Nearest { lead: leads[start], first: I::from_usize(start) };
            let depth = view.text().suffix(start).len();
            try_edge(
                Node { ranks: rank..rank + 1, depth, parent_depth: two[0].max(two[1]) },
                nearest,
            )?;
            path.set_leaf(rank, nearest);
            path.rise(two[1], &mut try_edge)?;
        }
        Ok::<_, Error>(())
    })?;
    Ok(best.map(|(len, start)| start..start + len))
}

#[derive(Clone, Copy, Default)]
struct Nearest<I> {
    /// The fewest letters that one of a node's suffixes has before a position of the set.
    lead: I,
    first: I,
}

impl<I: Position> Summary for Nearest<I> {
    #[inline]
    fn merge(self, other: Self) -> Self {
        Self { lead: self.lead.min(other.lead), first: self.first.min(other.first) }
    }
}
