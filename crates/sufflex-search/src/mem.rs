//! Maximal exact matches: where each starts and where it ends, paired by diagonal.

mod changes;
mod events;
mod sampled;
mod seeds;

use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Error, Reservation, Side, Symbol, Text};

use self::changes::{Change, changes};
use self::events::{Event, events};
pub use self::sampled::SampledReference;
use crate::agree::agree;
use crate::query::{Query, job_size};
use crate::reference::{Match, Reference, Strands, View};

const PHASE: &str = "matching the query";
/// The windows that a thread takes at a time.
const JOB: usize = 1 << 15;
/// The jobs of each thread between two deliveries.
const JOBS: usize = 8;
/// The occurrences that a thread examines at a time.
const EVENTS: usize = 1 << 13;
/// With so many finished matches waiting behind long ones, those are followed to their ends.
const PATIENCE: usize = 1 << 16;
/// The letters that may be read to follow them, for each match that is found. Matches that only wait
/// must earn this too, or a text with many long ones would keep all of its short ones in memory.
const CREDIT_EACH: isize = 64;

type Flow = Result<ControlFlow<()>, Error>;

impl<S: Symbol> Reference<'_, S> {
    /// Gives `sink` the *maximal exact matches* of at least `min_len` letters in order, until it
    /// breaks: the pairs of equal stretches that cannot be extended on either side.
    ///
    /// A window of L = `min_len` letters slides over the query, many letters at a time. Where the
    /// counts of two words show that no match starts or ends on the way, nothing is located, so a
    /// match costs the same however long it is. For m letters of query and z matches it makes O(m)
    /// searches of at most 2L letters, and locates O((m + z) log n) suffixes. Matches wait in
    /// memory while those that start before them go on.
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// # use sufflex_search::{SuffixEngine, SuffixIndex};
    /// let engine = SuffixEngine(SuffixIndex::new("banana")?);
    /// let mut mems = Vec::new();
    /// sufflex_search::Reference::new(&engine).mems("canal", 2, &Default::default(), |mem| {
    ///     mems.push((mem.query, mem.reference, mem.len));
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(mems, [(1, 1, 3), (1, 3, 3)]);
    /// # Ok::<(), sufflex_core::Error>(())
    /// ```
    pub fn mems<'q>(
        &self,
        query: impl Into<Text<'q, S>>,
        min_len: usize,
        context: &Context,
        mut sink: impl FnMut(Match) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.list_mems(query.into(), min_len.max(1), context, &mut sink)
    }

    /// Counts the [`mems`](Self::mems), in their time with z = 0.
    pub fn count_mems<'q>(
        &self,
        query: impl Into<Text<'q, S>>,
        min_len: usize,
        context: &Context,
    ) -> Result<u128, Error> {
        let (mut count, min_len) = (0, min_len.max(1));
        let query = Query::new(query.into(), self.view.strands == Strands::Complemented, context)?;
        self.for_each_wave(&query, min_len, context, &mut |changes| {
            let (known, unknown): (Vec<Change>, Vec<Change>) =
                changes.iter().partition(|c| c.is_exact());
            let starting = known.iter().filter(|change| change.has_starts());
            count += starting.map(|change| change.count() as u128).sum::<u128>();
            let view = self.view;
            let counts = context.map(unknown.chunks(EVENTS / 64), |changes| {
                let found = events(view, &query, changes, min_len);
                found.iter().filter(|event| !event.is_end).count() as u128
            });
            count += counts.into_iter().sum::<u128>();
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(count)
    }

    fn list_mems(
        &self,
        text: Text<'_, S>,
        min_len: usize,
        context: &Context,
        sink: &mut dyn FnMut(Match) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let query = &Query::new(text, self.view.strands == Strands::Complemented, context)?;
        let (view, room, credit) =
            (self.view, context.reservation(PHASE), (text.len() as isize).saturating_mul(8));
        let mut pairs = Pairs { view, query, min_len, open: vec![], done: vec![], credit, room };
        let size = job_size(EVENTS, JOBS, events::BYTES_EACH, context);
        self.for_each_wave(query, min_len, context, &mut |mut changes| {
            while !changes.is_empty() {
                context.step(PHASE, changes[0].window, text.len())?;
                // What waits is sorted again each time, so at least as much that is new comes in.
                let wanted = pairs.open.len() + pairs.done.len() + size * JOBS * context.threads();
                let group = take(&mut changes, wanted);
                let count: usize = group.iter().map(Change::count).sum();
                let _room = context.reserve(PHASE, count as u64 * events::BYTES_EACH)?;
                let mut rest = group;
                let jobs = std::iter::from_fn(|| (!rest.is_empty()).then(|| take(&mut rest, size)));
                for found in context.map(jobs, |changes| events(view, query, changes, min_len)) {
                    pairs.room.extend(&mut pairs.open, &found)?;
                }
                if pairs.deliver(sink)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
            Ok(ControlFlow::Continue(()))
        })
    }

    /// Gives `visit` all changes from left to right, some at a time, until it breaks.
    fn for_each_wave(
        &self,
        query: &Query<'_, S>,
        min_len: usize,
        context: &Context,
        visit: &mut dyn FnMut(&[Change]) -> Flow,
    ) -> Result<(), Error> {
        let text = query.text;
        let pieces = text.pieces().filter(|piece| piece.len() >= min_len);
        let size = job_size(JOB, JOBS, 4 * size_of::<Change>() as u64, context);
        let mut parts = pieces.flat_map(|piece| {
            let end = piece.end - min_len + 1;
            (piece.start..end).step_by(size).map(move |start| start..end.min(start + size))
        });
        let mut jobs = std::iter::from_fn(|| {
            let (mut job, mut windows) = (Vec::<Range<usize>>::new(), 0);
            while windows < size
                && let Some(part) = parts.next()
            {
                windows += part.len();
                job.push(part);
            }
            (windows > 0).then_some(job)
        });
        let searches = 2 * self.view.searched().len() * text.len() / changes::stride(min_len);
        self.with_view(searches, context, |view| {
            loop {
                let wave = context.map(jobs.by_ref().take(JOBS * context.threads()), |job| {
                    context.step(PHASE, job[0].start, text.len())?;
                    changes(view, query, &job, min_len, context)
                });
                let (is_last, mut room, mut all) =
                    (wave.is_empty(), context.reservation(PHASE), vec![]);
                for job in wave {
                    room.extend(&mut all, &job?.0)?;
                }
                if is_last || visit(&all)?.is_break() {
                    return Ok(());
                }
            }
        })
    }
}

/// Takes changes from the front until they count `wanted`, and the rest of the last one's window.
fn take<'c>(changes: &mut &'c [Change], wanted: usize) -> &'c [Change] {
    let (mut len, mut count) = (0, 0);
    for same in changes.chunk_by(|a, b| a.window == b.window) {
        len += same.len();
        count += same.iter().map(Change::count).sum::<usize>();
        if count >= wanted {
            break;
        }
    }
    changes.split_off(..len).unwrap_or_default()
}

