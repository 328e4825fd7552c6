//! Rank and select beside the fastest peer that takes at most 4% extra space.
#![allow(unsafe_code, reason = "each peer is asked through its fastest, unchecked call")]

use bitm::{BinaryRankSearch, CombinedSampling, Rank as _, RankSelect101111, Select as _};
use quadrank::{BiRank16, BiRanker};
use sufflex_bench::{Bench, Comparison, Contender, Rng, Table, Target, duration, heap_in_use};
use sufflex_succinct::{BitAccess, Rank, RankSelect, Select};
use sux::bits::BitVec;
use sux::rank_sel::{SelectAdapt, SelectSmall};
use sux::traits::{RankUnchecked, SelectUnchecked};
use vers_vecs::RsVec;

use crate::queries::{Agreed, COUNT, each, each_prefetched, with_bit_instructions};

const MOST_EXTRA: f64 = 4.0;
/// The queries that one call of a batch method is given.
const BATCH: usize = 4096;

/// Makes the word of an index.
type Words = fn(&mut Rng, usize) -> u64;

const VECTORS: [(&str, usize, Words); 5] = [
    ("2^30 random bits", 1 << 30, |rng, _| rng.bits()),
    ("2^25 random bits", 1 << 25, |rng, _| rng.bits()),
    ("2^20 random bits", 1 << 20, |rng, _| rng.bits()),
    ("2^28 bits, 1 in 32 set", 1 << 28, |rng, _| (0..5).fold(!0, |word, _| word & rng.bits())),
    ("2^28 bits in dense and sparse stretches", 1 << 28, |rng, index| {
        let is_dense = Rng::new(index as u64 / 50).below(3) == 0;
        (0..if is_dense { 1 } else { 5 }).fold(!0, |word, _| word & rng.bits())
    }),
];

/// A structure, and the space that it takes beyond the bits, in per cent.
struct Built<T> {
    name: &'static str,
    extra: f64,
    bits: T,
}

fn build<T>(name: &'static str, len: usize, make: impl FnOnce() -> T) -> Built<T> {
    let before = heap_in_use();
    let bits = make();
    Built { name, extra: (heap_in_use() - before) as f64 * 800.0 / len as f64 - 100.0, bits }
}

/// A structure's queries in a default build, and with the processor's bit instructions.
struct Entry<'a> {
    name: &'static str,
    extra: f64,
    runs: [Contender<'a>; 2],
}

macro_rules! entry {
    ($agreed:ident, $built:ident, |$bits:ident| $total:expr) => {{
        let $bits = &$built.bits;
        let tuned = || {
            with_bit_instructions(
                #[inline(always)]
                || $total,
            )
        };
        let runs = [$agreed.contender(|| $total), $agreed.contender(tuned)];
        Entry { name: $built.name, extra: $built.extra, runs }
    }};
}

/// Adds a row to `targets` for each vector and query, and returns every contender's figures.
pub(crate) fn measure(bench: &Bench, targets: &mut Comparison) -> Table {
    let columns = ["Query", "Structure", "Extra space", "Default build", "With POPCNT and AVX2"];
    let mut details = Table::new("Rank and select on 2^30 random bits: every contender", &columns);
    for (vector, len, word) in VECTORS {
        let rows = ["Rank", "Rank in a batch", "Select"].map(|query| format!("{query}, {vector}"));
        if !rows.iter().any(|row| bench.wants(row)) {
            continue;
        }
        let mut rng = Rng::new(1);
        let words: Vec<u64> = (0..len / 64).map(|index| word(&mut rng, index)).collect();
        enter(&words, &mut |query, entries| {
            let what = format!("{query}, {vector}");
            if bench.wants(&what) {
                let details = (len == 1 << 30).then_some(&mut details);
                race(bench, query, &what, entries, targets, details);
            }
        });
    }
    details
}

