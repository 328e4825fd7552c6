//! Reads sources record by record.

mod notes;
mod open;
mod part;

use std::fmt;

use sufflex_core::Context;

use self::notes::Notes;
use self::open::{OpenFile, Opener};
use crate::alphabet::Alphabet;
use crate::compression::Compression;
use crate::detect;
use crate::error::{Error, Fault};
use crate::format::Format;
use crate::frame::{Kind, pack};
use crate::ids::{self, Tokens};
use crate::input::Share;
use crate::meter::Meter;
use crate::names::{Namer, push_number};
use crate::options::ReadOptions;
use crate::parser::{Slot, Step};
use crate::record::{Entry, Fields, Piece, Record};
use crate::source::Source;
use crate::warning::Warning;

/// Reads sources one record at a time, with the names and the checks of
/// [`Corpus::read`](crate::Corpus::read).
///
/// It holds one record, and a hash of every name so far that does not end in a rising number.
///
/// ```
/// use sufflex_corpus::{Entry, ReadOptions, Reader, Source};
///
/// let sources = [Source::Literal(b"one".to_vec()), Source::Literal(b"two".to_vec())];
/// let mut reader = Reader::new(&sources, &ReadOptions::default(), &Default::default())?;
/// let mut names = Vec::new();
/// while let Some(Entry::Record(record)) = reader.next_entry()? {
///     names.push(record.name().to_vec());
/// }
/// assert_eq!(names, [&b"string"[..], b"string#2"]);
/// # Ok::<(), sufflex_corpus::Error>(())
/// ```
pub struct Reader {
    opener: Opener,
    source_names: Vec<Vec<u8>>,
    share: Share,
    /// The number of the source that is being read.
    current: usize,
    file: Option<OpenFile>,
    stage: Stage,
    failed: bool,
    /// Whether other readers read the rest of the input.
    is_part: bool,
    /// The bytes of a symbol, once they are known.
    width: Option<usize>,

    buffers: Buffers,
    pub(crate) fields: Fields,
    pub(crate) meter: Meter,
    namer: Namer,
    renames: bool,

    notes: Notes,
    records: u64,
    /// The lines of the JSONL files that are finished.
    json_lines: u64,
    /// The rows of tables that were skipped, which keep their numbers.
    skipped_rows: u64,
}

/// How far the open file is read.
#[derive(Clone, Copy, Debug, Default)]
struct Stage {
    is_announced: bool,
    has_entries: bool,
    has_records: bool,
    has_other_than_utf8: bool,
}

#[derive(Default)]
struct Buffers {
    letters: Vec<u8>,
    narrow: Vec<u16>,
    wide: Vec<u32>,
    frame: Vec<u8>,
}

#[derive(Clone, Copy)]
pub(crate) enum Found {
    /// The start of a source.
    Start,
    Record,
    Skipped,
    End,
}

impl Reader {
    /// Fails at once if a file does not exist. Each is opened only when its turn comes.
    pub fn new(
        sources: &[Source],
        options: &ReadOptions,
        context: &Context,
    ) -> Result<Self, Error> {
        let (opener, mut notes) = (Opener::new(sources, options, context)?, Notes::default());
        let total = opener.sizes.iter().try_fold(0, |sum, &size| u64::checked_add(sum, size?));
        notes.tally.named_protein = sources.iter().any(detect::is_named_protein);
        Ok(Self {
            opener,
            source_names: notes.name_sources(sources),
            share: Share { before: 0, total: total.unwrap_or(0) },
            current: 0,
            file: None,
            stage: Stage::default(),
            failed: false,
            is_part: false,
            width: None,
            buffers: Buffers::default(),
            fields: Fields::default(),
            meter: Meter::new(context),
            namer: Namer::default(),
            renames: true,
            notes,
            records: 0,
            json_lines: 0,
            skipped_rows: 0,
        })
    }

    /// Leaves repeated names as they are, so that memory does not grow with the input.
    #[must_use]
    pub fn without_renaming(mut self) -> Self {
        self.renames = false;
        self
    }

