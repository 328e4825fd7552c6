//! The factors that cover a position, and those that avoid it.

use std::ops::ControlFlow;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};
use sufflex_intervals::fold_bottom_up;

use crate::scan::STEP;

/// Numbers of distinct factors that are not empty. A factor may count in both.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PositionFactors {
    /// Those with an occurrence that contains the position.
    pub covering: u128,
    /// Those with an occurrence that does not.
    pub avoiding: u128,
}

/// Counts the distinct factors that cover `position`, and those that avoid it.
///
/// No factor covers a break or a position past the end.
///
/// Takes O(n) time in one bottom-up traversal, and O(1) words for each node that waits for its
/// parent. After Crochemore, Lecroq and Rytter, "125 Problems in Text Algorithms", problem 64. The
/// avoiding factors are read from the same tree, where the book builds a second one.
///
/// ```
/// let arrays = sufflex_sais::SuffixArrays::new("abaab")?;
/// let factors = sufflex_repeats::factors_at(arrays.view(), 2, &Default::default())?;
/// assert_eq!((factors.covering, factors.avoiding), (9, 3)); // "a", "b" and "ab" avoid it
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn factors_at<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    position: usize,
    context: &Context,
) -> Result<PositionFactors, Error> {
    let (position, mut factors) = (position.min(view.len()), PositionFactors::default());
    let context = crate::scan::beside_stack::<I>(view.lcp(), 5, "counting factors", context)?;
    // A node's value is the least and the greatest number of letters that one of its suffixes has
    // before the position. A suffix that starts after it never gets there.
    let pass = fold_bottom_up(view, |node, children| {
        let rank = node.ranks().start;
        let merged = children.reduce(|a: [I; 2], b| [a[0].min(b[0]), a[1].max(b[1])]);
        if merged.is_none()
            && rank % STEP == 0
            && let Err(error) = context.step("counting factors", rank, view.len())
        {
            return ControlFlow::Break(error);
        }
        let leaf = || [position.checked_sub(view.start(rank)).map_or(I::MAX, I::from_usize); 2];
        let room = merged.unwrap_or_else(leaf);
        let ([least, most], above) = (room.map(I::to_usize), node.parent_depth());
        factors.covering += node.depth().saturating_sub(above.max(least)) as u128;
        factors.avoiding += node.depth().min(most).saturating_sub(above) as u128;
        ControlFlow::Continue(room)
    });
    pass.break_value().map_or(Ok(factors), Err)
}
