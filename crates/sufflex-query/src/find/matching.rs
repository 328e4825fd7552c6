//! When a site matches a pattern.

use sufflex_core::Symbol;
use sufflex_corpus::{Alphabet, Circular, Escaped};
use sufflex_index::Index;
use sufflex_search::Pattern;

use crate::error::{Error, refuse};

/// When a site matches a pattern. By default it must equal it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Matching {
    /// The most substitutions. They must be fewer than each pattern has letters.
    pub mismatches: usize,
    /// Whether an IUPAC code in a pattern matches each of its bases.
    pub iupac: bool,
    /// IUPAC codes that the site must have right before it, on its strand, without a mismatch.
    pub before: Vec<u8>,
    /// The same right after it, as `NGG` for Cas9.
    pub after: Vec<u8>,
    /// The records over whose origin a pattern may run.
    pub circular: Circular,
    /// Whether the index will not be searched again. A few patterns are then scanned for, and do
    /// not have it sorted.
    pub is_once: bool,
}

impl Matching {
    /// Fails if this cannot apply to a text of `alphabet`.
    pub(crate) fn check(&self, alphabet: Alphabet) -> Result<(), Error> {
        let pam = [&self.before[..], &self.after].concat();
        if let Some(letter) = pam.chunks(1).find(|letter| Pattern::<u8>::iupac(letter).is_none()) {
            refuse!("--pam {} has '{}', which is no IUPAC code", Escaped(&pam), Escaped(letter));
        }
        if alphabet != Alphabet::Dna && (self.iupac || !pam.is_empty()) {
            let flag = if self.iupac { "--iupac" } else { "--pam" };
            refuse!("{flag} applies only to DNA, and the input's alphabet is {alphabet}");
        }
        Ok(())
    }

    /// Tells whether the text of `index` is scanned for `patterns`, which is faster than sorting it.
    pub(crate) fn scans<S: Symbol>(&self, index: &Index<S>, patterns: &[impl AsRef<[S]>]) -> bool {
        const SORTING: usize = 100;
        let cost = patterns.len().saturating_mul(self.mismatches.saturating_add(4));
        // A long pattern may nearly match everywhere, and is then compared in full each time.
        let is_short =
            || patterns.iter().all(|word| word.as_ref().len() <= 64 * (self.mismatches + 1));
        self.is_once && index.path().is_none() && cost <= SORTING && is_short()
    }

    /// Returns the pattern of `word`, which is empty if that has a letter that matches nothing.
    pub(super) fn pattern<S: Symbol>(&self, word: &[S], alphabet: Alphabet) -> Pattern<S> {
        let pattern = match alphabet.letters() {
            None => Some(Pattern::new(word)),
            Some(_) if self.iupac => Pattern::iupac(bytemuck::cast_slice(word)),
            Some(_) => (alphabet.fold(bytemuck::cast_slice(word)))
                .map(|word| Pattern::new(bytemuck::cast_slice(&word))),
        };
        let pattern = pattern.and_then(|pattern| pattern.with_flanks(&self.before, &self.after));
        pattern.unwrap_or_else(|| Pattern::new([]))
    }
}
