//! The LCP array: for each rank, how much its suffix shares with the one before it.

mod blocks;
mod kasai;
mod lines;
mod phi;

use sufflex_core::{Context, Error, Position, Symbol, Text};

pub use self::kasai::lcp_array_by_kasai;
use crate::job::{COMPARING, Job, Tuning};
use crate::width::{AnySlice, AnyText, any_slice, with_widths};

/// Returns, for each rank, the length of its suffix's common prefix with the one before it.
///
/// Entry 0 is 0, and no prefix reaches over a break.
///
/// Takes O(n) time for n symbols, and n / 32 positions of memory beside the result. This is the
/// Φ method on every 32nd position, after Kärkkäinen, Manzini and Puglisi, "Permuted
/// longest-common-prefix array". Short prefixes are found by comparing, without the samples.
/// Where the budget has plenty to spare, it takes as much again to go faster, and for DNA n / 2
/// bytes more.
///
/// ```
/// let context = sufflex_core::Context::default();
/// let lcp = sufflex_sais::lcp_array("banana", &[5u32, 3, 1, 0, 4, 2], &context)?;
/// assert_eq!(lcp, [0, 1, 3, 0, 0, 2]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
///
/// # Panics
///
/// It may panic, or return any values, if `suffixes` is not the suffix array of `text`. Its
/// time stays linear.
pub fn lcp_array<'a, S: Symbol, I: Position>(
    text: impl Into<Text<'a, S>>,
    suffixes: &[I],
    context: &Context,
) -> Result<Vec<I>, Error> {
    build(text.into(), suffixes, Order::Rank, &Tuning::default(), context)
}

/// Returns the values of [`lcp_array`] in the order of their suffixes' positions.
///
/// Takes O(n) time for n symbols, and no memory beside the result. This is the Φ method of
/// Kärkkäinen, Manzini and Puglisi, "Permuted longest-common-prefix array".
///
/// ```
/// let context = sufflex_core::Context::default();
/// let lcp = sufflex_sais::permuted_lcp_array("banana", &[5u32, 3, 1, 0, 4, 2], &context)?;
/// assert_eq!(lcp, [0, 3, 2, 1, 0, 0]);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
///
/// # Panics
///
/// It may panic, or return any values, if `suffixes` is not the suffix array of `text`. Its
/// time stays linear.
pub fn permuted_lcp_array<'a, S: Symbol, I: Position>(
    text: impl Into<Text<'a, S>>,
    suffixes: &[I],
    context: &Context,
) -> Result<Vec<I>, Error> {
    build(text.into(), suffixes, Order::Position, &Tuning::default(), context)
}

/// Hands the values of [`lcp_array`] to `sink` in blocks, in rank order.
///
/// It takes the same time, and never holds the whole array.
///
/// ```
/// let (context, mut longest) = (sufflex_core::Context::default(), 0);
/// sufflex_sais::lcp_blocks("banana", &[5u32, 3, 1, 0, 4, 2], &context, |block| {
///     longest = block.iter().fold(longest, |longest, &len| longest.max(len));
/// })?;
/// assert_eq!(longest, 3);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
///
/// # Panics
///
/// It may panic, or give any values, if `suffixes` is not the suffix array of `text`. Its
/// time stays linear.
pub fn lcp_blocks<'a, S: Symbol, I: Position>(
    text: impl Into<Text<'a, S>>,
    suffixes: &[I],
    context: &Context,
    mut sink: impl FnMut(&[I]),
) -> Result<(), Error> {
    stream(text.into(), suffixes, &Tuning::default(), context, &mut sink)
}

#[derive(Clone, Copy)]
pub(crate) enum Order {
    Rank,
    Position,
}

pub(crate) fn build<S: Symbol, I: Position>(
    text: Text<'_, S>,
    suffixes: &[I],
    order: Order,
    tuning: &Tuning,
    context: &Context,
) -> Result<Vec<I>, Error> {
    check_lengths(text.len(), suffixes)?;
    let samples = matches!(order, Order::Rank).then(|| blocks::sample_bytes(suffixes));
    let _room = context.reserve(COMPARING, size_of_val(suffixes) as u64 + samples.unwrap_or(0))?;
    let job = Job::new(COMPARING, text.len(), tuning, context);
    let mut values = crate::pages::zeroed_in(text.len(), job)?;
    let bytes = bytemuck::cast_slice_mut(&mut values);
    build_any(AnyText::new(text), any_slice(suffixes), order, bytes, job)?;
    Ok(values)
}

pub(crate) fn stream<S: Symbol, I: Position>(
    text: Text<'_, S>,
    suffixes: &[I],
    tuning: &Tuning,
    context: &Context,
    sink: &mut dyn FnMut(&[I]),
) -> Result<(), Error> {
    check_lengths(text.len(), suffixes)?;
    let job = Job::new(COMPARING, text.len(), tuning, context);
    let buffer = blocks::buffer_len(text.len(), job) * size_of::<I>();
    let _room = context.reserve(COMPARING, blocks::sample_bytes(suffixes) + buffer as u64)?;
    let sink = &mut |bytes: &[u8]| sink(bytemuck::cast_slice(bytes));
    stream_any(AnyText::new(text), any_slice(suffixes), job, sink)
}

fn check_lengths<I: Position>(len: usize, suffixes: &[I]) -> Result<(), Error> {
    I::check_len(len)?;
    Error::check_len("suffix array", len, suffixes.len())
}

fn build_any(
    text: AnyText<'_>,
    suffixes: AnySlice<'_>,
    order: Order,
    values: &mut [u8],
    job: Job<'_>,
) -> Result<(), Error> {
    with_widths!(text, suffixes => {
        let values = bytemuck::cast_slice_mut(values);
        match order {
            Order::Rank => blocks::fill(text, suffixes, values, job),
            Order::Position => phi::fill(text, suffixes, 0, values, &mut [], job),
        }
    })?;
    job.step(1, 1)
}

fn stream_any(
    text: AnyText<'_>,
    suffixes: AnySlice<'_>,
    job: Job<'_>,
    sink: &mut dyn FnMut(&[u8]),
) -> Result<(), Error> {
    with_widths!(text, suffixes => {
        let sink = &mut |values: &[_]| sink(bytemuck::cast_slice(values));
        blocks::stream(text, suffixes, job, sink)
    })?;
    job.step(1, 1)
}
