#![doc = include_str!("../README.md")]

mod arrays;
mod compact;
mod count;
mod error;
mod find;
mod full;
mod index;
mod once;
mod saved;
mod search;
pub mod shard;
mod sorted;
mod stored_fm;
mod streamed;
mod verify;

pub use error::Error;
pub use index::{Index, symbol_width};
pub use search::Searcher;
pub use sorted::{Arrays, Sorted, Suffixes};
pub use sufflex_store::{OutputFile, is_index};
