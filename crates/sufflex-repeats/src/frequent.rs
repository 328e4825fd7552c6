//! Substrings by their number of occurrences.

use std::ops::{ControlFlow, Range, RangeInclusive};

use sufflex_core::{
    Context, Error, LcpAccess, Position, Reservation, SuffixView, Symbol, prefetch,
};

use crate::scan::{
    AHEAD, Halt, STEP, for_each_group, for_largest_group, obey, outcome, with_whole_figure,
};

const PHASE: &str = "counting substrings";

/// Words that have the same occurrences: some prefixes of a range of sorted suffixes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Factors {
    /// The ranks of the suffixes. Their number is that of each word's occurrences.
    pub ranks: Range<usize>,
    /// The length of the shortest word.
    pub min_len: usize,
    /// The length of the longest word, inclusive.
    pub max_len: usize,
}

/// Visits, in compact form and in alphabetical order, the distinct substrings whose number of
/// occurrences is in `counts` and whose length is in `lens`. The empty word is never one.
///
/// There are fewer than 2n [`Factors`], one for each edge of the lcp-interval tree, although they
/// may stand for Θ(n²) words.
///
/// Takes O(n) time, and O(1) words for each occurrence of the most frequent word of the least
/// length; O(1) in all if `lens` holds one length. After Ohlebusch, "Bioinformatics Algorithms",
/// algorithm 4.7 and exercise 4.3.15, but with parents before their children.
///
/// ```
/// # use std::ops::ControlFlow;
/// let arrays = sufflex_repeats::SuffixArrays::new("banana")?;
/// let (view, mut found) = (arrays.view(), Vec::new());
/// sufflex_repeats::frequent_factors(view, 2..=2, 1..=9, &Default::default(), |factors| {
///     found.push((view.start(factors.ranks.start), factors.min_len, factors.max_len));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(found, [(3, 2, 3), (4, 1, 2)]); // "an" and "ana"; "n" and "na"
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn frequent_factors<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    counts: RangeInclusive<usize>,
    lens: RangeInclusive<usize>,
    context: &Context,
    mut visit: impl FnMut(Factors) -> ControlFlow<()>,
) -> Result<(), Error> {
    let (min_len, max_len) = (1.max(*lens.start()), *lens.end());
    if min_len > max_len {
        return Ok(());
    }
    let mut offer = |factors: Factors| match counts.contains(&factors.ranks.len()) {
        true if factors.min_len <= factors.max_len => obey(visit(factors)),
        _ => Ok(()),
    };
    let room = context.reservation(PHASE);
    let mut subtree = Subtree::<I> { entries: Vec::new(), chain: Vec::new(), room };
    let pass = for_each_group(view.lcp(), min_len, *counts.start(), PHASE, context, move |ranks| {
        if ranks.len() > 1 && min_len < max_len {
            return subtree.top_down(view, ranks, min_len..=max_len, context, &mut offer);
        }
        let max_len = max_len.min(view.text().suffix(view.start(ranks.start)).len());
        offer(Factors { ranks, min_len, max_len })
    });
    let most = || for_largest_group(view.lcp(), min_len, 2 * size_of::<[I; 2]>());
    with_whole_figure(outcome(pass), context, most)
}

/// Visits each word of [`frequent_factors`] with its number of occurrences, alphabetically.
///
/// Takes O(n + z) time for z words.
///
/// ```
/// # use std::ops::ControlFlow;
/// let arrays = sufflex_repeats::SuffixArrays::new("banana")?;
/// let mut found = Vec::new();
/// sufflex_repeats::frequent_words(arrays.view(), 2..=3, 1..=2, &Default::default(), |word, n| {
///     found.push(format!("{}:{n}", word.escape_ascii()));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(found, ["a:3", "an:2", "n:2", "na:2"]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn frequent_words<'a, S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'a, S, I, L>,
    counts: RangeInclusive<usize>,
    lens: RangeInclusive<usize>,
    context: &Context,
    mut visit: impl FnMut(&'a [S], usize) -> ControlFlow<()>,
) -> Result<(), Error> {
    frequent_factors(view, counts, lens, context, |Factors { ranks, min_len, max_len }| {
        let suffix = &view.text().symbols()[view.start(ranks.start)..];
        (min_len..=max_len).try_for_each(|len| visit(&suffix[..len], ranks.len()))
    })
}

