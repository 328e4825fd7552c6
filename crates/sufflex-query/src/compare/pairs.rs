//! A query against a reference's index: matches with their places in both.

use std::cell::{Cell, RefCell};
use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::ops::ControlFlow;

use sufflex_core::{Context, Symbol};
use sufflex_corpus::{Locator, Site, Strand, Strands};
use sufflex_index::Searcher;
use sufflex_search::{Match, Smem};

use super::comparison::{Batch, Comparison, Records, Stretch};
use super::query::Flow;
use super::sampled::Sampling;
use crate::error::{Error, check_len};
use crate::repeats::chance::{len_between, letter_counts};
use crate::searching::confirmed;

/// The occurrences of SMEMs that are located together.
const SITES: usize = 1 << 12;

/// Takes a stretch of the query, which is on the minus strand if its reverse complement matches, and
/// the site in the reference, which is on the plus strand.
type PairSink<'a> = &'a mut dyn FnMut(Stretch<'_>, Site) -> ControlFlow<()>;

/// Turns the matches of a batch, which come in order, into stretches and sites.
struct Places<'a, S: Symbol> {
    records: Records<'a, S>,
    searcher: &'a Searcher<'a, S>,
    record: usize,
    locator: Locator<'a>,
}

impl<'a, S: Symbol> Places<'a, S> {
    fn new(&Batch { records, searcher, .. }: &Batch<'a, '_, S>) -> Self {
        Self { records, searcher, record: 0, locator: searcher.locator() }
    }

    fn of(&mut self, found: Match) -> Result<(Stretch<'a>, Site), Error> {
        let site = self.locator.forward_site(found.reference, found.len, Strand::Plus);
        let site = site.ok_or_else(|| self.searcher.misplaced())?;
        Ok((self.records.matched(&mut self.record, found), site))
    }

    fn pass(&mut self, found: Match, sink: PairSink<'_>) -> Flow {
        self.of(found).map(|(stretch, site)| sink(stretch, site))
    }
}

impl<'a, S: Symbol> Records<'a, S> {
    fn matched(&self, record: &mut usize, found: Match) -> Stretch<'a> {
        let strand = if found.is_reverse { Strand::Minus } else { Strand::Plus };
        self.stretch(record, found.query..found.query + found.len, strand)
    }
}

impl<S: Symbol> Batch<'_, '_, S> {
    fn sites(&self, smems: &[Smem]) -> Result<Vec<Match>, Error> {
        let sites = self.reference.sites(smems, self.context);
        self.searcher.confirm()?;
        Ok(sites?)
    }
}

