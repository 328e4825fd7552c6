//! The shortest words that occur once, from the top of the tree.

use std::ops::Range;

use sufflex_core::{Context, Error, LcpAccess, Position, Symbol};
use sufflex_succinct::RangeMin;

use crate::IntervalTree;

const TASK: &str = "finding the shortest unique words";

impl<S: Symbol, I: Position, L: LcpAccess + ?Sized, M: RangeMin> IntervalTree<'_, S, I, L, M> {
    /// Returns the places of the shortest words that occur exactly once, in the order of the
    /// words. There are none if the text has no letter, or if each piece occurs twice.
    ///
    /// A breadth-first walk that opens no node deeper than the best leaf's parent so far. It takes
    /// time in proportion to the nodes that it meets, O(n) at worst, and sorts the z words. After
    /// Ohlebusch, "Bioinformatics Algorithms", the method after definition 4.3.21. The text has no
    /// sentinel here, so a leaf that is no deeper than its parent is passed over.
    ///
    /// ```
    /// let arrays = sufflex_intervals::SuffixArrays::new("ababa")?;
    /// let context = Default::default();
    /// let tree = sufflex_intervals::IntervalTree::new(arrays.view(), &context)?;
    /// assert_eq!(tree.shortest_unique(&context)?, [1..4]); // bab
    /// # Ok::<(), sufflex_intervals::Error>(())
    /// ```
    pub fn shortest_unique(&self, context: &Context) -> Result<Vec<Range<usize>>, Error> {
        let Some(root) = self.root() else { return Ok(Vec::new()) };
        let (mut room, mut walk) = (context.reservation(TASK), self.breadth_first(root));
        let (mut least, mut found, mut visited) = (usize::MAX, Vec::new(), 0usize);
        while let Some(node) = walk.next_within(&mut room)? {
            if visited.is_multiple_of(1 << 16) {
                context.step(TASK, visited, 0)?;
            }
            visited += 1;
            let len = node.parent_depth + 1;
            if node.is_leaf && len <= node.depth.min(least) {
                if len < least {
                    found.clear();
                    least = len;
                }
                room.push(&mut found, node.ranks())?;
            } else if node.depth >= least {
                walk.skip_children();
            }
        }
        found.sort_unstable_by_key(|ranks| ranks.start);
        for place in &mut found {
            let start = self.view.start(place.start);
            *place = start..start + least;
        }
        Ok(found)
    }
}
