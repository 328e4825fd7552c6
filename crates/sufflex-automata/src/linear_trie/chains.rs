//! The edges of a linear suffix trie that spell ever shorter prefixes of each other.

use sufflex_succinct::{BlockedMin, RangeMin};

use crate::{order, stored};

/// A long edge's fast link is a path, whose first edge spells a proper prefix of it. Taking first
/// edges again and again gives its *chain*, which ends with an edge of one letter.
///
/// The chains form a forest with those edges as roots. It is numbered in post-order, so that one
/// range minimum over the heights finds the child of an edge that leads towards a given descendant.
#[derive(Clone, Debug)]
pub(super) struct Chains {
    roots: Vec<u32>,
    numbers: Vec<u32>,
    /// By number.
    edges: Vec<u32>,
    heights: BlockedMin<Vec<u32>>,
}

impl Chains {
    /// Takes the first edge of each fast link, and the number of letters of each edge.
    pub(super) fn new(firsts: &[u32], len: impl Fn(usize) -> usize) -> Self {
        let count = firsts.len();
        let by_len = order::by_key(count, len);
        // Each edge's number of descendants, itself included. Later, the next number for them.
        let mut slots = vec![1u32; count];
        for &edge in by_len.iter().rev() {
            if let Some(first) = stored(firsts[edge as usize]) {
                slots[first] += slots[edge as usize];
            }
        }
        let [mut roots, mut numbers, mut edges, mut heights] = [(); 4].map(|()| vec![0u32; count]);
        let mut next_root = 0;
        for edge in by_len {
            let (at, size) = (edge as usize, slots[edge as usize]);
            let (next, root, height) = match stored(firsts[at]) {
                Some(up) => (&mut slots[up], roots[up], heights[numbers[up] as usize] + 1),
                None => (&mut next_root, edge, 0),
            };
            *next += size;
            let number = *next - 1;
            (slots[at], roots[at], numbers[at]) = (number + 1 - size, root, number);
            (edges[number as usize], heights[number as usize]) = (edge, height);
        }
        Self { roots, numbers, edges, heights: BlockedMin::new(heights) }
    }

    /// Returns the edge of one letter that ends the chain of `edge`.
    #[inline]
    pub(super) fn shortest(&self, edge: usize) -> usize {
        self.roots[edge] as usize
    }

    /// Returns the edge just before `prefix` in the chain of `edge`, in O(1) time.
    #[inline]
    pub(super) fn next_longer(&self, prefix: usize, edge: usize) -> usize {
        let between = self.numbers[edge] as usize..self.numbers[prefix] as usize;
        self.heights.min(between).map_or(edge, |least| self.edges[least.position] as usize)
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        4 * size_of_val(&self.roots[..]) + self.heights.size_in_bytes()
    }
}
