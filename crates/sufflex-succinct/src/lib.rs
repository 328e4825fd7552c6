#![doc = include_str!("../README.md")]

mod bits;
mod compact_lcp;
mod cpu;
mod error;
mod predecessor;
mod range_min;

pub use bits::{BitAccess, Rank, RankSelect, Select};
#[cfg(feature = "sucds")]
pub use bits::{DArrayRankSelect, SucdsRankSelect};
pub use compact_lcp::{CompactLcp, CompactLcpBuilder, CompactLcpParts};
#[doc(hidden)]
pub use cpu::Cpu;
pub use error::Error;
pub use predecessor::{
    BinarySearch, DynamicFusionTree, FusionForest, FusionTree, Neighbour, PersistentFusionTree,
    PersistentFusionTreeBuilder, Predecessor, TreeError, WeightedAncestors,
};
pub use range_min::{BlockedMin, CartesianTree, Minimum, RangeMin, SparseTable, SuccinctMin};
