//! How many sites lie near each word of a text.

mod equal;
mod groups;
mod join;
mod planes;

use std::ops::Range;
use std::sync::atomic::AtomicU32;

use sufflex_core::{Context, Error, Symbol, Text};

use self::equal::count_equal;
use self::groups::{Seed, for_each_bucket};
use self::join::Join;
use self::planes::{Codes, Planes};
use crate::origins::Origins;

const PHASE: &str = "comparing the words";

/// Counts, for each word of k letters of a text, the sites within some substitutions of it, its own
/// included. *Mappability* is 1 over that number.
///
/// Two words within e substitutions agree on one of e + 1 parts. So the positions are grouped by
/// the ⌊k / (e + 1)⌋ letters that start there, and words are compared only inside a group. In a
/// large group, equal words count as one, and the others are split again by their further letters.
/// It takes O(n) time and about 16 bytes for each symbol of the strands, or fewer under a budget,
/// beside the comparisons inside groups. These are quadratic where the parts are too short to be
/// rare, or where many different words are near each other.
///
/// Without mismatches, a word of up to 64 letters of DNA is grouped with its reverse complement,
/// and no pairs are compared. That takes O(n) time as a rule, O(n log n) at worst, and about 8
/// bytes a letter for either choice of strands.
///
/// ```
/// let counts = sufflex_search::Mappability::new(3, 1).count("banana", &Default::default())?;
/// assert_eq!(counts, [2, 2, 2, 2, 0, 0]); // "ban" and "nan"; "ana" twice
/// # Ok::<(), sufflex_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Mappability<'a> {
    k: usize,
    mismatches: usize,
    both_strands: bool,
    circles: &'a [Range<usize>],
}

impl<'a> Mappability<'a> {
    /// The longest word of DNA whose equals are counted without comparing pairs.
    #[doc(hidden)]
    pub const MOST_PACKED: usize = 64;

    /// Compares words of `k` letters, on one strand.
    ///
    /// # Panics
    ///
    /// Unless `mismatches` is less than `k`.
    pub fn new(k: usize, mismatches: usize) -> Self {
        assert!(mismatches < k, "every word of {k} letters is within {mismatches} of every other");
        Self { k, mismatches, both_strands: false, circles: &[] }
    }

    /// Counts the sites on the reverse strand too, for DNA in capitals.
    #[must_use]
    pub fn with_both_strands(self, both_strands: bool) -> Self {
        Self { both_strands, ..self }
    }

    /// Takes these stretches, which are in order and lie between breaks, as circles. The words of
    /// one that has at least k letters run over its origin.
    #[must_use]
    pub fn with_circles(self, circles: &'a [Range<usize>]) -> Self {
        Self { circles, ..self }
    }

    /// Returns the count for the word that starts at each position, or 0 where none does. Counts
    /// stop at `u32::MAX`.
    pub fn count<'t, S: Symbol>(
        &self,
        text: impl Into<Text<'t, S>>,
        context: &Context,
    ) -> Result<Vec<u32>, Error> {
        let (text, k) = (text.into(), self.k);
        let circles = Vec::from_iter(self.circles.iter().filter(|c| c.len() >= k).cloned());
        let origins = Origins::new(&text, &circles, k - 1, context)?;
        let (texts, codes) = ([text, origins.text()], Codes::new(text, self.both_strands));
        let is_equality = codes.are_dna && self.mismatches == 0 && k <= Self::MOST_PACKED;
        if is_equality {
            // The planes, the counts, and the groups of as many passes as there may be.
            context.require_memory(PHASE, 21 * text.len() as u64 / 4)?;
        }
        let planes = Planes::new(texts, &codes, self.both_strands && !is_equality, k, context)?;
        let len = text.len() + origins.text().len();
        let mut counts = self.count_packed(&planes, len, is_equality, context)?;
        for at in 0..origins.text().len() {
            let count = counts[text.len() + at];
            if count > 0
                && let Some(start) = origins.unroll(at..at + k, at)
            {
                counts[start] = count;
            }
        }
        counts.truncate(text.len());
        Ok(counts)
    }

    fn count_packed(
        &self,
        planes: &Planes,
        len: usize,
        is_equality: bool,
        context: &Context,
    ) -> Result<Vec<u32>, Error> {
        let _room = context.reserve(PHASE, 4 * len as u64)?;
        let start = |at| AtomicU32::new((!is_equality && planes.is_start(at)).into());
        let mut counts = Vec::from_iter((0..len).map(start));
        let seed_len = (self.k / (self.mismatches + 1)).min(64);
        if is_equality {
            count_equal(planes, self.k, self.both_strands, &mut counts, context)?;
        } else {
            for_each_bucket(planes, Seed::Letters(seed_len), context, &|groups| {
                let mut join =
                    Join::new(planes, &counts, self.k, self.mismatches, seed_len, context);
                for group in groups {
                    join.group(group)?;
                }
                Ok(())
            })?;
        }
        Ok(counts.into_iter().map(AtomicU32::into_inner).collect())
    }
}
