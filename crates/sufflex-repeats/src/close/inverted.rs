//! Close pairs whose second copy is the reverse complement of the first.

use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Error, LcpAccess, Position, SuffixView, Symbol, Text};

use super::group::{Band, PHASE, for_each_group_of_sites, mark_stretches};
use crate::pairs::Pair;
use crate::scan::{STEP, differ, obey};

/// Visits the maximal inverted pairs that [`close_pairs`](crate::close_pairs) would keep, within
/// its bounds and with a word for each letter of one strand.
///
/// The text is both strands: a forward half, a break, and that half's reverse complement, where no
/// letter is its own complement. `records` and both copies lie on the forward half. Copies that
/// would touch or overlap are one stretch that is its own reverse complement, and it is then both
/// `first` and `second`.
///
/// The gap lies between the ends at which the two strands start to agree, so it does not depend on
/// the length, and one band of distances is enough.
///
/// ```
/// # use std::ops::ControlFlow;
/// let both = sufflex_repeats::Collection::from_pieces(["AACCTTTGGTC", "GACCAAAGGTT"]);
/// let arrays = sufflex_repeats::SuffixArrays::new(&both)?;
/// let mut pairs = Vec::new();
/// # #[allow(clippy::single_range_in_vec_init)]
/// sufflex_repeats::close_inverted_pairs(arrays.view(), &[0..11], 3, 3, &Default::default(), |pair| {
///     pairs.push((pair.first, pair.second, pair.len));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(pairs, [(1, 7, 3)]); // ACC and GGT, round a loop of three letters
/// # Ok::<(), sufflex_core::Error>(())
/// ```
pub fn close_inverted_pairs<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
    view: SuffixView<'_, S, I, L>,
    records: &[Range<usize>],
    min_len: usize,
    max_gap: usize,
    context: &Context,
    mut visit: impl FnMut(Pair) -> ControlFlow<()>,
) -> Result<(), Error> {
    let (band, both) = (&Band { near: 1, far: max_gap, records }, view.len());
    let visit: &mut dyn FnMut(Pair) -> ControlFlow<()> = &mut visit;
    let mut offer = |stretch: Range<usize>| match band.record_start(stretch.start) {
        Some(_) => visit(Pair::new(stretch.start, stretch.start, stretch.len())),
        None => ControlFlow::Continue(()),
    };
    if palindromes::<S, I>(view.text(), min_len, context, &mut offer)?.is_break() || max_gap == 0 {
        return Ok(());
    }
    for_each_group_of_sites(
        view,
        both,
        min_len,
        0,
        context,
        Box::new(move |sites, lens| {
            let forward = sites.iter().filter(|site| site.at.to_usize() < both / 2).count();
            if forward == 0 || forward == sites.len() {
                return Ok(());
            }
            sites.sort_unstable_by_key(|site| site.at);
            // A suffix of the other half is read backwards from where an earlier copy ends.
            let (starts, ends) = sites.split_at_mut(forward);
            ends.reverse();
            ends.iter_mut().for_each(|site| site.at = I::from_usize(both - site.at.to_usize()));
            mark_stretches(ends);
            band.sweep(ends, starts, context, |end, start| {
                let (len, end) = (lens.between(end, start), end.at.to_usize());
                obey(visit(Pair::new(end.saturating_sub(len), start.at.to_usize(), len)))
            })
        }),
    )
}

/// Visits the maximal stretches of the forward half that are their own reverse complement. Inside
/// the one that reaches furthest, each centre starts from the arm of its mirror image.
fn palindromes<S: Symbol, I: Position>(
    both: Text<'_, S>,
    min_len: usize,
    context: &Context,
    visit: &mut dyn FnMut(Range<usize>) -> ControlFlow<()>,
) -> Result<ControlFlow<()>, Error> {
    let mut room = context.reservation(PHASE);
    let mut arms = room.filled(both.len() / 2, I::ZERO)?;
    let (mut middle, mut reach) = (0, 0);
    for centre in 1..arms.len() {
        if centre % STEP == 1 {
            context.step(PHASE, centre, arms.len())?;
        }
        let mut arm = if centre < reach {
            arms[2 * middle - centre].to_usize().min(reach - centre)
        } else {
            0
        };
        while !differ(both.letter(centre + arm), both.letter(both.len() - centre + arm)) {
            arm += 1;
        }
        arms[centre] = I::from_usize(arm);
        if centre + arm > reach {
            (middle, reach) = (centre, centre + arm);
        }
        if 2 * arm >= min_len.max(1) && visit(centre - arm..centre + arm).is_break() {
            return Ok(ControlFlow::Break(()));
        }
    }
    Ok(ControlFlow::Continue(()))
}
