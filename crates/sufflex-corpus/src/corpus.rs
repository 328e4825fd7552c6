//! Named records laid out as one text.

use std::borrow::Cow;
use std::fmt;
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::OnceLock;

use hashbrown::{DefaultHashBuilder, HashTable};
use sufflex_core::{Array, Collection, Context, Text};

use crate::alphabet::complement;
use crate::{Alphabet, Error, Format, Parts, Warning};

/// The strand of a [`Site`]. It displays as `+` or `-`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Strand {
    /// The record as written.
    Plus,
    /// Its reverse complement.
    Minus,
}

impl fmt::Display for Strand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::Plus { "+" } else { "-" })
    }
}

/// A stretch of a record, in 0-based, half-open coordinates on the forward strand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    /// The record's number, from 0.
    pub record: usize,
    /// The first position.
    pub start: usize,
    /// The position after the last.
    pub end: usize,
    /// The strand that is read.
    pub strand: Strand,
}

/// What was read. It displays as one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    /// The format of the first input.
    pub format: Format,
    /// The alphabet.
    pub alphabet: Alphabet,
    /// The number of records.
    pub records: usize,
    /// The number of letters, ambiguous ones included.
    pub letters: usize,
    /// The number of ambiguous letters.
    pub ambiguous: usize,
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { format, alphabet, records, letters, ambiguous } = *self;
        let plural = |count| if count == 1 { "" } else { "s" };
        write!(f, "{format}, {alphabet}, {records} record{}, ", plural(records))?;
        write!(f, "{letters} letter{}, {ambiguous} ambiguous", plural(letters))
    }
}

/// One or more named records, laid out as one text with a break between each and the next.
///
/// It takes 1.14 bytes a letter, 16 bytes and the name for each record, and 17 bytes for each run
/// of one ambiguous letter. Methods panic on a record or a range that the corpus does not have.
#[derive(Clone, Debug)]
pub struct Corpus {
    forward: Collection,
    parts: Parts,
    ambiguous: usize,
    warnings: Vec<Warning>,
    by_name: OnceLock<(DefaultHashBuilder, HashTable<usize>)>,
}

impl Corpus {
    /// Puts a corpus together from its [`text`](Self::text)'s symbols and its
    /// [`parts`](Self::parts), copying neither. One pass over both checks that they fit.
    #[doc(hidden)]
    pub fn from_parts(symbols: Array<u8>, parts: Parts) -> Result<Self, Error> {
        parts.validate(&symbols)?;
        Self::assemble(symbols, parts, Vec::new())
    }

    pub(crate) fn assemble(
        symbols: Array<u8>,
        parts: Parts,
        warnings: Vec<Warning>,
    ) -> Result<Self, Error> {
        let forward = Collection::new(symbols, parts.breaks())
            .map_err(|_| Error::Parts("a break does not hold zero"))?;
        let ambiguous = parts.ambiguous();
        Ok(Self { forward, parts, ambiguous, warnings, by_name: OnceLock::new() })
    }

    /// Returns what must be stored beside the symbols of [`text`](Self::text).
    #[doc(hidden)]
    pub fn parts(&self) -> &Parts {
        &self.parts
    }

    /// Returns what reading found odd. A corpus made from parts has no warnings.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Returns the format, the alphabet and the counts.
    pub fn summary(&self) -> Summary {
        let Parts { format, alphabet, .. } = self.parts;
        let records = self.record_count();
        let letters = self.text().len() + 1 - records;
        Summary { format, alphabet, records, letters, ambiguous: self.ambiguous }
    }

    /// Returns the alphabet.
    pub fn alphabet(&self) -> Alphabet {
        self.parts.alphabet
    }

