//! Counting the equal words of DNA, where a word of up to 64 letters is two numbers.
//!
//! A word and its reverse complement share a group, so only the forward strand is read.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use sufflex_core::{Context, Error, prefetch};

use super::groups::{Group, Seed, for_each_bucket};
use super::planes::Planes;

const PHASE: &str = "comparing the words";
/// The counts whose cache misses overlap.
const BATCH: usize = 64;

/// Writes the number of sites of each word of `k` letters to `counts`, which start at zero.
pub(super) fn count_equal(
    planes: &Planes,
    k: usize,
    both_strands: bool,
    counts: &mut [AtomicU32],
    context: &Context,
) -> Result<(), Error> {
    // A word that is its own reverse complement has a site on each strand.
    for piece in &planes.pieces {
        planes.for_each_dna_word(piece.start..piece.end + 1 - k, k, |at, [word, image]| {
            *counts[at].get_mut() = 1 + u32::from(both_strands & (word == image));
        });
    }
    let key = |at: usize| {
        let [word, image] = planes.dna_word(at, k);
        if both_strands { (word.min(image), word == image) } else { (word, false) }
    };
    let counts = &*counts;
    for_each_bucket(planes, Seed::Dna { len: k, both_strands }, context, &|groups| {
        let (mut room, mut mixed, mut waiting) = (context.reservation(PHASE), vec![], vec![]);
        let flush = |waiting: &mut Vec<(usize, u32)>| {
            waiting.drain(..).for_each(|(at, count)| counts[at].store(count, Relaxed));
        };
        let mut set = |at: usize, copies: usize, (_, is_own_image): (u128, bool)| {
            prefetch(counts, at);
            let count = u32::try_from(copies << u8::from(is_own_image)).unwrap_or(u32::MAX);
            waiting.push((at, count));
            if waiting.len() == BATCH {
                flush(&mut waiting);
            }
        };
        let is_plain = |group: Group<'_>| {
            let mut keys = group.positions().map(key);
            keys.next().filter(|&first| keys.all(|other| other == first))
        };
        for group in groups {
            let len = group.positions().len();
            if let Some(key) = is_plain(group) {
                group.positions().for_each(|at| set(at, len, key));
                continue;
            }
            mixed.clear();
            room.make_room(&mut mixed, len)?;
            mixed.extend(group.positions().map(|at| (key(at), at)));
            mixed.sort_unstable_by_key(|&(key, _)| key);
            for equal in mixed.chunk_by(|a, b| a.0 == b.0) {
                equal.iter().for_each(|&(key, at)| set(at, equal.len(), key));
            }
        }
        flush(&mut waiting);
        Ok(())
    })
}
