//! Sorting the ranks of a range.

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Mutex;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};
use sufflex_succinct::{BlockedMin, RangeMin};

use crate::bridge::{BestOfSorted, bytes_of, check_range};
use crate::veb_tree::{EMPTY, Node, States};
use crate::{Bridge, RangeLcp};

const TASK: &str = "ranking the suffixes";

/// Range LCP by sorting the range's suffixes by rank and comparing neighbours.
///
/// Takes O(n) time to build and O(n) words. A range of d positions takes O(d log n / log d) time
/// and O(d) words: the ranks are radix-sorted. [`VebLinearRange`] has the source's bound, and is
/// slower. Algorithm LinearRange of Amir et al., "Range LCP".
///
/// ```
/// use sufflex_range::{LinearRange, RangeLcp};
///
/// let arrays = sufflex_range::SuffixArrays::new("mississippi")?;
/// let method = LinearRange::new(arrays.view(), &Default::default())?;
/// assert_eq!(method.range_lcp(2..6).map(|bridge| bridge.len), Some(3));
/// # Ok::<(), sufflex_range::Error>(())
/// ```
#[derive(Debug)]
pub struct LinearRange<'a, I = u32, L: ?Sized = [I], M = BlockedMin<&'a L>> {
    suffixes: &'a [I],
    ranks: Vec<I>,
    minima: M,
    lcp: PhantomData<&'a L>,
}

impl<'a, I: Position, L: LcpAccess + ?Sized> LinearRange<'a, I, L> {
    /// Builds the inverse suffix array and range minima over the LCP array.
    pub fn new<S: Symbol>(view: SuffixView<'a, S, I, L>, context: &Context) -> Result<Self, Error> {
        context.require_memory(TASK, bytes_of::<I>(view.len()) + view.len() as u64)?;
        let _minima = context.reserve(TASK, view.len() as u64)?;
        Self::with_minima(view, BlockedMin::new(view.lcp()), context)
    }
}

impl<'a, I: Position, L: LcpAccess + ?Sized, M: RangeMin> LinearRange<'a, I, L, M> {
    /// Takes other range `minima`, which must be over the view's LCP array.
    pub fn with_minima<S: Symbol>(
        view: SuffixView<'a, S, I, L>,
        minima: M,
        context: &Context,
    ) -> Result<Self, Error> {
        let _room = context.reserve(TASK, bytes_of::<I>(view.len()))?;
        context.step(TASK, 0, view.len())?;
        let suffixes = view.suffixes();
        Ok(Self { suffixes, ranks: sufflex_sais::inverse(suffixes), minima, lcp: PhantomData })
    }

    /// Returns the best bridge among `ranks`, which rise or fall.
    fn best_of(&self, ranks: impl Iterator<Item = usize>) -> Option<Bridge> {
        let (mut best, mut previous) = (BestOfSorted::new(), None);
        for rank in ranks {
            let other = previous.replace(rank).unwrap_or(rank);
            let common = self.minima.min(other.min(rank) + 1..other.max(rank) + 1);
            best.push(self.suffixes[rank].to_usize(), common.map_or(0, |min| min.value));
        }
        best.get()
    }
}

impl<I: Position, L: LcpAccess + ?Sized, M: RangeMin> RangeLcp for LinearRange<'_, I, L, M> {
    fn range_lcp(&self, range: Range<usize>) -> Option<Bridge> {
        check_range(&range, self.ranks.len());
        let ranks = radix_sorted(&self.ranks[range], self.ranks.len());
        self.best_of(ranks.into_iter().map(I::to_usize))
    }

    fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.ranks) + self.minima.size_in_bytes()
    }
}

/// [`LinearRange`] with the ranks sorted by a van Emde Boas tree, for n less than 2³².
///
/// A range of d positions takes O(d log log n) time at worst, as in Amir et al., "Range LCP",
/// section 2. The tree takes n bits or a few more, and each query leaves it empty for the next. So
/// the queries of several threads take turns.
///
/// ```
/// use sufflex_range::{RangeLcp, VebLinearRange};
///
/// let arrays = sufflex_range::SuffixArrays::new("mississippi")?;
/// let method = VebLinearRange::new(arrays.view(), &Default::default())?;
/// assert_eq!(method.range_lcp(2..6).map(|bridge| bridge.len), Some(3));
/// # Ok::<(), sufflex_range::Error>(())
/// ```
#[derive(Debug)]
pub struct VebLinearRange<'a, I = u32, L: ?Sized = [I], M = BlockedMin<&'a L>> {
    plain: LinearRange<'a, I, L, M>,
    tree: Mutex<Vec<u64>>,
}

impl<'a, I: Position, L: LcpAccess + ?Sized> VebLinearRange<'a, I, L> {
    /// Builds a [`LinearRange`] and an empty tree.
    pub fn new<S: Symbol>(view: SuffixView<'a, S, I, L>, context: &Context) -> Result<Self, Error> {
        let _minima = context.reserve(TASK, view.len() as u64)?;
        Self::with_minima(view, BlockedMin::new(view.lcp()), context)
    }
}

impl<'a, I: Position, L: LcpAccess + ?Sized, M: RangeMin> VebLinearRange<'a, I, L, M> {
    /// Takes other range `minima`, which must be over the view's LCP array.
    pub fn with_minima<S: Symbol>(
        view: SuffixView<'a, S, I, L>,
        minima: M,
        context: &Context,
    ) -> Result<Self, Error> {
        u32::check_len(view.len())?;
        let mut room = context.reservation(TASK);
        let tree = Mutex::new(room.filled(Node::root(view.len()).size(), EMPTY)?);
        Ok(Self { plain: LinearRange::with_minima(view, minima, context)?, tree })
    }
}

impl<I: Position, L: LcpAccess + ?Sized, M: RangeMin> RangeLcp for VebLinearRange<'_, I, L, M> {
    fn range_lcp(&self, range: Range<usize>) -> Option<Bridge> {
        let (ranks, root) = (&self.plain.ranks, Node::root(self.plain.ranks.len()));
        check_range(&range, ranks.len());
        let mut tree =
            self.tree.lock().expect("an earlier query panicked on arrays of another text");
        ranks[range.clone()].iter().for_each(|rank| tree.insert_key(root, rank.to_usize()));
        self.plain.best_of(range.map_while(|_| {
            let greatest = root.predecessor(ranks.len(), &|node| tree[node])?;
            tree.remove_key(root, greatest);
            Some(greatest)
        }))
    }

    fn size_in_bytes(&self) -> usize {
        self.plain.size_in_bytes() + size_of::<u64>() * Node::root(self.plain.ranks.len()).size()
    }
}

/// Sorts values that are less than `bound`, with about as many buckets as values.
fn radix_sorted<I: Position>(values: &[I], bound: usize) -> Vec<I> {
    let mut values = values.to_vec();
    if values.len() <= 64 {
        values.sort_unstable();
        return values;
    }
    let bits = bound.ilog2() + 1;
    let width = bits.div_ceil(bits.div_ceil(values.len().ilog2()));
    let (mut spare, mut starts) = (values.clone(), vec![0; 1 << width]);
    for shift in (0..bits).step_by(width as usize) {
        let digit = |value: I| (value.to_usize() >> shift) & ((1 << width) - 1);
        starts.fill(0);
        values.iter().for_each(|&value| starts[digit(value)] += 1);
        starts.iter_mut().fold(0, |sum, start| sum + std::mem::replace(start, sum));
        for &value in &values {
            spare[starts[digit(value)]] = value;
            starts[digit(value)] += 1;
        }
        std::mem::swap(&mut values, &mut spare);
    }
    values
}
