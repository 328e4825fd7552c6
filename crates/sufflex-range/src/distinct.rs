//! The number of different words of one length in any range.

use std::num::NonZeroUsize;
use std::ops::Range;

use sufflex_core::{Context, Error, LcpAccess, Position, Reservation, SuffixView, Symbol};
use sufflex_succinct::{Rank, RankSelect};

use crate::bridge::{bytes_of, check_range};
use crate::wavelet::Wavelet;

pub(crate) const TASK: &str = "counting different words";

/// Counts the different words of one length in any range of a text, in O(log n) time.
///
/// A word counts at the one start in the range whose previous occurrence lies before the range.
/// Building takes O(n log n) time, and the structure n log₂ n bits. This is the warm-up of section
/// 3 of Badkobeh, Charalampopoulos and Pissis, "Internal Shortest Absent Word Queries": a range
/// lacks a word of k letters if it has fewer than σᵏ. A wavelet matrix stands for their persistent
/// segment tree, with the same times in a log n-th of the space. For ranges that are known
/// beforehand, [`WindowMeasures`](crate::WindowMeasures) is faster.
///
/// ```
/// let arrays = sufflex_range::SuffixArrays::new("mississippi")?;
/// let (len, context) = (2.try_into()?, Default::default());
/// let pairs = sufflex_range::DistinctWords::new(arrays.view(), len, &context)?;
/// assert_eq!(pairs.count(1..8), 3); // is, ss and si
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct DistinctWords<B = RankSelect> {
    text_len: usize,
    word_len: usize,
    /// For each start, the least start of a range in which it counts, or n if it has no word.
    counted_from: Wavelet<B>,
}

impl DistinctWords {
    /// Indexes the words of `len` letters. It borrows nothing.
    pub fn new<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
        view: SuffixView<'_, S, I, L>,
        len: NonZeroUsize,
        context: &Context,
    ) -> Result<Self, Error> {
        Self::with_bits(view, len, |words, len| RankSelect::new(words, len), context)
    }
}

impl<B: Rank> DistinctWords<B> {
    /// Takes the function that indexes each vector of `bits`, given its words and its length.
    pub fn with_bits<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
        view: SuffixView<'_, S, I, L>,
        len: NonZeroUsize,
        bits: impl FnMut(&[u64], usize) -> B,
        context: &Context,
    ) -> Result<Self, Error> {
        let (text_len, word_len) = (view.len(), len.get());
        context
            .require_memory(TASK, bytes_of::<I>(text_len) + Wavelet::build_bytes::<I>(text_len))?;
        let mut room = context.reservation(TASK);
        let mut names = Names::<I>::new(text_len, word_len, &mut room)?;
        for (rank, common) in view.lcp().values(0..text_len).enumerate() {
            names.push(view.start(rank), common);
        }
        let mut starts = names.into_previous(room.filled(text_len, I::MAX)?);
        room.shrink(bytes_of::<I>(text_len));
        for (start, slot) in starts.iter_mut().enumerate() {
            *slot = I::from_usize(match *slot {
                _ if view.text().suffix(start).len() < word_len => text_len,
                previous if previous == I::MAX => 0,
                previous => previous.to_usize() + 1,
            });
        }
        Ok(Self { text_len, word_len, counted_from: Wavelet::new(starts, bits, TASK, context)? })
    }

    /// Returns the number of different words that lie wholly inside `range`.
    ///
    /// # Panics
    ///
    /// If the range is reversed or ends after the text.
    pub fn count(&self, range: Range<usize>) -> usize {
        check_range(&range, self.text_len);
        if range.len() < self.word_len {
            return 0;
        }
        self.counted_from.count_below(range.start..range.end + 1 - self.word_len, range.start + 1)
    }

    /// Returns the memory that the structure takes.
    pub fn size_in_bytes(&self) -> usize {
        self.counted_from.size_in_bytes()
    }
}

/// A number for each position, the same where the same word starts: the paper's RNK.
pub(crate) struct Names<I> {
    word_len: usize,
    names: Vec<I>,
    count: usize,
}

impl<I: Position> Names<I> {
    pub(crate) fn new(
        text_len: usize,
        word_len: usize,
        room: &mut Reservation,
    ) -> Result<Self, Error> {
        Ok(Self { word_len, names: room.filled(text_len, I::ZERO)?, count: 0 })
    }

    /// Takes the suffixes in order, each with its LCP value.
    #[inline]
    pub(crate) fn push(&mut self, start: usize, common: usize) {
        self.count += usize::from(common < self.word_len);
        self.names[start] = I::from_usize(self.count - 1);
    }

    /// Returns where the word at each position last occurred before, or the greatest value.
    /// `latest` is scratch of the text's length.
    pub(crate) fn into_previous(mut self, mut latest: Vec<I>) -> Vec<I> {
        latest[..self.count].fill(I::MAX);
        for (start, name) in self.names.iter_mut().enumerate() {
            *name = std::mem::replace(&mut latest[name.to_usize()], I::from_usize(start));
        }
        self.names
    }
}
