//! `sufflex index` as a whole process.

use std::path::PathBuf;
use std::process::Command;

use sufflex_bench::{
    Bench, Comparison, Target, call, command, fasta, libsais_suffix_array, process, scratch,
    sufflex, text,
};
use sufflex_index::Index;

/// Returns the command that indexes `genome`, and the file that it writes.
fn indexing(genome: &str, strand: &str) -> (Command, PathBuf) {
    let path = scratch(&format!("{genome}-{strand}.sfx"));
    let mut command = sufflex(&format!("index --quiet --threads 1 --strand {strand} -o"));
    command.arg(&path).arg(fasta(genome));
    (command, path)
}

/// Returns the path of an index of `genome`, which an earlier row may have built already.
pub(crate) fn saved(genome: &str, strand: &str) -> PathBuf {
    let (mut command, path) = indexing(genome, strand);
    assert!(path.exists() || command.status().is_ok_and(|status| status.success()));
    path
}

pub(crate) fn beside_genometools(bench: &Bench, table: &mut Comparison) {
    let what = "`index --strand forward`, MG1655";
    if bench.wants(what) {
        let mut gt = command("gt", "suffixerator -dna -suf -lcp -tis -db");
        gt.arg(fasta("MG1655")).arg("-indexname").arg(scratch("gt"));
        let [ours, peer] =
            bench.race([process([&mut indexing("MG1655", "forward").0]), process([&mut gt])]);
        table.time(what, ours.seconds, "`gt suffixerator`", peer.seconds, Target::AtMost(0.4));
    }
}

/// We read, sort, find the LCP values, write and sync. libsais only sorts letters that it is given.
pub(crate) fn beside_libsais(bench: &Bench, table: &mut Comparison) {
    let what = "`index --strand forward`, `genomes`";
    if bench.wants(what) {
        let letters = text("bacteria");
        let on = |threads: usize| {
            let mut command = sufflex(&format!("index -q -t {threads} --strand forward -o"));
            process([command.arg(scratch("genomes.sfx")).arg(fasta("genomes"))])
        };
        let [one, two, peer] = bench.race([on(1), on(2), call(|| libsais_suffix_array(&letters))]);
        table.time(what, one.seconds, "libsais's suffix array", peer.seconds, Target::AtMost(1.0));
        let what = format!("{what}, two threads");
        table.time(&what, two.seconds, "one thread", one.seconds, Target::AtMost(0.56));
    }
}

pub(crate) fn space(bench: &Bench, table: &mut Comparison) {
    for (strand, copies) in [("forward", 1), ("both", 2)] {
        let what = format!("`index --strand {strand}`, `bacteria`");
        if bench.wants(&what) {
            let (mut command, path) = indexing("bacteria", strand);
            let [run] = bench.once().race([process([&mut command])]);
            let symbols = copies * Index::open(&path).expect("a sound index").summary().letters;
            let each = |bytes: u64| bytes as f64 / symbols as f64;
            let (peak, file) = (run.rss as u64, path.metadata().expect("a saved file").len());
            table.figure(&format!("{what}, time"), run.seconds, "s", Target::None);
            table.figure(&format!("{what}, peak"), each(peak), "B/symbol", Target::AtMost(10.0));
            table.figure(&format!("{what}, file"), each(file), "B/symbol", Target::AtMost(8.0));
        }
    }
}
