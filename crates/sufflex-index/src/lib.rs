#![doc = include_str!("../README.md")]

mod arrays;
mod count;
mod error;
mod file;
mod find;
mod index;
mod once;
mod output;
mod saved;
mod search;
pub mod shard;
mod spill;
mod verify;

pub use arrays::{Arrays, Suffixes};
pub use error::Error;
pub use file::is_index;
pub use index::Index;
pub use output::OutputFile;
pub use spill::DiskSorter;
