//! Opens one source, and picks its format.

use sufflex_core::Context;

use crate::alphabet::Alphabet;
use crate::compression::Compression;
use crate::detect::{self, Verdict};
use crate::error::{Error, Fault};
use crate::format::Format;
use crate::formats::parser;
use crate::formats::plain::Empty;
use crate::input::{Input, Share};
use crate::lines::Lines;
use crate::meter::Meter;
use crate::options::ReadOptions;
use crate::parser::Parser;
use crate::source::Source;

/// The sources, and how they are to be read.
pub(super) struct Opener {
    pub(super) sources: Vec<Source>,
    /// The size of each source that is a regular file.
    pub(super) sizes: Vec<Option<u64>>,
    pub(super) options: ReadOptions,
    /// Whether all but sequences are read as lines.
    pub(super) prefers_lines: bool,
    /// Whether a source is known to be something other than text, which an empty file then is too.
    pub(super) has_structure: bool,
    pub(super) context: Context,
}

pub(super) struct OpenFile {
    pub(super) lines: Lines,
    pub(super) format: Format,
    pub(super) parser: Box<dyn Parser>,
    pub(super) doubt: Option<String>,
}

impl OpenFile {
    /// Fails unless the file can be read with `options`, as tokens or else as letters.
    pub(super) fn suits(&self, options: &ReadOptions, as_tokens: bool) -> Result<(), Fault> {
        let (format, width) = (self.format, self.parser.width());
        let is_spelled = options.alphabet == Some(Alphabet::Tokens) && !format.holds_sequences();
        match (width, options.alphabet) {
            (Some(2..), Some(alphabet)) if alphabet != Alphabet::Tokens => Err(Fault::Unsuitable(
                format!("it holds tokens, so the alphabet cannot be {alphabet} (--format text reads its bytes)"),
            )),
            (Some(2..), _) if !as_tokens => Err(Fault::Unreadable(
                "it holds tokens, which cannot be read as or among letters (--format text reads its bytes)".to_owned(),
            )),
            (Some(1), _) if as_tokens && !is_spelled => {
                Err(Fault::Unreadable(format!("it is read as {format}, and holds no tokens")))
            }
            (Some(_), _) if options.separator.is_some() && !format.is_array() => Err(Fault::Unsuitable(
                format!("--separator cuts only u16, u32 and npy files, and this is read as {format}"),
            )),
            _ => Ok(()),
        }
    }
}

impl Opener {
    /// Fails at once if a file does not exist.
    pub(super) fn new(
        sources: &[Source],
        options: &ReadOptions,
        context: &Context,
    ) -> Result<Self, Error> {
        if sources.iter().filter(|&source| *source == Source::Stdin).count() > 1 {
            let fault = Fault::Unreadable("it can be read only once".to_owned());
            return Err(fault.locate(Source::Stdin, None));
        }
        let sizes = sources.iter().map(|source| size(source).map_err(|at| at.locate(source, None)));
        Ok(Self {
            sources: sources.to_vec(),
            sizes: sizes.collect::<Result<_, _>>()?,
            options: options.clone(),
            prefers_lines: false,
            has_structure: has_structure(sources),
            context: context.clone(),
        })
    }

    pub(super) fn open(
        &self,
        number: usize,
        share: Share,
        meter: &mut Meter,
    ) -> Result<OpenFile, Error> {
        let source = &self.sources[number];
        let mut lines = self.lines(number, share).map_err(|fault| fault.locate(source, None))?;
        match self.start(number, share, &mut lines, meter) {
            Ok((Verdict { format, doubt }, parser)) => {
                Ok(OpenFile { lines, format, parser, doubt })
            }
            Err(fault) => Err(lines.locate(fault, source)),
        }
    }

    fn lines(&self, number: usize, share: Share) -> Result<Lines, Fault> {
        let nothing = Source::Literal(Vec::new());
        let source = if self.is_hollow(number) { &nothing } else { &self.sources[number] };
        Lines::new(Input::open(source, share, self.options.skip_invalid, &self.context)?)
    }

    /// Tells whether a file among several has the name of a compressed one, and not a byte.
    fn is_hollow(&self, number: usize) -> bool {
        let last = self.sources[number].extensions().next();
        self.sizes[number] == Some(0)
            && self.sources.len() > 1
            && last.and_then(Compression::of_extension).is_some()
    }

    fn start(
        &self,
        number: usize,
        share: Share,
        lines: &mut Lines,
        meter: &mut Meter,
    ) -> Result<(Verdict, Box<dyn Parser>), Fault> {
        let (source, size, options) = (&self.sources[number], self.sizes[number], &self.options);
        let loose = if self.prefers_lines { Format::Lines } else { Format::Text };
        let mut verdict = match (source, options.format) {
            (Source::Literal(_), _) => loose.into(),
            (_, Some(format)) => format.into(),
            _ => self.judge(source, lines.ahead())?,
        };
        let is_guess = options.format.is_none() && !matches!(source, Source::Literal(_));
        if lines.ahead().is_empty()
            && verdict.format == Format::Text
            && is_guess
            && self.sources.len() > 1
        {
            if self.has_structure || self.is_hollow(number) {
                return Ok((verdict, Box::new(Empty)));
            }
            verdict.doubt = Some("it is empty".to_owned());
        }
        if self.is_hollow(number) {
            return Ok((verdict, Box::new(Empty)));
        }
        // Only its end tells whether a GFF file has sequences, and a pipe cannot be read again.
        if verdict.format == Format::Gff && is_guess && size.is_none() {
            let first = lines.ahead().to_vec();
            lines.input.keep_copy(&first)?;
        }
        loop {
            if let Some(parser) = parser(verdict.format, source, size, options, lines, meter)? {
                lines.input.drop_copy();
                return Ok((verdict, parser));
            }
            if !is_guess {
                let cause = "the GFF file has no sequences: it lacks a ##FASTA section";
                return Err(Fault::Unreadable(cause.to_owned()));
            }
            match size {
                Some(_) => *lines = self.lines(number, share)?,
                None => lines.replay()?,
            }
            verdict =
                Verdict::doubtful("GFF without sequences: give the FASTA file that it annotates");
            verdict.format = loose;
        }
    }

    fn judge(&self, source: &Source, start: &[u8]) -> Result<Verdict, Fault> {
        let verdict = detect::judge(source, start, &self.options)?;
        match verdict.format {
            format if !self.prefers_lines || format.holds_sequences() => Ok(verdict),
            format @ (Format::Npy | Format::Parquet) => {
                Err(Fault::Unreadable(format!("it is {format}, but must be lines or sequences")))
            }
            _ => Ok(Format::Lines.into()),
        }
    }
}

/// Tells whether a source's name says that it is something other than text.
pub(super) fn has_structure(sources: &[Source]) -> bool {
    sources.iter().filter_map(detect::by_name).any(|format| format != Format::Text)
}

/// Returns the size of a source, if it is known before it is read.
fn size(source: &Source) -> Result<Option<u64>, Fault> {
    match source {
        Source::Path(path) => match path.metadata().map_err(Fault::Io)? {
            found if found.is_dir() => Err(Fault::Unreadable("a folder, not a file".to_owned())),
            found => Ok(found.is_file().then_some(found.len())),
        },
        Source::Stdin => Ok(None),
        Source::Literal(word) => Ok(Some(word.len() as u64)),
    }
}
