//! Whether a list of words is a code.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use sufflex_core::{Context, Symbol};

use crate::Error;
use crate::error::bytes;

/// Returns a shortest word that splits into `words` in two ways, or `None` if they are a *code*.
///
/// A word that is listed twice splits in two ways, and so does the empty word if it is listed. The
/// empty list is a code.
///
/// Two factorisations are grown side by side. Their state is the *remainder* by which one leads, a
/// suffix of a listed word, and Dijkstra's method finds the shortest way to the empty one. Takes
/// O(N²) time and O(N) space for N letters in all. After Sardinas and Patterson (problem 52).
///
/// ```
/// use sufflex_words::ambiguous_word;
/// let context = sufflex_words::Context::default();
/// assert_eq!(ambiguous_word(&["ab", "abba", "baccab", "cc"], &context)?.unwrap(), b"abbaccab");
/// assert_eq!(ambiguous_word::<u8>(&["a", "ab", "bb"], &context)?, None);
/// # Ok::<(), sufflex_words::Error>(())
/// ```
pub fn ambiguous_word<S: Symbol>(
    words: &[impl AsRef<[S]>],
    context: &Context,
) -> Result<Option<Vec<S>>, Error> {
    let states: usize = words.iter().map(|word| word.as_ref().len() + 1).sum();
    let _room = context.reserve("the remainders", bytes(states, 80) + bytes(words.len(), 56))?;
    let mut words: Vec<&[S]> = words.iter().map(AsRef::as_ref).collect();
    words.sort_unstable();
    if words.first().is_some_and(|word| word.is_empty()) {
        return Ok(Some(Vec::new()));
    }
    let mut search = Search::new(&words);
    // A start is a whole word against nothing, and its first step must take another word.
    for (word, letters) in words.iter().enumerate() {
        search.reach(Remainder { word, from: 0 }, letters.len(), None);
    }
    while let Some(Reverse((len, state))) = search.queue.pop() {
        if search.steps[state.word][state.from].len < len {
            continue;
        }
        context.step("following remainders", len, 0)?;
        let rest = &words[state.word][state.from..];
        if rest.is_empty() {
            return Ok(Some(search.spell(state)));
        }
        let mut alike = 0..words.len();
        for (depth, letter) in rest.iter().enumerate() {
            let group = &words[alike.clone()];
            let end = alike.start + group.partition_point(|word| word[depth] <= *letter);
            alike = alike.start + group.partition_point(|word| word[depth] < *letter)..end;
            while !alike.is_empty() && words[alike.start].len() == depth + 1 {
                if state != (Remainder { word: alike.start, from: 0 }) {
                    search.reach(
                        Remainder { from: state.from + depth + 1, ..state },
                        len,
                        Some(state),
                    );
                }
                alike.start += 1;
            }
            if alike.is_empty() {
                break;
            }
        }
        for word in alike {
            let overtaken = Remainder { word, from: rest.len() };
            search.reach(overtaken, len + words[word].len() - rest.len(), Some(state));
        }
    }
    Ok(None)
}

/// The suffix `words[word][from..]`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Remainder {
    word: usize,
    from: usize,
}

/// The best way so far to a remainder.
#[derive(Clone, Copy)]
struct Step {
    /// The length of the leading factorisation.
    len: usize,
    previous: Option<Remainder>,
}

struct Search<'a, S> {
    words: &'a [&'a [S]],
    steps: Vec<Vec<Step>>,
    queue: BinaryHeap<Reverse<(usize, Remainder)>>,
}

impl<'a, S: Symbol> Search<'a, S> {
    fn new(words: &'a [&'a [S]]) -> Self {
        let unreached = Step { len: usize::MAX, previous: None };
        let steps = words.iter().map(|word| vec![unreached; word.len() + 1]).collect();
        Self { words, steps, queue: BinaryHeap::new() }
    }

    /// Arcs into a state add one of two lengths, so it is queued at most twice.
    fn reach(&mut self, state: Remainder, len: usize, previous: Option<Remainder>) {
        let step = &mut self.steps[state.word][state.from];
        if len < step.len {
            *step = Step { len, previous };
            self.queue.push(Reverse((len, state)));
        }
    }

    /// Each remainder on the way is the end of the word that was spelt by then.
    fn spell(&self, last: Remainder) -> Vec<S> {
        let step = |state: Remainder| self.steps[state.word][state.from];
        let mut spelt = vec![S::ZERO; step(last).len];
        for state in std::iter::successors(Some(last), |&state| step(state).previous) {
            let (rest, len) = (&self.words[state.word][state.from..], step(state).len);
            spelt[len - rest.len()..len].copy_from_slice(rest);
        }
        spelt
    }
}
