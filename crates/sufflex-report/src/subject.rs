//! The input of a report, and how its places are written.

use std::ops::{ControlFlow, Range};

use sufflex_core::Context;
use sufflex_corpus::{Alphabet, Corpus, Format, Site, Strands};
use sufflex_index::Index;
use sufflex_query::Error;

use crate::html::{number, word};
use crate::plot::Axis;

/// The most rows of a table.
pub(crate) const ROWS: usize = 10;
pub(crate) const GO: ControlFlow<()> = ControlFlow::Continue(());

/// What every part of the page is made from.
pub(crate) struct Subject<'a> {
    pub(crate) index: &'a Index,
    pub(crate) corpus: &'a Corpus,
    /// `Both` only for DNA.
    pub(crate) strands: Strands,
    pub(crate) context: &'a Context,
    /// The length from which a repeat is unlikely to be chance.
    pub(crate) unlikely_len: usize,
}

impl<'a> Subject<'a> {
    pub(crate) fn new(
        index: &'a Index,
        strands: Strands,
        context: &'a Context,
    ) -> Result<Self, Error> {
        let corpus = index.corpus()?;
        let strands = if corpus.alphabet() == Alphabet::Dna { strands } else { Strands::Forward };
        let unlikely_len = sufflex_query::repeats::unlikely_len(index, strands)?;
        Ok(Self { index, corpus, strands, context, unlikely_len })
    }

    /// Spells a command, with the flags that make it read the input as this report did.
    pub(crate) fn command(&self, name: &str, flags: &str) -> String {
        let summary = self.index.summary();
        let mut command = format!("sufflex {name} INPUT");
        let holds_sequences = matches!(summary.format, Format::Fasta | Format::Fastq);
        if summary.format == Format::Lines {
            command += " --format lines";
        }
        if holds_sequences == (summary.alphabet == Alphabet::Bytes) {
            command += &format!(" --alphabet {}", summary.alphabet);
        }
        if summary.alphabet == Alphabet::Dna && self.strands == Strands::Forward {
            command += " --strand forward";
        }
        format!("{command} {flags}").trim_end().to_owned()
    }

    /// Returns a phrase on the strands to end a sentence with, if there are two.
    pub(crate) fn on_strands(&self) -> &'static str {
        if self.strands == Strands::Both { ", counting both strands" } else { "" }
    }

    pub(crate) fn name(&self, record: usize) -> String {
        word(self.corpus.name(record), 40)
    }

    /// Writes a site as HTML. With one record, the title has its name already.
    pub(crate) fn describe(&self, site: Site) -> String {
        let range = format!("{}–{}", number(site.start), number(site.end));
        match self.corpus.record_count() {
            1 => range,
            _ => format!("{}: {range}", self.name(site.record)),
        }
    }

    /// Writes the first letters of a site as HTML.
    pub(crate) fn spell(&self, site: Site) -> String {
        const SHOWN: usize = 40;
        let Range { start, end } = self.place(site);
        word(&self.corpus.letters(start..end.min(start + SHOWN + 1)), SHOWN)
    }

    /// Returns a site's place in the records laid end to end.
    pub(crate) fn place(&self, site: Site) -> Range<usize> {
        let origin = self.corpus.range(site.record).start;
        origin + site.start..origin + site.end
    }

    /// Returns the scale along the records laid end to end, and its title.
    pub(crate) fn axis(&self) -> (Axis, &'static str) {
        let title = match self.corpus.record_count() {
            1 => "position",
            _ => "position in the records laid end to end",
        };
        (Axis::Linear(self.corpus.text().len() as f64), title)
    }
}

/// Keeps `item` if it is among the [`ROWS`] with the least `key` so far.
pub(crate) fn keep_best<T, K: Ord>(best: &mut Vec<T>, item: T, key: impl Fn(&T) -> K) {
    if best.len() < ROWS || key(&item) < key(&best[ROWS - 1]) {
        best.insert(best.partition_point(|kept| key(kept) <= key(&item)), item);
        best.truncate(ROWS);
    }
}
