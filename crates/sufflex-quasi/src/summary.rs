//! The shortest of every kind, from shared tables.

use std::ops::Range;

use sufflex_core::{Context, Error, Position, Symbol};
use sufflex_sais::SuffixSorter;

use crate::left_seeds::left_seed;
use crate::memory::{at_most, table_bytes};
use crate::periods::{period_of, reversed};
use crate::seeds::{Method, Search, largest_value};
use crate::sorter::{WithSorter, with_sais};
use crate::width::with_width;

/// What [`quasiperiods`] finds. Each is 0 or empty for an empty text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Quasiperiods {
    /// The least [`period`](crate::period).
    pub period: usize,
    /// The length of the longest border: the text's length less the period.
    pub border: usize,
    /// The length of the [`shortest_cover`](crate::shortest_cover).
    pub cover: usize,
    /// The length of the [`shortest_left_seed`](crate::shortest_left_seed).
    pub left_seed: usize,
    /// The length of the [`shortest_right_seed`](crate::shortest_right_seed).
    pub right_seed: usize,
    /// The first occurrence of the [`shortest_seed`](crate::shortest_seed).
    pub seed: Range<usize>,
}

/// Returns the period, the border and the shortest cover and seeds of `text`, within the bounds of
/// [`shortest_seed`](crate::shortest_seed).
///
/// ```
/// let found = sufflex_quasi::quasiperiods(b"aabaababaabaaba", &Default::default())?;
/// assert_eq!((found.period, found.cover, found.seed), (8, 15, 1..4));
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn quasiperiods<S: Symbol>(text: &[S], context: &Context) -> Result<Quasiperiods, Error> {
    with_sais().quasiperiods(text, context)
}

/// Returns the [`quasiperiods`] of a string's bytes, or of any other holder of symbols.
///
/// ```
/// let found = sufflex_quasi::quasiperiods_of("abaababa", &Default::default())?;
/// assert_eq!((found.period, found.cover), (5, 3));
/// # Ok::<(), sufflex_quasi::Error>(())
/// ```
pub fn quasiperiods_of<S: Symbol>(
    text: impl AsRef<[S]>,
    context: &Context,
) -> Result<Quasiperiods, Error> {
    quasiperiods(text.as_ref(), context)
}

impl<T: SuffixSorter> WithSorter<T> {
    /// Is [`quasiperiods`].
    pub fn quasiperiods<S: Symbol>(
        self,
        text: &[S],
        context: &Context,
    ) -> Result<Quasiperiods, Error> {
        with_width!(context, largest_value(text), summarize(text, self.0, context))
    }
}

fn summarize<S: Symbol, I: Position>(
    text: &[S],
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Quasiperiods, Error> {
    let len = text.len();
    let search = Search::<S, I>::new(text, Method::Cheapest, context)?;
    let period = period_of(&search.borders);
    let (cover, left) = search.cover_and_left_seed()?;
    let seed = search.shortest(left, sorter)?;
    drop(search);
    // Without a border, only the text itself is a right seed.
    let right = at_most::<I, _>(4, len, context, || {
        if period == len {
            return Ok(len);
        }
        let bytes = size_of_val(text) as u64 + table_bytes::<I>(3, len);
        let _room = context.reserve("finding right seeds", bytes)?;
        Ok(left_seed::<S, I>(&reversed(text)))
    })?;
    Ok(Quasiperiods {
        period,
        border: len - period,
        cover,
        left_seed: left,
        right_seed: right,
        seed,
    })
}
