//! A linear-time proof that an array is a text's suffix array.

use sufflex_core::{Context, Error, Position, Symbol, Text, prefetch};

use crate::width::{AnySlice, AnyText, any_slice, with_widths};

const PHASE: &str = "checking the suffix array";
const BLOCK: usize = 1 << 20;

/// Why an array was not confirmed as a text's suffix array.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CheckError {
    /// The lengths differ, or the check was cancelled or refused for want of memory.
    #[error(transparent)]
    Stopped(#[from] Error),
    /// An entry is not a position of the text.
    #[error("the suffix array's entry at rank {rank} is {value}, which is outside the text")]
    OutOfRange {
        /// Where the entry is.
        rank: usize,
        /// The entry.
        value: usize,
    },
    /// The entries are not the text's positions in the order of their suffixes.
    #[error("the suffix array is out of order: its entry at rank {rank} contradicts the others")]
    OutOfOrder {
        /// Where the contradiction showed. The fault itself may be elsewhere.
        rank: usize,
    },
}

/// Confirms that `suffixes` is the suffix array of `text`.
///
/// An array is right exactly if the breaks lead it in order, and the suffixes that start with
/// each letter stand in the order of the suffixes one position on. So one pass with a cursor for
/// each letter decides, and no inverse array is needed.
///
/// Takes O(n) time and O(σ) words for n symbols of σ kinds. After Burkhardt and Kärkkäinen, "Fast
/// lightweight suffix array construction and checking".
///
/// ```
/// use sufflex_sais::check_suffix_array;
/// let context = sufflex_core::Context::default();
/// assert!(check_suffix_array("banana", &[5u32, 3, 1, 0, 4, 2], &context).is_ok());
/// assert!(check_suffix_array("banana", &[5u32, 1, 3, 0, 4, 2], &context).is_err());
/// ```
pub fn check_suffix_array<'a, S: Symbol, I: Position>(
    text: impl Into<Text<'a, S>>,
    suffixes: &[I],
    context: &Context,
) -> Result<(), CheckError> {
    let text = text.into();
    Error::check_len("suffix array", text.len(), suffixes.len())?;
    check_any(AnyText::new(text), any_slice(suffixes), context)
}

fn check_any(text: AnyText<'_>, array: AnySlice<'_>, context: &Context) -> Result<(), CheckError> {
    with_widths!(text, array => check(text, array, context))
}

fn check<S: Symbol, I: Position>(
    text: Text<'_, S>,
    suffixes: &[I],
    context: &Context,
) -> Result<(), CheckError> {
    let n = text.len();
    if let Some(rank) = suffixes.iter().position(|at| at.to_usize() >= n) {
        return Err(CheckError::OutOfRange { rank, value: suffixes[rank].to_usize() });
    }
    let mut cursors = std::collections::BTreeMap::<S, std::ops::Range<usize>>::new();
    (0..n).filter_map(|at| text.letter(at)).for_each(|c| cursors.entry(c).or_insert(0..0).end += 1);
    let mut start = text.break_count();
    for cursor in cursors.values_mut() {
        *cursor = start..start + cursor.end;
        start = cursor.end;
    }
    if let Some(rank) = text.breaks().zip(suffixes).position(|(at, found)| at != found.to_usize()) {
        return Err(CheckError::OutOfOrder { rank });
    }
    let (ends, rest) = suffixes.split_at(text.break_count());
    let order = ends.iter().map(|at| at.to_usize()).chain([n]);
    for (rank, at) in order.chain(rest.iter().map(|at| at.to_usize())).enumerate() {
        if rank % BLOCK == 0 {
            context.step(PHASE, rank, n)?;
        }
        prefetch(text.symbols(), suffixes.get(rank + 32).map_or(0, |at| at.to_usize()));
        let Some(letter) = text.letter_before(at) else { continue };
        match cursors.get_mut(&letter).and_then(Iterator::next) {
            Some(slot) if suffixes[slot].to_usize() == at - 1 => {}
            slot => return Err(CheckError::OutOfOrder { rank: slot.unwrap_or(rank.min(n - 1)) }),
        }
    }
    match cursors.values().find(|cursor| !cursor.is_empty()) {
        Some(cursor) => Err(CheckError::OutOfOrder { rank: cursor.start }),
        None => Ok(()),
    }
}
