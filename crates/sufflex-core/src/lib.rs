#![doc = include_str!("../README.md")]

mod array;
mod breaks;
mod collection;
mod context;
mod dna;
mod engine;
mod error;
mod forward;
mod lcp;
mod ledger;
mod memory;
mod number;
mod parallel;
mod prefetch;
mod text;
mod union_find;
mod view;

pub use array::Array;
pub use collection::Collection;
pub use context::{Context, Progress};
pub use dna::complement;
pub use engine::{Engine, ExtendMatch, Extract, Locate, Occurrences, Side};
pub use error::{ByteSize, Error, ErrorKind};
pub use lcp::{LcpAccess, LcpValues};
pub use ledger::Reservation;
pub use number::{Position, Symbol};
pub use prefetch::prefetch;
pub use text::Text;
pub use union_find::{IntervalUnionFind, TreeUnionFind, UnionFind};
pub use view::SuffixView;
