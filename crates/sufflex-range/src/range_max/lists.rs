//! Many sorted lists, each with predecessor search in O(log log n) time.

use std::collections::HashMap;

use crate::bridge::bytes_of;

/// Of a longer list, every so many keys go into a trie: about as many as a word has bits.
const BUCKET: usize = 128;

/// A trie's node: its list, and the prefix of its keys under a leading 1.
type Prefix = (u32, u64);

/// Lists of values under distinct 32-bit keys. Each long list is a y-fast trie (Willard,
/// "Log-logarithmic worst-case range queries are possible in space Θ(N)").
#[derive(Clone, Debug)]
pub(super) struct Lists<V> {
    starts: Vec<usize>,
    keys: Vec<u32>,
    values: Vec<V>,
    /// The first and the last bucket whose first key has the prefix.
    tries: HashMap<Prefix, (u32, u32)>,
}

impl<V: Copy + Default> Lists<V> {
    /// Returns a bound on the memory of `lists` lists with `entries` entries in all.
    pub(super) fn most_bytes(lists: usize, entries: usize) -> u64 {
        // A bucket adds at most 33 nodes, and a growing table has up to 3.5 slots for each.
        let tries = bytes_of::<(Prefix, (u32, u32))>(entries / BUCKET * 116);
        bytes_of::<usize>(lists + 2) + bytes_of::<u32>(entries) + bytes_of::<V>(entries) + tries
    }

    /// Takes (list, key, value) entries. Those of one list must come by rising key.
    pub(super) fn new(lists: usize, entries: impl Iterator<Item = (u32, u32, V)> + Clone) -> Self {
        let mut starts = vec![0; lists + 2];
        entries.clone().for_each(|(list, ..)| starts[list as usize + 2] += 1);
        let total = starts.iter_mut().fold(0, |sum, start| {
            *start += sum;
            *start
        });
        let (mut keys, mut values) = (vec![0; total], vec![V::default(); total]);
        for (list, key, value) in entries {
            let next = &mut starts[list as usize + 1];
            (keys[*next], values[*next]) = (key, value);
            *next += 1;
        }
        let mut tries = HashMap::new();
        for list in (0..lists).filter(|&list| starts[list + 1] - starts[list] > BUCKET) {
            let firsts = keys[starts[list]..starts[list + 1]].iter().step_by(BUCKET);
            for (bucket, &key) in (0..).zip(firsts) {
                for dropped in 0..=32 {
                    tries.entry(prefix(list, key, dropped)).or_insert((bucket, bucket)).1 = bucket;
                }
            }
        }
        Self { starts, keys, values, tries }
    }

    /// Returns the entry of `list` with the greatest key that is at most `key`.
    #[inline]
    pub(super) fn predecessor(&self, list: usize, key: u32) -> Option<(u32, V)> {
        let (mut start, mut end) = (self.starts[list], self.starts[list + 1]);
        if end - start > BUCKET {
            start += BUCKET * self.bucket(list, key)?;
            end = end.min(start + BUCKET);
        }
        let at =
            start + self.keys[start..end].partition_point(|&other| other <= key).checked_sub(1)?;
        Some((self.keys[at], self.values[at]))
    }

    /// Returns the last bucket whose first key is at most `key`, by bisecting the trie's levels.
    fn bucket(&self, list: usize, key: u32) -> Option<usize> {
        let (mut low, mut dropped) = (0, 32);
        let mut buckets = self.tries[&prefix(list, key, dropped)];
        while low < dropped {
            let middle = (low + dropped) / 2;
            match self.tries.get(&prefix(list, key, middle)) {
                Some(&found) => (dropped, buckets) = (middle, found),
                None => low = middle + 1,
            }
        }
        // The deepest node on the key's path has keys on one side of it only.
        let is_after = dropped == 0 || key >> (dropped - 1) & 1 == 1;
        if is_after { Some(buckets.1 as usize) } else { (buckets.0 as usize).checked_sub(1) }
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        let tries = self.tries.capacity() * 8 / 7 * (size_of::<(Prefix, (u32, u32))>() + 1);
        size_of_val(&*self.starts) + size_of_val(&*self.keys) + size_of_val(&*self.values) + tries
    }
}

fn prefix(list: usize, key: u32, dropped: u32) -> Prefix {
    (list as u32, (1 << 32 | u64::from(key)) >> dropped)
}
