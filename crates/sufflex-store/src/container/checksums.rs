//! The checksums of a file's blocks, from stretches that may be written in any order.

use std::ops::Range;

use crc32fast::Hasher;

/// Blocks of 16 KiB are checked in about the time of the page fault that brings them in.
pub(super) const BLOCK_BITS: u32 = 14;
const BLOCK: usize = 1 << BLOCK_BITS;

/// A stretch of a file, with the checksum of its part of each block that it touches.
#[derive(Debug)]
pub(super) struct Checksums {
    range: Range<usize>,
    sums: Vec<u32>,
}

impl Checksums {
    pub(super) fn starting_at(start: usize) -> Self {
        Self { range: start..start, sums: Vec::new() }
    }

    pub(super) fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// Lengthens the stretch by `bytes`.
    pub(super) fn add(&mut self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            let (piece, rest) = bytes.split_at(bytes.len().min(BLOCK - self.range.end % BLOCK));
            let mut hasher = Hasher::new_with_initial(self.take_open());
            hasher.update(piece);
            self.sums.push(hasher.finalize());
            self.range.end += piece.len();
            bytes = rest;
        }
    }

    /// Lengthens the stretch by `next`, which starts where it ends.
    pub(super) fn join(&mut self, next: &Self) {
        assert_eq!(
            self.range.end, next.range.start,
            "a section has not the length that it claimed"
        );
        if let Some((&first, rest)) = next.sums.split_first() {
            let len = next.range.len().min(BLOCK - next.range.start % BLOCK);
            let mut hasher = Hasher::new_with_initial(self.take_open());
            hasher.combine(&Hasher::new_with_initial_len(first, len as u64));
            self.sums.push(hasher.finalize());
            self.sums.extend(rest);
            self.range.end = next.range.end;
        }
    }

    /// Removes and returns the checksum so far of the block that the next byte goes to.
    fn take_open(&mut self) -> u32 {
        if self.range.end.is_multiple_of(BLOCK) { 0 } else { self.sums.pop().unwrap_or(0) }
    }

    /// Returns the checksums as a file has them.
    pub(super) fn bytes(&self) -> &[u8] {
        bytemuck::cast_slice(&self.sums)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stretches_join_wherever_they_are_cut() {
        let bytes = Vec::from_iter((0..2 * BLOCK + 9).map(|at| (at * at % 251) as u8));
        let expected = Vec::from_iter(bytes.chunks(BLOCK).map(crc32fast::hash));
        let cuts = [0, 1, 64, BLOCK - 1, BLOCK, BLOCK + 1, 2 * BLOCK, bytes.len()];
        for (a, b) in cuts.iter().flat_map(|&a| cuts.map(|b| (a.min(b), a.max(b)))) {
            let mut whole = Checksums::starting_at(0);
            for range in [0..a, a..b, b..bytes.len()] {
                let mut stretch = Checksums::starting_at(range.start);
                bytes[range].chunks(5000).for_each(|chunk| stretch.add(chunk));
                whole.join(&stretch);
            }
            assert_eq!(whole.sums, expected, "{a}, {b}");
        }
    }
}
