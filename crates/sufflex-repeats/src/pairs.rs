//! Maximal pairs, within one text and between two.
//!
//! Two suffixes start a maximal pair of L letters or more exactly if they lie in one group for L
//! and the letters before them differ. The pair's length is their common prefix.

use std::ops::ControlFlow;

use sufflex_core::{Context, Error, LcpAccess, Position, Reservation, SuffixView, Symbol};

use crate::scan::{
    Halt, Member, differ, for_each_member, for_largest_group, obey, outcome, with_whole_figure,
};
use crate::tally::Tally;

const LISTING: &str = "listing maximal pairs";
const COUNTING: &str = "counting maximal pairs";

/// Two occurrences of one word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair {
    /// The start of the earlier one. In a match between two texts it lies in the reference.
    pub first: usize,
    /// The start of the later one. In a match between two texts it lies in the query.
    pub second: usize,
    /// The length of the word.
    pub len: usize,
}

impl Pair {
    pub(crate) fn new(a: usize, b: usize, len: usize) -> Self {
        Self { first: a.min(b), second: a.max(b), len }
    }
}

/// Visits every maximal pair of at least `min_len` letters once, in no promised order.
///
/// A *maximal pair* is two occurrences of a word that is not empty, which may overlap, and which
/// can be extended together neither to the left nor to the right.
///
/// Takes O(n + z) time for z pairs on any alphabet, and two words for each occurrence of the most
/// frequent word of `min_len` letters. The problem is from Abouelhoda, Kurtz and Ohlebusch,
/// "Replacing suffix trees with enhanced suffix arrays". In place of their position lists, each
/// suffix looks back through the runs of the Burrows–Wheeler transform.
///
/// ```
/// # use std::ops::ControlFlow;
/// let arrays = sufflex_repeats::SuffixArrays::new("xabcyabcz")?;
/// let mut pairs = Vec::new();
/// sufflex_repeats::maximal_pairs(arrays.view(), 2, &Default::default(), |pair| {
///     pairs.push((pair.first, pair.second, pair.len));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(pairs, [(1, 5, 3)]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn maximal_pairs<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    min_len: usize,
    context: &Context,
    mut visit: impl FnMut(Pair) -> ControlFlow<()>,
) -> Result<(), Error> {
    let mut earlier = Earlier::<S, I>::new(context);
    let pass = for_each_member(view, min_len, LISTING, context, move |member| {
        earlier.advance(member.common);
        earlier.pair_with(member, &mut visit)?;
        Ok(earlier.add(member)?)
    });
    let most = || for_largest_group(view.lcp(), min_len, Earlier::<S, I>::SITE);
    with_whole_figure(outcome(pass), context, most)
}

/// Counts the pairs of [`maximal_pairs`] without listing them.
///
/// Takes O(n) time and O(σ) words for σ letters. Letters above 255 cost a factor of log σ.
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("abababa")?;
/// assert_eq!(sufflex_repeats::count_maximal_pairs(arrays.view(), 1, &Default::default())?, 3);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn count_maximal_pairs<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    min_len: usize,
    context: &Context,
) -> Result<u128, Error> {
    let (mut earlier, mut count) = (Tally::new(COUNTING, context), 0);
    for_each_member(view, min_len, COUNTING, context, |member| {
        if member.common == 0 {
            earlier.clear();
        }
        count += earlier.other_than(member.before) as u128;
        earlier.add(member.before)
    })?;
    Ok(count)
}

/// Visits every maximal exact match (MEM) of at least `min_len` letters, in no promised order.
///
/// The text is a reference, a break and a query that starts at `query_start`, as
/// [`join`](crate::join) lays them out. A *MEM* is a maximal pair with one occurrence in each.
///
/// Takes O(n + z) time for z matches, however often either text repeats itself, and the space of
/// [`maximal_pairs`].
///
/// ```
/// # use std::ops::ControlFlow;
/// let text = sufflex_repeats::Collection::from_pieces(["banana", "canal"]);
/// let arrays = sufflex_repeats::SuffixArrays::new(&text)?;
/// let mut matches = Vec::new();
/// sufflex_repeats::maximal_matches(arrays.view(), 7, 3, &Default::default(), |pair| {
///     matches.push((pair.first, pair.second - 7, pair.len));
///     ControlFlow::Continue(())
/// })?;
/// matches.sort();
/// assert_eq!(matches, [(1, 1, 3), (3, 1, 3)]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn maximal_matches<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    query_start: usize,
    min_len: usize,
    context: &Context,
    mut visit: impl FnMut(Pair) -> ControlFlow<()>,
) -> Result<(), Error> {
    let mut sides = [(); 2].map(|()| Earlier::<S, I>::new(context));
    let pass = for_each_member(view, min_len, LISTING, context, move |member| {
        let side = usize::from(member.start >= query_start);
        sides.iter_mut().for_each(|earlier| earlier.advance(member.common));
        sides[1 - side].pair_with(member, &mut visit)?;
        Ok(sides[side].add(member)?)
    });
    let most = || for_largest_group(view.lcp(), min_len, 2 * Earlier::<S, I>::SITE);
    with_whole_figure(outcome(pass), context, most)
}

