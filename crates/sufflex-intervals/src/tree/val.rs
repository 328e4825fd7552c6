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
    /// let (arrays, context) = (sufflex_sais::SuffixArrays::new("banana")?, Default::default());
    /// let tree = sufflex_intervals::IntervalTree::new(arrays.view(), &context)?;
    /// assert_eq!(tree.val_array(&context)?, [0, 3, 7, 0, 0, 4]); // ana: 3 + 2 + 2
    /// # Ok::<(), sufflex_core::Error>(())
    /// ```
    pub fn val_array(&self, context: &Context) -> Result<Vec<u64>, Error> {
        let (len, max) = (self.view.len(), usize::try_from(6_000_000_000u64).unwrap_or(usize::MAX));
        if len > max {
            return Err(Error::TooLong { len, max });
        }
        let add = |sum, node: Interval| sum + node.count() as u64 * node.lens().len() as u64;
        self.flow_down(add, context)
    }

    /// Returns the array of [`val_array`](Self::val_array) with each occurrence weighted by its
    /// length. The sums can be cubic in n, hence the width.
    ///
    /// Takes O(n) time. After Ohlebusch, "Bioinformatics Algorithms", exercise 4.3.20.
    ///
    /// ```
    /// let (arrays, context) = (sufflex_sais::SuffixArrays::new("banana")?, Default::default());
    /// let tree = sufflex_intervals::IntervalTree::new(arrays.view(), &context)?;
    /// assert_eq!(tree.weighted_val_array(&context)?[2], 13); // ana: 1 × 3 + 2 × 2 + 3 × 2
    /// # Ok::<(), sufflex_core::Error>(())
    /// ```
    pub fn weighted_val_array(&self, context: &Context) -> Result<Vec<u128>, Error> {
        let up_to = |len: usize| len as u128 * (len as u128 + 1) / 2;
        let add = |sum, node: Interval| {
            sum + node.count() as u128 * (up_to(node.depth) - up_to(node.parent_depth))
        };
        self.flow_down(add, context)
    }

    /// Gives the root the default value, and each other inner node `compute` of its parent's.
    fn flow_down<T: Copy + Default>(
        &self,
        compute: impl Fn(T, Interval) -> T,
        context: &Context,
    ) -> Result<Vec<T>, Error> {
        let (task, len) = ("summing occurrences down the tree", self.view.len());
        context.require_memory(task, len as u64 * size_of::<T>() as u64)?;
        let mut values = vec![T::default(); len];
        let Some(root) = self.root() else { return Ok(values) };
        let inner = self.depth_first(root).filter(|node| !node.is_leaf);
        for (number, node) in inner.enumerate() {
            if number % (1 << 16) == 0 {
                context.step(task, node.start, len)?;
            }
            let above = self.parent_lcp_index(node).map_or_else(T::default, |rank| values[rank]);
            let value = compute(above, node);
            self.lcp_indices(node).for_each(|rank| values[rank] = value);
        }
        Ok(values)
    }
}
