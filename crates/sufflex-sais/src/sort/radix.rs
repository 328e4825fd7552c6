//! Radix sort for records of a key and a position.

use crate::job::Job;
use crate::word::Word;

/// A key, and what it stands for.
pub(super) type Record<I> = [I; 2];

const MAX_DIGIT: u32 = 11;

/// The low bits of a long key, which take no part in its order.
pub(super) const PAYLOAD_BITS: u32 = 16;

/// The only sort by comparisons in the crate, since each costs much to compile.
#[inline(never)]
pub(super) fn sort_long_keys(keys: &mut [u128]) {
    keys.sort_unstable_by_key(|key| key >> PAYLOAD_BITS);
}

/// Sorts records by key in linear time, with a bounded buffer.
pub(crate) struct Sorter<I> {
    buffer: Vec<Record<I>>,
    long_keys: Vec<u128>,
    counts: Vec<[u32; 1 << MAX_DIGIT]>,
    /// At most this many records are sorted by comparisons.
    few: usize,
    /// At most this many records are sorted through the buffer.
    capacity: usize,
}

impl<I: Word> Sorter<I> {
    pub(crate) fn new(job: Job<'_>) -> Self {
        Self {
            buffer: Vec::new(),
            long_keys: Vec::new(),
            counts: Vec::new(),
            few: job.tuning.block / 32,
            capacity: 16 * job.tuning.block,
        }
    }

    pub(crate) fn sort(&mut self, records: &mut [Record<I>]) {
        if records.len() <= self.few {
            return self.sort_few(records);
        }
        let first = records[0][0].wide();
        let varying = records.iter().fold(0, |bits, record| bits | (record[0].wide() ^ first));
        if varying == 0 {
            return;
        }
        let (low, high) = (varying.trailing_zeros(), varying.ilog2() + 1);
        if records.len() > self.capacity {
            return self.split_in_place(records, high.saturating_sub(8));
        }
        // Two passes on the leading bits part nearly all of the records, unless they cluster.
        let width = (records.len().ilog2().clamp(4, MAX_DIGIT)).min((high - low).div_ceil(2));
        let shift = high.saturating_sub(2 * width);
        if self.buffer.len() < records.len() {
            self.buffer.resize(records.len(), [I::ZERO; 2]);
        }
        let buffer = &mut self.buffer[..records.len()];
        let mask = ((1 << width) - 1) % (1 << MAX_DIGIT);
        self.counts.resize(2, [0; 1 << MAX_DIGIT]);
        let [lows, highs] = &mut self.counts[..] else { unreachable!() };
        lows[..=mask].fill(0);
        highs[..=mask].fill(0);
        for record in &*records {
            let digits = record[0].wide() >> shift;
            lows[digits as usize & mask] += 1;
            highs[(digits >> width) as usize & mask] += 1;
        }
        distribute(records, buffer, shift, mask, lows);
        distribute(buffer, records, shift + width, mask, highs);
        if shift > low {
            self.sort_runs(records, shift);
        }
    }

    #[inline(never)]
    fn sort_few(&mut self, records: &mut [Record<I>]) {
        if records.len() <= 16 {
            for next in 1..records.len() {
                let (record, mut slot) = (records[next], next);
                while slot > 0 && records[slot - 1][0] > record[0] {
                    records[slot] = records[slot - 1];
                    slot -= 1;
                }
                records[slot] = record;
            }
            return;
        }
        self.long_keys.resize(self.few, 0);
        let keys = &mut self.long_keys[..records.len()];
        for (long, [key, at]) in keys.iter_mut().zip(&*records) {
            *long = u128::from(key.wide()) << 64 | u128::from(at.wide());
        }
        sort_long_keys(keys);
        for (record, &long) in records.iter_mut().zip(&*keys) {
            *record = [I::from_wide((long >> 64) as u64), I::from_wide(long as u64)];
        }
    }

    /// Sorts `records`, which are in order but for the bits below `shift`.
    #[inline(never)]
    fn sort_runs(&mut self, records: &mut [Record<I>], shift: u32) {
        let mut done = 0;
        while let Some(offset) = records[done..].windows(2).position(|two| two[0][0] > two[1][0]) {
            let (before, after) = records.split_at(done + offset);
            let lead = after[0][0].wide() >> shift;
            let in_run = |record: &&Record<I>| record[0].wide() >> shift == lead;
            let start = before.len() - before.iter().rev().take_while(in_run).count();
            done = before.len() + after.iter().take_while(in_run).count();
            self.sort(&mut records[start..done]);
        }
    }

    /// Sorts by the eight bits from `shift` up without a buffer, and then each part.
    #[inline(never)]
    fn split_in_place(&mut self, records: &mut [Record<I>], shift: u32) {
        let digit = |record: &Record<I>| usize::from((record[0].wide() >> shift) as u8);
        let mut ends = [0; 256];
        records.iter().for_each(|record| ends[digit(record)] += 1);
        let (mut next, mut total) = ([0; 256], 0);
        for (next, end) in next.iter_mut().zip(&mut ends) {
            (*next, total) = (total, total + *end);
            *end = total;
        }
        // Each swap puts one record in its place, and none waits for the one before it.
        while next != ends {
            for part in 0..256 {
                for at in next[part]..ends[part] {
                    let home = &mut next[digit(&records[at])];
                    records.swap(at, *home);
                    *home += 1;
                }
            }
        }
        let mut start = 0;
        for end in ends {
            self.sort(&mut records[start..end]);
            start = end;
        }
    }
}

/// One stable counting pass, on the bits of `mask` from `shift` up, whose values are counted.
#[inline(never)]
fn distribute<I: Word>(
    from: &[Record<I>],
    to: &mut [Record<I>],
    shift: u32,
    mask: usize,
    counts: &mut [u32; 1 << MAX_DIGIT],
) {
    let mask = mask % counts.len();
    let digit = |record: &Record<I>| (record[0].wide() >> shift) as usize & mask;
    let mut total = 0;
    for count in &mut counts[..=mask] {
        (*count, total) = (total, total + *count);
    }
    // Finding several slots before filling any keeps the counts from waiting on the stores.
    let (groups, rest) = from.as_chunks::<8>();
    for group in groups {
        let mut slots = [0; 8];
        slots
            .iter_mut()
            .zip(group)
            .for_each(|(slot, record)| *slot = counts[digit(record)].bump(1));
        slots.iter().zip(group).for_each(|(&slot, record)| to[slot] = *record);
    }
    for record in rest {
        to[counts[digit(record)].bump(1)] = *record;
    }
}
