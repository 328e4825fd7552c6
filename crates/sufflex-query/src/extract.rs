//! The letters of regions.

use std::ops::ControlFlow;

use sufflex_core::{Context, Symbol};
use sufflex_corpus::{Layout, Site, Strands};
use sufflex_index::Index;
use sufflex_index::shard::Shards;

use crate::error::Error;
use crate::windows::Windows;

/// Takes a window with its letters, which are lent for the call.
pub type LetterSink<'a, S = u8> = &'a mut dyn FnMut(Site, &[S]) -> ControlFlow<()>;

/// Passes each window to `sink` in order, with its letters as the index holds them: folded, and
/// with the ambiguous ones in upper case.
///
/// Nothing is sorted, and a saved index is read only where the windows lie.
pub fn letters<S: Symbol>(
    index: &Index<S>,
    windows: &Windows,
    context: &Context,
    sink: LetterSink<'_, S>,
) -> Result<(), Error> {
    read(index, &mut windows.sites_in(index.layout()?)?, context, sink).map(drop)
}

/// Is [`letters`] for a folder of shards, whose symbols must be `S`, and its [`layout`](Shards::layout).
pub fn letters_in_shards<S: Symbol>(
    shards: &Shards,
    layout: &Layout,
    windows: &Windows,
    context: &Context,
    sink: LetterSink<'_, S>,
) -> Result<(), Error> {
    let mut firsts = vec![0];
    for shard in 0..shards.shard_count() {
        firsts.push(firsts[shard] + shards.shard_as::<S>(shard)?.summary().records);
    }
    let mut sites = windows.sites_in(layout)?.peekable();
    while let Some(site) = sites.peek() {
        let shard = firsts.partition_point(|&first| first <= site.record) - 1;
        let (index, records) = (shards.shard_as::<S>(shard)?, firsts[shard]..firsts[shard + 1]);
        let inside = std::iter::from_fn(|| sites.next_if(|site| records.contains(&site.record)));
        let mut inside = inside.map(|site| Site { record: site.record - records.start, ..site });
        let flow = read(&index, &mut inside, context, &mut |site, letters| {
            sink(Site { record: site.record + records.start, ..site }, letters)
        })?;
        if flow.is_break() {
            break;
        }
    }
    Ok(())
}

fn read<S: Symbol>(
    index: &Index<S>,
    sites: &mut dyn Iterator<Item = Site>,
    context: &Context,
    sink: LetterSink<'_, S>,
) -> Result<ControlFlow<()>, Error> {
    let (layout, mut buffer, mut letters) = (index.layout()?, Vec::new(), Vec::new());
    let searcher = index.path().map(|_| index.searcher(Strands::Forward, context)).transpose()?;
    // An engine may spell the letters in a buffer of its own.
    let mut room = index.beside(context).reservation("the letters of a region");
    for (done, site) in sites.enumerate() {
        context.step("extracting", done, 0)?;
        let place = layout.place(site);
        room.grow((2 * place.len() as u64 * size_of::<S>() as u64).saturating_sub(room.bytes()))?;
        letters.clear();
        match &searcher {
            Some(searcher) => {
                searcher.expect_reads(done + place.len() / (1 << 12));
                letters.extend_from_slice(searcher.engine().extract(place.clone(), &mut buffer));
                searcher.confirm()?;
            }
            None => letters.extend_from_slice(&index.corpus()?.text().symbols()[place.clone()]),
        }
        letters.resize(place.len(), S::ZERO);
        layout.ambiguous_runs(place).for_each(|(run, letter)| letters[run].fill(letter));
        if sink(site, &letters).is_break() {
            return Ok(ControlFlow::Break(()));
        }
    }
    Ok(ControlFlow::Continue(()))
}
