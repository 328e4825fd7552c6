//! How many words of one length each two sources share.

use sufflex_core::{Context, Error, LcpAccess, Position, Reservation, SuffixView, Symbol};

use crate::scan::for_each_group;
use crate::sources::{SourceSet, Sources};

const PHASE: &str = "counting shared words";

/// The machine words that hold a source's bits for one batch of sets.
const BATCH: usize = 16;

/// The numbers of distinct words of one length in each source, and in both of each two.
#[derive(Debug)]
pub struct SharedWords {
    distinct: Vec<usize>,
    /// The pairs below the diagonal, row by row.
    shared: Vec<usize>,
    _room: Reservation,
}

impl SharedWords {
    /// Returns the memory that it takes to count the words of so many `sources`.
    pub fn bytes_for(sources: usize) -> u64 {
        ((sources as u64 / 2 + 5 + BATCH as u64) * 8).saturating_mul(sources as u64)
    }

    /// Returns the number of distinct words of `source`.
    pub fn distinct(&self, source: usize) -> usize {
        self.distinct[source]
    }

    /// Returns the number of distinct words that occur in both sources.
    pub fn shared(&self, a: usize, b: usize) -> usize {
        if a == b { self.distinct[a] } else { self.shared[row(a.max(b)) + a.min(b)] }
    }

    /// Returns the words in both sources over those in either, or 0 if neither has any.
    pub fn jaccard(&self, a: usize, b: usize) -> f64 {
        let either = self.distinct[a] + self.distinct[b] - self.shared(a, b);
        self.shared(a, b) as f64 / either.max(1) as f64
    }
}

/// Returns where the pairs of `source` with those before it start.
fn row(source: usize) -> usize {
    source * source.saturating_sub(1) / 2
}

/// Counts exactly the distinct words of `k` letters that each two sources share. A `k` of 0 is read
/// as 1. On both strands a word and its reverse complement count as one.
///
/// A word that m of s sources have is counted in the cheapest of three ways: by the pairs of those
/// m, by the pairs of the others, or as one bit of 64 in a product of bit matrices. So it takes
/// O(n + s²) time and a further O(min(m², (s − m)², s² / 64)) for each distinct word, and s² / 2
/// words of space.
///
/// ```
/// let text = sufflex_repeats::Collection::from_pieces(["banana", "canal"]);
/// let arrays = sufflex_repeats::SuffixArrays::new(&text)?;
/// let sources = sufflex_repeats::Sources::one_strand([0, 7], 12);
/// let words = sufflex_repeats::shared_words(arrays.view(), &sources, 2, &Default::default())?;
/// assert_eq!((words.distinct(0), words.distinct(1), words.shared(0, 1)), (3, 4, 2));
/// assert_eq!(words.jaccard(0, 1), 0.4);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn shared_words<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    sources: &Sources,
    k: usize,
    context: &Context,
) -> Result<SharedWords, Error> {
    sources.check(view.len())?;
    let (k, count) = (k.max(1), sources.count());
    let mut room = context.reserve(PHASE, SharedWords::bytes_for(count))?;
    // The set reserves its own share.
    room.shrink(8 * count as u64);
    let (mut pairs, mut met) = (Pairs::new(count), SourceSet::new(sources, PHASE, context)?);
    // Every site counts until it proves to be a further one of a word in its source.
    let mut distinct = vec![0; count];
    for piece in view.text().pieces().take_while(|piece| piece.start < sources.forward_len()) {
        distinct[sources.of(piece.start)] += piece.len().saturating_sub(k - 1);
    }
    let mut set = Vec::with_capacity(count);
    for_each_group(view.lcp(), k, 2, PHASE, context, |ranks| {
        let starts = view.suffixes()[ranks].iter().map(|start| start.to_usize());
        let (first, last) =
            starts.clone().fold((usize::MAX, 0), |(a, b), at| (a.min(at), b.max(at)));
        let image = sources.first_of_image(last, k);
        if first <= image {
            // A word that is its own image has each of its sites on both halves.
            let end = if first == image { sources.forward_len() } else { usize::MAX };
            met.clear();
            set.clear();
            for source in starts.filter(|&start| start < end).map(|start| sources.of(start)) {
                match met.insert(source) {
                    true => set.push(source),
                    false => distinct[source] = distinct[source].saturating_sub(1),
                }
            }
            pairs.add(&mut set, &met);
        }
        Ok::<_, Error>(())
    })?;
    Ok(SharedWords { distinct, shared: pairs.finish(), _room: room })
}

/// Counts, for each two sources, the sets that hold both.
struct Pairs {
    counts: Vec<usize>,
    /// The number of sets that were counted by what they lack, and how many lacked each source.
    full: usize,
    lacking: Vec<usize>,
    /// For each source, a bit for each set that waits.
    bits: Vec<[u64; BATCH]>,
    waiting: usize,
}

impl Pairs {
    fn new(sources: usize) -> Self {
        Self {
            counts: vec![0; row(sources)],
            full: 0,
            lacking: vec![0; sources],
            bits: vec![[0; BATCH]; sources],
            waiting: 0,
        }
    }

    /// Adds `set`, whose members are also those of `met`.
    #[inline]
    fn add(&mut self, set: &mut Vec<usize>, met: &SourceSet) {
        let (all, size) = (self.lacking.len(), set.len());
        if size < 2 {
            return;
        }
        if size == all {
            self.full += 1;
        } else if size.min(all - size) * 8 > all {
            let (word, bit) = (self.waiting / 64, 1 << (self.waiting % 64));
            set.iter().for_each(|&source| self.bits[source][word] |= bit);
            self.waiting += 1;
            if self.waiting == 64 * BATCH {
                self.multiply();
            }
        } else {
            if 2 * size > all {
                set.clear();
                set.extend((0..all).filter(|&source| !met.contains(source)));
                set.iter().for_each(|&source| self.lacking[source] += 1);
                self.full += 1;
            } else {
                set.sort_unstable();
            }
            for (number, &source) in set.iter().enumerate() {
                let counts = &mut self.counts[row(source)..];
                set[..number].iter().for_each(|&other| counts[other] += 1);
            }
        }
    }

    fn multiply(&mut self) {
        for (source, own) in self.bits.iter().enumerate().filter(|(_, own)| **own != [0; BATCH]) {
            for (count, other) in self.counts[row(source)..].iter_mut().zip(&self.bits[..source]) {
                *count += own
                    .iter()
                    .zip(other)
                    .map(|(a, b)| (a & b).count_ones() as usize)
                    .sum::<usize>();
            }
        }
        self.bits.fill([0; BATCH]);
        self.waiting = 0;
    }

    fn finish(mut self) -> Vec<usize> {
        self.multiply();
        for (source, &own) in self.lacking.iter().enumerate() {
            for (count, &other) in
                self.counts[row(source)..].iter_mut().zip(&self.lacking[..source])
            {
                *count = *count + self.full - own - other;
            }
        }
        self.counts
    }
}
