//! Folding many patterns and finding their ranks together.

use std::ops::Range;

use sufflex_core::{Context, Engine, Error, Occurrences, Reservation, Symbol, complement};
use sufflex_corpus::Alphabet;

/// The most patterns that are folded and searched together.
const MOST: usize = 1 << 20;
/// The memory of a pattern in a batch, beside its letters.
const PATTERN_BYTES: u64 = 108;

/// Cuts `patterns` into batches that take at most half of what is left of the budget.
pub(crate) fn batches<'a, S: Symbol, P: AsRef<[S]>>(
    mut patterns: &'a [P],
    context: &Context,
) -> impl Iterator<Item = Vec<&'a [S]>> + use<'a, S, P> {
    let room = context.memory_budget().map_or(u64::MAX, |left| left / 2);
    std::iter::from_fn(move || {
        let mut bytes = 0;
        let fits = |pattern: &&[S]| {
            let is_first = bytes == 0;
            bytes += size_of_val(*pattern) as u64 + PATTERN_BYTES;
            is_first || bytes <= room
        };
        let batch: Vec<_> = patterns.iter().map(P::as_ref).take(MOST).take_while(fits).collect();
        patterns = &patterns[batch.len()..];
        Some(batch).filter(|batch| !batch.is_empty())
    })
}

/// Where each of some patterns occurs.
pub(crate) struct Batch {
    direct: Vec<Occurrences>,
    /// The same for the reverse complements, if those were searched for.
    mirrored: Vec<Occurrences>,
    _room: Reservation,
}

impl Batch {
    /// Searches for `patterns` as `alphabet` folds them. An empty or an ambiguous one has no rank.
    pub(crate) fn search<S: Symbol>(
        engine: &dyn Engine<S>,
        alphabet: Alphabet,
        is_mirrored: bool,
        patterns: &[&[S]],
        context: &Context,
    ) -> Result<Self, Error> {
        // The engine accounts for its own share.
        let bytes = |pattern: &&[S]| size_of_val(*pattern) as u64 + PATTERN_BYTES - 20;
        let room = context.reserve("the patterns", patterns.iter().map(bytes).sum())?;
        let search = |words: &[&[S]]| {
            let mut found = engine.occurrences_batch(words, context)?;
            let empty = found.iter_mut().filter(|found| found.depth() == 0);
            empty.for_each(|found| *found = Occurrences::default());
            Ok::<_, Error>(found)
        };
        let mut letters = patterns.concat();
        let is_clean = alphabet.fold_symbols(&mut letters);
        let mut words = cut(&letters, patterns.iter());
        if !is_clean {
            let mut copy = Vec::new();
            for word in &mut words {
                (**word).clone_into(&mut copy);
                *word = if alphabet.fold_symbols(&mut copy) { word } else { &[] };
            }
        }
        let (direct, mut mirrored) = (search(&words)?, Vec::new());
        if is_mirrored {
            // Reversing all the letters at once reverses the order of the patterns too. An
            // ambiguous letter stays as it is, and matches nothing: the text has a break for each.
            drop(words);
            letters.reverse();
            letters.iter_mut().for_each(|base| *base = complement(*base));
            mirrored = search(&cut(&letters, patterns.iter().rev()))?;
            mirrored.reverse();
        }
        Ok(Self { direct, mirrored, _room: room })
    }

    /// Lists the ranks of each pattern, with those of its reverse complement.
    pub(crate) fn ranks(&self) -> impl Iterator<Item = [Range<usize>; 2]> + Clone {
        let mirrored = self.mirrored.iter().map(Occurrences::ranks).chain(std::iter::repeat(0..0));
        self.direct.iter().zip(mirrored).map(|(direct, mirrored)| [direct.ranks(), mirrored])
    }
}

/// Cuts `letters` into words as long as `patterns`.
fn cut<'a, 'p, S: 'p>(
    mut letters: &'a [S],
    patterns: impl Iterator<Item = &'p &'p [S]>,
) -> Vec<&'a [S]> {
    patterns.map(|pattern| letters.split_off(..pattern.len()).unwrap_or_default()).collect()
}
