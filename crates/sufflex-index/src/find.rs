//! Listing the occurrences of one pattern in record order.

use std::ops::Range;

use sufflex_core::Context;
use sufflex_corpus::{Site, Strand, Strands};

use crate::index::text_len;
use crate::search::{Method, complement};
use crate::{Error, Index};

const PHASE: &str = "listing the hits";

impl Index {
    /// Lists the sites that [`count`](Self::count) counts, by record, then start, then strand.
    /// With a `limit`, it lists the first that many.
    ///
    /// Takes O(m log n + h log h) time for m letters and h hits. The hits take 8 bytes each, and
    /// never more than a quarter of a byte for each letter of the records. Everything that the
    /// sites depend on is verified before the first is returned.
    pub fn find<'a>(
        &'a self,
        pattern: &[u8],
        strands: Strands,
        limit: Option<usize>,
        context: &Context,
    ) -> Result<impl Iterator<Item = Site> + use<'a>, Error> {
        let (len, limit) = (pattern.len(), limit.unwrap_or(usize::MAX));
        let hits = match self.summary().alphabet.fold(pattern) {
            Some(pattern) if len > 0 && limit > 0 => {
                self.hits(&pattern, strands, limit, context)?
            }
            _ => Hits::List(Vec::new()),
        };
        if self.saved.is_some() {
            let (mut locator, mut cursor) = (Locator::new(self, len), 0);
            for key in std::iter::from_fn(|| hits.next(&mut cursor)).take(limit) {
                locator.site(key)?;
            }
        }
        let (mut locator, mut cursor) = (Locator::new(self, len), 0);
        let keys = std::iter::from_fn(move || hits.next(&mut cursor)).take(limit);
        Ok(keys.map(move |key| locator.site(key).expect("every site was located once before")))
    }

    fn hits(
        &self,
        pattern: &[u8],
        strands: Strands,
        limit: usize,
        context: &Context,
    ) -> Result<Hits, Error> {
        let (searcher, method) = self.searcher(strands, context)?;
        let mirrored = match method {
            Method::Mirrored => {
                searcher.ranks(&pattern.iter().rev().map(|&b| complement(b)).collect::<Vec<_>>())
            }
            _ => 0..0,
        };
        let (direct, len) = (searcher.ranks(pattern), text_len(self.summary(), Strands::Forward));
        let total = direct.len() + mirrored.len();
        let mut hits = Hits::new(total, limit, len, context, || self.held_bytes())?;
        let ranks = direct.map(|rank| (rank, 0)).chain(mirrored.map(|rank| (rank, 1)));
        for (done, (rank, minus)) in (1..).zip(ranks) {
            if done % (1 << 20) == 0 {
                context.step(PHASE, done, total)?;
            }
            match searcher.start(rank) {
                start if start <= len => hits.insert(2 * start + minus, limit),
                _ if method == Method::Filtered => {}
                start => match (2 * len + 1).checked_sub(start + pattern.len()) {
                    Some(start) => hits.insert(2 * start + 1, limit),
                    None => return Err(self.misplaced_hit()),
                },
            }
        }
        searcher.finish()?;
        if let Hits::List(keys) = &mut hits {
            keys.sort_unstable();
        }
        Ok(hits)
    }

    fn misplaced_hit(&self) -> Error {
        let saved = self.saved.as_ref().expect("a derived suffix array is right");
        saved.file.damaged("the suffix array does not fit the records")
    }
}

/// A set of *keys*: twice a hit's start in the forward text, plus one on the minus strand.
enum Hits {
    List(Vec<usize>),
    /// A bit for each possible key, where that is smaller than the list.
    Bits(Vec<u64>),
}

impl Hits {
    fn new(
        total: usize,
        limit: usize,
        forward_len: usize,
        context: &Context,
        held: impl FnOnce() -> u64,
    ) -> Result<Self, Error> {
        let (keys, words) = (total.min(Self::room(limit)), (2 * forward_len + 2).div_ceil(64));
        if keys > 1 << 12 {
            context.require_memory(PHASE, held() + 8 * keys.min(words) as u64)?;
        }
        Ok(if keys <= words {
            Self::List(Vec::with_capacity(keys))
        } else {
            Self::Bits(vec![0; words])
        })
    }

    /// Returns the length at which a list is cut back to its least `limit` keys.
    fn room(limit: usize) -> usize {
        limit.saturating_mul(2).max(64)
    }

    #[inline]
    fn insert(&mut self, key: usize, limit: usize) {
        match self {
            Self::Bits(words) => words[key / 64] |= 1 << (key % 64),
            Self::List(keys) => {
                if keys.len() == Self::room(limit) {
                    keys.select_nth_unstable(limit);
                    keys.truncate(limit);
                }
                keys.push(key);
            }
        }
    }

    /// Returns the next key in order. `cursor` starts at 0.
    fn next(&self, cursor: &mut usize) -> Option<usize> {
        match self {
            Self::List(keys) => keys.get(*cursor).copied().inspect(|_| *cursor += 1),
            Self::Bits(words) => loop {
                let rest = words.get(*cursor / 64)? >> (*cursor % 64);
                if rest != 0 {
                    *cursor += rest.trailing_zeros() as usize + 1;
                    return Some(*cursor - 1);
                }
                *cursor = (*cursor | 63) + 1;
            },
        }
    }
}

/// Turns ascending keys into sites, looking up each record once.
struct Locator<'a> {
    index: &'a Index,
    pattern_len: usize,
    record: usize,
    place: Range<usize>,
}

impl<'a> Locator<'a> {
    fn new(index: &'a Index, pattern_len: usize) -> Self {
        Self { index, pattern_len, record: 0, place: 0..0 }
    }

    fn site(&mut self, key: usize) -> Result<Site, Error> {
        let (at, strand) = (key / 2, [Strand::Plus, Strand::Minus][key % 2]);
        if !self.place.contains(&at) {
            (self.record, self.place) = match &self.index.saved {
                Some(saved) => saved.record_at(at)?,
                None => {
                    let corpus = self.index.corpus()?;
                    let record = corpus.site(at..at).record;
                    (record, corpus.range(record))
                }
            };
        }
        if at + self.pattern_len > self.place.end {
            return Err(self.index.misplaced_hit());
        }
        let start = at - self.place.start;
        Ok(Site { record: self.record, start, end: start + self.pattern_len, strand })
    }
}
