//! `extract`.

use std::ops::ControlFlow;

use serde::Deserialize;
use sufflex_core::Symbol;
use sufflex_corpus::{Layout, Site};
use sufflex_index::Index;
use sufflex_index::shard::Shards;

use super::question::{Ask, Asked};
use super::spelling::Spelling;
use super::table::Table;
use super::windows::WindowChoice;
use crate::error::Error;
use crate::extract::{letters, letters_in_shards};
use crate::{rows, with_width};

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Extract {
    pub windows: WindowChoice,
}

fn row<S: Symbol>(
    layout: &Layout,
    table: &mut dyn Table,
) -> impl FnMut(Site, &[S]) -> ControlFlow<()> {
    let spelling = Spelling::of::<S>(layout.summary().alphabet);
    rows!(table, |site: Site, text: &[S]| {
        record: layout.name(site.record), start: site.start, end: site.end,
        text: spelling.word(text),
    })
}

impl Ask for Extract {
    fn ask<S: Symbol>(
        &self,
        index: &Index<S>,
        Asked { context, .. }: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        let layout = index.layout()?;
        self.windows.warn_of_ambiguity(layout, table);
        letters(index, &self.windows.resolve(layout, context)?, context, &mut row(layout, table))
    }

    fn ask_shards(
        &self,
        shards: &Shards,
        Asked { context, .. }: Asked<'_>,
        table: &mut dyn Table,
    ) -> Result<(), Error> {
        let layout = &shards.layout(context)?;
        self.windows.warn_of_ambiguity(layout, table);
        let windows = &self.windows.resolve(layout, context)?;
        with_width!(shards.symbol_width(), S => {
            letters_in_shards::<S>(shards, layout, windows, context, &mut row(layout, table))
        })
    }
}
