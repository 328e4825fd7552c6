//! The shortest seed and all seeds, and the choice between three ways to them.

mod bands;
mod copies;
mod gaps;
mod packages;
mod scan;
mod search;
mod tree;

use std::ops::Range;

use sufflex_core::{Context, Error, Position, Symbol};
use sufflex_sais::{Sais, SuffixSorter};

pub use self::packages::{Package, Seeds};
pub(crate) use self::search::{Method, Search};
use crate::sorter::{WithSorter, with_sais};
use crate::width::with_width;

/// Returns the first occurrence of the shortest [seed](crate::is_seed) of `text`, the leftmost of
/// equally short ones, or `0..0` if the text is empty.
///
/// A seed can first occur only within the length of some prefix's border. Where that leaves at most
/// 40 starts, as in most texts, each gets one pass over a prefix table and no suffix array is built.
/// Otherwise the method is that of [`all_seeds_by_subword_complexity`]. Either way it takes O(n)
/// time and words.
///
/// ```
/// let text = b"aabaababaabaaba";
/// let seed = sufflex_quasi::shortest_seed(text, &Default::default())?;
/// assert_eq!(&text[seed], b"aba");
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn shortest_seed<S: Symbol>(text: &[S], context: &Context) -> Result<Range<usize>, Error> {
    with_sais().shortest_seed(text, context)
}

/// Returns the [`shortest_seed`], always from the prefix maxgaps of the suffix tree.
///
/// Takes O(n log n) time and O(n) words. After Christou et al., "Efficient seed computation
/// revisited", section 6. Subtrees that can hold no seed as short as the shortest left seed are
/// skipped.
///
/// ```
/// let seed = sufflex_quasi::shortest_seed_by_heavy_paths(b"aaabaabaabaaba", &Default::default())?;
/// assert_eq!(seed, 1..5);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn shortest_seed_by_heavy_paths<S: Symbol>(
    text: &[S],
    context: &Context,
) -> Result<Range<usize>, Error> {
    with_width!(
        context,
        largest_value(text),
        shortest(text, Method::HeavyPaths, Sais::new(), context)
    )
}

/// Returns the [`shortest_seed`] if it has at least `min_len` letters, and otherwise `None`.
///
/// This is the test of Christou et al., "Efficient seed computation revisited", section 7. It takes
/// O(n) time, which is within their O(n log(n / `min_len`)), by finding the shortest seed itself.
///
/// ```
/// let test = |len| sufflex_quasi::shortest_seed_if_at_least(b"abaababa", len, &Default::default());
/// assert_eq!((test(3)?, test(4)?), (Some(0..3), None));
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn shortest_seed_if_at_least<S: Symbol>(
    text: &[S],
    min_len: usize,
    context: &Context,
) -> Result<Option<Range<usize>>, Error> {
    Ok(Some(shortest_seed(text, context)?).filter(|seed| seed.len() >= min_len))
}

/// Returns a seed that is the [`shortest_seed`] **provided that no seed is shorter than `min_len`**.
///
/// A shortest seed that long occurs at most 2n / `min_len` times, so only subtrees that small are
/// searched. That takes O(n log(n / `min_len`)) time and O(n) words. After Christou et al.,
/// "Efficient seed computation revisited", section 7.
///
/// The result is always a seed, so one shorter than `min_len` disproves the precondition. A longer
/// one does not prove it: the shortest seed of `aaaa` is `a`, yet a `min_len` of 3 gives `aaa`.
/// [`shortest_seed_if_at_least`] decides it. `min_len` is clamped to `1..=n`.
///
/// ```
/// let seed = sufflex_quasi::shortest_long_seed(b"abaabaaabbaab", 6, &Default::default())?;
/// assert_eq!(seed, 1..9);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn shortest_long_seed<S: Symbol>(
    text: &[S],
    min_len: usize,
    context: &Context,
) -> Result<Range<usize>, Error> {
    with_sais().shortest_long_seed(text, min_len, context)
}

