//! Range minimum over blocks of 64 values and groups of 64 blocks.

use std::hint::black_box;
use std::ops::{Deref, Range};

use sufflex_core::LcpAccess;

use super::keys::{Keys, Ordered};
use super::sparse_table::Rows;
use super::{Minimum, RangeMin, ends};

/// The values in a block, and the blocks in a group: one for each bit of a word.
const BLOCK: usize = 64;
/// The values in a group.
const GROUP: usize = BLOCK * BLOCK;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Block {
    /// The key of the least value.
    min: usize,
    /// The offsets whose value is less than all before it in the block.
    prefix: u64,
    /// The offsets whose value is at most all after it in the block.
    suffix: u64,
    /// The blocks of the group, up to this one, whose `min` is at most all after it up to here.
    stack: u64,
}

impl Block {
    /// Summarises the values of `keys`, which follow the blocks `earlier` in their group.
    fn new(keys: &[usize], earlier: &[Block], order: &impl Keys) -> Self {
        let (mut min, mut prefix) = (keys[0], 0);
        let (mut min_after, mut suffix) = (keys[keys.len() - 1], 0);
        for (&forward, &backward) in keys.iter().zip(keys.iter().rev()) {
            prefix = 2 * prefix + u64::from(order.less(forward, min));
            min = order.least(min, forward);
            suffix = 2 * suffix + u64::from(!order.less(min_after, backward));
            min_after = order.least(backward, min_after);
        }
        let prefix = prefix.reverse_bits() >> (BLOCK - keys.len()) | 1;
        let mut stack = earlier.last().map_or(0, |block| block.stack);
        let is_beaten = |&top: &u32| order.less(min, earlier[top as usize].min);
        while let Some(top) = stack.checked_ilog2().filter(is_beaten) {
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
/// blocks in a group of 64. A sparse table spans the groups. The ends of a range are looked at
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
    index: Index,
}

impl<V: Deref<Target: LcpAccess>> BlockedMin<V> {
    /// Builds the structure over `values`, reading each of them once.
    pub fn new(values: V) -> Self {
        Self { index: Index::new(&values, values.len()), values }
    }

    /// Returns the values.
    pub fn values(&self) -> &V::Target {
        &self.values
    }
}

impl<V: Deref<Target: LcpAccess>> RangeMin for BlockedMin<V> {
    #[inline]
    fn min(&self, range: Range<usize>) -> Option<Minimum> {
        self.index.min(&self.values, range)
    }

    fn size_in_bytes(&self) -> usize {
        self.index.size_in_bytes()
    }
}

impl<T: Ord, V: Deref<Target = [T]>> BlockedMin<Ordered<V>> {
    /// Builds the structure over a slice or a vector of any ordered values, with the same bounds.
    ///
    /// ```
    /// use std::cmp::Reverse;
    /// use sufflex_succinct::BlockedMin;
    ///
    /// let words = BlockedMin::ordered(vec!["pear", "fig", "plum", "apple"]);
    /// assert_eq!(words.min_position(0..3), Some(1));
    /// let maxima = BlockedMin::ordered(Vec::from_iter([3, -1, 4, 1].map(Reverse)));
    /// assert_eq!(maxima.min_value(1..4), Some(&Reverse(4)));
    /// ```
    pub fn ordered(values: V) -> Self {
        let values = Ordered(values);
        Self { index: Index::new(&values, values.0.len()), values }
    }

    /// Returns the position of the leftmost minimum of `range`, or `None` if the range is empty.
    ///
    /// # Panics
    /// If the range ends after the array.
    #[inline]
    pub fn min_position(&self, range: Range<usize>) -> Option<usize> {
        self.index.min(&self.values, range).map(|least| least.position)
    }

    /// Returns the value at the [`min_position`](Self::min_position).
    #[inline]
    pub fn min_value<'a>(&'a self, range: Range<usize>) -> Option<&'a T>
    where
        T: 'a,
    {
        self.min_position(range).map(|position| &self.values.0[position])
    }

    /// Returns the values.
    pub fn values(&self) -> &V::Target {
        &self.values.0
    }

    /// Returns the memory that the structure takes, without the values.
    pub fn size_in_bytes(&self) -> usize {
        self.index.size_in_bytes()
    }
}

/// All but the values, which each method is given.
#[derive(Clone, Debug)]
struct Index {
    len: usize,
    blocks: Vec<Block>,
    /// The key of the least value of each group.
    least: Vec<usize>,
    /// Where in each group that is.
    offsets: Vec<u16>,
    /// Over `least`.
    groups: Rows,
}

impl Index {
    fn new(values: &impl Keys, len: usize) -> Self {
        let mut blocks = Vec::with_capacity(len.div_ceil(BLOCK));
        let mut buffer = [0; BLOCK];
        for start in (0..len).step_by(BLOCK) {
            let block = &mut buffer[..BLOCK.min(len - start)];
            values.read_keys(start, block);
            blocks.push(Block::new(block, &blocks[start / GROUP * BLOCK..], values));
        }
        let minima = blocks.chunks(BLOCK).map(|group| of_blocks(group, 0, group.len() - 1));
        let (least, offsets): (Vec<_>, _) =
            minima.map(|min| (min.value, min.position as u16)).unzip();
        let groups = Rows::new(least.len(), values, |group| least[group]);
        Self { len, blocks, least, offsets, groups }
    }

