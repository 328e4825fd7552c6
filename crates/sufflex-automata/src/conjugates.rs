//! Searching for all the rotations of a word at once.

use sufflex_core::{Context, Symbol, Text};

use crate::{Automaton, Error, SuffixAutomaton};

/// An occurrence of a rotation of the pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Conjugate {
    /// Where it starts in the text.
    pub start: usize,
    /// The fewest letters that move from the pattern's start to its end to give it.
    pub rotation: usize,
}

/// Finds the *conjugates* of a pattern: the words vu for which it is uv.
///
/// They are the factors of m letters of the pattern written twice, so the text runs through the
/// [`SuffixAutomaton`] of that. Takes O((m + n) log σ) time and O(m) words. After Crochemore, Lecroq
/// and Rytter, "125 Problems in Text Algorithms", the notes of problem 50.
///
/// ```
/// let matcher = sufflex_automata::ConjugateMatcher::new(b"abc", &Default::default())?;
/// let found = matcher.occurrences("xcabcb").map(|found| (found.start, found.rotation));
/// assert!(found.eq([(1, 2), (2, 0)]));
/// # Ok::<(), sufflex_automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ConjugateMatcher<S = u8> {
    twice: SuffixAutomaton<S>,
    len: usize,
}

impl<S: Symbol> ConjugateMatcher<S> {
    /// Prepares to search for `pattern`.
    pub fn new(pattern: &[S], context: &Context) -> Result<Self, Error> {
        let _room = context.reserve("doubling the pattern", 2 * size_of_val(pattern) as u64)?;
        let twice = [pattern, &pattern[..pattern.len().saturating_sub(1)]].concat();
        Ok(Self { twice: SuffixAutomaton::new(&twice, context)?, len: pattern.len() })
    }

    /// Lists the conjugates in `text`, in order and with overlaps. None includes a break. The empty
    /// pattern occurs at every position, and at the end.
    pub fn occurrences<'t>(&self, text: impl Into<Text<'t, S>>) -> impl Iterator<Item = Conjugate> {
        let (text, twice, len, mut matched) = (text.into(), &self.twice, self.len, (0, 0));
        (0..=text.len()).filter_map(move |end| {
            let longer = text.letter_before(end).and_then(|letter| twice.lengthen(matched, letter));
            matched = longer.unwrap_or((0, 0));
            if matched.1 > len {
                let shorter = twice.link(matched.0).filter(|&link| twice.depth(link) == len);
                matched = (shorter.unwrap_or(matched.0), len);
            }
            let rotation = || twice.first_end(matched.0) - len;
            (matched.1 == len).then(|| Conjugate { start: end - len, rotation: rotation() })
        })
    }

    /// Returns the memory that the matcher takes.
    pub fn size_in_bytes(&self) -> usize {
        self.twice.size_in_bytes()
    }
}
