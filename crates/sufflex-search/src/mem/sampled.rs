//! Maximal exact matches without an index, from samples of both texts at coprime steps.

use std::ops::Range;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use sufflex_core::{Context, Error, Reservation, Side, Text, prefetch};

use super::seeds::{Seeds, Steps, seed_len};
use crate::agree::agree_with;
use crate::query::Query;
use crate::reference::Match;

const PHASE: &str = "matching the query";
/// The seeds of the query whose cache misses overlap, and the letters of a thread's job.
const BATCH: usize = 128;
const JOB: usize = 1 << 16;

/// Work is counted in steps along a chain of seeds, or comparisons of so many letters.
const LETTERS: usize = 32;
/// What it costs to look at the reference's letters, and to keep a match.
const HIT: usize = 4;
const MATCH: usize = 16;
/// What each letter of the reference and of the queries allows. An index would take about as long.
const REFERENCE_CREDIT: i64 = 1;
const QUERY_CREDIT: i64 = 8;

/// Finds the [`mems`](crate::Reference::mems) of queries in a text that has no index, or gives up.
///
/// It hashes every a-th *seed* of k letters of the reference, and looks up every b-th of the query.
/// If a and b are coprime and ab ≤ L − k + 1, each match of L letters holds a seed that both have,
/// and the first of them reports it. After Grabowski and Bieniecki's copMEM. Repeats could make
/// that quadratic, so it gives up for good after O(n + m) steps, for n letters of reference and m
/// of all queries. It takes 12n / a bytes, at most 3n, and the matches of one query.
#[doc(hidden)]
#[derive(Debug)]
pub struct SampledReference<'a> {
    text: Text<'a>,
    both_strands: bool,
    min_len: usize,
    seeds: Option<Seeds>,
    /// The letters of all queries so far, and the number for which the steps were chosen.
    seen: usize,
    planned: usize,
    /// Once this is negative, it stays so.
    credit: AtomicI64,
}

impl<'a> SampledReference<'a> {
    /// Prepares for matches of `min_len` letters or more, and for DNA in capitals also for reverse
    /// ones if `both_strands`.
    pub fn new(text: Text<'a>, both_strands: bool, min_len: usize) -> Self {
        let credit = AtomicI64::new(REFERENCE_CREDIT * text.len() as i64);
        Self { text, both_strands, min_len, seeds: None, seen: 0, planned: 0, credit }
    }

    /// Returns the matches in order, with the reservation that pays for them. Returns `None` if
    /// they are too short or too many for this method, or if memory is.
    pub fn mems(
        &mut self,
        query: Text<'_>,
        context: &Context,
    ) -> Result<Option<(Vec<Match>, Reservation)>, Error> {
        let found = match self.prepare(query.len(), context) {
            Ok(true) => self.search(query, context),
            other => other.map(|_| None),
        };
        if let Ok(None) | Err(Error::Memory { .. }) = found {
            (self.seeds, self.credit) = (None, AtomicI64::new(-1));
            return Ok(None);
        }
        found
    }

    /// Hashes the reference, and again more densely as a stream of queries goes on.
    fn prepare(&mut self, letters: usize, context: &Context) -> Result<bool, Error> {
        if *self.credit.get_mut() < 0 {
            return Ok(false);
        }
        // What easy queries leave does not pile up, or a later one could keep too many matches.
        let left = (*self.credit.get_mut()).min(REFERENCE_CREDIT * self.text.len() as i64);
        self.credit = AtomicI64::new(left + QUERY_CREDIT * letters as i64);
        self.seen = self.seen.saturating_add(letters);
        if self.seeds.is_none() || self.seen > self.planned {
            self.planned = self.seen.saturating_mul(if self.seeds.is_none() { 1 } else { 4 });
            let lookups = self.planned.saturating_mul(1 + usize::from(self.both_strands));
            let held = self.seeds.as_ref().map_or(0, Seeds::size_in_bytes);
            let bytes = context.memory_budget().map_or(u64::MAX, |left| (left + held) / 2);
            let choose = |len| Steps::choose(self.min_len, len, self.text.len(), lookups, bytes);
            let Some(steps) = seed_len(self.text, self.min_len).and_then(choose) else {
                return Ok(self.seeds.is_some());
            };
            if self.seeds.as_ref().is_none_or(|seeds| seeds.steps != steps) {
                self.seeds = None;
                self.seeds = Some(Seeds::new(self.text, steps, context)?);
            }
        }
        Ok(true)
    }

    fn search(
        &self,
        text: Text<'_>,
        context: &Context,
    ) -> Result<Option<(Vec<Match>, Reservation)>, Error> {
        let Some(seeds) = &self.seeds else { return Ok(None) };
        let query = Query::new(text, self.both_strands, context)?;
        let all = Mutex::new((Vec::new(), context.reservation(PHASE)));
        let keep = |found: &[Match]| {
            let (matches, room) = &mut *all.lock().unwrap_or_else(PoisonError::into_inner);
            room.extend(matches, found)
        };
        let done = context.map(jobs(text, self.min_len), |parts| {
            context.step(PHASE, parts[0].0.start, text.len())?;
            let mut walk =
                Walk { of: self, seeds, query: &query, found: vec![], cost: 0, keep: &keep };
            walk.run(&parts).inspect_err(|_| self.credit.store(-1, Relaxed))
        });
        done.into_iter().collect::<Result<(), Error>>()?;
        if self.credit.load(Relaxed) < 0 {
            return Ok(None);
        }
        let (mut matches, room) = all.into_inner().unwrap_or_else(PoisonError::into_inner);
        matches.sort_unstable();
        Ok(Some((matches, room)))
    }
}

