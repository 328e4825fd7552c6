//! Every site within some substitutions of a pattern.

mod plan;
mod scan;
mod seeds;
mod verify;

use std::fmt;
use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Error, Extract, Symbol};
use sufflex_intervals::{Search, SuffixEngine};

use self::plan::Model;
use self::scan::scan;
use self::seeds::{Outcome, search};
use crate::origins::Origins;
use crate::pattern::{Hit, Pattern};
use crate::reference::{Reference, Strands};

const PHASE: &str = "searching for patterns";
/// The patterns that a thread takes at a time.
const JOB: usize = 64;
/// The jobs of each thread between two deliveries.
const JOBS: usize = 16;
/// The most hits that a job holds. Patterns that have more are searched for again, one by one.
const MOST_HITS: usize = 1 << 16;
/// With fewer patterns, the origins of circles are scanned and not indexed.
const FEW: usize = 64;

type Sink<'a> = &'a mut dyn FnMut(usize, Hit) -> ControlFlow<()>;

/// Finds every site where a [`Pattern`] matches with at most so many substitutions, each once. No
/// site covers a break, with its flanks either.
///
/// With an index, the pattern is cut into parts, one of which must match with few mismatches. The
/// words near each part are looked up, extended while they can still be a hit, and then checked
/// against the text: the method known as *suffix filters*. The number of parts is chosen from
/// the expected cost, and a pattern whose search costs more than a scan is scanned for. So a
/// pattern of m letters takes O(nm) time at worst, for a text of n.
pub struct Finder<'a, S: Symbol = u8> {
    text: &'a dyn Extract<S>,
    /// The positions of the forward strand.
    len: usize,
    both_strands: bool,
    reference: Option<&'a dyn Indexed<S>>,
    circles: &'a [Range<usize>],
}

/// A [`Reference`], whatever it borrows.
trait Indexed<S: Symbol> {
    fn find(&self, finder: &Finder<'_, S>, work: Work<'_, S>, sink: Sink<'_>) -> Result<(), Error>;
}

#[derive(Clone, Copy)]
struct Work<'a, S> {
    patterns: &'a [Pattern<S>],
    mismatches: usize,
    context: &'a Context,
}

impl<'a, S: Symbol> Finder<'a, S> {
    /// Searches the strands of `reference`.
    pub fn indexed(reference: &'a Reference<'_, S>) -> Self {
        let view = &reference.view;
        let (len, both_strands) = (view.forward_len(), view.strands != Strands::One);
        Self { text: view.engine, len, both_strands, reference: Some(reference), circles: &[] }
    }

    /// Scans `text` for each pattern, and for DNA in capitals also for its reverse complement if
    /// `both_strands`. For a few dozen patterns that is faster than building an index.
    pub fn scanning(text: &'a dyn Extract<S>, both_strands: bool) -> Self {
        Self { text, len: text.text_len(), both_strands, reference: None, circles: &[] }
    }

    /// Takes these stretches of the forward strand, which are in order and lie between breaks, as
    /// circles. A pattern that is no longer than one, with its flanks, may run over its origin.
    /// Such a hit starts inside the circle, like any other.
    #[must_use]
    pub fn with_circles(self, circles: &'a [Range<usize>]) -> Self {
        Self { circles, ..self }
    }

    /// Gives `sink` the number of each pattern with each of its hits, in order, until it breaks.
    pub fn find(
        &self,
        patterns: &[Pattern<S>],
        mismatches: usize,
        context: &Context,
        mut sink: impl FnMut(usize, Hit) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let sink: Sink<'_> = &mut sink;
        let longest = patterns.iter().map(|pattern| pattern.slots.len()).max().unwrap_or(0);
        let work = Work { patterns, mismatches: mismatches.min(longest), context };
        if self.circles.is_empty() || longest < 2 {
            return self.find_straight(work, sink);
        }
        let mut over = self.find_over_origins(work, longest)?.into_iter().peekable();
        let mut flow = ControlFlow::Continue(());
        self.find_straight(work, &mut |pattern, hit| {
            let before = std::iter::from_fn(|| over.next_if(|&other| other < (pattern, hit)));
            flow = before.chain([(pattern, hit)]).try_for_each(|(pattern, hit)| sink(pattern, hit));
            flow
        })?;
        if flow.is_continue() {
            let _ = over.try_for_each(|(pattern, hit)| sink(pattern, hit));
        }
        Ok(())
    }

