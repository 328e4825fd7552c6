//! Rough pruning of candidates that come in any order.

use std::cmp::Reverse;

use sufflex_core::{Context, Error, Position};

use super::{Bridges, Pruner, TASK};
use crate::Bridge;
use crate::bridge::{Stored, bytes_of};

/// Candidates wait in a bin for each so many values of `second`.
const BIN: usize = 1 << 13;

/// Holds the candidates that are not yet known to enclose a bridge as high as themselves.
pub(super) struct Sieve<'a, I> {
    text_len: usize,
    known: Pyramid,
    bins: Vec<Vec<Stored<I>>>,
    /// The memory of the bins, and what the source of the candidates holds.
    bin_bytes: u64,
    other_bytes: u64,
    context: &'a Context,
}

impl<'a, I: Position> Sieve<'a, I> {
    pub(super) fn new(
        text_len: usize,
        other_bytes: u64,
        context: &'a Context,
    ) -> Result<Self, Error> {
        context.require_memory(TASK, other_bytes + bytes_of::<u16>(text_len))?;
        let (known, bins) = (Pyramid::new(text_len), vec![Vec::new(); text_len.div_ceil(BIN)]);
        Ok(Self { text_len, known, bins, bin_bytes: 0, other_bytes, context })
    }

    pub(super) fn size_in_bytes(&self) -> u64 {
        bytes_of::<u16>(self.known.cells.len()) + self.bin_bytes
    }

    #[inline]
    pub(super) fn leave_room_for(&mut self, other_bytes: u64) {
        self.other_bytes = self.other_bytes.max(other_bytes);
    }

    #[inline]
    pub(super) fn offer(&mut self, bridge: Bridge) -> Result<(), Error> {
        if self.known.rules_out(bridge) { Ok(()) } else { self.keep(bridge) }
    }

    fn keep(&mut self, bridge: Bridge) -> Result<(), Error> {
        self.known.add(bridge);
        let bin = bridge.second / BIN;
        if self.bins[bin].len() == self.bins[bin].capacity() {
            self.make_room(bin)?;
        }
        self.bins[bin].push(Stored::new(bridge));
        Ok(())
    }

    /// Sifts a full bin again, with what has been learnt since, and leaves a third of it free.
    #[cold]
    fn make_room(&mut self, bin: usize) -> Result<(), Error> {
        let held = self.size_in_bytes() + self.other_bytes;
        let bin = &mut self.bins[bin];
        bin.retain(|bridge| !self.known.rules_out(bridge.get()));
        let spare = bin.len() / 2 + 16;
        let growth = bytes_of::<Stored<I>>((bin.len() + spare).saturating_sub(bin.capacity()));
        self.context.require_memory(TASK, held + growth)?;
        bin.reserve_exact(spare);
        self.bin_bytes += growth;
        Ok(())
    }

    /// Sorts what is left, a bin at a time, and prunes it exactly.
    pub(super) fn finish(self, min_len: usize) -> Result<Bridges<I>, Error> {
        let Self { text_len, known, bins, mut bin_bytes, context, .. } = self;
        drop(known);
        context.require_memory(TASK, bin_bytes + bytes_of::<I>(text_len))?;
        let mut pruner = Pruner::new(text_len, min_len, context)?;
        let mut sorted = Vec::new();
        for (index, bin) in bins.into_iter().enumerate() {
            context.step("pruning the bridges", index * BIN, text_len)?;
            sort_bin(&bin, &mut sorted);
            bin_bytes = bin_bytes.saturating_sub(bytes_of::<Stored<I>>(bin.capacity()));
            drop(bin);
            let context = context.holding(bin_bytes);
            sorted.iter().try_for_each(|bridge| pruner.offer(bridge.get(), &context))?;
        }
        Ok(pruner.finish())
    }
}

/// Fills `sorted` with `bin` by rising `second`, then by falling `first` and height.
fn sort_bin<I: Position>(bin: &[Stored<I>], sorted: &mut Vec<Stored<I>>) {
    let key = |bridge: &Stored<I>| (bridge.second, Reverse(bridge.first), Reverse(bridge.len));
    sorted.clear();
    sorted.extend_from_slice(bin);
    if bin.len() < BIN / 16 {
        return sorted.sort_unstable_by_key(key);
    }
    let slot = |bridge: &Stored<I>| bridge.second.to_usize() % BIN;
    let mut starts = vec![0; BIN];
    bin.iter().for_each(|bridge| starts[slot(bridge)] += 1);
    starts.iter_mut().fold(0, |sum, start| sum + std::mem::replace(start, sum));
    for bridge in bin {
        sorted[starts[slot(bridge)]] = *bridge;
        starts[slot(bridge)] += 1;
    }
    sorted
        .chunk_by_mut(|a, b| a.second == b.second)
        .for_each(|same| same.sort_unstable_by_key(key));
}

/// For blocks of 2, 4, 8, … positions, a height that some bridge in each two blocks reaches.
struct Pyramid {
    /// Cell b of scale s is for the positions `b << s..(b + 2) << s`.
    cells: Vec<u16>,
    /// Where the cells of each scale start. Scale 0 has none.
    origins: [usize; usize::BITS as usize],
    scales: u32,
}

impl Pyramid {
    /// A test reads so many cells at once.
    const WIDTH: usize = 8;

    fn new(text_len: usize) -> Self {
        let scales = text_len.max(1).ilog2() + 1;
        let (mut origins, mut len) = ([0; usize::BITS as usize], 0);
        for scale in 1..scales {
            origins[scale as usize] = len;
            len += (text_len >> scale) + 1;
        }
        Self { cells: vec![0; len + Self::WIDTH + 1], origins, scales }
    }

    /// Tells whether a known bridge as high lies in whole blocks after `first`, up to `second`.
    /// The scale is such that the bridge spans four to eight blocks.
    #[inline]
    fn rules_out(&self, Bridge { first, second, len }: Bridge) -> bool {
        let scale = ((second - first) | 8).ilog2() - 2;
        let start = (first >> scale) + 1;
        let count = ((second + 1) >> scale).saturating_sub(start + 1);
        let cells = &self.cells[self.origins[scale as usize] + start..][..Self::WIDTH];
        let inside = |(index, &height)| if index < count as u16 { height } else { 0 };
        usize::from((0..Self::WIDTH as u16).zip(cells).map(inside).fold(0, u16::max)) >= len
    }

    #[inline]
    fn add(&mut self, Bridge { first, second, len }: Bridge) {
        let height = u16::try_from(len).unwrap_or(u16::MAX);
        let least = (second - first).ilog2().max(1);
        let least = least + u32::from((second >> least) - (first >> least) > 1);
        for scale in least..self.scales {
            let cell = &mut self.cells[self.origins[scale as usize] + (first >> scale)];
            if *cell >= height {
                return;
            }
            *cell = height;
        }
    }
}