    /// Keeps the names so far in `folder` once they would take more than `memory` bytes.
    #[doc(hidden)]
    #[must_use]
    pub fn with_bounded_names(mut self, memory: u64, folder: &std::path::Path) -> Self {
        self.namer = Namer::bounded(memory, folder);
        self
    }

    /// Reads all but sequences as lines.
    pub(crate) fn with_lines_by_default(mut self) -> Self {
        self.opener.prefers_lines = true;
        self
    }

    /// Returns the bytes that a symbol needs: 1 for letters, and 2 or 4 for tokens.
    ///
    /// It opens the first source and keeps it open, so that a pipe loses nothing, and looks at the
    /// start of those later files that could widen the answer.
    pub fn symbol_width(&mut self) -> Result<usize, Error> {
        if let Some(width) = self.width {
            return Ok(width);
        }
        self.guarded(Self::open)?;
        let Opener { sizes, options, .. } = &self.opener;
        let mut width = self.file.as_ref().and_then(|file| file.parser.width());
        for (later, size) in sizes.iter().enumerate().skip(1) {
            if !matches!(width, None | Some(2))
                || (width.is_some() && options.format == Some(Format::U16))
            {
                break;
            }
            // A file that cannot be read says so when its turn comes.
            if size.is_some() {
                let file =
                    self.opener.open(later, self.share, &mut Meter::new(&self.opener.context));
                width = width.max(file.ok().and_then(|file| file.parser.width()));
            }
        }
        Ok(*self.width.insert(match (width, options.format) {
            (Some(width @ 2..), _) => width,
            (None, Some(Format::U16)) => 2,
            (None, Some(Format::U32 | Format::Npy)) => 4,
            _ if options.alphabet == Some(Alphabet::Tokens) => 4,
            _ => 1,
        }))
    }

    /// Returns the field that it reads, in the formats that have fields.
    pub fn field(&self) -> &str {
        &self.opener.options.field
    }

    /// Gives symbols of `width` bytes, and fails at any that does not fit. Call it before reading.
    #[doc(hidden)]
    #[must_use]
    pub fn with_symbol_width(mut self, width: usize) -> Self {
        assert!(matches!(width, 1 | 2 | 4), "no symbol has {width} bytes");
        self.width = Some(width);
        self
    }

