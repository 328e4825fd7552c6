//! Super-maximal exact matches, and what follows from them.

mod lane;
mod tasks;

use std::cmp::Reverse;
use std::hash::Hash;
use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Error, Occurrences, Reservation, Symbol, Text};

use self::lane::{Found, Lengths};
use self::tasks::{Task, tasks};
use crate::query::{Query, job_size};
use crate::reference::{Match, Reference, Strands, View};

const PHASE: &str = "matching the query";
/// The letters that a thread takes at a time.
const JOB: usize = 1 << 17;
/// The jobs of each thread between two deliveries.
const JOBS: usize = 8;

/// A *super-maximal exact match*: a stretch of a query that occurs in the reference, and lies
/// inside no longer such stretch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Smem(Found);

impl Smem {
    /// Returns its place in the query.
    pub fn range(&self) -> Range<usize> {
        self.0.start..self.0.end
    }

    /// Returns what SMEMs from one reference share exactly if they are the same word.
    pub fn word_key(&self) -> impl Copy + Eq + Hash + use<> {
        self.0.strands
    }

    /// Counts its occurrences on the strands that are searched.
    pub fn count(&self) -> usize {
        self.0.strands.iter().map(Occurrences::count).sum()
    }
}

impl<S: Symbol> Reference<'_, S> {
    /// Gives `sink` the [`Smem`]s of at least `min_len` letters from left to right, until it breaks.
    ///
    /// Windows that cannot hold a long match are skipped, as in Gagie's search for long MEMs.
    /// For m letters of query it makes O(m) searches that
    /// read at most 64 letters, and for each SMEM one that reads its ℓ letters: O(log ℓ) of them
    /// unless the reference is [`mirrored`](Self::mirrored). Where SMEMs overlap because the query
    /// is periodic, the step from one to the next is searched once and then repeated from a table,
    /// so a run of one letter takes linear time.
    ///
    /// ```
    /// # use std::ops::ControlFlow;
    /// # use sufflex_search::{SuffixEngine, SuffixIndex};
    /// let engine = SuffixEngine(SuffixIndex::new("banana")?);
    /// let mut smems = Vec::new();
    /// sufflex_search::Reference::new(&engine).smems("cabana", 1, &Default::default(), |smem| {
    ///     smems.push((smem.range(), smem.count()));
    ///     ControlFlow::Continue(())
    /// })?;
    /// assert_eq!(smems, [(1..2, 3), (2..6, 1)]);
    /// # Ok::<(), sufflex_core::Error>(())
    /// ```
    pub fn smems<'q>(
        &self,
        query: impl Into<Text<'q, S>>,
        min_len: usize,
        context: &Context,
        mut sink: impl FnMut(Smem) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        self.list_smems(
            query.into(),
            Lengths { least: min_len.max(1), rise: false },
            context,
            &mut sink,
        )
    }

    /// Gives `sink` the longest [`Smem`]s of each piece of `query`, ties included, if they have at
    /// least `min_len` letters. It is faster than listing all, since the length to beat rises.
    pub fn longest_matches<'q>(
        &self,
        query: impl Into<Text<'q, S>>,
        min_len: usize,
        context: &Context,
        mut sink: impl FnMut(Smem) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let (query, lengths) = (query.into(), Lengths { least: min_len.max(1), rise: true });
        let (mut room, mut best) = (context.reservation(PHASE), Vec::<Smem>::new());
        let (mut piece_end, mut outcome) = (0, Ok(ControlFlow::Continue(())));
        self.list_smems(query, lengths, context, &mut |smem| {
            if smem.range().start >= piece_end {
                piece_end = query.piece_end(smem.range().start);
                outcome = Ok(best.drain(..).try_for_each(&mut sink));
                outcome.clone().unwrap_or(ControlFlow::Break(()))?;
            }
            let (len, most) = (smem.range().len(), best.first().map_or(0, |b| b.range().len()));
            if len > most {
                best.clear();
            }
            if len >= most {
                outcome = room.push(&mut best, smem).map(ControlFlow::Continue);
            }
            outcome.clone().unwrap_or(ControlFlow::Break(()))
        })?;
        if outcome?.is_continue() {
            let _ = best.into_iter().try_for_each(sink);
        }
        Ok(())
    }

    /// Returns the length of the longest match that starts at each position of `query`. It takes
    /// the time of listing all [`smems`](Self::smems).
    pub fn matching_statistics<'q>(
        &self,
        query: impl Into<Text<'q, S>>,
        context: &Context,
    ) -> Result<Vec<usize>, Error> {
        let (query, mut room) = (query.into(), context.reservation(PHASE));
        let mut lens = room.filled(query.len(), 0)?;
        self.smems(query, 1, context, |smem| {
            lens[smem.range().start] = smem.range().len();
            ControlFlow::Continue(())
        })?;
        (1..lens.len()).for_each(|at| lens[at] = lens[at].max(lens[at - 1].saturating_sub(1)));
        Ok(lens)
    }

    /// Returns the occurrences of `smems`, which this reference gave, in order.
    pub fn sites(&self, smems: &[Smem], context: &Context) -> Result<Vec<Match>, Error> {
        let count: usize = smems.iter().map(Smem::count).sum();
        let bytes = (count as u64).saturating_mul((size_of::<Match>() + size_of::<usize>()) as u64);
        let _room = context.reserve("the sites of a match", bytes)?;
        let strands = || {
            smems.iter().flat_map(|smem| {
                [false, true].into_iter().zip(smem.0.strands).map(|side| (smem.range(), side))
            })
        };
        let mut starts: Vec<_> = strands().flat_map(|(_, (_, found))| found.ranks()).collect();
        self.view.engine.locate_batch(&mut starts);
        let owners = strands().flat_map(|(range, (is_reverse, found))| {
            std::iter::repeat_n((range, is_reverse), found.count())
        });
        let mut sites = Vec::with_capacity(count);
        sites.extend(owners.zip(starts).map(|((range, is_reverse), start)| {
            self.view.matched(range.start, range.len(), is_reverse, start)
        }));
        sites.sort_unstable();
        Ok(sites)
    }

    fn list_smems(
        &self,
        text: Text<'_, S>,
        lengths: Lengths,
        context: &Context,
        sink: &mut dyn FnMut(Smem) -> ControlFlow<()>,
    ) -> Result<(), Error> {
        let query = Query::new(text, self.view.strands != Strands::One, context)?;
        // A probe that fails skips about as many letters as a match needs beyond chance.
        let searches = text.len() / lengths.least.saturating_sub(8).clamp(1, 64);
        self.with_view(searches * self.view.searched().len(), context, |view| {
            let mut room = context.reservation(PHASE);
            let tasks = tasks(view, &query, lengths.least, &mut room, context)?;
            let (size, mut letters) = (job_size(JOB, JOBS, size_of::<Found>() as u64, context), 0);
            let jobs = Vec::from_iter(tasks.split_inclusive(|task| {
                letters = if letters >= size { 0 } else { letters } + task.letters.len();
                letters >= size
            }));
            for wave in jobs.chunks(JOBS * context.threads()) {
                let done = context.map(wave, |job| {
                    context.step(PHASE, job[0].letters.start, text.len())?;
                    run(view, &query, job, lengths, context)
                });
                for job in done {
                    if job?.0.into_iter().map(Smem).try_for_each(&mut *sink).is_break() {
                        return Ok(());
                    }
                }
            }
            Ok(())
        })
    }
}

/// Returns the SMEMs that belong to `tasks`, in order.
fn run<S: Symbol>(
    view: View<'_, S>,
    query: &Query<'_, S>,
    tasks: &[Task],
    lengths: Lengths,
    context: &Context,
) -> Result<(Vec<Found>, Reservation), Error> {
    let (mut room, mut all) = (context.reservation(PHASE), Vec::new());
    for &is_reverse in view.searched() {
        lane::search(view, query, is_reverse, tasks, lengths, context, &mut |task, found| {
            let is_wanted = found.end - found.start >= lengths.least;
            match is_wanted && tasks[task].starts.contains(&found.start) {
                true => room.push(&mut all, found),
                false => Ok(()),
            }
        })?;
    }
    all.sort_unstable_by_key(|found| (found.start, Reverse(found.end)));
    // Each strand has its own SMEMs, and one may hold or equal another's.
    all.dedup_by(|next, kept| {
        if (next.start, next.end) == (kept.start, kept.end) {
            let other = usize::from(next.strands[0].is_empty());
            kept.strands[other] = next.strands[other];
        }
        next.end <= kept.end
    });
    Ok((all, room))
}
