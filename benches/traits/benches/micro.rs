//! Under criterion: every implementation of every trait, and how some constructions grow.

use std::cell::LazyCell;
use std::time::Duration;

use bench_automata::{Construction, constructions};
use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use sufflex_bench::{Rng, input_or, words};
use sufflex_core::Context;

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(10_000)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500))
        .configure_from_args();
    traits(&mut criterion);
    growth_of_automata(&mut criterion);
    growth_of_words(&mut criterion);
    criterion.final_summary();
}

fn traits(criterion: &mut Criterion) {
    bench_traits::for_each_group(&input_or("ecoli").1, &mut |group| {
        let mut timed = criterion.benchmark_group(&group.title);
        timed.sampling_mode(SamplingMode::Flat);
        timed.throughput(Throughput::Elements(group.queries as u64));
        for (name, build) in &group.builders {
            let ask = LazyCell::new(build);
            for (number, question) in group.questions.iter().enumerate() {
                timed.bench_function(BenchmarkId::new(*question, name), |timer| {
                    let ask = &*ask;
                    timer.iter(|| ask(number));
                });
            }
        }
    });
}

/// Each construction at n and at 10n letters, on random DNA and on a Fibonacci word.
fn growth_of_automata(criterion: &mut Criterion) {
    let context = Context::default();
    for Construction { name, len, run, .. } in constructions() {
        let mut group = criterion.benchmark_group(format!("Growth: {name}"));
        for len in [len, 10 * len] {
            group.throughput(Throughput::Elements(len as u64));
            let dna = words::random(&mut Rng::new(1), b"ACGT", len);
            for (kind, text) in [("dna", dna), ("fibonacci", words::fibonacci(len))] {
                let id = BenchmarkId::new(kind, len);
                group.bench_function(id, |timer| timer.iter(|| run(&text, &context)));
            }
        }
    }
}

/// Each construction at n and at 10n.
fn growth_of_words(criterion: &mut Criterion) {
    for (what, _, n, make) in bench_words::CASES {
        let mut group = criterion.benchmark_group(format!("Growth: {what}"));
        for n in [n, 10 * n] {
            let work = LazyCell::new(|| make(n));
            group.bench_function(BenchmarkId::from_parameter(n), |timer| timer.iter(&*work));
        }
    }
}
