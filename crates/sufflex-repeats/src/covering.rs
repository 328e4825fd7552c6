//! The factors that cover a position, and those that avoid it.

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};

use crate::nodes::{Node, Path, Summary};
use crate::scan::{for_each_block, for_highest_group, with_whole_figure};

const PHASE: &str = "counting factors";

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
/// Takes O(n) time in one bottom-up traversal, and O(1) words for each level of the
/// tree. After Crochemore, Lecroq and Rytter, "125 Problems in Text Algorithms", problem 64. The
/// avoiding factors are read from the same tree, where the book builds a second one.
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("abaab")?;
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
    let mut count = |node: Node, Lead { least, most }: Lead<I>| {
        let Node { depth, parent_depth, .. } = node;
        factors.covering += depth.saturating_sub(parent_depth.max(least.to_usize())) as u128;
        factors.avoiding += depth.min(most.to_usize()).saturating_sub(parent_depth) as u128;
        Ok::<_, Error>(())
    };
    let mut path = Path::<I, _>::new(PHASE, context);
    let pass = for_each_block(view.lcp(), PHASE, context, move |first, values| {
        for (rank, two) in (first..).zip(values.windows(2)) {
            let start = view.start(rank);
            // A suffix that starts after the position never gets there.
            let lead = position.checked_sub(start).map_or(I::MAX, I::from_usize);
            let (lead, depth) = (Lead { least: lead, most: lead }, view.text().suffix(start).len());
            count(Node { ranks: rank..rank + 1, depth, parent_depth: two[0].max(two[1]) }, lead)?;
            path.set_leaf(rank, lead);
            path.rise(two[1], &mut count)?;
        }
        Ok(())
    });
    let most = || for_highest_group(view.lcp(), 1, Path::<I, Lead<I>>::LEVEL);
    with_whole_figure(pass, context, most).map(|()| factors)
}

/// The least and the greatest number of letters that a node's suffixes have before the position.
#[derive(Clone, Copy, Default)]
struct Lead<I> {
    least: I,
    most: I,
}

impl<I: Position> Summary for Lead<I> {
    #[inline]
    fn merge(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }
}
