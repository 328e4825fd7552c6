//! Breaking the ties that packed prefixes leave, by a recursion on little more than those.
//!
//! A comparison in the reduced text stops at the first name that occurs once. So that text needs
//! only the *open* suffixes: the tied ones, and the one after each run of them.
//!
//! | Bits | One for each | Set if |
//! |---|---|---|
//! | `repeats` | Rank | The suffix has the name of the one before it |
//! | `ranks`, at first | Rank | The suffix shares its name with a neighbour |
//! | `open` | Position | An open suffix starts there |
//! | `ranks`, later | Rank | The suffix goes into the recursion |
//!
//! Every suffix that is not tied has its final rank already. So the recursion's result goes back
//! to the ranks that its members came from, in order.

use sufflex_core::Error;

use super::bits::{Bits, contains, insert};
use super::reduce::{Recursion, sort_by_names};
use super::spare::Spare;
use crate::job::Job;
use crate::kernel::portable::top_bits;
use crate::kernel::prefetch_far;
use crate::word::Word;

/// Takes the records of [`prefixes::sort`](super::prefixes::sort) at the start of `suffixes`, and
/// leaves their positions there, fully sorted.
#[inline(never)]
pub(super) fn break_ties<I: Word>(
    lms: Bits<'_>,
    suffixes: &mut [I],
    recurse: Recursion<I>,
    mut spare: Spare<'_>,
    job: Job<'_>,
) -> Result<(), Error> {
    let count = lms.count();
    // Each has a bit for each rank.
    let (mut repeats, mut ranks) =
        (spare.take::<u64>(count / 64 + 2)?, spare.take(count.div_ceil(64))?);
    unzip(suffixes, count, &mut repeats);
    for (tied, pair) in ranks.iter_mut().zip(repeats.windows(2)) {
        *tied = pair[0] | pair[0] >> 1 | pair[1] << 63;
    }
    let tied = Bits::new(&ranks);
    if tied.count() == 0 {
        return Ok(());
    }
    job.step(0, 1)?;
    let (sorted, rest) = suffixes.split_at_mut(count);
    if tied.count() < count - count / 4 {
        let mut spare = spare.lend();
        let mut open = spare.take(lms.words().len())?;
        mark_open(lms, sorted, tied, &mut open);
        let open = Bits::new(&open);
        if 2 * open.count() <= rest.len() {
            find_ranks(open, sorted, &mut ranks, job)?;
            let ranks = Bits::new(&ranks);
            let alphabet = write_names(open, ranks, sorted, &repeats, rest);
            let (names, rest) = rest.split_at_mut(open.count());
            let (order, gap) = rest.split_at_mut(open.count());
            sort_by_names(open, names, alphabet, order, recurse, spare.or_larger(gap), job)?;
            let mut next = 0;
            ranks.for_each(|rank| {
                sorted[rank] = order[next];
                next += 1;
            });
            return Ok(());
        }
    }
    ranks.fill(u64::MAX);
    ranks[(count - 1) / 64] >>= count.wrapping_neg() % 64;
    let alphabet = write_names(lms, Bits::new(&ranks), sorted, &repeats, rest);
    let (names, gap) = rest.split_at_mut(count);
    sort_by_names(lms, names, alphabet, sorted, recurse, spare.or_larger(gap), job)
}

/// Moves the positions of `count` records to the front, and sets a bit for each record that is
/// tied with the one before.
#[inline(never)]
fn unzip<I: Word>(suffixes: &mut [I], count: usize, repeats: &mut [u64]) {
    let mut positions = [I::ZERO; 64];
    for (start, word) in (0..count).step_by(64).zip(repeats) {
        let end = count.min(start + 64);
        let records = suffixes[2 * start..2 * end].as_chunks().0;
        let mut flags = [0; 64];
        flags
            .iter_mut()
            .zip(records)
            .for_each(|(flag, [key, _])| *flag = (key.wide() as u8).wrapping_sub(1));
        *word = top_bits(&flags);
        positions.iter_mut().zip(records).for_each(|(to, [_, at])| *to = *at);
        suffixes[start..end].copy_from_slice(&positions[..end - start]);
    }
}

/// Sets the bit of each tied position, and of the next LMS position after it.
#[inline(never)]
fn mark_open<I: Word>(lms: Bits<'_>, sorted: &[I], tied: Bits<'_>, open: &mut [u64]) {
    tied.for_each_batch(|ranks| {
        ranks.iter().for_each(|&rank| prefetch_far(open, sorted[rank].get() / 64));
        ranks.iter().for_each(|&rank| insert(open, sorted[rank].get()));
    });
    // A one added just above a tied position ripples up to the next LMS position.
    let mut carry = 0;
    for (open, &lms) in open.iter_mut().zip(lms.words()) {
        let sum = u128::from(!lms) + (u128::from(*open) << 1) + carry;
        (*open, carry) = (*open | sum as u64 & lms, sum >> 64);
    }
}

/// Sets the bits of the ranks at which the `open` positions stand.
#[inline(never)]
fn find_ranks<I: Word>(
    open: Bits<'_>,
    sorted: &[I],
    ranks: &mut [u64],
    job: Job<'_>,
) -> Result<(), Error> {
    let (open, size) = (open.words(), ranks.len().div_ceil(job.threads_for(sorted.len())));
    job.each(sorted.chunks(64 * size).zip(ranks.chunks_mut(size)), |(sorted, ranks)| {
        let (blocks, rest) = sorted.as_chunks::<64>();
        let is_open = |word: u64, at: &I| word >> 1 | open[at.get() / 64] >> (at.get() % 64) << 63;
        for (number, (block, word)) in blocks.iter().zip(&mut *ranks).enumerate() {
            let later = blocks.get(number + 2).unwrap_or(block);
            *word = block.iter().zip(later).fold(0, |word, (at, later)| {
                prefetch_far(open, later.get() / 64);
                is_open(word, at)
            });
        }
        if !rest.is_empty() {
            ranks[blocks.len()] = rest.iter().fold(0, is_open) >> (64 - rest.len());
        }
        job.step(0, 1)
    })
}

/// Writes the names of `members`, which stand at `ranks`, to the start of `names` in text order.
/// Returns the number of different names.
#[inline(never)]
fn write_names<I: Word>(
    members: Bits<'_>,
    ranks: Bits<'_>,
    sorted: &[I],
    repeats: &[u64],
    names: &mut [I],
) -> usize {
    let mut alphabet = 0;
    // LMS positions are never neighbours, so half of each is a slot of its own.
    ranks.for_each_batch(|ranks| {
        ranks.iter().for_each(|&rank| prefetch_far(names, sorted[rank].get() / 2));
        for &rank in ranks {
            alphabet += usize::from(!contains(repeats, rank));
            names[sorted[rank].get() / 2] = I::of(alphabet - 1);
        }
    });
    let mut next = 0;
    members.for_each(|at| {
        names[next] = names[at / 2];
        next += 1;
    });
    alphabet
}
