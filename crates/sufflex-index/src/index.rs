//! The index and its records.

use std::fmt;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;

use sufflex_core::{Collection, Context, Symbol, Text};
use sufflex_corpus::{Corpus, Layout, ReadOptions, Reader, Source, Strands, Summary};
use sufflex_fm::FmIndex;
use sufflex_sais::SuffixSorter;
use sufflex_succinct::CompactLcp;

use crate::error::Error;
use crate::full::Full;
use crate::once::Once;
use crate::saved::Saved;
use crate::sorted::Positions;
use crate::stored_fm;

/// Sorts a text's suffixes, as wide positions or as narrow ones.
type Sorter<S> =
    dyn FnMut(Text<'_, S>, bool, &Context) -> Result<Positions, sufflex_core::Error> + Send;

/// A corpus with its suffix and LCP arrays, in memory or mapped from a file.
///
/// Its symbols are bytes, or tokens of 16 or 32 bits. Arrays are derived or loaded on first use and
/// then kept. Every method gives the same answer for a saved index as for its source, whichever
/// strands were saved. [`Strands::Both`] means [`Strands::Forward`] unless the alphabet is DNA.
///
/// A [`Context`]'s memory budget is taken to include what the index already
/// [holds](Self::held_bytes).
pub struct Index<S: Symbol = u8> {
    pub(crate) saved: Option<Saved>,
    summary: Summary,
    field: Option<String>,
    /// That of a file, while the text is not needed.
    layout: Once<Layout>,
    corpus: Once<Corpus<S>>,
    pub(crate) both_strands: Once<Collection<S>>,
    /// For the forward strand, and for both.
    arrays: [Derived<S>; 2],
    pub(crate) sorter: Option<Mutex<Box<Sorter<S>>>>,
    /// How often a search has done without an engine.
    pub(crate) unsorted_searches: AtomicUsize,
    is_always_wide: bool,
    is_compact: bool,
}

/// The arrays of one choice of strands.
#[derive(Default)]
pub(crate) struct Derived<S> {
    pub(crate) suffixes: Once<Positions>,
    pub(crate) lcp: Once<CompactLcp>,
    pub(crate) compact: Once<FmIndex<S>>,
}

impl Index {
    /// Reads `sources` with [`Corpus::read`], and notes the [`field`](Self::field) of a format that has fields.
    pub fn read(
        sources: &[Source],
        options: &ReadOptions,
        context: &Context,
    ) -> Result<Self, Error> {
        Self::from_reader(Reader::new(sources, options, context)?)
    }

    /// Maps a saved index of bytes, reading only its first block or so.
    ///
    /// While the index is open, its file may be removed or replaced by renaming, as
    /// [`save`](Self::save) does. If it is changed in place, no read raises a bus error, but
    /// answers may be wrong: see [`confirm_unchanged`](Self::confirm_unchanged).
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_as(path)
    }
}

/// Returns the bytes in each symbol of a saved index: 1, 2 or 4.
pub fn symbol_width(path: impl AsRef<Path>) -> Result<usize, Error> {
    Ok(Saved::open(path.as_ref())?.width)
}

impl<S: Symbol> Index<S> {
    /// Wraps `corpus`. Nothing is sorted until it is needed.
    pub fn new(corpus: Corpus<S>) -> Self {
        Self::with_origin(corpus.summary(), corpus.into(), None)
    }

    /// Is [`read`](Index::read) for symbols of any width, which [`Reader::symbol_width`] tells.
    pub fn from_reader(reader: Reader) -> Result<Self, Error> {
        let field = reader.field().to_owned();
        let index = Self::new(Corpus::from_reader(reader)?);
        Ok(if index.summary.format.has_fields() { index.with_field(&field) } else { index })
    }

    /// Is [`open`](Index::open) for symbols of any width, which must be the file's
    /// [`symbol_width`].
    pub fn open_as(path: impl AsRef<Path>) -> Result<Self, Error> {
        let saved = Saved::open(path.as_ref())?;
        let [found, asked] = [saved.width, size_of::<S>()].map(|bytes| 8 * bytes);
        if found != asked {
            let feature = format!("symbols of {found} bits, but was opened for those of {asked}");
            return Err(Error::Unsupported { path: path.as_ref().to_owned(), feature });
        }
        let (strands, compact) = (saved.strands, stored_fm::open(&saved)?);
        let mut index = Self::with_origin(saved.summary, Once::default(), Some(saved));
        if let Some(compact) = compact {
            index.arrays[usize::from(strands == Strands::Both)].compact = compact.into();
            index.is_compact = true;
        }
        Ok(index)
    }

