//! The suffix array as an engine.

use sufflex_conformance::{check_engine, texts};
use sufflex_core::Symbol;
use sufflex_intervals::{Search, SuffixEngine};
use sufflex_testkit::naive;

fn conforms<S: Symbol>() {
    for text in texts::<S>() {
        let suffixes = naive::suffix_array(text.text());
        check_engine(&SuffixEngine(Search::new(&text, &suffixes).unwrap()), text.text());
    }
}

#[test]
fn a_suffix_array_conforms_in_every_width() {
    conforms::<u8>();
    conforms::<u16>();
    conforms::<u32>();
}
