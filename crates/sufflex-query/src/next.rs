//! What follows a pattern, and how often.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::ControlFlow;

use sufflex_core::{Context, Symbol};
use sufflex_corpus::Strands;
use sufflex_index::Index;
use sufflex_index::shard::Shards;

use crate::error::Error;
use crate::order::Sink;

/// Patterns are answered so many at a time.
const BATCH: usize = 1 << 16;
/// The followers of fewer wait in memory while all shards are asked.
const BATCH_OF_SHARDS: usize = 1 << 12;

/// Which followers are wanted. The default is all of those of the whole pattern.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// Whether a pattern that nothing follows gives way to its longest suffix that something
    /// follows, which may be the empty one.
    pub backoff: bool,
    /// Keeps only so many followers of each pattern.
    pub top: Option<usize>,
}

/// A symbol that follows a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Follower<S = u8> {
    /// The pattern's number, from 0.
    pub pattern: usize,
    /// The length of the pattern, or of the suffix that stands for it.
    pub len: usize,
    /// The symbol. The end of a record is none, nor is an ambiguous letter.
    pub symbol: S,
    /// How often it follows, on the strands that were asked for.
    pub count: usize,
}

/// Takes a pattern's number, the length of its suffix that is followed, and the symbols' counts.
type Visit<'a, S> = &'a mut dyn FnMut(usize, usize, Vec<(S, usize)>) -> Result<(), Error>;

/// Lists what follows each pattern: by pattern, the most frequent first, and then by symbol.
///
/// Patterns are folded as the alphabet is. See [`sufflex_search::followers`] for the bounds.
pub fn followers<S: Symbol>(
    index: &Index<S>,
    patterns: &[impl AsRef<[S]>],
    strands: Strands,
    selection: &Selection,
    context: &Context,
    sink: Sink<'_, Follower<S>>,
) -> Result<(), Error> {
    let mut flow = ControlFlow::Continue(());
    for (first, batch) in (0..).step_by(BATCH).zip(patterns.chunks(BATCH)) {
        let batch: Vec<_> = batch.iter().map(AsRef::as_ref).collect();
        ask(index, &batch, strands, selection.backoff, context, &mut |at, len, counts| {
            if flow.is_continue() {
                flow = deliver(first + at, len, counts, selection, sink);
            }
            Ok(())
        })?;
        if flow.is_break() {
            break;
        }
    }
    Ok(())
}

/// Lists the rows of [`followers`] for a folder of shards, whose symbols must be `S`.
pub fn followers_in_shards<S: Symbol>(
    shards: &Shards,
    patterns: &[impl AsRef<[S]>],
    strands: Strands,
    selection: &Selection,
    context: &Context,
    sink: Sink<'_, Follower<S>>,
) -> Result<(), Error> {
    for (first, batch) in (0..).step_by(BATCH_OF_SHARDS).zip(patterns.chunks(BATCH_OF_SHARDS)) {
        let batch: Vec<_> = batch.iter().map(AsRef::as_ref).collect();
        let mut room = context.reservation("the followers in the shards");
        let mut best = vec![(0, BTreeMap::<S, usize>::new()); batch.len()];
        for shard in 0..shards.shard_count() {
            let index = shards.shard_as::<S>(shard)?;
            ask(&index, &batch, strands, selection.backoff, context, &mut |at, len, counts| {
                let (longest, totals) = &mut best[at];
                // A shard in which only a shorter suffix is followed has none of the longer one's.
                if counts.is_empty() || len < *longest {
                    return Ok(());
                }
                room.shrink(32 * totals.len() as u64);
                if std::mem::replace(longest, len) < len {
                    totals.clear();
                }
                counts
                    .into_iter()
                    .for_each(|(next, count)| *totals.entry(next).or_default() += count);
                Ok(room.grow(32 * totals.len() as u64)?)
            })?;
        }
        for (pattern, (len, totals)) in (first..).zip(best) {
            if deliver(pattern, len, totals.into_iter().collect(), selection, sink).is_break() {
                return Ok(());
            }
        }
    }
    Ok(())
}

fn deliver<S: Symbol>(
    pattern: usize,
    len: usize,
    mut counts: Vec<(S, usize)>,
    selection: &Selection,
    sink: Sink<'_, Follower<S>>,
) -> ControlFlow<()> {
    let key = |&(symbol, count): &(S, usize)| (Reverse(count), symbol);
    if let Some(top) = selection.top.filter(|&top| top < counts.len()) {
        counts.select_nth_unstable_by_key(top, key);
        counts.truncate(top);
    }
    counts.sort_unstable_by_key(key);
    counts
        .into_iter()
        .try_for_each(|(symbol, count)| sink(Follower { pattern, len, symbol, count }))
}

fn ask<S: Symbol>(
    index: &Index<S>,
    patterns: &[&[S]],
    strands: Strands,
    backoff: bool,
    context: &Context,
    visit: Visit<'_, S>,
) -> Result<(), Error> {
    if let Some(letters) = index.summary().alphabet.letters() {
        let letters: Vec<_> = letters.iter().map(|&letter| S::from_usize(letter.into())).collect();
        let ask = ByCounting { index, letters: &letters, strands, context };
        return ask.all(patterns, backoff, visit);
    }
    let (searcher, mut state) = (index.searcher(strands, context)?, Ok(()));
    searcher.expect_reads(patterns.len());
    let pass = |at, found: sufflex_search::Followers<S>| {
        let confirmed = searcher.confirm().map_err(Error::from);
        state = confirmed.and_then(|()| visit(at, found.len, found.counts));
        if state.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    };
    sufflex_search::followers(searcher.engine(), patterns, backoff, &index.beside(context), pass)?;
    state
}

/// DNA and protein have few letters. Counting the pattern with each after it takes care of folding
/// and of strands, whichever the index holds.
struct ByCounting<'a, S: Symbol> {
    index: &'a Index<S>,
    letters: &'a [S],
    strands: Strands,
    context: &'a Context,
}

impl<S: Symbol> ByCounting<'_, S> {
    fn all(&self, patterns: &[&[S]], backoff: bool, visit: Visit<'_, S>) -> Result<(), Error> {
        const GROUP: usize = 1 << 10;
        for (first, group) in (0..).step_by(GROUP).zip(patterns.chunks(GROUP)) {
            for (at, (pattern, mut counts)) in (first..).zip(group.iter().zip(self.counts(group)?))
            {
                let mut len = pattern.len();
                if backoff && counts.is_empty() {
                    let of = |len: usize| {
                        Ok::<_, Error>(self.counts(&[&pattern[pattern.len() - len..]])?.remove(0))
                    };
                    let mut not = std::mem::take(&mut len);
                    while not - len > 1 {
                        let middle = len.midpoint(not);
                        *(if of(middle)?.is_empty() { &mut not } else { &mut len }) = middle;
                    }
                    counts = of(len)?;
                }
                visit(at, len, counts)?;
            }
        }
        Ok(())
    }

    fn counts(&self, patterns: &[&[S]]) -> Result<Vec<Vec<(S, usize)>>, Error> {
        let longer = |pattern: &&[S]| {
            Vec::from_iter(self.letters.iter().map(|&next| [pattern, &[next][..]].concat()))
        };
        let words: Vec<_> = patterns.iter().flat_map(longer).collect();
        let counts = self.index.count(&words, self.strands, self.context)?;
        let found = |counts: &[usize]| {
            self.letters
                .iter()
                .copied()
                .zip(counts.iter().copied())
                .filter(|&(_, count)| count > 0)
                .collect()
        };
        Ok(counts.chunks(self.letters.len()).map(found).collect())
    }
}
