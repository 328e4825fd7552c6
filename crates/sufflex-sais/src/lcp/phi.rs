//! The Φ method: LCP values in text order, where each is at least the one before less one.

use std::sync::{Mutex, PoisonError};

use sufflex_core::{Error, prefetch};

use crate::job::Job;
use crate::raw::Raw;
use crate::word::Word;

/// Where values are sampled, one position in `1 << SHIFT` is.
pub(super) const SHIFT: u32 = 5;
const AHEAD: usize = 24;
const BATCH: usize = 1024;

/// Writes the LCP value of every position that is a multiple of `1 << shift` to `values`, and its
/// Φ to `partners` unless that is empty.
pub(super) fn fill<I: Word>(
    text: Raw<'_>,
    suffixes: &[I],
    shift: u32,
    values: &mut [I],
    partners: &mut [I],
    job: Job<'_>,
) -> Result<(), Error> {
    crate::pages::promote(text.bytes, job)?;
    write_predecessors(suffixes, shift, values, job.percent(0..50))?;
    partners.copy_from_slice(&values[..partners.len()]);
    // Each part starts from nothing, which may cost a whole comparison, so there are few.
    let size = values.len().div_ceil(job.threads_for(text.len())).max(1);
    job.each(values.chunks_mut(size).enumerate(), |(part, values)| {
        let (first, mut common) = (part * size, 0);
        for index in 0..values.len() {
            if index % (1 << 18) == 0 {
                job.percent(50..100).step(index, values.len())?;
            }
            if let Some(later) = values.get(index + AHEAD) {
                text.prefetch_stride(later.get() + usize::saturating_sub(common, AHEAD << shift));
            }
            let (at, before) = ((first + index) << shift, values[index].get());
            common += text.common_prefix(at + common, before + common, usize::MAX);
            values[index] = I::of(common);
            common = common.saturating_sub(1 << shift);
        }
        Ok(())
    })
}

/// Writes Φ, the position of the suffix that is one rank lower. The text's end stands for none.
fn write_predecessors<I: Word>(
    suffixes: &[I],
    shift: u32,
    phi: &mut [I],
    job: Job<'_>,
) -> Result<(), Error> {
    // Threads pick out the samples side by side, and take turns to write them.
    let threads = if shift == 0 { 1 } else { job.threads_for(suffixes.len()) };
    let (size, mask) = (suffixes.len().div_ceil(threads).max(1), (1 << shift) - 1);
    let phi = Mutex::new(phi);
    let write = |pairs: &[[I; 2]]| {
        let phi = &mut **phi.lock().unwrap_or_else(PoisonError::into_inner);
        for pairs in pairs.chunks(256) {
            pairs.iter().for_each(|[at, _]| prefetch(phi, at.get() >> shift));
            pairs.iter().for_each(|[at, before]| phi[at.get() >> shift] = *before);
        }
    };
    job.each(suffixes.chunks(size).enumerate(), |(part, entries)| {
        let mut before = if part == 0 { I::of(suffixes.len()) } else { suffixes[part * size - 1] };
        let (mut pairs, mut len) = ([[I::ZERO; 2]; 2 * BATCH], 0);
        for (number, batch) in entries.chunks(BATCH).enumerate() {
            if number % (1 << 10) == 0 {
                job.step(number * BATCH, entries.len())?;
            }
            for &at in batch {
                pairs[len % (2 * BATCH)] = [at, before];
                len += usize::from(at.get() & mask == 0);
                before = at;
            }
            if len >= BATCH {
                write(&pairs[..std::mem::take(&mut len)]);
            }
        }
        write(&pairs[..len]);
        Ok(())
    })
}
