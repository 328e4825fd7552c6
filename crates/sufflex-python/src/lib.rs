//! `sufflex._native`. The package's Python source checks the arguments' types and holds
//! the documentation.
#![forbid(unsafe_code)]

mod arrays;
mod columns;
mod dedup;
mod failure;
mod ids;
mod index;
mod markers;
mod reading;
mod records;
mod steps;
mod values;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::arrays::{
        all_covers, all_seeds, coverage_array, lcp_array, shortest, shortest_seed, suffix_array,
    };
    #[pymodule_export]
    use crate::dedup::{
        dedup, dedup_check, dedup_combine, dedup_cut, dedup_join, dedup_ranges, dedup_step,
        dedup_write,
    };
    #[pymodule_export]
    use crate::ids::spell_ids;
    #[pymodule_export]
    use crate::index::Index;
    #[pymodule_export]
    use crate::markers::markers;
    #[pymodule_export]
    use crate::reading::list_files;
    #[pymodule_export]
    use crate::records::from_records;
    #[pymodule_export]
    use crate::steps::{
        Task, index_build, index_combine, index_cut, index_cut_part, index_finish, index_gather,
        index_plan, shard_count,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
