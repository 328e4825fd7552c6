//! Naming the LMS substrings in one pass through the text, where few of them differ.
//!
//! Each is looked up in a hash table, and only one occurrence of each is sorted.
//!
//! The pass leaves in each slot of the names its substring's *number*, which is the order of first
//! appearance in that thread's table. Tables are then merged, and numbers replaced by ranks.

use std::sync::atomic::{AtomicBool, Ordering};

use sufflex_core::Error;

use super::bits::{Bits, for_each_one};
use super::refine::Refiner;
use super::spare::Spare;
use super::table::{BATCH, Stop, Table};
use crate::job::Job;
use crate::raw::Raw;
use crate::word::Word;

/// Each thread fills a table of its own, and one thread merges them.
const MAX_TABLES: usize = 8;

/// Writes the rank of each LMS substring among the different ones, and returns their number.
///
/// The text's symbols are less than `letters`. Returns `None` if the dictionary does not pay for
/// this text.
pub(super) fn name<I: Word>(
    text: Raw<'_>,
    letters: usize,
    lms: Bits<'_>,
    names: &mut [I],
    spare: Spare<'_>,
    job: Job<'_>,
) -> Result<Option<usize>, Error> {
    // Numbers have 32 bits, whatever the positions have. So this is compiled only once.
    let numbers = &mut bytemuck::cast_slice_mut(names)[..lms.count()];
    match try_to_name(text, letters, lms, numbers, spare, job) {
        Ok(alphabet) => {
            widen(names);
            Ok(Some(alphabet))
        }
        Err(Stop::Crowded) => Ok(None),
        Err(Stop::Failed(error)) => Err(error),
    }
}

/// Spreads the 32-bit values at the start of `names` over all of it.
fn widen<I: Word>(names: &mut [I]) {
    if const { I::BITS > 32 } {
        for at in (0..names.len()).rev() {
            names[at] = I::of(bytemuck::cast_slice::<I, u32>(names)[at].get());
        }
    }
}

#[inline(never)]
fn try_to_name<'a>(
    text: Raw<'a>,
    letters: usize,
    lms: Bits<'_>,
    names: &mut [u32],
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
        let capacity = members.min(members / 12 + (1 << 12));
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
    others.iter_mut().try_for_each(|other| merge(other, merged))?;
    let ranks = rank(text, letters, merged, job);
    for other in others {
        other.firsts().iter_mut().for_each(|entry| entry[1] = ranks[entry[0].get()][1]);
    }
    let alphabet = ranks.len();
    job.each(parts.into_iter().zip(&mut tables), |((_, numbers), table)| {
        let ranks = &*table.firsts();
        numbers.iter_mut().for_each(|number| *number = ranks[number.get()][1] as u32);
        Ok(())
    })?;
    Ok(alphabet)
}

/// Numbers the substrings that start in `part`.
#[inline(never)]
fn number_part(
    text: Raw<'_>,
    part: Bits<'_>,
    numbers: &mut [u32],
    table: &mut Table<'_>,
    job: Job<'_>,
) -> Result<(), Stop> {
    let (mut starts, mut batch) = ([0; BATCH], [[0; 2]; BATCH]);
    let (mut waiting, mut done, mut piece_end, mut report_at) = (0, 0, 0, 0);
    let mut words = part.span().step_by(64).zip(part.words());
    while done < numbers.len() {
        // A word has at most 32 members.
        while waiting < BATCH - 32 {
            let Some((start, &word)) = words.next() else {
                starts[waiting] = part.successor().unwrap_or(text.len());
                waiting += 1;
                break;
            };
            for_each_one(word, |bit| {
                starts[waiting % BATCH] = start + bit;
                waiting += 1;
            });
        }
        let len = waiting - 1;
        for (substring, pair) in batch.iter_mut().zip(starts[..waiting].windows(2)) {
            if pair[0] > piece_end {
                piece_end = text.piece_end(pair[0]);
            }
            let len = if pair[1] < piece_end { pair[1] - pair[0] + 1 } else { 0 };
            *substring = [len as u64, pair[0] as u64];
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
#[inline(never)]
fn merge(other: &mut Table<'_>, merged: &mut Table<'_>) -> Result<(), Stop> {
    let mut numbers = [0; BATCH];
    for firsts in other.firsts().chunks_mut(BATCH) {
        merged.number(firsts, &mut numbers)?;
        firsts.iter_mut().zip(numbers).for_each(|(first, number)| first[0] = number.into());
    }
    Ok(())
}

/// Returns the position and the rank of each of the table's substrings, by number.
///
/// Different LMS substrings are in the order of any suffixes that start with them.
#[inline(never)]
fn rank<'t>(
    text: Raw<'_>,
    letters: usize,
    table: &'t mut Table<'_>,
    job: Job<'_>,
) -> &'t [[u64; 2]] {
    let (firsts, mut refiner) = (table.firsts(), Refiner::new(text, letters, job));
    refiner.refine(firsts);
    firsts.iter_mut().enumerate().for_each(|(rank, first)| *first = [first[1], rank as u64]);
    refiner.sorter.sort(firsts);
    firsts
}
