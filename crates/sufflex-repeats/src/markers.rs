//! Words that some sources have and the others lack.

use std::ops::{ControlFlow, Range};

use bitvec::vec::BitVec;
use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol, prefetch};

use crate::scan::{AHEAD, BLOCK, for_each_block, for_each_group, merged, obey, outcome};
use crate::sources::{SourceSet, Sources};

const PHASE: &str = "finding markers";

/// What makes a word a *marker*: it occurs in enough of the targets, and in no other source.
#[derive(Clone, Copy, Debug)]
pub struct Targets<'a> {
    sources: &'a Sources,
    is_target: &'a [bool],
    min_sources: usize,
}

impl<'a> Targets<'a> {
    /// Takes for each source whether it is a target, and the least number of those that must have
    /// the word. A `min_sources` of 0 is read as 1.
    ///
    /// # Panics
    ///
    /// Unless there is one entry for each source.
    pub fn new(sources: &'a Sources, is_target: &'a [bool], min_sources: usize) -> Self {
        assert_eq!(is_target.len(), sources.count(), "each source needs one entry");
        Self { sources, is_target, min_sources: min_sources.max(1) }
    }

    #[inline]
    fn holds(&self, position: usize) -> bool {
        self.is_target[self.sources.of(position)]
    }
}

/// Visits, from left to right, the stretches that markers of `k` letters cover. Stretches that
/// overlap or touch are merged. On both strands they are those of the forward half. A `k` of 0 is
/// read as 1.
///
/// Takes O(n) time and n bits. For short words of DNA,
/// [`dna_marker_regions`](crate::dna_marker_regions) needs no suffix array.
///
/// ```
/// # use std::ops::ControlFlow;
/// use sufflex_repeats::{Sources, Targets, marker_regions};
/// let text = sufflex_repeats::Collection::from_pieces(["banana", "canal", "ban"]);
/// let arrays = sufflex_repeats::SuffixArrays::new(&text)?;
/// let sources = Sources::one_strand([0, 7, 13], 16);
/// let targets = Targets::new(&sources, &[true, true, false], 2);
/// let mut regions = Vec::new();
/// marker_regions(arrays.view(), targets, 2, &Default::default(), |region| {
///     regions.push(region);
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(regions, [2..6, 9..11]); // the copies of "na"
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn marker_regions<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    targets: Targets<'_>,
    k: usize,
    context: &Context,
    visit: impl FnMut(Range<usize>) -> ControlFlow<()>,
) -> Result<(), Error> {
    let (Targets { sources, is_target, min_sources }, k) = (targets, k.max(1));
    sources.check(view.len())?;
    let _room = context.reserve(PHASE, sources.forward_len() as u64 / 8)?;
    let mut met = SourceSet::new(sources, PHASE, context)?;
    let mut is_marker: BitVec = BitVec::repeat(false, sources.forward_len());
    for_each_group(view.lcp(), k, min_sources, PHASE, context, |ranks| {
        let starts = view.suffixes()[ranks].iter().map(|start| start.to_usize());
        met.clear();
        let count = starts.clone().map(|start| sources.of(start)).try_fold(0, |count, source| {
            is_target[source].then(|| count + usize::from(met.insert(source)))
        });
        if count >= Some(min_sources) {
            let fits = |&start: &usize| {
                start < sources.forward_len() && view.text().suffix(start).len() >= k
            };
            starts.filter(fits).for_each(|start| is_marker.set(start, true));
        }
        Ok::<_, Error>(())
    })?;
    let _ = merged(is_marker.iter_ones(), k).try_for_each(visit);
    Ok(())
}

/// Visits in alphabetical order the markers, of any length, that hold no shorter one. On both
/// strands a word and its reverse complement are both visited.
///
/// Such a word is a minimal absent word of the other sources, so it is a target's longest match
/// with those and one more letter. Takes O(n) time and n words.
///
/// ```
/// # use std::ops::ControlFlow;
/// use sufflex_repeats::{Sources, Targets, minimal_markers};
/// let text = sufflex_repeats::Collection::from_pieces(["banana", "canal", "ban"]);
/// let arrays = sufflex_repeats::SuffixArrays::new(&text)?;
/// let sources = Sources::one_strand([0, 7, 13], 16);
/// let targets = Targets::new(&sources, &[true, true, false], 1);
/// let mut words = Vec::new();
/// minimal_markers(arrays.view(), targets, &Default::default(), |word| {
///     words.push(word.escape_ascii().to_string());
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(words, ["c", "l", "na"]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn minimal_markers<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'a, S, I, L>,
    targets: Targets<'_>,
    context: &Context,
    mut visit: impl FnMut(&'a [S]) -> ControlFlow<()>,
) -> Result<(), Error> {
    targets.sources.check(view.len())?;
    let mut room = context.reservation(PHASE);
    let (mut met, mut matched) =
        (SourceSet::new(targets.sources, PHASE, context)?, room.filled(view.len(), I::ZERO)?);
    match_others(view, targets, &mut matched, context)?;
    // The word of the ranks so far, if it is minimal, and the number of its targets.
    let (mut word, mut count): (&[S], _) = (&[], 0);
    outcome(for_each_block(view.lcp(), PHASE, context, |first, values| {
        for (rank, &common) in (first..).zip(&values[..values.len() - 1]) {
            if let Some(later) = view.suffixes().get(rank + AHEAD) {
                prefetch(&matched, later.to_usize());
            }
            let start = view.start(rank);
            if word.is_empty() || common < word.len() {
                let len = targets.holds(start).then(|| matched[start]);
                let longer = len
                    .filter(|len| *len == I::ZERO || matched.get(start + 1) >= Some(len))
                    .and_then(|len| view.text().suffix(start).get(..=len.to_usize()));
                (word, count) = (longer.unwrap_or(&[]), 0);
                met.clear();
            }
            if !word.is_empty() && met.insert(targets.sources.of(start)) {
                count += 1;
                if count == targets.min_sources {
                    obey(visit(word))?;
                }
            }
        }
        Ok(())
    }))
}

/// Sets, at each position of a target, the length of its longest match in another source. That is
/// with the nearest such suffix in sorted order, on one side or the other.
fn match_others<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    targets: Targets<'_>,
    matched: &mut [I],
    context: &Context,
) -> Result<(), Error> {
    // `common` is with the nearest other suffix that has been passed.
    let mut pass = |rank: usize, later: usize, common: usize| {
        if let Some(later) = view.suffixes().get(later) {
            prefetch(matched, later.to_usize());
        }
        let start = view.start(rank);
        // The pages of the other sources are never touched, so they take no memory.
        if !targets.holds(start) {
            return usize::MAX;
        }
        matched[start] = matched[start].max(I::from_usize(common));
        common
    };
    let mut common = 0;
    for_each_block(view.lcp(), PHASE, context, |first, values| {
        for (rank, &before) in (first..).zip(&values[..values.len() - 1]) {
            common = pass(rank, rank + AHEAD, common.min(before));
        }
        Ok::<_, Error>(())
    })?;
    let (mut common, mut values) = (0, vec![0; BLOCK]);
    for first in (0..view.len()).step_by(BLOCK).rev() {
        context.step(PHASE, view.len() - first, view.len())?;
        let values = &mut values[..BLOCK.min(view.len() - first)];
        view.lcp().read(first, values);
        for (offset, &before) in values.iter().enumerate().rev() {
            common = pass(first + offset, (first + offset).wrapping_sub(AHEAD), common).min(before);
        }
    }
    Ok(())
}
