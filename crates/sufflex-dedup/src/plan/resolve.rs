//! From the runs of one partition to the windows that are cut.
//!
//! Runs come sorted, so those with one fingerprint come together and in the text's order. Their
//! windows go through a [`Table`], which knows each one's first place. No two runs are compared
//! as a pair, so a fingerprint that occurs a million times costs a million look-ups of a run.
//!
//! If a fingerprint has more distinct windows than fit in memory, the rest are winnowed again with
//! longer grams, which splits them, and are resolved at the next level.

use std::ops::Range;

use sufflex_core::Context;

use super::files::OldFile;
use super::layout::LETTERS;
use super::run::Run;
use super::sorter::Sorter;
use super::table::{Seen, Table};
use super::winnow::{Winnower, grams_in_window};
use super::{Plan, RESOLVING};
use crate::{Error, Keep};

/// Returns the windows to cut among those of `runs`, as runs without a key.
pub(super) fn resolve<'a>(
    plan: &'a Plan,
    partition: usize,
    mut runs: Sorter<'a>,
    context: &Context,
) -> Result<Sorter<'a>, Error> {
    let (text, mut cuts) = (OldFile::open(plan.folder.join(LETTERS))?, plan.sorter());
    let (min_len, mut level, mut done) = (plan.layout.min_len, 0, 0u64);
    while !runs.is_empty() {
        // Where a gram is the whole window, only a collision puts two windows in one table.
        let is_last = grams_in_window(min_len, level) == 1;
        let memory = if is_last { usize::MAX } else { plan.table_memory() };
        level += 1;
        let mut resolver = Resolver {
            plan,
            text: &text,
            table: Table::new(min_len, memory, plan.hash_mask),
            winnower: Winnower::new(min_len, level, plan.hash_mask),
            letters: Vec::new(),
            found: Vec::new(),
            cuts: &mut cuts,
            deferred: plan.sorter(),
        };
        // A run is read only once it is known to have company.
        let (mut key, mut alone) = (None, None);
        runs.drain(&mut |run| {
            done += 1;
            if done % (1 << 16) == 0 {
                context.step(RESOLVING, partition, plan.partition_count())?;
            }
            if key.replace(run.key()) != Some(run.key()) {
                return resolver.add_alone(alone.replace(run));
            }
            if let Some(first) = alone.take() {
                resolver.table.clear();
                resolver.add(first)?;
            }
            resolver.add(run)
        })?;
        resolver.add_alone(alone)?;
        runs = resolver.deferred;
    }
    Ok(cuts)
}

struct Resolver<'a, 'b> {
    plan: &'a Plan,
    text: &'b OldFile,
    table: Table,
    /// That of the next level.
    winnower: Winnower,
    letters: Vec<u8>,
    found: Vec<Range<u64>>,
    cuts: &'b mut Sorter<'a>,
    deferred: Sorter<'a>,
}

impl Resolver<'_, '_> {
    /// Resolves a run whose fingerprint no other has.
    fn add_alone(&mut self, run: Option<Run>) -> Result<(), Error> {
        let distance = self.plan.layout.keep.distance(self.plan.layout.min_len);
        match run {
            Some(run) if run.may_repeat() && run.windows() > distance => {
                self.table.clear();
                self.add(run)
            }
            _ => Ok(()),
        }
    }

    fn add(&mut self, run: Run) -> Result<(), Error> {
        let Self { plan, letters, found, .. } = self;
        let (min_len, keep, origin) = (plan.layout.min_len, plan.layout.keep, run.start());
        letters.resize(run.windows() + min_len - 1, 0);
        self.text.read_at(origin, letters)?;
        plan.layout.summary.alphabet.fold_in_place(letters);

        let distance = keep.distance(min_len) as u64;
        let (mut copies, mut firsts, mut unplaced) = (0..0, 0..0, Vec::<Range<usize>>::new());
        self.table.add(letters, origin, |offset, seen| match seen {
            Seen::New => {}
            Seen::Before(window) => {
                if origin + offset as u64 >= window.first + distance {
                    extend(&mut copies, origin + offset as u64, min_len, found);
                }
                if keep == Keep::None && !std::mem::replace(&mut window.is_repeated, true) {
                    extend(&mut firsts, window.first, min_len, found);
                }
            }
            Seen::NoRoom => match unplaced.last_mut() {
                Some(last) if last.end == offset => last.end += 1,
                _ => unplaced.push(offset..offset + 1),
            },
        });
        for cut in found.drain(..).chain([copies, firsts]).filter(|cut| !cut.is_empty()) {
            self.cuts.push(Run::new(0, cut.start, (cut.end - cut.start) as usize, false))?;
        }
        for Range { start, end } in unplaced {
            let (piece, origin) = (&letters[start..end + min_len - 1], origin + start as u64);
            self.winnower.winnow(piece, origin, &mut |run, _| self.deferred.push(run))?;
        }
        Ok(())
    }
}

/// Adds the window at `start` to the `open` range of starts, or moves that to `closed` and opens
/// another. Two windows that touch cover all that lie between them, so a range may take those in.
#[inline]
fn extend(open: &mut Range<u64>, start: u64, min_len: usize, closed: &mut Vec<Range<u64>>) {
    let touches = (open.end..open.end + min_len as u64).contains(&start) && !open.is_empty();
    if touches && start - open.start < Run::MOST_WINDOWS as u64 {
        open.end = start + 1;
    } else {
        closed.push(std::mem::replace(open, start..start + 1));
    }
}
