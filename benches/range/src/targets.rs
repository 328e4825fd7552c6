//! The default method against its targets.

use sufflex_bench::{Bench, Comparison, Target, call, libsais_suffix_array, text};
use sufflex_core::Context;
use sufflex_range::{BridgeIndex, LinearRange, RangeLcp};
use sufflex_sais::SuffixArrays;

use crate::{queries, random_ranges, ranges};

pub(crate) fn run(bench: &Bench) {
    let mut table = Comparison::new("Range LCP with optimal bridges, on one thread");
    let (ecoli, context) = (text("ecoli"), &Context::default());
    let arrays = SuffixArrays::new(&ecoli).unwrap();
    let build = || BridgeIndex::new(arrays.view(), context).unwrap();
    let per_letter = |bytes: usize| bytes as f64 / ecoli.len() as f64;

    let what = "Build on `ecoli`, given its arrays";
    if bench.wants(what) {
        let long = || BridgeIndex::with_min_len(arrays.view(), 20, context).unwrap();
        let [ours, long, peer] =
            bench.race([call(build), call(long), call(|| libsais_suffix_array(&ecoli))]);
        let sorter = "libsais, suffix array";
        table.time(what, ours.seconds, sorter, peer.seconds, Target::AtMost(20.0));
        table.figure("Its peak", per_letter(ours.heap), "B/letter", Target::AtMost(48.0));
        table.figure(
            "The index, with witnesses",
            per_letter(ours.kept),
            "B/letter",
            Target::AtMost(24.0),
        );
        table.time(
            "Build for heights of 20 and more",
            long.seconds,
            sorter,
            peer.seconds,
            Target::None,
        );
        table.figure("That index", per_letter(long.kept), "B/letter", Target::None);
    }

    let what = "Build on `bacteria`, given its arrays";
    if bench.wants(what) {
        let bacteria = text("bacteria");
        let arrays = SuffixArrays::new(&bacteria).unwrap();
        let large = call(|| BridgeIndex::new(arrays.view(), context).unwrap());
        let [large, small] = bench.race([large, call(build)]);
        table.time(what, large.seconds, "the same on `ecoli`", small.seconds, Target::AtMost(25.0));
        table.figure(
            "Its peak",
            large.heap as f64 / bacteria.len() as f64,
            "B/letter",
            Target::None,
        );
    }

    if bench.wants("Query on `ecoli`") {
        const COUNT: usize = 500_000;
        const FEW: usize = 50;
        let (index, linear) = (build(), LinearRange::new(arrays.view(), context).unwrap());
        let (random, long) =
            (random_ranges(ecoli.len(), COUNT), ranges(ecoli.len(), 100_000, COUNT));
        let [any, ours, peer] = bench.race([
            queries(&index, &random),
            queries(&index, &long),
            queries(&linear, &long[..FEW]),
        ]);
        let each = |seconds: f64| seconds / COUNT as f64;
        table.figure("Query of a random range", each(any.seconds) * 1e6, "µs", Target::AtMost(0.5));
        let (what, peer) = ("Query of 100,000 letters", peer.seconds / FEW as f64);
        table.time(what, each(ours.seconds), "`LinearRange`", peer, Target::AtLeast(1000.0));
        for len in [100, 1000, 100_000] {
            let ranges = ranges(ecoli.len(), len, COUNT);
            let batches = || {
                ranges.chunks(4096).map(|batch| index.range_lcp_batch(batch).len()).sum::<usize>()
            };
            let [batch, single] = bench.race([call(batches), queries(&index, &ranges)]);
            let what = format!("Query of {len} letters, in a batch");
            table.time(
                &what,
                each(batch.seconds),
                "one at a time",
                each(single.seconds),
                Target::None,
            );
        }
    }
    table.print();
}
