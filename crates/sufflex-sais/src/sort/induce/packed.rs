//! A copy of the text at two bits a letter. Random reads cost less in a quarter of the memory.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sufflex_core::Error;

use crate::job::Job;
use crate::kernel::{ESCAPE, FEW};
use crate::raw::Raw;
use crate::sort::buckets::few_letters;
use crate::word::Word;

/// Returns the words that the copy would need, if the text looks fit for one.
pub(crate) fn packed_words<I: Word>(text: Raw<'_>, job: Job<'_>) -> Option<usize> {
    let has_marks = I::BITS == 32 && job.tuning.marks && text.len() <= 1 << 31;
    (has_marks && text.len() >= job.tuning.packed_len && few_letters(text).is_some())
        .then(|| 2 * (text.len() / 64) + 4)
}

/// Fills `room` with [`ESCAPE`], a unit for each eight letters, and more of that value.
///
/// Returns `None` if the copy does not pay.
pub(super) fn pack<'a>(
    text: Raw<'_>,
    few: [u8; FEW],
    room: &'a mut [u64],
    job: Job<'_>,
) -> Result<Option<&'a [u16]>, Error> {
    let (blocks, units) = (text.bytes.as_chunks::<64>().0, bytemuck::cast_slice_mut(room));
    // Each escape costs a cache miss that nothing hides, except inside a run of one letter.
    let (escapes, most) = (AtomicUsize::new(0), blocks.len() / 8 + job.tuning.escapes);
    let (first, rest) = units.split_at_mut(1);
    let (inside, after) = rest.split_at_mut(8 * blocks.len());
    first.fill(ESCAPE);
    after.fill(ESCAPE);
    job.for_chunks(inside.as_chunks_mut().0, &|start, packed| {
        for (packed, block) in packed.iter_mut().zip(&blocks[start..]) {
            let is_whole;
            (*packed, is_whole) = job.tuning.kernel.pack(few, block);
            if !is_whole && escapes.fetch_add(escape(few, block, packed), Relaxed) > most {
                return;
            }
        }
    })?;
    Ok((escapes.into_inner() <= most).then_some(units))
}

/// Replaces the units that hold a rare letter, and counts those that are not runs.
fn escape(few: [u8; FEW], block: &[u8; 64], units: &mut [u16; 8]) -> usize {
    let mut count = 0;
    for (unit, eight) in units.iter_mut().zip(block.as_chunks::<8>().0) {
        if eight.iter().any(|letter| few.iter().all(|other| letter != other)) {
            *unit = ESCAPE;
            count += usize::from(*eight != [eight[0]; 8]);
        }
    }
    count
}
