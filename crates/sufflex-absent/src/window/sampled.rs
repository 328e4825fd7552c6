//! Theorem 1: sampled columns in a partially persistent fusion tree.

use std::num::NonZeroUsize;
use std::ops::Range;

use sufflex_core::{Context, Error, Symbol, Text};
use sufflex_succinct::{
    PersistentFusionTree, PersistentFusionTreeBuilder, Predecessor, Rank, RankSelect, Select,
};

use super::sweep::TASK;
use super::{MinimalFragments, ShortestAbsent};
use crate::{AbsentWord, Letters};

/// A key holds a start above so many bits for a length. No level is longer than 63.
const LEN_BITS: u32 = 6;

/// Shortest absent words of ranges in O(log log_σ k) time, for a parameter k.
///
/// It samples the columns of [`FusionColumns`](crate::FusionColumns): with τ = 15 + k, the entry
/// for length j is renewed every τj positions (LFTR). They are the versions of one partially
/// persistent fusion tree, whose successor search gives the answer's length to within
/// 11 + 2 log_σ τ. A [`MinimalFragments`] then bisects those lengths. The samples take
/// O((n / k) log ℓ) words, where ℓ is the length of the shortest words that the whole text lacks,
/// and building takes O(nℓ) time. Theorem 1 of Badkobeh, Charalampopoulos and Pissis, "Internal
/// Shortest Absent Word Queries".
///
/// A query makes one select, so the bound holds at worst only with bit vectors such as
/// `sufflex_succinct::DArrayRankSelect`: see
/// [`with_fragments`](Self::with_fragments). The default's select may take O(log n) time.
///
/// The samples rule out no length until ℓ exceeds 15 on DNA, or 19 on two letters, so on most
/// texts `MinimalFragments` alone is smaller and faster. Both give the same words.
///
/// ```
/// use sufflex_absent::{Letters, SampledColumns, ShortestAbsent};
///
/// let letters = Letters::new(b"ab")?;
/// let sampled = SampledColumns::new("abaabaaabbabbbaaab", &letters, &Default::default())?;
/// assert_eq!(sampled.shortest_absent(4..14).to_vec(), b"aba");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SampledColumns<'a, S = u8, B = RankSelect> {
    pub(super) fragments: MinimalFragments<'a, S, B>,
    /// Version v serves the τ ends up to n − vτ.
    samples: PersistentFusionTree,
    tau: usize,
    /// 10 + 2 log_σ τ, rounded up (Lemma 26).
    slack: usize,
}

impl<'a, S: Symbol> SampledColumns<'a, S> {
    /// Builds the structure with k = 1, for which a query makes O(1) ranks and one select.
    pub fn new(
        text: impl Into<Text<'a, S>>,
        letters: &Letters<S>,
        context: &Context,
    ) -> Result<Self, Error> {
        Self::with_sparsity(text, letters, NonZeroUsize::MIN, context)
    }

    /// Builds the structure with the parameter `k`. The paper stops at log log_σ n, where the space
    /// is O(n) words, but any value works.
    pub fn with_sparsity(
        text: impl Into<Text<'a, S>>,
        letters: &Letters<S>,
        k: NonZeroUsize,
        context: &Context,
    ) -> Result<Self, Error> {
        Self::with_fragments(MinimalFragments::new(text, letters, context)?, k, context)
    }
}

