#![doc = include_str!("../README.md")]

mod bits;
mod compact_lcp;
mod cpu;
#[cfg(feature = "sucds")]
mod dacs_lcp;
mod error;
mod predecessor;
mod range_min;

pub use bits::{BitAccess, Rank, RankSelect, Select};
#[cfg(feature = "sucds")]
pub use bits::{DArrayRankSelect, SArrayRankSelect, SucdsRankSelect};
pub use compact_lcp::{CompactLcp, CompactLcpBuilder, CompactLcpParts};
#[doc(hidden)]
pub use cpu::Cpu;
#[cfg(feature = "sucds")]
pub use dacs_lcp::DacsLcp;
pub use error::Error;
#[cfg(feature = "sucds")]
pub use predecessor::EliasFano;
pub use predecessor::{
    BinarySearch, DynamicFusionTree, FusionForest, FusionTree, Neighbour, PersistentFusionTree,
    PersistentFusionTreeBuilder, Predecessor, TreeError, WeightedAncestors,
};
pub use range_min::{
    BlockedMin, CartesianTree, Minimum, Ordered, RangeMin, SparseTable, SuccinctMin,
};
pub use sufflex_core::{Context, ErrorKind, LcpAccess, LcpValues, Position};
#[cfg(feature = "save")]
pub use sufflex_store::FileError;
