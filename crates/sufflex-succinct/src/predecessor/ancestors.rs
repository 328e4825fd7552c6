//! Weighted ancestors in shallow trees.

use super::{PersistentFusionTree, PersistentFusionTreeBuilder, Predecessor};

/// Why parents and weights do not make a weighted tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TreeError {
    /// There is not one weight for each node.
    #[error("there are {nodes} nodes, but {weights} weights")]
    LengthMismatch {
        /// The number of nodes.
        nodes: usize,
        /// The number of weights.
        weights: usize,
    },
    /// The parent of this node is not a node.
    #[error("the parent of node {0} is not a node")]
    NoSuchParent(usize),
    /// This node weighs no more than its parent. Every cycle has such a node.
    #[error("node {0} does not weigh more than its parent")]
    NotHeavier(usize),
}

/// Finds the highest ancestor of at least a given weight, in a tree whose weights grow downwards.
///
/// A depth-first walk keeps the weights of the current path in a [`PersistentFusionTree`], with a
/// version for each node. For n nodes and depth d it takes O(n log₆₄ d) words, and a query
/// O(log₈ d · log₆₄ d) time: O(n) and O(1) at polylogarithmic depth. Corollary 31 of Badkobeh,
/// Charalampopoulos and Pissis, "Internal Shortest Absent Word Queries". Building takes O(n log d)
/// time, where the paper has O(n).
///
/// ```
/// let parents = [None, Some(0), Some(1), Some(0)];
/// let tree = sufflex_succinct::WeightedAncestors::new(&parents, &[0, 3, 8, 5])?;
/// assert_eq!(tree.ancestor(2, 1), Some(1));
/// assert_eq!(tree.ancestor(2, 4), Some(2));
/// assert_eq!(tree.ancestor(3, 6), None);
/// # Ok::<(), sufflex_succinct::TreeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct WeightedAncestors {
    paths: PersistentFusionTree,
    /// The version that holds each node's path.
    versions: Vec<usize>,
}

impl WeightedAncestors {
    /// Takes each node's parent and weight, in any order of the nodes. There may be several roots.
    pub fn new(parents: &[Option<usize>], weights: &[u64]) -> Result<Self, TreeError> {
        let nodes = parents.len();
        if weights.len() != nodes {
            return Err(TreeError::LengthMismatch { nodes, weights: weights.len() });
        }
        let (mut first_child, mut sibling, mut next) = (vec![None; nodes], vec![None; nodes], None);
        for (node, &parent) in parents.iter().enumerate() {
            sibling[node] = match parent {
                None => next.replace(node),
                Some(parent) if parent >= nodes => return Err(TreeError::NoSuchParent(node)),
                Some(parent) if weights[parent] < weights[node] => {
                    first_child[parent].replace(node)
                }
                Some(_) => return Err(TreeError::NotHeavier(node)),
            };
        }
        let (mut builder, mut versions) = (PersistentFusionTreeBuilder::new(), vec![0; nodes]);
        while let Some(node) = next {
            builder.insert(weights[node], node);
            versions[node] = builder.commit();
            next = first_child[node];
            let mut finished = Some(node);
            while let (None, Some(node)) = (next, finished) {
                builder.remove(weights[node]);
                (next, finished) = (sibling[node], parents[node]);
            }
        }
        Ok(Self { paths: builder.finish(), versions })
    }

    /// Returns the highest ancestor of `node`, itself included, that weighs at least `weight`.
    ///
    /// # Panics
    /// If there is no such node as `node`.
    #[inline]
    pub fn ancestor(&self, node: usize, weight: u64) -> Option<usize> {
        Some(self.paths.version(self.versions[node]).successor(weight)?.value)
    }

    /// Returns the memory that the structure takes.
    pub fn size_in_bytes(&self) -> usize {
        self.paths.size_in_bytes() + size_of_val(&*self.versions)
    }
}
