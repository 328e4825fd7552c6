//! What the benchmarks share: texts, interleaved rounds, memory gauges and Markdown tables.
//!
//! Each area is a package `bench-AREA` in `benches/AREA`, which prints Markdown to standard output.
//! `cargo xtask bench AREA` builds and runs it. A benchmark that cannot run panics with the cause.
//!
//! ```no_run
//! use sufflex_bench::{Bench, Comparison, Target, call, libsais_suffix_array, text};
//!
//! let bench = Bench::from_args();
//! let mut table = Comparison::new("Sorting letters");
//! for name in ["ecoli", "english"] {
//!     let what = format!("Sort `{name}`");
//!     if bench.wants(&what) {
//!         let text = text(name);
//!         let [ours, peer] =
//!             bench.race([call(|| text.clone().sort()), call(|| libsais_suffix_array(&text))]);
//!         table.time(&what, ours.seconds, "libsais", peer.seconds, Target::AtMost(0.5));
//!         let bytes = ours.heap as f64 / text.len() as f64;
//!         table.figure(&format!("{what}, peak"), bytes, "B/symbol", Target::AtMost(5.5));
//!     }
//! }
//! table.print();
//! ```

mod contender;
mod data;
mod memory;
mod process;
mod race;
mod table;

pub use contender::{Contender, Sample, call, call_with};
pub use data::{TEXTS, fasta, file, input_or, libsais_suffix_array, scratch, text};
pub use memory::heap_in_use;
pub use process::{attempt, command, process, process_to, sufflex};
pub use race::Bench;
pub use sufflex_testkit::{Rng, words};
pub use table::{Comparison, Table, Target, duration, number, size};
