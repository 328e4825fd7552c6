//! The FM-index of a compact file: opening it, spelling its text, and tying it to the records.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sufflex_core::{Context, ExtendMatch, Extract, Symbol, complement};
use sufflex_corpus::{Corpus, Layout};
use sufflex_fm::FmIndex;

use crate::error::Error;
use crate::saved::Saved;

/// The positions of one thread's job.
const JOB: usize = 1 << 19;

/// Returns the FM-index of `saved`, if that is compact.
pub(crate) fn open<S: Symbol>(saved: &Saved) -> Result<Option<FmIndex<S>>, Error> {
    if saved.arrays.is_some() {
        return Ok(None);
    }
    let index = sufflex_fm::embedded::open(saved.file.clone())?;
    let fits = index.text_len() == saved.summary.text_len(saved.strands);
    saved.file.ensure(fits, "the lengths of its sections disagree")?;
    Ok(Some(index))
}

/// Spells the forward text, and confirms that it fits `layout`.
pub(crate) fn corpus<S: Symbol>(
    saved: &Saved,
    index: &FmIndex<S>,
    layout: &Layout,
    context: &Context,
) -> Result<Corpus<S>, Error> {
    const TASK: &str = "spelling out the compact index";
    let (len, done) = (saved.forward_len(), AtomicUsize::new(0));
    // The breaks take their share when the corpus is put together.
    let mut room = context.reserve(TASK, len as u64 / 7)?;
    let mut symbols = room.filled(len, S::ZERO)?;
    saved.file.advise_read_ahead();
    let results = context.map(symbols.chunks_mut(JOB).zip((0..).step_by(JOB)), |(part, start)| {
        context.step(TASK, done.fetch_add(JOB, Relaxed), len)?;
        part.copy_from_slice(index.extract(start..start + part.len(), &mut Vec::new()));
        Ok::<_, Error>(index.confirm()?)
    });
    results.into_iter().collect::<Result<(), _>>()?;
    let corpus = Corpus::from_parts(symbols.into(), layout.parts().clone());
    Ok(corpus.map_err(|cause| saved.file.damaged(cause))?)
}

/// Proves that `index` is that of a text which has the breaks of `layout`, the letters of its
/// alphabet and, if there are two, strands that mirror each other.
pub(crate) fn check<S: Symbol>(
    saved: &Saved,
    index: &FmIndex<S>,
    layout: &Layout,
    context: &Context,
) -> Result<(), Error> {
    index.check(context)?;
    let (summary, mirror) = (saved.summary, saved.summary.mirror(saved.strands));
    let image = |range: &Range<usize>| {
        mirror.map(|mirror| mirror.image(range.start, range.len())).map(|at| at..at + range.len())
    };

    // If the index has all the letters that the records have, and no more, it has the same breaks.
    let (mut letters, mut fits) = (0, true);
    index.branches(index.root(), &mut |symbol, found| {
        letters += found.count();
        let is_symbol = |&letter: &u8| usize::from(letter) == symbol.to_usize();
        fits &= summary.alphabet.letters().is_none_or(|letters| letters.iter().any(is_symbol));
    });
    for record in (0..layout.record_count()).map(|record| layout.range(record)) {
        let runs = layout.ambiguous_runs::<S>(record.clone()).map(|(run, _)| run);
        let mut start = record.start;
        for run in runs.chain(std::iter::once(record.len()..record.len())) {
            let piece = start..record.start + run.start;
            start = record.start + run.end;
            let mut both = image(&piece).into_iter().chain([piece]);
            fits &= both.all(|piece| index.first_break(piece).is_none());
        }
    }
    fits &= letters == (summary.letters - summary.ambiguous) << usize::from(mirror.is_some());
    saved.file.ensure(fits, "its FM-index does not fit its records")?;

    let (len, done) = (mirror.map_or(0, |_| saved.forward_len()), AtomicUsize::new(0));
    let results = context.map((0..len).step_by(JOB), |start| {
        context.step("comparing the strands", done.fetch_add(JOB, Relaxed), len)?;
        let (range, [mut plus, mut minus]) = (start..len.min(start + JOB), [vec![], vec![]]);
        let minus = index.extract(image(&range).unwrap_or_default(), &mut minus);
        let pairs = index.extract(range, &mut plus).iter().zip(minus.iter().rev());
        let agree = pairs.fold(true, |all, (&plus, &minus)| all & (complement(plus) == minus));
        Ok(saved.file.ensure(agree, "its strands do not mirror each other")?)
    });
    results.into_iter().collect()
}
