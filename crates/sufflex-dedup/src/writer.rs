//! Decides what becomes of each record, writes it, and counts.

use std::io::{self, Write};
use std::ops::Range;

use sufflex_corpus::batch::{self, Item};
use sufflex_corpus::rewrite::{Edit, Rewriter};
use sufflex_corpus::{Alphabet, Format};

use crate::marked::Marked;
use crate::{Error, Tally};

/// What is done with the cuts. By default they are made, and no record is left out.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Edits<'a> {
    pub(crate) drop_above: Option<f64>,
    pub(crate) drop_empty: bool,
    pub(crate) annotate: Option<&'a str>,
}

/// Tells whether records of `format` can be written in parts that are then put end to end.
pub(crate) fn concatenates(format: Format) -> bool {
    format.holds_sequences() || matches!(format, Format::Text | Format::Lines | Format::Jsonl)
}

pub(crate) struct Writer<'a> {
    edits: Edits<'a>,
    rewriter: Rewriter,
    cuts: Vec<Range<usize>>,
    pub(crate) tally: Tally,
}

impl<'a> Writer<'a> {
    pub(crate) fn new(edits: Edits<'a>) -> Self {
        let rewriter = Rewriter::new(edits.annotate);
        Self { edits, rewriter, cuts: Vec::new(), tally: Tally::default() }
    }

    pub(crate) fn write(&mut self, marked: Marked<'_>, output: &mut dyn Write) -> io::Result<()> {
        marked.pieces().try_for_each(|(item, cuts)| self.piece(marked, item, cuts, output))
    }

    pub(crate) fn piece(
        &mut self,
        marked: Marked<'_>,
        item: Item<'_>,
        cuts: impl Iterator<Item = Range<usize>>,
        output: &mut dyn Write,
    ) -> io::Result<()> {
        let is_kept = self.count(marked, &item, cuts).is_some();
        let edit = if is_kept { Edit::Cut(&self.cuts) } else { Edit::Drop };
        self.rewriter.write(
            item.frame,
            &marked.letters[item.place.unwrap_or_default()],
            edit,
            output,
        )
    }

    /// Adds a piece to the tally, and returns its cuts unless it is left out.
    pub(crate) fn count(
        &mut self,
        marked: Marked<'_>,
        item: &Item<'_>,
        cuts: impl Iterator<Item = Range<usize>>,
    ) -> Option<&[Range<usize>]> {
        let Self { edits, tally, .. } = self;
        self.cuts.clear();
        self.cuts.extend(cuts);
        let len = item.place.as_ref().map_or(0, |place| place.len() / marked.width) as u64;
        let lost = self.cuts.iter().map(|cut| cut.len() as u64).sum::<u64>();
        tally.counts_tokens = marked.alphabet == Alphabet::Tokens;
        tally.records += u64::from(item.place.is_some());
        tally.letters += len;
        let is_above = |share: f64| lost as f64 / len as f64 > share;
        if lost > 0 && (edits.drop_empty && lost == len || edits.drop_above.is_some_and(is_above)) {
            tally.dropped_records += 1;
            tally.dropped_letters += len;
            return None;
        }
        tally.cut_records += u64::from(lost > 0);
        tally.cut_letters += lost;
        tally.cuts += self.cuts.len() as u64;
        Some(&self.cuts)
    }

    /// Ends one output. The writer can then start another.
    pub(crate) fn finish(&mut self, output: &mut dyn Write) -> io::Result<()> {
        std::mem::replace(&mut self.rewriter, Rewriter::new(self.edits.annotate)).finish(output)
    }
}

/// Tries the start of each source, so that what cannot be written is refused before the long work.
/// The default tries nothing.
#[derive(Default)]
pub(crate) struct Rehearsal<'a> {
    writer: Option<Writer<'a>>,
    shares_output: bool,
    /// The last source, and whether a record of it remains to be tried.
    last: Option<(usize, bool)>,
}

impl<'a> Rehearsal<'a> {
    pub(crate) fn new(edits: Edits<'a>, shares_output: bool) -> Self {
        Self { writer: Some(Writer::new(edits)), shares_output, last: None }
    }

    pub(crate) fn inspect(&mut self, items: &[u8], width: usize) -> Result<(), Error> {
        let Some(writer) = &mut self.writer else { return Ok(()) };
        for Item { source, place, frame, .. } in batch::items(items, width) {
            let opens = self.last.is_none_or(|last| last.0 != source);
            if !opens && (place.is_none() || self.last == Some((source, false))) {
                continue;
            }
            if opens && !self.shares_output {
                *writer = Writer::new(writer.edits);
            }
            self.last = Some((source, opens && Rewriter::concatenates(frame)));
            let tried = writer.rewriter.write(frame, &[], Edit::Cut(&[]), &mut io::sink());
            tried.map_err(|error| match error.kind() {
                io::ErrorKind::InvalidInput => Error::Usage(error.to_string()),
                _ => Error::Output(error),
            })?;
        }
        Ok(())
    }
}
