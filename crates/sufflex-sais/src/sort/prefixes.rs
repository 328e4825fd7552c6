//! Sorting the LMS suffixes by packed prefixes, which leaves few ties unless the text repeats.
//!
//! A lesser suffix never has a greater prefix, so different keys are in their final order. Equal
//! keys prove nothing, not even a common letter: they may be padded.
//!
//! A record's first word is its key until its bin is sorted, and from then on a flag: 0 if the
//! record is tied with the one before it, and 1 if it starts a new name.

use sufflex_core::{Error, prefetch};

use super::bits::Bits;
use super::buckets::Buckets;
use super::code::{Code, PREFIX_BITS};
use super::radix::Record;
use super::refine::Refiner;
use crate::job::Job;
use crate::raw::Raw;
use crate::word::Word;

const KEY_BITS: u32 = 32;
/// Each thread has a cursor for each bin, so more of them would only fill the cache.
const MAX_SPREADERS: usize = 16;
const AHEAD: usize = 40;

/// Fills `records` with the members of `lms`, as [`Refiner::refine`] would leave them.
///
/// The first bits of a prefix choose a bin that fits in the cache, and the next 32 are its key.
#[inline(never)]
pub(super) fn sort<I: Word>(
    text: Raw<'_>,
    buckets: &Buckets<'_, I>,
    lms: Bits<'_>,
    records: &mut [Record<I>],
    job: Job<'_>,
) -> Result<(), Error> {
    let (code, alphabet) = (Code::new(buckets, text), buckets.len());
    let bin_bits = (2 * lms.count() / job.tuning.block).max(2).ilog2().min(PREFIX_BITS - KEY_BITS);
    let sizes = spread(text, &code, lms, bin_bits, records, job.percent(0..40))?;

    let (job, total) = (job.percent(40..100), records.len());
    let (mut batches, mut rest, mut sizes) = (Vec::new(), records, &sizes[..]);
    while !rest.is_empty() {
        let (mut bins, mut len) = (0, 0);
        while len < job.tuning.grain.min(rest.len()) {
            (bins, len) = (bins + 1, len + sizes[bins]);
        }
        let done = total - rest.len();
        batches.push((done, &sizes[..bins], rest.split_off_mut(..len).unwrap_or_default()));
        sizes = &sizes[bins..];
    }
    job.each(batches.into_iter(), |(done, sizes, mut records)| {
        job.step(done, total)?;
        let (mut refiner, mut tied) = (Refiner::new(text, alphabet, job), Vec::new());
        for &size in sizes {
            sort_bin(records.split_off_mut(..size).unwrap_or_default(), &mut refiner, &mut tied);
        }
        Ok(())
    })
}

/// Writes each suffix's record into its bin, and returns the sizes of the bins.
#[inline(never)]
fn spread<I: Word>(
    text: Raw<'_>,
    code: &Code,
    lms: Bits<'_>,
    bin_bits: u32,
    mut records: &mut [Record<I>],
    job: Job<'_>,
) -> Result<Vec<usize>, Error> {
    let bin = move |prefix: u64| (prefix >> (64 - bin_bits)) as usize;
    let parts = lms.split(job.threads_for(lms.count()).min(MAX_SPREADERS));
    let mut counts = vec![vec![0usize; 1 << bin_bits]; parts.len()];
    job.each(parts.iter().zip(&mut counts), |(&part, counts)| {
        let counts = &mut counts[..];
        code.for_each_prefix(text, part, job.percent(0..35), |_, prefix| counts[bin(prefix)] += 1)
    })?;
    let mut slots: Vec<_> = parts.iter().map(|_| Vec::with_capacity(1 << bin_bits)).collect();
    let mut sizes = vec![0; 1 << bin_bits];
    for (bin, size) in sizes.iter_mut().enumerate() {
        for (slots, counts) in slots.iter_mut().zip(&counts) {
            slots.push(records.split_off_mut(..counts[bin]).unwrap_or_default().iter_mut());
            *size += counts[bin];
        }
    }
    job.each(parts.into_iter().zip(slots), |(part, mut slots)| {
        code.for_each_prefix(text, part, job.percent(35..100), |at, prefix| {
            let slots = &mut slots[bin(prefix)];
            prefetch(slots.as_slice(), 8);
            let key = I::from_wide(prefix << bin_bits >> (64 - KEY_BITS.min(I::BITS)));
            *slots.next().expect("the first pass counted it") = [key, I::of(at)];
        })
    })?;
    Ok(sizes)
}

/// `tied` is scratch space for the indexes of the records whose key equals the one before.
#[inline(never)]
fn sort_bin<I: Word>(
    records: &mut [Record<I>],
    refiner: &mut Refiner<'_, I>,
    tied: &mut Vec<usize>,
) {
    const WINDOW: usize = 1 << 12;
    refiner.sorter.sort(records);
    tied.resize(tied.len().max(2 * records.len().min(WINDOW) + 2), 0);
    let (tied, pairs) = tied.split_at_mut(records.len().min(WINDOW) + 1);
    let mut start = 0;
    while start < records.len() {
        // A window ends with a whole group, and only the start of a long last one is listed.
        let listed = records.len().min(start + WINDOW);
        let last_key = records[listed - 1][0];
        let end = listed + records[listed..].iter().take_while(|[key, _]| *key == last_key).count();
        let (mut count, mut before) = (0, !records[start][0].wide());
        for (index, [key, _]) in (start..).zip(&mut records[start..listed]) {
            tied[count] = index;
            count += usize::from(key.wide() == before);
            (before, *key) = (key.wide(), I::of(1));
        }
        if end > listed {
            tied[count] = listed;
            count += 1;
        }
        // An index without a neighbour in the list ends a pair. No index is 0.
        let (mut others, mut paired, mut before) = (0, 0, usize::MAX);
        tied[count] = 0;
        for next in 0..count {
            let index = tied[next];
            let is_pair = (index - 1 != before) & (index + 1 != tied[next + 1]) & (index != listed);
            (tied[others], pairs[paired], before) = (index, index, index);
            others += usize::from(!is_pair);
            paired += usize::from(is_pair);
        }
        refiner.refine_pairs(records, &mut pairs[..paired]);
        let (tied, mut done, mut fetched) = (&tied[..others], 0, 0);
        for group in tied.chunk_by(|a, b| a + 1 == *b) {
            done += group.len();
            while fetched < others.min(done + AHEAD) {
                refiner.prefetch(records[tied[fetched] - 1][1].get());
                refiner.prefetch(records[tied[fetched]][1].get());
                fetched += 1;
            }
            let last = group[group.len() - 1];
            refiner.refine(&mut records[group[0] - 1..if last == listed { end } else { last + 1 }]);
        }
        start = end;
    }
}
