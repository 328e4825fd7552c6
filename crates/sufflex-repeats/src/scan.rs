//! Passes over the ranks that the algorithms share.
//!
//! For a length L, a *group* is a maximal range of ranks whose suffixes share L letters.

use std::hint::select_unpredictable;
use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol, prefetch};

/// The number of ranks that are read at once.
pub(crate) const BLOCK: usize = 2048;
/// The number of items between two reports of progress.
pub(crate) const STEP: usize = 1 << 16;
/// How many ranks ahead a pass asks for the memory that it will touch.
pub(crate) const AHEAD: usize = 32;

/// Why a pass ended early.
pub(crate) enum Halt {
    /// The visitor has had enough.
    Enough,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Lets `?` obey a visitor.
#[inline]
pub(crate) fn obey(flow: ControlFlow<()>) -> Result<(), Halt> {
    if flow.is_break() { Err(Halt::Enough) } else { Ok(()) }
}

/// Returns what the caller of a pass is told: to stop early is no error.
pub(crate) fn outcome(pass: Result<(), Halt>) -> Result<(), Error> {
    match pass {
        Err(Halt::Failed(error)) => Err(error),
        _ => Ok(()),
    }
}

/// Is [`Context::with_whole_figure`] for buffers of `most` bytes at their fullest.
pub(crate) fn with_whole_figure<T>(
    result: Result<T, Error>,
    context: &Context,
    most: impl FnOnce() -> u64,
) -> Result<T, Error> {
    // A buffer that grows may be a quarter too large.
    result.map_err(|error| context.with_whole_figure(error, || most() / 4 * 5 + 8192))
}

/// Returns the size of `each` bytes for every rank of the largest group for `min_len`.
pub(crate) fn for_largest_group<L: LcpAccess + ?Sized>(
    lcp: &L,
    min_len: usize,
    each: usize,
) -> u64 {
    let sizes = lcp.values(0..lcp.len()).scan(0, |size, common| {
        *size = if common < min_len.max(1) { 1 } else { *size + 1 };
        Some(*size)
    });
    sizes.max().unwrap_or(0) * each as u64
}

/// Returns the size of `each` bytes for every level that a group for `min_len` can have.
pub(crate) fn for_highest_group<L: LcpAccess + ?Sized>(
    lcp: &L,
    min_len: usize,
    each: usize,
) -> u64 {
    let depth = lcp.values(0..lcp.len()).max().unwrap_or(0);
    for_largest_group(lcp, min_len, each).min(depth as u64 * each as u64)
}

/// Visits blocks of ranks. Each comes with its LCP values and the one after, which is 0 at the end.
pub(crate) fn for_each_block<L: LcpAccess + ?Sized, E: From<Error>>(
    lcp: &L,
    phase: &'static str,
    context: &Context,
    mut visit: impl FnMut(usize, &[usize]) -> Result<(), E>,
) -> Result<(), E> {
    let len = lcp.len();
    let mut values = vec![0; len.min(BLOCK) + 1];
    for first in (0..len).step_by(BLOCK) {
        context.step(phase, first, len)?;
        let count = BLOCK.min(len - first);
        values[count] = 0;
        lcp.read(first, &mut values[..(count + 1).min(len - first)]);
        visit(first, &values[..=count])?;
    }
    Ok(())
}

/// Visits every rank with the length of the longest prefix of its suffix that occurs twice.
pub(crate) fn for_each_repeat_len<L: LcpAccess + ?Sized>(
    lcp: &L,
    phase: &'static str,
    context: &Context,
    mut visit: impl FnMut(usize, usize),
) -> Result<(), Error> {
    for_each_block(lcp, phase, context, |first, values| {
        (first..).zip(values.windows(2)).for_each(|(rank, two)| visit(rank, two[0].max(two[1])));
        Ok(())
    })
}

/// Visits the groups for `min_len`, which is at least 1, that have `min_size` ranks or more.
pub(crate) fn for_each_group<L: LcpAccess + ?Sized, E: From<Error>>(
    lcp: &L,
    min_len: usize,
    min_size: usize,
    phase: &'static str,
    context: &Context,
    mut visit: impl FnMut(Range<usize>) -> Result<(), E>,
) -> Result<(), E> {
    let mut start = 0;
    for_each_block(lcp, phase, context, |first, values| {
        for (end, &common) in (first + 1..).zip(&values[1..]) {
            if common < min_len {
                if end - start >= min_size {
                    visit(start..end)?;
                }
                start = end;
            }
        }
        Ok(())
    })
}

/// A suffix in a group of two or more.
#[derive(Clone, Copy, Default)]
pub(crate) struct Member<S> {
    pub(crate) rank: usize,
    pub(crate) start: usize,
    /// The common prefix with the member before, or 0 for the first of a group.
    pub(crate) common: usize,
    /// The letter before the suffix.
    pub(crate) before: Option<S>,
}

/// Visits the members of the groups for `min_len` in order. A `min_len` of 0 is read as 1.
///
/// The letters of a whole block are fetched first, so that their cache misses overlap.
pub(crate) fn for_each_member<S: Symbol, I: Position, L: LcpAccess + ?Sized, E: From<Error>>(
    view: SuffixView<'_, S, I, L>,
    min_len: usize,
    phase: &'static str,
    context: &Context,
    mut visit: impl FnMut(Member<S>) -> Result<(), E>,
) -> Result<(), E> {
    let (text, min_len) = (view.text(), min_len.max(1));
    let mut members = vec![Member::default(); view.len().min(BLOCK)];
    for_each_block(view.lcp(), phase, context, |first, values| {
        // Members and other ranks alternate at random, so they are sifted without a branch.
        let mut count = 0;
        for (rank, two) in (first..).zip(values.windows(2)) {
            members[count].rank = rank;
            count += usize::from(two[0].max(two[1]) >= min_len);
        }
        let members = &mut members[..count];
        for member in members.iter_mut() {
            let common = values[member.rank - first];
            member.common = select_unpredictable(common < min_len, 0, common);
            member.start = view.start(member.rank);
            prefetch(text.symbols(), member.start.wrapping_sub(1));
        }
        members.iter_mut().for_each(|member| member.before = text.letter_before(member.start));
        members.iter().copied().try_for_each(&mut visit)
    })
}

/// Visits the groups for `min_len` that hold a maximal pair: those whose members do not all follow
/// one letter. Between similar texts they are few.
pub(crate) fn for_each_diverse_group<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    min_len: usize,
    phase: &'static str,
    context: &Context,
    mut visit: impl FnMut(Range<usize>) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let (mut group, mut before, mut is_diverse) = (0..0, None, false);
    for_each_member(view, min_len, phase, context, |member| {
        let is_first = member.common == 0;
        if is_diverse && is_first {
            visit(group.clone())?;
        }
        is_diverse = !is_first & (is_diverse | differ(before, member.before));
        group = select_unpredictable(is_first, member.rank, group.start)..member.rank + 1;
        before = member.before;
        Ok::<_, Halt>(())
    })?;
    if is_diverse { visit(group) } else { Ok(()) }
}

/// Tells whether two occurrences, with these letters before them, cannot both grow to the left.
#[inline]
pub(crate) fn differ<S: Symbol>(a: Option<S>, b: Option<S>) -> bool {
    a.is_none() || a != b
}

/// Merges the stretches of `len` letters at `starts`, which ascend, where they overlap or touch.
pub(crate) fn merged(
    starts: impl Iterator<Item = usize>,
    len: usize,
) -> impl Iterator<Item = Range<usize>> {
    let mut starts = starts.peekable();
    std::iter::from_fn(move || {
        let mut region = starts.next().map(|start| start..start + len)?;
        while let Some(start) = starts.next_if(|&start| start <= region.end) {
            region.end = start + len;
        }
        Some(region)
    })
}
