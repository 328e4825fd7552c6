//! `find` on saved indexes.

use std::fs;

use sufflex_bench::{Bench, Comparison, Rng, Target, call, process, scratch, size, sufflex};
use sufflex_core::Context;
use sufflex_corpus::Strands;
use sufflex_index::{Index, Suffixes};

use crate::building::saved;

const PATTERNS: usize = 1_000_000;
const PATTERN_LEN: usize = 20;

/// The whole process, with the file in the page cache.
pub(crate) fn one_pattern(bench: &Bench, table: &mut Comparison) {
    let what = "One `find` on a saved index";
    if bench.wants(what) {
        let paths = [saved("MG1655", "forward"), saved("bacteria", "both")];
        let find = |path| process([sufflex("find -p GTTTCACCGCCATTGATCAC -q").arg(path)]);
        for (path, run) in paths.iter().zip(bench.race(paths.each_ref().map(find))) {
            let bytes = size(path.metadata().expect("a saved file").len() as usize);
            let what = format!("{what} of {bytes}");
            table.figure(&what, run.seconds * 1e3, "ms", Target::AtMost(5.0));
        }
    }
}

pub(crate) fn a_million_patterns(bench: &Bench, table: &mut Comparison) {
    for genome in ["MG1655", "bacteria"] {
        let what = format!("A million 20-letter patterns, {genome}");
        if !bench.wants(&what) {
            continue;
        }
        let (path, context) = (saved(genome, "forward"), Context::default());
        let open = || Index::open(&path).expect("a sound index");
        let index = open();
        let text = index.text(Strands::Forward, &context).expect("a sound index").symbols();
        let Ok(Suffixes::Narrow(suffixes)) = index.suffixes(Strands::Forward, &context) else {
            panic!("the index has no narrow suffix array");
        };
        let letters = stretches(text);
        let patterns: Vec<&[u8]> = letters.chunks(PATTERN_LEN).collect();

        // Each round maps the file afresh, so ours pays for the page faults and the checksums.
        let count = |threads| {
            let context = Context::default().with_threads(threads);
            open().count(&patterns, Strands::Forward, &context).expect("a sound index")
        };
        let bisect = |patterns: &[&[u8]]| {
            Vec::from_iter(patterns.iter().map(|pattern| binary_search(text, suffixes, pattern)))
        };
        assert_eq!(count(1)[..PATTERNS / 100], bisect(&patterns[..PATTERNS / 100]));
        let [one, two, plain] = bench
            .race([call(|| count(1)), call(|| count(2)), call(|| bisect(&patterns))])
            .map(|run| run.seconds);
        table.time(&format!("{what}, counted"), one, "binary search", plain, Target::AtLeast(5.0));
        table.time(&format!("{what}, two threads"), two, "one thread", one, Target::None);

        let file = scratch("patterns.txt");
        fs::write(&file, patterns.join(&b'\n')).expect("cannot write the patterns");
        let find = |flags: &str| {
            process([sufflex(&format!("find -q -t 1 {flags} --patterns")).arg(&file).arg(&path)])
        };
        let [rows, counts] = bench.race([find(""), find("--count")]).map(|run| run.seconds);
        let what = format!("{what}, `find` of both strands");
        table.time(&what, rows, "`find --count`", counts, Target::None);
    }
}

/// Joins random stretches of `text` that hold no break.
fn stretches(text: &[u8]) -> Vec<u8> {
    let mut rng = Rng::new(1);
    let stretch = || &text[rng.below(text.len() - PATTERN_LEN)..][..PATTERN_LEN];
    let whole = std::iter::repeat_with(stretch).filter(|word| !word.contains(&0));
    whole.take(PATTERNS).flatten().copied().collect()
}

/// The textbook count: one binary search for each end of the pattern's ranks.
fn binary_search(text: &[u8], suffixes: &[u32], pattern: &[u8]) -> usize {
    let word = |&start: &u32| &text[start as usize..text.len().min(start as usize + pattern.len())];
    let first = suffixes.partition_point(|start| word(start) < pattern);
    suffixes.partition_point(|start| word(start) <= pattern) - first
}
