#![doc = include_str!("../README.md")]

mod array;
mod breaks;
mod collection;
mod context;
mod error;
mod lcp;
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
pub use error::{ByteSize, Error};
pub use lcp::{LcpAccess, LcpValues};
pub use number::{Position, Symbol};
pub use prefetch::prefetch;
pub use text::Text;
pub use union_find::UnionFind;
pub use view::SuffixView;
