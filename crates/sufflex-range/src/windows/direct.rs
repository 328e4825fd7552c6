//! The highest bridge, or the longest repeat, of each of a group of windows.

use std::ops::Range;

use sufflex_core::{Context, Error, Position, Symbol, Text};
use sufflex_sais::SuffixSorter;

use super::stretch::{SAMPLES, Stretch};
use crate::bridge::Best;
use crate::{Bridge, BridgeIndex, RangeLcp, Scanner, Staircases};

/// What is asked of each window.
#[derive(Clone, Copy)]
pub(super) struct Question<'a, S> {
    pub(super) text: Text<'a, S>,
    /// Whether the repeated letters must lie in the window, or only their starts.
    pub(super) is_confined: bool,
    /// At least 1.
    pub(super) min_len: usize,
}

impl<S: Symbol> Question<'_, S> {
    /// Returns the best bridge of each of `ranges`, or perhaps `None` if that is lower than
    /// `min_len`. Unless it is confined, the starts are right but the height may be too low.
    pub(super) fn answer(
        &self,
        ranges: &[Range<usize>],
        scanner: &mut Scanner<impl SuffixSorter + Clone>,
        context: &Context,
    ) -> Result<Vec<Option<Bridge>>, Error> {
        let mut answers = vec![None; ranges.len()];
        let mut open: Vec<usize> = (0..ranges.len()).collect();
        // No open window has a bridge of this height.
        let mut ceiling = usize::MAX;
        // Low bridges are many. Index only as low as most windows need, and then ask again.
        loop {
            let mut stretch = Stretch::of(open.iter().map(|&window| ranges[window].clone()));
            let min_len;
            (stretch.range.end, min_len) = self.cut(stretch.range.end, stretch.longest);
            if !stretch.is_worth_indexing() {
                break;
            }
            let windows: Vec<_> = open.iter().map(|&window| ranges[window].clone()).collect();
            let indexed =
                self.floor(&windows, &stretch, min_len, scanner, context).and_then(|floor| {
                    ceiling = floor.min(ceiling / 4 * 3).max(min_len);
                    match u32::check_len(stretch.range.len()) {
                        Ok(()) => {
                            self.by_index::<u32>(windows, &stretch, ceiling, scanner, context)
                        }
                        Err(_) => {
                            self.by_index::<u64>(windows, &stretch, ceiling, scanner, context)
                        }
                    }
                });
            let found = match indexed {
                Ok(found) => found,
                Err(error) => break stretch.may_scan(error)?,
            };
            open.iter().zip(found).for_each(|(&window, found)| answers[window] = found);
            if ceiling == min_len {
                return Ok(answers);
            }
            open.retain(|&window| answers[window].is_none());
        }
        for (done, &window) in open.iter().enumerate() {
            if done % 256 == 255 || ranges[window].len() >= 1 << 16 {
                context.step("scanning windows", done, open.len())?;
            }
            answers[window] = self.by_scan(&ranges[window], scanner, context)?;
        }
        Ok(answers)
    }

    /// Returns where the text can be cut for windows of up to `len` letters that end by `end`, and
    /// the least height that matters there.
    ///
    /// Twice a window's length past its end decides which pair is best (see `Pair`). A pair that
    /// matches to the cut is at least that high, and may be higher.
    fn cut(&self, end: usize, len: usize) -> (usize, usize) {
        if self.is_confined {
            return (end, self.min_len);
        }
        (self.text.piece_end(end).min(end + 2 * len), self.min_len.min(2 * len + 1))
    }

    fn by_scan(
        &self,
        range: &Range<usize>,
        scanner: &mut Scanner<impl SuffixSorter + Clone>,
        context: &Context,
    ) -> Result<Option<Bridge>, Error> {
        let (end, min_len) = self.cut(range.end, range.len());
        let best =
            scanner.highest(self.text.slice(range.start..end), range.len(), min_len, context)?;
        Ok(best.map(|bridge| bridge.shifted(range.start)))
    }

    /// Guesses a height that nearly all of `windows` reach.
    fn floor(
        &self,
        windows: &[Range<usize>],
        stretch: &Stretch,
        min_len: usize,
        scanner: &mut Scanner<impl SuffixSorter + Clone>,
        context: &Context,
    ) -> Result<usize, Error> {
        // Past so many letters, repeats are rare enough in any text to index them all.
        let mut floor = 2 * stretch.longest.ilog2() as usize;
        for range in windows.iter().step_by(windows.len().div_ceil(SAMPLES)) {
            if floor <= min_len {
                break;
            }
            // A long window has repeats at least as long as those of its start.
            let start = range.start..range.end.min(range.start + (1 << 18));
            floor =
                floor.min(self.by_scan(&start, scanner, context)?.map_or(0, |bridge| bridge.len));
        }
        Ok(floor - floor / 8)
    }

    fn by_index<I: Position>(
        &self,
        mut windows: Vec<Range<usize>>,
        stretch: &Stretch,
        floor: usize,
        scanner: &mut Scanner<impl SuffixSorter + Clone>,
        context: &Context,
    ) -> Result<Vec<Option<Bridge>>, Error> {
        let (text, origin) = (self.text.slice(stretch.range.clone()), stretch.range.start);
        windows.iter_mut().for_each(|range| *range = range.start - origin..range.end - origin);
        let mut answers: Vec<Option<Bridge>> = Vec::new();
        scanner.bridges_in_batches::<S, I>(
            text,
            stretch.longest,
            floor,
            context,
            &mut |bridges| {
                let index = BridgeIndex::<Staircases<I>>::with_bridges(&bridges, context)?;
                let found = match self.is_confined {
                    true => index.longest_repeat_batch(&windows),
                    false => index.range_lcp_batch(&windows),
                };
                for (earlier, now) in
                    std::mem::replace(&mut answers, found).into_iter().zip(&mut answers)
                {
                    let mut best = Best::NONE;
                    earlier.into_iter().chain(*now).for_each(|bridge| best.offer(bridge));
                    *now = best.get();
                }
                Ok(())
            },
        )?;
        answers.iter_mut().flatten().for_each(|bridge| *bridge = bridge.shifted(origin));
        Ok(answers)
    }
}
