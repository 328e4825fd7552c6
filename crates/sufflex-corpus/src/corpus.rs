//! Named records laid out as one text.

use std::borrow::Cow;
use std::ops::Range;

use sufflex_core::{Array, Collection, Context, Symbol, Text, complement};

use crate::alphabet::Alphabet;
use crate::error::Error;
use crate::layout::{Layout, Summary};
use crate::options::Strands;
use crate::parts::Parts;
use crate::site::Site;
use crate::warning::Warning;

/// One or more named records, laid out as one text with a break between each and the next.
///
/// Symbols wider than a byte are [`Alphabet::Tokens`]. It takes 0.14 bytes beside each symbol, 16
/// bytes and the name for each record, and 17 bytes for each run of one ambiguous letter. Methods
/// panic on a record or a range that the corpus does not have.
#[derive(Clone, Debug)]
pub struct Corpus<S: Symbol = u8> {
    forward: Collection<S>,
    layout: Layout,
    warnings: Vec<Warning>,
}

impl<S: Symbol> Corpus<S> {
    /// Puts a corpus together from its [`text`](Self::text)'s symbols and its layout's
    /// [`parts`](Layout::parts), copying neither. One pass over both checks that they fit.
    #[doc(hidden)]
    pub fn from_parts(symbols: Array<S>, parts: Parts) -> Result<Self, Error> {
        let layout = Layout::from_parts(parts, symbols.len())?;
        let Summary { alphabet, letters, ambiguous, .. } = layout.summary();
        let fits = match bytemuck::try_cast_slice::<S, u8>(&symbols) {
            _ if alphabet == Alphabet::Tokens => true,
            Ok(bytes) if size_of::<S>() == 1 => {
                alphabet == Alphabet::Bytes || alphabet.count_ordinary(bytes) == letters - ambiguous
            }
            _ => false,
        };
        if !fits {
            return Err(Error::Parts("a symbol is no letter"));
        }
        Self::assemble(symbols, layout, Vec::new())
    }

    pub(crate) fn assemble(
        symbols: Array<S>,
        layout: Layout,
        warnings: Vec<Warning>,
    ) -> Result<Self, Error> {
        let forward = Collection::new(symbols, layout.parts().breaks())
            .map_err(|_| Error::Parts("a break does not hold zero"))?;
        Ok(Self { forward, layout, warnings })
    }

    /// Returns the sources and the records.
    #[inline]
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Returns what reading found odd. A corpus made from parts has no warnings.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Returns the format, the alphabet and the counts.
    pub fn summary(&self) -> Summary {
        self.layout.summary()
    }

    /// Returns the alphabet.
    pub fn alphabet(&self) -> Alphabet {
        self.layout.parts().alphabet
    }

    /// Returns the forward strand, folded by the alphabet. An ambiguous letter is a break.
    #[inline]
    pub fn text(&self) -> Text<'_, S> {
        self.forward.text()
    }

    /// Returns [`text`](Self::text), one break, and the reverse complement of all of it.
    ///
    /// If the forward text has length F, position p pairs with 2F − p. Fails unless this is DNA.
    pub fn both_strands(&self, context: &Context) -> Result<Collection<S>, Error> {
        const TASK: &str = "laying out both strands";
        if self.alphabet() != Alphabet::Dna {
            return Err(Error::NotDna);
        }
        let (forward, len) = (self.text().symbols(), self.summary().text_len(Strands::Both));
        let _room = context.reserve(TASK, len as u64 + len as u64 / 7)?;
        let mut symbols = Vec::with_capacity(len);
        symbols.extend_from_slice(forward);
        symbols.push(S::ZERO);
        for block in forward.rchunks(1 << 24) {
            context.step(TASK, symbols.len(), len)?;
            symbols.extend(block.iter().rev().map(|&symbol| complement(symbol)));
        }
        Ok(Collection::new(symbols, self.layout.breaks(Strands::Both))?)
    }

    /// Returns the number of records, at least 1.
    #[inline]
    pub fn record_count(&self) -> usize {
        self.layout.record_count()
    }

    /// Returns a record's name.
    #[inline]
    pub fn name(&self, record: usize) -> &[u8] {
        self.layout.name(record)
    }

    /// Returns a record's place in [`text`](Self::text).
    #[inline]
    pub fn range(&self, record: usize) -> Range<usize> {
        self.layout.range(record)
    }

    /// Finds a record by its name: see [`Layout::record_named`].
    pub fn record_named(&self, name: &[u8]) -> Option<usize> {
        self.layout.record_named(name)
    }

    /// Returns the record coordinates of a range that lies inside one record, on either half of
    /// [`both_strands`](Self::both_strands). Takes O(log r) time for r records.
    #[inline]
    pub fn site(&self, range: Range<usize>) -> Site {
        self.layout.site(range)
    }

    /// Returns the letters of a range inside one record of [`text`](Self::text), with the
    /// ambiguous ones restored in upper case. Copies only if there is one.
    pub fn letters(&self, range: Range<usize>) -> Cow<'_, [S]> {
        let mut letters = Cow::Borrowed(&self.text().symbols()[range.clone()]);
        for (run, letter) in self.layout.ambiguous_runs(range) {
            letters.to_mut()[run].fill(letter);
        }
        letters
    }
}
