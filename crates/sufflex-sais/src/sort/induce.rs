//! The two scans that induce every suffix from the sorted LMS suffixes.
//!
//! The L scan goes up the array and the S scan down. Each meets a suffix, and puts the one before
//! it at the cursor of its bucket if that has the scan's type. Both work in blocks: *take* the
//! entries that will induce, *read* their letters with the cache misses overlapped, and *put*.
//!
//! # Invariant
//!
//! The slots that a scan has passed, and those between a bucket's edge and its cursor, hold their
//! final suffixes. The L scan also meets the slots of S suffixes, which hold an LMS suffix or zero.
//! A suffix is put further on than the one that induces it, so a slot is filled before its turn.
//!
//! # The mark
//!
//! Where positions leave an entry's top bit free, it is set if the suffix one *before* is S.
//!
//! | Entry | L scan | S scan |
//! |---|---|---|
//! | Zero: an empty slot, or the whole text | passes | passes |
//! | Plain | induces | passes |
//! | Marked | passes | induces, and clears the mark |
//!
//! The LMS suffixes start plain, as an L suffix is before each. After a break either may stand,
//! since whichever scan reads the break puts nothing.

mod block;
mod packed;
mod reader;
mod relay;
mod scan;

use sufflex_core::Error;

use self::block::Block;
pub(super) use self::packed::packed_words;
use self::reader::Reader;
use self::scan::Scan;
use super::buckets::Buckets;
use crate::job::Job;
use crate::raw::Raw;
use crate::word::Word;

/// One thread at a time takes and puts, so more readers than this would only wait.
const MAX_READERS: usize = 6;

/// Completes `suffixes`, as [`Buckets::place_lms`] left it. `room` has [`packed_words`].
#[inline(never)]
pub(super) fn induce<I: Word>(
    text: Raw<'_>,
    buckets: &Buckets<'_, I>,
    cursors: &mut [I],
    suffixes: &mut [I],
    room: Option<&mut [u64]>,
    job: Job<'_>,
) -> Result<(), Error> {
    let marks = I::BITS == 64 || job.tuning.marks && text.len() as u64 <= 1 << (I::BITS - 1);
    let ends = &*buckets.ends;
    let packed = match buckets
        .few
        .zip(room)
        .filter(|_| buckets.breaks <= text.len() / 512 + job.tuning.escapes)
    {
        Some((few, room)) => {
            packed::pack(text, few, room, job.percent(0..2))?.map(|units| (few, units))
        }
        None => None,
    };

    cursors.iter_mut().zip(buckets.starts()).for_each(|(cursor, start)| *cursor = I::of(start));
    let reader = Reader { text, ends, marks, down: false, packed, kernel: job.tuning.kernel };
    let mut scan = Scan::new(reader, buckets, suffixes, cursors, job.percent(2..50));
    // The breaks and the end of the text are the least suffixes.
    text.pieces().for_each(|piece| scan.induce_from(piece.end));
    run(scan)?;

    cursors.iter_mut().zip(ends).for_each(|(cursor, [_, end])| *cursor = *end);
    let reader = Reader { down: true, ..reader };
    run(Scan::new(reader, buckets, suffixes, cursors, job.percent(50..100)))
}

#[inline(never)]
fn run<I: Word>(mut scan: Scan<'_, I>) -> Result<(), Error> {
    let job = scan.job;
    let threads = job.threads_for(scan.left()).min(MAX_READERS);
    if threads > 1 {
        return relay::run(scan, threads);
    }
    let mut block = Block::new((2 * job.tuning.block).min(scan.left()));
    while scan.left() > 0 {
        scan.report()?;
        if scan.take(&mut block) {
            scan.read_and_put(&mut block);
        } else {
            scan.crawl();
        }
    }
    Ok(())
}
