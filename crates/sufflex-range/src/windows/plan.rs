//! Cutting a batch of windows into groups of neighbours, and sharing those among threads.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sufflex_core::{Context, Error};
use sufflex_sais::SuffixSorter;

use super::stretch::{Stretch, clusters};
use crate::Scanner;
use crate::bridge::{position_bytes, refusal};

const TASK: &str = "measuring windows";
/// A group may span so many letters, or `SPREAD` times its longest window. Its tables then stay in
/// the cache, and little of the text is in two groups.
const EXTENT: usize = 1 << 17;
const SPREAD: usize = 8;
/// A group is cut after so many windows, if they are short, to give every thread a share.
const WINDOWS: usize = 1 << 16;
/// The memory of a window while it is answered: its place, its answer and their copies.
const WINDOW_BYTES: u64 = 200;

/// Answers windows that are sorted by start.
type Method<'a, T, Sorter> =
    &'a (dyn Fn(&[Range<usize>], &mut Scanner<Sorter>, &Context) -> Result<Vec<T>, Error> + Sync);

/// The memory that a method needs on any text, in positions for each letter of the longest window:
/// if it is scanned, and if it is among many that overlap.
#[derive(Clone, Copy)]
pub(super) struct Worst {
    pub(super) scanned: u64,
    pub(super) indexed: u64,
}

/// Answers `ranges`, which are the first of the windows numbered `progress`.
pub(super) fn answer<T: Copy + Default + Send, Sorter: SuffixSorter + Clone + Send + Sync>(
    ranges: &[Range<usize>],
    progress: Range<usize>,
    worst: Worst,
    sorter: &Sorter,
    context: &Context,
    method: Method<'_, T, Sorter>,
) -> Result<Vec<T>, Error> {
    let key = |range: &Range<usize>| (is_long(range), range.start);
    let mut order: Vec<usize> = (0..ranges.len()).collect();
    if !ranges.is_sorted_by_key(key) {
        order.sort_by_cached_key(|&window| key(&ranges[window]));
    }
    let sorted: Vec<_> = order.iter().map(|&window| ranges[window].clone()).collect();
    let (groups, window_bytes) = (groups(&sorted), ranges.len() as u64 * WINDOW_BYTES);
    let answers = context
        .reserve(TASK, window_bytes)
        .and_then(|_room| share_out(&groups, order, progress, sorter, context, method));
    answers.map_err(|error| {
        let most = |windows: &[Range<usize>]| {
            let stretch = Stretch::of(windows.iter().cloned());
            let each = if stretch.is_worth_indexing() { worst.indexed } else { worst.scanned };
            each * position_bytes(stretch.longest)
        };
        let parts = groups.iter().flat_map(|&group| clusters(group, Range::clone).chain([group]));
        let bytes = window_bytes + parts.map(most).max().unwrap_or(0);
        refusal(error, "at worst, measuring these windows", bytes, context)
    })
}

/// Answers the groups on threads. `order` has the place of each of their windows in the result.
fn share_out<T: Copy + Default + Send, Sorter: SuffixSorter + Clone + Send + Sync>(
    groups: &[&[Range<usize>]],
    order: Vec<usize>,
    progress: Range<usize>,
    sorter: &Sorter,
    context: &Context,
    method: Method<'_, T, Sorter>,
) -> Result<Vec<T>, Error> {
    let threads = context.threads().min(groups.len()).max(1);
    // Each thread gets a ledger of its own, so that none fails for what another holds.
    let share = context.memory_budget().filter(|_| threads > 1).map(|left| left / threads as u64);
    let shares = context.reserve(TASK, share.unwrap_or(0) * threads as u64)?;
    let shared = match groups.len() {
        1 => context.clone(),
        _ => context.clone().with_progress(|_| ()).with_threads(1),
    };
    let (scanners, done) = (Mutex::new(Vec::new()), AtomicUsize::new(progress.start));
    let fresh = || Scanner::with_sorter(sorter.clone());
    let idle = || scanners.lock().expect("nothing panics under this lock");
    let outcomes = context.map(groups, |group| {
        context.step(TASK, done.load(Relaxed), progress.end)?;
        let mut scanner = idle().pop().unwrap_or_else(fresh);
        let own = share.map(|share| shared.clone().with_memory_budget(share));
        let answers = in_parts(group, method, &mut scanner, own.as_ref().unwrap_or(&shared));
        idle().push(scanner);
        done.fetch_add(group.len(), Relaxed);
        answers
    });
    drop((scanners, shares));

    let (mut answers, mut order) = (vec![T::default(); order.len()], order.into_iter());
    for (group, outcome) in groups.iter().zip(outcomes) {
        let found = match outcome {
            // What did not fit in one thread's share gets all the memory.
            Err(Error::Memory { .. }) if threads > 1 => {
                in_parts(group, method, &mut fresh(), context)?
            }
            outcome => outcome?,
        };
        found.into_iter().zip(&mut order).for_each(|(found, window)| answers[window] = found);
    }
    Ok(answers)
}

/// Answers a group whole, or else in halves, until their stretch is little more than one window.
fn in_parts<T, Sorter: SuffixSorter + Clone>(
    group: &[Range<usize>],
    method: Method<'_, T, Sorter>,
    scanner: &mut Scanner<Sorter>,
    context: &Context,
) -> Result<Vec<T>, Error> {
    let outcome = method(group, scanner, context);
    let (first, last) = (group[0].start, group[group.len() - 1].start);
    if !matches!(outcome, Err(Error::Memory { .. }))
        || group.iter().any(|range| last - first <= range.len() / 4)
    {
        return outcome;
    }
    scanner.release();
    let (early, late) =
        group.split_at(group.partition_point(|range| range.start <= first.midpoint(last)));
    let mut answers = in_parts(early, method, scanner, context)?;
    answers.append(&mut in_parts(late, method, scanner, context)?);
    Ok(answers)
}

/// Long windows are grouped apart, so that a few of them do not widen the groups of the rest.
fn is_long(range: &Range<usize>) -> bool {
    range.len() > EXTENT / SPREAD
}

fn groups(mut sorted: &[Range<usize>]) -> Vec<&[Range<usize>]> {
    let mut groups = Vec::new();
    while let Some(first) = sorted.first() {
        let (mut longest, mut end) = (first.len(), first.end);
        let joins = |&(count, range): &(usize, &Range<usize>)| {
            let overlaps = range.start < end;
            (longest, end) = (longest.max(range.len()), end.max(range.end));
            let advance = range.start.wrapping_sub(first.start);
            is_long(range) == is_long(first)
                && (advance < EXTENT || (overlaps && advance < SPREAD * longest))
                && (count < WINDOWS || advance < SPREAD * longest)
        };
        let count = sorted.iter().enumerate().take_while(joins).count().max(1);
        groups.push(&sorted[..count]);
        sorted = &sorted[count..];
    }
    groups
}
