//! The factor oracle.

mod matcher;

use sufflex_core::{Context, Symbol};

use crate::automaton::arcs_from;
use crate::spine::Spine;
use crate::{Automaton, Error, tick};

pub use matcher::OracleMatcher;

const TASK: &str = "building the factor oracle";

/// An automaton of n + 1 states and fewer than 2n arcs that accepts every factor of a word.
///
/// It accepts some other words too, but of length n only the word itself. State i is that of the
/// prefix of length i. After Allauzen, Crochemore and Raffinot, "Factor oracle: a new structure
/// for pattern matching", and Crochemore, Lecroq and Rytter, "125 Problems in Text Algorithms",
/// problem 71.
///
/// ```
/// use sufflex_automata::{Automaton, FactorOracle};
///
/// let oracle = FactorOracle::new(b"abba", &Default::default())?;
/// assert!(oracle.accepts(b"bba") && !oracle.accepts(b"aa"));
/// assert!(oracle.accepts(b"aba")); // though it is no factor
/// # Ok::<(), sufflex_automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FactorOracle<S = u8> {
    spine: Spine<S>,
}

impl<S: Symbol> FactorOracle<S> {
    /// Builds the oracle on-line, in O(n) words and O(n log σ) time, expected if a state has over
    /// 256 arcs.
    pub fn new(word: &[S], context: &Context) -> Result<Self, Error> {
        let room = &mut context.reservation(TASK);
        let mut spine = Spine::new(word, 0, 0, room)?;
        for (at, &letter) in word.iter().enumerate() {
            tick(context, TASK, at, word.len())?;
            let mut suffix = at;
            let link = loop {
                let Some(shorter) = spine.link(suffix) else { break 0 };
                suffix = shorter;
                match spine.step(suffix, letter) {
                    Some(target) => break target,
                    None => spine.add(suffix, letter, at + 1, room)?,
                }
            };
            spine.set_link(at + 1, link);
        }
        spine.finish();
        Ok(Self { spine })
    }

    /// Builds the same oracle by its definition, in O(n² log σ) time.
    ///
    /// Let u be the shortest word that leads to state i. A letter a leads from i to the end of the
    /// first occurrence of ua that does not start before i − |u|.
    pub fn off_line(word: &[S], context: &Context) -> Result<Self, Error> {
        let room = &mut context.reservation(TASK);
        let mut spine = Spine::new(word, 0, 4, room)?;
        // For each distance, the common suffix of the prefixes that end at the state and so far on.
        let mut common = room.filled(word.len(), 0u32)?;
        let mut shortest: Vec<u32> = (0..=word.len() as u32).collect();
        for state in 0..word.len() {
            context.step(TASK, state, word.len())?;
            let len = shortest[state] as usize;
            for (end, &letter) in word.iter().enumerate().skip(state) {
                let is_new = end == state || spine.step(state, letter).is_none();
                let agreed = common[end - state];
                common[end - state] = if letter == word[state] { agreed + 1 } else { 0 };
                if is_new && agreed as usize >= len {
                    shortest[end + 1] = shortest[end + 1].min(len as u32 + 1);
                    if end > state {
                        spine.add(state, letter, end + 1, room)?;
                    }
                }
            }
            // The link is where the longest suffix leads that does not lead to the new state.
            let suffixes = std::iter::successors(spine.link(state), |&at| spine.link(at));
            let mut targets = suffixes.filter_map(|suffix| spine.step(suffix, word[state]));
            let link = targets.find(|&target| target <= state).unwrap_or(0);
            spine.set_link(state + 1, link);
        }
        spine.finish();
        Ok(Self { spine })
    }

    /// Returns the memory that the oracle takes, with its copy of the word.
    pub fn size_in_bytes(&self) -> usize {
        self.spine.size_in_bytes()
    }
}

impl<S: Symbol> Automaton for FactorOracle<S> {
    arcs_from!(spine);

    fn is_accepting(&self, _: usize) -> bool {
        true
    }

    fn link(&self, state: usize) -> Option<usize> {
        self.spine.link(state)
    }
}