/// A stretch of the query, and the piece that it lies in.
type Part = (Range<usize>, Range<usize>);

/// Shares out the pieces that can hold a match.
fn jobs(text: Text<'_>, min_len: usize) -> Vec<Vec<Part>> {
    let (mut jobs, mut letters) = (Vec::<Vec<Part>>::new(), JOB);
    for piece in text.pieces().filter(|piece| piece.len() >= min_len) {
        for start in piece.clone().step_by(JOB) {
            if letters >= JOB {
                jobs.push(Vec::new());
                letters = 0;
            }
            let part = start..piece.end.min(start + JOB);
            letters += part.len();
            jobs.last_mut().expect("one was pushed").push((part, piece.clone()));
        }
    }
    jobs
}

/// A seed of the query on its way along a chain of the reference's.
#[derive(Clone, Copy)]
struct Probe {
    /// Its start, and the ends of its piece, on the strand that is searched.
    at: usize,
    piece: [usize; 2],
    hash: u64,
    link: u32,
}

/// One thread's search.
struct Walk<'a> {
    of: &'a SampledReference<'a>,
    seeds: &'a Seeds,
    query: &'a Query<'a, u8>,
    /// The matches and the work that have not been handed in.
    found: Vec<Match>,
    cost: usize,
    keep: &'a dyn Fn(&[Match]) -> Result<(), Error>,
}

impl Walk<'_> {
    fn run(&mut self, parts: &[Part]) -> Result<(), Error> {
        let (steps, query, mut probes) = (self.seeds.steps, self.query, Vec::with_capacity(BATCH));
        for &is_reverse in &[false, true][..=usize::from(self.of.both_strands)] {
            let letters = query.strand(is_reverse);
            for (part, piece) in parts {
                let [part, piece] =
                    [part, piece].map(|range| query.turn(range.clone(), is_reverse));
                let end = part.end.min(piece.end + 1 - steps.seed_len);
                for at in (part.start.next_multiple_of(steps.query)..end).step_by(steps.query) {
                    let hash = self.seeds.request(&letters[at..]);
                    probes.push(Probe { at, piece: [piece.start, piece.end], hash, link: 0 });
                    if probes.len() == BATCH && !self.follow(&mut probes, is_reverse)? {
                        return Ok(());
                    }
                }
            }
            if !self.follow(&mut probes, is_reverse)? {
                break;
            }
        }
        self.settle().map(drop)
    }

    /// Takes all `probes` to the ends of their chains, side by side. Tells whether to go on.
    fn follow(&mut self, probes: &mut Vec<Probe>, is_reverse: bool) -> Result<bool, Error> {
        let (seeds, mut hits) = (self.seeds, [(0, 0); BATCH]);
        probes.iter_mut().for_each(|probe| probe.link = seeds.first(probe.hash));
        // The numbers of the probes that have not ended.
        let (mut live, mut count) = ([0; BATCH], 0);
        for (number, probe) in probes.iter().enumerate() {
            live[count % BATCH] = number;
            count += usize::from(probe.link != Seeds::END);
        }
        while count > 0 {
            let (mut kept, mut met) = (0, 0);
            for slot in 0..count {
                let (number, probe) = (live[slot], &mut probes[live[slot]]);
                let (start, is_alike, next) = seeds.step(probe.link, probe.hash);
                (hits[met % BATCH], live[kept], probe.link) = ((number, start), number, next);
                met += usize::from(is_alike);
                kept += usize::from(next != Seeds::END);
            }
            for &(_, start) in &hits[..met] {
                prefetch(self.of.text.symbols(), start);
                prefetch(self.of.text.symbols(), start.wrapping_sub(seeds.steps.period()));
            }
            for &(number, start) in &hits[..met] {
                self.extend(probes[number], start, is_reverse);
                if self.cost > 1 << 12 && !self.settle()? {
                    return Ok(false);
                }
            }
            (self.cost, count) = (self.cost + count, kept);
            if self.cost > 1 << 12 && !self.settle()? {
                return Ok(false);
            }
        }
        probes.clear();
        Ok(true)
    }

    /// Keeps the match of `probe` with the reference at `start`, if this is its first common seed.
    fn extend(&mut self, Probe { at, piece, .. }: Probe, start: usize, is_reverse: bool) {
        let (text, letters) = (&self.of.text, self.query.strand(is_reverse));
        let (symbols, steps) = (text.symbols(), self.seeds.steps);
        let before = &letters[at.saturating_sub(steps.period()).max(piece[0])..at];
        let left = agree_with(text, 0, &symbols[..start], before, Side::Left);
        self.cost += HIT + left / LETTERS;
        if left == steps.period() {
            return;
        }
        let right = agree_with(text, start, &symbols[start..], &letters[at..piece[1]], Side::Right);
        self.cost += right / LETTERS;
        // Since ab ≤ L − k + 1, so long a match holds all of the seed.
        if left + right >= self.of.min_len {
            let query = self.query.turn(at - left..at + right, is_reverse).start;
            self.found.push(Match {
                query,
                len: left + right,
                is_reverse,
                reference: start - left,
            });
            self.cost += MATCH;
        }
    }

    /// Hands in the matches and pays for the work. Tells whether there is credit left.
    fn settle(&mut self) -> Result<bool, Error> {
        (self.keep)(&std::mem::take(&mut self.found))?;
        let cost = std::mem::take(&mut self.cost) as i64;
        Ok(self.of.credit.fetch_sub(cost, Relaxed) >= cost)
    }
}
