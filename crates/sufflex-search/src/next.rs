//! What follows a word.

use std::ops::ControlFlow;

use sufflex_core::{Context, Engine, Error, Occurrences, Side, Symbol};

/// The symbols that follow a suffix of a word.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Followers<S = u8> {
    /// The length of the suffix.
    pub len: usize,
    /// Each symbol, in order, with the number of times that it follows. The end of a piece is none.
    pub counts: Vec<(S, usize)>,
}

/// Gives `sink` the number of each word with what follows it in `engine`'s text, until it breaks.
///
/// With `backoff`, a word that nothing follows gives way to its longest suffix that something
/// follows, which may be the empty one. This is the distribution of an unbounded n-gram model.
///
/// A word takes one search, and with `backoff` O(log m) for m letters. Each of its followers then
/// takes O(log h) steps for h occurrences in a suffix array, and a search in an FM-index.
///
/// ```
/// let engine = sufflex_fm::FmIndex::new("banana band")?;
/// let mut all = Vec::new();
/// let words: [&[u8]; 2] = [b"an", b"cab"];
/// sufflex_search::followers(&engine, &words, true, &Default::default(), |_, next| {
///     all.push(next);
///     std::ops::ControlFlow::Continue(())
/// })?;
/// assert_eq!((all[0].len, &all[0].counts[..]), (2, &[(b'a', 2), (b'd', 1)][..]));
/// assert_eq!((all[1].len, &all[1].counts[..]), (1, &[(b'a', 2)][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn followers<S: Symbol>(
    engine: &dyn Engine<S>,
    words: &[&[S]],
    backoff: bool,
    context: &Context,
    mut sink: impl FnMut(usize, Followers<S>) -> ControlFlow<()>,
) -> Result<(), Error> {
    const GROUP: usize = 64;
    let found = engine.occurrences_batch(words, context)?;
    for (first, (words, found)) in
        (0..).step_by(GROUP).zip(words.chunks(GROUP).zip(found.chunks(GROUP)))
    {
        context.step("counting what follows", first, 0)?;
        let mut all = vec![Vec::new(); words.len()];
        if engine.side() == Side::Right {
            engine.branches_batch(found, &mut |at, next, longer| {
                all[at].push((next, longer.count()))
            });
        } else {
            let each = words.iter().zip(found).map(|(word, &found)| counts(engine, word, found));
            all = each.collect();
        }
        for (number, (word, mut next)) in (first..).zip(words.iter().zip(all)) {
            let mut suffix = *word;
            if backoff && next.is_empty() {
                suffix = longest_followed(engine, word);
                next = counts(engine, suffix, engine.occurrences(suffix));
            }
            if sink(number, Followers { len: suffix.len(), counts: next }).is_break() {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// Returns the symbol after the occurrence of `rank`, of a word of `len` letters.
fn after<S: Symbol>(engine: &dyn Engine<S>, rank: usize, len: usize) -> Option<S> {
    let at = engine.locate(rank).saturating_add(len);
    let place = at..at.saturating_add(1);
    let symbol = engine.extract(place.clone(), &mut Vec::new()).first().copied();
    symbol.filter(|&symbol| symbol != S::ZERO || engine.first_break(place).is_none())
}

/// The occurrences are sorted by what follows them, and those that end a piece come first.
fn counts<S: Symbol>(engine: &dyn Engine<S>, word: &[S], found: Occurrences) -> Vec<(S, usize)> {
    let mut counts = Vec::new();
    if engine.side() == Side::Right {
        engine.branches(found, &mut |next, longer| counts.push((next, longer.count())));
        return counts;
    }
    let (mut ranks, mut longer) = (found.ranks(), word.to_vec());
    while let Some(next) =
        ranks.clone().next_back().and_then(|last| after(engine, last, word.len()))
    {
        longer.push(next);
        let count = engine.occurrences(&longer).count().clamp(1, ranks.len());
        longer.pop();
        counts.push((next, count));
        ranks.end -= count;
    }
    counts.reverse();
    counts
}

/// What follows a word follows each of its suffixes, so the longest is found by halving.
fn longest_followed<'w, S: Symbol>(engine: &dyn Engine<S>, word: &'w [S]) -> &'w [S] {
    let (mut followed, mut not) = (0, word.len());
    while not - followed > 1 {
        let len = followed.midpoint(not);
        let last = engine.occurrences(&word[word.len() - len..]).ranks().next_back();
        match last.and_then(|rank| after(engine, rank, len)) {
            Some(_) => followed = len,
            None => not = len,
        }
    }
    &word[word.len() - followed..]
}
