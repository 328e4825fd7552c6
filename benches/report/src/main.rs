//! `sufflex report` beside `sufflex index`, and the size of its page.

use std::fs;
use std::path::PathBuf;

use sufflex_bench::{Bench, Comparison, Rng, Target, fasta, process, scratch, sufflex, text};

/// Writes 100,000 reads of 150 letters from `ecoli`.
fn reads() -> PathBuf {
    let (genome, mut rng, path) = (text("ecoli"), Rng::new(1), scratch("reads.fasta"));
    let read = |number| {
        let start = rng.below(genome.len() - 150);
        [format!(">read{number}\n").as_bytes(), &genome[start..start + 150], b"\n"].concat()
    };
    fs::write(&path, (0..100_000).flat_map(read).collect::<Vec<_>>())
        .expect("cannot write the reads");
    path
}

fn main() {
    let bench = Bench::from_args();
    let mut table = Comparison::new("The report, whole process, one thread");
    for (name, input, target) in [
        ("MG1655", fasta("MG1655"), Target::AtMost(10.0)),
        ("100,000 reads", reads(), Target::None),
        ("`bacteria`", fasta("bacteria"), Target::None),
    ] {
        let what = format!("`report` on {name}");
        if bench.wants(&what) {
            let run = |command: &str| {
                process([sufflex(command)
                    .arg(&input)
                    .args(["--threads", "1", "-o"])
                    .arg(scratch(command))])
            };
            let [report, index] = bench.race([run("report"), run("index")]);
            table.time(&what, report.seconds, "`index`", index.seconds, target);
            let bytes = fs::metadata(scratch("report")).expect("there is no page").len();
            table.figure(&format!("{what}, page"), bytes as f64 / 1e6, "MB", Target::AtMost(2.0));
        }
    }
    table.print();
}
