//! Absent words: the commands beside libsais, the window structures, and predecessor search.

mod predecessor;
mod scan;
mod windows;

use std::fs;

use sufflex_absent::{FusionColumns, Letters, MinimalFragments, ShortestAbsent};
use sufflex_bench::{
    Bench, Comparison, Target, call, fasta, libsais_suffix_array, process_to, scratch, sufflex,
    text,
};
use sufflex_core::Context;

const PEER: &str = "libsais, suffix array alone";

fn main() {
    let bench = Bench::from_args();
    let mut table = Comparison::new("Absent words, on one thread");
    commands(&bench, &mut table);
    building(&bench, &mut table);
    loading(&bench, &mut table);
    windows::beside_a_scan(&bench, &mut table);
    table.print();
    windows::all_four(&bench);
    predecessor::compare(&bench);
}

fn dna() -> Letters {
    Letters::new(b"ACGT").unwrap()
}

/// Whole processes, which read FASTA and write a file.
fn commands(bench: &Bench, table: &mut Comparison) {
    let runs = [
        ("--strand forward", "MG1655", "ecoli", Some(7_973_238), Target::AtMost(5.0)),
        ("--strand forward --count", "MG1655", "ecoli", None, Target::None),
        ("--shortest", "MG1655", "ecoli", Some(52), Target::AtMost(1.0)),
        ("--shortest", "bacteria", "bacteria", None, Target::AtMost(1.0)),
    ];
    for (flags, genome, letters, rows, target) in runs {
        let what = format!("`absent {flags}` on {genome}, to a file");
        if !bench.wants(&what) {
            continue;
        }
        let (letters, output) = (text(letters), scratch("absent.txt"));
        let mut command = sufflex(&format!("absent --threads 1 {flags}"));
        let [ours, peer] = bench.race([
            process_to(&output, [command.arg(fasta(genome))]),
            call(|| libsais_suffix_array(&letters)),
        ]);
        let written = fs::read(output).unwrap().iter().filter(|&&byte| byte == b'\n').count();
        assert_eq!(written, rows.unwrap_or(written.max(1)), "{what}");
        table.time(&what, ours.seconds, PEER, peer.seconds, target);
    }
}

fn building(bench: &Bench, table: &mut Comparison) {
    for (name, space) in [("ecoli", Target::None), ("bacteria", Target::AtMost(3.0))] {
        let what = format!("Build `MinimalFragments` on `{name}`");
        if bench.wants(&what) {
            let (text, mut bytes) = (text(name), 0);
            let build = || {
                let fragments = MinimalFragments::new(&text, &dna(), &Context::default()).unwrap();
                bytes = fragments.size_in_bytes();
                fragments
            };
            let [ours, peer] = bench.race([call(build), call(|| libsais_suffix_array(&text))]);
            table.time(&what, ours.seconds, PEER, peer.seconds, Target::AtMost(1.0));
            let each = bytes.max(ours.kept) as f64 / text.len() as f64;
            table.figure(&format!("{what}, size"), each, "B/letter", space);
        }
    }
}

fn loading(bench: &Bench, table: &mut Comparison) {
    let rows = ["Load `MinimalFragments` of `ecoli`", "Load `FusionColumns` of `ecoli`"];
    if !rows.iter().any(|row| bench.wants(row)) {
        return;
    }
    let (text, letters, context) = (&text("ecoli"), &dna(), &Context::default());
    let path = &scratch("columns");
    MinimalFragments::new(text, letters, context).unwrap().save(path, context).unwrap();
    let samples = bench.race([
        call(|| MinimalFragments::load(path, text, context).unwrap()),
        call(|| MinimalFragments::new(text, letters, context).unwrap()),
        call(|| FusionColumns::load(path, text, context).unwrap()),
        call(|| FusionColumns::new(text, letters, context).unwrap()),
    ]);
    for (row, [load, build]) in rows.into_iter().zip(samples.as_chunks().0) {
        table.time(row, load.seconds, "building it", build.seconds, Target::None);
    }
}