    fn with_origin(summary: Summary, corpus: Once<Corpus<S>>, saved: Option<Saved>) -> Self {
        Self {
            field: saved.as_ref().and_then(|saved| saved.field.clone()),
            saved,
            summary,
            layout: Once::default(),
            corpus,
            both_strands: Once::default(),
            arrays: Default::default(),
            sorter: None,
            unsorted_searches: AtomicUsize::new(0),
            is_always_wide: false,
            is_compact: false,
        }
    }

    /// Makes `sorter` sort the suffix arrays that are derived from now on.
    #[must_use]
    pub fn with_sorter(mut self, mut sorter: impl SuffixSorter + Send + 'static) -> Self {
        let sort = move |text: Text<'_, S>, is_wide: bool, context: &Context| {
            let mut room = context.reservation("the suffix array");
            if is_wide {
                let mut suffixes = room.filled(text.len(), 0u64)?;
                sorter.sort(text, &mut suffixes, context).map(|()| Positions::Wide(suffixes.into()))
            } else {
                let mut suffixes = room.filled(text.len(), 0u32)?;
                sorter.sort(text, &mut suffixes, context)?;
                Ok(Positions::Narrow(suffixes.into()))
            }
        };
        self.sorter = Some(Mutex::new(Box::new(sort)));
        self
    }

    /// Makes searches build an FM-index where they would sort a suffix array. It keeps an eighth of
    /// the memory, and is built in batches if the budget is small.
    pub fn prefer_compact(&mut self) {
        self.is_compact = true;
    }

    /// Tells whether the index was opened from a compact file, or [prefers](Self::prefer_compact)
    /// that form.
    pub fn is_compact(&self) -> bool {
        self.is_compact
    }

    /// Notes the field or column that the records came from, to be saved with them.
    #[must_use]
    pub fn with_field(mut self, field: &str) -> Self {
        self.field = Some(field.to_owned());
        self
    }

    /// Makes the arrays that are derived from now on 64 bits wide, as they always are beyond
    /// 2³² − 1 symbols. It lets code for that case be tested on a small text.
    #[doc(hidden)]
    #[must_use]
    pub fn with_wide_positions(mut self) -> Self {
        self.is_always_wide = true;
        self
    }

    /// Tells whether arrays over `len` symbols, the index's or a question's, take 64 bits a value.
    #[doc(hidden)]
    pub fn is_wide(&self, len: usize) -> bool {
        self.is_always_wide || u32::try_from(len).is_err()
    }

    /// Returns the format, the alphabet and the counts, in O(1) time.
    pub fn summary(&self) -> Summary {
        self.summary
    }

    /// Returns the field or column that the records came from, if one was noted.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }

    /// Returns the file that the index was opened from, if any.
    pub fn path(&self) -> Option<&Path> {
        self.saved.as_ref().map(|saved| saved.file.path())
    }

    /// Fails if that file has been written to or truncated since it was opened. If it succeeds,
    /// every answer so far is right. It takes one system call.
    pub fn confirm_unchanged(&self) -> Result<(), Error> {
        Ok(self.saved.as_ref().map_or(Ok(()), |saved| saved.file.confirm_unchanged())?)
    }

    /// Returns the strands whose arrays are in that file, if there is one.
    pub fn stored_strands(&self) -> Option<Strands> {
        self.saved.as_ref().map(|saved| saved.strands)
    }

    /// Returns a record's name, in O(1) time.
    #[inline]
    pub fn name(&self, record: usize) -> Result<&[u8], Error> {
        let records = self.summary.records;
        match self.loaded_layout() {
            _ if record >= records => Err(Error::NoRecord { record, records }),
            Some(layout) => Ok(layout.name(record)),
            None => self.file().name(record),
        }
    }

    /// Returns the sources and the records, without their letters. On a saved index the first call
    /// verifies them, in time that follows their number.
    pub fn layout(&self) -> Result<&Layout, Error> {
        let load = || self.layout.get_or_make(|| self.file().layout(&Context::default()));
        self.loaded_layout().map_or_else(load, Ok)
    }

    #[inline]
    pub(crate) fn loaded_layout(&self) -> Option<&Layout> {
        self.corpus.get().map(Corpus::layout).or_else(|| self.layout.get())
    }

    /// Returns the records. On a saved index the first call verifies all of them, in O(n) time,
    /// and on a compact one it spells them out in memory.
    pub fn corpus(&self) -> Result<&Corpus<S>, Error> {
        self.load_corpus(&Context::default())
    }

    /// Is [`corpus`](Self::corpus) with the threads and within the budget of `context`.
    pub fn load_corpus(&self, context: &Context) -> Result<&Corpus<S>, Error> {
        self.corpus.get_or_make(|| {
            let (saved, layout) = (self.file(), self.layout()?);
            match Full::of(saved) {
                Some(full) => full.corpus(layout, context),
                None => {
                    stored_fm::corpus(saved, self.stored_compact(), layout, &self.beside(context))
                }
            }
        })
    }

    /// Returns the text of [`Corpus::text`] or of [`Corpus::both_strands`], verified.
    pub fn text(&self, strands: Strands, context: &Context) -> Result<Text<'_, S>, Error> {
        if self.summary.strands(strands) == Strands::Forward {
            return Ok(self.load_corpus(context)?.text());
        }
        let both = self.both_strands.get_or_make(|| match self.storing(Strands::Both) {
            Some(saved) => saved.both_strands(self.layout()?, context),
            None => Ok(self.load_corpus(context)?.both_strands(&self.beside(context))?),
        })?;
        Ok(both.text())
    }

    /// Estimates the memory that the index holds now. Mapped bytes do not count, since the system
    /// can drop them.
    pub fn held_bytes(&self) -> u64 {
        let text = |text: Text<'_, S>, is_mapped: bool| {
            let symbols = if is_mapped { 0 } else { size_of_val(text.symbols()) };
            (symbols + usize::from(text.has_breaks()) * text.len() / 7) as u64
        };
        let mut bytes = 0;
        if let Some(corpus) = self.corpus.get() {
            bytes += text(corpus.text(), self.saved.as_ref().and_then(Full::of).is_some());
            if self.saved.is_none() {
                let (parts, records) = (corpus.layout().parts(), self.summary.records);
                bytes += (parts.names.len() + 16 * records + 17 * parts.run_ends.len()) as u64;
            }
        }
        if let Some(both) = self.both_strands.get() {
            bytes += text(both.text(), self.storing(Strands::Both).is_some());
        }
        for strands in [Strands::Forward, Strands::Both] {
            let Derived { suffixes, lcp, compact } = self.derived(strands);
            if self.stored_strands() != Some(strands) || self.storing(strands).is_some() {
                bytes += compact.get().map_or(0, FmIndex::size_in_bytes) as u64;
            }
            if self.storing(strands).is_none() {
                bytes += suffixes.get().map_or(0, Positions::size_in_bytes);
                bytes += lcp.get().map_or(0, CompactLcp::size_in_bytes) as u64;
            }
        }
        bytes
    }

    /// Returns the context for work beside what the index holds now.
    #[doc(hidden)]
    pub fn beside(&self, context: &Context) -> Context {
        context.holding(self.held_bytes())
    }

    pub(crate) fn derived(&self, strands: Strands) -> &Derived<S> {
        &self.arrays[usize::from(strands == Strands::Both)]
    }

    /// Returns the file, if it holds the text and the arrays of `strands`.
    pub(crate) fn storing(&self, strands: Strands) -> Option<Full<'_>> {
        self.saved.as_ref().filter(|saved| saved.strands == strands).and_then(Full::of)
    }

    pub(crate) fn stored_compact(&self) -> &FmIndex<S> {
        self.derived(self.file().strands).compact.get().expect("a compact file has an FM-index")
    }

    pub(crate) fn file(&self) -> &Saved {
        self.saved.as_ref().expect("an index has a corpus or a file")
    }
}

impl<S: Symbol> fmt::Debug for Index<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Index")
            .field("summary", &self.summary)
            .field("path", &self.path())
            .finish_non_exhaustive()
    }
}
