//! What a job did.

use std::fmt;

/// How much was read, cut and dropped. It displays as one line.
///
/// Letters are the bytes of the records' texts, or their tokens. What an annotation lists counts as
/// cut.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tally {
    /// The records that were read.
    pub records: u64,
    /// Their letters.
    pub letters: u64,
    /// The records that lost something, and stayed.
    pub cut_records: u64,
    /// What those lost.
    pub cut_letters: u64,
    /// In how many cuts.
    pub cuts: u64,
    /// The records that were left out.
    pub dropped_records: u64,
    /// All their letters.
    pub dropped_letters: u64,
    pub(crate) counts_tokens: bool,
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = if self.counts_tokens { "token" } else { "byte" };
        let count =
            |count: u64, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let both =
            |records, letters| format!("{}, {}", count(records, "record"), count(letters, unit));
        let (read, cut) =
            (both(self.records, self.letters), both(self.cut_records, self.cut_letters));
        write!(
            f,
            "read {read}; cut {cut}; dropped {}",
            both(self.dropped_records, self.dropped_letters)
        )
    }
}
