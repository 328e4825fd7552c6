//! Longest common extensions: how far the text reads the same from two positions.

mod backward;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol, Text};
use sufflex_succinct::{BlockedMin, RangeMin};

pub use backward::BackwardLce;

const TASK: &str = "indexing common extensions";
/// How many bytes a [`HybridLce`] compares before it turns to the ranks, whose three or more cache
/// misses cost about as much.
const DIRECT_BYTES: usize = 256;

/// Finds the length of the longest common prefix of any two suffixes of a text.
///
/// | Implementation | Building | Extra space | Query |
/// |---|---|---|---|
/// | [`DirectLce`] | O(1) | none | in proportion to the answer |
/// | [`RankLce`] | O(n) | n positions and a range minimum | O(1) |
/// | [`HybridLce`] | O(n) | the same | O(1), and fast when the answer is short |
///
/// [`BackwardLce`] answers the mirrored question.
pub trait Lce {
    /// Returns the length of the common prefix of the suffixes at `a` and `b`, which may be equal.
    /// It never reaches over a break, and is 0 if either is the text's length.
    ///
    /// # Panics
    /// If a position is greater than the text's length.
    fn lce(&self, a: usize, b: usize) -> usize;

    /// Returns the memory that the structure takes, without what it borrows.
    fn size_in_bytes(&self) -> usize;
}

sufflex_core::forward! {
    impl[] Lce {
        fn lce(&self, a: usize, b: usize) -> usize;
        fn size_in_bytes(&self) -> usize;
    }
}

/// An [`Lce`] that compares the text eight bytes at a time. It needs no index, and a query takes
/// time in proportion to its answer.
///
/// ```
/// use sufflex_intervals::{DirectLce, Lce};
///
/// assert_eq!(DirectLce::new("banana").lce(1, 3), 3);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct DirectLce<'a, S = u8>(Text<'a, S>);

impl<'a, S: Symbol> DirectLce<'a, S> {
    /// Borrows `text`.
    pub fn new(text: impl Into<Text<'a, S>>) -> Self {
        Self(text.into())
    }
}

impl<S: Symbol> Lce for DirectLce<'_, S> {
    #[inline]
    fn lce(&self, a: usize, b: usize) -> usize {
        self.0.common_prefix(a, b, usize::MAX)
    }

    fn size_in_bytes(&self) -> usize {
        0
    }
}

/// The inverse suffix array, and range minima over the LCP array.
#[derive(Clone, Debug)]
struct Ranked<I, M> {
    ranks: Vec<I>,
    minima: M,
}

impl<I: Position, M: RangeMin> Ranked<I, M> {
    #[inline]
    fn lce<S: Symbol>(&self, text: Text<'_, S>, a: usize, b: usize) -> usize {
        let (Some(x), Some(y)) = (self.ranks.get(a), self.ranks.get(b)) else {
            return text.common_prefix(a, b, 0);
        };
        let between = x.min(y).to_usize() + 1..x.max(y).to_usize() + 1;
        self.minima.min(between).map_or_else(|| text.suffix(a).len(), |least| least.value)
    }

    #[inline]
    fn hybrid_lce<S: Symbol>(&self, text: Text<'_, S>, a: usize, b: usize) -> usize {
        let limit = DIRECT_BYTES / size_of::<S>();
        let short = text.common_prefix(a, b, limit);
        if short < limit { short } else { self.lce(text, a, b) }
    }

    fn size_in_bytes(&self) -> usize {
        size_of_val(&self.ranks[..]) + self.minima.size_in_bytes()
    }
}

