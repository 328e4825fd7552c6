//! Reading, indexing and searching. Everything runs on one thread unless its row says otherwise.

mod building;
mod reading;
mod searching;

use sufflex_bench::{Bench, Comparison};

fn main() {
    let bench = Bench::from_args();
    let mut table = Comparison::new("Indexing and searching");
    building::beside_genometools(&bench, &mut table);
    building::beside_libsais(&bench, &mut table);
    building::space(&bench, &mut table);
    searching::one_pattern(&bench, &mut table);
    searching::a_million_patterns(&bench, &mut table);
    reading::compressed(&bench, &mut table);
    table.print();
}
