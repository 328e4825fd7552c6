//! The index as a Python class.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;
use sufflex_core::Context;
use sufflex_corpus::{Escaped, Strands};
use sufflex_index::shard::Shards;

use crate::columns::{Columns, strand_number};
use crate::failure::{Failure, Outcome};
use crate::questions::{AbsentWords, Asked, WindowChoice};
use crate::reading::Reading;
use crate::work::{context, detached};

#[pyclass(frozen, module = "sufflex._native")]
pub(crate) struct Index {
    index: sufflex_index::Index,
    /// Made before the index took its memory, as the index expects of a budget.
    context: Context,
}

impl Index {
    fn make(
        py: Python<'_>,
        threads: usize,
        make: impl FnOnce(&Context) -> Outcome<sufflex_index::Index> + Send,
    ) -> PyResult<Self> {
        let context = context(threads);
        Ok(Self { index: detached(py, &context, make)?, context })
    }

    fn ask<T: Send>(
        &self,
        py: Python<'_>,
        strand: &str,
        limit: Option<usize>,
        question: impl FnOnce(Asked<'_>) -> Outcome<T> + Send,
    ) -> PyResult<T> {
        let strands: Strands = strand.parse().map_err(Failure::from)?;
        detached(py, &self.context, |context| {
            question(Asked { index: &self.index, strands, limit, context })
        })
    }
}

#[pymethods]
impl Index {
    #[staticmethod]
    fn build(py: Python<'_>, reading: Reading, threads: usize) -> PyResult<(Self, Vec<String>)> {
        let built = Self::make(py, threads, |context| {
            let (sources, options) = reading.resolve()?;
            Ok(sufflex_index::Index::read(&sources, &options, context)?)
        })?;
        let warnings = built.index.corpus().map_err(Failure::from)?.warnings();
        let warnings = warnings.iter().map(ToString::to_string).collect();
        Ok((built, warnings))
    }

    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf, threads: usize) -> PyResult<Self> {
        Self::make(py, threads, |_| Ok(sufflex_index::Index::open(path)?))
    }

    #[staticmethod]
    fn open_shard(py: Python<'_>, folder: PathBuf, shard: usize) -> PyResult<Self> {
        Self::make(py, 1, |_| Ok(Shards::open(folder)?.shard(shard)?))
    }

    fn save(&self, py: Python<'_>, path: PathBuf, strand: &str) -> PyResult<()> {
        self.ask(py, strand, None, |asked| {
            Ok(asked.index.save(path, asked.strands, asked.context)?)
        })
    }

    fn check(&self, py: Python<'_>) -> PyResult<()> {
        detached(py, &self.context, |context| Ok(self.index.check(context)?))
    }

    fn summary(&self) -> (String, String, usize, usize, usize) {
        let read = self.index.summary();
        (
            read.format.to_string(),
            read.alphabet.to_string(),
            read.records,
            read.letters,
            read.ambiguous,
        )
    }

    /// A name that is not UTF-8 is escaped, as in the command line's rows.
    fn names(&self, records: Vec<usize>) -> Outcome<Vec<String>> {
        let spell =
            |name| str::from_utf8(name).map_or_else(|_| Escaped(name).to_string(), str::to_owned);
        records.into_iter().map(|record| Ok(spell(self.index.name(record)?))).collect()
    }

    fn first_ambiguous(&self, patterns: Vec<PyBackedBytes>) -> Option<usize> {
        patterns.iter().position(|pattern| self.index.summary().alphabet.fold(pattern).is_none())
    }

    fn stats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let stats =
            detached(py, &self.context, |context| Ok(sufflex_query::stats(&self.index, context)?))?;
        let figures = PyDict::new(py);
        macro_rules! set {
            ($($key:ident),+) => { $(figures.set_item(stringify!($key), stats.$key)?;)+ };
        }
        set!(
            longest_repeat,
            distinct_substrings,
            lz77_phrases,
            bwt_runs,
            delta,
            shortest_unique,
            shortest_absent
        );
        Ok(figures)
    }

    fn count(
        &self,
        py: Python<'_>,
        patterns: Vec<PyBackedBytes>,
        strand: &str,
    ) -> PyResult<Columns> {
        self.ask(py, strand, None, |asked| {
            let counts = asked.index.count(&patterns, asked.strands, asked.context)?;
            asked.gather(1, |columns| {
                let _ = counts.into_iter().try_for_each(|count| columns.push(&[count]));
                Outcome::Ok(())
            })
        })
    }

    fn find(
        &self,
        py: Python<'_>,
        patterns: Vec<PyBackedBytes>,
        strand: &str,
        limit: Option<usize>,
    ) -> PyResult<Columns> {
        self.ask(py, strand, limit, |asked| {
            asked.gather(5, |columns| {
                let mut hit =
                    |pattern, site| columns.push_site(site, &[pattern, strand_number(site)]);
                asked.index.find_each(&patterns, asked.strands, limit, asked.context, &mut hit)
            })
        })
    }

    fn repeats(
        &self,
        py: Python<'_>,
        kind: &str,
        min_len: Option<usize>,
        strand: &str,
        limit: Option<usize>,
    ) -> PyResult<Columns> {
        self.ask(py, strand, limit, |asked| asked.repeats(kind, min_len))
    }

    fn unique(
        &self,
        py: Python<'_>,
        kind: &str,
        k: usize,
        strand: &str,
        limit: Option<usize>,
    ) -> PyResult<Columns> {
        self.ask(py, strand, limit, |asked| asked.unique(kind, k))
    }

    fn absent(
        &self,
        py: Python<'_>,
        words: AbsentWords,
        count: bool,
        strand: &str,
        limit: Option<usize>,
    ) -> PyResult<Columns> {
        self.ask(py, strand, limit, |asked| asked.absent(&words, count))
    }

    fn window(
        &self,
        py: Python<'_>,
        measure: &str,
        windows: WindowChoice,
        min_len: usize,
        letters: Option<PyBackedBytes>,
    ) -> PyResult<Columns> {
        self.ask(py, "forward", None, |asked| {
            asked.window(measure, windows, min_len, letters.as_deref())
        })
    }

    fn quasi(&self, py: Python<'_>, windows: WindowChoice) -> PyResult<Columns> {
        self.ask(py, "forward", None, |asked| asked.quasi(windows))
    }
}
