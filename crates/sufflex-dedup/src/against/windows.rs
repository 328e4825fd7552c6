//! Some texts, with a hash table of chosen windows of theirs.

use bitvec::vec::BitVec;

use crate::hash::{Rolling, scaled};

/// Lengths and places are in bytes.
pub(super) struct Windows {
    pub(super) letters: Vec<u8>,
    pub(super) len: usize,
    /// The bytes of a symbol.
    pub(super) width: usize,
    /// Where a window of `letters` starts, whether or not it is in the table.
    pub(super) is_start: BitVec,
    rolling: Rolling,
    /// Open addressing: 32 bits of a distinct window's hash, and its start plus one.
    slots: Vec<(u32, u32)>,
}

impl Windows {
    pub(super) const BYTES_PER_CHOSEN: u64 = 12;

    pub(super) fn new(letters: Vec<u8>, len: usize, width: usize) -> Self {
        let (is_start, rolling) =
            (BitVec::repeat(false, letters.len() + 1), Rolling::new(len, u64::MAX));
        Self { letters, len, width, is_start, rolling, slots: Vec::new() }
    }

    /// Makes the table of the windows that hold a gram of `gram` bytes at one of `places`, which
    /// rise and include every copy of each such gram. Returns the number of those windows.
    pub(super) fn choose(
        &mut self,
        places: impl Iterator<Item = usize> + Clone,
        gram: usize,
    ) -> usize {
        let (slack, width) = (self.len - gram, self.width);
        let chosen = places
            .scan(0, |next, at| {
                Some(std::mem::replace(next, at + width).max(at.saturating_sub(slack))..=at)
            })
            .flat_map(|starts| starts.step_by(width))
            .filter(|&at| self.is_start[at]);
        let (count, mut walk) = (chosen.clone().count(), Walk::default());
        self.slots = vec![(0, 0); count + count / 2 + 1];
        for at in chosen {
            if let Err((slot, tag)) = walk.find(self, &self.letters, at) {
                self.slots[slot] = (tag, at as u32 + 1);
            }
        }
        count
    }
}

/// Looks up windows of one text at rising places.
#[derive(Default)]
pub(super) struct Walk {
    /// The last window that was hashed, and its hash.
    hashed: Option<(usize, u64)>,
    /// The last window that was found, and where it is in the set.
    found: Option<(usize, usize)>,
}

impl Walk {
    /// Succeeds if the table has the window at `at`, and never unless the texts have it. Otherwise
    /// it returns a free slot and a tag. While a copy goes on, one more symbol proves each window.
    #[inline]
    pub(super) fn find(
        &mut self,
        set: &Windows,
        letters: &[u8],
        at: usize,
    ) -> Result<(), (usize, u32)> {
        let Windows { len, width, ref rolling, .. } = *set;
        let last = |start: usize| start + len - width..start + len;
        self.found =
            self.found.map(|(own, its)| (own + width, its + width)).filter(|&(own, its)| {
                own == at
                    && set.is_start[its]
                    && set.letters[last(its)].iter().eq(&letters[last(at)])
            });
        if self.found.is_some() {
            return Ok(());
        }
        let hash = match self.hashed.filter(|&(from, _)| at - from < len) {
            Some((from, hash)) => {
                (from..at).fold(hash, |hash, at| rolling.roll(hash, letters[at], letters[at + len]))
            }
            None => rolling.of(&letters[at..at + len]),
        };
        self.hashed = Some((at, hash));
        let hash = rolling.spread(hash, 0);
        let mut slot = scaled(hash, set.slots.len());
        while let Some(start) = (set.slots[slot].1 as usize).checked_sub(1) {
            if set.slots[slot].0 == hash as u32
                && set.letters[start..start + len] == letters[at..at + len]
            {
                self.found = Some((at, start));
                return Ok(());
            }
            slot = if slot + 1 == set.slots.len() { 0 } else { slot + 1 };
        }
        Err((slot, hash as u32))
    }
}
