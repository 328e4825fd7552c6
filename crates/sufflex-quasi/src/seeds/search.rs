//! The choice of a way to the seeds, and the memory that it may take.

use std::ops::Range;

use sufflex_core::{Context, Error, Position, Symbol};
use sufflex_sais::SuffixSorter;

use super::bands;
use super::packages::{Seeds, among, packed, push_span};
use super::scan::Scan;
use super::tree::{self, Limits};
use crate::border_seeds::shortest_in_spans;
use crate::covers::cover_and_left_seed;
use crate::memory::{Table, at_most, table_bytes};
use crate::periods::{borders, longest_border, period_of};
use crate::spans::Spans;

const TASK: &str = "finding seeds";
/// How many tables of the text's length are enough, beside the borders and with the result.
const SCAN_TABLES: usize = 8;
const BAND_TABLES: usize = 18;
const TREE_TABLES: usize = 26;
/// A scan makes no more passes, so that it is linear.
const MOST_PASSES: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    /// A scan if few starts are in question, and otherwise the bands.
    Cheapest,
    Bands,
    HeavyPaths,
}

impl Method {
    fn tables(self) -> usize {
        if self == Self::HeavyPaths { TREE_TABLES } else { BAND_TABLES }
    }
}

/// A text with its borders, which say where a seed may first occur.
pub(crate) struct Search<'a, S, I> {
    text: &'a [S],
    pub(crate) borders: Table<I>,
    /// Every seed first occurs before this position.
    starts: usize,
    method: Method,
    context: &'a Context,
}

impl<'a, S: Symbol, I: Position> Search<'a, S, I> {
    pub(crate) fn new(text: &'a [S], method: Method, context: &'a Context) -> Result<Self, Error> {
        let len = text.len();
        context.step(TASK, 0, 0)?;
        let borders = at_most::<I, _>(method.tables() + 1, len, context, || {
            Table::built(len, context, || borders::<S, I>(text))
        })?;
        // What lies before a seed is a border of the prefix that the seed ends, and is shorter than
        // that prefix's period.
        let starts = |(at, border): (usize, &I)| border.to_usize().min(at - border.to_usize()) + 1;
        let starts = borders.iter().enumerate().map(starts).max().unwrap_or(0);
        Ok(Self { text, borders, starts, method, context })
    }

    /// Returns the lengths of the shortest cover and the shortest left seed.
    pub(crate) fn cover_and_left_seed(&self) -> Result<(usize, usize), Error> {
        let (len, context) = (self.text.len(), self.context);
        let longest =
            if period_of(&self.borders) < len { longest_border(&self.borders) } else { 0 };
        let _room = at_most::<I, _>(self.tables(self.starts), len, context, || {
            context.reserve(TASK, table_bytes::<I>(2, longest + 1))
        })?;
        Ok(cover_and_left_seed(&self.borders))
    }

    /// Finds the shortest seed, which is no longer than the shortest left seed.
    pub(crate) fn shortest(
        &self,
        left_seed: usize,
        sorter: impl SuffixSorter,
    ) -> Result<Range<usize>, Error> {
        let (starts, context) = (self.starts.min(left_seed), self.context);
        if !self.scans(starts) {
            let limits = Limits { starts, max_len: left_seed, max_count: usize::MAX };
            return self.shortest_in_tree(limits, sorter);
        }
        at_most::<I, _>(SCAN_TABLES, self.text.len(), context, || {
            let mut scan = Scan::new(self.text, &self.borders, starts, context)?;
            let mut best = 0..left_seed;
            for start in 0..starts {
                if start < best.len() {
                    context.step(TASK, start, starts)?;
                    scan.pass(start, best.len() - 1, &mut |span| {
                        if span.min_len.to_usize() < best.len() {
                            best = start..start + span.min_len.to_usize();
                        }
                        Ok(())
                    })?;
                }
            }
            Ok(best)
        })
    }

    /// Finds the shortest of the seeds that occur as seldom as a shortest one of `min_len` letters.
    pub(super) fn shortest_long(
        &self,
        min_len: usize,
        sorter: impl SuffixSorter,
    ) -> Result<Range<usize>, Error> {
        let len = self.text.len();
        let max_count = len.saturating_mul(2) / min_len.min(len).max(1);
        self.shortest_in_tree(Limits { starts: self.starts, max_len: len, max_count }, sorter)
    }

    pub(super) fn all(self, sorter: impl SuffixSorter) -> Result<Seeds, Error> {
        let Self { text, starts, context, .. } = self;
        // The work takes the borders, and the figure of a refusal must count them.
        at_most::<I, _>(self.tables(starts) + 1, text.len(), context, move || {
            if !self.scans(starts) {
                let limits = Limits { starts, max_len: text.len(), max_count: usize::MAX };
                let spans = self.spans(limits, sorter)?;
                return among(spans, self.borders, context);
            }
            let mut scan = Scan::new(text, &self.borders, starts, context)?;
            let mut found = Table::new(context);
            for start in 0..starts {
                context.step(TASK, start, starts)?;
                scan.pass(start, text.len(), &mut |span| push_span(&mut found, span))?;
            }
            Ok(packed(found))
        })
    }

    fn shortest_in_tree(
        &self,
        limits: Limits,
        sorter: impl SuffixSorter,
    ) -> Result<Range<usize>, Error> {
        let (len, context) = (self.text.len(), self.context);
        at_most::<I, _>(self.method.tables(), len, context, || {
            let spans = self.spans(limits, sorter)?;
            Ok(shortest_in_spans(&self.borders, &spans, context)?.unwrap_or(0..len))
        })
    }

    /// Lists each factor within `limits` that is a seed of the text from its first occurrence on.
    /// The spans are sorted.
    fn spans(&self, limits: Limits, sorter: impl SuffixSorter) -> Result<Spans<I>, Error> {
        // What cannot fit is refused before the suffixes are sorted.
        let Self { text, context, .. } = *self;
        context.require_memory(TASK, table_bytes::<I>(5, text.len()))?;
        match self.method {
            Method::HeavyPaths => tree::candidates(text, limits, sorter, context),
            _ => bands::candidates(text, limits.starts, limits.max_len, sorter, context),
        }
    }

    /// Tells whether a pass for each of `starts` costs less than the suffix tree.
    fn scans(&self, starts: usize) -> bool {
        let most_passes = self.text.len().max(1).ilog2() as usize + 8;
        self.method == Method::Cheapest && starts <= most_passes.min(MOST_PASSES)
    }

    fn tables(&self, starts: usize) -> usize {
        if self.scans(starts) { SCAN_TABLES } else { self.method.tables() }
    }
}
