//! A linear-time proof that an array is a text's suffix array.

use std::ops::Range;

use sufflex_core::{Context, Error, Position, Reservation, Symbol, Text};

use crate::job::{Job, Tuning};
use crate::kernel::prefetch_far;
use crate::raw::Raw;
use crate::sort::Sorter;
use crate::width::{AnySlice, AnyText, any_slice, with_widths};
use crate::word::Word;

const PHASE: &str = "checking the suffix array";
const AHEAD: usize = 128;
/// Stands for the letter before a suffix that starts a piece.
const NO_LETTER: u64 = u64::MAX;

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
/// Takes O(n) time and O(σ) words for n symbols below σ. Symbols that reach past n / 2 are first
/// sorted in a copy and then searched, in O(n log n) time. After Burkhardt and Kärkkäinen, "Fast
/// lightweight suffix array construction and checking".
///
/// ```
/// use sufflex_sais::check_suffix_array;
/// let context = sufflex_sais::Context::default();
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

#[inline(never)]
fn check<I: Word>(text: Raw<'_>, suffixes: &[I], context: &Context) -> Result<(), CheckError> {
    let (len, tuning) = (text.len(), Tuning::default());
    let job = Job::new(PHASE, len, &tuning, context);
    crate::pages::promote(text.bytes, job)?;
    let mut breaks = 0;
    let mut at = text.piece_end(0);
    while at < len {
        if suffixes[breaks].wide() != at as u64 {
            return Err(fault(suffixes, breaks));
        }
        (breaks, at) = (breaks + 1, text.piece_end(at + 1));
    }
    let mut cursors = Cursors::new(text, breaks, job)?;
    let mut expect = |letter: u64, at: usize| {
        let slots = cursors.of(letter);
        let slot = slots.start;
        slots.start += 1;
        let is_there = slot < slots.end && suffixes[slot].wide() == at as u64;
        if is_there { Ok(()) } else { Err(fault(suffixes, slot.min(len - 1))) }
    };
    // The breaks and the end of the text are the least suffixes.
    text.pieces().try_for_each(|piece| expect(text.symbol(piece.end - 1), piece.end - 1))?;
    let wave = (job.threads_for(len) * tuning.grain).min(len.max(1));
    let mut letters = vec![NO_LETTER; wave];
    for (start, entries) in (breaks..).step_by(wave).zip(suffixes[breaks..].chunks(wave)) {
        job.step(start, len)?;
        let parts = entries.chunks(tuning.grain).zip(letters.chunks_mut(tuning.grain));
        job.each(parts, |(entries, letters)| {
            read_letters_before(text, entries, letters);
            Ok(())
        })?;
        for (at, letter) in entries.iter().zip(&letters) {
            if *letter != NO_LETTER {
                expect(*letter, at.get() - 1)?;
            }
        }
    }
    match cursors.slots.iter().find(|slots| !slots.is_empty()) {
        Some(slots) => Err(fault(suffixes, slots.start)),
        None => Ok(job.step(1, 1)?),
    }
}

#[inline(never)]
fn read_letters_before<I: Word>(text: Raw<'_>, entries: &[I], letters: &mut [u64]) {
    for (index, (at, letter)) in entries.iter().zip(letters).enumerate() {
        if let Some(later) = entries.get(index + AHEAD) {
            prefetch_far(text.bytes, later.get().wrapping_sub(1) << text.shift);
        }
        *letter = text.letter(at.get().wrapping_sub(1)).unwrap_or(NO_LETTER);
    }
}

/// Names the first entry that is out of range, and failing that the contradiction at `rank`.
#[cold]
fn fault<I: Word>(suffixes: &[I], rank: usize) -> CheckError {
    match suffixes.iter().position(|at| at.wide() >= suffixes.len() as u64) {
        Some(rank) => CheckError::OutOfRange { rank, value: suffixes[rank].get() },
        None => CheckError::OutOfOrder { rank },
    }
}

/// For each letter, the ranks of its suffixes that are not yet confirmed.
struct Cursors {
    /// The letters in order, unless they are small enough to be their own indexes in `slots`.
    sparse: Option<Vec<[u32; 2]>>,
    slots: Vec<Range<usize>>,
    room: Reservation,
}

impl Cursors {
    #[inline(never)]
    fn new(text: Raw<'_>, breaks: usize, job: Job<'_>) -> Result<Self, Error> {
        let mut cursors =
            Self { sparse: None, slots: Vec::new(), room: job.context.reservation(PHASE) };
        let mut alphabet = text.greatest().saturating_add(1);
        if alphabet > 256 + text.len() / 2 {
            cursors.room.grow(8 * text.len() as u64)?;
            let mut letters = Vec::from_iter((0..text.len()).map(|at| [text.symbol(at) as u32, 0]));
            Sorter::new(job).sort(&mut letters);
            letters.dedup();
            letters.shrink_to_fit();
            alphabet = letters.len();
            cursors.room.shrink(8 * (text.len() - alphabet) as u64);
            cursors.sparse = Some(letters);
        }
        cursors.slots = cursors.room.filled(alphabet, 0..0)?;
        (0..text.len()).for_each(|at| cursors.of(text.symbol(at)).end += 1);
        cursors.slots[0].end -= breaks;
        let mut start = breaks;
        for slots in &mut cursors.slots {
            *slots = start..start + slots.end;
            start = slots.end;
        }
        Ok(cursors)
    }

    #[inline(always)]
    fn of(&mut self, letter: u64) -> &mut Range<usize> {
        match &self.sparse {
            Some(letters) => &mut self.slots[letters.partition_point(|&[c, _]| c < letter as u32)],
            None => &mut self.slots[letter as usize],
        }
    }
}