/// An [`Lce`] that takes the least LCP value between the ranks of the two suffixes.
///
/// A query takes O(1) time, after O(n) time to build. After Ohlebusch, "Bioinformatics
/// Algorithms", lemma 4.2.8.
///
/// ```
/// use sufflex_intervals::{Lce, RankLce};
///
/// let arrays = sufflex_intervals::SuffixArrays::new("banana")?;
/// assert_eq!(RankLce::new(arrays.view(), &Default::default())?.lce(1, 3), 3);
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RankLce<'a, S = u8, I = u32, M = BlockedMin<&'a [I]>> {
    text: Text<'a, S>,
    ranked: Ranked<I, M>,
}

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized> RankLce<'a, S, I, BlockedMin<&'a L>> {
    /// Inverts the suffix array, and builds range minima over the LCP array.
    pub fn new(view: SuffixView<'a, S, I, L>, context: &Context) -> Result<Self, Error> {
        context.require_memory(TASK, view.len() as u64 * (size_of::<I>() as u64 + 1))?;
        let _minima = context.reserve(TASK, view.len() as u64)?;
        Self::with_minima(view, BlockedMin::new(view.lcp()), context)
    }
}

impl<'a, S: Symbol, I: Position, M: RangeMin> RankLce<'a, S, I, M> {
    /// Takes other range `minima`, which must be over the view's LCP array.
    pub fn with_minima<L: LcpAccess + ?Sized>(
        view: SuffixView<'a, S, I, L>,
        minima: M,
        context: &Context,
    ) -> Result<Self, Error> {
        let _room = context.reserve(TASK, size_of_val(view.suffixes()) as u64)?;
        context.step(TASK, 0, view.len())?;
        let ranks = sufflex_sais::inverse(view.suffixes());
        Ok(Self { text: view.text(), ranked: Ranked { ranks, minima } })
    }

    /// Returns the inverse suffix array: the rank of the suffix at each position.
    pub fn ranks(&self) -> &[I] {
        &self.ranked.ranks
    }

    /// Returns the range minima over the LCP array.
    pub fn minima(&self) -> &M {
        &self.ranked.minima
    }
}

impl<S: Symbol, I: Position, M: RangeMin> Lce for RankLce<'_, S, I, M> {
    #[inline]
    fn lce(&self, a: usize, b: usize) -> usize {
        self.ranked.lce(self.text, a, b)
    }

    fn size_in_bytes(&self) -> usize {
        self.ranked.size_in_bytes()
    }
}

/// The [`Lce`] to use by default. It compares up to 256 bytes directly, which settles most queries
/// on real text, and asks a [`RankLce`] about the rest. So a query takes O(1) time.
///
/// ```
/// use sufflex_intervals::{HybridLce, Lce};
///
/// let text = "ab".repeat(500);
/// let arrays = sufflex_intervals::SuffixArrays::new(text.as_str())?;
/// let lce = HybridLce::new(arrays.view(), &Default::default())?;
/// assert_eq!((lce.lce(0, 1), lce.lce(0, 2)), (0, 998));
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct HybridLce<'a, S = u8, I = u32, M = BlockedMin<&'a [I]>>(RankLce<'a, S, I, M>);

impl<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized> HybridLce<'a, S, I, BlockedMin<&'a L>> {
    /// Builds the [`RankLce`], in O(n) time. To use one that is already built, convert it.
    pub fn new(view: SuffixView<'a, S, I, L>, context: &Context) -> Result<Self, Error> {
        RankLce::new(view, context).map(Self)
    }
}

impl<'a, S, I, M> From<RankLce<'a, S, I, M>> for HybridLce<'a, S, I, M> {
    fn from(by_rank: RankLce<'a, S, I, M>) -> Self {
        Self(by_rank)
    }
}

impl<'a, S, I, M> AsRef<RankLce<'a, S, I, M>> for HybridLce<'a, S, I, M> {
    fn as_ref(&self) -> &RankLce<'a, S, I, M> {
        &self.0
    }
}

impl<S: Symbol, I: Position, M: RangeMin> Lce for HybridLce<'_, S, I, M> {
    #[inline]
    fn lce(&self, a: usize, b: usize) -> usize {
        self.0.ranked.hybrid_lce(self.0.text, a, b)
    }

    fn size_in_bytes(&self) -> usize {
        self.0.size_in_bytes()
    }
}
