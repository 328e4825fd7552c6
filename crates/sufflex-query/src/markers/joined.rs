//! The sorted suffixes of the targets and all else together.

use sufflex_core::{Collection, Context, Symbol, complement};
use sufflex_corpus::{Mirror, Strands};
use sufflex_index::{Arrays, Sorted};
use sufflex_repeats::Targets;

use super::contrast::{Contrast, Sides};
use crate::division;
use crate::error::Error;
use crate::strands::Opened;

type Work<'a, S> = &'a mut dyn FnMut(Arrays<'_, S>, Targets<'_>, &Context) -> Result<(), Error>;

/// Does `work`, which takes so many `words` for each symbol, on a text that starts with the forward
/// text of the contrast's index. If there is nothing else, the arrays are that index's own.
pub(super) fn with_arrays<S: Symbol>(
    contrast: &Contrast<'_, S>,
    sides: &Sides,
    words: u64,
    context: &Context,
    work: Work<'_, S>,
) -> Result<(), Error> {
    let (index, by, Sides { min_sources, strands, .. }) = (contrast.index, contrast.by, sides);
    let layout = index.layout()?;
    if contrast.others.is_empty() {
        let Opened { arrays, context, .. } = Opened::with_room(index, *strands, words, context)?;
        return work(
            arrays,
            Targets::new(&by.map(layout, *strands), &sides.is_target, *min_sources),
            &context,
        );
    }
    let inputs = [index].into_iter().chain(contrast.others.iter().copied());
    let texts = inputs
        .map(|input| Ok(input.load_corpus(context)?.text()))
        .collect::<Result<Vec<_>, Error>>()?;
    let forward_len = texts.iter().map(|text| text.len() + 1).sum::<usize>() - 1;
    let mirror = (*strands == Strands::Both).then(|| Mirror::of_forward(forward_len));
    let len = mirror.map_or(forward_len, |mirror| mirror.image(0, 0));
    let (is_wide, bytes) =
        (index.is_wide(len), len as u64 * size_of::<S>() as u64 + len as u64 / 7);
    let context = contrast.beside(context).holding(bytes);
    let later = words * len as u64 * if is_wide { 8 } else { 4 };
    context
        .require_memory("sorting the suffixes", later + len as u64 * if is_wide { 9 } else { 5 })?;

    let mut symbols = Vec::with_capacity(len + 1);
    texts.iter().for_each(|text| symbols.extend(text.symbols().iter().chain(&[S::ZERO])));
    if mirror.is_some() {
        let backwards = texts
            .iter()
            .rev()
            .flat_map(|text| text.symbols().iter().copied().rev().chain([S::ZERO]));
        backwards.for_each(|letter| symbols.push(complement(letter)));
    }
    symbols.pop();
    let mut next = 0;
    let breaks = texts.iter().flat_map(|text| {
        let start = next;
        next += text.len() + 1;
        text.breaks().chain([text.len()]).map(move |at| start + at)
    });
    let breaks =
        breaks.flat_map(|at| [at].into_iter().chain(mirror.map(|mirror| mirror.image(at, 1))));
    let text = Collection::new(symbols, breaks.filter(|&at| at < len))?;
    let sorted = Sorted::build(text.text(), is_wide, &context.holding(later))?;

    // All else is one more source.
    let starts = (0..by.count(layout)).map(|source| by.range(layout, source).start);
    let sources = division::map(starts.chain([texts[0].len() + 1]), forward_len, *strands);
    let is_target = [&sides.is_target[..], &[false]].concat();
    let targets = Targets::new(&sources, &is_target, *min_sources);
    work(sorted.view(text.text())?, targets, &context.holding(sorted.size_in_bytes()))
}
