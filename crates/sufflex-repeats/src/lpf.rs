//! Longest previous factors and the Lempel–Ziv factorisation.

use sufflex_core::{
    Context, Error, LcpAccess, Position, Reservation, SuffixView, Symbol, prefetch,
};

use crate::scan::{AHEAD, STEP, for_each_block, with_whole_figure};

const PHASE: &str = "finding previous factors";

/// A phrase of [`lz77`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Phrase {
    /// Where it starts.
    pub start: usize,
    /// Its length, at least 1.
    pub len: usize,
    /// The start of an earlier occurrence, which may overlap it, or `None` for a new letter.
    pub source: Option<usize>,
}

/// Returns the LPF array: for each position, the length of the longest factor that starts there and
/// also at an earlier position. The two may overlap.
///
/// Takes O(n) time, and beside the result a stack that is small on most texts. After Crochemore and
/// Ilie, "Computing Longest Previous Factor in linear time and applications". It is faster and
/// smaller than [`lpf_array_by_peaks`].
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("banana")?;
/// let lpf = sufflex_repeats::lpf_array(arrays.view(), &Default::default())?;
/// assert_eq!(lpf, [0, 0, 0, 3, 2, 1]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn lpf_array<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
) -> Result<Vec<I>, Error> {
    previous_factors(view, context, |len, _| len).map(|(lens, _)| lens)
}

/// Lists the Lempel–Ziv phrases: from left to right, each the longest previous factor, or else one
/// letter. A break belongs to no phrase.
///
/// Of the earlier occurrences, a source is the nearest in the order of suffixes: the one before, if
/// there is one. Takes O(n) time and n words.
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("banana")?;
/// let phrases = sufflex_repeats::lz77(arrays.view(), &Default::default())?;
/// let phrases: Vec<_> = phrases.map(|phrase| (phrase.len, phrase.source)).collect();
/// assert_eq!(phrases, [(1, None), (1, None), (1, None), (3, Some(1))]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn lz77<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'a, S, I, L>,
    context: &Context,
) -> Result<impl Iterator<Item = Phrase> + use<'a, S, I, L>, Error> {
    let (sources, room) =
        previous_factors(view, context, |len, at| if len == I::ZERO { I::MAX } else { at })?;
    let (text, mut next) = (view.text(), 0);
    Ok(std::iter::from_fn(move || {
        let _held = &room;
        let start = (next..text.len()).find(|&at| !text.is_break(at))?;
        let source = Some(sources[start]).filter(|&at| at != I::MAX).map(I::to_usize);
        let len = source.map_or(1, |source| text.common_prefix(source, start, usize::MAX).max(1));
        next = start + len;
        Some(Phrase { start, len, source })
    }))
}

/// Returns for each position what `keep` makes of its longest previous factor's length and source.
fn previous_factors<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
    keep: impl Fn(I, I) -> I,
) -> Result<(Vec<I>, Reservation), Error> {
    let most = || 3 * size_of_val(view.suffixes()) as u64;
    with_whole_figure(scan_previous_factors(view, context, keep), context, most)
}

fn scan_previous_factors<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
    keep: impl Fn(I, I) -> I,
) -> Result<(Vec<I>, Reservation), Error> {
    let (mut room, mut stack_room) = (context.reservation(PHASE), context.reservation(PHASE));
    let mut kept = room.filled(view.len(), I::ZERO)?;
    // Rising starts, each with its common prefix with the one below it.
    let mut stack: Vec<[I; 2]> = Vec::new();
    let below = |stack: &[[I; 2]]| stack.last().map_or(I::ZERO, |&[start, _]| start);
    for_each_block(view.lcp(), PHASE, context, |first, values| {
        for (rank, &common) in (first..).zip(&values[..values.len() - 1]) {
            if let Some(later) = view.suffixes().get(rank + AHEAD) {
                prefetch(&kept, later.to_usize());
            }
            let (start, mut common) = (view.suffixes()[rank], I::from_usize(common));
            while let Some([peak, shared]) = stack.pop_if(|&mut [top, _]| top > start) {
                let source = if shared >= common { below(&stack) } else { start };
                kept[peak.to_usize()] = keep(shared.max(common), source);
                common = common.min(shared);
            }
            stack_room.push(&mut stack, [start, common])?;
        }
        Ok::<_, Error>(())
    })?;
    while let Some([peak, shared]) = stack.pop() {
        kept[peak.to_usize()] = keep(shared, below(&stack));
    }
    Ok((kept, room))
}