    #[inline]
    fn min(&self, values: &impl Keys, range: Range<usize>) -> Option<Minimum> {
        let (first, last) = ends(range, self.len)?;
        let (left, right) = (first / GROUP, last / GROUP);
        if left == right {
            return Some(self.in_group(values, first, last));
        }
        let head = || self.in_group(values, first, first | (GROUP - 1));
        let tail = || self.in_group(values, right * GROUP, last);
        if left + 1 == right {
            return Some(values.leftmost(head(), tail()));
        }
        let Minimum { value, position: group } =
            self.groups.between(left + 1, right - 1, values, |group| self.least[group]);
        let middle = Minimum { value, position: group * GROUP + usize::from(self.offsets[group]) };
        Some(with_ends(values, middle, (self.least[left], self.least[right]), (head, tail)))
    }

    /// Returns the minimum of `first..=last`, which lie in one group.
    fn in_group(&self, values: &impl Keys, first: usize, last: usize) -> Minimum {
        let (left, right) = (first / BLOCK, last / BLOCK);
        if left == right {
            return in_block(values, first, last);
        }
        let (head, tail) = (&self.blocks[left], &self.blocks[right]);
        let ends = (|| values.at(head.onward(first)), || values.at(tail.up_to(last)));
        if left + 1 == right {
            // Starts to load the values now, so that they do not wait for the blocks.
            black_box([first, last].map(|position| values.key(position)));
            return values.leftmost(ends.0(), ends.1());
        }
        with_ends(values, of_blocks(&self.blocks, left + 1, right - 1), (head.min, tail.min), ends)
    }

    fn size_in_bytes(&self) -> usize {
        let groups = size_of_val(&*self.least) + size_of_val(&*self.offsets);
        size_of_val(&*self.blocks) + groups + self.groups.size_in_bytes()
    }
}

/// Returns the minimum of `first..=last`, which lie in one block.
fn in_block(values: &impl Keys, first: usize, last: usize) -> Minimum {
    let (mut buffer, len) = ([0; BLOCK], last + 1 - first);
    values.read_keys(first, &mut buffer[..len]);
    let all = (first..).zip(&buffer[..len]).map(|(position, &value)| Minimum { value, position });
    let head = Minimum { value: buffer[0], position: first };
    all.fold(head, |best, next| values.leftmost(best, next))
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
    order: &impl Keys,
    mut best: Minimum,
    floors: (usize, usize),
    ends: (impl FnOnce() -> Minimum, impl FnOnce() -> Minimum),
) -> Minimum {
    let middle = best.value;
    if !order.less(middle, floors.0) {
        best = order.leftmost(ends.0(), best);
    }
    if order.less(floors.1, middle) {
        best = order.leftmost(best, ends.1());
    }
    best
}
