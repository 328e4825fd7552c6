//! Each construction at n and at 10n letters, on random DNA and on a Fibonacci word.

use std::time::Duration;

use bench_automata::{Construction, constructions};
use criterion::{BenchmarkId, Criterion, Throughput};
use sufflex_bench::{Rng, words};
use sufflex_core::Context;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    let context = Context::default();
    for Construction { name, len, run, .. } in constructions() {
        let mut group = criterion.benchmark_group(name);
        for len in [len, 10 * len] {
            group.throughput(Throughput::Elements(len as u64));
            let dna = words::random(&mut Rng::new(1), b"ACGT", len);
            for (kind, text) in [("dna", dna), ("fibonacci", words::fibonacci(len))] {
                let id = BenchmarkId::new(kind, len);
                group.bench_function(id, |timer| timer.iter(|| run(&text, &context)));
            }
        }
        group.finish();
    }
    criterion.final_summary();
}
