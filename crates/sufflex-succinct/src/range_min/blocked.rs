//! Range minimum over blocks of 64 values and groups of 64 blocks.

use std::hint::black_box;
use std::ops::{Deref, Range};

use sufflex_core::LcpAccess;

use super::{Minimum, RangeMin, SparseTable, ends, leftmost};

/// The values in a block, and the blocks in a group: one for each bit of a word.
const BLOCK: usize = 64;
/// The values in a group.
const GROUP: usize = BLOCK * BLOCK;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Block {
    /// The least value.
    min: usize,
    /// The offsets whose value is less than all before it in the block.
    prefix: u64,
    /// The offsets whose value is at most all after it in the block.
    suffix: u64,
    /// The blocks of the group, up to this one, whose `min` is at most all after it up to here.
    stack: u64,
}

impl Block {
    /// Summarises `values`, which follow the blocks `earlier` in their group.
    fn new(values: &[usize], earlier: &[Block]) -> Self {
        let (mut min, mut prefix) = (values[0], 0);
        let (mut min_after, mut suffix) = (usize::MAX, 0);
        for (&forward, &backward) in values.iter().zip(values.iter().rev()) {
            prefix = 2 * prefix + u64::from(forward < min);
            min = min.min(forward);
            suffix = 2 * suffix + u64::from(backward <= min_after);
            min_after = min_after.min(backward);
        }
        let prefix = prefix.reverse_bits() >> (BLOCK - values.len()) | 1;
        let mut stack = earlier.last().map_or(0, |block| block.stack);
        while let Some(top) = stack.checked_ilog2().filter(|&top| earlier[top as usize].min > min) {
            stack ^= 1 << top;
        }
        Self { min, prefix, suffix, stack: stack | 1 << earlier.len() }
    }

    /// Returns the position of the minimum from the start of the block to `last`.
    #[inline(always)]
    fn up_to(&self, last: usize) -> usize {
        last - (self.prefix << (BLOCK - 1 - last % BLOCK)).leading_zeros() as usize
    }

    /// Returns the position of the minimum from `first` to the end of the block.
    #[inline(always)]
    fn onward(&self, first: usize) -> usize {
        first + (self.suffix >> (first % BLOCK)).trailing_zeros() as usize
    }
}

/// Range minimum in O(1) time and a little over 4 bits a value: the default.
///
/// Bit masks give the minimum of any prefix or suffix of a block of 64 values, and of any run of
/// blocks in a group of 64. A [`SparseTable`] spans the groups. The ends of a range are looked at
/// only if their group and block could beat its middle, so a long range seldom reads the values at
/// all. A range inside one block may be scanned. Building takes O(n + (n / 4096) log n) time.
///
/// ```
/// use sufflex_succinct::{BlockedMin, Minimum, RangeMin};
///
/// let values = [3u32, 1, 4, 1, 5];
/// let minima = BlockedMin::new(&values[..]);
/// assert_eq!(minima.min(0..5), Some(Minimum { value: 1, position: 1 }));
/// assert_eq!(minima.min(2..2), None);
/// ```
#[derive(Clone, Debug)]
pub struct BlockedMin<V> {
    values: V,
    len: usize,
    blocks: Vec<Block>,
    /// Over the least value of each group.
    groups: SparseTable<Vec<u64>>,
    /// Where in each group its minimum is.
    offsets: Vec<u16>,
}

impl<V: Deref<Target: LcpAccess>> BlockedMin<V> {
    /// Builds the structure over `values`, reading each of them once.
    pub fn new(values: V) -> Self {
        let len = values.len();
        let mut blocks = Vec::with_capacity(len.div_ceil(BLOCK));
        let mut buffer = [0; BLOCK];
        for start in (0..len).step_by(BLOCK) {
            let block = &mut buffer[..BLOCK.min(len - start)];
            values.read(start, block);
            blocks.push(Block::new(block, &blocks[start / GROUP * BLOCK..]));
        }
        let minima = blocks.chunks(BLOCK).map(|group| of_blocks(group, 0, group.len() - 1));
        let (least, offsets) = minima.map(|min| (min.value as u64, min.position as u16)).unzip();
        Self { values, len, blocks, groups: SparseTable::new(least), offsets }
    }

    /// Returns the values.
    pub fn values(&self) -> &V::Target {
        &self.values
    }

    #[inline(always)]
    fn at(&self, position: usize) -> Minimum {
        Minimum { value: self.values.value(position), position }
    }

    /// Returns the minimum of `first..=last`, which lie in one block.
    fn in_block(&self, first: usize, last: usize) -> Minimum {
        let (mut buffer, len) = ([0; BLOCK], last + 1 - first);
        self.values.read(first, &mut buffer[..len]);
        let rest =
            (first..).zip(&buffer[..len]).map(|(position, &value)| Minimum { value, position });
        rest.fold(Minimum { value: usize::MAX, position: first }, leftmost)
    }

    /// Returns the minimum of `first..=last`, which lie in one group.
    fn in_group(&self, first: usize, last: usize) -> Minimum {
        let (left, right) = (first / BLOCK, last / BLOCK);
        if left == right {
            return self.in_block(first, last);
        }
        let (head, tail) = (&self.blocks[left], &self.blocks[right]);
        let ends = (|| self.at(head.onward(first)), || self.at(tail.up_to(last)));
        if left + 1 == right {
            // Starts to load the values now, so that they do not wait for the blocks.
            black_box([first, last].map(|position| self.values.value(position)));
            return leftmost(ends.0(), ends.1());
        }
        with_ends(of_blocks(&self.blocks, left + 1, right - 1), (head.min, tail.min), ends)
    }
}

/// Returns the minimum of the blocks `first..=last`, which lie in one group.
#[inline(always)]
fn of_blocks(blocks: &[Block], first: usize, last: usize) -> Minimum {
    let index = first + (blocks[last].stack >> (first % BLOCK)).trailing_zeros() as usize;
    Minimum { value: blocks[index].min, position: blocks[index].onward(index * BLOCK) }
}

/// Extends the minimum of a range's middle by its two ends, which are no less than their `floors`.
#[inline(always)]
fn with_ends(
    mut best: Minimum,
    floors: (usize, usize),
    ends: (impl FnOnce() -> Minimum, impl FnOnce() -> Minimum),
) -> Minimum {
    let middle = best.value;
    if floors.0 <= middle {
        best = leftmost(ends.0(), best);
    }
    if floors.1 < middle {
        best = leftmost(best, ends.1());
    }
    best
}

impl<V: Deref<Target: LcpAccess>> RangeMin for BlockedMin<V> {
    #[inline]
    fn min(&self, range: Range<usize>) -> Option<Minimum> {
        let (first, last) = ends(range, self.len)?;
        let (left, right) = (first / GROUP, last / GROUP);
        if left == right {
            return Some(self.in_group(first, last));
        }
        let head = || self.in_group(first, first | (GROUP - 1));
        let tail = || self.in_group(right * GROUP, last);
        if left + 1 == right {
            return Some(leftmost(head(), tail()));
        }
        let Minimum { value, position: group } = self.groups.between(left + 1, right - 1);
        let middle = Minimum { value, position: group * GROUP + usize::from(self.offsets[group]) };
        let least = self.groups.values();
        Some(with_ends(middle, (least.value(left), least.value(right)), (head, tail)))
    }

    fn size_in_bytes(&self) -> usize {
        let groups = size_of_val(self.groups.values()) + size_of_val(&*self.offsets);
        size_of_val(&*self.blocks) + groups + self.groups.size_in_bytes()
    }
}
