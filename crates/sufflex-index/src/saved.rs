//! The sections that every index file has: storing them, and loading each when it is first needed.

use std::io::Write;
use std::path::Path;
use std::str::FromStr;
use std::sync::Arc;

use bytemuck::Pod;
use sufflex_core::{Array, Context};
use sufflex_corpus::{Alphabet, Layout, Locator, Parts, Strands, Summary};
use sufflex_store::{Mapped, Part, Section};

use crate::error::Error;

const FORMAT: &str = "format";
const ALPHABET: &str = "alphabet";
const STRANDS: &str = "strands";
const FIELD: &str = "field";
const COUNTS: &str = "counts";
const SOURCE_STARTS: &str = "sources";
const SOURCE_NAME_ENDS: &str = "src.end";
const SOURCE_NAMES: &str = "src.name";
const RECORD_STARTS: &str = "records";
const NAME_ENDS: &str = "name.end";
const NAMES: &str = "names";
const RUN_STARTS: &str = "run.from";
const RUN_ENDS: &str = "run.end";
const RUN_LETTERS: &str = "run.byte";
pub(crate) const TEXT: &str = "text";
pub(crate) const SUFFIXES: &str = "suffixes";
pub(crate) const LCP_BYTES: &str = "lcp.byte";
pub(crate) const LCP_COUNTS: &str = "lcp.rank";
pub(crate) const LCP_LOW: &str = "lcp.low";
pub(crate) const LCP_HIGH: &str = "lcp.high";
#[rustfmt::skip]
const KNOWN: &[&str] = &[
    FORMAT, ALPHABET, STRANDS, FIELD, COUNTS, RECORD_STARTS, NAME_ENDS, NAMES, RUN_STARTS, RUN_ENDS,
    RUN_LETTERS, TEXT, SUFFIXES, LCP_BYTES, LCP_COUNTS, LCP_LOW, LCP_HIGH,
];

/// The layout, the field that the records came from, and the strands that are saved.
pub(crate) type Records<'a> = (&'a Layout, Option<&'a str>, Strands);

