//! The steps of sharded work, each of which is one task on a cluster.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use pyo3::prelude::*;
use sufflex_core::Context;
use sufflex_index::shard::{self, Parts};

use crate::failure::Outcome;
use crate::reading::{Reading, part_sources};
use crate::work::{context, detached};

/// The limits of one step on a worker: one thread, a share of the memory, and a way to stop it.
#[pyclass(frozen, module = "sufflex._native")]
pub(crate) struct Task {
    memory: Option<u64>,
    is_stopped: Arc<AtomicBool>,
}

#[pymethods]
impl Task {
    #[new]
    fn new(memory: Option<u64>) -> Self {
        Self { memory, is_stopped: Arc::default() }
    }

    fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
    }
}

impl Task {
    pub(crate) fn context(&self) -> Context {
        let context = Context::default().with_cancellation(Arc::clone(&self.is_stopped));
        self.memory.into_iter().fold(context, Context::with_memory_budget).with_available_memory()
    }
}

/// How a step runs: as a worker's task, or for the caller on so many threads.
#[derive(FromPyObject)]
pub(crate) enum Runner {
    Task(Py<Task>),
    Threads(usize),
}

impl Runner {
    pub(crate) fn run<T: Send>(
        self,
        py: Python<'_>,
        work: impl FnOnce(&Context) -> Outcome<T> + Send,
    ) -> PyResult<T> {
        match self {
            Self::Threads(threads) => detached(py, &context(threads), work),
            Self::Task(task) => Ok(py.detach(|| work(&task.get().context()))?),
        }
    }
}

/// Returns the number of shards, and the warnings.
#[pyfunction]
pub(crate) fn index_cut(
    py: Python<'_>,
    reading: Reading,
    strand: &str,
    shard_size: u64,
    folder: PathBuf,
    runner: Runner,
) -> PyResult<(usize, Vec<String>)> {
    runner.run(py, |context| {
        let (sources, options) = reading.resolve()?;
        let plan =
            shard::Plan::cut(&sources, &options, strand.parse()?, shard_size, folder, context)?;
        Ok((plan.shard_count(), plan.warnings().to_vec()))
    })
}

/// Cuts the part of that number, whose sources start at its entry in `bounds`. Returns warnings.
#[pyfunction]
pub(crate) fn index_cut_part(
    py: Python<'_>,
    reading: Reading,
    folder: PathBuf,
    bounds: Vec<usize>,
    part: usize,
    runner: Runner,
) -> PyResult<Vec<String>> {
    runner.run(py, |context| {
        let ((sources, options), parts) = (reading.resolve()?, Parts { folder: &folder, context });
        Ok(parts.cut(&sources, &options, part, part_sources(&bounds, part))?)
    })
}

/// Returns the number of shards, and the warnings, unless the parts differ.
#[pyfunction]
pub(crate) fn index_combine(
    py: Python<'_>,
    folder: PathBuf,
    count: usize,
    shard_size: u64,
    runner: Runner,
) -> PyResult<Option<(usize, Vec<String>)>> {
    runner.run(py, |context| Ok(Parts { folder: &folder, context }.combine(count, shard_size)?))
}

#[pyfunction]
pub(crate) fn index_gather(
    py: Python<'_>,
    folder: PathBuf,
    shard: usize,
    runner: Runner,
) -> PyResult<()> {
    runner.run(py, |context| Ok(Parts { folder: &folder, context }.gather(shard)?))
}

/// Writes the plan of the gathered shards in `output`, and returns the warnings.
#[pyfunction]
pub(crate) fn index_plan(
    py: Python<'_>,
    reading: Reading,
    strand: &str,
    folder: PathBuf,
    shards: usize,
    output: PathBuf,
    runner: Runner,
) -> PyResult<Vec<String>> {
    runner.run(py, |context| {
        let (options, parts) = (reading.resolve()?.1, Parts { folder: &folder, context });
        Ok(parts.plan(&options, strand.parse()?, shards, &output)?.warnings().to_vec())
    })
}

#[pyfunction]
pub(crate) fn index_build(
    py: Python<'_>,
    folder: PathBuf,
    shard: usize,
    runner: Runner,
) -> PyResult<bool> {
    runner.run(py, |context| Ok(shard::Plan::open(folder)?.build(shard, context)?))
}

#[pyfunction]
pub(crate) fn index_finish(py: Python<'_>, folder: PathBuf, runner: Runner) -> PyResult<()> {
    runner.run(py, |context| Ok(shard::Plan::open(folder)?.finish(context).map(drop)?))
}

#[pyfunction]
pub(crate) fn shard_count(folder: PathBuf) -> Outcome<usize> {
    Ok(shard::Shards::open(folder)?.shard_count())
}
