#![doc = include_str!("../README.md")]

#[cfg(feature = "gzip")]
mod bgzip;
#[cfg(feature = "gzip")]
mod compressed;
mod container;
mod error;
mod identity;
mod kind;
mod map;
mod output;
mod sections;
mod signals;
mod spill;
mod unfinished;
mod work;

#[cfg(feature = "gzip")]
pub use compressed::CompressedFile;
pub use container::is_index;
pub use error::FileError;
pub use output::OutputFile;
#[cfg(unix)]
#[doc(hidden)]
pub use signals::is_ignored;
#[doc(hidden)]
pub use {
    container::{Filler, Mapped, Part, Section, VERSION, write},
    error::Error,
    identity::Identity,
    kind::Kind,
    map::{confirm_all_unchanged, confirming, mapped_file},
    output::write_whole,
    sections::{SectionWriter, Sections},
    spill::DiskSorter,
    work::WorkFolder,
};
