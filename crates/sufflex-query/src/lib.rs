#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

pub mod absent;
pub mod compare;
pub mod complexity;
pub mod frequent;
pub mod quasi;
pub mod repeats;
pub mod unique;
pub mod window;

mod error;
mod export;
mod order;
mod stats;
mod strands;
mod view;
mod windows;

pub use error::Error;
pub use export::{ArrayKind, Exported, export};
pub use order::Order;
pub use stats::{Stats, stats};
pub use windows::Windows;

/// Takes the rows of an answer one at a time, and breaks to stop early.
pub type Sink<'a, Row> = &'a mut dyn FnMut(Row) -> std::ops::ControlFlow<()>;
