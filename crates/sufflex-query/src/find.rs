//! Every site that matches a pattern, with mismatches, IUPAC codes, a PAM or circular records.
//!
//! [`sufflex_search::Finder`] gives the method and its time. A pattern that is empty, or has a letter
//! that matches nothing, has no site.

mod hit;
mod matching;

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Symbol};
use sufflex_corpus::{Circular, Locator, Site, Strand, Strands};
use sufflex_index::Index;
use sufflex_index::shard::Shards;
use sufflex_search::Finder;

pub use self::hit::Hit;
pub use self::matching::Matching;
use crate::error::{Error, refuse};
use crate::order::{Order, sorting};
use crate::searching::{Indexes, confirmed, reference};

/// The letters of the patterns that are searched for together, and the memory for each.
const BATCH: usize = 1 << 20;
const BYTES_EACH: usize = 32;
/// The most shards that stay mapped while their hits are passed on.
const MOST_OPEN: usize = 1 << 10;

type Flow = Result<ControlFlow<()>, Error>;

/// Gives `sink` the hits by pattern, record and start, and then `+` before `-`, until it breaks.
///
/// ```
/// # use std::ops::ControlFlow;
/// # use sufflex_corpus::{Circular, Source, Strands};
/// use sufflex_query::find::{Matching, hits};
///
/// let (text, context) = ([Source::Literal(b"banana".to_vec())], Default::default());
/// let index = sufflex_index::Index::read(&text, &Default::default(), &context)?;
/// let (mut matching, mut found) = (Matching::default(), Vec::new());
/// (matching.mismatches, matching.circular) = (1, Circular::All);
/// hits(&index, &["nab"], Strands::Forward, &matching, &context, &mut |hit| {
///     found.push((hit.site.start, hit.site.end, hit.mismatches));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(found, [(2, 5, 1), (4, 7, 0)]);
/// # Ok::<(), sufflex_query::Error>(())
/// ```
pub fn hits<S: Symbol>(
    index: &Index<S>,
    patterns: &[impl AsRef<[S]>],
    strands: Strands,
    matching: &Matching,
    context: &Context,
    sink: &mut dyn FnMut(Hit<'_, S>) -> ControlFlow<()>,
) -> Result<(), Error> {
    let patterns = &Vec::from_iter(patterns.iter().map(AsRef::as_ref));
    let search = Search { patterns, matching, strands, context };
    search.run(Indexes::One(index), Order::Sorted, &mut |hit| Ok(sink(hit)))
}

/// Is [`hits`] for a folder of shards, whose symbols must be of type `S`. The hits of several
/// patterns wait to be put in order, in the folder for temporary files if they are many.
pub fn hits_in_shards<S: Symbol>(
    shards: &Shards,
    patterns: &[impl AsRef<[S]>],
    strands: Strands,
    matching: &Matching,
    context: &Context,
    sink: &mut dyn FnMut(Hit<'_, S>) -> ControlFlow<()>,
) -> Result<(), Error> {
    let patterns = &Vec::from_iter(patterns.iter().map(AsRef::as_ref));
    let search = Search { patterns, matching, strands, context };
    search.run(Indexes::Shards(shards), Order::Sorted, &mut |hit| Ok(sink(hit)))
}

#[derive(Clone, Copy)]
pub(crate) struct Search<'a, S> {
    pub(crate) patterns: &'a [&'a [S]],
    pub(crate) matching: &'a Matching,
    pub(crate) strands: Strands,
    pub(crate) context: &'a Context,
}

