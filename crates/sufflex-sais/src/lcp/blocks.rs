//! LCP values in rank order, from comparisons that start at a bound which a sample gives.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::thread;

use sufflex_core::{Error, Reservation, prefetch};

use super::lines::{BATCH, Lines};
use super::phi::{self, SHIFT};
use crate::job::{COMPARING, Job};
use crate::kernel::STRIDE;
use crate::raw::Raw;
use crate::word::Word;

/// How many steps early the memory is asked, where a step is short and where it is long.
const AHEAD: usize = 64;
const LONG_AHEAD: usize = 24;
/// The bytes a symbol that must be left of the budget before any is spent on speed alone. The sink
/// may be keeping the values, and must not be refused on that account.
const PLENTY: u64 = 6;

pub(super) fn sample_bytes<I>(suffixes: &[I]) -> u64 {
    size_of_val(suffixes) as u64 >> SHIFT
}

/// Returns how many values [`stream`] holds at a time.
pub(super) fn buffer_len(len: usize, job: Job<'_>) -> usize {
    match job.threads_for(len / 32) {
        1 => len.min(job.tuning.grain.div_ceil(4)),
        threads => 2 * (len / 64).min(16 * job.tuning.grain).max(threads * job.tuning.grain),
    }
}

pub(super) fn fill<I: Word>(
    text: Raw<'_>,
    suffixes: &[I],
    values: &mut [I],
    job: Job<'_>,
) -> Result<(), Error> {
    let source = Source::new(text, suffixes, job.percent(0..15))?;
    job.percent(15..100).for_chunks(values, &|start, values| source.fill(start, values))
}

pub(super) fn stream<I: Word>(
    text: Raw<'_>,
    suffixes: &[I],
    job: Job<'_>,
    sink: &mut dyn FnMut(&[I]),
) -> Result<(), Error> {
    let source = Source::new(text, suffixes, job.percent(0..15))?;
    let (mut buffer, job) = (vec![I::ZERO; buffer_len(text.len(), job)], job.percent(15..100));
    let threads = job.threads_for(text.len() / 32);
    if threads == 1 {
        for start in (0..text.len()).step_by(buffer.len().max(1)) {
            job.step(start, text.len())?;
            let len = buffer.len().min(text.len() - start);
            source.fill(start, &mut buffer[..len]);
            sink(&buffer[..len]);
        }
        return Ok(());
    }
    // The other threads fill one half while this one hands over the other, and then joins them.
    let (half, size) = (buffer.len() / 2, job.tuning.grain.div_ceil(8));
    let ((mut next, mut last), mut waiting) = (buffer.split_at_mut(half), 0);
    for start in (0..text.len()).step_by(half) {
        job.step(start, text.len())?;
        let len = half.min(text.len() - start);
        let parts = Mutex::new((start..).step_by(size).zip(next[..len].chunks_mut(size)));
        let take = || parts.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || std::iter::from_fn(take).for_each(|(rank, part)| source.fill(rank, part));
        help(threads - 1, &work, &mut || last[..waiting].chunks(2 * size).for_each(&mut *sink));
        (next, last, waiting) = (last, next, len);
    }
    sink(&last[..waiting]);
    Ok(())
}

/// Runs `work` on up to so many `others`, and on this thread once it has run `first`.
fn help(others: usize, work: &(dyn Fn() + Sync), first: &mut dyn FnMut()) {
    thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).map(drop);
        let _ = (0..others).try_for_each(spawn);
        first();
        work();
    });
}

struct Source<'a, I> {
    text: Raw<'a>,
    suffixes: &'a [I],
    samples: Vec<I>,
    /// Φ of each sample, or nothing if memory is short.
    partners: Vec<I>,
    lines: Option<Lines>,
    /// The letters found equal beyond the samples' bounds.
    compared: AtomicU64,
    _room: Option<Reservation>,
}

impl<'a, I: Word> Source<'a, I> {
    /// The letters that the first comparison looks at.
    fn short(&self) -> usize {
        STRIDE >> self.text.shift
    }

    fn new(text: Raw<'a>, suffixes: &'a [I], job: Job<'_>) -> Result<Self, Error> {
        let (len, bytes) = (text.len(), text.bytes);
        let count = len.div_ceil(1 << SHIFT);
        let has_plenty = len >= 8 * job.tuning.grain
            && job.context.memory_budget().is_none_or(|left| left / PLENTY >= len as u64);
        let is_dna = has_plenty && text.shift == 0 && Lines::suit(bytes);
        let more = count * size_of::<I>() + usize::from(is_dna) * Lines::size_in_bytes(len);
        let room = has_plenty.then(|| job.context.reserve(COMPARING, more as u64).ok()).flatten();
        let mut samples = crate::pages::zeroed(count);
        let mut partners = crate::pages::zeroed(if room.is_some() { count } else { 0 });
        phi::fill(text, suffixes, SHIFT, &mut samples, &mut partners, job.percent(0..80))?;
        let lines = match is_dna && room.is_some() {
            true => Lines::new(bytes, &samples, job.percent(80..100))?,
            false => None,
        };
        let compared = AtomicU64::new(0);
        Ok(Self { text, suffixes, samples, partners, lines, compared, _room: room })
    }

