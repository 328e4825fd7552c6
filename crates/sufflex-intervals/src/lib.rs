#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod bottom_up;
mod budget;
mod heavy;
mod index;
mod interval;
mod lce;
mod lcp_search;
mod search;
mod smaller;
mod tree;

pub use bottom_up::{
    bottom_up, bottom_up_with_leaves, fold_bottom_up, try_bottom_up, try_fold_bottom_up,
};
pub use heavy::{HeavyPath, HeavyPaths, Neighbours};
pub use index::SuffixIndex;
pub use interval::Interval;
pub use lce::{BackwardLce, DirectLce, HybridLce, Lce, RankLce};
pub use lcp_search::LcpSearch;
pub use search::{PatternSearch, Search, SuffixEngine};
pub use smaller::SmallerValues;
pub use sufflex_core::{
    Collection, Context, Engine, Error, ErrorKind, ExtendMatch, Extract, LcpAccess, Locate,
    Occurrences, Position, Side, SuffixView, Symbol, Text,
};
pub use sufflex_sais::{Sais, SuffixArrays, SuffixSorter};
pub use sufflex_succinct::{BlockedMin, Minimum, RangeMin, SparseTable, SuccinctMin};
pub use tree::{IntervalTree, LinkedTree, TopDown};
