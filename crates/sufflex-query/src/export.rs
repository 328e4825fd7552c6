//! The classic arrays of one record.

use sufflex_core::{Context, Position, SuffixView, Text};
use sufflex_index::Index;
use sufflex_repeats::{Phrase, lpf_array, lz77};
use sufflex_sais::{bwt, inverse, lcp_array, lcp_blocks, suffix_array};
use sufflex_succinct::{CompactLcp, CompactLcpBuilder};

use crate::Error;
use crate::windows::check_record;

const TASK: &str = "building the array";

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
    /// The length of the longest previous factor at each position.
    Lpf,
    /// The Burrows–Wheeler transform.
    Bwt,
    /// The Lempel–Ziv phrases.
    Lz77,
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
    /// The phrases, from left to right.
    Phrases(Vec<Phrase>),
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
    let sort = |result_bytes: u64| -> Result<Vec<I>, Error> {
        context.require_memory(TASK, array_bytes + result_bytes)?;
        Ok(suffix_array(text, context)?)
    };
    Ok(match kind {
        ArrayKind::Suffixes => numbers(sort(0)?),
        ArrayKind::Ranks => numbers(inverse(&sort(array_bytes)?)),
        ArrayKind::Lcp => {
            numbers(lcp_array(text, &sort(array_bytes)?, &context.holding(array_bytes))?)
        }
        ArrayKind::Bwt => {
            let (suffixes, mut letters) =
                (sort(text.len() as u64)?, Vec::with_capacity(text.len()));
            letters.extend(text.last().copied().into_iter().chain(bwt(text, &suffixes).flatten()));
            let sentinel = suffixes.iter().position(|&at| at == I::ZERO).map_or(0, |rank| rank + 1);
            Exported::Bwt { letters, sentinel }
        }
        ArrayKind::Lpf | ArrayKind::Lz77 => {
            context.require_memory(TASK, 2 * array_bytes + text.len() as u64)?;
            let (suffixes, lcp) = suffixes_and_lcp::<I>(text.into(), context)?;
            let view = SuffixView::new(text, &suffixes, &lcp)?;
            let context = &context.holding(array_bytes + lcp.size_in_bytes() as u64);
            if kind == ArrayKind::Lpf {
                return Ok(numbers(lpf_array(view, context)?));
            }
            let mut phrases = Vec::new();
            for phrase in lz77(view, context)? {
                if phrases.len() == phrases.capacity() {
                    context
                        .require_memory(TASK, array_bytes + 2 * size_of_val(&phrases[..]) as u64)?;
                }
                phrases.push(phrase);
            }
            Exported::Phrases(phrases)
        }
    })
}

/// Builds the arrays that an index would hold, for a text that is in none.
pub(crate) fn suffixes_and_lcp<I: Position>(
    text: Text<'_>,
    context: &Context,
) -> Result<(Vec<I>, CompactLcp), Error> {
    const TASK: &str = "building the suffix and LCP arrays";
    let least = (text.len() * size_of::<I>() + text.len() + text.len() / 8) as u64;
    context.require_memory(TASK, least)?;
    let suffixes = suffix_array(text, context)?;
    let (mut lcp, mut needed) = (CompactLcpBuilder::with_capacity(text.len()), least);
    lcp_blocks(text, &suffixes, &context.holding(least), |block: &[I]| {
        needed += 4 * block.iter().filter(|&&value| value >= I::from_usize(255)).count() as u64;
        // Past the budget the large values are only counted, so that the error has the true figure.
        if context.require_memory(TASK, needed).is_ok() {
            lcp.extend(block);
        }
    })?;
    context.require_memory(TASK, needed)?;
    Ok((suffixes, lcp.finish()))
}
