//! `unique`.

use serde::Deserialize;
use sufflex_core::Symbol;
use sufflex_corpus::Site;
use sufflex_index::Index;

use super::choice::choice;
use super::find::Circles;
use super::question::{Ask, Asked};
use super::table::Table;
use super::windows::WindowChoice;
use crate::error::{Error, refuse};
use crate::rows;
use crate::unique::{Level, Near, lens_in, minimal, occurrences_in, shortest};

choice!(Kind {
    /// The unique substrings that hold no shorter one
    Minimal = "minimal",
    /// The shortest of all unique substrings
    Shortest = "shortest",
    /// The length of the shortest unique substring that starts at each position
    Lengths = "lengths",
    /// 1 over the occurrences of the K letters that start at each position
    Mappability = "mappability",
});

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Unique {
    pub kind: Kind,
    pub k: Option<usize>,
    pub mismatches: Option<usize>,
    pub circles: Circles,
    pub windows: WindowChoice,
}

impl Unique {
    fn near(&self) -> Near {
        Near { mismatches: self.mismatches.unwrap_or(0), circular: self.circles.circular() }
    }
}

impl Ask for Unique {
    fn check(&self) -> Result<(), Error> {
        match (self.kind == Kind::Mappability, self.k) {
            (true, None) => refuse!("--kind mappability needs the length of the words: -k K"),
            (false, Some(_)) => refuse!("-k applies only to --kind mappability"),
            (false, _) if self.mismatches.is_some() => {
                refuse!("--mismatches applies only to --kind mappability")
            }
            (false, _) if self.circles.are_given() => {
                refuse!("--circular and --circular-record apply only to --kind mappability")
            }
            (false, _) if self.kind != Kind::Lengths && self.windows != WindowChoice::Records => {
                refuse!("--region and --regions apply only to --kind lengths and mappability")
            }
            (true, Some(k)) => self.near().check(k),
            _ => Ok(()),
        }
    }

    fn ask<S: Symbol>(
        &self,
        index: &Index<S>,
        Asked { strands, context, .. }: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        let layout = index.layout()?;
        if let Kind::Minimal | Kind::Shortest = self.kind {
            let list = if self.kind == Kind::Minimal { minimal } else { shortest };
            return list(
                index,
                strands,
                context,
                &mut rows!(table, |site: Site| {
                    record: layout.name(site.record), start: site.start, end: site.end,
                }),
            );
        }
        self.windows.warn_of_ambiguity(layout, table);
        let windows = &self.windows.resolve(layout, context)?;
        let row = &mut rows!(table, |row: Level| {
            record: layout.name(row.site.record), start: row.site.start, end: row.site.end,
            length [self.k.is_none()]: row.value,
            mappability [self.k.is_some()]: 1.0 / row.value as f64,
        });
        match self.k {
            Some(k) => occurrences_in(index, strands, windows, k, &self.near(), context, row),
            None => lens_in(index, strands, windows, context, row),
        }
    }
}