/// Writes a file with the sections that describe the records, and with `arrays`.
pub(crate) fn write(
    (output, path): (&mut dyn Write, &Path),
    records: Records<'_>,
    arrays: &[Part<'_>],
    context: &Context,
) -> Result<(), Error> {
    with_parts(records, arrays, &mut |parts| {
        Ok(sufflex_store::write(output, path, parts, context)?)
    })
}

/// Gives `write` all sections of that file.
pub(crate) fn with_parts(
    (layout, field, strands): Records<'_>,
    arrays: &[Part<'_>],
    write: &mut dyn FnMut(&[Part<'_>]) -> Result<(), Error>,
) -> Result<(), Error> {
    let (corpus, summary) = (layout.parts(), layout.summary());
    let words = [summary.format.to_string(), summary.alphabet.to_string(), strands.to_string()];
    let field = field.map(|field| format!("{field}\n")).unwrap_or_default();
    let counts = [summary.records, summary.letters, summary.ambiguous].map(|n| n as u64);
    let mut parts = vec![
        Part::new(FORMAT, words[0].as_bytes()),
        Part::new(ALPHABET, words[1].as_bytes()),
        Part::new(STRANDS, words[2].as_bytes()),
        Part::new(FIELD, field.as_bytes()),
        Part::new(COUNTS, &counts),
        Part::new(RECORD_STARTS, &corpus.record_starts),
        Part::new(NAME_ENDS, &corpus.name_ends),
        Part::new(NAMES, &corpus.names),
        Part::new(RUN_STARTS, &corpus.run_starts),
        Part::new(RUN_ENDS, &corpus.run_ends),
        Part::new(RUN_LETTERS, &corpus.run_letters),
    ];
    parts.extend(arrays);
    if !corpus.source_starts.is_empty() {
        parts.extend([
            Part::new(SOURCE_STARTS, &corpus.source_starts).optional(),
            Part::new(SOURCE_NAME_ENDS, &corpus.source_name_ends).optional(),
            Part::new(SOURCE_NAMES, &corpus.source_names).optional(),
        ]);
    }
    write(&parts)
}

/// An open index file, of which only the description has been read.
pub(crate) struct Saved {
    pub(crate) file: Arc<Mapped>,
    pub(crate) summary: Summary,
    pub(crate) strands: Strands,
    pub(crate) field: Option<String>,
    /// The bytes of a symbol.
    pub(crate) width: usize,
    /// The text and the suffix array, unless the index is compact.
    pub(crate) arrays: Option<[Section; 2]>,
    pub(crate) record_starts: Section,
    name_ends: Section,
    names: Section,
}

impl Saved {
    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let file = Mapped::open(path)?;
        file.advise_random();
        file.require_known(&[KNOWN, sufflex_fm::embedded::SECTIONS].concat())?;
        let counts = file.section(COUNTS, &[8])?;
        let [records, letters, ambiguous, ..] = *file.values::<u64>(counts, 0..counts.len)? else {
            return Err(file.damaged("its counts are missing").into());
        };
        let (width, arrays) = match sufflex_fm::embedded::symbol_width(&file)? {
            Some(width) => (width, None),
            None => {
                let text = file.section(TEXT, &[1, 2, 4])?;
                (text.width, Some([text, file.section(SUFFIXES, &[4, 8])?]))
            }
        };
        let saved = Self {
            summary: Summary {
                format: keyword(&file, FORMAT)?,
                alphabet: keyword(&file, ALPHABET)?,
                records: number(records),
                letters: number(letters),
                ambiguous: number(ambiguous),
            },
            strands: keyword(&file, STRANDS)?,
            field: string(&file, FIELD)?.strip_suffix('\n').map(str::to_owned),
            width,
            arrays,
            record_starts: file.section(RECORD_STARTS, &[8])?,
            name_ends: file.section(NAME_ENDS, &[8])?,
            names: file.section(NAMES, &[1])?,
            file: file.into(),
        };
        saved.file.ensure(saved.lengths_agree(), "the lengths of its sections disagree")?;
        Ok(saved)
    }

    fn lengths_agree(&self) -> bool {
        let Summary { alphabet, records, letters, ambiguous, .. } = self.summary;
        let len = self.summary.text_len(self.strands);
        let fit = |[text, suffixes]: [Section; 2]| {
            [text.len, suffixes.len] == [len; 2]
                && (suffixes.width == 8 || u32::try_from(len).is_ok())
        };
        records > 0
            && [self.record_starts.len, self.name_ends.len] == [records; 2]
            && (ambiguous..=len).contains(&letters)
            && (self.width == 1 || alphabet == Alphabet::Tokens)
            && (self.strands == Strands::Forward || alphabet == Alphabet::Dna)
            && self.arrays.is_none_or(fit)
    }

    pub(crate) fn forward_len(&self) -> usize {
        self.summary.text_len(Strands::Forward)
    }

    /// Returns the name of `record`, which must exist.
    pub(crate) fn name(&self, record: usize) -> Result<&[u8], Error> {
        let start = if record == 0 { 0 } else { self.number(self.name_ends, record - 1)? };
        let end = self.number(self.name_ends, record)?;
        self.file.ensure(start <= end && end <= self.names.len, "a name is misplaced")?;
        Ok(self.file.values(self.names, start..end)?)
    }

    /// Returns a locator over the starts of the records, which it does not verify.
    pub(crate) fn locator(&self) -> Locator<'_> {
        Locator::new(self.file.unverified(self.record_starts), self.forward_len())
    }

    fn number(&self, section: Section, at: usize) -> Result<usize, Error> {
        Ok(number(self.file.values(section, at..at + 1)?[0]))
    }

    pub(crate) fn array<T: Pod>(&self, name: &str, context: &Context) -> Result<Array<T>, Error> {
        Ok(self.file.array(self.file.section(name, &[size_of::<T>()])?, context)?)
    }

    /// Loads the sources and the records, and confirms that they fit together.
    pub(crate) fn layout(&self, context: &Context) -> Result<Layout, Error> {
        let mut parts = Parts::new(self.summary.format, self.summary.alphabet);
        if self.file.has(SOURCE_STARTS) {
            parts.source_starts = self.array(SOURCE_STARTS, context)?;
            parts.source_name_ends = self.array(SOURCE_NAME_ENDS, context)?;
            parts.source_names = self.array(SOURCE_NAMES, context)?;
        }
        parts.record_starts = self.array(RECORD_STARTS, context)?;
        parts.name_ends = self.array(NAME_ENDS, context)?;
        parts.names = self.array(NAMES, context)?;
        parts.run_starts = self.array(RUN_STARTS, context)?;
        parts.run_ends = self.array(RUN_ENDS, context)?;
        parts.run_letters = self.array(RUN_LETTERS, context)?;
        let layout = Layout::from_parts(parts, self.forward_len())
            .map_err(|cause| self.file.damaged(cause))?;
        self.file.ensure(layout.summary() == self.summary, "its counts do not fit its records")?;
        Ok(layout)
    }
}

/// A number that this machine cannot hold is one that fits nothing else in the file.
fn number(stored: u64) -> usize {
    usize::try_from(stored).unwrap_or(usize::MAX)
}

fn string<'a>(file: &'a Mapped, name: &str) -> Result<&'a str, Error> {
    let section = file.section(name, &[1])?;
    let bytes = file.values(section, 0..section.len)?;
    str::from_utf8(bytes)
        .map_err(|_| file.damaged(format_args!("section '{name}' is not UTF-8")).into())
}

fn keyword<T: FromStr>(file: &Mapped, name: &str) -> Result<T, Error> {
    let word = string(file, name)?;
    word.parse().map_err(|_| file.too_new(format_args!("the {name} {word:?}")).into())
}
