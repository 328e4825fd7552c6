//! The shortest seed and all seeds, and the choice between two ways to them.

mod packages;
mod scan;
mod tree;

use std::ops::Range;

use sufflex_core::{Context, Error, Position, Symbol};

pub use self::packages::{Package, Seeds};
use self::scan::Scan;
use self::tree::Limits;
use crate::border_seeds::shortest_in_spans;
use crate::covers::cover_and_left_seed;
use crate::periods::borders;
use crate::width::{begin, with_width};

const TASK: &str = "finding seeds";

/// Returns the first occurrence of the shortest [seed](crate::is_seed) of `text`, the leftmost of
/// equally short ones, or `0..0` if the text is empty.
///
/// A seed can first occur only within the length of some prefix's border. Where that leaves
/// O(log n) starts, as in most texts, each gets one pass over a prefix table and no suffix array is
/// built. Otherwise this is [`shortest_seed_by_heavy_paths`]. Either way it takes O(n log n) time
/// and O(n) words.
///
/// ```
/// let text = b"aabaababaabaaba";
/// let seed = sufflex_quasi::shortest_seed(text, &Default::default())?;
/// assert_eq!(&text[seed], b"aba");
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn shortest_seed<S: Symbol>(text: &[S], context: &Context) -> Result<Range<usize>, Error> {
    with_width!(largest_value(text), shortest(text, most_passes(text), context))
}

/// Returns the [`shortest_seed`], always from the prefix maxgaps of the suffix tree.
///
/// Takes O(n log n) time and O(n) words. After Christou et al., "Efficient seed computation
/// revisited", section 6. Subtrees that can hold no seed as short as the shortest left seed are
/// skipped.
///
/// ```
/// let seed = sufflex_quasi::shortest_seed_by_heavy_paths(b"aaabaabaabaaba", &Default::default())?;
/// assert_eq!(seed, 1..5);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn shortest_seed_by_heavy_paths<S: Symbol>(
    text: &[S],
    context: &Context,
) -> Result<Range<usize>, Error> {
    with_width!(largest_value(text), shortest(text, 0, context))
}

/// Returns a seed that is the [`shortest_seed`] **provided that no seed is shorter than `min_len`**.
///
/// A shortest seed that long occurs at most 2n / `min_len` times, so only subtrees that small are
/// searched. That takes O(n log(n / `min_len`)) time, beside the union-find of
/// [`shortest_border_seed`](crate::shortest_border_seed), and O(n) words. After Christou et al.,
/// "Efficient seed computation revisited", section 7.
///
/// The result is always a seed, so one shorter than `min_len` disproves the precondition. A longer
/// one does not prove it: the shortest seed of `aaaa` is `a`, yet a `min_len` of 3 gives `aaa`.
/// `min_len` is clamped to `1..=n`.
///
/// ```
/// let seed = sufflex_quasi::shortest_long_seed(b"abaabaaabbaab", 6, &Default::default())?;
/// assert_eq!(seed, 1..9);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn shortest_long_seed<S: Symbol>(
    text: &[S],
    min_len: usize,
    context: &Context,
) -> Result<Range<usize>, Error> {
    with_width!(largest_value(text), shortest_long(text, min_len, context))
}

/// Returns every distinct [seed](crate::is_seed) of `text`, as O(n) disjoint packages.
///
/// There can be Θ(n²) seeds. The method is chosen as in [`shortest_seed`], and takes O(n log n) time
/// and O(n) words.
///
/// ```
/// let seeds = sufflex_quasi::all_seeds(b"abaababa", &Default::default())?;
/// assert_eq!(seeds.count(), 11);
/// assert!(seeds.of_len(5).eq([0, 1, 2, 3]));
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn all_seeds<S: Symbol>(text: &[S], context: &Context) -> Result<Seeds, Error> {
    with_width!(largest_value(text), all(text, most_passes(text), context))
}

/// Returns [`all_seeds`], always from the prefix maxgaps of the suffix tree, with the same bounds.
///
/// ```
/// let seeds = sufflex_quasi::all_seeds_by_heavy_paths(b"abaabaabaaba", &Default::default())?;
/// assert_eq!(seeds.count(), 27);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn all_seeds_by_heavy_paths<S: Symbol>(text: &[S], context: &Context) -> Result<Seeds, Error> {
    with_width!(largest_value(text), all(text, 0, context))
}

