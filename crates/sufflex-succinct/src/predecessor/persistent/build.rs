//! Recording updates, and freezing them an epoch at a time.

use std::collections::BTreeMap;

use super::{Epoch, PersistentFusionTree, Root};

/// An epoch has at least so many insertions.
const LEAST_INSERTIONS: usize = 24;

/// Records the updates of a [`PersistentFusionTree`].
///
/// With at most d keys at a time, an update takes O(log d) amortised time, since the current keys
/// are kept in a B-tree and each epoch is sorted by comparison. The paper has O(1).
#[derive(Clone, Debug, Default)]
pub struct PersistentFusionTreeBuilder {
    tree: PersistentFusionTree,
    /// The keys and values that were present at some time in this epoch.
    entries: Vec<(u64, usize)>,
    /// How many of them the epoch started with.
    inherited: usize,
    /// The entry of each key that is present now.
    present: BTreeMap<u64, usize>,
    /// The version at which an entry appears or disappears, and that entry, in order.
    changes: Vec<(usize, usize)>,
    commits: usize,
}

impl PersistentFusionTreeBuilder {
    /// Starts with no key and no version.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stores `value` under `key`, in place of any earlier one.
    pub fn insert(&mut self, key: u64, value: usize) {
        let entry = self.entries.len();
        self.entries.push((key, value));
        let replaced = self.present.insert(key, entry);
        self.changes.extend(replaced.map(|replaced| (self.commits, replaced)));
        self.changes.push((self.commits, entry));
    }

    /// Removes `key`, if it is present.
    pub fn remove(&mut self, key: u64) {
        self.changes.extend(self.present.remove(&key).map(|entry| (self.commits, entry)));
    }

    /// Keeps the present keys as a version, and returns its number. The first is 0.
    pub fn commit(&mut self) -> usize {
        self.commits += 1;
        if self.entries.len() >= self.inherited + self.inherited.max(LEAST_INSERTIONS) {
            self.freeze();
            self.restart();
        }
        self.commits - 1
    }

    /// Returns the committed versions. Updates after the last commit are in none of them.
    pub fn finish(mut self) -> PersistentFusionTree {
        self.freeze();
        let mut tree = self.tree;
        for pool in [&mut tree.entries, &mut tree.writes] {
            pool.keys.shrink_to_fit();
            pool.words.shrink_to_fit();
            pool.nodes.shrink_to_fit();
        }
        tree.versions.shrink_to_fit();
        tree
    }

    /// Adds this epoch and its versions to the tree.
    fn freeze(&mut self) {
        let Self { tree, entries, .. } = self;
        let mut order: Vec<usize> = (0..entries.len()).collect();
        order.sort_unstable_by_key(|&entry| entries[entry].0);
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &entry)| places[entry] = place);

        let (mut trie, mut changes) = (Trie::new(entries.len()), self.changes.iter().peekable());
        for version in tree.versions.len()..self.commits {
            while let Some(&(_, entry)) = changes.next_if(|change| change.0 == version) {
                trie.flip(places[entry], version as u64);
            }
            tree.versions.push(Root { epoch: tree.epochs.len(), word: trie.root });
        }
        let sorted = order.iter().map(|&entry| (entries[entry].0, entries[entry].1 as u64));
        tree.epochs
            .push(Epoch { entries: tree.entries.push(sorted), first_cell: tree.cells.len() });
        let cells = trie.levels.into_iter().flatten();
        tree.cells.extend(cells.map(|writes| tree.writes.push(writes.into_iter())));
    }

    /// Starts an epoch with the keys that are present.
    fn restart(&mut self) {
        let inherited: Vec<_> = self.present.values().map(|&entry| self.entries[entry]).collect();
        self.present.values_mut().enumerate().for_each(|(new, entry)| *entry = new);
        self.inherited = inherited.len();
        self.entries.clear();
        self.entries.extend(inherited);
        self.changes.clear();
        self.changes.extend((0..self.inherited).map(|entry| (self.commits, entry)));
    }
}

/// A bit for each entry, and above each 64 bits one that tells whether any is set.
struct Trie {
    /// From the leaves up: for each word, the times at which it changed and its values from then on.
    levels: Vec<Vec<Vec<(u64, u64)>>>,
    root: u64,
}

impl Trie {
    fn new(mut bits: usize) -> Self {
        let mut levels = Vec::new();
        while bits > 64 {
            bits = bits.div_ceil(64);
            levels.push(vec![Vec::new(); bits]);
        }
        Self { levels, root: 0 }
    }

    fn flip(&mut self, mut bit: usize, time: u64) {
        for level in &mut self.levels {
            let writes = &mut level[bit / 64];
            let old = writes.last().map_or(0, |&(_, word)| word);
            let new = old ^ 1 << (bit % 64);
            writes.pop_if(|(earlier, _)| *earlier == time);
            writes.push((time, new));
            if old != 0 && new != 0 {
                return;
            }
            bit /= 64;
        }
        self.root ^= 1 << bit;
    }
}
