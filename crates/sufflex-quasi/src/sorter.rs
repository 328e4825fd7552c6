//! The questions that may sort suffixes, asked with another sorter.

use sufflex_sais::{Sais, SuffixSorter};

/// Answers the questions that may build a suffix array, with the [`SuffixSorter`] that it holds.
///
/// Each method is the function of the same name, which sorts with [`Sais`]. To use a sorter again,
/// lend it.
///
/// ```
/// use sufflex_quasi::{Sais, WithSorter};
///
/// let (mut sorter, context) = (Sais::new(), Default::default());
/// assert_eq!(WithSorter::new(&mut sorter).seeds_of_len(b"abaababa", 3, &context)?, [0]);
/// assert_eq!(WithSorter::new(&mut sorter).all_seeds(b"abaababa", &context)?.count(), 11);
/// # Ok::<(), sufflex_quasi::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct WithSorter<T>(pub(crate) T);

impl<T: SuffixSorter> WithSorter<T> {
    /// Takes the sorter.
    pub fn new(sorter: T) -> Self {
        Self(sorter)
    }
}

pub(crate) fn with_sais() -> WithSorter<Sais> {
    WithSorter(Sais::new())
}
