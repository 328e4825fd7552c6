//! What occurs once.
//!
//! Rows come in order as they are found. On both strands, a word that is its own reverse complement
//! is never unique, and each stretch is given once, on the plus strand.

use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Position};
use sufflex_corpus::{Corpus, Site, Strands};
use sufflex_index::Index;
use sufflex_repeats::{kmer_counts, minimal_unique, shortest_unique, unique_lens};

use crate::repeats::check_len;
use crate::strands::Opened;
use crate::view::with_view;
use crate::{Error, Sink};

/// A maximal stretch of positions that have the same value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Level {
    /// The positions.
    pub site: Site,
    /// The value, at least 1.
    pub value: usize,
}

/// Lists the unique substrings that hold no shorter one, in O(n) time and n words.
pub fn minimal(
    index: &Index,
    strands: Strands,
    context: &Context,
    sink: Sink<'_, Site>,
) -> Result<(), Error> {
    let Opened { corpus, arrays, context, .. } = Opened::new(index, strands, context)?;
    with_view!(arrays, view => minimal_unique(view, &context, forward(corpus, sink)))?;
    Ok(())
}

/// Lists the shortest of all unique substrings, in O(n + z log z) time for z of them.
pub fn shortest(
    index: &Index,
    strands: Strands,
    context: &Context,
    sink: Sink<'_, Site>,
) -> Result<(), Error> {
    let Opened { corpus, arrays, context, .. } = Opened::new(index, strands, context)?;
    let _ = with_view!(arrays, view => {
        shortest_unique(view, &context)?.try_for_each(forward(corpus, sink))
    });
    Ok(())
}

/// Lists the length of the shortest unique substring that starts at each position, where there is
/// one. Takes O(n) time and n words.
pub fn lens(
    index: &Index,
    strands: Strands,
    context: &Context,
    sink: Sink<'_, Level>,
) -> Result<(), Error> {
    let Opened { corpus, arrays, context, .. } = Opened::new(index, strands, context)?;
    with_view!(arrays, view => levels(corpus, &unique_lens(view, &context)?, sink));
    Ok(())
}

/// Lists how often the `k` letters that start at each position occur, where there are `k` letters
/// that can match. Mappability is 1 over that number. Takes O(n) time and n words.
pub fn occurrences(
    index: &Index,
    strands: Strands,
    k: usize,
    context: &Context,
    sink: Sink<'_, Level>,
) -> Result<(), Error> {
    check_len(k)?;
    let Opened { corpus, arrays, context, .. } = Opened::new(index, strands, context)?;
    with_view!(arrays, view => levels(corpus, &kmer_counts(view, k, &context)?, sink));
    Ok(())
}

/// Passes on ranges that come from left to right, until the forward strand ends.
fn forward(corpus: &Corpus, sink: Sink<'_, Site>) -> impl FnMut(Range<usize>) -> ControlFlow<()> {
    move |range| match range.start < corpus.text().len() {
        true => sink(corpus.site(range)),
        false => ControlFlow::Break(()),
    }
}

/// The break after a record has the value 0, so no level reaches into the next.
fn levels<I: Position>(corpus: &Corpus, values: &[I], sink: Sink<'_, Level>) {
    let mut end = 0;
    for level in values[..corpus.text().len()].chunk_by(|a, b| a == b) {
        let (start, value) = (end, level[0].to_usize());
        end += level.len();
        if value > 0 && sink(Level { site: corpus.site(start..end), value }).is_break() {
            return;
        }
    }
}
