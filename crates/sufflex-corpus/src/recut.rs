//! From the batches of parts that were cut apart to those of the whole input, without the letters.
//!
//! It is shared with `sufflex-index`, and is not a stable interface.

use std::fmt;

use sufflex_core::{Context, Reservation};

use crate::batch::{self, Cutter, Item, push_item};
use crate::error::Error;
use crate::frame::take_number;
use crate::meter::Meter;
use crate::names::{Namer, push_number};

/// Takes the [`items`](batch::Batch::items) of a batch, and the length of its letters.
type Take<'a, E> = &'a mut dyn FnMut(&[u8], usize) -> Result<(), E>;

/// Numbers, renames and groups records as a [`Cutter`] of the whole input would.
///
/// Each part must have been read by [`Reader::of_part`](crate::Reader::of_part), and cut without
/// frames and without renaming. The letters of the new batches are those of the old, end to end.
pub struct Recutter<'a> {
    cutter: Cutter<'a>,
    width: usize,
    namer: Namer,
    meter: Meter,
    room: Reservation,
    /// The sources and the [`numbers`](batch::Read::numbers) of the parts that have ended.
    sources: usize,
    numbers: [u64; 2],
    items: Vec<u8>,
    letters: usize,
    records: usize,
}

impl<'a> Recutter<'a> {
    /// Starts the first part, whose symbols have `width` bytes as those of all others do.
    pub fn new(cutter: Cutter<'a>, width: usize, context: &Context) -> Self {
        let (namer, meter) = (cutter.namer(), Meter::new(context));
        let (sources, numbers, items, letters, records) = Default::default();
        let room = context.reservation("holding names");
        Self { cutter, width, namer, meter, room, sources, numbers, items, letters, records }
    }

    /// Adds the `items` of the current part's next batch.
    pub fn add<E: From<Error>>(&mut self, items: &[u8], take: Take<'_, E>) -> Result<(), E> {
        let (cutter, width, mut name) = (self.cutter, self.width, Vec::new());
        for Item { source, place, name: own, mut frame } in batch::items(items, width) {
            let len = place.unwrap_or_default().len();
            if cutter.is_full([self.letters, self.items.len()], self.records, len, width) {
                take(&self.items, self.letters)?;
                self.items.clear();
                (self.letters, self.records) = (0, 0);
            }
            own.clone_into(&mut name);
            if let Some((series, number)) = take_number(&mut frame).zip(take_number(&mut frame)) {
                name.truncate(own.len() - number.ilog10() as usize - 1);
                push_number(&mut name, self.numbers[series] + number as u64);
            }
            cutter.rename(&mut name, &mut self.namer, &mut self.meter)?;
            let source = self.sources + source;
            push_item(&mut self.items, source, len + width, [&name, &[]], &mut self.room)
                .map_err(Error::Core)?;
            (self.letters, self.records) = (self.letters + len + width, self.records + 1);
        }
        Ok(())
    }

    /// Ends a part of so many `sources`, whose reading took those `numbers`.
    pub fn end_part(&mut self, sources: usize, numbers: [u64; 2]) {
        self.sources += sources;
        self.numbers = [0, 1].map(|series| self.numbers[series] + numbers[series]);
    }

    /// Hands over the last batch, and returns the warning if records were renamed.
    pub fn finish<E>(self, take: Take<'_, E>) -> Result<Option<String>, E> {
        take(&self.items, self.letters)?;
        Ok(self.namer.warning().map(|warning| warning.to_string()))
    }
}

impl fmt::Debug for Recutter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Recutter").field("sources", &self.sources).finish_non_exhaustive()
    }
}
