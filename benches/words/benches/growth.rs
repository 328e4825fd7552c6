//! Each construction at n and at 10n.

use criterion::{BenchmarkId, Criterion};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for (what, _, n, make) in bench_words::CASES {
        for n in [n, 10 * n] {
            let work = make(n);
            criterion.bench_with_input(BenchmarkId::new(what, n), &work, |bencher, work| {
                bencher.iter(work)
            });
        }
    }
    criterion.final_summary();
}
