//! Putting rows in order, on disk if they do not fit in memory.

use std::ops::ControlFlow;

use bytemuck::Pod;
use sufflex_core::Context;
use sufflex_store::DiskSorter;

use crate::error::Error;

/// Takes the rows of an answer one at a time, and breaks to stop early.
pub type Sink<'a, Row> = &'a mut dyn FnMut(Row) -> ControlFlow<()>;

/// The most memory that rows take before they go to disk.
const MOST_BYTES: u64 = 1 << 29;
const PHASE: &str = "sorting the rows";

/// Whether an answer's rows are sorted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// In the order that the question documents. All rows are found before the first is given,
    /// and wait in the folder for temporary files if they do not fit in memory.
    #[default]
    Sorted,
    /// Only the first so many that are found, and those sorted.
    SortedUpTo(usize),
    /// As they are found, so that a sink that breaks saves the rest of the work.
    Unsorted,
}

/// The memory in which rows may wait to be sorted.
pub(crate) struct Sorting<'a> {
    bytes: u64,
    context: &'a Context,
}

/// Gives waiting rows about a byte for each of `symbols`, and at most a quarter of what is left of
/// the budget.
pub(crate) fn sorting(symbols: usize, context: &Context) -> Sorting<'_> {
    let share = context.memory_budget().map_or(u64::MAX, |left| left / 4);
    Sorting { bytes: (symbols as u64).clamp(1 << 25, MOST_BYTES).min(share), context }
}

impl Order {
    /// Passes the rows that `list` finds to `sink`, in this order.
    pub(crate) fn deliver<T: Pod + Ord>(
        self,
        &Sorting { bytes, context }: &Sorting<'_>,
        list: impl FnOnce(Sink<'_, T>) -> Result<(), Error>,
        sink: Sink<'_, T>,
    ) -> Result<(), Error> {
        let mut wanted = match self {
            Self::Unsorted => return list(sink),
            Self::SortedUpTo(0) => return Ok(()),
            Self::SortedUpTo(limit) => limit,
            Self::Sorted => usize::MAX,
        };
        let _room = context.reserve(PHASE, bytes)?;
        let folder = std::env::temp_dir();
        let failed = |error| Error::Spill { folder: folder.clone(), error };
        let (mut sorter, mut pushed) =
            (DiskSorter::new(&folder, (bytes as usize).max(1024)), Ok(()));
        list(&mut |row| {
            pushed = sorter.push(row);
            wanted -= 1;
            if pushed.is_err() || wanted == 0 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })
        // A quarter of any more memory would go to the rows.
        .map_err(|error| error.asking_more(|lacking| lacking / 3 + 2))?;
        pushed.map_err(failed)?;

        let (total, mut done) = (sorter.len() as usize, 0usize);
        context.step(PHASE, 0, total)?;
        let drained = sorter.drain(|row| {
            done += 1;
            if done.is_multiple_of(1 << 20)
                && let Err(error) = context.step(PHASE, done, total)
            {
                return ControlFlow::Break(Err(error.into()));
            }
            sink(row).map_break(Ok)
        });
        drained.map_err(failed)?.break_value().unwrap_or(Ok(()))
    }
}

#[cfg(test)]
mod tests {
    use sufflex_testkit::Rng;

    use super::*;

    #[test]
    fn rows_are_sorted_under_any_budget() {
        let mut rng = Rng::new(1);
        for (count, budget) in
            [(0, 0), (64, 0), (65, 0), (5000, 0), (5000, 40_000), (5000, 1 << 30)]
        {
            let mut rows: Vec<[u64; 2]> =
                (0..count).map(|_| [rng.bits() % 50, rng.bits()]).collect();
            let (context, mut sorted) = (Context::default().with_memory_budget(budget), Vec::new());
            let list = |sink: Sink<'_, _>| {
                assert!(rows.iter().copied().try_for_each(sink).is_continue());
                Ok(())
            };
            let mut keep = |row| {
                sorted.push(row);
                ControlFlow::Continue(())
            };
            Order::Sorted.deliver(&sorting(0, &context), list, &mut keep).unwrap();
            rows.sort_unstable();
            assert_eq!(sorted, rows);
        }
    }
}
