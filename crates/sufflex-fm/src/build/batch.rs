//! The suffixes that start in one stretch of the text, sorted and placed among the later ones.

use std::cell::Cell;
use std::ops::Range;

use sufflex_core::{Collection, Context, Error, Symbol, prefetch};

use super::sorter::Sorter;
use super::source::{Source, TASK};
use crate::digits::Plain;
use crate::pages::Pages;
use crate::samples::RATE;
use crate::tree::{Descent, LANES, Tree, interleave};

/// The transform of the text after a batch.
#[derive(Clone, Copy)]
pub(super) struct Known<'a> {
    pub(super) tree: &'a Tree<Plain>,
    /// The rank of its longest suffix, if a letter comes before that.
    pub(super) first_row: usize,
}

/// Ranks in order, each with a number.
#[derive(Default)]
pub(super) struct Tagged {
    pub(super) rows: Vec<u64>,
    pub(super) tags: Vec<u32>,
}

impl Tagged {
    pub(super) fn push(&mut self, row: usize, tag: usize) {
        self.rows.push(row as u64);
        self.tags.push(tag as u32);
    }
}

/// The large buffers, which serve every batch.
pub(super) struct Scratch<'s, C> {
    sorter: Box<dyn Sorter<C> + 's>,
    suffixes: Pages<u32>,
    /// The places in the order of the text, and in that of the suffixes.
    places: [Pages<u64>; 2],
}

impl<'s, C> Scratch<'s, C> {
    pub(super) fn new(
        sorter: Box<dyn Sorter<C> + 's>,
        batch: usize,
        is_one_of_many: bool,
    ) -> Result<Self, Error> {
        let places = || Pages::zeroed(if is_one_of_many { batch } else { 0 });
        Ok(Self { sorter, suffixes: Pages::zeroed(batch + 1)?, places: [places()?, places()?] })
    }
}

/// A batch's suffixes in order. Ranks are those among the old and the new suffixes together.
pub(super) struct Batch<'a, C> {
    /// The code before each.
    pub(super) codes: Vec<C>,
    /// How many old suffixes are less than each. Empty if there is none.
    pub(super) places: &'a [u64],
    /// The number of pieces that end here.
    pub(super) ends: usize,
    pub(super) first_row: usize,
    /// Tagged with their positions over the rate.
    pub(super) samples: Tagged,
    /// Tagged with their pieces.
    pub(super) holes: Tagged,
}

impl<'a, C: Symbol> Batch<'a, C> {
    pub(super) fn new(
        source: &Source<'_>,
        range: Range<usize>,
        known: Known<'_>,
        Scratch { sorter, suffixes, places: [places, sorted] }: &'a mut Scratch<'_, C>,
        context: &Context,
    ) -> Result<Self, Error> {
        let code_at = |at: usize| source.codes::<C>(at..at + 1)[0];
        let (before, after) =
            (range.start.checked_sub(1).map_or(C::ZERO, code_at), code_at(range.end));
        let mut codes = source.codes::<C>(range.clone());
        let has_old = known.tree.rows > 0;
        let places = &mut places[..if has_old { range.len() } else { 0 }];
        if has_old {
            place(&codes, known, places, context)?;
        }

        // Where a piece goes on, two suffixes may agree up to the batch's end. The suffix that the
        // longer one has left is then compared with the first old one, which its place tells. So
        // that old suffix becomes a last symbol, and the greater suffixes get codes above it.
        let goes_on = after != C::ZERO && codes.last() != Some(&C::ZERO);
        let last = if goes_on { after.to_usize() + 1 } else { usize::MAX };
        if goes_on {
            for (code, &place) in codes.iter_mut().zip(&*places) {
                let is_greater = place > known.first_row as u64;
                *code = C::from_usize(code.to_usize() + 2 * usize::from(is_greater));
            }
            codes.push(C::from_usize(last));
        }
        let text = Collection::new(codes, breaks(source, range.clone()))?;
        let mut suffixes = &mut suffixes[..text.text().len()];
        sorter.sort_batch(text.text(), suffixes, context)?;
        let keys = text.text().symbols();
        let code_before = |at: u32| match at.checked_sub(1).map(|at| keys[at as usize].to_usize()) {
            Some(key) => C::from_usize(key - 2 * usize::from(key > last)),
            None => before,
        };

        // The breaks come first, and only those that end a piece are kept.
        let (breaks, mut ends) = (text.text().break_count(), 0);
        for rank in 0..breaks {
            suffixes[ends] = suffixes[rank];
            ends += usize::from(code_before(suffixes[rank]) != C::ZERO);
        }
        suffixes.copy_within(..ends, breaks - ends);
        suffixes = &mut suffixes[breaks - ends..];
        if goes_on {
            let added = suffixes.partition_point(|&at| keys[at as usize].to_usize() < last);
            suffixes.copy_within(..added, 1);
            suffixes = &mut suffixes[1..];
        }

        let mut codes = vec![C::ZERO; suffixes.len()];
        let sorted = &mut sorted[..if has_old { suffixes.len() } else { 0 }];
        let places = &*places;
        let sorted_chunks = sorted.chunks_mut(JOB).chain(std::iter::repeat_with(Default::default));
        let jobs = suffixes.chunks(JOB).zip(codes.chunks_mut(JOB)).zip(sorted_chunks).enumerate();
        let found = context.map(jobs, |(job, ((suffixes, codes), sorted))| {
            context.step(TASK, job * JOB, range.len())?;
            let (mut samples, mut holes, mut first_row) = (Tagged::default(), Tagged::default(), 0);
            for (slot, &at) in suffixes.iter().enumerate() {
                let (rank, start) = (job * JOB + slot, range.start + at as usize);
                let (later, mut row) = (suffixes.get(slot + 48).map_or(0, |&at| at as usize), rank);
                prefetch(keys, later.wrapping_sub(1));
                if has_old {
                    prefetch(places, later);
                    sorted[slot] = places[at as usize];
                    row += sorted[slot] as usize;
                }
                codes[slot] = code_before(at);
                if start % RATE == 0 && rank >= ends {
                    samples.push(row, start / RATE);
                }
                if codes[slot] == C::ZERO {
                    holes.push(row, source.pieces.partition_point(|piece| piece.start < start));
                }
                if at == 0 {
                    first_row = row;
                }
            }
            Ok((samples, holes, first_row))
        });
        let (samples, holes) = Default::default();
        let mut batch = Self { codes, places: sorted, ends, first_row: 0, samples, holes };
        for found in found {
            let (samples, holes, first_row) = found?;
            for (all, some) in [(&mut batch.samples, samples), (&mut batch.holes, holes)] {
                all.rows.extend(some.rows);
                all.tags.extend(some.tags);
            }
            batch.first_row += first_row;
        }
        Ok(batch)
    }
}