/// The matches that cannot be delivered yet.
struct Pairs<'a, S> {
    view: View<'a, S>,
    query: &'a Query<'a, S>,
    min_len: usize,
    /// Starts that have no end yet, and then the new events.
    open: Vec<Event>,
    done: Vec<Match>,
    /// How many letters may still be read to follow matches to their ends. A long match can
    /// overdraw it, and later ones must make that good, or the time would be quadratic.
    credit: isize,
    room: Reservation,
}

impl<S: Symbol> Pairs<'_, S> {
    /// Pairs the events, and delivers the matches that start before every open one.
    fn deliver(&mut self, sink: &mut dyn FnMut(Match) -> ControlFlow<()>) -> Flow {
        self.open.sort_unstable();
        let mut kept = 0;
        for at in 0..self.open.len() {
            let (start, next) = (self.open[at], self.open.get(at + 1).copied());
            match next.filter(|end| end.is_end && end.diagonal == start.diagonal) {
                // An end without a start is that of a match that was followed.
                _ if start.is_end => {}
                Some(end) => self.close(start, end.window + self.min_len - start.window)?,
                None => (self.open[kept], kept) = (start, kept + 1),
            }
        }
        self.open.truncate(kept);
        if self.done.len() > PATIENCE {
            self.open.sort_unstable_by_key(|start| std::cmp::Reverse(start.window));
            while self.credit > 0
                && let Some(start) = self.open.pop()
            {
                let len = self.follow(start);
                self.credit = self.credit.saturating_sub_unsigned(len);
                self.close(start, len)?;
            }
        }
        let horizon = self.open.iter().map(|start| start.window).min().unwrap_or(usize::MAX);
        if self.done.iter().all(|found| found.query >= horizon) {
            return Ok(ControlFlow::Continue(()));
        }
        self.done.sort_unstable();
        let ready = self.done.partition_point(|found| found.query < horizon);
        Ok(self.done.drain(..ready).try_for_each(sink))
    }

    fn close(&mut self, start: Event, len: usize) -> Result<(), Error> {
        self.credit = self.credit.saturating_add(CREDIT_EACH);
        let (query, is_reverse) = (start.window, start.is_reverse());
        let at = start.in_text(self.query.turn(query..query + len, is_reverse).start);
        self.room.push(&mut self.done, self.view.matched(query, len, is_reverse, at))
    }

    /// Returns the length of the match of `start`, by reading the text.
    fn follow(&self, start: Event) -> usize {
        let (rest, is_reverse) =
            (start.window..self.query.text.piece_end(start.window), start.is_reverse());
        let (word, place) =
            (self.query.word(rest.clone(), is_reverse), self.query.turn(rest, is_reverse));
        let (at, side) =
            if is_reverse { (place.end, Side::Left) } else { (place.start, Side::Right) };
        agree(self.view.engine, start.in_text(at).min(self.view.engine.text_len()), word, side)
    }
}
