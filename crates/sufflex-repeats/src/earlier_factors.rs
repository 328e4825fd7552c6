//! Longest previous factors that end before they occur again: as they are, or reversed.

use sufflex_core::{
    Collection, Context, Error, LcpAccess, Position, SuffixView, Symbol, Text, prefetch,
};
use sufflex_sais::{Sais, SuffixSorter, suffix_array_with_sorter};

use crate::scan::{AHEAD, STEP, for_each_block, for_highest_group, with_whole_figure};

const PHASE: &str = "finding previous factors";

/// Returns the LPnF array: for each position, the length of the longest factor that starts there
/// and also occurs wholly before it.
///
/// One traversal gives each position's longest previous factor with its leftmost occurrence. While
/// the two overlap, that occurrence's own previous factor, which is shorter and starts earlier, is
/// tried. Each try is a square with another primitive root, so it takes O(n log n) time at worst,
/// and 2n words with the result. It is one of the variants to which Crochemore, Lecroq and Rytter,
/// "125 Problems in Text Algorithms", point in the notes of problem 53.
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("banana")?;
/// let lens = sufflex_repeats::non_overlapping_lpf_array(arrays.view(), &Default::default())?;
/// assert_eq!(lens, [0, 0, 0, 2, 2, 1]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn non_overlapping_lpf_array<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
) -> Result<Vec<I>, Error> {
    let most = || {
        2 * size_of_val(view.suffixes()) as u64
            + for_highest_group(view.lcp(), 1, size_of::<[I; 2]>())
    };
    with_whole_figure(non_overlapping(view, context), context, most)
}

fn non_overlapping<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
) -> Result<Vec<I>, Error> {
    let mut room = context.reservation(PHASE);
    let (mut lens, mut sources) =
        (room.filled(view.len(), I::ZERO)?, room.filled(view.len(), I::ZERO)?);
    // The depth of each open node, and its least start so far.
    let mut open: Vec<[I; 2]> = Vec::new();
    for_each_block(view.lcp(), PHASE, context, |first, values| {
        for (rank, &next) in (first..).zip(&values[1..]) {
            if let Some(later) = view.suffixes().get(rank + AHEAD) {
                prefetch(&lens, later.to_usize());
                prefetch(&sources, later.to_usize());
            }
            let (mut least, next) = (view.suffixes()[rank], I::from_usize(next));
            while let Some([depth, other]) = open.pop_if(|top| top[0] >= next) {
                let later = least.max(other).to_usize();
                least = least.min(other);
                (lens[later], sources[later]) = (depth, least);
            }
            if next > I::ZERO {
                room.push(&mut open, [next, least])?;
            }
        }
        Ok::<_, Error>(())
    })?;
    // A source may later have met an earlier start at the same node.
    for at in 0..lens.len() {
        let source = sources[at].to_usize();
        if lens[source] == lens[at] {
            sources[at] = sources[source];
        }
    }
    for at in (0..lens.len()).rev() {
        if at % STEP == 0 {
            context.step(PHASE, lens.len() - at, lens.len())?;
        }
        let (mut best, mut tried) = (0, at);
        while lens[tried].to_usize() > best {
            let (from, len, source) = (tried, lens[tried].to_usize(), sources[tried].to_usize());
            (best, tried) = (best.max(len.min(at - source)), source);
            if best == len || source == from {
                break;
            }
        }
        lens[at] = I::from_usize(best);
    }
    Ok(lens)
}

/// Returns the LPrF array: for each position, the length of the longest factor that starts there
/// and whose reverse occurs wholly before it.
///
/// It sorts the suffixes of the text and its reverse together. The best reversed prefix for a
/// position is the nearest in that order, on either side, of those that end by then. Finding it is
/// a search of a stack, which is low on most texts, so it takes O(n log n) time at worst, and 4n
/// words with the result. Fails if 2n + 1 does not fit `I`. It is one of the variants to which
/// Crochemore, Lecroq and Rytter, "125 Problems in Text Algorithms", point in the notes of
/// problem 53.
///
/// ```
/// let lens: Vec<u32> = sufflex_repeats::reversed_lpf_array("abcxcba", &Default::default())?;
/// assert_eq!(lens, [0, 0, 0, 0, 3, 2, 1]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn reversed_lpf_array<'a, S: Symbol, I: Position>(
    text: impl Into<Text<'a, S>>,
    context: &Context,
) -> Result<Vec<I>, Error> {
    reversed_lpf_array_with_sorter(text, Sais::new(), context)
}

/// Returns the [`reversed_lpf_array`], from the suffix array that `sorter` builds.
pub fn reversed_lpf_array_with_sorter<'a, S: Symbol, I: Position>(
    text: impl Into<Text<'a, S>>,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Vec<I>, Error> {
    let text = text.into();
    let most = || text.len() as u64 * (3 * size_of::<S>() + 5 * size_of::<I>()) as u64;
    with_whole_figure(reversed(text, sorter, context), context, most)
}

fn reversed<S: Symbol, I: Position>(
    text: Text<'_, S>,
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<Vec<I>, Error> {
    let (len, both_len) = (text.len(), 2 * text.len() + 1);
    I::check_len(both_len)?;
    let words = |count: usize| count as u64 * size_of::<I>() as u64;
    let mut room =
        context.reserve(PHASE, both_len as u64 * size_of::<S>() as u64 + len as u64 / 3)?;
    context.require_memory(PHASE, words(4 * len))?;
    let backwards = text.symbols().iter().rev();
    let symbols: Vec<S> =
        text.symbols().iter().chain(&[S::ZERO]).chain(backwards).copied().collect();
    let both =
        Collection::new(symbols, text.breaks().flat_map(|at| [at, 2 * len - at]).chain([len]))?;
    let suffixes: Vec<I> = suffix_array_with_sorter(&both, sorter, context)?;
    room.grow(words(both_len))?;

    let (mut lens, mut nearest) = (room.filled(len, I::ZERO)?, room.filled(len, I::ZERO)?);
    // The ends of the reversed prefixes so far that no nearer one undercuts, ascending.
    let mut ends: Vec<I> = Vec::new();
    for is_downwards in [false, true] {
        let start_at = |step: usize| {
            suffixes[if is_downwards { both_len - 1 - step } else { step }].to_usize()
        };
        ends.clear();
        for step in 0..both_len {
            if step % STEP == 0 {
                context.step(PHASE, step, both_len)?;
            }
            prefetch(&nearest, start_at((step + AHEAD).min(both_len - 1)).min(len));
            let start = start_at(step);
            if start > len {
                let end = I::from_usize(both_len - start);
                while ends.pop_if(|top| *top > end).is_some() {}
                room.push(&mut ends, end)?;
            } else if start < len {
                let allowed = &ends[..ends.partition_point(|end| end.to_usize() <= start)];
                nearest[start] = allowed.last().copied().unwrap_or(I::ZERO);
            }
        }
        // As in Kasai's algorithm, the match on one side loses at most a letter at each step.
        let mut common = 0usize;
        for (at, (best, end)) in lens.iter_mut().zip(&nearest).enumerate() {
            if let Some(later) = nearest.get(at + AHEAD) {
                prefetch(both.text().symbols(), both_len - later.to_usize() + common);
            }
            common = common.saturating_sub(1).min(end.to_usize());
            common += both.text().common_prefix(
                at + common,
                both_len - end.to_usize() + common,
                usize::MAX,
            );
            *best = I::from_usize(common).max(*best);
        }
    }
    Ok(lens)
}