/// Counts the matches of [`maximal_matches`], within the bounds of [`count_maximal_pairs`].
///
/// ```
/// let text = sufflex_repeats::Collection::from_pieces(["banana", "canal"]);
/// let arrays = sufflex_repeats::SuffixArrays::new(&text)?;
/// let count = sufflex_repeats::count_maximal_matches(arrays.view(), 7, 3, &Default::default())?;
/// assert_eq!(count, 2);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn count_maximal_matches<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    query_start: usize,
    min_len: usize,
    context: &Context,
) -> Result<u128, Error> {
    let (mut sides, mut count) = ([(); 2].map(|()| Tally::new(COUNTING, context)), 0);
    for_each_member(view, min_len, COUNTING, context, |member| {
        if member.common == 0 {
            sides.iter_mut().for_each(Tally::clear);
        }
        let side = usize::from(member.start >= query_start);
        count += sides[1 - side].other_than(member.before) as u128;
        sides[side].add(member.before)
    })?;
    Ok(count)
}

/// Some of the members of the current group that came before the current one.
struct Earlier<S, I> {
    /// Each start, and its common prefix with the one before it here.
    sites: Vec<[I; 2]>,
    /// Maximal stretches of `sites` with one letter before them.
    stretches: Vec<Stretch<S, I>>,
    /// The common prefix of the last site and the current member.
    gap: usize,
    room: Reservation,
}

struct Stretch<S, I> {
    before: Option<S>,
    first: I,
    /// The least common prefix that its sites hold.
    least: I,
}

impl<S: Symbol, I: Position> Earlier<S, I> {
    /// The bytes for each site, at most.
    const SITE: usize = size_of::<[I; 2]>() + size_of::<Stretch<S, I>>();

    fn new(context: &Context) -> Self {
        Self {
            sites: Vec::new(),
            stretches: Vec::new(),
            gap: 0,
            room: context.reservation(LISTING),
        }
    }

    /// Moves on to a member that shares `common` letters with the current one.
    #[inline]
    fn advance(&mut self, common: usize) {
        self.gap = self.gap.min(common);
        if common == 0 {
            self.sites.clear();
            self.stretches.clear();
        }
    }

    /// A stretch that gives no pair costs O(1), and lies next to one that gives some.
    #[inline]
    fn pair_with(
        &self,
        member: Member<S>,
        visit: &mut impl FnMut(Pair) -> ControlFlow<()>,
    ) -> Result<(), Halt> {
        let (mut len, mut end) = (self.gap, self.sites.len());
        for stretch in self.stretches.iter().rev() {
            let first = stretch.first.to_usize();
            if differ(stretch.before, member.before) {
                for [start, common] in self.sites[first..end].iter().rev() {
                    obey(visit(Pair::new(start.to_usize(), member.start, len)))?;
                    len = len.min(common.to_usize());
                }
            }
            (len, end) = (len.min(stretch.least.to_usize()), first);
        }
        Ok(())
    }

    #[inline]
    fn add(&mut self, member: Member<S>) -> Result<(), Error> {
        let common = I::from_usize(std::mem::replace(&mut self.gap, usize::MAX));
        match self.stretches.last_mut() {
            Some(last) if last.before == member.before => last.least = last.least.min(common),
            _ => {
                let (before, first) = (member.before, I::from_usize(self.sites.len()));
                let stretch = Stretch { before, first, least: common };
                self.room.push(&mut self.stretches, stretch)?;
            }
        }
        self.room.push(&mut self.sites, [I::from_usize(member.start), common])
    }
}
