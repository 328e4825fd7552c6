//! Working memory: an idle stretch of the output where there is one, and else the heap.

use std::ops::{Deref, DerefMut};

use bytemuck::Pod;
use sufflex_core::{Context, Error, Reservation};

use crate::job::SORTING;
use crate::word::Word;

/// Idle memory that buffers are cut from.
pub(super) struct Spare<'a> {
    idle: &'a mut [u64],
    context: &'a Context,
}

impl<'a> Spare<'a> {
    pub(super) fn new(idle: &'a mut [u64], context: &'a Context) -> Self {
        Self { idle, context }
    }

    /// Returns `len` zeros, or fails if they need the heap and that would pass the budget.
    #[inline(never)]
    pub(super) fn take<T: Pod + Default>(&mut self, len: usize) -> Result<Buffer<'a, T>, Error> {
        let words = (len * size_of::<T>()).div_ceil(8);
        if let Some(taken) = self.idle.split_off_mut(..words) {
            taken.fill(0);
            let bytes = &mut bytemuck::cast_slice_mut::<u64, u8>(taken)[..len * size_of::<T>()];
            return Ok(Buffer::Lent(bytemuck::cast_slice_mut(bytes)));
        }
        let room = self.context.reserve(SORTING, 8 * words as u64)?;
        Ok(Buffer::Owned { values: crate::pages::zeroed(len), _room: room })
    }

    /// Lends what is left. It comes back when the borrower's buffers are gone.
    pub(super) fn lend(&mut self) -> Spare<'_> {
        Spare { idle: self.idle, ..*self }
    }

    /// Returns `gap` as idle memory under the same budget.
    pub(super) fn elsewhere<'b, I: Word>(&self, gap: &'b mut [I]) -> Spare<'b>
    where
        'a: 'b,
    {
        Spare { idle: bytemuck::pod_align_to_mut(gap).1, ..*self }
    }

    /// Moves to `gap` if that is larger.
    pub(super) fn or_larger<I: Word>(self, gap: &'a mut [I]) -> Self {
        if size_of_val(gap) > size_of_val(self.idle) { self.elsewhere(gap) } else { self }
    }

    /// Splits off one in `parts` of the idle memory.
    pub(super) fn share(&mut self, parts: usize) -> Self {
        let idle = self.idle.split_off_mut(..self.idle.len() / parts).unwrap_or_default();
        Self { idle, ..*self }
    }

    /// Tells whether `len` values fit without the heap.
    pub(super) fn fits<T>(&self, len: usize) -> bool {
        len * size_of::<T>() <= size_of_val(self.idle)
    }
}

pub(super) enum Buffer<'a, T> {
    Lent(&'a mut [T]),
    Owned { values: Vec<T>, _room: Reservation },
}

impl<T> Deref for Buffer<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match self {
            Self::Lent(values) => values,
            Self::Owned { values, .. } => values,
        }
    }
}

impl<T> DerefMut for Buffer<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Lent(values) => values,
            Self::Owned { values, .. } => values,
        }
    }
}
