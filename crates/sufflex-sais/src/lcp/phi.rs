//! The Φ method: LCP values in text order, where each is at least the one before less one.

use sufflex_core::{Error, prefetch};

use crate::job::Job;
use crate::letters::Letters;
use crate::word::Word;

const AHEAD: usize = 24;
const BATCH: usize = 256;

/// Writes the LCP value of every position that is a multiple of `1 << shift` to `values`.
pub(super) fn fill<S: Word, I: Word>(
    text: Letters<'_, S>,
    suffixes: &[I],
    shift: u32,
    values: &mut [I],
    job: Job<'_>,
) -> Result<(), Error> {
    crate::pages::promote(text.symbols, job)?;
    write_predecessors(suffixes, shift, values, job.percent(0..50))?;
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
    let (mut batch, mut before) = ([[I::ZERO; 2]; BATCH], I::of(suffixes.len()));
    let mask = (1 << shift) - 1;
    for (number, entries) in suffixes.chunks(BATCH).enumerate() {
        if number % (1 << 12) == 0 {
            job.step(number * BATCH, suffixes.len())?;
        }
        let mut len = 0;
        for &at in entries {
            batch[len % BATCH] = [at, before];
            len += usize::from(at.get() & mask == 0);
            before = at;
        }
        batch[..len].iter().for_each(|[at, _]| prefetch(phi, at.get() >> shift));
        batch[..len].iter().for_each(|[at, before]| phi[at.get() >> shift] = *before);
    }
    Ok(())
}