    /// Returns the next record or skipped line, or `None` after the last. Once it has failed, it
    /// keeps failing.
    pub fn next_entry(&mut self) -> Result<Option<Entry<'_>>, Error> {
        loop {
            match self.read_into_buffers()? {
                Found::Start => {}
                Found::Record => return Ok(self.record().map(Entry::Record)),
                Found::Skipped => return Ok(Some(Entry::Skipped(&self.fields.line))),
                Found::End => return Ok(None),
            }
        }
    }

    /// Is [`next_entry`](Self::next_entry) for those who write the input again. Each source gives
    /// one piece before its entries, even if it has none.
    #[doc(hidden)]
    pub fn next_piece(&mut self) -> Result<Option<Piece<'_>>, Error> {
        let found = self.read_into_buffers()?;
        let Self { file: Some(file), buffers: Buffers { letters, frame, .. }, fields, .. } = self
        else {
            return Ok(None);
        };
        let held = frame.capacity();
        frame.clear();
        match found {
            Found::Start => file.parser.opening(frame),
            Found::Record if self.width != Some(1) && !letters.is_empty() => {
                let mut own = Vec::new();
                file.parser.frame(fields, &mut own);
                pack(frame, Kind::Spelled, &[letters, &own]);
            }
            Found::Record => file.parser.frame(fields, frame),
            Found::Skipped => pack(frame, Kind::Skipped, &[&fields.line]),
            Found::End => return Ok(None),
        }
        let compression = file.lines.compression().map(Compression::name);
        let charged = self.meter.charge(frame.capacity() - held);
        charged.map_err(|fault| self.locate(fault))?;
        let record = self.record().filter(|_| matches!(found, Found::Record));
        Ok(Some(Piece { source: self.current, record, frame: &self.buffers.frame, compression }))
    }

    /// Returns the format of the first source that has an entry, once that has been read.
    pub fn format(&self) -> Option<Format> {
        self.notes.first_format
    }

    /// Returns the alphabet that a corpus of the records so far would have.
    pub fn alphabet(&self) -> Alphabet {
        match self.width {
            Some(2..) => Alphabet::Tokens,
            _ => self.opener.options.alphabet.unwrap_or_else(|| self.notes.alphabet()),
        }
    }

    /// Returns the warnings so far.
    pub fn warnings(&self) -> Vec<Warning> {
        self.notes.warnings().chain(self.namer.warning()).collect()
    }

    /// Returns the [name](Source::name) of each source, with `#2`, `#3`, … where it is repeated.
    pub fn source_names(&self) -> &[Vec<u8>] {
        &self.source_names
    }

    /// Returns the name of the source that is being read.
    pub(crate) fn source_name(&self) -> &[u8] {
        &self.source_names[self.current]
    }

    pub(crate) fn context(&self) -> &Context {
        &self.opener.context
    }

    fn record(&self) -> Option<Record<'_>> {
        let (Buffers { letters, narrow, wide, .. }, width) = (&self.buffers, self.width?);
        let letters = match width {
            1 => letters,
            2 => bytemuck::cast_slice(narrow),
            _ => bytemuck::cast_slice(wide),
        };
        let format = self.file.as_ref()?.format;
        Some(Record { format, source: self.current, letters, width, fields: &self.fields })
    }

    fn read_into_buffers(&mut self) -> Result<Found, Error> {
        let (width, mut buffers) = (self.symbol_width()?, std::mem::take(&mut self.buffers));
        let Buffers { letters, narrow, wide, .. } = &mut buffers;
        letters.clear();
        narrow.clear();
        wide.clear();
        let found = match width {
            1 => self.advance(letters, None),
            2 => self.advance(letters, Some(narrow)),
            _ => self.advance(letters, Some(wide)),
        };
        self.buffers = buffers;
        found
    }

    /// Reads on, and appends a record to `tokens`, or without them to `letters`. With them,
    /// `letters` must be empty, and gets any text that spells them.
    pub(crate) fn advance(
        &mut self,
        letters: &mut Vec<u8>,
        mut tokens: Option<&mut dyn Tokens>,
    ) -> Result<Found, Error> {
        self.guarded(|reader| {
            while reader.current < reader.source_names.len() {
                reader.open()?;
                let tokens = tokens.as_mut().map(|tokens| &mut **tokens as &mut dyn Tokens);
                match reader.read_in_file(letters, tokens).map_err(|fault| reader.locate(fault))? {
                    Found::End => reader.close()?,
                    found => return Ok(found),
                }
            }
            Ok(Found::End)
        })
    }

    #[inline]
    fn guarded<T>(&mut self, step: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        if self.failed {
            return Err(self.locate(Fault::Unreadable("reading has already failed".to_owned())));
        }
        step(self).inspect_err(|_| self.failed = true)
    }

    pub(crate) fn locate(&mut self, fault: Fault) -> Error {
        match (self.opener.sources.get(self.current), &mut self.file) {
            (Some(source), Some(file)) => file.lines.locate(fault, source),
            (Some(source), None) => fault.locate(source, None),
            (None, _) => fault.locate("the input", None),
        }
    }

    /// Opens the current source, unless it is open.
    #[inline]
    fn open(&mut self) -> Result<(), Error> {
        if self.file.is_none() && self.current < self.source_names.len() {
            self.file = Some(self.opener.open(self.current, self.share, &mut self.meter)?);
            self.stage = Stage::default();
        }
        Ok(())
    }

    fn close(&mut self) -> Result<(), Error> {
        let Some(OpenFile { lines, format, parser, .. }) = self.file.take() else { return Ok(()) };
        let (source, notes) = (&self.opener.sources[self.current], &mut self.notes);
        if !self.stage.has_records {
            if self.records == 0 && !self.is_part && self.current + 1 == self.source_names.len() {
                let cause = match lines.number {
                    _ if notes.skipped > 0 => format!("no valid record ({})", notes.first_skipped),
                    _ if self.current > 0 => "no record, nor in any file before it".to_owned(),
                    0 => format!("no record: the {format} file is empty"),
                    _ if format.has_fields() && format != Format::Jsonl => {
                        format!("no record: the {format} file has no rows")
                    }
                    _ => format!("no record: the {format} file has only blank lines or comments"),
                };
                return Err(Fault::Unreadable(cause).locate(source, None));
            }
            notes.warnings.push(Warning::EmptyFile { file: source.to_string() });
        }
        let unterminated = "it lacks the empty block that ends a bgzip file, and may be cut short";
        let unterminated = lines.input.is_unterminated().then(|| unterminated.to_owned());
        parser.doubt().into_iter().chain(unterminated).for_each(|cause| notes.doubt(source, cause));
        if format == Format::Jsonl {
            self.json_lines += lines.number;
        }
        let size = self.opener.sizes[self.current].unwrap_or(0);
        self.share.before = self.share.before.saturating_add(size);
        self.current += 1;
        Ok(())
    }

    fn read_in_file(
        &mut self,
        letters: &mut Vec<u8>,
        tokens: Option<&mut dyn Tokens>,
    ) -> Result<Found, Fault> {
        let Self { file: Some(file), opener, stage, fields, meter, notes, .. } = self else {
            return Ok(Found::End);
        };
        let (source, start, format) = (&opener.sources[self.current], letters.len(), file.format);
        if !std::mem::replace(&mut stage.is_announced, true) {
            file.suits(&opener.options, tokens.is_some())?;
            file.doubt
                .take()
                .filter(|_| tokens.is_none())
                .into_iter()
                .for_each(|cause| notes.doubt(source, cause));
            return Ok(Found::Start);
        }
        fields.name.clear();
        let tokens = tokens.map(|tokens| tokens as &mut dyn Tokens);
        let mut slot = Slot { letters, tokens, fields, meter };
        let mut step = file.parser.read(&mut file.lines, &mut slot)?;
        if let (Step::Record, Some(tokens)) = (&step, &mut slot.tokens) {
            match ids::parse(slot.letters, *tokens, slot.meter) {
                Err(Fault::Invalid(cause)) if format.has_fields() => step = Step::Invalid(cause),
                parsed => parsed?,
            }
        }
        if !matches!(step, Step::End) && !std::mem::replace(&mut stage.has_entries, true) {
            // A word among tokens is no mix of formats.
            if slot.tokens.is_none() || notes.first_format.is_none() || format != Format::Text {
                notes.add_file(source, format);
            }
            opener.has_structure |= format != Format::Text;
        }
        let line = file.lines.number;
        match step {
            Step::Record => {}
            Step::Invalid(cause) if opener.options.skip_invalid => {
                notes.skip(&Fault::Invalid(cause).locate(source, Some(line)));
                self.skipped_rows += u64::from(format != Format::Jsonl);
                return Ok(Found::Skipped);
            }
            Step::Invalid(cause) => return Err(Fault::Invalid(cause)),
            Step::End => return Ok(Found::End),
        }
        let may_be_legacy = matches!(format, Format::Lines | Format::Csv | Format::Tsv);
        if may_be_legacy && !stage.has_other_than_utf8 && str::from_utf8(&letters[start..]).is_err()
        {
            stage.has_other_than_utf8 = true;
            notes.warnings.push(Warning::NotUtf8 { file: source.to_string(), line });
        }
        if opener.options.alphabet.is_none() {
            notes.add_letters(&letters[start..], format);
        }
        stage.has_records = true;
        self.records += 1;
        self.name_record(match format {
            Format::Jsonl => self.json_lines + line,
            _ => self.records + self.skipped_rows,
        })?;
        Ok(Found::Record)
    }

    /// Gives the record its final name, which is its `number` if it has none of its own.
    fn name_record(&mut self, number: u64) -> Result<(), Fault> {
        let name = &mut self.fields.name;
        self.fields.number = name.is_empty().then_some(number);
        if name.is_empty() {
            push_number(name, number);
        }
        if self.opener.options.prefix_names {
            name.splice(..0, self.source_names[self.current].iter().copied().chain(*b"#"));
        }
        if self.renames {
            self.namer.claim(name, &mut self.meter)?;
        }
        Ok(())
    }
}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("source", &self.opener.sources.get(self.current))
            .field("records", &self.records)
            .finish_non_exhaustive()
    }
}
