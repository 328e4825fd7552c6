//! Reads some consecutive sources of a larger input.

use std::ops::Range;

use sufflex_core::Context;

use super::Reader;
use super::notes::Notes;
use super::open::has_structure;
use crate::detect;
use crate::error::Error;
use crate::options::ReadOptions;
use crate::source::Source;

impl Reader {
    /// Reads `all[part]`, with the names and the formats that those sources have among `all`.
    /// Sources and records are numbered from the part's start, and the part may have no record.
    /// Only the first part warns of repeated names of sources.
    #[doc(hidden)]
    pub fn of_part(
        all: &[Source],
        part: Range<usize>,
        options: &ReadOptions,
        context: &Context,
    ) -> Result<Self, Error> {
        let (mut reader, mut notes) =
            (Self::new(&all[part.clone()], options, context)?, Notes::default());
        reader.source_names = notes.name_sources(all).drain(part.clone()).collect();
        if part.start > 0 {
            notes.warnings.clear();
        }
        notes.tally.named_protein = all.iter().any(detect::is_named_protein);
        reader.opener.has_structure = has_structure(all);
        Ok(Self { notes, is_part: true, ..reader })
    }

    /// Returns the last numbers of the finished files: that of all other records, and that of the
    /// lines of JSON.
    pub(crate) fn numbers(&self) -> [u64; 2] {
        [self.records + self.skipped_rows, self.json_lines]
    }
}
