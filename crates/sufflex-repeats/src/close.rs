//! Maximal pairs whose copies lie close together.
//!
//! Copies of ℓ letters are close if they start at most ℓ + G apart. So the pairs that start between
//! G + ℓ and G + 2ℓ apart lie in one group for ℓ, and each doubling of ℓ searches its own band of
//! distances. In a group that is sorted by position a band is a range. The stretches of it with one
//! letter before them are jumped over, and what is left are pairs. Those that prove too short are
//! O(n) for each ℓ, since more than two copies within ℓ positions are periodic, and all but the
//! first then follow one letter.

mod group;
mod inverted;

use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};

use self::group::{Band, Lens, PHASE, Site, for_each_group_of_sites, is_diverse, mark_stretches};
pub use self::inverted::close_inverted_pairs;
use crate::pairs::Pair;
use crate::scan::{Halt, obey};

/// Visits every [maximal pair](crate::maximal_pairs) of at least `min_len` letters whose copies lie
/// in one of `records` with at most `max_gap` positions between them, in no promised order. Copies
/// that touch or overlap have none between them.
///
/// `records` ascend and hold whole pieces. The rest of the text plays no part.
///
/// Takes O(n log n + z) time for the z pairs that are kept, however many others there are, and O(1)
/// words for each occurrence of the most frequent word of `min_len` letters. The problem and the
/// bound are from Brodal, Lyngsø, Pedersen and Stoye, "Finding maximal pairs with bounded gap".
/// They merge search trees of positions up the suffix tree. This code splits sorted arrays of them
/// on the way down, once for each doubling of the length.
///
/// ```
/// # use std::ops::ControlFlow;
/// let arrays = sufflex_repeats::SuffixArrays::new("abxabyyyab")?;
/// let mut pairs = Vec::new();
/// # #[allow(clippy::single_range_in_vec_init)]
/// sufflex_repeats::close_pairs(arrays.view(), &[0..10], 2, 2, &Default::default(), |pair| {
///     pairs.push((pair.first, pair.second, pair.len));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(pairs, [(0, 3, 2), (5, 6, 2)]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn close_pairs<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    records: &[Range<usize>],
    min_len: usize,
    max_gap: usize,
    context: &Context,
    mut visit: impl FnMut(Pair) -> ControlFlow<()>,
) -> Result<(), Error> {
    let end = records.last().map_or(0, |record| record.end);
    let (mut spare, mut slots, mut room) = (Vec::new(), Vec::new(), context.reservation(PHASE));
    let spare_bytes = size_of::<Site<S, I>>() + size_of::<[I; 2]>();
    let visit: &mut dyn FnMut(Pair) -> ControlFlow<()> = &mut visit;
    for_each_group_of_sites(
        view,
        end,
        min_len,
        spare_bytes,
        context,
        Box::new(move |sites, lens| {
            spare.clear();
            slots.clear();
            room.make_room(&mut spare, sites.len())?;
            room.make_room(&mut slots, sites.len())?;
            sites.sort_unstable_by_key(|site| site.at);
            let (spare, slots) = (&mut spare, &mut slots);
            Search { lens, records, max_gap, spare, slots, context, visit }.group(
                sites,
                0,
                min_len.max(1),
                1,
            )
        }),
    )
}

/// The search of one group for the least length.
struct Search<'a, 'b, S, I> {
    lens: &'a Lens<'b, I>,
    records: &'a [Range<usize>],
    max_gap: usize,
    spare: &'a mut Vec<Site<S, I>>,
    /// For each place: where its smaller group starts, and for such a start, its next free place.
    slots: &'a mut Vec<[I; 2]>,
    context: &'a Context,
    visit: &'a mut dyn FnMut(Pair) -> ControlFlow<()>,
}

impl<S: Symbol, I: Position> Search<'_, '_, S, I> {
    /// Visits the pairs that start `near` or more apart in a group for `len`. Its `sites` are
    /// sorted by position, and have the places from `offset` on.
    fn group(
        &mut self,
        sites: &mut [Site<S, I>],
        offset: usize,
        len: usize,
        near: usize,
    ) -> Result<(), Halt> {
        let (max_gap, double) = (self.max_gap, len.saturating_mul(2));
        let far = max_gap.saturating_add(double);
        mark_stretches(sites);
        Band { near, far, records: self.records }.sweep(sites, sites, self.context, |a, b| {
            let pair = Pair::new(a.at.to_usize(), b.at.to_usize(), self.lens.between(a, b));
            let is_close = pair.second - pair.first <= max_gap.saturating_add(pair.len);
            if is_close { obey((self.visit)(pair)) } else { Ok(()) }
        })?;
        let span = sites[sites.len() - 1].at.to_usize() - sites[0].at.to_usize();
        let commons = &self.lens.commons()[offset..][..sites.len()];
        if span <= far || commons[1..].iter().all(|common| common.to_usize() < double) {
            return Ok(());
        }
        self.split(sites, offset, double);
        let mut first = 0;
        for smaller in commons.chunk_by(|_, common| common.to_usize() >= double) {
            let sites = &mut sites[first..][..smaller.len()];
            if is_diverse(sites) {
                self.group(sites, offset + first, double, far + 1)?;
            }
            first += smaller.len();
        }
        Ok(())
    }

    /// Moves the sites of each group for `len` to that group's places, keeping their order.
    fn split(&mut self, sites: &mut [Site<S, I>], offset: usize, len: usize) {
        let (commons, mut first) = (&self.lens.commons()[offset..][..sites.len()], I::ZERO);
        self.slots.clear();
        self.slots.extend(commons.iter().enumerate().map(|(place, common)| {
            first = if common.to_usize() < len { I::from_usize(place) } else { first };
            [first; 2]
        }));
        self.spare.clear();
        self.spare.extend_from_slice(sites);
        for site in self.spare.iter() {
            let first = self.slots[site.place.to_usize() - offset][0].to_usize();
            let free = self.slots[first][1].to_usize();
            (sites[free], self.slots[first][1]) = (*site, I::from_usize(free + 1));
        }
    }
}
