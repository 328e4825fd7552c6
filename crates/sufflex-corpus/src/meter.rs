//! Buffers that grow only as far as the memory budget allows.

use sufflex_core::Context;

use crate::error::Fault;

/// The memory that one reading has taken, against its budget.
#[derive(Debug)]
pub(crate) struct Meter {
    used: u64,
    budget: u64,
}

impl Meter {
    pub(crate) fn new(context: &Context) -> Self {
        Self { used: 0, budget: context.memory_budget().unwrap_or(u64::MAX) }
    }

    /// Fails unless there is room for `bytes` more.
    pub(crate) fn require(&self, bytes: u64) -> Result<(), Fault> {
        if bytes > self.budget - self.used { Err(Fault::TooLarge(self.budget)) } else { Ok(()) }
    }

    /// Counts `bytes` that the caller is about to allocate and keep.
    pub(crate) fn charge(&mut self, bytes: usize) -> Result<(), Fault> {
        self.require(bytes as u64)?;
        self.used += bytes as u64;
        Ok(())
    }

    /// Returns the fault for an allocation that the system refused.
    pub(crate) fn refused(&self) -> Fault {
        Fault::TooLarge(self.used)
    }

    /// Gives back the room that `buffer` does not fill.
    pub(crate) fn shrink<T>(&mut self, buffer: &mut Vec<T>) {
        let spare = (buffer.capacity() - buffer.len()) * size_of::<T>();
        self.used = self.used.saturating_sub(spare as u64);
        buffer.shrink_to_fit();
    }

    #[inline]
    pub(crate) fn extend<T: Copy>(&mut self, buffer: &mut Vec<T>, more: &[T]) -> Result<(), Fault> {
        if buffer.capacity() - buffer.len() < more.len() {
            self.grow(buffer, more.len())?;
        }
        buffer.extend_from_slice(more);
        Ok(())
    }

    /// Grows by a quarter, or by less when the budget is near, so that other buffers still can.
    #[cold]
    fn grow<T>(&mut self, buffer: &mut Vec<T>, more: usize) -> Result<(), Fault> {
        let needed = buffer.len() + more;
        let left = usize::try_from(self.budget - self.used).unwrap_or(usize::MAX) / size_of::<T>();
        let capacity = needed + (needed / 4 + 64).min(left.saturating_sub(more) / 4);
        let refused = self.refused();
        self.charge((capacity - buffer.capacity()) * size_of::<T>())?;
        buffer.try_reserve_exact(capacity - buffer.len()).map_err(|_| refused)
    }
}
