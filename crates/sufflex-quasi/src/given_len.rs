//! Seeds of a given length, and the shortest seeds of all prefixes.

use sufflex_core::{Context, Error, Position, Reservation, Symbol};
use sufflex_sais::{SuffixArrays, SuffixSorter};

use crate::memory::{at_most, begin, table_bytes};
use crate::periods::{borders, reversed};
use crate::sorter::{WithSorter, with_sais};
use crate::width::with_width;

const TASK: &str = "finding seeds";
/// Four tables stay. A test takes up to two more, and the result one.
const TABLES: usize = 7;

/// Returns where each distinct [seed](crate::is_seed) of `len` letters first occurs, in order.
///
/// There is none if `len` is 0 or more than the text's. Lengths have holes: `aabab` has seeds of 3
/// and 5 letters but none of 4. Takes O(n) time and up to 7n words, on a suffix array. After
/// Christou et al., "Efficient seed computation revisited", Theorem 4.1.
///
/// ```
/// let starts = sufflex_quasi::seeds_of_len(b"aaabaabaabaaba", 4, &Default::default())?;
/// assert_eq!(starts, [1, 2]); // "aaba" and "abaa"
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn seeds_of_len<S: Symbol>(
    text: &[S],
    len: usize,
    context: &Context,
) -> Result<Vec<usize>, Error> {
    with_sais().seeds_of_len(text, len, context)
}

/// Returns at `i` the length of the [`shortest_seed`](crate::shortest_seed) of `text[..=i]`.
///
/// The lengths never fall, so at most 2n tests of [`seeds_of_len`] find them all. That takes
/// **O(n²) time**, and up to 7n further words. After Christou et al., "Efficient seed computation
/// revisited", Theorem 4.2.
///
/// ```
/// let seeds: Vec<u32> = sufflex_quasi::seed_array(b"abaabaaabba", &Default::default())?;
/// assert_eq!(seeds, [1, 2, 2, 3, 3, 3, 3, 4, 4, 8, 8]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn seed_array<S: Symbol, I: Position>(text: &[S], context: &Context) -> Result<Vec<I>, Error> {
    with_sais().seed_array(text, context)
}

impl<T: SuffixSorter> WithSorter<T> {
    /// Is [`seeds_of_len`].
    pub fn seeds_of_len<S: Symbol>(
        self,
        text: &[S],
        len: usize,
        context: &Context,
    ) -> Result<Vec<usize>, Error> {
        if len == 0 || len > text.len() {
            return Ok(Vec::new());
        }
        with_width!(context, text.len(), find(text, len, self.0, context))
    }

    /// Is [`seed_array`].
    pub fn seed_array<S: Symbol, I: Position>(
        self,
        text: &[S],
        context: &Context,
    ) -> Result<Vec<I>, Error> {
        let mut factors = Factors::<S, I>::new(text, self.0, context)?;
        let mut seeds = Vec::with_capacity(text.len());
        factors.group(1);
        for end in 1..=text.len() {
            if end % 64 == 0 {
                context.step(TASK, end, text.len())?;
            }
            while factors.seeds(end).next().is_none() {
                factors.group(factors.len + 1);
            }
            seeds.push(I::from_usize(factors.len));
        }
        Ok(seeds)
    }
}

fn find<S: Symbol, I: Position>(
    text: &[S],
    len: usize,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Vec<usize>, Error> {
    let mut factors = Factors::<S, I>::new(text, sorter, context)?;
    factors.group(len);
    let mut starts = Vec::with_capacity(len.min(text.len() + 1 - len));
    starts.extend(factors.seeds(text.len()));
    starts.shrink_to_fit();
    Ok(starts)
}

/// The factors of one length, grouped by equality.
struct Factors<'a, S, I> {
    text: &'a [S],
    arrays: SuffixArrays<'a, S, I>,
    borders: Vec<I>,
    len: usize,
    /// For each position, where the factor that starts there first occurs.
    firsts: Vec<I>,
    _room: Reservation,
}

impl<'a, S: Symbol, I: Position> Factors<'a, S, I> {
    fn new(text: &'a [S], sorter: impl SuffixSorter, context: &Context) -> Result<Self, Error> {
        let len = text.len();
        let arrays = at_most::<I, _>(TABLES, len, context, || {
            context.require_memory(TASK, table_bytes::<I>(TABLES, len))?;
            SuffixArrays::with_sorter(text, sorter, context)
        })?;
        let _room = begin::<I>(TASK, TABLES, len, context)?;
        let firsts = vec![I::ZERO; text.len()];
        Ok(Self { text, arrays, borders: borders(text), len: 0, firsts, _room })
    }

    fn group(&mut self, len: usize) {
        self.len = len;
        let (suffixes, lcp) = (self.arrays.suffixes(), self.arrays.lcp());
        let (mut from, mut first) = (0, I::MAX);
        for (rank, &start) in suffixes.iter().enumerate() {
            first = first.min(start);
            if lcp.get(rank + 1).is_none_or(|common| common.to_usize() < len) {
                suffixes[from..=rank].iter().for_each(|at| self.firsts[at.to_usize()] = first);
                (from, first) = (rank + 1, I::MAX);
            }
        }
    }

    /// Lists the first occurrences of the factors that are seeds of `text[..end]`.
    fn seeds(&self, end: usize) -> impl Iterator<Item = usize> {
        let (len, starts) = (self.len, end + 1 - self.len);
        let backward = borders::<S, I>(&reversed(&self.text[end.saturating_sub(2 * len)..end]));
        // A seed first occurs before `len`. For each such factor, this is the last occurrence that
        // is reached from the first without a gap.
        let mut lasts: Vec<I> = (0..len.min(starts)).map(I::from_usize).collect();
        for (at, first) in self.firsts[..starts].iter().enumerate() {
            if let Some(last) = lasts.get_mut(first.to_usize())
                && at <= last.to_usize() + len
            {
                *last = I::from_usize(at);
            }
        }
        (0..lasts.len()).filter(move |&first| {
            let after = end - len - lasts[first].to_usize();
            self.firsts[first].to_usize() == first
                && self.borders[first + len - 1].to_usize() >= first
                && after < len
                && backward[after + len - 1].to_usize() >= after
        })
    }
}
