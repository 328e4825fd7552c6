//! Rank, select and range minimum beside their peers, for independent random queries.

mod bits;
mod minima;
mod queries;

use sufflex_bench::{Bench, Comparison};

fn main() {
    let bench = Bench::from_args();
    let mut targets = Comparison::new("Rank, select and range minimum: one query");
    let contenders = bits::measure(&bench, &mut targets);
    minima::measure(&bench, &mut targets);
    targets.print();
    contenders.print();
}
