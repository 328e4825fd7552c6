//! The tree in which each position hangs from the first copy of its longest previous factor.

use sufflex_core::{Context, Error, Position, Symbol, prefetch};
use sufflex_sais::SuffixSorter;

use crate::memory::{Table, sorted};

const AHEAD: usize = 32;

/// An earlier position, and the length of the common prefix with it.
#[derive(Clone, Copy, Default)]
pub(super) struct Link<I> {
    pub(super) source: I,
    pub(super) len: I,
}

/// Links each position to an earlier one that shares its longest previous factor, in O(n) time.
/// Also returns the lengths of those factors.
///
/// Lengths never rise along the links. They fall strictly once [`shorten`] has been through them in
/// order, and the chain from a position then lists the first occurrences of all its prefixes.
pub(super) fn links<S: Symbol, I: Position>(
    text: &[S],
    sorter: impl SuffixSorter,
    context: &Context,
) -> Result<(Table<Link<I>>, Table<I>), Error> {
    let (arrays, room) = sorted::<S, I>(text, sorter, context)?;
    let (mut suffixes, mut lcp) = arrays.into_parts();
    let mut links = Table::filled(text.len(), Link::default(), context)?;
    // The open lcp-intervals, as their least positions and depths, overwrite the ranks before.
    let mut open = 0;
    for rank in 0..suffixes.len() {
        if let Some(later) = suffixes.get(rank + AHEAD) {
            prefetch(&links, later.to_usize());
        }
        let (mut least, common) = (suffixes[rank], lcp.get(rank + 1).copied().unwrap_or_default());
        while open > 0 && lcp[open - 1] >= common {
            open -= 1;
            let later = least.max(suffixes[open]);
            least = least.min(suffixes[open]);
            links[later.to_usize()] = Link { source: least, len: lcp[open] };
        }
        (suffixes[open], lcp[open]) = (least, common);
        open += 1;
    }
    suffixes.iter_mut().zip(links.iter()).for_each(|(len, link)| *len = link.len);
    drop((lcp, room));
    Ok((links, Table::built(text.len(), context, || suffixes)?))
}

/// Makes the link of `at` skip a source that is not a first occurrence, or not before `starts`, and
/// returns it. That source's own link must have been shortened.
#[inline]
pub(super) fn shorten<I: Position>(links: &mut [Link<I>], at: usize, starts: usize) -> Link<I> {
    let Link { source, len } = links[at];
    let above = links[source.to_usize()];
    if source.to_usize() >= starts || above.len == len {
        links[at] = above;
    }
    links[at]
}
