//! `shared`.

use std::ops::ControlFlow;

use serde::Deserialize;
use sufflex_core::Symbol;
use sufflex_index::Index;

use super::question::{Ask, Asked, given_or_chosen};
use super::table::{self, Form, Table};
use super::unit::Unit;
use crate::division::By;
use crate::error::{Error, refuse};
use crate::order::Order;
use crate::repeats::unlikely_len;
use crate::rows;
use crate::shared::{Selection, SharedSite, matrix, sites};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shared {
    pub min_length: Option<usize>,
    pub min_sources: Option<usize>,
    pub matrix: bool,
    pub k: Option<usize>,
    pub by: Unit,
    pub count: bool,
}

impl Ask for Shared {
    fn check(&self) -> Result<(), Error> {
        match (self.matrix, self.k) {
            (true, None) => refuse!("--matrix needs -k, the length of the words"),
            (false, Some(_)) => {
                refuse!("-k applies only to --matrix: multi-MUMs take --min-length")
            }
            (true, _) if self.count || self.min_length.or(self.min_sources).is_some() => {
                refuse!(
                    "--matrix compares each two sources by their words of one length, so it takes no --min-length, --min-sources or --count"
                )
            }
            _ => Ok(()),
        }
    }

    fn ask<S: Symbol>(
        &self,
        index: &Index<S>,
        Asked { strands, order, context }: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        let (layout, by) = (index.layout()?, By::from(self.by));
        by.check_several(layout)?;
        if let Some(k) = self.k {
            let (words, count) = (matrix(index, strands, by, k, context)?, by.count(layout));
            let mut row = rows!(table, |a: usize, b: usize| {
                source1: by.name(layout, a), source2: by.name(layout, b), shared: words.shared(a, b),
                distinct1: words.distinct(a), distinct2: words.distinct(b), jaccard: words.jaccard(a, b),
            });
            let _ = (0..count).try_for_each(|a| (a + 1..count).try_for_each(|b| row(a, b)));
            return Ok(());
        }
        let choose = || {
            index.load_corpus(context)?;
            unlikely_len(index, strands)
        };
        let min_len = given_or_chosen(self.min_length, choose, table)?;
        let selection = Selection { min_len, min_sources: self.min_sources, by };
        if self.count {
            let mut count = 0;
            sites(index, strands, &selection, Order::Unsorted, context, &mut |_| {
                count += 1;
                ControlFlow::Continue(())
            })?;
            table::count(count, table);
            return Ok(());
        }
        let is_file = table.form() != Form::Arrays;
        let row = &mut rows!(table, |row: SharedSite| {
            record: layout.name(row.site.record), start: row.site.start, end: row.site.end,
            family: row.family, score [is_file]: 0usize, strand: row.site.strand,
            source: by.name(layout, row.source),
        });
        sites(index, strands, &selection, order, context, row)
    }
}