    /// Writes the values of the ranks from `start` on.
    fn fill(&self, start: usize, values: &mut [I]) {
        let skipped = usize::from(start == 0).min(values.len());
        values[..skipped].fill(I::ZERO);
        let (mut long, mut mostly_long) = ([0; BATCH], false);
        let batches = (start + skipped..).step_by(BATCH).zip(values[skipped..].chunks_mut(BATCH));
        for (rank, values) in batches {
            let suffixes = &self.suffixes[rank - 1..];
            let count = match &self.lines {
                Some(lines) => lines.bound(suffixes, values, &mut long),
                _ if mostly_long => {
                    long.iter_mut().zip(0..).for_each(|(slot, index)| *slot = index);
                    values.fill(I::ZERO);
                    self.apply_samples(suffixes, values, &mut long[..values.len()])
                }
                _ => {
                    let count = self.compare_short(suffixes, values, &mut long);
                    self.apply_samples(suffixes, values, &mut long[..count])
                }
            };
            if count > 0 && self.compared.load(Relaxed) <= self.most_compared() {
                let compared = self.compare_long(suffixes, values, &long[..count]);
                self.compared.fetch_add(compared, Relaxed);
            }
            let is_long = |value: &&I| **value >= I::of(self.short());
            mostly_long = self.lines.is_none() && values.iter().filter(is_long).count() > BATCH / 2;
        }
    }

    /// A value passes its bound by at most the rise between the samples around it, and the rises
    /// add up to about the text's length. So only a forged array needs more, and it gets no more.
    fn most_compared(&self) -> u64 {
        (2 * self.text.len() as u64 + (4 << SHIFT)) << SHIFT
    }

    /// Compares the starts of neighbours, which costs one cache miss for each. Lists the pairs
    /// that agree all the way in `long`, and returns their number.
    fn compare_short(&self, suffixes: &[I], values: &mut [I], long: &mut [u16; BATCH]) -> usize {
        let (text, mut count) = (self.text, 0);
        for (index, (value, pair)) in values.iter_mut().zip(suffixes.windows(2)).enumerate() {
            if let Some(later) = suffixes.get(index + AHEAD) {
                text.prefetch_stride(later.get());
            }
            let common = text.common_prefix(pair[0].get(), pair[1].get(), self.short());
            *value = I::of(common);
            long[count % BATCH] = index as u16;
            count += usize::from(common == self.short());
        }
        count
    }

    /// Raises each listed value to the bound from the sample before it. Keeps in the list, and
    /// counts, those that the sample after it does not bound from above by as much.
    fn apply_samples(&self, suffixes: &[I], values: &mut [I], long: &mut [u16]) -> usize {
        let position = |index: u16| suffixes[usize::from(index) + 1].get();
        let fetch = |&index: &u16| prefetch(&self.samples, position(index) >> SHIFT);
        long.iter().take(AHEAD).for_each(fetch);
        let mut count = 0;
        for step in 0..long.len() {
            long.get(step + AHEAD).into_iter().for_each(fetch);
            let index = long[step];
            let (at, value) = (position(index), &mut values[usize::from(index)]);
            let (sample, offset) = (at >> SHIFT, at % (1 << SHIFT));
            let least = self.samples[sample].get().saturating_sub(offset).max(value.get());
            let most = self.samples.get(sample + 1).map(|next| next.get() + (1 << SHIFT) - offset);
            *value = I::of(least);
            long[count] = index;
            count += usize::from(most != Some(least));
        }
        count
    }

    /// Compares each listed pair from its value on, and returns the number of equal letters read.
    ///
    /// A pair that agrees as far as the next sample, and is there that sample's own pair, has the
    /// rest of its value from it.
    fn compare_long(&self, suffixes: &[I], values: &mut [I], long: &[u16]) -> u64 {
        let (text, mut gained) = (self.text, 0);
        let pair = |index: u16| [0, 1].map(|side| suffixes[usize::from(index) + side].get());
        for step in 0..long.len() + LONG_AHEAD {
            if let Some(&later) = long.get(step) {
                let (known, next) =
                    (values[usize::from(later)].get(), (pair(later)[1] >> SHIFT) + 1);
                pair(later).into_iter().for_each(|at| text.prefetch_stride(at + known));
                if next < self.partners.len() {
                    prefetch(&self.partners, next);
                    prefetch(&self.samples, next);
                }
            }
            if let Some(&index) = long.get(step.wrapping_sub(LONG_AHEAD)) {
                let ([before, at], value) = (pair(index), &mut values[usize::from(index)]);
                let (known, next) = (value.get(), (at >> SHIFT) + 1);
                let gap = (next << SHIFT) - at;
                let joins = self.partners.get(next).is_some_and(|phi| phi.get() == before + gap);
                let limit = if joins { gap.saturating_sub(known) } else { usize::MAX };
                let more = text.common_prefix(before + known, at + known, limit);
                *value = I::of(match joins && more == limit {
                    true => gap + self.samples[next].get(),
                    false => known + more,
                });
                gained += more as u64;
            }
        }
        gained
    }
}
