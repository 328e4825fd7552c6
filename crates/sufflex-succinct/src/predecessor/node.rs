//! The fusion node of Fredman and Willard.

use std::hint::select_unpredictable;

use crate::cpu::{Cpu, count_bytes_at_most};

/// The most keys in a node. Seven bits tell eight keys apart, and the eighth bit of each byte
/// takes the borrow of the parallel comparison.
pub(super) const FANOUT: usize = 8;

/// Ranks a number among up to eight sorted keys in O(1) word operations. The keys lie elsewhere.
#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    /// The bits at which the trie of the keys branches.
    branches: u64,
    /// A byte for each key, its *sketch*: its bits at the branches. Unused bytes hold 127.
    sketches: u64,
}

impl Node {
    #[inline(always)]
    pub(super) fn new(cpu: Cpu, len: usize, key: impl Fn(usize) -> u64) -> Self {
        let mut branches = 0;
        for at in 1..len {
            branches |= (key(at - 1) ^ key(at)).checked_ilog2().map_or(0, |bit| 1 << bit);
        }
        let mut sketches = [127; FANOUT];
        for (at, sketch) in sketches.iter_mut().enumerate().take(len) {
            *sketch = cpu.extract_bits(key(at), branches) as u8;
        }
        Self { branches, sketches: u64::from_le_bytes(sketches) }
    }

    /// Counts the keys that are at most `query`. There must be at least one key.
    #[inline(always)]
    pub(super) fn count_at_most(
        &self,
        cpu: Cpu,
        len: usize,
        key: impl Fn(usize) -> u64,
        query: u64,
    ) -> usize {
        let up_to = |sketch| count_bytes_at_most(self.sketches, sketch).min(len);
        // Sketches may misplace the query, but one of its two neighbours among them shares the
        // longest prefix with it.
        let place = up_to(cpu.extract_bits(query, self.branches));
        let difference = (query ^ key(place.max(1) - 1)).min(query ^ key(place.min(len - 1)));
        let Some(parting) = difference.checked_ilog2() else { return place };
        // All keys with that prefix lie on one side of the query. The extreme number with that
        // prefix and their next bit is placed rightly by its sketch.
        let (bit, lower) = (1 << parting, (1 << parting) - 1);
        let is_above = query & bit != 0;
        let extreme = select_unpredictable(is_above, query & !bit | lower, (query | bit) & !lower);
        let limit = cpu.extract_bits(extreme, self.branches).checked_sub(u64::from(!is_above));
        limit.map_or(0, up_to)
    }
}
