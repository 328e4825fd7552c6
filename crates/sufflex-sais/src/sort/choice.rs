//! The choice between the two ways to name LMS substrings. Either gives the same array.

use super::bits::{Bits, for_each_one};
use super::buckets::Buckets;
use super::code::PREFIX_BITS;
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
    match repeated_percent(text, lms, letters_in_prefix(buckets, text.len())) {
        Some(..50) => Naming::Prefixes,
        _ => Naming::Dictionary,
    }
}

/// Estimates how many letters a packed prefix holds, from their entropy.
fn letters_in_prefix<I: Word>(buckets: &Buckets<'_, I>, text_len: usize) -> usize {
    let sizes = buckets.starts().zip(&*buckets.ends).map(|(start, [_, end])| end.get() - start);
    let shares = sizes.filter(|&size| size > 0).map(|size| size as f32 / text_len as f32);
    let entropy: f32 = shares.map(|share| -share * share.log2()).sum();
    (PREFIX_BITS as f32 / entropy.max(1.0)) as usize
}

/// Estimates how many stretches of `len` letters repeat, unless samples are too few or too many.
///
/// A sample starts wherever three LMS positions lie at certain distances. That depends on the
/// letters alone, so the copies of a repeat are sampled at the same places.
fn repeated_percent(text: Raw<'_>, lms: Bits<'_>, len: usize) -> Option<usize> {
    // In a long text only a few of the samples are kept, again chosen by their letters.
    let thinning = (text.len() >> 17).next_power_of_two() as u64 - 1;
    let (mut samples, mut seen) = (Vec::new(), 0);
    for (number, pair) in lms.words().windows(2).enumerate() {
        let both = u128::from(pair[1]) << 64 | u128::from(pair[0]);
        let starts = (both & both >> 4 & both >> 6) as u64;
        for_each_one(starts, |bit| {
            seen += 1;
            let bytes = &text.bytes[(64 * number + bit) << text.shift..];
            let key = hash(long_key(&bytes[..bytes.len().min(len << text.shift)]));
            if (key >> 32) & thinning == 0 {
                samples.push(key);
            }
        });
        if seen > 4 * number + (1 << 12) || samples.len() > 1 << 16 {
            return None;
        }
    }
    samples.sort_unstable();
    let repeated: usize = samples.chunk_by(u64::eq).map(<[_]>::len).filter(|&len| len > 1).sum();
    (samples.len() >= MIN_SAMPLES).then(|| 100 * repeated / samples.len())
}