/// The tables count the nodes of the suffix tree.
pub(crate) fn largest_value<S>(text: &[S]) -> usize {
    2 * text.len() + 1
}

/// So many passes cost about what the suffix tree does.
pub(crate) fn most_passes<S>(text: &[S]) -> usize {
    text.len().max(1).ilog2() as usize + 8
}

/// Counts the positions at which a seed may first occur. What lies before it is a border of the
/// prefix that the seed ends, and is shorter than that prefix's period.
fn count_starts<I: Position>(borders: &[I]) -> usize {
    let starts = |(at, border): (usize, &I)| border.to_usize().min(at - border.to_usize()) + 1;
    borders.iter().enumerate().map(starts).max().unwrap_or(0)
}

fn shortest<S: Symbol, I: Position>(
    text: &[S],
    most_passes: usize,
    context: &Context,
) -> Result<Range<usize>, Error> {
    begin::<I>(TASK, 3, text.len(), context)?;
    let borders = borders::<S, I>(text);
    let (_, left_seed) = cover_and_left_seed(&borders);
    shortest_from_borders(text, &borders, left_seed, most_passes, context)
}

/// Finds the shortest seed, which is no longer than the shortest left seed.
pub(crate) fn shortest_from_borders<S: Symbol, I: Position>(
    text: &[S],
    borders: &[I],
    left_seed: usize,
    most_passes: usize,
    context: &Context,
) -> Result<Range<usize>, Error> {
    let starts = count_starts(borders).min(left_seed);
    if starts > most_passes {
        let limits = Limits { starts, max_len: left_seed, max_count: usize::MAX };
        return shortest_in_tree(text, borders, limits, context);
    }
    let (mut scan, mut best) = (Scan::new(text, borders, starts, context)?, 0..left_seed);
    for start in 0..starts {
        if start < best.len() {
            context.step(TASK, start, starts)?;
            scan.pass(start, best.len() - 1, &mut |package| {
                if package.min_len < best.len() {
                    best = start..start + package.min_len;
                }
            });
        }
    }
    Ok(best)
}

fn shortest_long<S: Symbol, I: Position>(
    text: &[S],
    min_len: usize,
    context: &Context,
) -> Result<Range<usize>, Error> {
    let len = text.len();
    begin::<I>(TASK, tree::TABLES, len, context)?;
    let borders = borders::<S, I>(text);
    let max_count = 2 * len / min_len.min(len).max(1);
    let limits = Limits { starts: count_starts(&borders), max_len: len, max_count };
    shortest_in_tree(text, &borders, limits, context)
}

fn shortest_in_tree<S: Symbol, I: Position>(
    text: &[S],
    borders: &[I],
    limits: Limits,
    context: &Context,
) -> Result<Range<usize>, Error> {
    let spans = tree::candidates::<S, I>(text, limits, context)?;
    Ok(shortest_in_spans(borders, spans).unwrap_or(0..text.len()))
}

fn all<S: Symbol, I: Position>(
    text: &[S],
    most_passes: usize,
    context: &Context,
) -> Result<Seeds, Error> {
    begin::<I>(TASK, 1, text.len(), context)?;
    let borders = borders::<S, I>(text);
    let starts = count_starts(&borders);
    if starts > most_passes {
        let limits = Limits { starts, max_len: text.len(), max_count: usize::MAX };
        let spans = tree::candidates::<S, I>(text, limits, context)?;
        return Ok(Seeds::among(spans, borders, starts));
    }
    let (mut scan, mut seeds) = (Scan::new(text, &borders, starts, context)?, Seeds::default());
    for start in 0..starts {
        context.step(TASK, start, starts)?;
        scan.pass(start, text.len(), &mut |package| seeds.push(package));
    }
    Ok(seeds)
}

#[cfg(test)]
mod tests {
    use sufflex_testkit::{Repetitive, check};

    use super::*;

    #[test]
    fn wide_tables_and_any_number_of_passes_give_the_same_seeds() {
        fn property(Repetitive(word): Repetitive) {
            let context = &Context::default();
            for passes in [0, usize::MAX] {
                assert_eq!(all::<_, u64>(&word, passes, context), all_seeds(&word, context));
                let wide = shortest::<_, u64>(&word, passes, context);
                assert_eq!(wide, shortest_seed(&word, context));
            }
        }
        check(300, 200, property as fn(_));
    }
}
