//! Substrings that occur once.

use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol, prefetch};

use crate::scan::{AHEAD, for_each_block, for_each_repeat_len};

const PHASE: &str = "finding unique substrings";

/// Returns, for each position, the length of the shortest unique substring that starts there, or
/// 0 if every substring that starts there occurs again.
///
/// Takes O(n) time. After Ohlebusch, "Bioinformatics Algorithms", exercise 4.3.15.
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("banana")?;
/// let lens = sufflex_repeats::unique_lens(arrays.view(), &Default::default())?;
/// assert_eq!(lens, [1, 4, 3, 0, 0, 0]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn unique_lens<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
) -> Result<Vec<I>, Error> {
    let mut room = context.reservation(PHASE);
    let mut lens = room.filled(view.len(), I::ZERO)?;
    for_each_repeat_len(view.lcp(), PHASE, context, |rank, repeated| {
        if let Some(later) = view.suffixes().get(rank + AHEAD) {
            prefetch(&lens, later.to_usize());
        }
        lens[view.start(rank)] = I::from_usize(repeated + 1);
    })?;
    view.text().breaks().for_each(|at| lens[at] = I::ZERO);
    // Once the rest of a piece is repeated, so is every shorter rest.
    for piece in view.text().pieces() {
        let rests = lens[piece].iter_mut().rev().zip(1..);
        rests.take_while(|(len, rest)| len.to_usize() > *rest).for_each(|(len, _)| *len = I::ZERO);
    }
    Ok(lens)
}

/// Visits the minimal unique factors from left to right.
///
/// A factor is *minimal unique* if it occurs once, and each of its proper factors that is not empty
/// occurs at least twice. None contains another.
///
/// Takes O(n) time and n words. After Crochemore, Lecroq and Rytter, "125 Problems in Text
/// Algorithms", problem 59. It keeps a length for each start where they keep a start for each end.
///
/// ```
/// # use std::ops::ControlFlow;
/// let arrays = sufflex_repeats::SuffixArrays::new("abaabba")?;
/// let mut factors = Vec::new();
/// sufflex_repeats::minimal_unique(arrays.view(), &Default::default(), |range| {
///     factors.push(range);
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(factors, [0..3, 2..4, 4..6]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn minimal_unique<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
    visit: impl FnMut(Range<usize>) -> ControlFlow<()>,
) -> Result<(), Error> {
    let lens = unique_lens(view, context)?;
    let _room = context.reserve(PHASE, size_of_val(&lens[..]) as u64)?;
    let is_minimal = |&at: &usize| {
        let next = lens.get(at + 1).copied().unwrap_or(I::ZERO);
        lens[at] != I::ZERO && (next == I::ZERO || next >= lens[at])
    };
    let starts = (0..lens.len()).filter(is_minimal);
    let _ = starts.map(|at| at..at + lens[at].to_usize()).try_for_each(visit);
    Ok(())
}

/// Returns the length of the shortest unique substrings, or `None` if every substring repeats, as
/// in two equal pieces.
///
/// Takes O(n) time and O(1) space.
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("ababa")?;
/// let len = sufflex_repeats::shortest_unique_len(arrays.view(), &Default::default())?;
/// assert_eq!(len, Some(3)); // "bab"
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn shortest_unique_len<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
) -> Result<Option<usize>, Error> {
    let mut least = usize::MAX;
    for_each_repeat_len(view.lcp(), PHASE, context, |rank, repeated| {
        if repeated < least && repeated < view.text().suffix(view.start(rank)).len() {
            least = repeated;
        }
    })?;
    Ok(least.checked_add(1))
}

/// Lists the shortest of all substrings that occur once, from left to right.
///
/// Takes O(n + z log z) time and z words for z of them. The problem is from Ohlebusch,
/// "Bioinformatics Algorithms", section 4.3.3. Two passes over the LCP array replace the book's
/// breadth-first search, which would first need a range-minimum structure.
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("aabb")?;
/// let shortest = sufflex_repeats::shortest_unique(arrays.view(), &Default::default())?;
/// assert_eq!(shortest.collect::<Vec<_>>(), [0..2, 1..3, 2..4]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn shortest_unique<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
) -> Result<impl ExactSizeIterator<Item = Range<usize>> + use<S, I, L>, Error> {
    let len = shortest_unique_len(view, context)?.unwrap_or(0);
    let (mut starts, mut room) = (Vec::new(), context.reservation(PHASE));
    // After a refusal the rest are only counted, so that its figure would do.
    let (mut count, mut refusal) = (0, Ok(()));
    for_each_block(view.lcp(), PHASE, context, |first, values| {
        for (&start, two) in view.suffixes()[first..].iter().zip(values.windows(2)) {
            if two[0].max(two[1]) < len && view.text().suffix(start.to_usize()).len() >= len {
                count += 1;
                if refusal.is_ok() {
                    refusal = room.push(&mut starts, start);
                }
            }
        }
        Ok::<_, Error>(())
    })?;
    refusal.or_else(|refusal| {
        room.shrink(u64::MAX);
        context.require_memory(PHASE, count * size_of::<I>() as u64).and(Err(refusal))
    })?;
    starts.sort_unstable();
    Ok(starts.into_iter().map(move |start| {
        let _held = &room;
        start.to_usize()..start.to_usize() + len
    }))
}
