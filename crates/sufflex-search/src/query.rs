//! A query as it is written and as its reverse complement.

use std::ops::Range;

use sufflex_core::{Context, Error, Reservation, Symbol, Text, complement};

/// Returns how many units of work a thread takes at a time: `most`, or fewer if `jobs` such jobs of
/// each thread, at `bytes_each` a unit, would take over a quarter of the budget.
pub(crate) fn job_size(most: usize, jobs: usize, bytes_each: u64, context: &Context) -> usize {
    let all = 4 * bytes_each * (jobs * context.threads()) as u64;
    context.memory_budget().map_or(most, |left| (left / all).clamp(64, most as u64) as usize)
}

pub(crate) struct Query<'q, S> {
    pub(crate) text: Text<'q, S>,
    /// The reverse complement, or nothing if it is not searched.
    reverse: Vec<S>,
    _room: Reservation,
}

impl<'q, S: Symbol> Query<'q, S> {
    pub(crate) fn new(
        text: Text<'q, S>,
        both_strands: bool,
        context: &Context,
    ) -> Result<Self, Error> {
        let symbols = if both_strands { text.symbols() } else { &[] };
        let _room = context.reserve("the query's other strand", size_of_val(symbols) as u64)?;
        let mut reverse = Vec::from_iter(symbols.iter().map(|&symbol| complement(symbol)));
        reverse.reverse();
        Ok(Self { text, reverse, _room })
    }

    #[inline]
    pub(crate) fn strand(&self, is_reverse: bool) -> &[S] {
        if is_reverse { &self.reverse } else { self.text.symbols() }
    }

    /// Returns where `range` lies on the other strand if `is_reverse`, and else `range`.
    #[inline]
    pub(crate) fn turn(&self, range: Range<usize>, is_reverse: bool) -> Range<usize> {
        let len = self.text.len();
        if is_reverse { len - range.end..len - range.start } else { range }
    }

    /// Returns the letters of `range`, or their reverse complement.
    #[inline]
    pub(crate) fn word(&self, range: Range<usize>, is_reverse: bool) -> &[S] {
        &self.strand(is_reverse)[self.turn(range, is_reverse)]
    }
}
