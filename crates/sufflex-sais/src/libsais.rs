//! The C library libsais as a second [`SuffixSorter`].

use ::libsais::{IsValidOutputFor, LargeAlphabet, SuffixArrayConstruction};
use sufflex_core::{Context, Error, Position, Symbol, Text};

use crate::job::SORTING;
use crate::sorter::SuffixSorter;

/// Sorts with Ilya Grebnov's libsais, and gives the same arrays as [`Sais`](crate::Sais).
///
/// It runs on one thread, and cannot be cancelled once it has begun. It checks no access, so it is
/// given a copy of the text, which cannot change as a map can: bytes if they have no breaks, and
/// else integers, a different one for each break. Past 2³¹ − 2 symbols it works in 64 bits, in a
/// second array.
///
/// ```
/// use sufflex_sais::{Libsais, SuffixSorter};
/// let mut suffixes = [0u32; 6];
/// Libsais::new().sort("banana", &mut suffixes, &sufflex_sais::Context::default())?;
/// assert_eq!(suffixes, [5, 3, 1, 0, 4, 2]);
/// # Ok::<(), sufflex_sais::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Libsais {}

impl Libsais {
    /// Makes a sorter.
    pub fn new() -> Self {
        Self::default()
    }
}

impl SuffixSorter for Libsais {
    fn sort<'a, S: Symbol, I: Position>(
        &mut self,
        text: impl Into<Text<'a, S>>,
        suffixes: &mut [I],
        context: &Context,
    ) -> Result<(), Error> {
        let text = text.into();
        I::check_len(text.len())?;
        Error::check_len("suffix array", text.len(), suffixes.len())?;
        context.step(SORTING, 0, text.len())?;
        if size_of::<I>() == 4 && text.len() < i32::MAX as usize {
            sort_as::<S, I, i32>(text, suffixes, context)?;
        } else {
            sort_as::<S, I, i64>(text, suffixes, context)?;
        }
        context.step(SORTING, text.len(), text.len())
    }
}

/// Sorts with libsais's positions of type `O`, which holds the text's length plus one.
fn sort_as<S: Symbol, I: Position, O>(
    text: Text<'_, S>,
    suffixes: &mut [I],
    context: &Context,
) -> Result<(), Error>
where
    O: LargeAlphabet + IsValidOutputFor<O> + IsValidOutputFor<u8>,
{
    let array_bytes = text.len() as u64 * size_of::<O>() as u64;
    // The arguments are valid, so libsais can only fail to allocate.
    let failed = |_| Error::Memory { task: SORTING, needed: array_bytes, budget: 0 };
    if text.is_empty() {
        return Ok(());
    }
    if size_of::<S>() == 1 && !text.has_breaks() && size_of::<O>() == size_of::<I>() {
        let _room = context.reserve(SORTING, text.len() as u64)?;
        let bytes: Vec<u8> = bytemuck::cast_slice(text.symbols()).to_vec();
        let buffer: &mut [O] = bytemuck::cast_slice_mut(suffixes);
        let sorter = SuffixArrayConstruction::for_text(&bytes).in_borrowed_buffer(buffer);
        return sorter.single_threaded().run().map(drop).map_err(failed);
    }
    let _room = context.reserve(SORTING, 3 * array_bytes)?;
    let mut letters = text.symbols().to_vec();
    letters.sort_unstable();
    letters.dedup();
    // Each break, and then the end of the text, gets a number of its own below every letter's.
    let (breaks, mut seen) = (text.break_count(), 0);
    let has_zero = text.symbols().iter().filter(|&&symbol| symbol == S::ZERO).count() > breaks;
    letters.retain(|&letter| letter != S::ZERO || has_zero);
    let number = |at| match text.letter(at) {
        Some(letter) => breaks + 1 + letters.partition_point(|&other| other < letter),
        None => {
            seen += 1;
            seen - 1
        }
    };
    let mut numbers: Vec<O> = (0..=text.len()).map(number).flat_map(O::from).collect();
    drop(letters);
    let sorter = SuffixArrayConstruction::for_text_mut(&mut numbers).in_owned_buffer::<O>();
    let sorted = sorter.single_threaded().run().map_err(failed)?.into_vec();
    let inside = sorted.into_iter().flat_map(|at| at.to_usize()).filter(|&at| at < text.len());
    suffixes.iter_mut().zip(inside).for_each(|(entry, at)| *entry = I::from_usize(at));
    Ok(())
}