/// Returns the array of [`lpf_array`] by unlinking the positions, the last one first, from the list
/// of sorted suffixes. Each is then a peak, whose two neighbours start earlier.
///
/// Takes O(n) time and 4n words beside the result. After Crochemore, Lecroq and Rytter, "125
/// Problems in Text Algorithms", problem 53.
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("aaaa")?;
/// assert_eq!(sufflex_repeats::lpf_array_by_peaks(arrays.view(), &Default::default())?, [0, 3, 2, 1]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn lpf_array_by_peaks<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
) -> Result<Vec<I>, Error> {
    let array_bytes = size_of_val(view.suffixes()) as u64;
    let _room = context.reserve(PHASE, 5 * array_bytes)?;
    let lcp = view.lcp().values(0..view.len()).chain([0]);
    let mut lcp: Vec<I> = lcp.map(I::from_usize).collect();
    let mut lpf = vec![I::ZERO; view.len()];
    for_each_peak(view.suffixes(), context, |at, rank, next| {
        lpf[at] = lcp[rank].max(lcp[next]);
        lcp[next] = lcp[rank].min(lcp[next]);
    })?;
    Ok(lpf)
}

/// Permutes an LCP array, in place, into the LPF values by rank: afterwards `lcp[rank]` is the
/// entry of [`lpf_array`] for the position `suffixes[rank]`.
///
/// Takes O(n) time and 3n words. After Crochemore, Lecroq and Rytter, "125 Problems in Text
/// Algorithms", the second question of problem 53.
///
/// ```
/// let (suffixes, mut lcp) = sufflex_repeats::SuffixArrays::new("banana")?.into_parts();
/// sufflex_repeats::lcp_into_lpf(&suffixes, &mut lcp, &Default::default())?;
/// assert_eq!((suffixes, lcp), (vec![5, 3, 1, 0, 4, 2], vec![1, 3, 0, 0, 2, 0]));
/// # Ok::<(), sufflex_core::Error>(())
/// ```
///
/// # Panics
///
/// If an entry of `suffixes` is not less than its length.
pub fn lcp_into_lpf<I: Position>(
    suffixes: &[I],
    lcp: &mut [I],
    context: &Context,
) -> Result<(), Error> {
    I::check_len(suffixes.len())?;
    Error::check_len("LCP array", suffixes.len(), lcp.len())?;
    let _room = context.reserve(PHASE, 3 * size_of_val(suffixes) as u64)?;
    for_each_peak(suffixes, context, |_, rank, next| {
        if lcp.get(next).is_some_and(|&after| lcp[rank] < after) {
            lcp.swap(rank, next);
        }
    })
}

/// Visits the positions from the last to the first, each with its rank and the next rank of an
/// earlier position, or n if there is none.
fn for_each_peak<I: Position>(
    suffixes: &[I],
    context: &Context,
    mut visit: impl FnMut(usize, usize, usize),
) -> Result<(), Error> {
    let len = suffixes.len();
    let mut ranks = vec![I::ZERO; len];
    suffixes.iter().enumerate().for_each(|(rank, at)| ranks[at.to_usize()] = I::from_usize(rank));
    // A ring of the ranks, closed by n.
    let ring = (0..=len).map(|rank| [rank + len, rank + 1].map(|r| I::from_usize(r % (len + 1))));
    let mut links: Vec<[I; 2]> = ring.collect();
    for (at, rank) in ranks.into_iter().map(I::to_usize).enumerate().rev() {
        if at % STEP == 0 {
            context.step(PHASE, len - at, len)?;
        }
        let [previous, next] = links[rank];
        visit(at, rank, next.to_usize());
        links[previous.to_usize()][1] = next;
        links[next.to_usize()][0] = previous;
    }
    Ok(())
}
