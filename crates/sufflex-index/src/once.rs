//! A value that is made on first use, by work that may fail.

use std::sync::{Mutex, OnceLock, PoisonError};

#[derive(Debug)]
pub(crate) struct Once<T> {
    value: OnceLock<T>,
    /// Held while the value is made, so that two threads do not both spend the memory.
    making: Mutex<()>,
}

impl<T> Once<T> {
    pub(crate) fn get(&self) -> Option<&T> {
        self.value.get()
    }

    /// Returns the value, or the error of making it. After an error the next call tries again.
    pub(crate) fn get_or_make<E>(&self, make: impl FnOnce() -> Result<T, E>) -> Result<&T, E> {
        if let Some(value) = self.get() {
            return Ok(value);
        }
        let _making = self.making.lock().unwrap_or_else(PoisonError::into_inner);
        match self.get() {
            Some(value) => Ok(value),
            None => make().map(|value| self.value.get_or_init(|| value)),
        }
    }
}

impl<T> Default for Once<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), making: Mutex::new(()) }
    }
}

impl<T> From<T> for Once<T> {
    fn from(value: T) -> Self {
        Self { value: value.into(), making: Mutex::new(()) }
    }
}
