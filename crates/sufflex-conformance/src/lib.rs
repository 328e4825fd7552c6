#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[cfg(feature = "absent")]
mod absent;
#[cfg(feature = "automata")]
mod automaton;
#[cfg(feature = "succinct")]
mod bits;
mod engine;
mod inputs;
#[cfg(feature = "intervals")]
mod intervals;
mod lcp;
#[allow(dead_code, unreachable_pub, reason = "sufflex-testkit shares this file")]
mod naive;
#[cfg(feature = "succinct")]
mod predecessor;
#[cfg(feature = "range")]
mod range;
#[cfg(feature = "succinct")]
mod range_min;
#[allow(dead_code, unreachable_pub, reason = "sufflex-testkit shares this file")]
mod rng;
#[cfg(feature = "sais")]
mod sorter;
#[allow(dead_code, unreachable_pub, reason = "sufflex-testkit shares this file")]
mod words;

pub use engine::check_engine;
pub use inputs::{arrays, patterns, ranges, texts};
pub use lcp::check_lcp_access;
use rng::Rng;
pub use sufflex_core::{Collection, Engine, ExtendMatch, Extract, LcpAccess, Locate, Symbol, Text};
#[cfg(feature = "absent")]
pub use {absent::check_shortest_absent, sufflex_absent::ShortestAbsent};
#[cfg(feature = "automata")]
pub use {
    automaton::{check_automaton, check_automaton_up_to},
    sufflex_automata::Automaton,
};
#[cfg(feature = "succinct")]
pub use {
    bits::{bit_vectors, check_bit_access, check_rank, check_select},
    predecessor::{check_predecessor, key_sets},
    range_min::check_range_min,
    sufflex_succinct::{BitAccess, Minimum, Neighbour, Predecessor, RangeMin, Rank, Select},
};
#[cfg(feature = "intervals")]
pub use {
    intervals::{check_lce, check_pattern_search},
    sufflex_intervals::{Lce, PatternSearch},
};
#[cfg(feature = "range")]
pub use {
    range::{check_range_lcp, check_range_max, point_sets},
    sufflex_range::{Bridge, RangeLcp, RangeMax},
};
#[cfg(feature = "sais")]
pub use {sorter::check_suffix_sorter, sufflex_sais::SuffixSorter};
