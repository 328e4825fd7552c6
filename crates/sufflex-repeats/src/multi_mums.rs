//! Words that many sources have once each.

use std::ops::ControlFlow;

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol};

use crate::maximal::{Repeat, maximal_repeats};
use crate::scan::for_each_repeat_len;
use crate::sources::{SourceSet, Sources};

const PHASE: &str = "finding shared words";

/// Visits every multi-MUM of at least `min_len` letters once, in no promised order.
///
/// A *multi-MUM* is a word that occurs in at least `min_sources` sources and in none of them twice,
/// and whose copies cannot all be extended by one letter on either side. With a `min_sources` of 1
/// or less, each whole piece that is unique is one too.
///
/// On both strands, of a word and its reverse complement only the one that is written first is
/// visited. A word that is its own reverse complement occurs twice at each site, so it is none.
///
/// They are the [`maximal_repeats`] whose sources differ, and it takes the space of those. Takes
/// O(n + z) time for z occurrences in all, since no node is tried above one that has failed.
///
/// ```
/// # use std::ops::ControlFlow;
/// let text = sufflex_repeats::Collection::from_pieces(["banana", "urbane", "bandit"]);
/// let arrays = sufflex_repeats::SuffixArrays::new(&text)?;
/// let sources = sufflex_repeats::Sources::one_strand([0, 7, 14], 20);
/// let mut found = Vec::new();
/// sufflex_repeats::multi_mums(arrays.view(), &sources, 3, 2, &Default::default(), |word| {
///     found.push((word.first, word.len));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(found, [(0, 3)]); // "ban"
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn multi_mums<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    sources: &Sources,
    min_sources: usize,
    min_len: usize,
    context: &Context,
    mut visit: impl FnMut(Repeat) -> ControlFlow<()>,
) -> Result<(), Error> {
    sources.check(view.len())?;
    let (mut met, mut last_failed, mut flow) =
        (SourceSet::new(sources, PHASE, context)?, None, ControlFlow::Continue(()));
    let visit: &mut dyn FnMut(Repeat) -> ControlFlow<()> = &mut visit;
    let offer: &mut dyn FnMut(Repeat) -> ControlFlow<()> = &mut |repeat| {
        let Repeat { len, ref ranks, first, last } = repeat;
        if (min_sources..=sources.count()).contains(&ranks.len())
            && first < sources.first_of_image(last, len)
            && last_failed < Some(ranks.start)
        {
            met.clear();
            if ranks.clone().all(|rank| met.insert(sources.of(view.start(rank)))) {
                flow = visit(repeat);
            } else {
                last_failed = Some(ranks.start);
            }
        }
        flow
    };
    maximal_repeats(view, min_len, context, offer)?;
    if min_sources > 1 || flow.is_break() {
        return Ok(());
    }
    for_each_repeat_len(view.lcp(), PHASE, context, |rank, repeated| {
        let (text, first) = (view.text(), view.start(rank));
        let len = text.suffix(first).len();
        let is_unique = first < sources.forward_len() && len > repeated && len >= min_len;
        if flow.is_continue() && is_unique && text.letter_before(first).is_none() {
            flow = visit(Repeat { len, ranks: rank..rank + 1, first, last: first });
        }
    })
}
