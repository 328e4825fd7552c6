#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod baselines;
mod bridge;
mod bridges;
mod distinct;
mod dna;
mod grams;
mod index;
mod interval_lcp;
mod linear_range;
mod pair;
mod range_lcp;
mod range_max;
mod scanner;
mod tally;
mod veb_tree;
mod wavelet;
mod windows;

pub use baselines::{Base1, Base2};
pub use bridge::Bridge;
pub use bridges::Bridges;
pub use distinct::DistinctWords;
pub use dna::DnaRepeat;
pub use index::BridgeIndex;
pub use interval_lcp::IntervalLcp;
pub use linear_range::{LinearRange, VebLinearRange};
pub use pair::Pair;
pub use range_lcp::RangeLcp;
pub use range_max::{NestedGrids, PersistentVeb, RangeMax, Staircases};
pub use scanner::Scanner;
pub use sufflex_core::{
    Collection, Context, Error, ErrorKind, LcpAccess, Position, SuffixView, Symbol, Text,
};
pub use sufflex_intervals::{DirectLce, HybridLce, Lce, RankLce};
pub use sufflex_sais::{Sais, SuffixArrays, SuffixSorter};
#[cfg(feature = "save")]
pub use sufflex_store::FileError;
pub use sufflex_succinct::{
    BitAccess, BlockedMin, Minimum, RangeMin, Rank, RankSelect, SparseTable, SuccinctMin,
};
pub use windows::WindowMeasures;
