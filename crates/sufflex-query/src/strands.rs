//! Folding the two strands.
//!
//! The text of both strands is the forward text, a break and its reverse complement. So each
//! stretch has a *mirror image* on the other half, and every finding is made twice.

use sufflex_core::{Context, LcpAccess, Position, SuffixView};
use sufflex_corpus::{Corpus, Site, Strand, Strands};
use sufflex_index::{Arrays, Index};
use sufflex_succinct::CompactLcp;

use crate::Error;

pub(crate) type View<'a, I> = SuffixView<'a, u8, I, CompactLcp>;

/// An index with the arrays of some strands, ready for a question.
pub(crate) struct Opened<'a> {
    pub(crate) corpus: &'a Corpus,
    pub(crate) arrays: Arrays<'a>,
    /// `None` if only the forward strand is read.
    pub(crate) mirror: Option<Mirror>,
    /// What is left of the budget beside the index.
    pub(crate) context: Context,
}

impl<'a> Opened<'a> {
    pub(crate) fn new(
        index: &'a Index,
        strands: Strands,
        context: &Context,
    ) -> Result<Self, Error> {
        let (arrays, corpus) = (index.arrays(strands, context)?, index.corpus()?);
        let len = index.text(strands, context)?.len();
        let mirror = Mirror::of(corpus, len, 0);
        Ok(Self { corpus, arrays, mirror, context: context.holding(index.held_bytes()) })
    }

    /// Returns the length of the forward half.
    pub(crate) fn forward_len(&self) -> usize {
        self.corpus.text().len()
    }

    /// Returns the context under which rows wait to be sorted.
    pub(crate) fn sorting(&self) -> Context {
        sorting(self.mirror.map_or(self.forward_len(), |mirror| mirror.sum), &self.context)
    }
}

/// Narrows the budget so that rows that wait to be sorted take about a byte for each of `symbols`.
pub(crate) fn sorting(symbols: usize, context: &Context) -> Context {
    let budget = 4 * (symbols as u64).max(1 << 25);
    context
        .clone()
        .with_memory_budget(context.memory_budget().map_or(budget, |all| all.min(budget)))
}

/// The map between the two halves of both strands.
#[derive(Clone, Copy)]
pub(crate) struct Mirror {
    /// A stretch's start and its image's end add up to this.
    sum: usize,
}

impl Mirror {
    /// Returns the map if `len` symbols, laid out from `origin` on, are both strands of `corpus`.
    pub(crate) fn of(corpus: &Corpus, len: usize, origin: usize) -> Option<Self> {
        (len > corpus.text().len()).then_some(Self { sum: 2 * origin + len })
    }

    /// Returns the start of the image of the `len` letters at `start`.
    #[inline]
    pub(crate) fn image(self, start: usize, len: usize) -> usize {
        self.sum - start - len
    }

    /// Counts the maximal stretches of `min_len` letters or more, on the forward half, that are
    /// their own reverse complement.
    ///
    /// Each has one middle part of the least even length that is allowed. So it is enough to find
    /// the words of that length whose occurrences include their own images.
    pub(crate) fn count_palindromes<I: Position>(self, view: View<'_, I>, min_len: usize) -> usize {
        let len = min_len.min(view.len()).next_multiple_of(2);
        let (mut first, mut is_palindrome, mut sites) = (0, false, 0);
        for (rank, common) in view.lcp().values(0..view.len()).chain([0]).enumerate() {
            if common >= len {
                is_palindrome |= view.start(rank) == self.image(view.start(first), len);
            } else {
                sites += if is_palindrome { rank - first } else { 0 };
                (first, is_palindrome) = (rank, false);
            }
        }
        sites / 2
    }
}

/// Returns the start on the forward half, and the strand, of the `len` letters at `start`.
#[inline]
pub(crate) fn fold(mirror: Option<Mirror>, start: usize, len: usize) -> (usize, Strand) {
    match mirror.map(|mirror| mirror.image(start, len)) {
        Some(image) if image < start => (image, Strand::Minus),
        _ => (start, Strand::Plus),
    }
}

/// Packs a number and a strand into one word that sorts by both.
#[inline]
pub(crate) fn pack(number: usize, strand: Strand) -> u64 {
    (number as u64) << 1 | u64::from(strand == Strand::Minus)
}

/// Undoes [`pack`].
#[inline]
pub(crate) fn unpack(word: u64) -> (usize, Strand) {
    ((word >> 1) as usize, if word & 1 == 0 { Strand::Plus } else { Strand::Minus })
}

/// Returns the site of the `len` letters at `start` of the forward half, read on `strand`.
#[inline]
pub(crate) fn site(corpus: &Corpus, start: u64, len: usize, strand: Strand) -> Site {
    Site { strand, ..corpus.site(start as usize..start as usize + len) }
}
