//! The choice between the two ways to name LMS substrings. Either gives the same array.

use super::bits::{Bits, for_each_one};
use super::buckets::Buckets;
use super::code::PREFIX_BITS;
use super::radix::sort_long_keys;
use super::table::{hash, long_key};
use crate::job::Naming;
use crate::raw::Raw;
use crate::word::Word;

const MIN_SAMPLES: usize = 16;

/// Packed prefixes pay where they leave few ties, and a dictionary where LMS substrings repeat.
pub(super) fn choose<I: Word>(text: Raw<'_>, buckets: &Buckets<'_, I>, lms: Bits<'_>) -> Naming {
    if buckets.len() > 256 + text.len() / 64 {
        return Naming::Prefixes;
    }
    let letters_in_prefix = PREFIX_BITS as f32 / buckets.entropy(text.len()).max(1.0);
    match repeated_percent(text, lms, letters_in_prefix as usize) {
        Some(..50) => Naming::Prefixes,
        _ => Naming::Dictionary,
    }
}

/// Estimates how many stretches of `len` letters repeat, unless samples are too few or too many.
///
/// A sample starts wherever three to five LMS positions lie at certain distances. That depends on
/// the letters alone, so the copies of a repeat are sampled at the same places.
fn repeated_percent(text: Raw<'_>, lms: Bits<'_>, len: usize) -> Option<usize> {
    // A long text has more distances, and only a few of its samples are kept, again chosen by their
    // letters.
    let is_long = text.len() >= 1 << 21;
    let thinning = (text.len() >> if is_long { 20 } else { 17 }).next_power_of_two() as u64 - 1;
    let (mut samples, mut seen, mut waiting) = (Vec::new(), 0, Vec::new());
    let keep = |waiting: &mut Vec<usize>, samples: &mut Vec<u128>| {
        for at in waiting.drain(..) {
            let bytes = &text.bytes[at << text.shift..];
            let key = hash(long_key(&bytes[..bytes.len().min(len << text.shift)]));
            if (key >> 32) & thinning == 0 {
                samples.push(u128::from(key) << 64);
            }
        }
    };
    for (number, pair) in lms.words().windows(2).enumerate() {
        let both = u128::from(pair[1]) << 64 | u128::from(pair[0]);
        let more = if is_long { both >> 9 & both >> 12 } else { both };
        let starts = (both & both >> 4 & both >> 6 & more) as u64;
        for_each_one(starts, |bit| {
            seen += 1;
            text.prefetch(64 * number + bit);
            text.prefetch(64 * number + bit + len);
            waiting.push(64 * number + bit);
        });
        if waiting.len() >= 128 {
            keep(&mut waiting, &mut samples);
        }
        if seen > 4 * number + (1 << 12) || samples.len() > 1 << 16 {
            return None;
        }
    }
    keep(&mut waiting, &mut samples);
    sort_long_keys(&mut samples);
    let repeated: usize = samples.chunk_by(u128::eq).map(<[_]>::len).filter(|&len| len > 1).sum();
    (samples.len() >= MIN_SAMPLES).then(|| 100 * repeated / samples.len())
}
