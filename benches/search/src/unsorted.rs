//! Questions to a FASTA file that sort no suffixes.

use std::fs;

use sufflex_bench::{Bench, Comparison, Target, command, fasta, process, scratch, sufflex};

use crate::files::{sequences, written};

pub(crate) fn mems(bench: &Bench, table: &mut Comparison) {
    let (what, beside) = ("MEMs ≥ 100 of DH1 in `genomes` as FASTA", "`e-mem -n -b`");
    if bench.wants(what) {
        // It writes working files to the current folder.
        let (inputs, folder) = (["genomes", "DH1"].map(fasta), scratch("e-mem"));
        fs::create_dir_all(&folder).expect("cannot create a scratch folder");
        let inputs = inputs.map(|path| fs::canonicalize(path).expect("cannot find an input"));
        let [ours, peer] = bench.race([
            process([sufflex("compare -q -t 1 -l 100").args(&inputs)]),
            process([command("e-mem", "-l 100 -n -b").args(&inputs).current_dir(folder)]),
        ]);
        table.time(what, ours.seconds, beside, peer.seconds, Target::AtMost(0.3));
        table.bytes(&format!("{what}, peak"), ours.rss, beside, peer.rss, Target::AtMost(2.0));
    }
}

pub(crate) fn exact_track(bench: &Bench, table: &mut Comparison) {
    let (what, beside) = ("Exact mappability of `genomes`, k = 36", "k = 65, which sorts");
    if bench.wants(what) {
        let [packed, sorted] = bench.race([36, 65].map(|k| {
            let question = format!("unique -q -t 1 --kind mappability -k {k}");
            process([sufflex(&question).arg(fasta("genomes"))])
        }));
        table.time(what, packed.seconds, beside, sorted.seconds, Target::None);
        table.bytes(&format!("{what}, peak"), packed.rss, beside, sorted.rss, Target::None);
    }
}

pub(crate) fn few_patterns(bench: &Bench, table: &mut Comparison) {
    let (what, beside) = ("Five guides in `genomes` as FASTA", "50, which sort");
    if bench.wants(what) {
        let guides = sequences("guides");
        let [scanned, sorted] = bench.race([5, 50].map(|count| {
            let patterns = guides[..count].iter().map(Vec::as_slice);
            let patterns = written(&format!("guides-{count}"), patterns);
            process([sufflex("find -q -t 1 --patterns").arg(patterns).arg(fasta("genomes"))])
        }));
        table.time(what, scanned.seconds, beside, sorted.seconds, Target::None);
    }
}
