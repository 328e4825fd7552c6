//! The fast paths against libsais's arrays on the benchmark texts.

use std::path::PathBuf;

use libsais::SuffixArrayConstruction;
use sufflex_core::{Collection, Text};
use sufflex_testkit::naive;

use super::{sorter, threads};
use crate::job::{Naming, Tuning};
use crate::kernel::Kernel;
use crate::{SuffixSorter, lcp_array};

fn load(name: &str) -> Vec<u8> {
    let default = || concat!(env!("CARGO_MANIFEST_DIR"), "/../../target/corpus").into();
    let path = std::env::var_os("SUFFLEX_CORPUS").map_or_else(default, PathBuf::from).join(name);
    std::fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// With breaks, libsais needs `symbols` to end in one, and no two to be neighbours.
fn assert_agrees(text: Text<'_>) {
    let peer =
        SuffixArrayConstruction::for_text(text.symbols()).in_owned_buffer32().single_threaded();
    let peer = if text.has_breaks() { peer.generalized_suffix_array() } else { peer };
    let peer = peer.run().unwrap().plcp_construction().single_threaded().run().unwrap();
    let (expected, permuted) = (peer.suffix_array(), peer.plcp());
    let expected: &[u32] = bytemuck::cast_slice(expected);

    let usual = Tuning::default();
    let mut suffixes = vec![0u32; text.len()];
    let mut runs =
        vec![(usual, 1), (Tuning { marks: false, kernel: Kernel::Portable, ..usual }, 2)];
    // The large texts take both namings as it is, each at the levels that it suits.
    if text.len() < 10_000_000 {
        let namings = [Naming::Dictionary, Naming::Prefixes].map(Some);
        runs.extend(namings.map(|naming| (Tuning { naming, ..usual }, 2)));
    }
    for (tuning, thread_count) in runs {
        sorter(tuning).sort(text, &mut suffixes, &threads(thread_count)).unwrap();
        assert!(suffixes == expected, "{tuning:?}");
    }
    let lcp = lcp_array(text, &suffixes, &threads(2)).unwrap();
    assert!(lcp.iter().zip(expected).all(|(&len, &at)| len == permuted[at as usize] as u32));
}

#[test]
#[ignore = "needs the benchmark texts: `cargo xtask corpus`"]
fn the_benchmark_texts() {
    for name in ["ecoli", "bacteria", "english", "proteins", "sources", "fibonacci", "malaria"] {
        eprintln!("{name}");
        assert_agrees(Text::new(&load(name)));
    }
}

#[test]
#[ignore = "needs the benchmark texts: `cargo xtask corpus`"]
fn strands_and_records() {
    let (forward, proteins) = (load("ecoli"), load("proteins"));
    let strands = [&forward[..], &naive::reverse_complement(&forward), &[]];
    assert_agrees(Collection::from_pieces(strands).text());
    let records = proteins.split(|&letter| letter == b'\n').filter(|record| !record.is_empty());
    assert_agrees(Collection::from_pieces(records.take(5000).chain([&[][..]])).text());
}