    /// Returns the forward strand, folded by the alphabet. An ambiguous letter is a break.
    #[inline]
    pub fn text(&self) -> Text<'_> {
        self.forward.text()
    }

    /// Returns [`text`](Self::text), one break, and the reverse complement of all of it.
    ///
    /// If the forward text has length F, position p pairs with 2F − p. Fails unless this is DNA.
    pub fn both_strands(&self, context: &Context) -> Result<Collection, Error> {
        if self.alphabet() != Alphabet::Dna {
            return Err(Error::NotDna);
        }
        let forward = self.text().symbols();
        let last = 2 * forward.len();
        context.require_memory("laying out both strands", (last + last / 7) as u64)?;
        let mut symbols = Vec::with_capacity(last + 1);
        symbols.extend_from_slice(forward);
        symbols.push(0);
        for block in forward.rchunks(1 << 24) {
            context.step("laying out both strands", symbols.len(), last + 1)?;
            symbols.extend(block.iter().rev().map(|&symbol| complement(symbol)));
        }
        let breaks = self.parts.breaks().flat_map(|at| [at, last - at]);
        Ok(Collection::new(symbols, breaks.chain([forward.len()]))?)
    }

    /// Returns the number of records, at least 1.
    #[inline]
    pub fn record_count(&self) -> usize {
        self.parts.record_starts.len()
    }

    /// Returns a record's name.
    #[inline]
    pub fn name(&self, record: usize) -> &[u8] {
        let ends = &*self.parts.name_ends;
        let start = record.checked_sub(1).map_or(0, |before| ends[before]);
        &self.parts.names[start as usize..ends[record] as usize]
    }

    /// Returns a record's place in [`text`](Self::text).
    #[inline]
    pub fn range(&self, record: usize) -> Range<usize> {
        let starts = &*self.parts.record_starts;
        let end = starts.get(record + 1).map_or(self.text().len(), |&next| next as usize - 1);
        starts[record] as usize..end
    }

    /// Finds a record by its name. The first call builds a hash table, and later ones take O(1).
    pub fn record_named(&self, name: &[u8]) -> Option<usize> {
        let (hasher, table) = self.by_name.get_or_init(|| {
            let hasher = DefaultHashBuilder::default();
            let hash = |&record: &usize| hasher.hash_one(self.name(record));
            let mut table = HashTable::with_capacity(self.record_count());
            for record in 0..self.record_count() {
                let same = |&other: &usize| self.name(other) == self.name(record);
                table.entry(hash(&record), same, hash).or_insert(record);
            }
            (hasher, table)
        });
        table.find(hasher.hash_one(name), |&record| self.name(record) == name).copied()
    }

    /// Returns the record coordinates of a range that lies inside one record, on either half of
    /// [`both_strands`](Self::both_strands). Takes O(log r) time for r records.
    #[inline]
    pub fn site(&self, range: Range<usize>) -> Site {
        let (forward, strand) = self.on_forward_strand(range);
        let starts = &*self.parts.record_starts;
        let record = starts.partition_point(|&start| start as usize <= forward.start) - 1;
        let origin = starts[record] as usize;
        Site { record, start: forward.start - origin, end: forward.end - origin, strand }
    }

    /// Returns the letters of a range inside one record of [`text`](Self::text), with the
    /// ambiguous ones restored in upper case. Copies only if there is one.
    pub fn letters(&self, range: Range<usize>) -> Cow<'_, [u8]> {
        let Parts { run_starts, run_ends, run_letters, .. } = &self.parts;
        let mut letters = Cow::Borrowed(&self.text().symbols()[range.clone()]);
        let first = run_ends.partition_point(|&end| end as usize <= range.start);
        for run in (first..run_ends.len()).take_while(|&run| (run_starts[run] as usize) < range.end)
        {
            let start = (run_starts[run] as usize).max(range.start) - range.start;
            let end = (run_ends[run] as usize).min(range.end) - range.start;
            letters.to_mut()[start..end].fill(run_letters[run]);
        }
        letters
    }

    #[inline]
    fn on_forward_strand(&self, range: Range<usize>) -> (Range<usize>, Strand) {
        let len = self.text().len();
        if range.start <= len {
            return (range, Strand::Plus);
        }
        let total = 2 * len + 1;
        assert!(range.end <= total, "{range:?} is outside both strands of {len} symbols");
        (total - range.end..total - range.start, Strand::Minus)
    }
}
