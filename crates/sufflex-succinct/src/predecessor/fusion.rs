//! Static B-trees of fusion nodes.

use sufflex_core::Position;

use super::node::{FANOUT, Node};
use super::{Counted, Neighbour, Predecessor, predecessor_by_counting, widen};
use crate::cpu::Cpu;

/// The bits that one level of a tree takes from the place of a key.
const LEVEL_BITS: u32 = FANOUT.ilog2();

/// Returns the number of levels above `len` keys.
#[inline(always)]
fn height(len: usize) -> u32 {
    len.checked_sub(1).map_or(0, |last| last.max(1).ilog2() / LEVEL_BITS + 1)
}

/// Returns how many of `len` keys, which is not 0, the nodes of `level` hold: every 8^level-th.
#[inline(always)]
fn keys_on(level: u32, len: usize) -> usize {
    ((len - 1) >> (LEVEL_BITS * level)) + 1
}

fn node_count(len: usize) -> usize {
    (0..height(len)).map(|level| keys_on(level, len).div_ceil(FANOUT)).sum()
}

/// Appends the nodes over `keys` to `nodes`, level by level from the root.
pub(super) fn plant<K: Position>(cpu: Cpu, keys: &[K], nodes: &mut Vec<Node>) {
    assert!(keys.is_sorted(), "the keys are not sorted");
    cpu.run(
        #[inline(always)]
        |cpu| {
            for level in (0..height(keys.len())).rev() {
                let count = keys_on(level, keys.len());
                for first in (0..count).step_by(FANOUT) {
                    let key = |at: usize| widen(keys[(first + at) << (LEVEL_BITS * level)]);
                    nodes.push(Node::new(cpu, FANOUT.min(count - first), key));
                }
            }
        },
    );
}

/// Keys, and a slice that starts with the nodes that [`plant`] made for them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tree<'a, K> {
    pub(super) keys: &'a [K],
    pub(super) nodes: &'a [Node],
    pub(super) cpu: Cpu,
}

impl<K: Position> Counted for Tree<'_, K> {
    type Key = K;

    fn keys(&self) -> &[K] {
        self.keys
    }

    #[inline]
    fn count_at_most(&self, query: u64) -> usize {
        let Self { keys, nodes, cpu } = *self;
        cpu.run(
            #[inline(always)]
            move |cpu| {
                // `counted` of the keys on the level above are at most the query.
                let (mut counted, mut level_start) = (keys.len().min(1), 0);
                for level in (0..height(keys.len())).rev() {
                    let Some(node) = counted.checked_sub(1) else { break };
                    let (count, first) = (keys_on(level, keys.len()), node * FANOUT);
                    let key = |at: usize| widen(keys[(first + at) << (LEVEL_BITS * level)]);
                    let len = FANOUT.min(count - first);
                    counted = first + nodes[level_start + node].count_at_most(cpu, len, key, query);
                    level_start += count.div_ceil(FANOUT);
                }
                counted
            },
        )
    }
}

/// A static fusion tree: predecessor and successor in ⌈log₈ n⌉ steps of O(1) time.
///
/// A node packs the distinguishing bits of eight keys into one word, and compares a number with
/// all of them in one subtraction: Fredman and Willard, "Surpassing the information theoretic bound
/// with fusion trees". The bits are gathered by the processor's `pext`, found at run time, or else
/// one by one, in place of the paper's multiplication. Building takes O(n) time and 2.3 bytes a
/// key beside the keys.
///
/// ```
/// use sufflex_succinct::{FusionTree, Neighbour, Predecessor};
///
/// let tree = FusionTree::new(vec![2u32, 3, 5, 8]);
/// assert_eq!(tree.predecessor(7), Some(Neighbour { key: 5, value: 2 }));
/// assert_eq!(tree.successor(7), Some(Neighbour { key: 8, value: 3 }));
/// ```
#[derive(Clone, Debug)]
pub struct FusionTree<K = u64>(FusionForest<K>);

impl<K: Position> FusionTree<K> {
    /// Builds the tree over `keys`, which may repeat.
    ///
    /// # Panics
    /// If they are not in ascending order.
    pub fn new(keys: Vec<K>) -> Self {
        let width = keys.len();
        Self(FusionForest::new(keys, width))
    }

    /// Returns the memory that the keys and the nodes take.
    pub fn size_in_bytes(&self) -> usize {
        self.0.size_in_bytes()
    }
}

impl<K: Position> Counted for FusionTree<K> {
    type Key = K;

    fn keys(&self) -> &[K] {
        &self.0.keys
    }

    #[inline]
    fn count_at_most(&self, key: u64) -> usize {
        self.0.view(0).count_at_most(key)
    }
}

/// Many [`FusionTree`]s of one size in two flat arrays, with no overhead for each.
///
/// ```
/// use sufflex_succinct::{FusionForest, Neighbour, Predecessor};
///
/// let forest = FusionForest::new(vec![1u32, 5, 9, 2, 2, 7], 3);
/// assert_eq!(forest.tree(1).predecessor(6), Some(Neighbour { key: 2, value: 1 }));
/// ```
#[derive(Clone, Debug)]
pub struct FusionForest<K = u64> {
    keys: Vec<K>,
    nodes: Vec<Node>,
    width: usize,
    nodes_each: usize,
    cpu: Cpu,
}

impl<K: Position> FusionForest<K> {
    /// Builds a tree over each `width` of `keys` in turn. With a width of 0, every tree is empty.
    ///
    /// # Panics
    /// If the keys of a tree are not in ascending order, or some are left over.
    pub fn new(keys: Vec<K>, width: usize) -> Self {
        Self::with_cpu(keys, width, Cpu::default())
    }

    fn with_cpu(keys: Vec<K>, width: usize, cpu: Cpu) -> Self {
        assert!(keys.len().is_multiple_of(width), "the keys do not fill trees of {width}");
        let (trees, nodes_each) = (keys.chunks(width.max(1)), node_count(width));
        let mut nodes = Vec::with_capacity(trees.len() * nodes_each);
        trees.for_each(|keys| plant(cpu, keys, &mut nodes));
        Self { keys, nodes, width, nodes_each, cpu }
    }

    /// Returns the tree numbered `index`, and panics if there is none.
    #[inline]
    pub fn tree(&self, index: usize) -> impl Predecessor + Copy {
        self.view(index)
    }

    /// Returns the keys of all the trees, as they were given.
    pub fn keys(&self) -> &[K] {
        &self.keys
    }

    /// Returns the memory that the keys and the nodes take.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.keys) + size_of_val(&*self.nodes)
    }

    #[inline]
    fn view(&self, index: usize) -> Tree<'_, K> {
        let keys = &self.keys[index.saturating_mul(self.width)..][..self.width];
        Tree { keys, nodes: &self.nodes[index * self.nodes_each..], cpu: self.cpu }
    }
}

predecessor_by_counting!(FusionTree<K>, Tree<'_, K>);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_ranks_every_set_of_small_keys() {
        for cpu in Cpu::all() {
            for set in 0..1u64 << 16 {
                let keys: Vec<u64> = (0..16).filter(|key| set >> key & 1 == 1).collect();
                let forest = FusionForest::with_cpu(keys, set.count_ones() as usize, cpu);
                for query in 0..17 {
                    let expected = (set & ((2 << query) - 1)).count_ones() as usize;
                    assert_eq!(forest.view(0).count_at_most(query), expected, "{cpu:?} {set:b}");
                }
            }
        }
    }
}
