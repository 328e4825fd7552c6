//! The hits of one pattern, put in order.

use sufflex_core::Context;

use super::PHASE;
use crate::Error;

/// A set of *keys*: twice a hit's start in the forward text, plus one on the minus strand.
pub(super) enum Hits {
    List(Vec<usize>),
    /// A bit for each possible key, where that is smaller than the list.
    Bits(Vec<u64>),
}

impl Hits {
    pub(super) fn new(
        total: usize,
        limit: usize,
        forward_len: usize,
        context: &Context,
        held: impl FnOnce() -> u64,
    ) -> Result<Self, Error> {
        let (keys, words) = (total.min(Self::room(limit)), (2 * forward_len + 2).div_ceil(64));
        if keys > 1 << 12 {
            context.require_memory(PHASE, held() + 8 * keys.min(words) as u64)?;
        }
        Ok(if keys <= words {
            Self::List(Vec::with_capacity(keys))
        } else {
            Self::Bits(vec![0; words])
        })
    }

    /// Returns the length at which a list is cut back to its least `limit` keys.
    fn room(limit: usize) -> usize {
        limit.saturating_mul(2).max(64)
    }

    #[inline]
    pub(super) fn insert(&mut self, key: usize, limit: usize) {
        match self {
            Self::Bits(words) => words[key / 64] |= 1 << (key % 64),
            Self::List(keys) => {
                if keys.len() == Self::room(limit) {
                    keys.select_nth_unstable(limit);
                    keys.truncate(limit);
                }
                keys.push(key);
            }
        }
    }

    /// Returns the next key in order. `cursor` starts at 0.
    pub(super) fn next(&self, cursor: &mut usize) -> Option<usize> {
        match self {
            Self::List(keys) => keys.get(*cursor).copied().inspect(|_| *cursor += 1),
            Self::Bits(words) => loop {
                let rest = words.get(*cursor / 64)? >> (*cursor % 64);
                if rest != 0 {
                    *cursor += rest.trailing_zeros() as usize + 1;
                    return Some(*cursor - 1);
                }
                *cursor = (*cursor | 63) + 1;
            },
        }
    }
}
