//! Range minimum, with its position, beside vers-vecs's `FastRmq`.

use sufflex_bench::{Bench, Comparison, Rng, Target, libsais_suffix_array, text};
use sufflex_succinct::{BlockedMin, RangeMin};
use vers_vecs::FastRmq;

use crate::queries::{Agreed, COUNT, each};

/// The greatest length of a range. Lengths up to it are equally likely.
const SPANS: [(&str, usize); 4] =
    [("any range", usize::MAX), ("up to 65,536", 1 << 16), ("up to 1,024", 1024), ("up to 64", 64)];

pub(crate) fn measure(bench: &Bench, targets: &mut Comparison) {
    let random: fn() -> Vec<u32> = || {
        let mut rng = Rng::new(1);
        (0..48_000_000).map(|_| rng.bits() as u32).collect()
    };
    let lcp: fn() -> Vec<u32> = || kasai(&text("bacteria"));
    for (array, make) in [("48 M random values", random), ("LCP of `bacteria`", lcp)] {
        let rows = SPANS.map(|(span, longest)| (format!("Minimum, {array}, {span}"), longest));
        if !rows.iter().any(|(what, _)| bench.wants(what)) {
            continue;
        }
        let values = make();
        let ours = BlockedMin::new(&values[..]);
        let peer = FastRmq::from_vec(values.iter().map(|&value| value.into()).collect());
        for (what, longest) in rows.iter().filter(|(what, _)| bench.wants(what)) {
            let ranges = ranges(values.len(), *longest);
            let find =
                |(first, last): (usize, usize)| ours.min(first..last + 1).expect("not empty");
            // The peer may give any of several equal minima, so only the values must agree.
            for &(first, last) in &ranges[..COUNT / 64] {
                assert_eq!(find((first, last)).value as u64, peer[peer.range_min(first, last)]);
            }
            let sums = [Agreed::default(), Agreed::default()];
            let times = bench.race([
                sums[0].contender(|| each(&ranges, |range| find(range).position)),
                sums[1].contender(|| each(&ranges, |(first, last)| peer.range_min(first, last))),
            ]);
            let [ours, peer] = times.map(|sample| sample.seconds / COUNT as f64);
            targets.time(what, ours, "vers-vecs FastRmq", peer, Target::AtMost(0.5));
        }
    }
}

/// Returns the first and the last position of random ranges.
fn ranges(len: usize, longest: usize) -> Vec<(usize, usize)> {
    let mut rng = Rng::new(2);
    let range = |_| {
        let width = rng.below(longest.min(len));
        let first = rng.below(len - width);
        (first, first + width)
    };
    (0..COUNT).map(range).collect()
}

fn kasai(text: &[u8]) -> Vec<u32> {
    let suffixes = libsais_suffix_array(text);
    let mut ranks = vec![0u32; text.len()];
    (0..).zip(&suffixes).for_each(|(rank, &start)| ranks[start as usize] = rank);
    let (mut lcp, mut common) = (vec![0; text.len()], 0);
    for (start, &rank) in ranks.iter().enumerate().filter(|&(_, &rank)| rank > 0) {
        let (ours, before) = (&text[start..], &text[suffixes[rank as usize - 1] as usize..]);
        common += ours.iter().zip(before).skip(common).take_while(|(a, b)| a == b).count();
        lcp[rank as usize] = common as u32;
        common = common.saturating_sub(1);
    }
    lcp
}
