//! A query against a reference's index: SMEMs and matching statistics.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Symbol, complement};
use sufflex_corpus::{Corpus, Site, Strand, Strands};
use sufflex_index::shard::Shards;
use sufflex_index::{Index, Searcher};
use sufflex_search::{Reference, Smem};

use super::query::{Flow, Query, check_alphabets};
use crate::error::{Error, check_len, refuse};
use crate::repeats::chance::{len_between, letter_counts};
use crate::searching::{Indexes, confirmed, exact_searcher, reference};

/// The letters of a batch, for each thread.
const BATCH: usize = 1 << 20;
/// The memory that work on a batch may take, for each of its letters.
const BYTES_EACH: u64 = 64;

/// The bytes a letter that sorting the reference would take.
const SORTING: u64 = 5;

/// A query and a reference, whose index is searched as it lies. Results come in the query's order,
/// and each question uses up a query that is being read.
///
/// ```
/// # use std::ops::ControlFlow;
/// # use sufflex_corpus::{Source, Strands};
/// use sufflex_query::compare::{Comparison, Query};
///
/// let (options, context) = (Default::default(), Default::default());
/// let index = sufflex_index::Index::read(&[Source::Literal(b"banana".to_vec())], &options, &context)?;
/// let words = [Source::Literal(b"cabana".to_vec())];
/// let query = Query::read(&words, &options, index.summary().alphabet, &context)?;
/// let mut smems = Vec::new();
/// Comparison::new(&index, query, Strands::Forward)?.smems(2, &context, &mut |smem, count| {
///     smems.push((smem.site.start, smem.site.end, count));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(smems, [(2, 6, 1)]);
/// # Ok::<(), sufflex_query::Error>(())
/// ```
#[derive(Debug)]
pub struct Comparison<'a, S: Symbol = u8> {
    pub(super) reference: Indexes<'a, S>,
    pub(super) query: Query<'a, S>,
    pub(super) strands: Strands,
}

/// A stretch of a record of the query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stretch<'a> {
    /// The record's name.
    pub name: &'a [u8],
    /// The record's length.
    pub record_len: usize,
    /// The place. Its record is numbered in the whole query.
    pub site: Site,
}

/// Some records of the query, and the search for them in one index.
pub(super) struct Batch<'a, 'r, S: Symbol> {
    pub(super) records: Records<'a, S>,
    pub(super) searcher: &'a Searcher<'r, S>,
    pub(super) reference: &'a Reference<'r, S>,
    pub(super) context: &'a Context,
}

/// Answers for some records without the index, or returns `None`.
pub(super) type Shortcut<'a, S> =
    &'a mut dyn FnMut(Records<'_, S>, &Context) -> Result<Option<ControlFlow<()>>, Error>;

#[derive(Clone, Copy)]
pub(super) struct Records<'a, S: Symbol> {
    pub(super) corpus: &'a Corpus<S>,
    /// The number of those before.
    pub(super) before: usize,
}

impl<'a, S: Symbol> Records<'a, S> {
    /// Returns the stretch of `range`, which lies in `record` or in a later one, and moves there.
    #[inline]
    pub(super) fn stretch(
        &self,
        record: &mut usize,
        range: Range<usize>,
        strand: Strand,
    ) -> Stretch<'a> {
        while self.corpus.range(*record).end < range.start {
            *record += 1;
        }
        let place = self.corpus.range(*record);
        let [start, end] =
            [range.start.saturating_sub(place.start), range.end.saturating_sub(place.start)];
        let site = Site { record: self.before + *record, start, end, strand };
        Stretch { name: self.corpus.name(*record), record_len: place.len(), site }
    }
}

impl<S: Symbol> Batch<'_, '_, S> {
    pub(super) fn smems(&self, min_len: usize, visit: &mut dyn FnMut(Smem) -> Flow) -> Flow {
        let text = self.records.corpus.text();
        confirmed(
            self.searcher,
            |sink| self.reference.smems(text, min_len, self.context, sink),
            visit,
        )
    }
}