/// Returns, for each position, how often the `k` letters that start there occur in the text. It is
/// 0 where fewer are left in the piece, and everywhere if `k` is 0.
///
/// Takes O(n) time for any `k`.
///
/// ```
/// let arrays = sufflex_repeats::SuffixArrays::new("banana")?;
/// let counts = sufflex_repeats::kmer_counts(arrays.view(), 2, &Default::default())?;
/// assert_eq!(counts, [1, 2, 2, 2, 2, 0]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn kmer_counts<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    k: usize,
    context: &Context,
) -> Result<Vec<I>, Error> {
    let mut room = context.reservation(PHASE);
    let mut counts = room.filled(view.len(), I::ZERO)?;
    if k == 0 {
        return Ok(counts);
    }
    for piece in view.text().pieces().filter(|piece| piece.len() >= k) {
        counts[piece.start..=piece.end - k].fill(I::from_usize(1));
    }
    for_each_group(view.lcp(), k, 2, PHASE, context, |ranks| {
        for rank in ranks.clone() {
            if let Some(later) = view.suffixes().get(rank + AHEAD) {
                prefetch(&counts, later.to_usize());
            }
            counts[view.start(rank)] = I::from_usize(ranks.len());
        }
        Ok::<_, Error>(())
    })?;
    Ok(counts)
}

/// Room to walk the subtree of one group, with depths cut to a range of lengths.
struct Subtree<I> {
    /// For each rank of the group and the one after: its LCP value, and the next smaller one's
    /// place.
    entries: Vec<[I; 2]>,
    /// The end and the depth of each node that starts at the current rank, the deepest first.
    chain: Vec<[I; 2]>,
    room: Reservation,
}

impl<I: Position> Subtree<I> {
    fn top_down<S: Symbol, L: LcpAccess + ?Sized>(
        &mut self,
        view: SuffixView<'_, S, I, L>,
        ranks: Range<usize>,
        lens: RangeInclusive<usize>,
        context: &Context,
        visit: &mut impl FnMut(Factors) -> Result<(), Halt>,
    ) -> Result<(), Halt> {
        let Self { entries, chain, room } = self;
        let entry = |common: usize| [I::from_usize(common.min(*lens.end())), I::ZERO];
        entries.clear();
        room.make_room(entries, ranks.len() + 1)?;
        entries.push(entry(lens.start() - 1));
        entries.extend((ranks.start + 1..ranks.end).map(|rank| entry(view.lcp().value(rank))));
        entries.push(entries[0]);
        for place in (1..ranks.len()).rev() {
            let mut next = place + 1;
            while entries[next][0] >= entries[place][0] {
                next = entries[next][1].to_usize();
            }
            entries[place][1] = I::from_usize(next);
        }
        for (place, rank) in ranks.clone().enumerate() {
            if rank % STEP == 0 {
                context.step(PHASE, rank, view.len())?;
            }
            let leaf_depth = view.text().suffix(view.start(rank)).len().min(*lens.end());
            let (mut above, mut node) =
                (entries[place][0], [place + 1, leaf_depth].map(I::from_usize));
            while node[1] > above {
                room.push(chain, node)?;
                let [depth, end] = entries[node[0].to_usize()];
                node = [end, depth];
            }
            while let Some([end, depth]) = chain.pop() {
                let (min_len, max_len) = (above.to_usize() + 1, depth.to_usize());
                visit(Factors { ranks: rank..ranks.start + end.to_usize(), min_len, max_len })?;
                above = depth;
            }
        }
        Ok(())
    }
}
