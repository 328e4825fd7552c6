//! A fusion tree whose every version can be asked.

mod build;

pub use build::PersistentFusionTreeBuilder;

use super::fusion::{Tree, plant};
use super::node::Node;
use super::{Counted, Neighbour, Predecessor};
use crate::cpu::Cpu;

/// A partially persistent fusion tree: a map that changed over time, any of whose versions answers
/// predecessor and successor queries. A [`PersistentFusionTreeBuilder`] makes it.
///
/// With at most d keys in a version, a query takes O(log₈ d · log₆₄ d) time and an update
/// O(log₆₄ d) words. Both are O(1) when d is a power of the word size: Lemma 29 of Badkobeh,
/// Charalampopoulos and Pissis, "Internal Shortest Absent Word Queries".
///
/// As there, the tree starts afresh after Θ(d) updates, and a memory cell keeps all its values
/// under a fusion tree of their times. Where the paper updates a dynamic fusion tree, here one
/// static tree holds all the keys of such an epoch, and the cells are the words of a 64-ary trie
/// of bits that say which are present. With up to 32 keys or so that is one word for each version.
///
/// ```
/// use sufflex_succinct::{Neighbour, PersistentFusionTreeBuilder, Predecessor};
///
/// let mut builder = PersistentFusionTreeBuilder::new();
/// builder.insert(10, 100);
/// let early = builder.commit();
/// builder.remove(10);
/// builder.insert(30, 300);
/// let late = builder.commit();
/// let tree = builder.finish();
/// assert_eq!(tree.version(early).predecessor(20), Some(Neighbour { key: 10, value: 100 }));
/// assert_eq!(tree.version(late).predecessor(20), None);
/// ```
#[derive(Clone, Debug, Default)]
pub struct PersistentFusionTree {
    /// The keys of each epoch, with their values.
    entries: Pool,
    /// The times of each cell's values, with those values.
    writes: Pool,
    cells: Vec<Span>,
    epochs: Vec<Epoch>,
    versions: Vec<Root>,
}

#[derive(Clone, Copy, Debug)]
struct Epoch {
    entries: Span,
    /// Its cells are the words of its trie, level by level from the leaves, without the root.
    first_cell: usize,
}

#[derive(Clone, Copy, Debug)]
struct Root {
    epoch: usize,
    word: u64,
}

/// Fusion trees of any sizes, with a word for each key.
#[derive(Clone, Debug, Default)]
struct Pool {
    keys: Vec<u64>,
    words: Vec<u64>,
    nodes: Vec<Node>,
    cpu: Cpu,
}

/// One tree of a pool.
#[derive(Clone, Copy, Debug)]
struct Span {
    start: usize,
    len: usize,
    first_node: usize,
}

impl Pool {
    fn push(&mut self, pairs: impl Iterator<Item = (u64, u64)>) -> Span {
        let (start, first_node) = (self.keys.len(), self.nodes.len());
        for (key, word) in pairs {
            self.keys.push(key);
            self.words.push(word);
        }
        plant(self.cpu, &self.keys[start..], &mut self.nodes);
        Span { start, len: self.keys.len() - start, first_node }
    }

    #[inline]
    fn tree(&self, span: Span) -> Tree<'_, u64> {
        let keys = &self.keys[span.start..][..span.len];
        Tree { keys, nodes: &self.nodes[span.first_node..], cpu: self.cpu }
    }

    fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.keys) + size_of_val(&*self.words) + size_of_val(&*self.nodes)
    }
}

impl PersistentFusionTree {
    /// Returns the map as it was at the commit numbered `version`, and panics if there was none.
    #[inline]
    pub fn version(&self, version: usize) -> impl Predecessor + Copy {
        let Root { epoch, word } = self.versions[version];
        Version { tree: self, time: version as u64, epoch: self.epochs[epoch], root: word }
    }

    /// Returns the memory that all the versions take.
    pub fn size_in_bytes(&self) -> usize {
        let lists =
            size_of_val(&*self.cells) + size_of_val(&*self.epochs) + size_of_val(&*self.versions);
        self.entries.size_in_bytes() + self.writes.size_in_bytes() + lists
    }
}

#[derive(Clone, Copy)]
struct Version<'a> {
    tree: &'a PersistentFusionTree,
    time: u64,
    epoch: Epoch,
    root: u64,
}

impl Version<'_> {
    fn read(&self, cell: usize) -> u64 {
        let (writes, span) = (&self.tree.writes, self.tree.cells[cell]);
        let written = writes.tree(span).count_at_most(self.time);
        written.checked_sub(1).map_or(0, |last| writes.words[span.start + last])
    }

    /// Returns the one nearest to `bit`, itself included, on a level of `len` bits whose words are
    /// the cells from `first_cell` on. It calls itself once for the level above.
    fn nearest<const UP: bool>(&self, first_cell: usize, len: usize, bit: usize) -> Option<usize> {
        let in_word = |word: u64, from: usize| match UP {
            true => (word >> from != 0).then(|| from + (word >> from).trailing_zeros() as usize),
            false => (word << (63 - from) >> (63 - from)).checked_ilog2().map(|at| at as usize),
        };
        if bit >= len {
            return None;
        }
        if len <= 64 {
            return in_word(self.root, bit);
        }
        let (word, words) = (bit / 64, len.div_ceil(64));
        if let Some(at) = in_word(self.read(first_cell + word), bit % 64) {
            return Some(64 * word + at);
        }
        let next = if UP { word + 1 } else { word.checked_sub(1)? };
        let word = self.nearest::<UP>(first_cell + words, words, next)?;
        Some(64 * word + in_word(self.read(first_cell + word), if UP { 0 } else { 63 })?)
    }

    #[inline]
    fn nearest_entry<const UP: bool>(&self, place: usize) -> Option<Neighbour> {
        let Epoch { entries: Span { start, len, .. }, first_cell } = self.epoch;
        let (entries, at) =
            (&self.tree.entries, start + self.nearest::<UP>(first_cell, len, place)?);
        Some(Neighbour { key: entries.keys[at], value: entries.words[at] as usize })
    }
}

impl Predecessor for Version<'_> {
    #[inline]
    fn predecessor(&self, key: u64) -> Option<Neighbour> {
        let count = self.tree.entries.tree(self.epoch.entries).count_at_most(key);
        self.nearest_entry::<false>(count.checked_sub(1)?)
    }

    #[inline]
    fn successor(&self, key: u64) -> Option<Neighbour> {
        self.nearest_entry::<true>(self.tree.entries.tree(self.epoch.entries).count_below(key))
    }
}
