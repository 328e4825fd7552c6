//! The LCP array.

use sufflex_core::{Context, Error, Position, Symbol, Text};

/// Returns, for each rank, the length of its suffix's common prefix with the one before it.
pub fn lcp_array<'a, S: Symbol, I: Position>(
    text: impl Into<Text<'a, S>>,
    suffixes: &[I],
    context: &Context,
) -> Result<Vec<I>, Error> {
    let text = text.into();
    Error::check_len("suffix array", text.len(), suffixes.len())?;
    context.step("comparing neighbours", 0, text.len())?;
    let (mut lcp, mut common) = (vec![I::ZERO; text.len()], 0);
    for (at, rank) in crate::inverse(suffixes).into_iter().map(I::to_usize).enumerate() {
        if rank > 0 {
            let before = suffixes[rank - 1].to_usize();
            common += text.common_prefix(at + common, before + common, usize::MAX);
            lcp[rank] = I::from_usize(common);
        }
        common = common.saturating_sub(1);
    }
    Ok(lcp)
}

/// Hands the values of [`lcp_array`] to `sink` in blocks, in rank order.
pub fn lcp_blocks<'a, S: Symbol, I: Position>(
    text: impl Into<Text<'a, S>>,
    suffixes: &[I],
    context: &Context,
    sink: impl FnMut(&[I]),
) -> Result<(), Error> {
    lcp_array(text, suffixes, context)?.chunks(1 << 16).for_each(sink);
    Ok(())
}