/// The positions, or the suffixes, of one thread's job.
const JOB: usize = 1 << 21;

/// Lists the breaks of `range`, counted from its start.
fn breaks(source: &Source<'_>, range: Range<usize>) -> impl Iterator<Item = usize> {
    let first = source.pieces.partition_point(|piece| piece.end <= range.start);
    let pieces = source.pieces[first..].iter().take_while(move |piece| piece.start < range.end);
    let mut free = range.start;
    let gaps = pieces.cloned().chain(std::iter::once(range.end..range.end));
    gaps.flat_map(move |piece| std::mem::replace(&mut free, piece.end)..piece.start)
        .map(move |at| at - range.start)
}

/// Finds how many old suffixes are less than each new one.
///
/// Each place follows from the next, which would be one cache miss after another. So searches start
/// all over the batch, with every place possible, and know theirs once the word that they have read
/// is in no old suffix. One last search from the end fills in what they passed before that.
fn place<C: Symbol>(
    codes: &[C],
    Known { tree, first_row }: Known<'_>,
    places: &mut [u64],
    context: &Context,
) -> Result<(), Error> {
    const UNKNOWN: u64 = u64::MAX;
    // The transform has the letter before the old text, which leads to a suffix that is not old.
    let phantom = match codes[codes.len() - 1].to_usize() as u32 {
        0 => usize::MAX,
        code => tree.extend(first_row..first_row, code).start,
    };
    let old = |row: usize| row - usize::from(row > phantom);
    let stride = codes.len().min(JOB).div_ceil(LANES);

    let results = context.map(codes.chunks(JOB).zip(places.chunks_mut(JOB)), |(codes, places)| {
        context.step(TASK, 0, 0)?;
        let places = Cell::from_mut(places).as_slice_of_cells();
        let start = |lane: usize| {
            Some((
                Descent::new(0..tree.rows),
                (lane * stride, codes.len().min((lane + 1) * stride)),
            ))
        };
        tree.cpu.run(
            #[inline(always)]
            |_| {
                interleave(
                    tree,
                    codes.len().div_ceil(stride),
                    start,
                    #[inline(always)]
                    |(descent, (start, end))| {
                        let ranks = match codes[*end - 1].to_usize() as u32 {
                            0 => 0..0,
                            code => match tree.descend(descent, code) {
                                Some(ranks) => old(ranks.start)..old(ranks.end),
                                None => return true,
                            },
                        };
                        *end -= 1;
                        places[*end].set(if ranks.is_empty() { ranks.end as u64 } else { UNKNOWN });
                        descent.restart(ranks);
                        end > start
                    },
                );
            },
        );
        Ok(())
    });
    results.into_iter().collect::<Result<(), Error>>()?;

    let mut next = first_row;
    for (codes, places) in codes.rchunks(JOB).zip(places.rchunks_mut(JOB)) {
        context.step(TASK, 0, 0)?;
        tree.cpu.run(
            #[inline(always)]
            |_| {
                for (code, place) in codes.iter().zip(places).rev() {
                    if *place == UNKNOWN {
                        *place = old(tree.extend(next..next, code.to_usize() as u32).start) as u64;
                    }
                    next = *place as usize;
                }
            },
        );
    }
    Ok(())
}