impl<'a, S: Symbol, B: Rank + Select> SampledColumns<'a, S, B> {
    /// Builds the samples over `fragments`, which may have any bit vectors.
    pub fn with_fragments(
        fragments: MinimalFragments<'a, S, B>,
        k: NonZeroUsize,
        context: &Context,
    ) -> Result<Self, Error> {
        let (text, tau) = (fragments.base.text, k.get().saturating_add(15));
        let (levels, versions) = (fragments.base.levels(), text.len() / tau + 1);
        let insertions: usize = (1..=levels).map(|len| versions / len).sum();
        let samples_bytes = 16 * versions as u64 + 40 * insertions as u64;
        let _room = context.reserve(TASK, fragments.size_in_bytes() as u64 + samples_bytes)?;

        let (mut builder, mut keys) = (PersistentFusionTreeBuilder::new(), vec![None; levels]);
        for version in 0..versions {
            if version % (1 << 16) == 0 {
                context.step("sampling the columns", version, versions)?;
            }
            for (len, old) in (1..).zip(&mut keys).filter(|(len, _)| version % len == 0) {
                let start = fragments.last_complete_start(text.len() - version * tau, len);
                let new = start.map(|start| key(start, len));
                if new != *old {
                    old.iter().for_each(|&old| builder.remove(old));
                    new.iter().for_each(|&new| builder.insert(new, len));
                    *old = new;
                }
            }
            builder.commit();
        }
        let log_tau = (tau as f64).log(fragments.base.sigma.max(2) as f64);
        let slack = 10 + (2.0 * log_tau).ceil() as usize;
        Ok(Self { fragments, samples: builder.finish(), tau, slack })
    }

    /// Returns the parameter k, or one that gives the same samples.
    #[cfg(feature = "save")]
    pub(super) fn sparsity(&self) -> usize {
        self.tau - 15
    }

    /// Returns the longest length whose sampled start is the first one in or after `range`, or 0.
    #[inline]
    fn top(&self, range: &Range<usize>) -> usize {
        let column = self.samples.version((self.fragments.base.text.len() - range.end) / self.tau);
        column.successor((range.start as u64) << LEN_BITS).map_or(0, |found| found.value)
    }
}

/// Orders the samples by start, and the longest first among equal ones. So a key belongs to one
/// length, and needs no bit vector of lengths as in the paper.
fn key(start: usize, len: usize) -> u64 {
    ((start as u64 + 1) << LEN_BITS) - len as u64
}

impl<S: Symbol, B: Rank + Select> ShortestAbsent<S> for SampledColumns<'_, S, B> {
    #[inline]
    fn shortest_absent(&self, range: Range<usize>) -> AbsentWord<'_, S> {
        self.fragments.base.check(&range);
        let top = self.top(&range);
        let most = (top + 1 + self.slack).min(self.fragments.base.levels() + 1);
        self.fragments.search(range, top.saturating_sub(self.slack).max(1)..most)
    }

    fn size_in_bytes(&self) -> usize {
        self.fragments.size_in_bytes() + self.samples.size_in_bytes()
    }
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;
    use std::collections::HashSet;

    use sufflex_testkit::{Rng, words};

    use super::*;

    /// FTR, by reading backwards from `end` until every word has been seen.
    fn last_complete_start(text: &[u8], sigma: usize, end: usize, len: usize) -> Option<usize> {
        let mut seen = HashSet::new();
        let mut words = text[..end].windows(len);
        words.rposition(|word| seen.insert(word) && seen.len() == sigma.pow(len as u32))
    }

    #[test]
    fn top_is_that_of_the_definition() {
        let rng = &mut Rng::new(1);
        for (case, k) in (0..24).zip([1, 2, 5, 40].into_iter().cycle()) {
            let (alphabet, tau) = (rng.pick(&[&b"ab"[..], b"ab", b"abc"]), 15 + k);
            let generate = if case % 3 == 0 { words::repetitive } else { words::random };
            let text = generate(rng, alphabet, 200 + 15 * case);
            let (letters, k) = (Letters::new(alphabet).unwrap(), NonZeroUsize::new(k).unwrap());
            let sampled =
                SampledColumns::with_sparsity(&text, &letters, k, &Context::default()).unwrap();
            for end in 0..=text.len() {
                let sample = |len: usize| {
                    let lazy_end = end + (text.len() - end) % (tau * len);
                    Some((last_complete_start(&text, alphabet.len(), lazy_end, len)?, Reverse(len)))
                };
                let column: Vec<_> =
                    (1..=sampled.fragments.base.levels()).flat_map(sample).collect();
                for start in 0..=end {
                    let successor = column.iter().filter(|sample| sample.0 >= start).min();
                    assert_eq!(sampled.top(&(start..end)), successor.map_or(0, |found| found.1.0));
                }
            }
        }
    }
}