impl<S: Symbol> Comparison<'_, S> {
    /// Returns what [`unlikely_len`](super::unlikely_len) does for the two inputs. That takes all of
    /// the query, so one that is being read then waits in the folder for temporary files. Call it
    /// once at most, before a question.
    pub fn unlikely_len_of_both(&mut self, context: &Context) -> Result<usize, Error> {
        let (size, strands, mut counts) = (self.batch_size(context), self.strands, BTreeMap::new());
        self.query.survey(size, context, &mut |batch| {
            for (letter, count) in letter_counts(batch, strands) {
                *counts.entry(letter).or_default() += count;
            }
        })?;
        let share = if strands == Strands::Both { 0.5 } else { 1.0 };
        Ok(len_between(&self.letter_counts(context)?, &counts, share))
    }

    /// Lists each occurrence of the [`smems`](Self::smems) that have at most `max_count`: the stretch,
    /// which is on the minus strand if its reverse complement matches, and the reference's site.
    pub fn smem_sites(
        &mut self,
        min_len: usize,
        max_count: usize,
        context: &Context,
        sink: &mut dyn FnMut(Stretch<'_>, Site) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        check_len(min_len)?;
        self.for_each_batch(true, context, &mut |batch| {
            let (mut places, mut waiting, mut count) = (Places::new(batch), Vec::new(), 0);
            let mut flush = |waiting: &mut Vec<Smem>| {
                for found in batch.sites(&std::mem::take(waiting))? {
                    if places.pass(found, sink)?.is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                }
                Ok(ControlFlow::Continue(()))
            };
            let flow = batch.smems(min_len, &mut |smem| {
                if smem.count() <= max_count {
                    count = if waiting.is_empty() { 0 } else { count } + smem.count();
                    waiting.push(smem);
                }
                if count < SITES { Ok(ControlFlow::Continue(())) } else { flush(&mut waiting) }
            })?;
            if flow.is_break() { Ok(flow) } else { flush(&mut waiting) }
        })
    }

    /// Lists the maximal exact matches of `min_len` letters or more, as [`matches`](super::matches)
    /// does when it sorts them. [`sufflex_search::Reference::mems`] gives the time.
    ///
    /// A reference of bytes that is neither saved nor sorted stays so if the matches are long and
    /// not too many: hashed samples of both texts then find the same ones, in O(n + m) time.
    ///
    /// If the alphabet of a query that is being read depends on its letters, all of it is read
    /// before the first match is given, and waits in the folder for temporary files.
    pub fn mems(
        &mut self,
        min_len: usize,
        context: &Context,
        sink: &mut dyn FnMut(Stretch<'_>, Site) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        check_len(min_len)?;
        let index = self.index()?;
        if self.query.may_differ() {
            self.query.survey(self.batch_size(context), context, &mut |_| {})?;
        }
        let (is_both, sink) = (self.strands == Strands::Both, RefCell::new(sink));
        let sampled = &mut |records: Records<'_, S>, matches: &[Match]| {
            let (layout, record, sink) = (index.layout()?, &mut 0, &mut **sink.borrow_mut());
            Ok(matches.iter().try_for_each(|&found| {
                let site = layout.site(found.reference..found.reference + found.len);
                sink(records.matched(record, found), site)
            }))
        };
        self.sample_or_search(min_len, false, context, sampled, &mut |batch| {
            let sink = &mut **sink.borrow_mut();
            let (mut places, text) = (Places::new(batch), batch.records.corpus.text());
            let search = |sink: &mut dyn FnMut(_) -> _| {
                batch.reference.mems(text, min_len, batch.context, sink)
            };
            confirmed(
                batch.searcher,
                search,
                &mut |found: Match| match is_both || !found.is_reverse {
                    true => places.pass(found, sink),
                    false => Ok(ControlFlow::Continue(())),
                },
            )
        })
    }

    /// Counts the [`mems`](Self::mems) without listing them.
    pub fn count_mems(&mut self, min_len: usize, context: &Context) -> Result<u128, Error> {
        check_len(min_len)?;
        let count = Cell::new(0);
        let add = |more: u128| {
            count.set(count.get() + more);
            Ok(ControlFlow::Continue(()))
        };
        let sampled = &mut |_: Records<'_, S>, matches: &[Match]| add(matches.len() as u128);
        self.sample_or_search(min_len, true, context, sampled, &mut |batch| {
            let counted =
                batch.reference.count_mems(batch.records.corpus.text(), min_len, batch.context);
            batch.searcher.confirm()?;
            add(counted?)
        })?;
        Ok(count.get())
    }

    /// Gives `sampled` the MEMs of each batch for as long as samples find them, and `search` the
    /// other batches.
    fn sample_or_search(
        &mut self,
        min_len: usize,
        is_exact: bool,
        context: &Context,
        sampled: &mut dyn FnMut(Records<'_, S>, &[Match]) -> Flow,
        search: &mut dyn FnMut(&Batch<'_, '_, S>) -> Flow,
    ) -> Result<(), Error> {
        let Some(mut sampling) = Sampling::new(self.index()?, self.strands, min_len)? else {
            return self.for_each_batch(is_exact, context, search);
        };
        let shortcut = &mut |records: Records<'_, S>, context: &Context| {
            sampling.mems(records.corpus, context, &mut |matches| sampled(records, matches))
        };
        self.for_each_batch_after(Some(shortcut), is_exact, context, search)
    }

    /// Gives `sink` the match that [`MatchKind::Longest`](super::MatchKind::Longest) describes, if
    /// it has `min_len` letters or more.
    pub fn longest(
        &mut self,
        mut min_len: usize,
        context: &Context,
        sink: &mut dyn FnMut(Stretch<'_>, Site) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        check_len(min_len)?;
        // The first site of each word that is as long as the best match.
        let (mut best, mut firsts) = (None::<(Vec<u8>, usize, Site, Site)>, HashMap::new());
        // The minus strand is read from the query's end.
        let rank = |query: Site, reference: Site| {
            let (place, is_minus) = ((query.record, query.start), query.strand == Strand::Minus);
            let place = (is_minus.then_some(Reverse(place)), place);
            (Reverse(query.end - query.start), reference.record, reference.start, place)
        };
        self.for_each_batch(true, context, &mut |batch| {
            let (text, least) = (batch.records.corpus.text(), min_len);
            let (mut room, mut ties) =
                (batch.context.reservation("the longest matches"), Vec::new());
            let search = |sink: &mut dyn FnMut(_) -> _| {
                batch.reference.longest_matches(text, least, batch.context, sink)
            };
            let _ = confirmed(batch.searcher, search, &mut |smem: Smem| {
                if smem.range().len() > min_len {
                    min_len = smem.range().len();
                    ties.clear();
                    firsts.clear();
                }
                if smem.range().len() == min_len {
                    room.push(&mut ties, smem)?;
                }
                Ok(ControlFlow::Continue(()))
            })?;
            let mut places = Places::new(batch);
            for smem in ties {
                let first = match firsts.get(&smem.word_key()) {
                    Some(&first) => first,
                    None => batch
                        .sites(&[smem])?
                        .into_iter()
                        .min_by_key(|s| (s.reference, s.is_reverse)),
                };
                firsts.insert(smem.word_key(), first);
                let Some(mut found) = first else { continue };
                found.query = smem.range().start;
                let (Stretch { name, record_len, site }, reference) = places.of(found)?;
                if best.as_ref().is_none_or(|best| rank(site, reference) < rank(best.2, best.3)) {
                    best = Some((name.to_vec(), record_len, site, reference));
                }
            }
            Ok(ControlFlow::Continue(()))
        })?;
        if let Some((name, record_len, site, reference)) = best {
            let _ = sink(Stretch { name: &name, record_len, site }, reference);
        }
        Ok(())
    }
}
