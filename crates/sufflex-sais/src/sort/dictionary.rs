//! Naming the LMS substrings in one pass through the text, where few of them differ.
//!
//! Each is looked up in a hash table, and only one occurrence of each is sorted.

use std::sync::atomic::{AtomicBool, Ordering};

use sufflex_core::Error;

use super::bits::{Bits, for_each_one};
use super::refine::Refiner;
use super::spare::Spare;
use super::table::{Stop, Substring, Table};
use crate::job::Job;
use crate::raw::Raw;
use crate::word::Word;

const BATCH: usize = 128;
/// Each thread fills a table of its own, and one thread merges them.
const MAX_TABLES: usize = 8;

/// Writes the rank of each LMS substring among the different ones, and returns their number.
///
/// Returns `None` if the dictionary does not pay for this text.
pub(super) fn name<I: Word>(
    text: Raw<'_>,
    lms: Bits<'_>,
    names: &mut [I],
    spare: Spare<'_>,
    job: Job<'_>,
) -> Result<Option<usize>, Error> {
    match try_to_name(text, lms, names, spare, job) {
        Ok(alphabet) => Ok(Some(alphabet)),
        Err(Stop::Crowded) => Ok(None),
        Err(Stop::Failed(error)) => Err(error),
    }
}

fn try_to_name<'a, I: Word>(
    text: Raw<'a>,
    lms: Bits<'_>,
    names: &mut [I],
    mut spare: Spare<'a>,
    job: Job<'_>,
) -> Result<usize, Stop> {
    let mut parts = lms.split_with(job.threads_for(lms.count()).min(MAX_TABLES), names);
    let mut tables = Vec::new();
    for (number, (part, _)) in parts.iter().enumerate() {
        // The first table takes in the others, so it gets half of the room.
        let (members, shares) = match number {
            0 => (lms.count(), parts.len().min(2)),
            _ => (part.count(), parts.len() - number),
        };
        let capacity = members.min(members / 8 + (1 << 12));
        tables.push(Table::new(text, capacity, spare.share(shares))?);
    }
    let is_crowded = AtomicBool::new(false);
    job.each(parts.iter_mut().zip(&mut tables), |((part, numbers), table)| {
        match number_part(text, *part, numbers, table, job.percent(0..80)) {
            Ok(()) => {}
            Err(Stop::Crowded) => is_crowded.store(true, Ordering::Relaxed),
            Err(Stop::Failed(error)) => return Err(error),
        }
        Ok(())
    })?;
    if is_crowded.into_inner() {
        return Err(Stop::Crowded);
    }

    let (merged, others) = tables.split_first_mut().expect("there is an LMS suffix");
    others.iter_mut().try_for_each(|other| merge(text, other, merged))?;
    let ranks = rank(text, merged, job);
    for other in others {
        other.firsts().iter_mut().for_each(|entry| entry[1] = ranks[entry[0].get()][1]);
    }
    let alphabet = ranks.len();
    job.each(parts.into_iter().zip(&mut tables), |((_, numbers), table)| {
        let ranks = &*table.firsts();
        numbers.iter_mut().for_each(|number| *number = ranks[number.get()][1]);
        Ok(())
    })?;
    Ok(alphabet)
}

/// Numbers the substrings that start in `part`.
fn number_part<I: Word>(
    text: Raw<'_>,
    part: Bits<'_>,
    numbers: &mut [I],
    table: &mut Table<'_, I>,
    job: Job<'_>,
) -> Result<(), Stop> {
    let (mut starts, mut batch) = ([0; BATCH + 64], [Substring::default(); BATCH + 64]);
    let (mut waiting, mut done, mut piece_end, mut report_at) = (0, 0, 0, 0);
    let mut words = part.span().step_by(64).zip(part.words());
    while done < numbers.len() {
        while waiting < BATCH {
            let Some((start, &word)) = words.next() else {
                starts[waiting] = part.successor().unwrap_or(text.len());
                waiting += 1;
                break;
            };
            for_each_one(word, |bit| {
                starts[waiting] = start + bit;
                waiting += 1;
            });
        }
        let len = waiting - 1;
        for (substring, pair) in batch.iter_mut().zip(starts[..waiting].windows(2)) {
            if pair[0] > piece_end {
                piece_end = text.piece_end(pair[0]);
            }
            let len = if pair[1] < piece_end { pair[1] - pair[0] + 1 } else { 0 };
            *substring = Substring::new(&text, pair[0], len);
        }
        table.number(&batch[..len], &mut numbers[done..done + len])?;
        (starts[0], waiting, done) = (starts[len], 1, done + len);
        if table.used() > done / 3 + (1 << 15) {
            return Err(Stop::Crowded);
        }
        if done >= report_at {
            job.step(done, numbers.len())?;
            report_at += 8 * job.tuning.grain;
        }
    }
    Ok(())
}

/// Puts the substrings of `other` into `merged`, and leaves their numbers there as its keys.
fn merge<I: Word>(
    text: Raw<'_>,
    other: &mut Table<'_, I>,
    merged: &mut Table<'_, I>,
) -> Result<(), Stop> {
    let (mut batch, mut numbers) = ([Substring::default(); BATCH], [I::ZERO; BATCH]);
    for firsts in other.firsts().chunks_mut(BATCH) {
        for (substring, [len, at]) in batch.iter_mut().zip(&*firsts) {
            *substring = Substring::new(&text, at.get(), len.get());
        }
        merged.number(&batch[..firsts.len()], &mut numbers)?;
        firsts.iter_mut().zip(numbers).for_each(|(first, number)| first[0] = number);
    }
    Ok(())
}

/// Returns the position and the rank of each of the table's substrings, by number.
///
/// Different LMS substrings are in the order of any suffixes that start with them.
fn rank<'t, I: Word>(text: Raw<'_>, table: &'t mut Table<'_, I>, job: Job<'_>) -> &'t [[I; 2]] {
    let (firsts, mut refiner) = (table.firsts(), Refiner::new(text, job));
    refiner.refine(firsts);
    firsts.iter_mut().enumerate().for_each(|(rank, first)| *first = [first[1], I::of(rank)]);
    refiner.sorter.sort(firsts);
    firsts
}
