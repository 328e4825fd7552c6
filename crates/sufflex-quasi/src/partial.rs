//! Words whose copies touch much of a text, though perhaps not all.

mod envelope;
mod overhangs;
mod pieces;

use std::cell::Cell;
use std::cmp::Reverse;

use sufflex_core::{Context, Error, Position, Symbol};
use sufflex_intervals::Interval;
use sufflex_sais::SuffixSorter;

use self::envelope::Envelope;
use self::overhangs::Overhangs;
use self::pieces::{Piece, for_each_piece};
use crate::memory::{at_most, sorted, table_bytes};
use crate::sorter::{WithSorter, with_sais};
use crate::width::with_width;

const TASK: &str = "finding partial covers";
/// How many tables of the text's length any text takes, and how many are enough for every text.
const LEAST_TABLES: usize = 7;
const MOST_TABLES: usize = 34;

/// A word of a text, and how much of the text its copies touch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coverage {
    /// Where the word first occurs.
    pub start: usize,
    /// Its length.
    pub len: usize,
    /// The number of positions that its copies touch.
    pub covered: usize,
}

impl Coverage {
    /// Compares with the word at `start`, if there is one with this length and coverage.
    #[inline]
    fn or_better(self, start: usize, other: Option<(usize, usize)>) -> Self {
        let other = other.map(|(len, covered)| Self { start, len, covered });
        let rank = |word: &Self| (word.len, Reverse(word.covered), word.start);
        other.filter(|other| rank(other) < rank(&self)).unwrap_or(self)
    }
}

/// What [`partial_quasiperiods`] finds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartialQuasiperiods {
    /// The shortest partial cover, whose copies lie inside the text.
    pub cover: Coverage,
    /// The shortest partial seed, whose copies may hang over the ends.
    pub seed: Coverage,
}

/// Returns the shortest words of `text` whose copies touch at least `min_covered` positions, or
/// `None` if the text has fewer.
///
/// Of equally short words it takes the one that touches most, and then the leftmost. The empty word
/// answers a `min_covered` of 0. With the text's length these are the
/// [`shortest_cover`](crate::shortest_cover) and the [`shortest_seed`](crate::shortest_seed).
///
/// Takes O(n log n) time and O(n) words. The problems, and the suffix tree on whose edges the
/// coverage is piecewise linear, are from Kociumaka, Pissis, Radoszewski, Rytter and Waleń, "Fast
/// algorithm for partial covers in words" and "Efficient algorithms for shortest partial seeds in
/// words". Here the pieces come from the heavy paths and are not stored, and the seed is sought in
/// O(log n) time on each piece, where they take O(n) for all.
///
/// ```
/// let text = b"AGCAGCAGCTGCAGCAGCA";
/// let found = sufflex_quasi::partial_quasiperiods(text, 15, &Default::default())?.unwrap();
/// assert_eq!((found.cover.start, found.cover.len, found.cover.covered), (0, 3, 15)); // AGC
/// assert_eq!((found.seed.start, found.seed.len, found.seed.covered), (0, 3, 16));
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn partial_quasiperiods<S: Symbol>(
    text: &[S],
    min_covered: usize,
    context: &Context,
) -> Result<Option<PartialQuasiperiods>, Error> {
    with_sais().partial_quasiperiods(text, min_covered, context)
}

/// Returns at `i` the most positions of `text` that the copies of one word of `i + 1` letters touch.
///
/// The copies lie inside the text. The entries peak at the lengths of repeating units, and the first
/// that reaches a number is the length of that [partial cover](partial_quasiperiods). Takes
/// O(n log n) time and O(n) words. After Kociumaka, Pissis, Radoszewski, Rytter and Waleń, "Fast
/// algorithm for partial covers in words".
///
/// ```
/// let most: Vec<u32> = sufflex_quasi::coverage_array(b"abaababb", &Default::default())?;
/// assert_eq!(most, [4, 6, 6, 4, 5, 6, 7, 8]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn coverage_array<S: Symbol, I: Position>(
    text: &[S],
    context: &Context,
) -> Result<Vec<I>, Error> {
    with_sais().coverage_array(text, context)
}

