//! Covers of a text and of its prefixes.

use sufflex_core::{Context, Error, Position, Symbol, UnionFind};

use crate::maxgap::Chain;
use crate::periods::{borders, longest_border, prefixes};
use crate::width::{begin, with_width};

/// Returns the length of the shortest cover of `text`, or 0 if it is empty.
///
/// A *cover* is a factor whose occurrences, which may overlap, touch every position. The whole text
/// is always one. This is the last entry of the [`cover_array`], in O(n) time and up to 2n words.
///
/// ```
/// assert_eq!(sufflex_quasi::shortest_cover(b"abaababa"), 3); // "aba"
/// ```
pub fn shortest_cover<S: Symbol>(text: &[S]) -> usize {
    fn find<S: Symbol, I: Position>(text: &[S]) -> usize {
        Covers::new(borders::<S, I>(text)).shortest.last().map_or(0, |cover| cover.to_usize())
    }
    with_width!(text.len(), find(text))
}

/// Returns the [`shortest_cover`], from the prefix table and a linked list of positions.
///
/// For each length in turn the list keeps the occurrences of that prefix, until no gap is longer
/// than the prefix. Takes O(n) time and up to 5n words. After Crochemore, Lecroq and Rytter, "125
/// Problems in Text Algorithms", problem 45.
///
/// ```
/// assert_eq!(sufflex_quasi::shortest_cover_by_list(b"abababaaba"), 3);
/// ```
pub fn shortest_cover_by_list<S: Symbol>(text: &[S]) -> usize {
    fn find<S: Symbol, I: Position>(text: &[S]) -> usize {
        covers_by_list::<S, I>(text).next().unwrap_or(0)
    }
    with_width!(text.len() + 2, find(text))
}

/// Returns the lengths of all covers of `text` in increasing order, the text's own last.
///
/// Runs [`shortest_cover_by_list`] to its end, in O(n) time and up to 5n words.
///
/// ```
/// assert_eq!(sufflex_quasi::all_covers(b"abaabaabaaba"), [3, 6, 9, 12]);
/// ```
pub fn all_covers<S: Symbol>(text: &[S]) -> Vec<usize> {
    fn find<S: Symbol, I: Position>(text: &[S]) -> Vec<usize> {
        covers_by_list::<S, I>(text).collect()
    }
    with_width!(text.len() + 2, find(text))
}

fn covers_by_list<S: Symbol, I: Position>(text: &[S]) -> impl Iterator<Item = usize> {
    let (len, table) = (text.len(), prefixes::<S, I>(text));
    // The end of the text stays in the list, as its start does, so that the last gap counts.
    let longest = table.iter().skip(1).max().map_or(0, |longest| longest.to_usize());
    let leaves_after = |at: usize| match table.get(at) {
        Some(matched) if at > 0 => matched.to_usize(),
        _ => longest + 1,
    };
    let mut chain = Chain::<I>::new(len + 1, longest + 2, leaves_after);
    let mut maxgap = 1;
    let shorter = (1..=longest).filter(move |&cover| {
        maxgap = maxgap.max(chain.remove(cover - 1, |at| at));
        maxgap <= cover
    });
    shorter.chain((len > 0).then_some(len))
}

/// Returns at `i` the length of the [`shortest_cover`] of `text[..=i]`: the array C.
///
/// Takes O(n) time and up to n further words. After Breslauer, "An on-line string superprimitivity
/// test".
///
/// ```
/// let covers: Vec<u32> = sufflex_quasi::cover_array(b"abaababa", &Default::default())?;
/// assert_eq!(covers, [1, 2, 3, 4, 5, 3, 7, 3]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn cover_array<S: Symbol, I: Position>(text: &[S], context: &Context) -> Result<Vec<I>, Error> {
    begin::<I>("finding covers", 2, text.len(), context)?;
    Ok(Covers::new(borders(text)).shortest)
}

/// The shortest covers of all prefixes.
pub(crate) struct Covers<I> {
    /// The cover array.
    pub(crate) shortest: Vec<I>,
    /// By length, the longest prefix that has a shorter cover and whose shortest one is that long.
    reach: Vec<I>,
}

impl<I: Position> Covers<I> {
    /// Overwrites a border array. A prefix's shortest cover is itself or that of its border.
    pub(crate) fn new(mut table: Vec<I>) -> Self {
        let mut reach = vec![I::ZERO; longest_border(&table).max(1) + 1];
        for at in 0..table.len() {
            let (len, border) = (at + 1, table[at].to_usize());
            let cover = table[border.saturating_sub(1)].to_usize();
            table[at] = I::from_usize(len);
            if reach[cover].to_usize().max(cover) + cover >= len && border > 0 {
                (table[at], reach[cover]) = (I::from_usize(cover), I::from_usize(len));
            }
        }
        Self { shortest: table, reach }
    }

    /// Returns the length of the longest prefix whose shortest cover has `len` letters, or 0: the
    /// array R.
    #[inline]
    pub(crate) fn reach(&self, len: usize) -> usize {
        let own = if self.shortest[len - 1].to_usize() == len { len } else { 0 };
        self.reach.get(len).map_or(own, |reach| reach.to_usize().max(own))
    }

    /// Returns the length of the shortest left seed of the text, whose least period is `period`.
    pub(crate) fn left_seed(&self, period: usize) -> usize {
        self.shortest[period.saturating_sub(1)..].iter().min().map_or(0, |len| len.to_usize())
    }
}

/// Returns at `i` the length of the longest cover of `text[..=i]` but itself, or 0: the array Cᴹ.
///
/// Following these lengths from a prefix lists all its covers. After Li and Smyth, "Computing the
/// cover array in linear time". Takes up to 2n further words. The union-find here only compresses
/// paths, so the bound is O(n log n), not O(n).
///
/// ```
/// let covers: Vec<u32> = sufflex_quasi::longest_cover_array(b"abaababa", &Default::default())?;
/// assert_eq!(covers, [0, 0, 0, 0, 0, 3, 0, 3]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn longest_cover_array<S: Symbol, I: Position>(
    text: &[S],
    context: &Context,
) -> Result<Vec<I>, Error> {
    begin::<I>("finding covers", 3, text.len(), context)?;
    let mut table = borders::<S, I>(text);
    // The prefixes form a tree in which each hangs from its longest cover. One that can cover
    // nothing more is dead, and is merged into its parent. Only borders can have children.
    let parents = longest_border(&table) + 1;
    let mut living = UnionFind::<I>::new(parents);
    let mut children = vec![I::ZERO; parents];
    // The prefixes shorter than `period` live only as long as a child does.
    let mut period = 1;
    for at in 0..table.len() {
        let border = table[at].to_usize();
        while period < at + 1 - border {
            let mut prefix = period;
            period += 1;
            while prefix > 0
                && prefix < period
                && children.get(prefix).is_none_or(|&c| c == I::ZERO)
            {
                let parent = table[prefix - 1].to_usize();
                if prefix < parents {
                    living.merge_into(prefix, parent);
                }
                if parent > 0 {
                    children[parent] = I::from_usize(children[parent].to_usize() - 1);
                }
                prefix = parent;
            }
        }
        let cover = living.find(border);
        table[at] = I::from_usize(cover);
        if cover > 0 {
            children[cover] = I::from_usize(children[cover].to_usize() + 1);
        }
    }
    Ok(table)
}
