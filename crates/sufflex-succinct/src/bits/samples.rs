//! Where every so many of the ones lie, which tells select where to look.

/// There is at most one [`Sample`] for so many bits.
const BITS_PER_SAMPLE: usize = 1 << 15;
/// The equal parts into which a sample's ones are cut.
const PARTS: usize = 16;

/// A run of ones, whose *span* reaches to the first one of the next run.
#[derive(Clone, Copy)]
struct Sample {
    position: usize,
    /// Where the first one of each part lies, to the nearest 256th of the span.
    shares: [u8; PARTS],
}

/// Takes 0.6% of the space of the bits.
#[derive(Clone, Default)]
pub(super) struct Samples {
    /// One for each `1 << shift` ones, then one at the end of the vector.
    samples: Vec<Sample>,
    shift: u32,
}

impl Samples {
    /// Samples `len` bits through `select`, which is given ranks that never fall.
    #[inline(always)]
    pub(super) fn new(len: usize, ones: usize, mut select: impl FnMut(usize) -> usize) -> Self {
        let shift = ones.div_ceil(len / BITS_PER_SAMPLE + 1).next_power_of_two().ilog2();
        let mut samples = Vec::with_capacity((ones >> shift) + 2);
        for first in (0..ones).step_by(1 << shift) {
            let mut places = [len; PARTS + 1];
            for (part, place) in places.iter_mut().enumerate() {
                let rank = first + (part << shift) / PARTS;
                if rank < ones {
                    *place = select(rank);
                }
            }
            let (position, span) = (places[0], (places[PARTS] - places[0]) as u64);
            let share = |place: usize| ((place - position) as u64 * 256 + span / 2) / span;
            let shares = std::array::from_fn(|part| share(places[part]).min(255) as u8);
            samples.push(Sample { position, shares });
        }
        samples.push(Sample { position: len, shares: [0; PARTS] });
        Self { samples, shift }
    }

    pub(super) fn size_in_bytes(&self) -> usize {
        size_of_val(&*self.samples)
    }

    /// Returns the start and the span of the sample of `rank`, and the shares around its part.
    #[inline(always)]
    fn around(&self, rank: usize) -> (usize, u64, [u64; 2]) {
        let end = self.samples[(rank >> self.shift) + 1].position;
        let Sample { position, ref shares } = self.samples[rank >> self.shift];
        let part = (rank.wrapping_mul(PARTS) >> self.shift) % PARTS;
        let shares = [shares[part].into(), shares.get(part + 1).map_or(256, |&next| next.into())];
        (position, (end - position) as u64, shares)
    }

    /// Returns where the one of `rank` lies if the ones of its part are evenly spread.
    #[inline(always)]
    pub(super) fn guess(&self, rank: usize) -> usize {
        let (start, span, [before, after]) = self.around(rank);
        let into_part = (rank.wrapping_mul(PARTS) & ((1 << self.shift) - 1)) as u64;
        let share = (before << self.shift) + (after - before) * into_part;
        // An overflow only makes the guess too small.
        start + (span.wrapping_mul(share) >> (self.shift + 8)) as usize
    }

    /// Returns the least and the greatest position that the one of `rank` may have.
    pub(super) fn bounds(&self, rank: usize) -> [usize; 2] {
        let (start, span, [before, after]) = self.around(rank);
        let halves =
            [(2 * before).saturating_sub(1), if after < 255 { 2 * after + 1 } else { 512 }];
        halves.map(|share| start + (span * share / 512) as usize)
    }
}
