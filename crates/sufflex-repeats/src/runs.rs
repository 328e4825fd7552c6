//! Tandem repeats.

use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol, Text};

use crate::scan::{Halt, STEP, obey, outcome};

const PHASE: &str = "finding runs";

/// A maximal stretch that holds two or more whole copies of its least period.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    /// The stretch.
    pub range: Range<usize>,
    /// Its least period.
    pub period: usize,
}

/// Returns the length of the longest prefix of the form *uu*, or 0 if there is none.
///
/// Takes O(n) time and O(1) space. After Ohlebusch, "Bioinformatics Algorithms", exercise 4.3.16.
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("aabaabc")?;
/// assert_eq!(sufflex_repeats::longest_prefix_tandem(arrays.view()), 6);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn longest_prefix_tandem<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
) -> usize {
    let Some(whole) = view.suffixes().iter().position(|&start| start == I::ZERO) else { return 0 };
    // Each step is a rank and the LCP entry that leads to it.
    let longest_half = |steps: &mut dyn Iterator<Item = (usize, usize)>| {
        let (mut common, mut half) = (usize::MAX, 0);
        for (rank, entry) in steps {
            common = common.min(view.lcp().value(entry));
            if common <= half {
                break;
            } else if view.start(rank) <= common {
                half = half.max(view.start(rank));
            }
        }
        half
    };
    let above = longest_half(&mut (0..whole).rev().map(|rank| (rank, rank + 1)));
    2 * above.max(longest_half(&mut (whole + 1..view.len()).map(|rank| (rank, rank))))
}

/// Visits every [`Run`] of at least `min_len` letters once, piece by piece but otherwise in no
/// promised order. There are fewer than n.
///
/// It needs no suffix array, and three words for each letter of the longest piece. After Ellert and
/// Fischer, "Linear Time Runs over General Ordered Alphabets". It departs from them in extending
/// each root to the left by plain comparison, so it takes O(n log n) time at worst.
///
/// ```
/// # use std::ops::ControlFlow;
/// let mut found = Vec::new();
/// sufflex_repeats::runs("mississippi", 3, &Default::default(), |run| {
///     found.push((run.range, run.period));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(found, [(1..8, 3)]); // "ississi"
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn runs<'a, S: Symbol>(
    text: impl Into<Text<'a, S>>,
    min_len: usize,
    context: &Context,
    mut visit: impl FnMut(Run) -> ControlFlow<()>,
) -> Result<(), Error> {
    let text = text.into();
    let longest = text.pieces().map(|piece| piece.len()).max().unwrap_or(0);
    outcome(match u32::check_len(longest) {
        Ok(()) => runs_with::<S, u32>(text, longest, min_len, context, &mut visit),
        Err(_) => runs_with::<S, u64>(text, longest, min_len, context, &mut visit),
    })
}

fn runs_with<S: Symbol, I: Position>(
    text: Text<'_, S>,
    longest: usize,
    min_len: usize,
    context: &Context,
    visit: &mut dyn FnMut(Run) -> ControlFlow<()>,
) -> Result<(), Halt> {
    let _room = context.reserve(PHASE, longest as u64 * size_of::<Links<I>>() as u64)?;
    let mut links = Vec::<Links<I>>::with_capacity(longest);
    for piece in text.pieces().filter(|piece| piece.len() >= min_len.max(2)) {
        let letters = &text.symbols()[piece.clone()];
        for is_reversed in [false, true] {
            let done = 2 * piece.start + usize::from(is_reversed) * piece.len();
            let step = |at: usize| context.step(PHASE, done + at, 2 * text.len());
            // A run is found under the order in which the letter after it is too small to go on.
            // The end of the piece is that under both, so it is left to the first.
            for_each_root(letters, is_reversed, &mut links, step, |root, right| {
                let (period, end) = (root.len(), root.end + right);
                if 2 * period + right <= min_len || (is_reversed && end == letters.len()) {
                    return Ok(());
                }
                let left = common_suffix(&letters[..root.start], &letters[root.clone()]);
                // Only a run's first root has less than a period before it.
                if left < period && left + right >= period && period + left + right >= min_len {
                    let range = piece.start + root.start - left..piece.start + end;
                    obey(visit(Run { range, period }))?;
                }
                Ok(())
            })?;
        }
    }
    Ok(())
}

