//! The memory that the tables take, as entries of the context's ledger.

use std::ops::{Deref, DerefMut};

use sufflex_core::{Context, Error, Position, Reservation, Symbol};
use sufflex_sais::{SuffixArrays, SuffixSorter};

const TASK: &str = "finding covers and seeds";
/// What even the shortest text may take, in the sorter's buckets and in short lists.
const OVERHEAD: u64 = 1 << 16;

/// Returns the size in bytes of `tables` tables of `len` positions.
pub(crate) fn table_bytes<I: Position>(tables: usize, len: usize) -> u64 {
    (tables * size_of::<I>()) as u64 * len as u64
}

/// Starts `task` and reserves `tables` tables of `len` positions, unless `len` does not fit `I`.
pub(crate) fn begin<I: Position>(
    task: &'static str,
    tables: usize,
    len: usize,
    context: &Context,
) -> Result<Reservation, Error> {
    I::check_len(len)?;
    let room = context.reserve(task, table_bytes::<I>(tables, len))?;
    context.step(task, 0, 0).map(|()| room)
}

/// Runs `work`, whose lists grow with what it finds. If the budget stops it, the refusal names
/// `tables` tables of `len` positions, which are enough to finish.
pub(crate) fn at_most<I: Position, T>(
    tables: usize,
    len: usize,
    context: &Context,
    work: impl FnOnce() -> Result<T, Error>,
) -> Result<T, Error> {
    let result = work();
    if matches!(result, Err(Error::Memory { .. })) {
        context.require_memory(TASK, table_bytes::<I>(tables, len) + OVERHEAD)?;
    }
    result
}

/// Runs `work` for a function that takes no context.
pub(crate) fn unlimited<T>(work: impl FnOnce(&Context) -> Result<T, Error>) -> T {
    work(&Context::default()).expect("the default context refuses nothing")
}

/// Builds the suffix and LCP arrays, and reserves them.
pub(crate) fn sorted<'a, S: Symbol, I: Position>(
    text: &'a [S],
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<(SuffixArrays<'a, S, I>, Reservation), Error> {
    let arrays = SuffixArrays::with_sorter(text, sorter, context)?;
    Ok((arrays, context.reserve(TASK, table_bytes::<I>(2, text.len()))?))
}

/// A vector with the reservation that pays for it.
pub(crate) struct Table<T> {
    items: Vec<T>,
    room: Reservation,
}

impl<T: Copy> Table<T> {
    pub(crate) fn new(context: &Context) -> Self {
        Self { items: Vec::new(), room: context.reservation(TASK) }
    }

    pub(crate) fn filled(len: usize, value: T, context: &Context) -> Result<Self, Error> {
        Self::built(len, context, || vec![value; len])
    }

    /// Reserves `len` items before `build` makes them.
    pub(crate) fn built(
        len: usize,
        context: &Context,
        build: impl FnOnce() -> Vec<T>,
    ) -> Result<Self, Error> {
        let room = context.reserve(TASK, len as u64 * size_of::<T>() as u64)?;
        Ok(Self { items: build(), room })
    }

    #[inline]
    pub(crate) fn push(&mut self, item: T) -> Result<(), Error> {
        self.room.push(&mut self.items, item)
    }

    /// Adds copies of `value` until there are at least `len` items.
    #[inline]
    pub(crate) fn pad(&mut self, len: usize, value: T) -> Result<(), Error> {
        if let Some(more @ 1..) = len.checked_sub(self.items.len()) {
            self.room.make_room(&mut self.items, more)?;
            self.items.resize(len, value);
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn pop_if(&mut self, test: impl FnOnce(&mut T) -> bool) -> Option<T> {
        self.items.pop_if(test)
    }

    /// Keeps the first `len` items, and gives back the memory of the rest.
    pub(crate) fn cut(&mut self, len: usize) {
        self.items.truncate(len);
        self.room.fit(&mut self.items);
    }

    pub(crate) fn clear(&mut self) {
        self.items.clear();
    }

    /// Makes the items a result, which is the caller's to account for.
    pub(crate) fn into_vec(mut self) -> Vec<T> {
        self.items.shrink_to_fit();
        self.items
    }
}

impl<T> Deref for Table<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T> DerefMut for Table<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items
    }
}