impl<T: SuffixSorter> WithSorter<T> {
    /// Is [`partial_quasiperiods`].
    pub fn partial_quasiperiods<S: Symbol>(
        self,
        text: &[S],
        min_covered: usize,
        context: &Context,
    ) -> Result<Option<PartialQuasiperiods>, Error> {
        if min_covered == 0 || min_covered > text.len() {
            return Ok((min_covered == 0).then(PartialQuasiperiods::default));
        }
        with_width!(context, text.len(), find(text, min_covered, self.0, context)).map(Some)
    }

    /// Is [`coverage_array`].
    pub fn coverage_array<S: Symbol, I: Position>(
        self,
        text: &[S],
        context: &Context,
    ) -> Result<Vec<I>, Error> {
        within_budget::<I, _>(text.len(), context, || {
            let (arrays, _room) = sorted::<S, I>(text, self.0, context)?;
            let mut envelope = Envelope::new(text.len(), context)?;
            for_each_piece(arrays.view(), context, &|_| true, &mut |piece| envelope.add(piece))?;
            envelope.finish()
        })
    }
}

fn find<S: Symbol, I: Position>(
    text: &[S],
    min_covered: usize,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<PartialQuasiperiods, Error> {
    within_budget::<I, _>(text.len(), context, || {
        shortest::<S, I>(text, min_covered, sorter, context)
    })
}

fn within_budget<I: Position, T>(
    len: usize,
    context: &Context,
    work: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    I::check_len(len)?;
    at_most::<I, _>(MOST_TABLES, len, context, || {
        context.require_memory(TASK, table_bytes::<I>(LEAST_TABLES, len))?;
        context.step(TASK, 0, 0)?;
        work()
    })
}

fn shortest<S: Symbol, I: Position>(
    text: &[S],
    min_covered: usize,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<PartialQuasiperiods, Error> {
    let (arrays, _room) = sorted::<S, I>(text, sorter, context)?;
    let overhangs = Overhangs::<I>::new(text, context)?;
    // A prefix touches at least its own positions.
    let prefix = Coverage { start: 0, len: min_covered, covered: min_covered };
    let (cover, mut seed) = (Cell::new(prefix), prefix);

    let lcp = arrays.lcp();
    let max_depth = lcp.iter().max().map_or(0, |depth| depth.to_usize());
    // The seed is no longer than the cover, and each overhang adds less than a copy.
    let may_improve = |top: Interval| {
        let max_len = cover.get().len.min(max_depth);
        top.parent_depth() < max_len && (top.count() + 2).saturating_mul(max_len) >= min_covered
    };
    for_each_piece(arrays.view(), context, &may_improve, &mut |piece| {
        let least = piece.least_len(min_covered).map(|len| (len, piece.covered(len)));
        cover.set(cover.get().or_better(piece.first, least));
        seed = seed.or_better(piece.first, overhangs.shortest(piece, seed.len, min_covered));
        Ok(())
    })?;

    // A word that occurs once is no better a cover than the prefix, but may have overhangs.
    for (rank, start) in arrays.suffixes().iter().map(|start| start.to_usize()).enumerate() {
        if rank % (1 << 20) == 0 {
            context.step(TASK, rank, text.len())?;
        }
        let repeated = lcp[rank].max(lcp.get(rank + 1).copied().unwrap_or_default()).to_usize();
        let (min_len, max_len) = (repeated + 1, text.len() - start);
        let piece = Piece { first: start, last: start, min_len, max_len, base: 0, slope: 1 };
        seed = seed.or_better(piece.first, overhangs.shortest(piece, seed.len, min_covered));
    }
    Ok(PartialQuasiperiods { cover: cover.get(), seed })
}