/// Builds every structure over `words`, and calls `race` for each kind of query, ours first.
fn enter(words: &[u64], race: &mut dyn FnMut(&str, Vec<Entry<'_>>)) {
    let len = 64 * words.len();
    // SAFETY: the words hold exactly `len` bits.
    let sux_bits = || unsafe { BitVec::from_raw_parts(words.to_vec(), len) };
    let ours = build("sufflex RankSelect", len, || RankSelect::new(words, len));
    // Its first build starts a pool of threads, which must not count as its space.
    drop(BiRank16::new_packed(words));
    let quadrank = build("quadrank BiRank16", len, || BiRank16::new_packed(words));
    let small = build("sux RankSmall, SelectSmall", len, || {
        SelectSmall::new(sux::rank_small![u64: 3; sux_bits()])
    });
    let adapt = build("sux SelectAdapt", len, || {
        let sizes = [3.9, 1.95]
            .into_iter()
            .map(|percent| build("", len, || SelectAdapt::with_overhead(sux_bits(), percent, 3)));
        // It rounds its size up by as much as a factor of two.
        sizes.into_iter().find(|built| built.extra <= MOST_EXTRA).expect("half must fit").bits
    });
    let bitm = build("bitm RankSelect101111", len, || {
        RankSelect101111::<CombinedSampling, BinaryRankSearch>::from(Box::from(words))
    });
    let vers =
        build("vers-vecs RsVec", len, || RsVec::from_bit_vec(vers_vecs::BitVec::from_limbs(words)));

    let mut rng = Rng::new(2);
    let places: &[usize] = &(0..COUNT).map(|_| rng.below(len)).collect::<Vec<_>>();
    let ranks: &[usize] =
        &(0..COUNT).map(|_| rng.below(ours.bits.count_ones())).collect::<Vec<_>>();
    let (ranked, selected) = (Agreed::default(), Agreed::default());
    // SAFETY: every place is inside the vector, and every rank less than the number of ones.
    let [rank, batch, select] = unsafe {
        let rank = vec![
            entry!(ranked, ours, |bits| each(places, |at| bits.rank(at))),
            entry!(ranked, quadrank, |bits| each(places, |at| bits.rank_unchecked(at) as usize)),
            entry!(ranked, small, |bits| each(places, |at| bits.rank_unchecked(at))),
            entry!(ranked, bitm, |bits| each(places, |at| bits.rank_unchecked(at))),
            entry!(ranked, vers, |bits| each(places, |at| bits.rank1(at))),
        ];
        let batch = vec![
            entry!(ranked, ours, |bits| in_batches(bits, places)),
            entry!(ranked, quadrank, |bits| {
                each_prefetched(places, |at| bits.prefetch(at), |at| bits.rank_unchecked(at) as _)
            }),
            entry!(ranked, bitm, |bits| {
                each_prefetched(places, |at| bits.prefetch(at), |at| bits.rank_unchecked(at))
            }),
        ];
        let select = vec![
            entry!(selected, ours, |bits| each(ranks, |rank| bits.select(rank).unwrap_or(0))),
            entry!(selected, small, |bits| each(ranks, |rank| bits.select_unchecked(rank))),
            entry!(selected, adapt, |bits| each(ranks, |rank| bits.select_unchecked(rank))),
            entry!(selected, bitm, |bits| each(ranks, |rank| bits.select_unchecked(rank))),
            entry!(selected, vers, |bits| each(ranks, |rank| bits.select1(rank))),
        ];
        [rank, batch, select]
    };
    race("Rank", rank);
    race("Rank in a batch", batch);
    race("Select", select);
}

fn in_batches(bits: &RankSelect, places: &[usize]) -> usize {
    let mut ranks = [0; BATCH];
    let total = |places: &[usize]| {
        bits.rank_batch(places, &mut ranks[..places.len()]);
        ranks[..places.len()].iter().sum::<usize>()
    };
    places.chunks(BATCH).map(total).sum()
}

fn race(
    bench: &Bench,
    query: &str,
    what: &str,
    entries: Vec<Entry<'_>>,
    targets: &mut Comparison,
    details: Option<&mut Table>,
) {
    let builds = if details.is_some() { 2 } else { 1 };
    let labels: Vec<_> = entries.iter().map(|entry| (entry.name, entry.extra)).collect();
    let runs = entries.into_iter().flat_map(|entry| entry.runs.into_iter().take(builds));
    let samples = bench.race_all(runs.collect());
    let times: Vec<f64> = samples.iter().map(|sample| sample.seconds / COUNT as f64).collect();
    let results: Vec<_> = labels.into_iter().zip(times.chunks(builds)).collect();
    if let Some(details) = details {
        for &((name, extra), times) in &results {
            let extra = format!("{extra:.2}%");
            details.row([query, name, &extra, &duration(times[0]), &duration(times[1])]);
        }
    }
    let ((_, extra), ours) = results[0];
    assert!(extra <= MOST_EXTRA, "our index takes {extra}%");
    let peers = results[1..].iter().filter(|((_, extra), _)| *extra <= MOST_EXTRA);
    let ((name, _), peer) = peers.min_by(|a, b| a.1[0].total_cmp(&b.1[0])).expect("no peer fits");
    let bound = if query == "Select" { 1.0 } else { 0.95 };
    targets.time(what, ours[0], name, peer[0], Target::AtMost(bound));
}
