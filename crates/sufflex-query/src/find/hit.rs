//! A site that matches a pattern, and the letters around it.

use sufflex_core::{Context, Symbol, complement};
use sufflex_corpus::{Site, Strand, Strands};
use sufflex_index::Index;

use crate::error::Error;

/// A site that matches a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Hit<'a, S: Symbol = u8> {
    /// The pattern's number, from 0.
    pub pattern: usize,
    /// The place. Over the origin of a circle, its end is greater than the record's length.
    pub site: Site,
    /// The number of letters that differ.
    pub mismatches: usize,
    /// The index or the shard that has the record, and the record's number there.
    pub(super) index: &'a Index<S>,
    pub(super) record: usize,
    pub(super) is_circular: bool,
}

impl<'a, S: Symbol> Hit<'a, S> {
    /// Returns the name of its record.
    pub fn name(&self) -> Result<&'a [u8], Error> {
        Ok(self.index.name(self.record)?)
    }

    /// Returns the name of its source.
    pub fn source(&self) -> Result<&'a [u8], Error> {
        let layout = self.index.layout()?;
        Ok(layout.source_name(layout.source_of(self.record)))
    }

    /// Returns up to `reach` letters before the site, its own, and up to `reach` after it, as its
    /// strand reads them. In a circle they run over the origin, but not into the site again.
    pub fn letters(&self, reach: usize, context: &Context) -> Result<[Vec<S>; 3], Error> {
        let (layout, Site { start, end, strand, .. }) = (self.index.layout()?, self.site);
        let len = layout.range(self.record).len();
        let room = if self.is_circular { [len - (end - start); 2] } else { [start, len - end] };
        let [before, after] = room.map(|room| room.min(reach));
        let searcher = self.index.path().map(|_| self.index.searcher(Strands::Forward, context));
        let (searcher, mut buffer) = (searcher.transpose()?, Vec::new());
        let mut parts = [const { Vec::new() }; 3];
        let places = [(len + start - before, before), (start, end - start), (end, after)];
        for (letters, (from, count)) in parts.iter_mut().zip(places) {
            for range in layout.round(self.record, from % len, count) {
                let first = letters.len();
                letters.extend_from_slice(match &searcher {
                    Some(searcher) => searcher.engine().extract(range.clone(), &mut buffer),
                    None => &self.index.corpus()?.text().symbols()[range.clone()],
                });
                searcher.as_ref().map_or(Ok(()), |searcher| searcher.confirm())?;
                letters.resize(first + range.len(), S::ZERO);
                layout
                    .ambiguous_runs(range)
                    .for_each(|(run, letter)| letters[first..][run].fill(letter));
            }
        }
        if strand == Strand::Minus {
            parts.reverse();
            for letters in &mut parts {
                letters.reverse();
                bytemuck::cast_slice_mut(letters)
                    .iter_mut()
                    .for_each(|code| *code = opposite(*code));
            }
        }
        Ok(parts)
    }
}

/// Returns the complement of a base or of an IUPAC code, and any other letter as it is.
fn opposite(code: u8) -> u8 {
    const PAIRS: &[u8] = b"RYKMBVDH";
    PAIRS.iter().position(|&letter| letter == code).map_or(complement(code), |at| PAIRS[at ^ 1])
}
