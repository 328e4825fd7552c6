//! Rows gathered into the vectors that NumPy takes over.

use std::ops::ControlFlow;

use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};
use sufflex_core::{Context, Error};
use sufflex_corpus::{Site, Strand};

use crate::failure::Outcome;

/// Stands for no value, and reaches Python as −1.
pub(crate) const MISSING: usize = usize::MAX;

/// Columns of numbers, and the letters of all the rows' words one after another. In Python it is
/// a pair of a list of `int64` arrays and `bytes`.
pub(crate) struct Columns {
    numbers: Vec<Vec<i64>>,
    letters: Vec<u8>,
    wanted: usize,
    context: Context,
    state: Result<(), Error>,
}

impl Columns {
    pub(crate) fn new(count: usize, limit: Option<usize>, context: &Context) -> Self {
        let (numbers, wanted) = (vec![Vec::new(); count], limit.unwrap_or(usize::MAX));
        Self { numbers, letters: Vec::new(), wanted, context: context.clone(), state: Ok(()) }
    }

    pub(crate) fn push(&mut self, row: &[usize]) -> ControlFlow<()> {
        self.push_word(row, &[])
    }

    /// Adds a row whose first three columns are a site.
    pub(crate) fn push_site(&mut self, site: Site, rest: &[usize]) -> ControlFlow<()> {
        let mut row = [site.record, site.start, site.end, 0, 0, 0, 0, 0, 0, 0];
        row[3..3 + rest.len()].copy_from_slice(rest);
        self.push(&row)
    }

    pub(crate) fn push_word(&mut self, row: &[usize], word: &[u8]) -> ControlFlow<()> {
        let rows = self.numbers[0].len();
        if rows < self.wanted && self.state.is_ok() {
            self.numbers.iter_mut().zip(row).for_each(|(column, &value)| column.push(value as i64));
            self.letters.extend_from_slice(word);
            if rows % 4096 == 4095 {
                // Vectors double as they grow, and Python adds a column of objects.
                let bytes = 3 * (8 * (self.numbers.len() + 2) * rows + self.letters.len()) as u64;
                let fits = self.context.require_memory("the rows so far (try a limit)", bytes);
                self.state = fits.and_then(|()| self.context.step("gathering rows", rows, 0));
            }
        }
        if rows + 1 < self.wanted && self.state.is_ok() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }

    pub(crate) fn finish(self) -> Outcome<Self> {
        self.state.clone()?;
        Ok(self)
    }
}

/// Returns 1 for the minus strand, and 0 for the plus strand.
pub(crate) fn strand_number(site: Site) -> usize {
    (site.strand == Strand::Minus).into()
}

impl<'py> IntoPyObject<'py> for Columns {
    type Target = PyTuple;
    type Output = Bound<'py, PyTuple>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let arrays: Vec<_> =
            self.numbers.into_iter().map(|column| column.into_pyarray(py)).collect();
        (arrays, PyBytes::new(py, &self.letters)).into_pyobject(py)
    }
}
