//! `repeats`.

mod huge;

use std::cell::RefCell;
use std::ops::ControlFlow;

use serde::Deserialize;
use sufflex_core::Symbol;
use sufflex_corpus::{Site, Strands};
use sufflex_index::Index;

use self::huge::Lent;
use super::choice::choice;
use super::question::{Ask, Asked, given_or_chosen};
use super::spelling::{Spelling, Word};
use super::table::{self, Field, Form, Table};
use crate::error::{Error, refuse};
use crate::order::Order;
use crate::repeats::families::watched_families;
use crate::repeats::pairs::watched_pairs;
use crate::repeats::{self, FamilyKind, FamilySite, Pair, PairFilter, Tandem, TandemFilter};
use crate::rows;

choice!(Kind {
    /// Two copies that cannot be extended together on either side
    Pairs = "pairs",
    /// Every site of the words of those pairs
    Maximal = "maximal",
    /// The same, without the words that lie inside a longer one
    Supermaximal = "supermaximal",
    /// The merged stretches that lie inside some repeat
    Regions = "regions",
    /// Maximal stretches with two or more copies of their period, in the records as written
    Tandem = "tandem",
});

choice!(Orientation {
    /// The copies read alike
    Direct = "direct",
    /// The second copy is the reverse complement of the first
    Inverted = "inverted",
});

choice!(Mask {
    /// In lower case
    Soft = "soft",
    /// As N, or X for protein
    Hard = "hard",
});

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Repeats {
    pub kind: Kind,
    pub min_length: Option<usize>,
    pub count: bool,
    pub orientation: Option<Orientation>,
    pub max_gap: Option<usize>,
    pub min_period: Option<usize>,
    pub max_period: Option<usize>,
    pub min_copies: Option<f64>,
    #[serde(default)]
    pub unit: bool,
    pub masked: Option<Mask>,
}

impl Ask for Repeats {
    fn check(&self) -> Result<(), Error> {
        let flags = [
            ("--orientation", self.orientation.is_some(), Kind::Pairs, "pairs"),
            ("--max-gap", self.max_gap.is_some(), Kind::Pairs, "pairs"),
            ("--min-period", self.min_period.is_some(), Kind::Tandem, "tandem"),
            ("--max-period", self.max_period.is_some(), Kind::Tandem, "tandem"),
            ("--min-copies", self.min_copies.is_some(), Kind::Tandem, "tandem"),
            ("--unit", self.unit, Kind::Tandem, "tandem"),
            ("--masked", self.masked.is_some(), Kind::Regions, "regions"),
        ];
        if let Some((flag, .., kind)) = flags.iter().find(|flag| flag.1 && flag.2 != self.kind) {
            refuse!("{flag} applies only to --kind {kind}");
        } else if self.count && (self.unit || self.masked.is_some()) {
            refuse!("--count writes only a number, so it goes with neither --unit nor --masked");
        }
        self.tandem_filter().check()
    }

    fn ask<S: Symbol>(
        &self,
        index: &Index<S>,
        asked: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        let strands = if self.kind == Kind::Tandem { Strands::Forward } else { asked.strands };
        let unlikely_len = || {
            // The text of a compact index is spelt out here, within the budget.
            index.load_corpus(asked.context)?;
            repeats::unlikely_len(index, strands)
        };
        let len = given_or_chosen(self.min_length, unlikely_len, table)?;
        match self.kind {
            _ if self.count => {
                self.count(index, len, asked).map(|count| table::count(count, table))
            }
            Kind::Pairs => self.pairs(index, len, asked, table),
            Kind::Maximal | Kind::Supermaximal => self.families(index, len, asked, table),
            Kind::Regions => self.regions(index, len, asked, table),
            Kind::Tandem => self.tandems(index, len, asked, table),
        }
    }
}

impl Repeats {
    fn pair_filter(&self) -> PairFilter {
        let orientation = self.orientation.map(|orientation| match orientation {
            Orientation::Direct => repeats::Orientation::Direct,
            Orientation::Inverted => repeats::Orientation::Inverted,
        });
        PairFilter { orientation, max_gap: self.max_gap }
    }

    fn family_kind(&self) -> FamilyKind {
        if self.kind == Kind::Supermaximal { FamilyKind::Supermaximal } else { FamilyKind::Maximal }
    }

    fn tandem_filter(&self) -> TandemFilter {
        let periods = self.min_period.unwrap_or(1)..=self.max_period.unwrap_or(usize::MAX);
        TandemFilter { periods, min_copies: self.min_copies.unwrap_or(2.0) }
    }