impl<'a, S: Symbol> Comparison<'a, S> {
    /// Compares `query` with `strands` of `reference`. If that is not saved, its forward strand is
    /// sorted when it is first searched.
    pub fn new(
        reference: &'a Index<S>,
        query: Query<'a, S>,
        strands: Strands,
    ) -> Result<Self, Error> {
        Self::with(Indexes::One(reference), query, strands)
    }

    /// Compares with a folder of shards, which answers only [`coverage`](Self::coverage) and
    /// [`unmatched`](Self::unmatched).
    pub fn of_shards(
        shards: &'a Shards,
        query: Query<'a, S>,
        strands: Strands,
    ) -> Result<Self, Error> {
        Self::with(Indexes::Shards(shards), query, strands)
    }

    pub(crate) fn with(
        reference: Indexes<'a, S>,
        query: Query<'a, S>,
        strands: Strands,
    ) -> Result<Self, Error> {
        check_alphabets(reference.summary().alphabet, query.alphabet())?;
        Ok(Self { reference, query, strands: reference.summary().strands(strands) })
    }

    /// Returns the query, which knows what has been read of it.
    pub fn query(&self) -> &Query<'a, S> {
        &self.query
    }

    /// Returns the least length at which a thousand letters like the reference's, shuffled, would be
    /// expected to have fewer than 0.01 matches with it. It depends on the reference alone.
    pub fn unlikely_len(&self, context: &Context) -> Result<usize, Error> {
        let counts = self.letter_counts(context)?;
        let letters = counts.values().sum::<usize>() as f64;
        Ok(len_between(&counts, &counts, 1_000.0 / letters))
    }

    /// Lists the super-maximal exact matches of `min_len` letters or more, each with the number of
    /// its occurrences. [`Reference::smems`] gives the time.
    pub fn smems(
        &mut self,
        min_len: usize,
        context: &Context,
        sink: &mut dyn FnMut(Stretch<'_>, usize) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        check_len(min_len)?;
        self.for_each_batch(true, context, &mut |batch| {
            let record = &mut 0;
            batch.smems(min_len, &mut |smem| {
                Ok(sink(batch.records.stretch(record, smem.range(), Strand::Plus), smem.count()))
            })
        })
    }

    /// Lists the matching statistics: the maximal stretches at whose positions the longest match that
    /// starts there has one length, which is not 0, each with that length.
    pub fn lens(
        &mut self,
        context: &Context,
        sink: &mut dyn FnMut(Stretch<'_>, usize) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.for_each_batch(true, context, &mut |batch| {
            let (mut record, mut level, mut last) = (0, (0..0, 0), 0..0);
            let mut add = |at: usize, len: usize| {
                if (level.0.end, level.1) == (at, len) {
                    level.0.end += 1;
                    return ControlFlow::Continue(());
                }
                match std::mem::replace(&mut level, (at..at + 1, len)) {
                    (_, 0) => ControlFlow::Continue(()),
                    (range, len) => {
                        sink(batch.records.stretch(&mut record, range, Strand::Plus), len)
                    }
                }
            };
            // Each SMEM is the longest match from its start to the next one's.
            let mut reach = |next: Range<usize>| {
                let (until, Range { start, end }) =
                    (next.start, std::mem::replace(&mut last, next));
                (start..end.min(until)).try_for_each(|at| add(at, end - at))
            };
            if batch.smems(1, &mut |smem| Ok(reach(smem.range())))?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            Ok(if reach(usize::MAX..usize::MAX).is_break() {
                ControlFlow::Break(())
            } else {
                add(0, 0)
            })
        })
    }

    pub(crate) fn index(&self) -> Result<&'a Index<S>, Error> {
        match self.reference {
            Indexes::One(index) => Ok(index),
            Indexes::Shards(_) => refuse!(
                "the reference is a folder of shards, on which only --kind coverage and unmatched \
                 work. Give the original files, or an index made without --shard-size"
            ),
        }
    }

    pub(super) fn batch_size(&self, context: &Context) -> usize {
        // Each batch opens every shard again.
        let batches = if let Indexes::Shards(_) = self.reference { 16 } else { context.threads() };
        let fitting = context.memory_budget().map_or(u64::MAX, |left| left / BYTES_EACH);
        fitting.clamp(1 << 10, (BATCH * batches) as u64) as usize
    }

    /// Counts the reference's letters on the strands that are searched, in its index if it can.
    pub(super) fn letter_counts(&self, context: &Context) -> Result<BTreeMap<S, usize>, Error> {
        let mut counts = BTreeMap::new();
        self.reference.for_each(&mut |index| {
            let mut add = |letter, count| *counts.entry(letter).or_default() += count;
            let searcher =
                index.path().map(|_| index.searcher(self.strands, context)).transpose()?;
            let has_no_more = |searcher: &Searcher<'_, S>| {
                [Strands::Forward, self.strands].contains(&searcher.strands())
            };
            let Some(searcher) = searcher.filter(has_no_more) else {
                letter_counts(index.load_corpus(context)?, self.strands)
                    .into_iter()
                    .for_each(|(letter, n)| add(letter, n));
                return Ok(());
            };
            searcher.engine().branches(searcher.engine().root(), &mut |letter, found| {
                add(letter, found.count());
                if searcher.strands() != self.strands {
                    add(complement(letter), found.count());
                }
            });
            Ok(searcher.confirm()?)
        })?;
        Ok(counts)
    }

    /// Gives `visit` each batch, until it breaks. Unless the search `is_exact`, it may cover a strand
    /// that is not asked for.
    pub(super) fn for_each_batch(
        &mut self,
        is_exact: bool,
        context: &Context,
        visit: &mut dyn FnMut(&Batch<'_, '_, S>) -> Flow,
    ) -> Result<(), Error> {
        self.for_each_batch_after(None, is_exact, context, visit)
    }

    /// Is [`for_each_batch`](Self::for_each_batch) for the batches that `shortcut` leaves. The
    /// reference is not sorted until there is one.
    pub(super) fn for_each_batch_after(
        &mut self,
        mut shortcut: Option<Shortcut<'_, S>>,
        is_exact: bool,
        context: &Context,
        visit: &mut dyn FnMut(&Batch<'_, '_, S>) -> Flow,
    ) -> Result<(), Error> {
        let (index, strands) = (self.index()?, self.strands);
        let open = || match is_exact {
            true => exact_searcher(index, strands, context),
            false => Ok(index.searcher(strands, context)?),
        };
        let (searcher, searched) = (OnceCell::new(), OnceCell::new());
        let mut to_come = SORTING * index.summary().letters as u64;
        if shortcut.is_none() {
            (_, to_come) = (searcher.set(open()?), 0);
        }
        let (held, beside) = (index.held_bytes(), &index.beside(context));
        let (size, mut before) = (self.batch_size(&beside.holding(to_come)), 0);
        self.query.for_each(size, beside, &mut |corpus, context| {
            let records = Records { corpus, before };
            before += corpus.record_count();
            if let Some(shortcut) = &mut shortcut
                && let Some(flow) = shortcut(records, context)?
            {
                return Ok(flow);
            }
            let searcher = match searcher.get() {
                Some(searcher) => searcher,
                None => open().map(|opened| searcher.get_or_init(|| opened))?,
            };
            let reference = searched.get_or_init(|| reference(searcher, strands));
            let context = &context.holding(index.held_bytes().saturating_sub(held));
            searcher.expect_reads(corpus.text().len());
            visit(&Batch { records, searcher, reference, context })
        })
    }
}
