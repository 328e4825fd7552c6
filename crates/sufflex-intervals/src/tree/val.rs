//! Values that flow down the tree, stored at the ℓ-indices.

use sufflex_core::{Context, Error, LcpAccess, Position, Symbol};
use sufflex_succinct::RangeMin;

use crate::{Interval, IntervalTree};

impl<S: Symbol, I: Position, L: LcpAccess + ?Sized, M: RangeMin> IntervalTree<'_, S, I, L, M> {
    /// Returns the array VAL. At each ℓ-index of each inner node it has the number of occurrences
    /// of all the non-empty prefixes of the node's word together. Entry 0 is 0.
    ///
    /// Takes O(n) time. Fails beyond 6 billion symbols, where the sums may not fit. After
    /// Ohlebusch, "Bioinformatics Algorithms", algorithm 4.9.
    ///
    /// ```
    /// let arrays = sufflex_intervals::SuffixArrays::new("banana")?;
    /// let context = Default::default();
    /// let tree = sufflex_intervals::IntervalTree::new(arrays.view(), &context)?;
    /// assert_eq!(tree.val_array(&context)?, [0, 3, 7, 0, 0, 4]); // ana: 3 + 2 + 2
    /// # Ok::<(), sufflex_intervals::Error>(())
    /// ```
    pub fn val_array(&self, context: &Context) -> Result<Vec<u64>, Error> {
        let (len, max) = (self.view.len(), usize::try_from(6_000_000_000u64).unwrap_or(usize::MAX));
        if len > max {
            return Err(Error::TooLong { len, max });
        }
        let add = |sum, node: Interval| sum + node.count() as u64 * node.lens().len() as u64;
        self.val_array_with(0, add, context)
    }

    /// Returns the array of [`val_array`](Self::val_array) with each occurrence weighted by its
    /// length. The sums can be cubic in n, hence the width.
    ///
    /// Takes O(n) time. After Ohlebusch, "Bioinformatics Algorithms", exercise 4.3.20.
    ///
    /// ```
    /// let arrays = sufflex_intervals::SuffixArrays::new("banana")?;
    /// let context = Default::default();
    /// let tree = sufflex_intervals::IntervalTree::new(arrays.view(), &context)?;
    /// assert_eq!(tree.weighted_val_array(&context)?[2], 13); // ana: 1 × 3 + 2 × 2 + 3 × 2
    /// # Ok::<(), sufflex_intervals::Error>(())
    /// ```
    pub fn weighted_val_array(&self, context: &Context) -> Result<Vec<u128>, Error> {
        let up_to = |len: usize| len as u128 * (len as u128 + 1) / 2;
        let add = |sum, node: Interval| {
            sum + node.count() as u128 * (up_to(node.depth) - up_to(node.parent_depth))
        };
        self.val_array_with(0, add, context)
    }

    /// Returns the array VAL for any weights. The root's value is `root`, and that of any other
    /// inner node is `compute_value(its parent's value, the node)`. Each is stored at the node's
    /// ℓ-indices, and entry 0 is `root`.
    ///
    /// Takes O(n) time and one call for each node, parents first and from left to right. After
    /// Ohlebusch, "Bioinformatics Algorithms", algorithm 4.9, whose *computeValue* this takes.
    ///
    /// ```
    /// let arrays = sufflex_intervals::SuffixArrays::new("banana")?;
    /// let context = Default::default();
    /// let tree = sufflex_intervals::IntervalTree::new(arrays.view(), &context)?;
    /// let edges = tree.val_array_with(0, |above, _| above + 1, &context)?;
    /// assert_eq!(edges, [0, 1, 2, 0, 0, 1]); // ana is two edges below the root
    /// # Ok::<(), sufflex_intervals::Error>(())
    /// ```
    pub fn val_array_with<T: Clone>(
        &self,
        root: T,
        mut compute_value: impl FnMut(T, Interval) -> T,
        context: &Context,
    ) -> Result<Vec<T>, Error> {
        let (task, len) = ("passing values down the tree", self.view.len());
        let mut room = context.reservation(task);
        let mut values = room.filled(len, root)?;
        let Some(top) = self.root() else { return Ok(values) };
        let (mut walk, mut visited) = (self.depth_first(top), 0usize);
        while let Some(node) = walk.next_within(&mut room)? {
            if visited.is_multiple_of(1 << 16) {
                context.step(task, node.start, len)?;
            }
            visited += 1;
            if !node.is_leaf && !node.is_root() {
                let above = values[self.parent_lcp_index(node).unwrap_or(0)].clone();
                let value = compute_value(above, node);
                self.lcp_indices(node).for_each(|rank| values[rank] = value.clone());
            }
        }
        Ok(values)
    }
}
