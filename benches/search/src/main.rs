//! Queries against an index, as whole processes. Each runs on one thread unless its row says otherwise.

mod files;
mod inexact;
mod mappability;
mod reads;
mod unsorted;

use sufflex_bench::{Bench, Comparison};

fn main() {
    let bench = Bench::from_args();
    let mut table = Comparison::new("Queries against an index");
    reads::many(&bench, &mut table);
    reads::one(&bench, &mut table);
    reads::memory(&bench, &mut table);
    reads::repetitive(&bench, &mut table);
    inexact::guides(&bench, &mut table);
    inexact::primer(&bench, &mut table);
    inexact::off_targets(&bench, &mut table);
    mappability::tracks(&bench, &mut table);
    unsorted::mems(&bench, &mut table);
    unsorted::exact_track(&bench, &mut table);
    unsorted::few_patterns(&bench, &mut table);
    table.print();
}