    fn count<S: Symbol>(
        &self,
        index: &Index<S>,
        len: usize,
        Asked { strands, context, .. }: Asked<'_>,
    ) -> Result<u128, Error> {
        let mut count = 0;
        let mut add = || {
            count += 1;
            ControlFlow::Continue(())
        };
        match self.kind {
            Kind::Pairs => {
                return repeats::count_filtered_pairs(
                    index,
                    strands,
                    len,
                    &self.pair_filter(),
                    context,
                );
            }
            Kind::Maximal | Kind::Supermaximal => {
                return repeats::count_family_sites(
                    index,
                    strands,
                    self.family_kind(),
                    len,
                    context,
                );
            }
            Kind::Regions => repeats::regions(index, strands, len, context, &mut |_| add())?,
            Kind::Tandem => repeats::filtered_tandems(
                index,
                len,
                &self.tandem_filter(),
                Order::Unsorted,
                context,
                &mut |_| add(),
            )?,
        }
        Ok(count)
    }

    fn pairs<S: Symbol>(
        &self,
        index: &Index<S>,
        len: usize,
        asked: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        let (Asked { strands, order, context }, filter) = (asked, self.pair_filter());
        // With a bounded gap, only finding the pairs tells their number.
        let (layout, is_file, is_counted) =
            (index.layout()?, table.form() != Form::Arrays, filter.max_gap.is_none());
        if !is_file && is_counted {
            // Sorted pairs wait on disk, so a list that could never be held is refused first.
            let count = self.count(index, len, asked)?.min(table.wanted() as u128) as u64;
            context.require_memory("the pairs (try a limit)", count.saturating_mul(88))?;
        }
        let table = RefCell::new(table);
        let (mut lent, warner) = (Lent(&table), Lent(&table));
        let on_many = &mut || {
            if is_counted {
                warner.warn_if_huge(self.count(index, len, asked), order);
            }
        };
        let row = &mut rows!(&mut lent, |row: Pair| {
            record1: layout.name(row.first.record), start1: row.first.start, end1: row.first.end,
            record2: layout.name(row.second.record), start2: row.second.start, end2: row.second.end,
            name [is_file]: Field::Missing, length: row.first.end - row.first.start,
            strand1 [is_file]: row.first.strand, strand2: row.second.strand,
        });
        watched_pairs(index, strands, (len, filter), order, context, on_many, row)
    }

    fn families<S: Symbol>(
        &self,
        index: &Index<S>,
        len: usize,
        asked: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        let Asked { strands, order, context } = asked;
        let (layout, is_file, table) =
            (index.layout()?, table.form() != Form::Arrays, RefCell::new(table));
        let (mut lent, warner) = (Lent(&table), Lent(&table));
        let on_many = &mut || {
            if self.kind == Kind::Maximal {
                warner.warn_if_huge(self.count(index, len, asked), order);
            }
        };
        let row = &mut rows!(&mut lent, |row: FamilySite| {
            record: layout.name(row.site.record), start: row.site.start, end: row.site.end,
            family: row.family, score [is_file]: 0usize, strand: row.site.strand,
        });
        watched_families(index, strands, (self.family_kind(), len), order, context, on_many, row)
    }

    fn regions<S: Symbol>(
        &self,
        index: &Index<S>,
        len: usize,
        Asked { strands, context, .. }: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        let layout = index.layout()?;
        let Some(mask) = self.masked else {
            let row = &mut rows!(table, |site: Site| {
                record: layout.name(site.record), start: site.start, end: site.end,
            });
            return repeats::regions(index, strands, len, context, row);
        };
        let mask = if mask == Mask::Soft { repeats::Mask::Soft } else { repeats::Mask::Hard };
        let row = &mut rows!(table, |record: usize, bytes: &[u8]| {
            record: layout.name(record), sequence: Word { bytes, spelling: Spelling::Letters },
        });
        repeats::masked(index, strands, len, mask, context, row)
    }

    fn tandems<S: Symbol>(
        &self,
        index: &Index<S>,
        len: usize,
        Asked { order, context, .. }: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        let (corpus, spelling, has_unit) =
            (index.load_corpus(context)?, Spelling::of::<S>(index.summary().alphabet), self.unit);
        let mut row = rows!(table, |row: Tandem, class: &[S]| {
            record: corpus.name(row.site.record), start: row.site.start, end: row.site.end,
            period: row.period, copies: row.copies(),
            unit [has_unit]: spelling.word(if has_unit { row.unit(corpus) } else { &[] }),
            class [has_unit]: spelling.word(class),
        });
        repeats::filtered_tandems(index, len, &self.tandem_filter(), order, context, &mut |run| {
            row(run, &if has_unit { run.class(corpus) } else { Vec::new() })
        })
    }
}
