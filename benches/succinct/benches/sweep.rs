//! Every implementation, from sizes inside the cache to sizes beyond it.
#![allow(missing_docs, reason = "criterion's macros make public functions")]

use std::hint::black_box;

use criterion::{BenchmarkId, Criterion, Throughput, criterion_group, criterion_main};
use sufflex_bench::Rng;
use sufflex_succinct::{
    BlockedMin, RangeMin, Rank, RankSelect, Select, SparseTable, SuccinctMin, SucdsRankSelect,
};

const QUERIES: usize = 1 << 18;

fn sweep<Q: Clone, A>(
    criterion: &mut Criterion,
    (group, name, len): (&str, &str, usize),
    mut query: impl FnMut(&mut Rng) -> Q,
    answer: impl Fn(Q) -> A,
) {
    let mut rng = Rng::new(2);
    let queries: Vec<Q> = (0..QUERIES).map(|_| query(&mut rng)).collect();
    let mut group = criterion.benchmark_group(group);
    group.throughput(Throughput::Elements(QUERIES as u64)).sample_size(20);
    group.bench_function(BenchmarkId::new(name, len), |bencher| {
        bencher.iter(|| queries.iter().for_each(|query| drop(black_box(answer(query.clone())))));
    });
}

fn bits(criterion: &mut Criterion) {
    fn both(criterion: &mut Criterion, name: &str, bits: impl Rank + Select) {
        let (len, ones) = (bits.len(), bits.count_ones());
        sweep(criterion, ("rank", name, len), |rng| rng.below(len), |at| bits.rank(at));
        sweep(criterion, ("select", name, len), |rng| rng.below(ones), |rank| bits.select(rank));
    }
    let mut rng = Rng::new(1);
    for len in [1 << 16, 1 << 23, 1 << 30] {
        let words: Vec<u64> = (0..len / 64).map(|_| rng.bits()).collect();
        both(criterion, "RankSelect", RankSelect::new(&words, len));
        both(criterion, "SucdsRankSelect", SucdsRankSelect::new(&words, len));
    }
}

fn minima(criterion: &mut Criterion) {
    fn one(criterion: &mut Criterion, name: &str, len: usize, minima: impl RangeMin) {
        sweep(criterion, ("min", name, len), |rng| rng.range_in(len), |range| minima.min(range));
    }
    let mut rng = Rng::new(1);
    for len in [1 << 12, 1 << 17, 1 << 22] {
        let values: Vec<u32> = (0..len).map(|_| rng.bits() as u32).collect();
        one(criterion, "BlockedMin", len, BlockedMin::new(&values[..]));
        one(criterion, "SparseTable", len, SparseTable::new(&values[..]));
        one(criterion, "SuccinctMin", len, SuccinctMin::new(&values[..]));
    }
}

criterion_group!(benches, bits, minima);
criterion_main!(benches);
