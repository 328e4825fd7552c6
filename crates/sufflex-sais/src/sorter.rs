//! The public face of suffix sorting.

use std::fmt;
use std::ops::DerefMut;
use std::sync::Arc;

use sufflex_core::{Context, Error, Position, Symbol, Text};

use crate::job::{Job, SORTING, Tuning};
use crate::width::{AnySliceMut, AnyText, any_slice_mut, with_widths};

/// Something that sorts the suffixes of a text into the caller's buffer.
///
/// `&mut T` and `Box<T>` are sorters too. Sorting changes a sorter's scratch space, so `&T` and a
/// shared `Arc<T>` sort with a clone.
pub trait SuffixSorter {
    /// Fills `suffixes`, which must be as long as `text`, with its [`suffix_array`].
    ///
    /// The memory budget covers what the sorter needs beside the text and `suffixes`. After an
    /// error, `suffixes` holds nothing of use.
    ///
    /// If the text lies in a map and changes meanwhile, the result is of no use either, and the
    /// call may panic. It never reaches outside its buffers.
    fn sort<'a, S: Symbol, I: Position>(
        &mut self,
        text: impl Into<Text<'a, S>>,
        suffixes: &mut [I],
        context: &Context,
    ) -> Result<(), Error>;
}

macro_rules! sort_through {
    ($pointer:ty $(: $bound:ident)?, $to_sorter:expr) => {
        impl<T: SuffixSorter $(+ $bound)?> SuffixSorter for $pointer {
            fn sort<'a, S: Symbol, I: Position>(
                &mut self,
                text: impl Into<Text<'a, S>>,
                suffixes: &mut [I],
                context: &Context,
            ) -> Result<(), Error> {
                $to_sorter(self).sort(text, suffixes, context)
            }
        }
    };
}

sort_through!(&mut T, <&mut T>::deref_mut);
sort_through!(Box<T>, Box::<T>::deref_mut);
sort_through!(&T: Clone, T::clone);
sort_through!(Arc<T>: Clone, Arc::make_mut);

/// This crate's sorter, which [`suffix_array`] uses. It keeps its scratch space between calls.
///
/// ```
/// use sufflex_sais::{Sais, SuffixSorter};
/// let (context, mut sorter, mut buffer) = (Default::default(), Sais::new(), [0u32; 100]);
/// for (word, least) in [("banana", 5), ("cherry", 0)] {
///     sorter.sort(word, &mut buffer[..word.len()], &context)?;
///     assert_eq!(buffer[0], least);
/// }
/// # Ok::<(), sufflex_sais::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Sais {
    pub(crate) tuning: Tuning,
    scratch: Vec<u64>,
}

impl Sais {
    /// Makes a sorter.
    pub fn new() -> Self {
        Self::default()
    }

    /// Returns the size of the scratch space that it holds.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.scratch)
    }

    fn sort_any(
        &mut self,
        text: AnyText<'_>,
        suffixes: AnySliceMut<'_>,
        context: &Context,
    ) -> Result<(), Error> {
        with_widths!(text, suffixes => {
            let job = Job::new(SORTING, text.len(), &self.tuning, context);
            crate::sort::sort(text, suffixes, &mut self.scratch, job)?;
            job.step(1, 1)
        })
    }
}

impl fmt::Debug for Sais {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sais").field("size_in_bytes", &self.size_in_bytes()).finish_non_exhaustive()
    }
}

impl SuffixSorter for Sais {
    fn sort<'a, S: Symbol, I: Position>(
        &mut self,
        text: impl Into<Text<'a, S>>,
        suffixes: &mut [I],
        context: &Context,
    ) -> Result<(), Error> {
        let text = text.into();
        I::check_len(text.len())?;
        Error::check_len("suffix array", text.len(), suffixes.len())?;
        self.sort_any(AnyText::new(text), any_slice_mut(suffixes), context)
    }
}

/// Returns every position of `text` in the order of its suffix.
///
/// A suffix ends where its piece ends, a prefix comes before what extends it, and equal suffixes
/// are ordered by position. No sentinel is needed, and none is listed.
///
/// Takes O(n) time for n symbols. Beside the result, a text of bytes needs from n / 8 to n / 2
/// bytes as a rule, and O(n) words at worst. This is induced sorting, after Nong, Zhang and Chan,
/// "Two efficient algorithms for linear time suffix array construction", but it names the LMS
/// substrings by hashing or by radix sort in place of a first induction.
///
/// On Linux it asks for huge pages, for the result and for a text of 16 MiB or more, for as long
/// as they are cheap to get.
///
/// ```
/// let context = sufflex_sais::Context::default();
/// let suffixes: Vec<u32> = sufflex_sais::suffix_array("banana", &context)?;
/// assert_eq!(suffixes, [5, 3, 1, 0, 4, 2]);
/// # Ok::<(), sufflex_sais::Error>(())
/// ```
pub fn suffix_array<'a, S: Symbol, I: Position>(
    text: impl Into<Text<'a, S>>,
    context: &Context,
) -> Result<Vec<I>, Error> {
    suffix_array_with_sorter(text, Sais::new(), context)
}

/// Returns the [`suffix_array`] as `sorter` builds it.
pub fn suffix_array_with_sorter<'a, S: Symbol, I: Position>(
    text: impl Into<Text<'a, S>>,
    mut sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Vec<I>, Error> {
    let text = text.into();
    I::check_len(text.len())?;
    let bytes = text.len() as u64 * size_of::<I>() as u64;
    context.require_memory("the suffix array", bytes + text.len() as u64 / 8)?;
    let _room = context.reserve("the suffix array", bytes)?;
    let tuning = Tuning::default();
    let job = Job::new(SORTING, text.len(), &tuning, context);
    let mut suffixes = crate::pages::zeroed_in(text.len(), job)?;
    sorter.sort(text, &mut suffixes, context)?;
    Ok(suffixes)
}
