//! Maximal and supermaximal repeats, and the regions that repeats cover.

use std::ops::{ControlFlow, Range};

use bitvec::vec::BitVec;
use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};

use crate::nodes::{Node, Path, Summary};
use crate::scan::{
    Member, for_each_member, for_each_repeat_len, for_highest_group, merged, obey, outcome,
    with_whole_figure,
};
use crate::tally::Tally;

const PHASE: &str = "finding repeats";

/// A word that occurs at least twice, with all of its occurrences.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Repeat {
    /// The length of the word.
    pub len: usize,
    /// The ranks of the suffixes that start with it.
    pub ranks: Range<usize>,
    /// The start of its leftmost occurrence.
    pub first: usize,
    /// The start of its rightmost occurrence.
    pub last: usize,
}

/// Visits every maximal repeat of at least `min_len` letters once. There are fewer than n.
///
/// A *maximal repeat* is the word of some [maximal pair](crate::maximal_pairs): it loses an
/// occurrence when it is extended by any letter on either side. Words come in alphabetical order,
/// but each after those that it is a prefix of.
///
/// Takes O(n) time, and O(1) words for each level of the tree in a bottom-up
/// traversal. After Abouelhoda, Kurtz and Ohlebusch, "Replacing suffix trees with enhanced suffix
/// arrays".
///
/// ```
/// # use std::ops::ControlFlow;
/// let arrays = sufflex_repeats::SuffixArrays::new("banana")?;
/// let mut found = Vec::new();
/// sufflex_repeats::maximal_repeats(arrays.view(), 1, &Default::default(), |repeat| {
///     found.push((&"banana"[repeat.first..][..repeat.len], repeat.ranks.len()));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(found, [("ana", 2), ("a", 3)]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn maximal_repeats<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    min_len: usize,
    context: &Context,
    mut visit: impl FnMut(Repeat) -> ControlFlow<()>,
) -> Result<(), Error> {
    let mut offer = |node: Node, sites: Sites<S, I>| {
        if sites.before.is_some() {
            return Ok(());
        }
        let (first, last) = (sites.first.to_usize(), sites.last.to_usize());
        obey(visit(Repeat { len: node.depth, ranks: node.ranks, first, last }))
    };
    let mut path = Path::<I, _>::new(PHASE, context);
    let pass = for_each_member(view, min_len, PHASE, context, |member| {
        path.rise(member.common, &mut offer)?;
        let start = I::from_usize(member.start);
        path.set_leaf(member.rank, Sites { first: start, last: start, before: member.before });
        Ok(())
    });
    let pass = pass.and_then(move |()| path.rise(0, offer));
    let most = || for_highest_group(view.lcp(), min_len, Path::<I, Sites<S, I>>::LEVEL);
    with_whole_figure(outcome(pass), context, most)
}

/// What some occurrences of a word have in common.
#[derive(Clone, Copy, Default)]
struct Sites<S, I> {
    first: I,
    last: I,
    /// The letter before all of them, if there is one.
    before: Option<S>,
}

impl<S: Symbol, I: Position> Summary for Sites<S, I> {
    #[inline]
    fn merge(self, other: Self) -> Self {
        let before = self.before.filter(|_| self.before == other.before);
        Self { first: self.first.min(other.first), last: self.last.max(other.last), before }
    }
}

/// Visits every supermaximal repeat of at least `min_len` letters, in alphabetical order.
///
/// A *supermaximal repeat* is a maximal repeat that lies inside no other. Its ranks are a local
/// maximum of the LCP array, and the letters before its occurrences are all distinct.
///
/// Has the bounds of [`count_maximal_pairs`](crate::count_maximal_pairs). After Abouelhoda, Kurtz
/// and Ohlebusch, "Replacing suffix trees with enhanced suffix arrays".
///
/// ```
/// # use std::ops::ControlFlow;
/// let arrays = sufflex_repeats::SuffixArrays::new("banana")?;
/// let mut found = Vec::new();
/// sufflex_repeats::supermaximal_repeats(arrays.view(), 1, &Default::default(), |repeat| {
///     found.push(&"banana"[repeat.first..][..repeat.len]);
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(found, ["ana"]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn supermaximal_repeats<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    min_len: usize,
    context: &Context,
    mut visit: impl FnMut(Repeat) -> ControlFlow<()>,
) -> Result<(), Error> {
    let (mut previous, mut letters) = (Member::default(), Tally::new(PHASE, context));
    // The plateau after the last rise of the LCP array, while its letters are distinct.
    let mut plateau: Option<Repeat> = None;
    let pass = for_each_member(view, min_len, PHASE, context, |member| {
        if member.common < previous.common {
            plateau.take().map_or(Ok(()), |repeat| obey(visit(repeat)))?;
        } else if member.common > previous.common {
            let Member { rank, start, before, .. } = previous;
            let ranks = rank..rank + 1;
            plateau = Some(Repeat { len: member.common, ranks, first: start, last: start });
            letters.clear();
            letters.add(before)?;
        }
        plateau.take_if(|_| letters.equal_to(member.before) > 0);
        if let Some(Repeat { ranks, first, last, .. }) = &mut plateau {
            letters.add(member.before)?;
            (*first, *last) = (member.start.min(*first), member.start.max(*last));
            ranks.end += 1;
        }
        previous = member;
        Ok(())
    });
    outcome(pass.and_then(|()| plateau.map_or(Ok(()), |repeat| obey(visit(repeat)))))
}

/// Visits, from left to right, the maximal stretches in which every position lies inside some
/// repeat of at least `min_len` letters. Stretches that overlap or touch are merged.
///
/// Takes O(n) time and n bits.
///
/// ```
/// # use std::ops::ControlFlow;
/// let arrays = sufflex_repeats::SuffixArrays::new("xabcabcyyab")?;
/// let mut regions = Vec::new();
/// sufflex_repeats::repeated_regions(arrays.view(), 2, &Default::default(), |region| {
///     regions.push(region);
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(regions, [1..7, 9..11]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn repeated_regions<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    min_len: usize,
    context: &Context,
    visit: impl FnMut(Range<usize>) -> ControlFlow<()>,
) -> Result<(), Error> {
    // A longer repeat is covered by its factors of exactly this length.
    let len = min_len.max(1);
    let _room = context.reserve(PHASE, view.len() as u64 / 8)?;
    let mut is_repeated: BitVec = BitVec::repeat(false, view.len());
    for_each_repeat_len(view.lcp(), PHASE, context, |rank, repeated| {
        if repeated >= len {
            is_repeated.set(view.start(rank), true);
        }
    })?;
    let _ = merged(is_repeated.iter_ones(), len).try_for_each(visit);
    Ok(())
}
