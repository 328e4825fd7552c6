//! The longest repeat of each of a group of windows, on either strand.

use std::ops::Range;

use sufflex_core::{Context, Error, Position, Text};
use sufflex_sais::SuffixSorter;

use super::direct::Question;
use super::stretch::{Stretch, clusters};
use crate::Scanner;
use crate::dna::{DnaRepeat, Stems, longest_inverted, stems_in_batches};

/// Returns the longest repeat of each of `ranges`, which are sorted by start.
pub(super) fn answer(
    question: Question<'_, u8>,
    ranges: &[Range<usize>],
    scanner: &mut Scanner<impl SuffixSorter + Clone>,
    context: &Context,
) -> Result<Vec<Option<DnaRepeat>>, Error> {
    let direct = question.answer(ranges, scanner, context)?;
    let answers = direct.iter().map(|bridge| bridge.map(DnaRepeat::direct)).collect();
    let need = |window: usize| direct[window].map_or(question.min_len, |bridge| bridge.len + 1);
    let open = (0..ranges.len()).map(|window| Open { window, need: need(window) });
    let open: Vec<_> = open.filter(|open| open.need <= ranges[open.window].len()).collect();
    drop(direct);
    let mut group = Group { text: question.text, ranges, answers, scanner, context };
    group.settle(&open)?;
    Ok(group.answers)
}

/// A window, and the length from which an inverted repeat beats its direct ones.
#[derive(Clone, Copy)]
struct Open {
    window: usize,
    need: usize,
}

struct Group<'a, T> {
    text: Text<'a>,
    ranges: &'a [Range<usize>],
    answers: Vec<Option<DnaRepeat>>,
    scanner: &'a mut Scanner<T>,
    context: &'a Context,
}

impl<T: SuffixSorter + Clone> Group<'_, T> {
    /// Short stems are many. An index goes only as low as most windows need, and the others, which
    /// are less than half, are settled by themselves.
    fn settle(&mut self, open: &[Open]) -> Result<(), Error> {
        let ranges = self.ranges;
        for cluster in clusters(open, |open| ranges[open.window].clone()) {
            let stretch = Stretch::of(cluster.iter().map(|open| ranges[open.window].clone()));
            if !stretch.is_worth_indexing() {
                self.scan(cluster)?;
                continue;
            }
            let floor = floor(cluster, &stretch);
            let indexed = match u32::check_len(stretch.range.len().saturating_mul(2) + 1) {
                Ok(()) => self.by_index::<u32>(cluster, &stretch, floor),
                Err(_) => self.by_index::<u64>(cluster, &stretch, floor),
            };
            if let Err(error) = indexed {
                stretch.may_scan(error)?;
                self.scan(cluster)?;
                continue;
            }
            self.settle(&Vec::from_iter(cluster.iter().copied().filter(|open| open.need < floor)))?;
        }
        Ok(())
    }

    fn scan(&mut self, open: &[Open]) -> Result<(), Error> {
        for (done, &Open { window, need }) in open.iter().enumerate() {
            let range = self.ranges[window].clone();
            if done % 256 == 255 || range.len() >= 1 << 16 {
                self.context.step("scanning windows", done, open.len())?;
            }
            let found =
                longest_inverted(self.text.slice(range.clone()), need, self.scanner, self.context)?;
            DnaRepeat::keep_best(
                &mut self.answers[window],
                found.map(|found| found.shifted(range.start)),
            );
        }
        Ok(())
    }

    /// Answers those of `open` that need `floor` letters or more.
    fn by_index<I: Position>(
        &mut self,
        open: &[Open],
        stretch: &Stretch,
        floor: usize,
    ) -> Result<(), Error> {
        let (text, origin) = (self.text.slice(stretch.range.clone()), stretch.range.start);
        let Self { ranges, answers, scanner, context, .. } = self;
        stems_in_batches::<I>(text, stretch.longest, floor, scanner, context, &mut |bridges| {
            if !bridges.is_empty() {
                let stems = Stems::new(&bridges, context)?;
                for &Open { window, need } in open.iter().filter(|open| open.need >= floor) {
                    let range = ranges[window].start - origin..ranges[window].end - origin;
                    let found = stems.longest(range, need).map(|found| found.shifted(origin));
                    DnaRepeat::keep_best(&mut answers[window], found);
                }
            }
            Ok(())
        })
    }
}

/// Returns a length that all windows need but a few, whose scans cost no more than reading the
/// stretch. If that is far below what the middle window needs, it returns more.
fn floor(open: &[Open], stretch: &Stretch) -> usize {
    let mut needs: Vec<usize> = open.iter().map(|open| open.need).collect();
    let middle = needs.len() / 2;
    let few = (stretch.range.len() / stretch.longest / 2).min(middle);
    let median = *needs.select_nth_unstable(middle).1;
    (*needs[..=middle].select_nth_unstable(few).1).max(median - median / 4)
}
