//! The sorter against the definitions.

use sufflex_core::Context;
use sufflex_sais::*;
use sufflex_testkit::{naive, words};

#[test]
fn short_words() {
    for word in words::all_words(b"\0b#", 9) {
        let collection = words::with_breaks(&word);
        let arrays = SuffixArrays::new(&collection).unwrap();
        assert_eq!(arrays.suffixes(), naive::suffix_array(collection.text()));
        assert_eq!(arrays.lcp(), naive::lcp_array(collection.text(), arrays.suffixes()));
        check_suffix_array(&collection, arrays.suffixes(), &Context::default()).unwrap();
    }
}