/// Returns every distinct [seed](crate::is_seed) of `text`, as O(n) disjoint packages.
///
/// There can be Θ(n²) seeds. The method is chosen as in [`shortest_seed`], and takes O(n) time and
/// words. Iliopoulos, Moore and Park, "Covering a string", first found all seeds, in O(n log n).
///
/// ```
/// let seeds = sufflex_quasi::all_seeds(b"abaababa", &Default::default())?;
/// assert_eq!(seeds.count(), 11);
/// assert!(seeds.of_len(5).eq([0, 1, 2, 3]));
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn all_seeds<S: Symbol>(text: &[S], context: &Context) -> Result<Seeds, Error> {
    with_sais().all_seeds(text, context)
}

/// Returns [`all_seeds`], always from the suffix array, in O(n) time and words.
///
/// After Kociumaka, Kubica, Radoszewski, Rytter and Waleń, "A linear-time algorithm for seeds
/// computation". The subword complexity rules out some bands of lengths, and for the others leaves
/// ever fewer positions to look at. They recurse on those positions and intersect the results. Here
/// all bands read one tree of longest previous factors instead.
///
/// ```
/// let seeds = sufflex_quasi::all_seeds_by_subword_complexity(b"abaababa", &Default::default())?;
/// assert_eq!(seeds.count(), 11);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn all_seeds_by_subword_complexity<S: Symbol>(
    text: &[S],
    context: &Context,
) -> Result<Seeds, Error> {
    with_width!(context, largest_value(text), all(text, Method::Bands, Sais::new(), context))
}

/// Returns [`all_seeds`] from the prefix maxgaps of the suffix tree, in O(n log n) time and O(n)
/// words.
///
/// ```
/// let seeds = sufflex_quasi::all_seeds_by_heavy_paths(b"abaabaabaaba", &Default::default())?;
/// assert_eq!(seeds.count(), 27);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn all_seeds_by_heavy_paths<S: Symbol>(text: &[S], context: &Context) -> Result<Seeds, Error> {
    with_width!(context, largest_value(text), all(text, Method::HeavyPaths, Sais::new(), context))
}

impl<T: SuffixSorter> WithSorter<T> {
    /// Is [`shortest_seed`].
    pub fn shortest_seed<S: Symbol>(
        self,
        text: &[S],
        context: &Context,
    ) -> Result<Range<usize>, Error> {
        with_width!(context, largest_value(text), shortest(text, Method::Cheapest, self.0, context))
    }

    /// Is [`shortest_long_seed`].
    pub fn shortest_long_seed<S: Symbol>(
        self,
        text: &[S],
        min_len: usize,
        context: &Context,
    ) -> Result<Range<usize>, Error> {
        with_width!(context, largest_value(text), shortest_long(text, min_len, self.0, context))
    }

    /// Is [`all_seeds`].
    pub fn all_seeds<S: Symbol>(self, text: &[S], context: &Context) -> Result<Seeds, Error> {
        with_width!(context, largest_value(text), all(text, Method::Cheapest, self.0, context))
    }
}

/// The tables count the nodes of the suffix tree.
pub(crate) fn largest_value<S>(text: &[S]) -> usize {
    text.len().saturating_mul(2).saturating_add(1)
}

fn shortest<S: Symbol, I: Position>(
    text: &[S],
    method: Method,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Range<usize>, Error> {
    let search = Search::<S, I>::new(text, method, context)?;
    search.shortest(search.cover_and_left_seed()?.1, sorter)
}

fn shortest_long<S: Symbol, I: Position>(
    text: &[S],
    min_len: usize,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Range<usize>, Error> {
    Search::<S, I>::new(text, Method::HeavyPaths, context)?.shortest_long(min_len, sorter)
}

fn all<S: Symbol, I: Position>(
    text: &[S],
    method: Method,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Seeds, Error> {
    Search::<S, I>::new(text, method, context)?.all(sorter)
}
