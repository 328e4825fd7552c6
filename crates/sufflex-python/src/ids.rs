//! Patterns of tokens, spelt as the questions read them.

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};

/// Spells each list of ids with commas. Any other pattern goes to `spell`, which may refuse it.
#[pyfunction]
pub(crate) fn spell_ids<'py>(
    patterns: &Bound<'py, PyList>,
    spell: &Bound<'py, PyAny>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let mut word = Vec::new();
    let spelt = |pattern: Bound<'py, PyAny>| {
        word.clear();
        let is_plain = pattern
            .cast::<PyList>()
            .is_ok_and(|ids| ids.iter().all(|id| id.extract().is_ok_and(|id| push(&mut word, id))));
        match word.split_last() {
            Some((_comma, word)) if is_plain => Ok(PyBytes::new(pattern.py(), word).into_any()),
            _ => spell.call1((pattern,)),
        }
    };
    patterns.iter().map(spelt).collect()
}

/// Appends `id` and a comma, unless it is negative.
fn push(word: &mut Vec<u8>, id: i64) -> bool {
    let Ok(id) = u64::try_from(id) else { return false };
    word.extend_from_slice(itoa::Buffer::new().format(id).as_bytes());
    word.push(b',');
    true
}
