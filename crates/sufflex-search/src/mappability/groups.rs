//! Grouping the positions of a text by a hash of the letters that start there.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sufflex_core::{Context, Error, prefetch};

use super::planes::{Planes, ones};

const PHASE: &str = "comparing the words";
/// An entry is a position in its low bits, under some bits of its hash.
const POSITION_BITS: u32 = 42;
/// Those bits are sorted in two halves.
const DIGIT: u32 = (64 - POSITION_BITS) / 2;
/// The most passes over the text that a tight budget may force.
const MOST_PASSES: usize = 32;
/// The most entries that are held at once when memory is no object.
const MOST_ENTRIES: usize = 1 << 27;
/// The most bytes that sorting and comparing a bucket take for each of its entries.
const WORK: u64 = 120;
/// The entries that are put into their buckets at a time.
const DEALT: usize = 256;
/// How many entries ahead the text is prefetched.
const AHEAD: usize = 32;

/// What the positions of a group share.
#[derive(Clone, Copy)]
pub(super) enum Seed {
    /// So many letters.
    Letters(usize),
    /// A word of DNA, or on both strands either it or its reverse complement.
    Dna { len: usize, both_strands: bool },
}

/// The positions that have one hash.
#[derive(Clone, Copy)]
pub(super) struct Group<'a>(&'a [u64]);

impl Group<'_> {
    #[inline]
    pub(super) fn positions(&self) -> impl ExactSizeIterator<Item = usize> {
        self.0.iter().map(|&entry| position(entry))
    }
}

#[inline]
fn position(entry: u64) -> usize {
    (entry & ones(POSITION_BITS as usize)) as usize
}