/// What is known of a position's nearest smaller suffixes.
#[derive(Clone, Copy)]
struct Links<I> {
    /// The next smaller suffix once it is known. Until then the previous one, or itself if none.
    smaller: I,
    /// The common prefix with the previous smaller suffix.
    previous_common: I,
    /// The common prefix with the next smaller suffix.
    next_common: I,
}

/// Visits each range from a position to its next smaller suffix, with the common prefix of the two
/// suffixes, unless that is 0. The range is the longest Lyndon word at that position.
#[inline]
fn for_each_root<S: Symbol, I: Position>(
    letters: &[S],
    is_reversed: bool,
    links: &mut Vec<Links<I>>,
    step: impl Fn(usize) -> Result<(), Error>,
    mut visit: impl FnMut(Range<usize>, usize) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let new_links = |smaller, common| Links {
        smaller: I::from_usize(smaller),
        previous_common: I::from_usize(common),
        next_common: I::ZERO,
    };
    links.clear();
    links.push(new_links(0, 0));
    // The furthest comparison ended at `reach`, between suffixes `shift` apart. Up to there the
    // comparisons repeat those that were made `shift` positions earlier.
    let (mut reach, mut shift) = (0, 0);
    for at in 1..letters.len() {
        if at % STEP == 1 {
            step(at)?;
        }
        let mut compare = |links: &[Links<I>], other: usize, mut common: usize| {
            if at + common < reach {
                let twin = links[other - shift];
                let is_next = twin.smaller.to_usize() == at - shift;
                let known =
                    if is_next { twin.next_common } else { links[at - shift].previous_common };
                if at + known.to_usize() < reach {
                    return known.to_usize();
                }
                common = reach - at;
            }
            let ahead = letters[other + common..].iter().zip(&letters[at + common..]);
            common += ahead.take_while(|(a, b)| a == b).count();
            (reach, shift) = (at + common, at - other);
            common
        };
        let mut other = at - 1;
        let mut common = compare(links, other, 0);
        while letters.get(at + common).is_none_or(|&c| (c < letters[other + common]) != is_reversed)
        {
            let link = &mut links[other];
            let (previous, shared) = (link.smaller.to_usize(), link.previous_common.to_usize());
            (link.smaller, link.next_common) = (I::from_usize(at), I::from_usize(common));
            if common > 0 {
                visit(other..at, common)?;
            }
            if previous == other {
                (other, common) = (at, 0);
                break;
            }
            other = previous;
            common =
                if shared == common { compare(links, other, common) } else { common.min(shared) };
        }
        links.push(new_links(other, common));
    }
    Ok(())
}

#[inline]
fn common_suffix<S: Symbol>(a: &[S], b: &[S]) -> usize {
    let equal =
        |a: &[S], b: &[S]| a.iter().rev().zip(b.iter().rev()).take_while(|(x, y)| x == y).count();
    let chunks = a.as_rchunks::<8>().1.iter().rev().zip(b.as_rchunks::<8>().1.iter().rev());
    let whole = 8 * chunks.take_while(|(x, y)| x == y).count();
    whole + equal(&a[..a.len() - whole], &b[..b.len() - whole])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_links_find_the_same_runs() {
        let word = sufflex_testkit::words::fibonacci(300);
        let (text, context) = (Text::new(&word), Context::default());
        let [narrow, wide] = [runs_with::<u8, u32>, runs_with::<u8, u64>].map(|list| {
            let mut found = Vec::new();
            let mut keep = |run| {
                found.push(run);
                ControlFlow::Continue(())
            };
            outcome(list(text, word.len(), 0, &context, &mut keep)).unwrap();
            found
        });
        assert!(narrow.len() > 200 && narrow == wide);
    }
}
