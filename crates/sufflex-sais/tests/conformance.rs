//! Each sorter passes the published suite.

use sufflex_conformance::check_suffix_sorter;

#[test]
fn sais_conforms() {
    check_suffix_sorter(sufflex_sais::Sais::new());
}

#[cfg(feature = "libsais")]
#[test]
fn libsais_conforms() {
    check_suffix_sorter(sufflex_sais::Libsais::new());
}
