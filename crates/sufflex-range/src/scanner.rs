//! Answers for a short text by hashing, with suffix sorting in reserve.

use std::ops::ControlFlow::{Break, Continue};

use sufflex_core::{Context, Error, Position, Reservation, Symbol, Text};
use sufflex_sais::{Sais, SuffixArrays, SuffixSorter};

use crate::bridge::{Best, bytes_of};
use crate::bridges::{BatchSink, Batches, Pruner, candidates};
use crate::grams::{Grams, PATIENCE, Pass, STRIDE};
use crate::pair::{TASK, by_sorting};
use crate::{Bridge, Bridges};

/// Finds the repeats of one window after another, with no index, in tables that it reuses.
///
/// It hashes the words of the length that matters and compares equal ones letter by letter, which
/// on ordinary text is many times faster than sorting suffixes. After O(n) work on a text of n
/// symbols it gives up and sorts them. So the answers are exact, and the bounds are those of
/// sorting.
///
/// ```
/// use sufflex_range::{Bridge, Scanner};
///
/// let (mut scanner, context) = (Scanner::new(), sufflex_range::Context::default());
/// let repeat = scanner.highest("mississippi", 11, 1, &context)?;
/// assert_eq!(repeat, Some(Bridge { first: 1, second: 4, len: 4 }));
/// assert_eq!(scanner.highest("mississippi", 11, 5, &context)?, None);
/// # Ok::<(), sufflex_range::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Scanner<T = Sais> {
    grams: Grams,
    /// Only clones of it sort, so it keeps no scratch space outside the budget.
    pub(crate) sorter: T,
}

impl Default for Scanner {
    fn default() -> Self {
        Self::new()
    }
}

/// Why a pass stopped.
enum Stop {
    Done,
    /// Longer grams would now meet fewer strangers. The next pass resumes at this position.
    Lengthen(usize),
    GiveUp,
}

impl Scanner {
    /// Makes a scanner, whose tables grow to suit the longest text that it sees.
    pub fn new() -> Self {
        Self::with_sorter(Sais::new())
    }
}

impl<T: SuffixSorter + Clone> Scanner<T> {
    /// Makes a scanner that sorts, when it must, with a clone of another `sorter`.
    pub fn with_sorter(sorter: T) -> Self {
        Self { grams: Grams::default(), sorter }
    }

