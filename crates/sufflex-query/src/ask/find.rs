//! `find`, for one batch of patterns.

mod circles;
mod options;

use std::borrow::Cow;
use std::ops::ControlFlow;

use sufflex_core::Symbol;
use sufflex_corpus::{Alphabet, Site};
use sufflex_index::Index;
use sufflex_index::shard::{Hit, Shards};
use sufflex_search::Pattern;

pub use self::circles::Circles;
pub use self::options::{FindOptions, PamSide};
use super::question::{Ask, Asked, Subject};
use super::spelling::Spelling;
use super::table::{Form, Given, Table};
use crate::error::Error;
use crate::find::Search;
use crate::searching::Indexes;
use crate::{rows, with_width};

#[derive(Debug)]
pub struct Find<'a> {
    /// As they were typed.
    pub patterns: &'a [&'a [u8]],
    /// What a row shows for each pattern: itself, or its name.
    pub labels: &'a [&'a [u8]],
    pub options: &'a FindOptions,
}

impl Find<'_> {
    /// Writes the answer to `table`.
    pub fn answer(
        &self,
        subject: &Subject,
        asked: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        subject.answer(self, asked, table)
    }

    /// Lists the numbers of the patterns that have an ambiguous letter, and so match nothing, each
    /// with whether `--iupac` would read it.
    pub fn ambiguous(&self, alphabet: Alphabet) -> impl Iterator<Item = (usize, bool)> {
        const GROUP: usize = 64;
        let mut folded = Vec::new();
        let checked = if alphabet.letters().is_some() { self.patterns } else { &[] };
        // Short patterns are folded far faster together, and most groups are clean.
        let groups = (0..).step_by(GROUP).zip(checked.chunks(GROUP));
        let dirty = groups.filter(move |(_, group)| !alphabet.fold_in_place(&mut group.concat()));
        dirty.flat_map(|(first, group)| (first..).zip(group)).filter_map(
            move |(number, &pattern)| {
                pattern.clone_into(&mut folded);
                (!alphabet.fold_in_place(&mut folded)).then_some(())?;
                let has_codes =
                    alphabet == Alphabet::Dna && Pattern::<u8>::iupac(pattern).is_some();
                (!(has_codes && self.options.iupac)).then_some((number, has_codes))
            },
        )
    }

    /// A pattern that cannot occur becomes the empty one, which has no hit.
    fn words<S: Symbol>(&self, alphabet: Alphabet) -> Result<Vec<Cow<'_, [S]>>, Error> {
        let spelling = Spelling::of::<S>(alphabet);
        let word = |typed| match self.options.mismatches {
            Some(1..) => spelling.require(typed),
            _ => Ok(spelling.read(typed)?.unwrap_or_default()),
        };
        self.patterns.iter().copied().map(word).collect()
    }

    /// Answers, unless the index's own exact search can and is faster. Tells whether it did.
    fn search<S: Symbol>(
        &self,
        indexes: Indexes<'_, S>,
        words: &[Cow<'_, [S]>],
        asked @ Asked { strands, context, .. }: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<bool, Error> {
        let matching = &self.options.matching();
        let scans = matches!(indexes, Indexes::One(index) if matching.scans(index, words));
        if self.options.is_plain() && !scans {
            return Ok(false);
        }
        let patterns = &Vec::from_iter(words.iter().map(AsRef::as_ref));
        let search = Search { patterns, matching, strands, context };
        self.options.write(search, indexes, self.labels, asked, table).map(|()| true)
    }

    fn in_shards<S: Symbol>(
        &self,
        shards: &Shards,
        asked @ Asked { strands, context, .. }: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        let words = self.words::<S>(shards.summary().alphabet)?;
        if self.search(Indexes::Shards(shards), &words, asked, table)? {
            return Ok(());
        }
        if self.options.count {
            self.write_counts(shards.count_as(&words, strands, context)?, table);
            return Ok(());
        }
        let (limit, mut row) = (Some(table.wanted()), self.hits(table));
        let mut visit = |hit: Hit<'_>| row(hit.pattern, hit.name, hit.site);
        Ok(shards.find_each_as(&words, strands, limit, context, &mut visit)?)
    }

    fn given(&self, number: usize) -> Given<'_> {
        Given { number, typed: self.labels[number] }
    }

    fn write_counts(&self, counts: Vec<usize>, table: &mut dyn Table) {
        let mut row =
            rows!(table, |at: usize, count: usize| { pattern: self.given(at), count: count });
        let _ = counts.into_iter().enumerate().try_for_each(|(at, count)| row(at, count));
    }

    fn hits(&self, table: &mut dyn Table) -> impl FnMut(usize, &[u8], Site) -> ControlFlow<()> {
        rows!(table, |at: usize, name: &[u8], site: Site| {
            record: name, start: site.start, end: site.end, pattern: self.given(at),
            score [table.form() != Form::Arrays]: 0usize, strand: site.strand,
        })
    }
}

impl Ask for Find<'_> {
    fn ask<S: Symbol>(
        &self,
        index: &Index<S>,
        asked @ Asked { strands, context, .. }: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        let words = self.words(index.summary().alphabet)?;
        if self.search(Indexes::One(index), &words, asked, table)? {
            return Ok(());
        }
        if self.options.count {
            self.write_counts(index.count(&words, strands, context)?, table);
            return Ok(());
        }
        let (limit, mut row, mut named) = (Some(table.wanted()), self.hits(table), Ok(()));
        index.find_each(&words, strands, limit, context, &mut |pattern, site| {
            let name = index.name(site.record).map_err(|error| named = Err(error));
            name.map_or(ControlFlow::Break(()), |name| row(pattern, name, site))
        })?;
        Ok(named?)
    }

    fn ask_shards(
        &self,
        shards: &Shards,
        asked: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        with_width!(shards.symbol_width(), S => self.in_shards::<S>(shards, asked, table))
    }
}