    fn find_straight(&self, work: Work<'_, S>, sink: Sink<'_>) -> Result<(), Error> {
        if let Some(reference) = self.reference {
            return reference.find(self, work, sink);
        }
        for number in 0..work.patterns.len() {
            if self.scan(work, number, sink)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    fn scan(
        &self,
        work: Work<'_, S>,
        number: usize,
        sink: Sink<'_>,
    ) -> Result<ControlFlow<()>, Error> {
        let Work { patterns, mismatches, context } = work;
        let reverse = self.both_strands.then(|| patterns[number].reverse_complement());
        let strands = Vec::from_iter([&patterns[number]].into_iter().chain(&reverse));
        scan(self.text, self.len, &strands, mismatches, context, &mut |hit| sink(number, hit))
    }

    /// Returns the hits that run over the origin of a circle, in order.
    fn find_over_origins(
        &self,
        work: Work<'_, S>,
        longest: usize,
    ) -> Result<Vec<(usize, Hit)>, Error> {
        let origins = Origins::new(self.text, self.circles, longest - 1, work.context)?;
        let (text, mut room) = (origins.text(), work.context.reservation(PHASE));
        let (mut hits, mut fits) = (Vec::new(), Ok(()));
        let keep: Sink<'_> = &mut |number, hit| {
            let Pattern { slots, body } = &work.patterns[number];
            let first =
                hit.start - if hit.is_reverse { slots.len() - body.end } else { body.start };
            if let Some(start) = origins.unroll(first..first + slots.len(), hit.start) {
                fits = room.push(&mut hits, (number, Hit { start, ..hit }));
            }
            if fits.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        };
        if work.patterns.len() < FEW || u32::try_from(text.len()).is_err() {
            Finder::scanning(&text, self.both_strands).find_straight(work, keep)?;
        } else {
            let suffixes: Vec<u32> = sufflex_sais::suffix_array(text, work.context)?;
            let engine = SuffixEngine(Search::new(text, &suffixes)?);
            let new = if self.both_strands { Reference::complemented } else { Reference::new };
            Finder::indexed(&new(&engine)).find_straight(work, keep)?;
        }
        hits.sort_unstable();
        fits.map(|()| hits)
    }
}

impl<S: Symbol> Indexed<S> for Reference<'_, S> {
    fn find(&self, finder: &Finder<'_, S>, work: Work<'_, S>, sink: Sink<'_>) -> Result<(), Error> {
        let Work { patterns, mismatches, context } = work;
        let model = &Model::new(self.view, mismatches);
        let lookups = patterns.first().map_or(0, |first| model.lookups(first));
        self.with_view(lookups.saturating_mul(patterns.len()), context, |view| {
            let mut number = 0;
            for wave in patterns.chunks(JOB * JOBS * context.threads()) {
                // A few patterns are shared out too.
                let size = wave.len().div_ceil(4 * context.threads()).min(JOB);
                let done =
                    context.map(wave.chunks(size).zip((number..).step_by(size)), |(job, at)| {
                        context.step(PHASE, at, patterns.len())?;
                        search(view, model, job, MOST_HITS, context)
                    });
                for job in done {
                    let (outcomes, _room) = job?;
                    for mut outcome in outcomes {
                        let mut _room = None;
                        if matches!(outcome, Outcome::TooMany) {
                            let alone = &patterns[number..=number];
                            let (mut one, room) = search(view, model, alone, usize::MAX, context)?;
                            (outcome, _room) = (one.remove(0), Some(room));
                        }
                        let flow = match outcome {
                            Outcome::Hits(hits) => {
                                hits.into_iter().try_for_each(|hit| sink(number, hit))
                            }
                            Outcome::TooMany | Outcome::Scan => finder.scan(work, number, sink)?,
                        };
                        if flow.is_break() {
                            return Ok(());
                        }
                        number += 1;
                    }
                }
            }
            Ok(())
        })
    }
}

impl<S: Symbol> fmt::Debug for Finder<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Finder").field("both_strands", &self.both_strands).finish_non_exhaustive()
    }
}
