//! The two scans that induce every suffix from the sorted LMS suffixes.
//!
//! The L scan goes up the array and the S scan down. Each meets a suffix, and puts the one before
//! it at the cursor of its bucket if that has the scan's type. Both work in blocks: *take* the
//! entries that will induce, *read* their letters with the cache misses overlapped, and *put*.

mod block;
mod reader;
mod relay;
mod scan;

use sufflex_core::Error;

use self::block::Block;
use self::reader::Reader;
use self::scan::Scan;
use super::buckets::{Buckets, CACHED_LETTERS};
use crate::job::Job;
use crate::letters::Letters;
use crate::word::Word;

/// One thread at a time takes and puts, so more readers than this would only wait.
const MAX_READERS: usize = 6;

/// Completes `suffixes`, as [`Buckets::place_lms`] left it.
pub(super) fn induce<S: Word, I: Word>(
    text: Letters<'_, S>,
    buckets: &Buckets<'_, I>,
    cursors: &mut [I],
    suffixes: &mut [I],
    job: Job<'_>,
) -> Result<(), Error> {
    let marks = job.tuning.marks && text.len() as u64 <= 1 << (I::BITS - 1);
    let (ends, slots) = (&*buckets.ends, buckets.breaks..text.len());

    cursors.iter_mut().zip(buckets.starts()).for_each(|(cursor, start)| *cursor = I::of(start));
    let reader = Reader::<S, I, false> { text, ends, marks };
    let mut scan = Scan::new(reader, suffixes, cursors, slots.clone(), job.percent(0..50));
    // The breaks and the end of the text are the least suffixes.
    text.pieces().for_each(|piece| scan.induce_from(piece.end));
    run(scan)?;

    cursors.iter_mut().zip(ends).for_each(|(cursor, [_, end])| *cursor = *end);
    let reader = Reader::<S, I, true> { text, ends, marks };
    run(Scan::new(reader, suffixes, cursors, slots, job.percent(50..100)))
}

fn run<S: Word, I: Word, const DOWN: bool>(mut scan: Scan<'_, S, I, DOWN>) -> Result<(), Error> {
    let (job, reader) = (scan.job, scan.reader);
    let threads = job.threads_for(scan.left()).min(MAX_READERS);
    if threads > 1 {
        return relay::run(scan, threads);
    }
    let mut block = Block::new(job.tuning.block.min(scan.left()));
    while scan.left() > 0 {
        scan.report()?;
        if !scan.take(&mut block) {
            scan.crawl();
        } else if reader.marks && reader.ends.len() <= CACHED_LETTERS {
            scan.read_and_put(&block);
        } else {
            block.read(reader);
            scan.put(&block);
        }
    }
    Ok(())
}
