//! Fusion trees beside binary search.

use sufflex_bench::{Bench, Comparison, Rng, Target, call};
use sufflex_succinct::{BinarySearch, FusionTree, Predecessor};

fn ask(keys: &impl Predecessor, queries: &[u64]) -> usize {
    queries.iter().flat_map(|&query| keys.predecessor(query)).map(|found| found.value).sum()
}

pub(crate) fn compare(bench: &Bench) {
    let (mut table, mut rng) = (Comparison::new("Predecessor search"), Rng::new(1));
    let queries: Vec<u64> = (0..500_000).map(|_| rng.bits()).collect();
    for len in [8, 64, 4096, 1 << 21] {
        let what = format!("`FusionTree`, {len} random keys");
        if bench.wants(&what) {
            let mut keys: Vec<u64> = (0..len).map(|_| rng.bits()).collect();
            keys.sort_unstable();
            let (tree, sorted) = (FusionTree::new(keys.clone()), BinarySearch::new(keys));
            assert_eq!(ask(&tree, &queries), ask(&sorted, &queries));
            let [ours, peer] = bench
                .race([call(|| ask(&tree, &queries)), call(|| ask(&sorted, &queries))])
                .map(|sample| sample.seconds / queries.len() as f64);
            table.time(&what, ours, "`BinarySearch`", peer, Target::None);
        }
    }
    table.print();
}
