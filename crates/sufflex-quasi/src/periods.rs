//! Borders, periods and the prefix table.

use std::ops::ControlFlow;

use sufflex_core::{Context, Error, Position, Symbol, Text};

use crate::width::{begin, with_width};

/// Returns the least period of `text`, or 0 if it is empty.
///
/// `p` is a *period* if letters `p` apart are equal. Takes O(n) time and n words for n symbols.
///
/// ```
/// assert_eq!(sufflex_quasi::period(b"abaababa"), 5);
/// ```
pub fn period<S: Symbol>(text: &[S]) -> usize {
    fn find<S: Symbol, I: Position>(text: &[S]) -> usize {
        period_of(&borders::<S, I>(text))
    }
    with_width!(text.len(), find(text))
}

/// Returns at `i` the length of the longest border of `text[..=i]`.
///
/// A *border* is a shorter prefix that is also a suffix. Takes O(n) time and no further space, by
/// Morris and Pratt's method.
///
/// ```
/// let borders: Vec<u32> = sufflex_quasi::border_array(b"abaababa", &Default::default())?;
/// assert_eq!(borders, [0, 0, 1, 1, 2, 3, 2, 3]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn border_array<S: Symbol, I: Position>(
    text: &[S],
    context: &Context,
) -> Result<Vec<I>, Error> {
    begin::<I>("finding borders", 1, text.len(), context)?;
    Ok(borders(text))
}

/// Returns at `i` the least [`period`] of `text[..=i]`, in O(n) time and no further space.
///
/// ```
/// let periods: Vec<u32> = sufflex_quasi::period_array(b"abaababa", &Default::default())?;
/// assert_eq!(periods, [1, 2, 2, 3, 3, 3, 5, 5]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn period_array<S: Symbol, I: Position>(
    text: &[S],
    context: &Context,
) -> Result<Vec<I>, Error> {
    border_array(text, context).map(into_periods)
}

/// Returns at `i` the least [`period`] of `text[i..]`, in O(n) time and a copy of the text.
///
/// ```
/// let periods: Vec<u32> = sufflex_quasi::suffix_period_array(b"abaababa", &Default::default())?;
/// assert_eq!(periods, [5, 5, 5, 2, 2, 2, 2, 1]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn suffix_period_array<S: Symbol, I: Position>(
    text: &[S],
    context: &Context,
) -> Result<Vec<I>, Error> {
    for_suffixes(text, context, period_array)
}

/// Returns at `i` the length of the common prefix of `text` and `text[i..]`: the prefix table,
/// also called the Z array. Takes O(n) time and no further space.
///
/// ```
/// let prefixes: Vec<u32> = sufflex_quasi::prefix_array(b"abaababa", &Default::default())?;
/// assert_eq!(prefixes, [8, 0, 1, 3, 0, 3, 0, 1]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn prefix_array<S: Symbol, I: Position>(
    text: &[S],
    context: &Context,
) -> Result<Vec<I>, Error> {
    begin::<I>("matching prefixes", 1, text.len(), context)?;
    Ok(prefixes(text))
}

pub(crate) fn borders<S: Symbol, I: Position>(text: &[S]) -> Vec<I> {
    let mut borders = vec![I::ZERO; text.len()];
    let mut border = 0;
    for (at, &letter) in text.iter().enumerate().skip(1) {
        while border > 0 && text[border] != letter {
            border = borders[border - 1].to_usize();
        }
        border += usize::from(text[border] == letter);
        borders[at] = I::from_usize(border);
    }
    borders
}

/// Returns the least period of the text whose border array is `borders`.
pub(crate) fn period_of<I: Position>(borders: &[I]) -> usize {
    borders.last().map_or(0, |border| borders.len() - border.to_usize())
}

pub(crate) fn longest_border<I: Position>(borders: &[I]) -> usize {
    borders.iter().copied().max().map_or(0, I::to_usize)
}

pub(crate) fn into_periods<I: Position>(mut borders: Vec<I>) -> Vec<I> {
    for (at, entry) in borders.iter_mut().enumerate() {
        *entry = I::from_usize(at + 1 - entry.to_usize());
    }
    borders
}

pub(crate) fn reversed<S: Symbol>(text: &[S]) -> Vec<S> {
    text.iter().rev().copied().collect()
}

pub(crate) fn suffix_periods<S: Symbol, I: Position>(text: &[S]) -> Vec<I> {
    let mut periods = into_periods(borders(&reversed(text)));
    periods.reverse();
    periods
}

/// Builds an array over the prefixes of the reversed text, and indexes it by the suffixes' starts.
pub(crate) fn for_suffixes<S: Symbol, I: Position>(
    text: &[S],
    context: &Context,
    for_prefixes: impl FnOnce(&[S], &Context) -> Result<Vec<I>, Error>,
) -> Result<Vec<I>, Error> {
    let copy = size_of_val(text) as u64;
    context.require_memory("reversing the text", copy)?;
    let mut array = for_prefixes(&reversed(text), &context.holding(copy))?;
    array.reverse();
    Ok(array)
}

pub(crate) fn prefixes<S: Symbol, I: Position>(text: &[S]) -> Vec<I> {
    let mut table = vec![I::ZERO; text.len()];
    fill_prefixes(text, &mut table, |_, _| ControlFlow::Continue(()));
    table
}

/// Fills `table` with the prefix table of `text`, until `visit`, which sees each position from 1 on
/// with its entry, breaks.
#[inline]
pub(crate) fn fill_prefixes<S: Symbol, I: Position>(
    text: &[S],
    table: &mut [I],
    mut visit: impl FnMut(usize, usize) -> ControlFlow<()>,
) {
    /// So few letters are compared again sooner than they are looked up.
    const SHORT: usize = 8;
    let (table, letters) = (&mut table[..text.len()], Text::new(text));
    if let Some(first) = table.first_mut() {
        *first = I::from_usize(text.len());
    }
    // Of the matches that are not short, `left..right` ends last.
    let (mut left, mut right) = (0, 0);
    for at in 1..text.len() {
        let mut len = 0;
        if at + SHORT < right {
            len = table[at - left].to_usize().min(right - at);
        }
        if at + len == right || at + SHORT >= right {
            len += letters.common_prefix(len, at + len, usize::MAX);
            if len > SHORT {
                (left, right) = (at, at + len);
            }
        }
        table[at] = I::from_usize(len);
        if visit(at, len).is_break() {
            return;
        }
    }
}
