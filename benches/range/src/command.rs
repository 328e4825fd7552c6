//! `sufflex window`, as a whole process.

use std::fmt::Write;
use std::fs;

use sufflex_bench::{Bench, Rng, Table, duration, fasta, process, scratch, size, sufflex, text};

pub(crate) fn run(bench: &Bench) {
    let mut table =
        Table::new("`sufflex window` from FASTA, on one thread", &["Windows", "Time", "Peak"]);
    let cases = [
        ("MG1655: one of 1,000 letters", "MG1655", "--size 1000 --step 100000000"),
        ("MG1655: the whole genome", "MG1655", ""),
        ("MG1655: a million fragments of 200 to 3,000 letters", "MG1655", "--regions"),
        ("MG1655: the same fragments, `--min-length 20`", "MG1655", "--min-length 20 --regions"),
        ("MG1655: `--size 1000 --step 1`", "MG1655", "--size 1000 --step 1"),
        ("`bacteria`: `--size 1000`", "bacteria", "--size 1000"),
        ("`bacteria`: `--size 50000`", "bacteria", "--size 50000"),
        ("`bacteria`: `--size 1000 --step 100`", "bacteria", "--size 1000 --step 100"),
        (
            "`bacteria`: the same, `--measure lcp`",
            "bacteria",
            "--size 1000 --step 100 --measure lcp",
        ),
        ("`bacteria`: `--size 100000 --step 1000`", "bacteria", "--size 100000 --step 1000"),
    ];
    for (what, genome, flags) in cases {
        if bench.wants(&format!("window command {what}")) {
            let mut command = sufflex(&format!("window --quiet --threads 1 {flags}"));
            if flags.ends_with("--regions") {
                fs::write(scratch("fragments.bed"), fragments()).unwrap();
                command.arg(scratch("fragments.bed"));
            }
            let [sample] = bench.race([process([command.arg(fasta(genome))])]);
            table.row([what, &duration(sample.seconds), &size(sample.rss)]);
        }
    }
    table.print();
}

/// Returns a BED file of a million fragments of MG1655, in no order.
fn fragments() -> String {
    let genome = fs::read_to_string(fasta("MG1655")).unwrap();
    let name = genome[1..].split_whitespace().next().expect("the genome has a name");
    let (mut rng, mut bed, genome_len) = (Rng::new(2), String::new(), text("ecoli").len());
    for _ in 0..1_000_000 {
        let len = 200 + rng.below(2801);
        let start = rng.below(genome_len - len);
        writeln!(bed, "{name}\t{start}\t{}", start + len).unwrap();
    }
    bed
}
