//! The recursion: a text of names, a name for each LMS suffix whose place is still open.

use sufflex_core::{Error, prefetch};

use super::bits::{Bits, contains, for_each_one, insert};
use super::sort_level;
use super::spare::Spare;
use crate::job::Job;
use crate::letters::Letters;
use crate::word::Word;

const AHEAD: usize = 48;
const BATCH: usize = 512;

/// Fills `order` with `members` in the order of their suffixes, given their `names` in text order.
pub(super) fn sort_by_names<I: Word>(
    members: Bits<'_>,
    names: &mut [I],
    alphabet: usize,
    order: &mut [I],
    spare: Spare<'_>,
    job: Job<'_>,
) -> Result<(), Error> {
    let sorting = job.percent(0..90);
    match alphabet {
        ..=0x100 => sort_level(narrow::<u8, I>(names), alphabet, order, spare, sorting),
        0x101..=0x1_0000 => sort_level(narrow::<u16, I>(names), alphabet, order, spare, sorting),
        _ => sort_level(Letters { symbols: names, breaks: None }, alphabet, order, spare, sorting),
    }?;
    let parts = members.split_with(job.threads_for(names.len()), names);
    job.context.map(parts, |(part, positions)| {
        let mut next = 0;
        part.for_each(|at| {
            positions[next] = I::of(at);
            next += 1;
        });
    });
    let positions = &*names;
    job.percent(90..100).for_chunks(order, &|_, order| {
        for rank in 0..order.len() {
            if let Some(later) = order.get(rank + AHEAD) {
                prefetch(positions, later.get());
            }
            order[rank] = positions[order[rank].get()];
        }
    })
}

/// Packs `names` into a smaller type in place, so that more of them stay in the cache.
fn narrow<S: Word, I: Word>(names: &mut [I]) -> Letters<'_, S> {
    let (len, mut batch) = (names.len(), [S::ZERO; BATCH]);
    for start in (0..len).step_by(BATCH) {
        let end = len.min(start + BATCH);
        batch.iter_mut().zip(&names[start..end]).for_each(|(to, name)| *to = S::of(name.get()));
        bytemuck::cast_slice_mut(names)[start..end].copy_from_slice(&batch[..end - start]);
    }
    Letters { symbols: &bytemuck::cast_slice(names)[..len], breaks: None }
}

/// Takes the records of [`prefixes::sort`](super::prefixes::sort) at the start of `suffixes`, and
/// leaves their positions there, fully sorted.
///
/// A comparison in the reduced text stops at the first name that occurs once. So that text needs
/// only the tied suffixes and the one after each run of them.
pub(super) fn break_ties<I: Word>(
    lms: Bits<'_>,
    suffixes: &mut [I],
    mut spare: Spare<'_>,
    job: Job<'_>,
) -> Result<(), Error> {
    let count = lms.count();
    let mut repeats = spare.take(count / 64 + 2)?;
    unzip(suffixes, count, &mut repeats);
    let tied: usize = tied_words(&repeats).map(|word| word.count_ones() as usize).sum();
    if tied == 0 {
        return Ok(());
    }
    let (sorted, rest) = suffixes.split_at_mut(count);
    if tied < count - count / 4 {
        let mut spare = spare.lend();
        let mut open = spare.take(lms.words().len())?;
        mark_open(lms, sorted, &repeats, &mut open);
        let open = Bits::new(&open);
        if 2 * open.count() <= rest.len() {
            let alphabet = write_names(open, sorted, &repeats, rest);
            let (names, rest) = rest.split_at_mut(open.count());
            let (order, gap) = rest.split_at_mut(open.count());
            sort_by_names(open, names, alphabet, order, spare.or_larger(gap), job)?;
            fill_zeros(sorted, order);
            return Ok(());
        }
    }
    let alphabet = write_names(lms, sorted, &repeats, rest);
    let (names, gap) = rest.split_at_mut(count);
    sort_by_names(lms, names, alphabet, sorted, spare.or_larger(gap), job)
}

/// Moves the positions of `count` records to the front, and sets a bit for each record that is
/// tied with the one before.
fn unzip<I: Word>(suffixes: &mut [I], count: usize, repeats: &mut [u64]) {
    let mut positions = [I::ZERO; 64];
    for (start, word) in (0..count).step_by(64).zip(repeats) {
        let end = count.min(start + 64);
        let records = suffixes[2 * start..2 * end].as_chunks().0;
        *word = records.iter().rev().fold(0, |word, [key, _]| word << 1 | (key.wide() ^ 1));
        positions.iter_mut().zip(records).for_each(|(to, [_, at])| *to = *at);
        suffixes[start..end].copy_from_slice(&positions[..end - start]);
    }
}

/// Lists the words of a bit for each rank that is tied with either neighbour.
fn tied_words(repeats: &[u64]) -> impl Iterator<Item = u64> {
    repeats.windows(2).map(|pair| pair[0] | pair[0] >> 1 | pair[1] << 63)
}

/// Sets the bit of each tied position, and of the next LMS position after it.
fn mark_open<I: Word>(lms: Bits<'_>, sorted: &[I], repeats: &[u64], open: &mut [u64]) {
    for (number, word) in tied_words(repeats).enumerate() {
        for_each_one(word, |bit| insert(open, sorted[64 * number + bit].get()));
    }
    // A one added just above a tied position ripples up to the next LMS position.
    let mut carry = 0;
    for (open, &lms) in open.iter_mut().zip(lms.words()) {
        let sum = u128::from(!lms) + (u128::from(*open) << 1) + carry;
        (*open, carry) = (*open | sum as u64 & lms, sum >> 64);
    }
}

/// Writes the names of `members` to the start of `names` in text order, zeroes their entries in
/// `sorted`, and returns the number of different names.
fn write_names<I: Word>(
    members: Bits<'_>,
    sorted: &mut [I],
    repeats: &[u64],
    names: &mut [I],
) -> usize {
    let is_everyone = members.count() == sorted.len();
    let (mut batch, mut alphabet) = ([[I::ZERO; 2]; BATCH], 0);
    for (start, entries) in (0..).step_by(BATCH).zip(sorted.chunks_mut(BATCH)) {
        let mut len = 0;
        for (rank, entry) in (start..).zip(entries) {
            let is_member = is_everyone || contains(members.words(), entry.get());
            alphabet += usize::from(is_member & !contains(repeats, rank));
            batch[len % BATCH] = [*entry, I::of(alphabet.wrapping_sub(1))];
            len += usize::from(is_member);
            *entry = std::hint::select_unpredictable(is_member, I::ZERO, *entry);
        }
        // LMS positions are never neighbours, so half of each is a slot of its own.
        batch[..len.min(AHEAD)].iter().for_each(|[at, _]| prefetch(names, at.get() / 2));
        for (index, [at, name]) in batch[..len].iter().enumerate() {
            prefetch(names, batch[(index + AHEAD).min(len - 1)][0].get() / 2);
            names[at.get() / 2] = *name;
        }
    }
    let mut next = 0;
    members.for_each(|at| {
        names[next] = names[at / 2];
        next += 1;
    });
    alphabet
}

/// Replaces the zeros of `sorted` by the entries of `order`, in turn.
fn fill_zeros<I: Word>(sorted: &mut [I], order: &[I]) {
    let mut next = 0;
    for entry in sorted {
        let Some(&filler) = order.get(next) else { break };
        let is_open = *entry == I::ZERO;
        *entry = std::hint::select_unpredictable(is_open, filler, *entry);
        next += usize::from(is_open);
    }
}
