#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod border_seeds;
mod buckets;
mod classify;
mod covers;
mod error;
mod given_len;
mod left_seeds;
mod lists;
mod longest_covers;
mod maxgap;
mod memory;
mod partial;
mod paths;
mod periods;
mod seeds;
mod sorter;
mod spans;
mod summary;
mod width;

pub use border_seeds::shortest_border_seed;
pub use classify::{Classifier, Roles, is_border_seed, is_seed};
pub use covers::{all_covers, cover_array, shortest_cover, shortest_cover_by_list};
pub use error::InputError;
pub use given_len::{seed_array, seeds_of_len};
pub use left_seeds::{
    left_seed_array, left_seed_array_by_deque, longest_left_seed_array, longest_right_seed_array,
    right_seed_array, right_seed_array_by_deque, shortest_left_seed, shortest_right_seed,
};
pub use longest_covers::{longest_cover_array, longest_cover_array_by_microsets};
pub use maxgap::{NodeMaxgap, chain_prefix_maxgaps, prefix_maxgaps};
pub use partial::{Coverage, PartialQuasiperiods, coverage_array, partial_quasiperiods};
pub use periods::{border_array, period, period_array, prefix_array, suffix_period_array};
pub use seeds::{
    Package, Seeds, all_seeds, all_seeds_by_heavy_paths, all_seeds_by_subword_complexity,
    shortest_long_seed, shortest_seed, shortest_seed_by_heavy_paths, shortest_seed_if_at_least,
};
pub use sorter::WithSorter;
pub use spans::PrefixFamily;
pub use summary::{Quasiperiods, quasiperiods, quasiperiods_of};

// What the signatures use, so that a program needs this crate alone.
pub use sufflex_core::{
    Collection, Context, Error, ErrorKind, LcpAccess, Position, Progress, SuffixView, Symbol, Text,
};
pub use sufflex_intervals::Interval;
pub use sufflex_sais::{Sais, SuffixArrays, SuffixSorter};
