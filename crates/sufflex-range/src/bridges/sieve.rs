//! Rough pruning of candidates that come in any order.

use std::cmp::Reverse;

use sufflex_core::{Context, Error, Position};

use super::pyramid::Pyramid;
use super::{Bridges, Pruner, TASK};
use crate::Bridge;
use crate::bridge::{Stored, bytes_of};

/// Candidates wait in a bin for each so many values of `second`.
const BIN: usize = 1 << 13;
/// So many new candidates are tested together, so that their cache misses overlap.
const BATCH: usize = 64;

/// Holds the candidates that are not yet known to enclose a bridge as high as themselves.
pub(super) struct Sieve<'a, I> {
    text_len: usize,
    known: Pyramid,
    untested: Vec<Stored<I>>,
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
        Ok(Self {
            text_len,
            known,
            untested: Vec::with_capacity(BATCH),
            bins,
            bin_bytes: 0,
            other_bytes,
            context,
        })
    }

    pub(super) fn size_in_bytes(&self) -> u64 {
        self.known.size_in_bytes() + self.bin_bytes
    }

    #[inline]
    pub(super) fn leave_room_for(&mut self, other_bytes: u64) {
        self.other_bytes = self.other_bytes.max(other_bytes);
    }

    #[inline]
    pub(super) fn offer(&mut self, bridge: Bridge) -> Result<(), Error> {
        self.known.prefetch(bridge);
        self.untested.push(Stored::new(bridge));
        if self.untested.len() < BATCH { Ok(()) } else { self.test() }
    }

    fn test(&mut self) -> Result<(), Error> {
        self.known.sift(&mut self.untested);
        while let Some(bridge) = self.untested.pop() {
            self.known.add(bridge.get());
            let bin = bridge.second.to_usize() / BIN;
            if self.bins[bin].len() == self.bins[bin].capacity() {
                self.make_room(bin)?;
            }
            self.bins[bin].push(bridge);
        }
        Ok(())
    }

    /// Sifts a full bin again, with what has been learnt since, and leaves a third of it free.
    #[cold]
    fn make_room(&mut self, bin: usize) -> Result<(), Error> {
        let held = self.size_in_bytes() + self.other_bytes;
        let bin = &mut self.bins[bin];
        self.known.sift(bin);
        let spare = bin.len() / 2 + 16;
        let growth = bytes_of::<Stored<I>>((bin.len() + spare).saturating_sub(bin.capacity()));
        self.context.require_memory(TASK, held + growth)?;
        bin.reserve_exact(spare);
        self.bin_bytes += growth;
        Ok(())
    }

    /// Sorts what is left, a bin at a time, and prunes it exactly.
    pub(super) fn finish(mut self, min_len: usize) -> Result<Bridges<I>, Error> {
        self.test()?;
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
