//! Choosing the engine that answers a search.

mod batch;
mod lazy;
mod starts;

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use sufflex_core::{Context, Engine, ErrorKind, Symbol};
use sufflex_corpus::{Locator, Strands};
use sufflex_fm::FmIndex;
use sufflex_intervals::{Search, SuffixEngine};

pub(crate) use self::batch::{Batch, batches};
use self::lazy::{Guard, Lazy};
pub(crate) use self::starts::starts;
use crate::error::Error;
use crate::index::Index;
use crate::sorted::Suffixes;

/// An index as an [`Engine`], built or saved, with the way from its positions to sites.
///
/// A saved index is verified where it is read, and a read that meets damage returns anything. So
/// nothing that was found may be used until [`confirm`](Self::confirm) has passed.
#[doc(hidden)]
pub struct Searcher<'a, S: Symbol = u8> {
    index: &'a Index<S>,
    engine: Box<dyn Engine<S> + 'a>,
    /// The engine, if it is compact.
    compact: Option<&'a FmIndex<S>>,
    /// The cache misses that locating has taken in it.
    misses: usize,
    strands: Strands,
    guard: Option<Arc<Guard<'a>>>,
    admit_record: Box<dyn Fn(usize) -> bool + Sync + 'a>,
}

impl<S: Symbol> Index<S> {
    /// Takes whichever engine is at hand, by preference one of `strands`, and else sorts the
    /// forward strand alone, or builds a compact index if that is preferred.
    #[doc(hidden)]
    pub fn searcher(&self, strands: Strands, context: &Context) -> Result<Searcher<'_, S>, Error> {
        let choices = [self.summary().strands(strands), Strands::Forward, Strands::Both];
        let built = choices.into_iter().find(|&held| self.derived(held).suffixes.get().is_some());
        let has_compact = |&held: &Strands| self.derived(held).compact.get().is_some();
        let at_hand = built.or(choices.into_iter().find(has_compact)).or(self.stored_strands());
        let strands =
            at_hand.unwrap_or(if self.is_compact() { choices[0] } else { Strands::Forward });
        let guard = self.saved.as_ref().map(|saved| Arc::new(Guard::new(saved)));
        let mut compact = None;
        let engine: Box<dyn Engine<S>> = match guard.clone().zip(self.storing(strands)) {
            Some((guard, full)) if built.is_none() && full.suffixes.width == 4 => {
                Box::new(SuffixEngine(Lazy::<S, u32>::new(guard, full)))
            }
            Some((guard, full)) if built.is_none() => {
                Box::new(SuffixEngine(Lazy::<S, u64>::new(guard, full)))
            }
            _ if built.is_none() && (self.is_compact() || has_compact(&strands)) => {
                Box::new(FmIndex::clone(compact.insert(self.compact(strands, context)?)))
            }
            _ => match (self.suffixes(strands, context)?, self.text(strands, context)?) {
                (Suffixes::Narrow(all), text) => Box::new(SuffixEngine(Search::new(text, all)?)),
                (Suffixes::Wide(all), text) => Box::new(SuffixEngine(Search::new(text, all)?)),
            },
        };
        let records = guard.clone();
        let admit = move |record| records.as_ref().is_none_or(|guard| guard.admit_record(record));
        Ok(Searcher {
            index: self,
            engine,
            compact,
            misses: 0,
            strands,
            guard,
            admit_record: Box::new(admit),
        })
    }

    /// Tells whether a search that can do without an engine should. It should if there is none at
    /// hand, until so many have done so that sorting once would have been as cheap.
    #[doc(hidden)]
    pub fn puts_off_sorting(&self) -> bool {
        const SEARCHES: usize = 16;
        let has_engine =
            |held| self.has_suffixes(held) || self.derived(held).compact.get().is_some();
        ![Strands::Forward, Strands::Both].into_iter().any(has_engine)
            && self.unsorted_searches.fetch_add(1, Relaxed) < SEARCHES
    }

    /// Tells whether the suffix array of `strands` is in memory or in the file.
    #[doc(hidden)]
    pub fn has_suffixes(&self, strands: Strands) -> bool {
        let strands = self.summary().strands(strands);
        self.derived(strands).suffixes.get().is_some() || self.storing(strands).is_some()
    }

    /// Returns a locator that trusts the starts of the records as they lie.
    pub(crate) fn trusting_locator(&self) -> Locator<'_> {
        self.loaded_layout().map_or_else(|| self.file().locator(), |layout| layout.locator())
    }
}

