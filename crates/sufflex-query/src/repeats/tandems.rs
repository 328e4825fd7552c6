//! Tandem repeats, and their units.

use std::ops::{ControlFlow, RangeInclusive};

use sufflex_core::{Context, Symbol, complement};
use sufflex_corpus::{Alphabet, Corpus, Site, Strand};
use sufflex_index::Index;
use sufflex_repeats::{Run, least_rotation};

use crate::error::{Error, check_len, refuse};
use crate::order::{Order, Sink, sorting};
use crate::strands::site;

/// A run: a maximal stretch with two or more whole copies of its least period.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tandem {
    /// The stretch.
    pub site: Site,
    /// Its least period.
    pub period: usize,
}

impl Tandem {
    /// Returns the length divided by the period, which is at least 2.
    pub fn copies(&self) -> f64 {
        (self.site.end - self.site.start) as f64 / self.period as f64
    }

    /// Returns its first `period` letters in the `corpus` where it was found.
    pub fn unit<'a, S: Symbol>(&self, corpus: &'a Corpus<S>) -> &'a [S] {
        &corpus.text().symbols()[corpus.layout().place(self.site)][..self.period]
    }

    /// Returns the least rotation of its [`unit`](Self::unit) and, for DNA, of the reverse
    /// complement of that. Runs of one unit have one class, however they start and are read.
    pub fn class<S: Symbol>(&self, corpus: &Corpus<S>) -> Vec<S> {
        let least = |mut word: Vec<S>| {
            let by = least_rotation(&word);
            word.rotate_left(by);
            word
        };
        let unit = self.unit(corpus);
        match corpus.alphabet() {
            Alphabet::Dna => least(unit.to_vec())
                .min(least(unit.iter().rev().copied().map(complement).collect())),
            _ => least(unit.to_vec()),
        }
    }
}

/// Which runs are wanted. The default is all of them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TandemFilter {
    /// The least periods, from 1.
    pub periods: RangeInclusive<usize>,
    /// The least number of [`copies`](Tandem::copies).
    pub min_copies: f64,
}

impl Default for TandemFilter {
    fn default() -> Self {
        Self { periods: 1..=usize::MAX, min_copies: 2.0 }
    }
}

impl TandemFilter {
    /// Fails with [`Error::Argument`] if the periods start at 0 or are none, or if the copies are
    /// not a number above 0.
    pub fn check(&self) -> Result<(), Error> {
        match (*self.periods.start(), *self.periods.end(), self.min_copies) {
            (0, ..) => refuse!("a period must be at least 1"),
            (least, most, _) if least > most => {
                refuse!("the least period, {least}, is more than the greatest, {most}")
            }
            (.., copies) if !(copies.is_finite() && copies > 0.0) => {
                refuse!("--min-copies must be a number above 0, not {copies}")
            }
            _ => Ok(()),
        }
    }
}

/// Lists the runs of `min_len` letters or more in the records as written, by record, start and end.
///
/// It needs no suffix array. See [`sufflex_repeats::runs`] for the bounds.
pub fn tandems<S: Symbol>(
    index: &Index<S>,
    min_len: usize,
    order: Order,
    context: &Context,
    sink: Sink<'_, Tandem>,
) -> Result<(), Error> {
    filtered_tandems(index, min_len, &TandemFilter::default(), order, context, sink)
}

/// Lists those of the [`tandems`] that pass `filter`.
pub fn filtered_tandems<S: Symbol>(
    index: &Index<S>,
    min_len: usize,
    filter: &TandemFilter,
    order: Order,
    context: &Context,
    sink: Sink<'_, Tandem>,
) -> Result<(), Error> {
    check_len(min_len)?;
    filter.check()?;
    let (corpus, layout) = (index.load_corpus(context)?, index.layout()?);
    let context = &index.beside(context);
    let list = |found: Sink<'_, [u64; 3]>| {
        Ok(sufflex_repeats::runs(corpus.text(), min_len, context, |Run { range, period }| {
            match filter.periods.contains(&period)
                && range.len() as f64 / period as f64 >= filter.min_copies
            {
                true => found([range.start, range.len(), period].map(|number| number as u64)),
                false => ControlFlow::Continue(()),
            }
        })?)
    };
    order.deliver(&sorting(corpus.text().len(), context), list, &mut |[start, len, period]| {
        sink(Tandem {
            site: site(layout, start, len as usize, Strand::Plus),
            period: period as usize,
        })
    })
}
