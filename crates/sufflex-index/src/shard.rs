//! An index in *shards*: a folder of ordinary index files, each of some whole records, and a
//! manifest that lists them. Memory follows the size of a shard, not that of the collection.
//!
//! A [`Plan`] builds the folder in steps that separate processes can run. [`Shards`] opens it, and
//! answers exactly as one [`Index`](crate::Index) of the whole input would.
//!
//! ```
//! use sufflex_corpus::{ReadOptions, Source, Strands};
//! use sufflex_index::shard::Plan;
//!
//! # let folder = tempfile::tempdir()?;
//! let sources = [Source::Literal(b"banana".to_vec()), Source::Literal(b"bandana".to_vec())];
//! let (options, strands, context) = (ReadOptions::default(), Strands::Both, Default::default());
//! let plan = Plan::cut(&sources, &options, strands, 8, &folder, &context)?;
//! let shards = plan.run(&context)?;
//! assert_eq!(shards.shard_count(), 2);
//! assert_eq!(shards.count(&["ana"], strands, &context)?, [3]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod folder;
mod listing;
mod parts;
mod plan;
mod raw;
mod search;
mod shards;

pub use folder::is_sharded;
#[doc(hidden)]
pub use parts::Parts;
pub use plan::Plan;
pub use search::Hit;
pub use shards::Shards;