impl<S: Symbol> Searcher<'_, S> {
    /// Returns the engine.
    pub fn engine(&self) -> &dyn Engine<S> {
        &*self.engine
    }

    /// Returns the strands in the engine's text, which need not be those that were asked for.
    pub fn strands(&self) -> Strands {
        self.strands
    }

    /// Returns the way from the engine's positions to sites. Where it finds none, the error is
    /// [`misplaced`](Self::misplaced).
    pub fn locator(&self) -> Locator<'_> {
        match self.index.loaded_layout() {
            Some(layout) => layout.locator(),
            None => self.index.trusting_locator().with_guard(&*self.admit_record),
        }
    }

    /// Tells the system whether so many scattered `reads` are better served by reading ahead.
    pub fn expect_reads(&self, reads: usize) {
        const READ_AHEAD: usize = 1 << 15;
        if let Some(guard) =
            self.guard.as_ref().filter(|_| reads > self.engine.text_len() / READ_AHEAD)
        {
            guard.saved.file.advise_read_ahead();
        }
    }

    /// Fails if a read has met damage, in which case no answer since the last call may be used.
    #[inline]
    pub fn confirm(&self) -> Result<(), Error> {
        self.compact.map_or(Ok(()), FmIndex::confirm)?;
        self.guard.as_ref().map_or(Ok(()), |guard| guard.confirm())
    }

    /// Returns the error for an occurrence that lies in no record.
    #[cold]
    pub fn misplaced(&self) -> Error {
        self.confirm().err().unwrap_or_else(|| {
            self.index.file().file.damaged("a position does not fit the records").into()
        })
    }
}

impl<S: Symbol> fmt::Debug for Searcher<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Searcher").field("strands", &self.strands).finish_non_exhaustive()
    }
}

impl<S: Symbol> Searcher<'_, S> {
    /// Finds the ranks of `patterns`, and of their reverse complements if the engine lacks a strand
    /// that is `asked` for.
    pub(crate) fn search(
        &self,
        patterns: &[&[S]],
        asked: Strands,
        context: &Context,
    ) -> Result<Batch, Error> {
        let summary = self.index.summary();
        let is_mirrored =
            (summary.strands(asked), self.strands) == (Strands::Both, Strands::Forward);
        self.expect_reads(patterns.len());
        let batch = Batch::search(self.engine(), summary.alphabet, is_mirrored, patterns, context)?;
        self.confirm().map(|()| batch)
    }

    /// Is [`search`](Self::search) for ranks that will all be located. Once a compact index would
    /// take longer over them than sorting the forward strand does, it does that, if there is room.
    pub(crate) fn search_to_locate(
        &mut self,
        patterns: &[&[S]],
        asked: Strands,
        context: &Context,
    ) -> Result<Batch, Error> {
        /// Sorting takes about as long as so many cache misses for each position.
        const SORTING: usize = 4;
        let batch = self.search(patterns, asked, &self.index.beside(context))?;
        let hits = batch.ranks().flatten().map(|ranks| ranks.len()).fold(0, usize::saturating_add);
        self.misses = hits.saturating_mul(self.engine.locate_cost()).saturating_add(self.misses);
        let len = self.index.summary().text_len(Strands::Forward);
        if self.compact.is_none() || self.misses / SORTING < len.max(1 << 20) {
            return Ok(batch);
        }
        match self.index.suffixes(Strands::Forward, context) {
            Err(error) if error.kind() == ErrorKind::Memory => return Ok(batch),
            sorted => sorted?,
        };
        drop(batch);
        *self = self.index.searcher(asked, context)?;
        self.search(patterns, asked, &self.index.beside(context))
    }

    /// Tells whether the engine has a strand that is not `asked` for, whose hits must be dropped.
    pub(crate) fn has_more_than(&self, asked: Strands) -> bool {
        (asked, self.strands) == (Strands::Forward, Strands::Both)
    }
}