type Visit<'a> = &'a (dyn Fn(&mut dyn Iterator<Item = Group<'_>>) -> Result<(), Error> + Sync);

/// Gives `visit`, on any thread, every group of two or more positions, many at a time. Positions
/// at which the same `seed` starts are in one group.
pub(super) fn for_each_bucket(
    planes: &Planes,
    seed: Seed,
    context: &Context,
    visit: Visit<'_>,
) -> Result<(), Error> {
    let (Seed::Letters(len) | Seed::Dna { len, .. }) = seed;
    let total: usize = planes.pieces.iter().map(|piece| piece.len() + 1 - len).sum();
    let bits = (total >> 14).max(2).ilog2().min(12);
    let bucket = |hash: u64| (hash >> (64 - bits)) as usize;
    let shares = share_out(&planes.pieces, len, total.div_ceil(context.threads()));
    let counts = context.map(&shares, |share| {
        let mut counts = vec![0usize; 1 << bits];
        hashes(planes, share, seed, |_, hash| counts[bucket(hash)] += 1);
        counts
    });
    let size = |bucket: usize| counts.iter().map(|counts| counts[bucket]).sum::<usize>();
    let fitting = context.memory_budget().map_or(MOST_ENTRIES, |left| (left / 16) as usize);
    // Where the groups are little work, a second pass costs no more than the memory that it saves.
    let wanted = if let Seed::Dna { .. } = seed { total / 64 * 33 + (1 << 16) } else { total };
    let most = fitting.min(wanted).min(MOST_ENTRIES).max(total / MOST_PASSES);

    let (mut room, mut entries) = (context.reservation(PHASE), Vec::new());
    let (mut first, done) = (0, AtomicUsize::new(0));
    while first < 1 << bits {
        let (mut end, mut held) = (first + 1, size(first));
        while end < 1 << bits && held + size(end) <= most {
            (end, held) = (end + 1, held + size(end));
        }
        context.step(PHASE, done.load(Relaxed), total)?;
        if entries.len() < held {
            room.shrink(size_of_val(&std::mem::take(&mut entries)[..]) as u64);
            entries = room.filled(held.max(most.min(total)), 0u64)?;
        }
        let (mut rest, mut places) =
            (&mut entries[..], Vec::from_iter(shares.iter().map(|_| vec![])));
        for bucket in first..end {
            for (places, counts) in places.iter_mut().zip(&counts) {
                places.push(rest.split_off_mut(..counts[bucket]).unwrap_or_default().iter_mut());
            }
        }
        context.map(shares.iter().zip(places), |(share, mut places)| {
            let mut deal = |kept: &[(usize, u64)]| {
                for &(at, hash) in kept {
                    let place = &mut places[bucket(hash) - first];
                    // There are too many buckets for the processor to see where each goes on.
                    prefetch(place.as_slice(), 8);
                    if let Some(entry) = place.next() {
                        *entry = hash << bits >> POSITION_BITS << POSITION_BITS | at as u64;
                    }
                }
            };
            // Whether a word belongs to this pass cannot be guessed, so no branch asks.
            let (mut kept, mut count) = ([(0, 0); DEALT], 0);
            hashes(planes, share, seed, |at, hash| {
                kept[count % DEALT] = (at, hash);
                count += usize::from(bucket(hash).wrapping_sub(first) < end - first);
                if count == DEALT {
                    deal(&kept[..std::mem::take(&mut count)]);
                }
            });
            deal(&kept[..count]);
        });
        let mut rest = &mut entries[..];
        let buckets =
            (first..end).map(|bucket| rest.split_off_mut(..size(bucket)).unwrap_or_default());
        let outcomes = context.map(buckets, |entries| {
            context.step(PHASE, done.fetch_add(entries.len(), Relaxed), total)?;
            let _room = context.reserve(PHASE, size_of_val(entries) as u64)?;
            let entries = shared(entries);
            let mut fetched = 0;
            let groups = entries.chunk_by(|a, b| (a ^ b) >> POSITION_BITS == 0);
            visit(&mut groups.map(|group| {
                let ahead = entries.get(fetched + AHEAD..).unwrap_or_default();
                ahead.iter().take(group.len()).for_each(|&entry| planes.prefetch(position(entry)));
                fetched += group.len();
                Group(group)
            }))
        });
        if let Err(error) = outcomes.into_iter().collect::<Result<(), Error>>() {
            drop(room);
            let whole = || enough((0..1 << bits).map(size).collect(), context.threads());
            return Err(context.with_whole_figure(error, whole));
        }
        first = end;
    }
    Ok(())
}

/// Returns the bytes with which buckets of these sizes are sure to be compared. The entries take
/// half of a budget, or what the fewest that may be held at once need.
fn enough(mut sizes: Vec<usize>, threads: usize) -> u64 {
    sizes.sort_unstable_by(|a, b| b.cmp(a));
    let sum = |count| sizes.iter().take(count).map(|&size| size as u64).sum::<u64>();
    let work = sum(threads) * WORK + threads as u64 * 8192;
    work + work.max(8 * sum(1).max(sum(sizes.len()) / MOST_PASSES as u64))
}

/// Cuts the starts of `len` letters in `pieces` into shares of `size`.
fn share_out(pieces: &[Range<usize>], len: usize, size: usize) -> Vec<Vec<Range<usize>>> {
    let (mut shares, mut left) = (Vec::<Vec<_>>::new(), 0);
    for piece in pieces {
        let mut starts = piece.start..piece.end + 1 - len;
        while !starts.is_empty() {
            if left == 0 {
                shares.push(Vec::new());
                left = size;
            }
            let count = left.min(starts.len());
            shares.last_mut().expect("one was pushed").push(starts.start..starts.start + count);
            (starts.start, left) = (starts.start + count, left - count);
        }
    }
    shares
}

/// Gives `visit` each of `starts` with a hash of its `seed`.
#[inline]
fn hashes(planes: &Planes, starts: &[Range<usize>], seed: Seed, mut visit: impl FnMut(usize, u64)) {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    const OTHER: u64 = 0xd6e8_feb8_6659_fd93;
    let (Seed::Letters(len) | Seed::Dna { len, .. }) = seed;
    let mask = ones(len);
    for starts in starts {
        if let Seed::Dna { both_strands, .. } = seed {
            let mix = |word: u128| ((word >> 64) as u64).wrapping_mul(OTHER) ^ word as u64;
            let ignored = if both_strands { 0 } else { u64::MAX };
            planes.for_each_dna_word(starts.clone(), len, |at, [word, image]| {
                visit(at, mix(word).min(mix(image) | ignored).wrapping_mul(ODD));
            });
        } else if planes.bits() == 2 && len <= 32 {
            for first in starts.clone().step_by(32) {
                let (mut low, mut high) = (planes.read(0, first), planes.read(1, first));
                for at in first..starts.end.min(first + 32) {
                    visit(at, (low & mask | (high & mask) << len).wrapping_mul(ODD));
                    (low, high) = (low >> 1, high >> 1);
                }
            }
        } else {
            for at in starts.clone() {
                let mix = |hash: u64, bit| {
                    (hash.rotate_left(29) ^ planes.read(bit, at) & mask).wrapping_mul(ODD)
                };
                visit(at, (0..planes.bits()).fold(0, mix));
            }
        }
    }
}

/// Sorts `entries` by their hashes, and returns those whose hash is not theirs alone.
fn shared(entries: &mut [u64]) -> &[u64] {
    let digit =
        |entry: u64, half: u32| (entry >> (POSITION_BITS + half * DIGIT)) as usize % (1 << DIGIT);
    if entries.len() < 1 << DIGIT {
        entries.sort_unstable();
    } else {
        let mut next = [[0usize; 1 << DIGIT]; 2];
        for &entry in &*entries {
            next[0][digit(entry, 0)] += 1;
            next[1][digit(entry, 1)] += 1;
        }
        let mut spare = vec![0; entries.len()];
        let (mut from, mut to) = (&mut *entries, &mut spare[..]);
        for (half, next) in (0..).zip(&mut next) {
            next.iter_mut().fold(0, |start, next| start + std::mem::replace(next, start));
            for &entry in &*from {
                to[next[digit(entry, half)]] = entry;
                next[digit(entry, half)] += 1;
            }
            std::mem::swap(&mut from, &mut to);
        }
    }
    let (mut kept, mut is_as_before) = (0, false);
    for at in 0..entries.len() {
        let is_as_next =
            entries.get(at + 1).is_some_and(|next| (next ^ entries[at]) >> POSITION_BITS == 0);
        entries[kept] = entries[at];
        kept += usize::from(is_as_before | is_as_next);
        is_as_before = is_as_next;
    }
    &entries[..kept]
}
