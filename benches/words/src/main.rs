//! Each construction at n and at 10n.

use sufflex_bench::{Bench, Table, call, duration, number};

fn main() {
    let bench = Bench::from_args();
    let mut table = Table::new("Words: growth", &["What", "Bound", "n", "At n", "At 10n", "Ratio"]);
    for (what, bound, n, make) in bench_words::CASES {
        if bench.wants(what) {
            let [small, large] =
                bench.race([n, 10 * n].map(make).map(call)).map(|sample| sample.seconds);
            let ratio = number(large / small) + "×";
            table.row([what, bound, &n.to_string(), &duration(small), &duration(large), &ratio]);
        }
    }
    table.print();
}