impl<S: Symbol> Search<'_, S> {
    /// Gives `visit` the hits. The `order` matters only to shards, and a limit there keeps the first.
    pub(crate) fn run(
        &self,
        indexes: Indexes<'_, S>,
        order: Order,
        visit: &mut dyn FnMut(Hit<'_, S>) -> Flow,
    ) -> Result<(), Error> {
        self.check(indexes)?;
        match indexes {
            Indexes::One(index) => self.in_index(index, 0, visit).map(drop),
            Indexes::Shards(shards) => self.in_shards(shards, order, visit),
        }
    }

    /// Fails if the search cannot be made in `indexes`.
    pub(crate) fn check(&self, indexes: Indexes<'_, S>) -> Result<(), Error> {
        let most = self.matching.mismatches;
        self.matching.check(indexes.summary().alphabet)?;
        if let Some(short) =
            self.patterns.iter().find(|pattern| (1..=most).contains(&pattern.len()))
        {
            refuse!(
                "--mismatches is {most}, but must be less than a pattern's length, {}",
                short.len()
            );
        }
        indexes.check_circular(&self.matching.circular)
    }

    fn in_index(
        &self,
        index: &Index<S>,
        before: usize,
        visit: &mut dyn FnMut(Hit<'_, S>) -> Flow,
    ) -> Flow {
        let Self { matching, context, .. } = *self;
        let (summary, strands) = (index.summary(), index.summary().strands(self.strands));
        let circles = &match &matching.circular {
            Circular::None => Vec::new(),
            circular => index.layout()?.circles(circular),
        };
        let mut pass = |locator: &mut Locator<'_>, pattern: usize, hit: sufflex_search::Hit| {
            if hit.is_reverse && strands == Strands::Forward {
                return Some(Ok(ControlFlow::Continue(())));
            }
            let strand = if hit.is_reverse { Strand::Minus } else { Strand::Plus };
            let (len, is_circular) = (self.patterns[pattern].len(), is_in(circles, hit.start));
            let local =
                locator.forward_site(hit.start, if is_circular { 1 } else { len }, strand)?;
            let site = Site { record: before + local.record, end: local.start + len, ..local };
            let (mismatches, record) = (hit.mismatches, local.record);
            Some(visit(Hit { pattern, site, mismatches, index, record, is_circular }))
        };
        let search = |finder: Finder<'_, S>, sink: &mut dyn FnMut(_) -> ControlFlow<()>| {
            let (finder, context) = (finder.with_circles(circles), &index.beside(context));
            let fitting =
                context.memory_budget().map_or(u64::MAX, |left| left / 8 / BYTES_EACH as u64);
            let (size, mut letters, mut first) = (fitting.min(BATCH as u64) as usize, 0, 0);
            for batch in self.patterns.split_inclusive(|pattern| {
                letters = if letters >= size { 0 } else { letters } + pattern.len() + 1;
                letters >= size
            }) {
                let bytes =
                    batch.iter().map(|pattern| (pattern.len() + 1) * BYTES_EACH).sum::<usize>();
                let (_room, mut flow) =
                    (context.reserve("the patterns", bytes as u64)?, ControlFlow::Continue(()));
                let patterns = Vec::from_iter(
                    batch.iter().map(|word| matching.pattern(word, summary.alphabet)),
                );
                finder.find(&patterns, matching.mismatches, context, |number, hit| {
                    flow = sink((first + number, hit));
                    flow
                })?;
                if flow.is_break() {
                    break;
                }
                first += batch.len();
            }
            Ok::<_, sufflex_core::Error>(())
        };
        if matching.scans(index, self.patterns) {
            let (corpus, mut outcome) = (index.corpus()?, Ok(ControlFlow::Continue(())));
            let (text, locator) = (corpus.text(), &mut corpus.layout().locator());
            search(Finder::scanning(&text, strands == Strands::Both), &mut |(pattern, hit)| {
                outcome = pass(locator, pattern, hit).expect("a hit lies in a record");
                outcome.as_ref().map_or(ControlFlow::Break(()), |&flow| flow)
            })?;
            return outcome;
        }
        let searcher = &index.searcher(strands, context)?;
        searcher.expect_reads(
            self.patterns.len().saturating_mul(1 << (3 * matching.mismatches.min(8))),
        );
        let (reference, locator) = (&reference(searcher, strands), &mut searcher.locator());
        confirmed(searcher, |sink| search(Finder::indexed(reference), sink), &mut |(
            pattern,
            hit,
        )| {
            pass(locator, pattern, hit).unwrap_or_else(|| Err(searcher.misplaced().into()))
        })
    }

    fn in_shards(
        &self,
        shards: &Shards,
        order: Order,
        visit: &mut dyn FnMut(Hit<'_, S>) -> Flow,
    ) -> Result<(), Error> {
        // A shard that is missing or foreign is found before the first hit.
        let (mut befores, mut records) = (Vec::new(), 0);
        Indexes::<S>::Shards(shards).for_each(&mut |index| {
            befores.push(records);
            records += index.summary().records;
            Ok(())
        })?;
        let each = |visit: &mut dyn FnMut(usize, Hit<'_, S>) -> Flow,
                    goes_on: &dyn Fn() -> bool| {
            for (shard, &before) in befores.iter().enumerate() {
                let flow =
                    self.in_index(&shards.shard_as(shard)?, before, &mut |hit| visit(shard, hit))?;
                if flow.is_break() && !goes_on() {
                    break;
                }
            }
            Ok(())
        };
        if order == Order::Unsorted || self.patterns.len() == 1 || befores.len() == 1 {
            return each(&mut |_, hit| visit(hit), &|| false);
        }

        let limit = if let Order::SortedUpTo(limit) = order { limit } else { usize::MAX };
        let (has_failed, mut counts) = (std::cell::Cell::new(false), vec![0; befores.len()]);
        let list = |sink: crate::Sink<'_, [usize; 5]>| {
            let keep = &mut |shard: usize, hit: Hit<'_, S>| {
                let marks = hit.mismatches << 1 | usize::from(hit.is_circular);
                let place = 2 * hit.site.start + usize::from(hit.site.strand == Strand::Minus);
                has_failed.set(sink([hit.pattern, shard, hit.record, place, marks]).is_break());
                counts[shard] += 1;
                let is_enough = has_failed.get() || counts[shard] >= limit;
                Ok(if is_enough { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
            };
            each(keep, &|| !has_failed.get())
        };
        let (mut open, mut outcome) = (HashMap::new(), Ok(ControlFlow::Continue(())));
        let mut pass = |[pattern, shard, record, place, marks]: [usize; 5]| {
            if open.len() == MOST_OPEN {
                open.clear();
            }
            let index = match open.entry(shard) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => entry.insert(shards.shard_as::<S>(shard)?),
            };
            let (start, strand) = (place / 2, [Strand::Plus, Strand::Minus][place % 2]);
            let site = Site {
                record: befores[shard] + record,
                start,
                end: start + self.patterns[pattern].len(),
                strand,
            };
            visit(Hit {
                pattern,
                site,
                mismatches: marks >> 1,
                index,
                record,
                is_circular: marks % 2 == 1,
            })
        };
        Order::Sorted.deliver(&sorting(0, self.context), list, &mut |row| {
            outcome = pass(row);
            outcome.as_ref().map_or(ControlFlow::Break(()), |&flow| flow)
        })?;
        outcome.map(drop)
    }
}

fn is_in(circles: &[Range<usize>], at: usize) -> bool {
    circles
        .get(circles.partition_point(|circle| circle.end <= at))
        .is_some_and(|circle| circle.start <= at)
}