    /// Returns the highest bridge among the first `starts` positions of `text`, if it has
    /// `min_len` letters. With all the positions, that is the text's longest repeat.
    ///
    /// Takes O(n) time and words.
    pub fn highest<'a, S: Symbol>(
        &mut self,
        text: impl Into<Text<'a, S>>,
        starts: usize,
        min_len: usize,
        context: &Context,
    ) -> Result<Option<Bridge>, Error> {
        let (text, min_len) = (text.into(), min_len.max(1));
        let starts = starts.min(text.len());
        if min_len >= text.len() {
            return Ok(None);
        }
        if let Some((_, _room)) =
            self.tables(text.len(), starts, starts, Grams::MAX_STARTS, context)
            && let Some(best) = self.hash_highest(text, starts, min_len)
        {
            return Ok(best.get());
        }
        let _room = self.release_if_large(context)?;
        let best = by_sorting(text, starts, &self.sorter, context)?;
        Ok(best.filter(|bridge| bridge.len >= min_len))
    }

    /// Returns those [`Bridges`] of `text` that have at least `min_len` letters and their starts
    /// at most `max_span` apart. They answer every range of up to `max_span + 1` positions.
    ///
    /// Takes O(n log² n) time at worst, and O(n) when such bridges are rare.
    pub fn bridges<'a, S: Symbol, I: Position>(
        &mut self,
        text: impl Into<Text<'a, S>>,
        max_span: usize,
        min_len: usize,
        context: &Context,
    ) -> Result<Bridges<I>, Error> {
        let (text, min_len) = (text.into(), min_len.max(1));
        I::check_len(text.len())?;
        if let Some(bridges) = self.hash_bridges(text, max_span, min_len, context)? {
            return Ok(bridges);
        }
        let mut room = self.release_if_large(context)?;
        let arrays = SuffixArrays::<S, I>::with_sorter(text, &self.sorter, context)?;
        room.grow(2 * bytes_of::<I>(text.len()))?;
        Bridges::within(arrays.view(), max_span, min_len, context)
    }

    /// Hands over those [`bridges`](Self::bridges), and perhaps others, in batches that fit the
    /// budget. A bridge may come twice.
    pub(crate) fn bridges_in_batches<S: Symbol, I: Position>(
        &mut self,
        text: Text<'_, S>,
        max_span: usize,
        min_len: usize,
        context: &Context,
        sink: BatchSink<'_, I>,
    ) -> Result<(), Error> {
        let hashed = self.hash_bridges(text, max_span, min_len, context).and_then(|bridges| {
            let _room = self.release_if_large(context)?;
            bridges.map(&mut *sink).transpose()
        });
        match hashed {
            Ok(None) | Err(Error::Memory { .. }) => {}
            done => return done.map(drop),
        }
        let mut room = self.release_if_large(context)?;
        context.require_memory(TASK, 3 * bytes_of::<I>(text.len()))?;
        let arrays = SuffixArrays::<S, I>::with_sorter(text, &self.sorter, context)?;
        room.grow(2 * bytes_of::<I>(text.len()))?;
        let mut batches = Batches::new(text.len(), min_len, context, sink)?;
        candidates(arrays.view(), min_len, context, |bridge| {
            if bridge.second - bridge.first <= max_span { batches.offer(bridge) } else { Ok(()) }
        })?;
        batches.finish()
    }

    /// Returns the memory of the tables.
    pub fn size_in_bytes(&self) -> usize {
        self.grams.size_in_bytes()
    }

    /// Returns tables for `starts` positions and their guard, if those are at most `most` and fit.
    pub(crate) fn tables(
        &mut self,
        len: usize,
        starts: usize,
        span: usize,
        most: usize,
        context: &Context,
    ) -> Option<(&mut Grams, Option<Reservation>)> {
        if starts > most || u32::check_len(len).is_err() {
            return None;
        }
        let room = self.grams.reserve(starts, span, context).ok()?;
        Some((&mut self.grams, room))
    }

    /// Drops the tables.
    pub(crate) fn release(&mut self) {
        self.grams = Grams::default();
    }

    /// Makes room for sorting, and returns the guard of the tables that are kept.
    pub(crate) fn release_if_large(&mut self, context: &Context) -> Result<Reservation, Error> {
        if context.memory_budget().is_some_and(|left| left / 16 < self.size_in_bytes() as u64) {
            self.release();
        }
        context.reserve(TASK, self.size_in_bytes() as u64)
    }

    /// Goes through the seconds in order, so that only a strictly higher bridge is better.
    fn hash_highest<S: Symbol>(
        &mut self,
        text: Text<'_, S>,
        starts: usize,
        min_len: usize,
    ) -> Option<Best> {
        let symbols = text.symbols();
        let (mut best, mut wanted, mut from) = (Best::NONE, min_len, 0);
        let (mut work, allowed) = (0, PATIENCE * text.len());
        loop {
            let (pass, work_before) =
                (Pass { len: wanted, starts: from..starts, span: starts }, work);
            let gram_len = pass.len;
            let stop = self.grams.scan(text, pass, |second, chain| {
                for first in chain {
                    work += 1;
                    if work > allowed {
                        return Break(Stop::GiveUp);
                    }
                    let Some(&last) = symbols.get(second + wanted - 1) else {
                        return Break(Stop::Done);
                    };
                    if symbols[first + wanted - 1] != last {
                        continue;
                    }
                    let len = text.common_prefix(first, second, usize::MAX);
                    work += len / STRIDE;
                    if len >= wanted {
                        best.offer(Bridge { first, second, len });
                        wanted = len + 1;
                    }
                }
                if wanted > gram_len && work - work_before > 4 + (second + wanted) / 8 {
                    Break(Stop::Lengthen(second + 1))
                } else {
                    Continue(())
                }
            });
            match stop {
                Continue(()) | Break(Stop::Done) => return Some(best),
                Break(Stop::Lengthen(next)) => from = next,
                Break(Stop::GiveUp) => return None,
            }
        }
    }

    /// Offers every near pair of equal grams to the pruning. Returns `None` if they are too many,
    /// or the tables too large.
    fn hash_bridges<S: Symbol, I: Position>(
        &mut self,
        text: Text<'_, S>,
        span: usize,
        min_len: usize,
        context: &Context,
    ) -> Result<Option<Bridges<I>>, Error> {
        let Some((grams, _room)) =
            self.tables(text.len(), text.len(), span, Grams::MAX_STARTS, context)
        else {
            return Ok(None);
        };
        let mut pruner = Pruner::new(text.len(), min_len, context)?;
        // The bridges of this second and of the last. One letter on, a bridge is one lower.
        let (mut current, mut previous) = (Vec::<Bridge>::new(), Vec::new());
        let (mut work, allowed) = (0, PATIENCE * text.len());
        let pass = Pass { len: min_len, starts: 0..text.len(), span };
        let stop = grams.scan(text, pass, |second, chain| {
            std::mem::swap(&mut current, &mut previous);
            current.clear();
            let (mut known, mut highest) = (previous.iter().peekable(), 0);
            for first in chain.take_while(|first| second - first <= span) {
                while known.next_if(|known| known.first >= first).is_some() {}
                let len = match known.peek() {
                    Some(known) if (known.first + 1, known.second + 1) == (first, second) => {
                        known.len - 1
                    }
                    _ => {
                        let len = text.common_prefix(first, second, usize::MAX);
                        work += len / STRIDE;
                        len
                    }
                };
                work += 1;
                if work > allowed {
                    return Break(Ok(None));
                }
                if len >= min_len {
                    let bridge = Bridge { first, second, len };
                    current.push(bridge);
                    if len > highest
                        && let Err(error) = pruner.offer(bridge)
                    {
                        return Break(Err(error));
                    }
                    highest = highest.max(len);
                    if second + len == text.len() {
                        break;
                    }
                }
            }
            Continue(())
        });
        stop.break_value().unwrap_or_else(|| Ok(Some(pruner.finish())))
    }
}
