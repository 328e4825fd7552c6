//! The classic arrays of one record.

use sufflex_core::{Context, Position};
use sufflex_index::Index;
use sufflex_sais::{bwt, inverse, lcp_array, suffix_array};

use crate::Error;
use crate::windows::check_record;

/// An array that [`export`] can give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ArrayKind {
    /// The suffix array.
    Suffixes,
    /// Its inverse.
    Ranks,
    /// The LCP array, whose first entry is 0.
    Lcp,
    /// The Burrows–Wheeler transform.
    Bwt,
}

/// What [`export`] gives.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Exported {
    /// A number for each letter, of a record of up to 2³² − 1 letters.
    Narrow(Vec<u32>),
    /// A number for each letter, of a longer record.
    Wide(Vec<u64>),
    /// The transform of the record with a least sentinel after it.
    Bwt {
        /// The last column without the sentinel.
        letters: Vec<u8>,
        /// The row, from 0, where the sentinel stood.
        sentinel: usize,
    },
}

/// Builds an array of one record as written, with every letter ordinary, in O(n) time.
pub fn export(
    index: &Index,
    record: usize,
    kind: ArrayKind,
    context: &Context,
) -> Result<Exported, Error> {
    let corpus = index.corpus()?;
    check_record(corpus, record)?;
    let letters = corpus.letters(corpus.range(record));
    let context = context.holding(index.held_bytes() + letters.len() as u64);
    match u32::check_len(letters.len()) {
        Ok(()) => build(&letters, kind, Exported::Narrow, &context),
        Err(_) => build(&letters, kind, Exported::Wide, &context),
    }
}

fn build<I: Position>(
    text: &[u8],
    kind: ArrayKind,
    numbers: fn(Vec<I>) -> Exported,
    context: &Context,
) -> Result<Exported, Error> {
    let array_bytes = (text.len() * size_of::<I>()) as u64;
    let result_bytes = match kind {
        ArrayKind::Suffixes => 0,
        ArrayKind::Bwt => text.len() as u64,
        ArrayKind::Ranks | ArrayKind::Lcp => array_bytes,
    };
    context.require_memory("building the array", array_bytes + result_bytes)?;
    let suffixes: Vec<I> = suffix_array(text, context)?;
    Ok(match kind {
        ArrayKind::Suffixes => numbers(suffixes),
        ArrayKind::Ranks => numbers(inverse(&suffixes)),
        ArrayKind::Lcp => numbers(lcp_array(text, &suffixes, &context.holding(array_bytes))?),
        ArrayKind::Bwt => {
            let mut letters = Vec::with_capacity(text.len());
            letters.extend(text.last().copied().into_iter().chain(bwt(text, &suffixes).flatten()));
            let sentinel = suffixes.iter().position(|&at| at == I::ZERO).map_or(0, |rank| rank + 1);
            Exported::Bwt { letters, sentinel }
        }
    })
}
