//! All seeds of a text, in linear space.

use sufflex_core::Position;

use crate::border_seeds::Span;
use crate::buckets::Buckets;
use crate::width::push_sparingly;

/// The seeds `text[start..start + len]` for `len` in `min_len..=max_len`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Package {
    /// Where each of them first occurs.
    pub start: usize,
    /// The least length.
    pub min_len: usize,
    /// The greatest length.
    pub max_len: usize,
}

/// What [`all_seeds`](crate::all_seeds) finds: each distinct seed lies in exactly one package.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Seeds {
    packages: Vec<Package>,
}

impl Seeds {
    /// Lists the packages by start, then by length. No two could be joined into one.
    pub fn packages(&self) -> impl ExactSizeIterator<Item = Package> + Clone {
        self.packages.iter().copied()
    }

    /// Counts the distinct seeds, in one pass over the packages.
    pub fn count(&self) -> u128 {
        self.packages().map(|package| (package.max_len - package.min_len + 1) as u128).sum()
    }

    /// Lists where each seed of `len` letters first occurs, in one pass over the packages.
    pub fn of_len(&self, len: usize) -> impl Iterator<Item = usize> {
        let holds = move |package: &Package| (package.min_len..=package.max_len).contains(&len);
        self.packages().filter(holds).map(|package| package.start)
    }

    /// Returns the memory that this holds.
    pub fn size_in_bytes(&self) -> usize {
        self.packages.capacity() * size_of::<Package>()
    }

    /// Adds a package that comes after all the others.
    pub(super) fn push(&mut self, package: Package) {
        match self.packages.last_mut() {
            Some(last) if last.start == package.start && last.max_len + 1 == package.min_len => {
                last.max_len = package.max_len;
            }
            _ => push_sparingly(&mut self.packages, package),
        }
    }

    /// Keeps the factors of the disjoint `spans` that can be continued back to the start of the
    /// text: those that end a border at least as long as what lies before them.
    pub(super) fn among<I: Position>(spans: Vec<Span<I>>, borders: Vec<I>, starts: usize) -> Self {
        let mut by_start = Buckets::<[I; 2], I>::new(starts, |put| {
            spans.iter().for_each(|span| put(span.start.to_usize(), [span.min_len, span.max_len]));
        });
        drop(spans);
        let runs = Buckets::<[I; 2], I>::new(starts, |put| border_runs(&borders, starts, put));
        drop(borders);
        let mut seeds = Self::default();
        for start in 0..starts {
            let (spans, mut runs) = (by_start.get_mut(start), runs.get(start));
            spans.sort_unstable();
            let mut spans = &*spans;
            while let (Some(span), Some(run)) = (spans.first(), runs.first()) {
                let (min_len, max_len) = (span[0].max(run[0]), span[1].min(run[1]));
                if min_len <= max_len {
                    let (min_len, max_len) = (min_len.to_usize(), max_len.to_usize());
                    seeds.push(Package { start, min_len, max_len });
                }
                if span[1] <= run[1] { spans = &spans[1..] } else { runs = &runs[1..] }
            }
        }
        seeds.packages.shrink_to_fit();
        seeds
    }
}

/// Gives, for each `start` before `starts`, the maximal ranges of lengths whose factor at `start`
/// ends a border of `start` letters or more, in order.
///
/// A border grows by at most one letter at a time, so each position opens at most one range.
fn border_runs<I: Position>(borders: &[I], starts: usize, put: &mut dyn FnMut(usize, [I; 2])) {
    // For each start up to the current border, where its range's shortest factor ends.
    let mut open = Vec::new();
    let wanted = borders.iter().map(|border| starts.min(border.to_usize() + 1));
    for (at, wanted) in wanted.chain([0]).enumerate() {
        while open.len() > wanted {
            let (start, end) = (open.len() - 1, open.pop().map_or(0, I::to_usize));
            // A seed is longer than what lies before its first occurrence.
            if at - start > start {
                put(start, [end - start, at - start].map(I::from_usize));
            }
        }
        if open.len() < wanted {
            open.push(I::from_usize(at + 1));
        }
    }
}
