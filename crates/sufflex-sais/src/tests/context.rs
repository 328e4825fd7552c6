//! Progress, cancellation, the memory budget and scratch space.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use sufflex_core::{Context, Error};
use sufflex_testkit::{Rng, words};

use super::{sorter, threads};
use crate::job::{Job, Tuning};
use crate::pages::Pace;
use crate::{
    CheckError, Sais, SuffixSorter, check_suffix_array, lcp_array, lcp_blocks, suffix_array,
};

fn text() -> Vec<u8> {
    words::repetitive(&mut Rng::new(6), b"ACGT", 20_000)
}

#[test]
fn progress_rises_to_the_total() {
    let (text, reports) = (text(), Arc::new(Mutex::new(Vec::new())));
    let log = Arc::clone(&reports);
    let context = Context::default().with_progress(move |now| log.lock().unwrap().push(now));
    let suffixes: Vec<u32> = suffix_array(&text, &context).unwrap();
    lcp_array(&text, &suffixes, &context).unwrap();
    check_suffix_array(&text, &suffixes, &context).unwrap();
    let reports = reports.lock().unwrap();
    let phases = Vec::from_iter(reports.chunk_by(|a, b| a.phase == b.phase));
    assert_eq!(phases.len(), 3);
    for phase in phases {
        assert!(phase.len() > 1 && phase.is_sorted_by_key(|report| report.done));
        assert_eq!(phase.last().map(|last| (last.done, last.total)), Some((20_000, 20_000)));
    }
}

#[test]
fn a_sort_can_be_cancelled_at_every_report() {
    let (text, mut sorter) =
        (text(), sorter(Tuning { grain: 512, block: 64, ..Tuning::default() }));
    let mut suffixes = vec![0u32; text.len()];
    for thread_count in [1, 3] {
        let finishes = |allowed: &usize| {
            let (flag, left) = (Arc::new(AtomicBool::new(false)), AtomicUsize::new(*allowed));
            let context = threads(thread_count).with_cancellation(Arc::clone(&flag));
            let context = context.with_progress(move |_| {
                flag.fetch_or(left.fetch_sub(1, Relaxed) == 0, Relaxed);
            });
            let result = sorter.sort(&text, &mut suffixes, &context);
            assert!(matches!(result, Ok(()) | Err(Error::Cancelled)));
            result.is_ok()
        };
        assert!((0..).find(finishes) > Some(10));
        assert_eq!(check_suffix_array(&text, &suffixes, &threads(1)), Ok(()));
    }
}

#[test]
fn the_other_passes_can_be_cancelled() {
    let (text, context) = (text(), threads(2).with_cancellation(Arc::new(AtomicBool::new(true))));
    let suffixes: Vec<u32> = suffix_array(&text, &threads(1)).unwrap();
    assert_eq!(lcp_array(&text, &suffixes, &context), Err(Error::Cancelled));
    assert_eq!(lcp_blocks(&text, &suffixes, &context, |_| ()), Err(Error::Cancelled));
    let verdict = check_suffix_array(&text, &suffixes, &context);
    assert_eq!(verdict, Err(CheckError::Stopped(Error::Cancelled)));
}

#[test]
fn the_budget_is_kept() {
    let text = words::repetitive(&mut Rng::new(7), b"ACGT", 400_000);
    let tenths = |tenths: u64| Context::default().with_memory_budget(40_000 * tenths);
    let is_refusal = |error| matches!(error, Error::Memory { .. });
    assert!(suffix_array::<u8, u32>(&text, &tenths(40)).is_err_and(is_refusal));
    let mut suffixes: Vec<u32> = suffix_array(&text, &tenths(48)).unwrap();
    assert!(lcp_array(&text, &suffixes, &tenths(40)).is_err_and(is_refusal));
    assert!(lcp_array(&text, &suffixes, &tenths(42)).is_ok());
    assert!(lcp_blocks(&text, &suffixes, &tenths(1), |_| ()).is_err_and(is_refusal));
    assert!(lcp_blocks(&text, &suffixes, &tenths(5), |_| ()).is_ok());
    assert!(Sais::new().sort(&text, &mut suffixes, &tenths(1)).is_err_and(is_refusal));
}

#[test]
fn a_text_that_is_moved_to_huge_pages_keeps_its_letters() {
    let (context, tuning) = (Context::default(), Tuning::default());
    let (mut text, spacing) = (vec![0u64; 17 << 20], 99_991);
    text.iter_mut().step_by(spacing).zip(1..).for_each(|(letter, number)| *letter = number);
    crate::pages::promote(&text, Job::new("", 1, &tuning, &context)).unwrap();
    assert!(text.iter().step_by(spacing).zip(1..).all(|(&letter, number)| letter == number));
}

#[test]
fn the_cheaper_size_of_page_is_taken() {
    let small_pages = |huge: u64, small: u64| {
        let mut pace = Pace::default();
        let is_small = |_: &usize| {
            let is_small = pace.wants_small();
            pace.record(Duration::from_micros(if is_small { small } else { huge }));
            is_small
        };
        (0..1000).filter(is_small).count()
    };
    assert_eq!(small_pages(70, 1000), 0);
    assert!(small_pages(5000, 1000) > 990);
    assert!(small_pages(5000, 6000) < 10);
}

#[test]
fn scratch_space_is_kept_for_the_next_text() {
    let (text, mut sorter, mut suffixes) = (text(), Sais::new(), vec![0u32; 20_000]);
    sorter.sort(&text, &mut suffixes, &threads(1)).unwrap();
    let size = sorter.size_in_bytes();
    sorter.sort(&text[..5000], &mut suffixes[..5000], &threads(1)).unwrap();
    assert!(size >= text.len() / 8 && sorter.size_in_bytes() == size);
    assert_eq!(check_suffix_array(&text[..5000], &suffixes[..5000], &threads(1)), Ok(()));
}
