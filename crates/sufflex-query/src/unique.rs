//! What occurs once.
//!
//! Rows come in order as they are found. On both strands, a word that is its own reverse complement
//! is never unique, and each stretch is given once, on the plus strand.

mod near;

use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, ErrorKind, Position, Symbol};
use sufflex_corpus::{Alphabet, Layout, Site, Strands};
use sufflex_index::Index;
use sufflex_repeats::{kmer_counts, minimal_unique, shortest_unique, unique_lens};
use sufflex_search::Mappability;

pub use self::near::Near;
use crate::searching::Indexes;
use crate::strands::Opened;
use crate::view::with_view;
use crate::{Error, Sink, Windows};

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
pub fn minimal<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    context: &Context,
    sink: Sink<'_, Site>,
) -> Result<(), Error> {
    let Opened { layout, arrays, context, .. } = Opened::with_room(index, strands, 1, context)?;
    with_view!(arrays, view => minimal_unique(view, &context, forward(layout, sink)))?;
    Ok(())
}

/// Lists the shortest of all unique substrings, in O(n + z log z) time for z of them.
pub fn shortest<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    context: &Context,
    sink: Sink<'_, Site>,
) -> Result<(), Error> {
    let Opened { layout, arrays, context, .. } = Opened::new(index, strands, context)?;
    let _ = with_view!(arrays, view => {
        shortest_unique(view, &context)?.try_for_each(forward(layout, sink))
    });
    Ok(())
}

/// Lists the length of the shortest unique substring that starts at each position, where there is
/// one. Takes O(n) time and n words.
pub fn lens<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    context: &Context,
    sink: Sink<'_, Level>,
) -> Result<(), Error> {
    lens_in(index, strands, &Windows::Records, context, sink)
}

/// Is [`lens`] for the positions of each of `windows` in turn. A word is still unique only if it is
/// so in all records.
pub fn lens_in<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    windows: &Windows,
    context: &Context,
    sink: Sink<'_, Level>,
) -> Result<(), Error> {
    let sites = &mut windows.sites_in(index.layout()?)?;
    let Opened { layout, arrays, context, .. } = Opened::with_room(index, strands, 1, context)?;
    with_view!(arrays, view => track(layout, sites, &unique_lens(view, &context)?, sink));
    Ok(())
}

/// Lists how often the `k` letters that start at each position occur, where there are `k` letters
/// that can match. Mappability is 1 over that number. Takes O(n) time and n words.
pub fn occurrences<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    k: usize,
    context: &Context,
    sink: Sink<'_, Level>,
) -> Result<(), Error> {
    occurrences_in(index, strands, &Windows::Records, k, &Near::default(), context, sink)
}

/// Is [`occurrences`] for the positions of each of `windows` in turn, and counts the sites in all
/// records that are `near` each word. [`Mappability`] gives the time with mismatches, and for words
/// of up to 64 letters of DNA whose suffixes are not sorted yet, which then stay so. A saved index
/// is searched for the words of a few regions instead.
pub fn occurrences_in<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    windows: &Windows,
    k: usize,
    near: &Near,
    context: &Context,
    sink: Sink<'_, Level>,
) -> Result<(), Error> {
    near.check(k)?;
    Indexes::One(index).check_circular(&near.circular)?;
    let sites = &mut windows.sites_in(index.layout()?)?;
    if let Windows::Regions(regions) = windows
        && let Some(counts) = near.count_few(index, strands, k, regions, context)?
    {
        let mut rest = &counts[..];
        let _ = sites.try_for_each(|site| {
            levels(site, rest.split_off(..site.end - site.start).unwrap_or_default(), sink)
        });
        return Ok(());
    }
    let is_exact = *near == Near::default();
    let is_packed = index.summary().alphabet == Alphabet::Dna
        && k <= Mappability::MOST_PACKED
        && !index.has_suffixes(strands);
    let mut refusal = None;
    if !is_exact || is_packed {
        match near.count_all(index, strands, k, context) {
            // On a text that is nearly all one repeat, the arrays are the smaller.
            Err(error) if is_exact && error.kind() == ErrorKind::Memory => refusal = Some(error),
            counts => {
                track(index.layout()?, sites, &counts?, sink);
                return Ok(());
            }
        }
    }
    let opened = Opened::with_room(index, strands, 1, context);
    let Opened { layout, arrays, context, .. } = opened.map_err(|error| lesser(error, refusal))?;
    with_view!(arrays, view => track(layout, sites, &kmer_counts(view, k, &context)?, sink));
    Ok(())
}

/// Returns `error`, or the `earlier` one if both are refusals and that asks for less memory.
fn lesser(error: Error, earlier: Option<Error>) -> Error {
    let needed = |error: &Error| match error {
        Error::Core(sufflex_core::Error::Memory { needed, .. }) => *needed,
        _ => 0,
    };
    earlier.filter(|earlier| needed(earlier) < needed(&error)).unwrap_or(error)
}

/// Passes on ranges that come from left to right, until the forward strand ends.
fn forward(layout: &Layout, sink: Sink<'_, Site>) -> impl FnMut(Range<usize>) -> ControlFlow<()> {
    let len = layout.summary().text_len(Strands::Forward);
    move |range| match range.start < len {
        true => sink(layout.site(range)),
        false => ControlFlow::Break(()),
    }
}

/// Passes on the levels of each of `sites`, from the `values` of the forward text.
fn track<I: Position>(
    layout: &Layout,
    mut sites: &mut dyn Iterator<Item = Site>,
    values: &[I],
    sink: Sink<'_, Level>,
) {
    let _ = (&mut sites).try_for_each(|site| levels(site, &values[layout.place(site)], sink));
}

/// Passes on the levels of `site`, whose positions have `values`, but for those of 0.
fn levels<I: Position>(mut site: Site, values: &[I], sink: Sink<'_, Level>) -> ControlFlow<()> {
    site.end = site.start;
    for level in values.chunk_by(|a, b| a == b) {
        (site.start, site.end) = (site.end, site.end + level.len());
        if level[0] != I::ZERO {
            sink(Level { site, value: level[0].to_usize() })?;
        }
    }
    ControlFlow::Continue(())
}
