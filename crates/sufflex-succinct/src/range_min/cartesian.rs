//! Range minimum from the shape of the Cartesian tree alone.

use std::ops::{Deref, Range};

use sufflex_core::LcpAccess;

use super::{BlockedMin, Minimum, RangeMin, ends};
use crate::{BitAccess, Rank, RankSelect, Select};

/// The bits of the trace for each stored depth.
const BLOCK: usize = 1024;

/// The position of any range's leftmost minimum, in about 2.2 bits a value and without the values.
///
/// It keeps the trace of the stack that builds the Cartesian tree, a 0 for each pop and a 1 for
/// each push, in at most 2n bits. The minimum of a range is the last value pushed at the least
/// depth that the stack has within it. This is the 2n + o(n)-bit scheme of Fischer and Heun,
/// "Space-Efficient Preprocessing Schemes for Range Minimum Queries on Static Arrays", with the
/// query of Ferrada and Navarro, "Improved Range Minimum Queries". Here the blocks have a fixed
/// size, so the index adds a tenth to the bits, and a query takes two selects and O(1) more time.
/// Building takes O(n) time, and a stack of up to n words.
///
/// ```
/// let tree = sufflex_succinct::CartesianTree::new(&[3u32, 1, 4, 1, 5][..]);
/// assert_eq!(tree.min_position(2..5), Some(3));
/// ```
#[derive(Clone, Debug)]
pub struct CartesianTree {
    trace: RankSelect,
    /// The least depth in each block, from the last block to the first, so that ties go right.
    depths: BlockedMin<Vec<u64>>,
}

/// The depth of the stack before the bit `at` of the trace.
#[derive(Clone, Copy)]
struct Dip {
    depth: isize,
    at: usize,
}

impl Dip {
    /// Returns the lower of the two, and `later` on a tie.
    #[inline(always)]
    fn or(self, later: Self) -> Self {
        std::hint::select_unpredictable(later.depth <= self.depth, later, self)
    }
}

/// For each byte of a trace: the last lowest depth after one of its bits, the number of bits up to
/// there, and the depth after all eight.
static BYTE_DIPS: [[i8; 3]; 256] = {
    let mut table = [[i8::MAX, 0, 0]; 256];
    let mut step = 0;
    while step < 256 * 8 {
        let (byte, bit) = (step / 8, step % 8);
        let [lowest, bits, depth] = &mut table[byte];
        *depth += 2 * (byte >> bit & 1) as i8 - 1;
        if *depth <= *lowest {
            (*lowest, *bits) = (*depth, bit as i8 + 1);
        }
        step += 1;
    }
    table
};

/// Returns the last lowest dip at `first..=last`.
fn scan(trace: &RankSelect, first: usize, last: usize) -> Dip {
    let mut depth = (2 * trace.rank(first) - first) as isize;
    let (mut best, mut at) = (Dip { depth, at: first }, first);
    while at < last {
        // Pushes stand in for the bits that are not wanted: they only lead to greater depths.
        let wanted = (8 - at % 8).min(last - at);
        let byte = usize::from(trace.byte(at / 8)) >> (at % 8) | 0xff << wanted;
        let [lowest, bits, change] = BYTE_DIPS[byte & 0xff].map(isize::from);
        best = best.or(Dip { depth: depth + lowest, at: at + bits as usize });
        depth += change - (8 - wanted) as isize;
        at += wanted;
    }
    best
}

fn scan_block(trace: &RankSelect, block: usize) -> Dip {
    scan(trace, block * BLOCK, trace.len().min((block + 1) * BLOCK) - 1)
}

impl CartesianTree {
    /// Reads `values` once, and keeps nothing of them but the shape.
    pub fn new<L: LcpAccess + ?Sized>(values: &L) -> Self {
        let mut words = vec![0u64; values.len().div_ceil(32)];
        let (mut stack, mut bits) = (Vec::new(), 0);
        for value in values.values(0..values.len()) {
            while stack.pop_if(|top| *top > value).is_some() {
                bits += 1;
            }
            stack.push(value);
            words[bits / 64] |= 1 << (bits % 64);
            bits += 1;
        }
        let trace = RankSelect::new(words, bits);
        let blocks = (0..bits.div_ceil(BLOCK)).rev();
        let depths = blocks.map(|block| scan_block(&trace, block).depth as u64).collect();
        Self { trace, depths: BlockedMin::new(depths) }
    }

    /// Returns the position of the leftmost minimum of `range`, or `None` if the range is empty.
    ///
    /// # Panics
    /// If the range ends after the array.
    pub fn min_position(&self, range: Range<usize>) -> Option<usize> {
        let (first, last) = ends(range, self.trace.count_ones())?;
        let dip = self.lowest(self.trace.select(first)?, self.trace.select(last)?);
        // The pushes and the pops so far add up to `at`, and differ by `depth`.
        Some((dip.at + dip.depth as usize) / 2)
    }

    /// Returns the memory that the structure takes.
    pub fn size_in_bytes(&self) -> usize {
        self.trace.size_in_bytes() + size_of_val(self.depths.values()) + self.depths.size_in_bytes()
    }

    /// Returns the last lowest dip at `first..=last`.
    fn lowest(&self, first: usize, last: usize) -> Dip {
        let (left, right) = (first / BLOCK, last / BLOCK);
        let depths = self.depths.values();
        let mirror = |block: usize| depths.len() - 1 - block;
        let Some(middle) = self.depths.min(mirror(right) + 1..mirror(left)) else {
            return scan(&self.trace, first, last);
        };
        let mut best = scan_block(&self.trace, mirror(middle.position));
        if depths.value(mirror(left)) < middle.value {
            best = scan(&self.trace, first, first | (BLOCK - 1)).or(best);
        }
        if depths.value(mirror(right)) <= middle.value {
            best = best.or(scan(&self.trace, right * BLOCK, last));
        }
        best
    }
}

/// The smallest [`RangeMin`]: a [`CartesianTree`] finds the position, and only then is one value
/// read. If positions are enough, use the tree alone and drop the values.
///
/// ```
/// use sufflex_succinct::{Minimum, RangeMin, SuccinctMin};
///
/// let minima = SuccinctMin::new(vec![3u32, 1, 4, 1, 5]);
/// assert_eq!(minima.min(2..5), Some(Minimum { value: 1, position: 3 }));
/// ```
#[derive(Clone, Debug)]
pub struct SuccinctMin<V> {
    values: V,
    tree: CartesianTree,
}

impl<V: Deref<Target: LcpAccess>> SuccinctMin<V> {
    /// Builds the structure over `values`, in O(n) time.
    pub fn new(values: V) -> Self {
        Self { tree: CartesianTree::new(&*values), values }
    }

    /// Returns the values.
    pub fn values(&self) -> &V::Target {
        &self.values
    }
}

impl<V: Deref<Target: LcpAccess>> RangeMin for SuccinctMin<V> {
    fn min(&self, range: Range<usize>) -> Option<Minimum> {
        let position = self.tree.min_position(range)?;
        Some(Minimum { value: self.values.value(position), position })
    }

    fn size_in_bytes(&self) -> usize {
        self.tree.size_in_bytes()
    }
}
