//! The width of the tables, and the memory that they take.

use sufflex_core::{Context, Error, Position};

/// Calls `function::<_, I>` with the narrowest position type that holds `$largest`.
macro_rules! with_width {
    ($largest:expr, $function:ident($($argument:expr),*)) => {
        if u32::try_from($largest).is_ok() {
            $function::<_, u32>($($argument),*)
        } else {
            $function::<_, u64>($($argument),*)
        }
    };
}
pub(crate) use with_width;

/// Returns the size in bytes of `tables` tables of `len` positions.
pub(crate) fn table_bytes<I: Position>(tables: usize, len: usize) -> u64 {
    (tables * size_of::<I>()) as u64 * len as u64
}

/// Starts `task`, unless `len` does not fit `I` or `tables` tables of that length are over budget.
pub(crate) fn begin<I: Position>(
    task: &'static str,
    tables: usize,
    len: usize,
    context: &Context,
) -> Result<(), Error> {
    I::check_len(len)?;
    context.require_memory(task, table_bytes::<I>(tables, len))?;
    context.step(task, 0, 0)
}

/// Appends to a list that can be as long as the text, for which doubling would waste too much.
#[inline]
pub(crate) fn push_sparingly<T>(list: &mut Vec<T>, item: T) {
    if list.len() == list.capacity() {
        list.reserve_exact(list.len() / 8 + 8);
    }
    list.push(item);
}
