//! A hash table of the words that start at every so many positions of a text.

use sufflex_core::{Context, Error, Reservation, Text, prefetch};

const PHASE: &str = "sampling the reference";
/// The longest seed. More letters would hardly make one rarer.
const MOST_LETTERS: usize = 32;
/// With a shorter step, the table would be as large as a suffix array.
const LEAST_STEP: usize = 4;
/// Longer steps would save nothing beside reading the text.
const MOST_PERIOD: usize = 1 << 10;
const BYTES_EACH: u64 = 12;
/// Entering a seed costs as much as so many lookups, if its memory is counted too.
const ENTERING: usize = 2;
const BATCH: usize = 128;

/// Returns a length at which seeds of `text` are rare by chance, if there is a short one.
pub(super) fn seed_len(text: Text<'_>, min_len: usize) -> Option<usize> {
    let mut counts = [0.0f64; 256];
    let sample = (0..text.len()).step_by((text.len() >> 12) | 1).filter_map(|at| text.letter(at));
    sample.for_each(|letter| counts[usize::from(letter)] += 1.0);
    let all: f64 = counts.iter().sum();
    let alike: f64 = counts.iter().map(|count| (count / all).powi(2)).sum();
    let least =
        (1..=MOST_LETTERS).find(|&len| alike.powi(len as i32) * text.len() as f64 <= 0.25)?;
    // Real texts repeat far more than chance has it, so a long match can spare more letters.
    Some(least.max(MOST_LETTERS.min(min_len / 3)))
}

/// Which seeds are taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Steps {
    pub(super) seed_len: usize,
    /// Those that start at the multiples of these two, which are coprime.
    reference: usize,
    pub(super) query: usize,
}

impl Steps {
    /// Returns the cheapest steps that miss no match of `min_len` letters, for a reference of `len`
    /// letters and queries of `lookups`, with a table of at most `bytes`.
    pub(super) fn choose(
        min_len: usize,
        seed_len: usize,
        len: usize,
        lookups: usize,
        bytes: u64,
    ) -> Option<Self> {
        let period = (min_len.checked_sub(seed_len)? + 1).min(MOST_PERIOD);
        let most_seeds = (bytes / BYTES_EACH).min(u64::from(Seeds::END));
        let with_query = |query: usize| {
            let reference =
                (LEAST_STEP..=period / query).rfind(|&step| are_coprime(step, query))?;
            (len.div_ceil(reference) as u64 <= most_seeds).then_some(Self {
                seed_len,
                reference,
                query,
            })
        };
        let cost = |steps: &Self| ENTERING * (len / steps.reference) + lookups / steps.query;
        (1..=period / LEAST_STEP).filter_map(with_query).min_by_key(cost)
    }

    /// Returns the distance from one common seed of a match to the next.
    #[inline]
    pub(super) fn period(&self) -> usize {
        self.reference * self.query
    }
}

fn are_coprime(a: usize, b: usize) -> bool {
    if b == 0 { a == 1 } else { are_coprime(b, a % b) }
}

/// Chains of seeds, each of which is known by its number: its start over the step.
#[derive(Debug)]
pub(super) struct Seeds {
    pub(super) steps: Steps,
    /// Keeps the letters of a seed among [`MOST_LETTERS`].
    masks: [u64; MOST_LETTERS / 8],
    heads: Vec<u32>,
    /// For each seed, the next in its chain and the low half of its hash.
    links: Vec<[u32; 2]>,
    room: Reservation,
}

impl Seeds {
    pub(super) const END: u32 = u32::MAX;

    pub(super) fn new(text: Text<'_>, steps: Steps, context: &Context) -> Result<Self, Error> {
        let (mut room, step) = (context.reservation(PHASE), steps.reference);
        let count = text.len().div_ceil(step).max(1);
        let (heads, links) = (room.filled(count, Self::END)?, room.filled(count, [0; 2])?);
        let mask = |word: usize| {
            let letters = steps.seed_len.saturating_sub(8 * word).min(8);
            u64::MAX.unbounded_shr(64 - 8 * letters as u32)
        };
        let mut seeds = Self { steps, masks: std::array::from_fn(mask), heads, links, room };
        let (mut batch, mut next_report) = (Vec::with_capacity(BATCH), 0);
        for piece in text.pieces().filter(|piece| piece.len() >= steps.seed_len) {
            for number in piece.start.div_ceil(step)..=(piece.end - steps.seed_len) / step {
                batch.push((number, seeds.request(&text.symbols()[number * step..])));
                if batch.len() == BATCH {
                    seeds.enter(&mut batch);
                    if number >= next_report {
                        context.step(PHASE, number, count)?;
                        next_report = number + (1 << 18);
                    }
                }
            }
        }
        seeds.enter(&mut batch);
        Ok(seeds)
    }

    fn enter(&mut self, batch: &mut Vec<(usize, u64)>) {
        for (number, hash) in batch.drain(..) {
            let slot = self.slot(hash);
            self.links[number] = [self.heads[slot], hash as u32];
            self.heads[slot] = number as u32;
        }
    }

    pub(super) fn size_in_bytes(&self) -> u64 {
        self.room.bytes()
    }

    #[inline]
    fn slot(&self, hash: u64) -> usize {
        (((hash >> 32) * self.heads.len() as u64) >> 32) as usize
    }

    /// Returns the hash of the seed that `letters` start with, and prefetches its chain's head.
    #[inline]
    pub(super) fn request(&self, letters: &[u8]) -> u64 {
        const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
        let seed: [u8; MOST_LETTERS] = letters
            .first_chunk()
            .copied()
            .unwrap_or_else(|| std::array::from_fn(|at| letters.get(at).copied().unwrap_or(0)));
        let words = seed.as_chunks().0.iter().zip(self.masks);
        let hash = words.fold(ODD, |hash, (&word, mask)| {
            let product = u128::from(hash ^ u64::from_le_bytes(word) & mask) * u128::from(ODD);
            product as u64 ^ (product >> 64) as u64
        });
        prefetch(&self.heads, self.slot(hash));
        hash
    }

    /// Returns the first seed in the chain of `hash`, and prefetches it.
    #[inline]
    pub(super) fn first(&self, hash: u64) -> u32 {
        self.fetched(self.heads[self.slot(hash)])
    }

    /// Returns where `seed` starts, whether it may have `hash`, and the next, which it prefetches.
    #[inline]
    pub(super) fn step(&self, seed: u32, hash: u64) -> (usize, bool, u32) {
        let [next, tag] = self.links[seed as usize];
        (seed as usize * self.steps.reference, tag == hash as u32, self.fetched(next))
    }

    #[inline]
    fn fetched(&self, seed: u32) -> u32 {
        // To ask for an address that is not mapped would cost a search of the page tables.
        prefetch(&self.links, (seed as usize).min(self.links.len() - 1));
        seed
    }
}
