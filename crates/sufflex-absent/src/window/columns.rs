//! Theorem 13: a fusion tree for each end of a range.

use std::ops::Range;

use sufflex_core::{Context, Error, Position, Symbol, Text};
use sufflex_succinct::{FusionForest, Neighbour, Predecessor};

use super::ShortestAbsent;
use super::base::Base;
use super::sweep::{TASK, minimal_fragments, scratch_bytes};
use crate::codes::Coder;
use crate::{AbsentWord, Letters};

/// Shortest absent words of ranges in constant time, and O(nℓ) words.
///
/// For each end, and each length below ℓ, the length of the shortest words that the whole text
/// lacks, it stores the last start from which the range holds every word of that length (FTR).
/// The *column* of one end is a fusion tree of at most two levels, and a query is one predecessor
/// search in it. Building takes O(nℓ) time. Theorem 13 of Badkobeh, Charalampopoulos and Pissis,
/// "Internal Shortest Absent Word Queries".
///
/// ```
/// use sufflex_absent::{FusionColumns, Letters, ShortestAbsent};
///
/// let letters = Letters::new(b"ab")?;
/// let columns = FusionColumns::new("abaabaaabbabbbaaab", &letters, &Default::default())?;
/// assert_eq!(columns.shortest_absent(4..14).to_vec(), b"aba");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct FusionColumns<'a, S = u8, I = u32> {
    pub(super) base: Base<'a, S>,
    /// The longest length comes first in a column. Starts count from 1, and 0 stands for none.
    pub(super) columns: FusionForest<I>,
    /// For each length, where the word that occurs latest first does so. It answers a key of 0.
    latecomers: Vec<usize>,
}

impl<'a, S: Symbol> FusionColumns<'a, S> {
    /// Builds the structure with 32-bit positions, and fails if the text is too long for them.
    pub fn new(
        text: impl Into<Text<'a, S>>,
        letters: &Letters<S>,
        context: &Context,
    ) -> Result<Self, Error> {
        Self::with_positions(text, letters, context)
    }
}

impl<'a, S: Symbol, I: Position> FusionColumns<'a, S, I> {
    /// Builds the structure with positions of either width.
    pub fn with_positions(
        text: impl Into<Text<'a, S>>,
        letters: &Letters<S>,
        context: &Context,
    ) -> Result<Self, Error> {
        let text = text.into();
        I::check_len(text.len())?;
        let base = Base::new(text, letters, context)?;
        let scratch = scratch_bytes(base.sigma, base.levels());
        Self::plant(base, scratch, context, |len, visit| {
            minimal_fragments(text, Coder::new(letters, len), context, visit)
        })
    }

    /// Builds the columns from the minimal fragments of each length, which `list` visits in order
    /// within `scratch` bytes.
    pub(super) fn plant(
        base: Base<'a, S>,
        scratch: u64,
        context: &Context,
        list: impl Fn(usize, &mut dyn FnMut(Range<usize>)) -> Result<(), Error>,
    ) -> Result<Self, Error> {
        let (levels, ends) = (base.levels(), base.text.len() + 1);
        let column_bytes = levels * size_of::<I>() + 16 * (levels.div_ceil(8) + levels.min(9) / 9);
        let _room = context.reserve(TASK, ends as u64 * column_bytes as u64 + scratch)?;

        // A key changes where a minimal fragment ends, and is else that of the column before.
        let (mut keys, mut latecomers) = (vec![I::ZERO; ends * levels], Vec::new());
        for len in 1..=levels {
            let mut latecomer = None;
            list(len, &mut |Range { start, end }| {
                latecomer.get_or_insert(end - len);
                keys[end * levels + levels - len] = I::from_usize(start + 1);
            })?;
            latecomers.push(latecomer.expect("every level has a fragment"));
        }
        for at in levels..keys.len() {
            keys[at] = keys[at].max(keys[at - levels]);
        }
        Ok(Self { base, columns: FusionForest::new(keys, levels), latecomers })
    }
}

impl<S: Symbol, I: Position> ShortestAbsent<S> for FusionColumns<'_, S, I> {
    #[inline]
    fn shortest_absent(&self, range: Range<usize>) -> AbsentWord<'_, S> {
        self.base.check(&range);
        match self.columns.tree(range.end).predecessor(range.start as u64) {
            None => self.base.beyond_levels(range),
            Some(Neighbour { key, value: place }) => {
                let len = self.latecomers.len() - place;
                let start = (key as usize).checked_sub(1).unwrap_or(self.latecomers[len - 1]);
                self.base.word_at(start, len)
            }
        }
    }

    fn size_in_bytes(&self) -> usize {
        self.base.size_in_bytes() + self.columns.size_in_bytes() + size_of_val(&*self.latecomers)
    }
}
