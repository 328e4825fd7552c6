//! What every deterministic automaton can do.

use num_traits::{CheckedAdd, One, Zero};
use sufflex_core::Symbol;

use crate::Error;

/// A deterministic automaton whose states are numbered from 0, the initial state.
///
/// Every state can be reached and leads to an accepting one, unless no word at all is accepted.
/// The methods that take a state panic if there is no such state. [`Drawing`](crate::Drawing)
/// writes any automaton for Graphviz.
///
/// ```
/// use sufflex_automata::{Automaton, SubsequenceAutomaton};
///
/// let automaton = SubsequenceAutomaton::new(b"aba", &Default::default())?;
/// assert!(automaton.accepts(b"aa"));
/// assert_eq!(automaton.count_by_length::<u64>(4)?, [1, 2, 3, 1, 0]);
/// # Ok::<(), sufflex_automata::Error>(())
/// ```
pub trait Automaton {
    /// The type of the letters.
    type Letter: Symbol;

    /// Returns the number of states, at least 1.
    fn state_count(&self) -> usize;

    /// Returns where `letter` leads from `state`. In this crate it takes O(log σ) time, unless
    /// the type says otherwise.
    fn step(&self, state: usize, letter: Self::Letter) -> Option<usize>;

    /// Lists the letter and the target of each arc out of `state`, by ascending letter.
    fn arcs(&self, state: usize) -> impl Iterator<Item = (Self::Letter, usize)>;

    /// Tells whether the words that end at `state` are accepted.
    fn is_accepting(&self, state: usize) -> bool;

    /// Returns the suffix link, or failure link, of `state`, if it has one.
    fn link(&self, _state: usize) -> Option<usize> {
        None
    }

    /// Returns the number of arcs.
    fn arc_count(&self) -> usize {
        (0..self.state_count()).map(|state| self.arcs(state).count()).sum()
    }

    /// Returns the state that `word` leads to, in one step for each letter.
    fn run(&self, word: &[Self::Letter]) -> Option<usize> {
        word.iter().try_fold(0, |state, &letter| self.step(state, letter))
    }

    /// Tells whether `word` leads to an accepting state.
    fn accepts(&self, word: &[Self::Letter]) -> bool {
        self.run(word).is_some_and(|state| self.is_accepting(state))
    }

    /// Counts the accepted words of each length from 0 to `max_len`.
    ///
    /// Takes one pass over the automaton for each length. Counts can grow exponentially, and it
    /// fails with [`Error::Overflow`] if one along the way does not fit `N`. They all fit
    /// `num_bigint::BigUint`.
    fn count_by_length<N>(&self, max_len: usize) -> Result<Vec<N>, Error>
    where
        N: Clone + Zero + One + CheckedAdd,
    {
        let mut paths = vec![N::zero(); self.state_count()];
        paths[0] = N::one();
        let mut counts = vec![accepted(self, &paths)?];
        for _ in 0..max_len {
            let mut longer = vec![N::zero(); paths.len()];
            for (state, count) in paths.iter().enumerate().filter(|(_, count)| !count.is_zero()) {
                self.arcs(state).try_for_each(|(_, target)| add(&mut longer[target], count))?;
            }
            paths = longer;
            counts.push(accepted(self, &paths)?);
        }
        Ok(counts)
    }

    /// Counts all the accepted words, the empty one included, in one addition for each arc.
    ///
    /// Fails with [`Error::Infinite`], or with [`Error::Overflow`] if the count does not fit `N`.
    fn count_words<N>(&self) -> Result<N, Error>
    where
        N: Clone + Zero + One + CheckedAdd,
    {
        let mut paths = vec![N::zero(); self.state_count()];
        paths[0] = N::one();
        let mut total = N::zero();
        for state in topological(self).ok_or(Error::Infinite)? {
            let count = std::mem::replace(&mut paths[state], N::zero());
            self.arcs(state).try_for_each(|(_, target)| add(&mut paths[target], &count))?;
            if self.is_accepting(state) {
                add(&mut total, &count)?;
            }
        }
        Ok(total)
    }

    /// Returns the least of the longest accepted words, in time linear in the automaton. There is
    /// none if infinitely many words are accepted, or no word is.
    fn longest_word(&self) -> Option<Vec<Self::Letter>> {
        let mut longest = vec![0usize; self.state_count()];
        for state in topological(self)?.into_iter().rev() {
            longest[state] = self.arcs(state).map(|(_, to)| longest[to] + 1).max().unwrap_or(0);
        }
        let (mut word, mut state) = (Vec::with_capacity(longest[0]), 0);
        while let Some(arc) = self.arcs(state).find(|&(_, to)| longest[to] + 1 == longest[state]) {
            word.push(arc.0);
            state = arc.1;
        }
        self.is_accepting(state).then_some(word)
    }
}

sufflex_core::forward! {
    impl[] Automaton {
        fn state_count(&self) -> usize;
        fn step(&self, state: usize, letter: T::Letter) -> Option<usize>;
        fn arcs(&self, state: usize) -> impl Iterator<Item = (T::Letter, usize)>;
        fn is_accepting(&self, state: usize) -> bool;
        fn link(&self, state: usize) -> Option<usize>;
        fn arc_count(&self) -> usize;
        fn run(&self, word: &[T::Letter]) -> Option<usize>;
        fn accepts(&self, word: &[T::Letter]) -> bool;
        fn longest_word(&self) -> Option<Vec<T::Letter>>;
    } also {
        type Letter = T::Letter;

        fn count_by_length<N>(&self, max_len: usize) -> Result<Vec<N>, Error>
        where
            N: Clone + Zero + One + CheckedAdd,
        {
            T::count_by_length(self, max_len)
        }

        fn count_words<N: Clone + Zero + One + CheckedAdd>(&self) -> Result<N, Error> {
            T::count_words(self)
        }
    }
}

/// Orders the states so that every arc goes forward, or returns `None` if there is a cycle.
pub(crate) fn topological(automaton: &(impl Automaton + ?Sized)) -> Option<Vec<usize>> {
    let count = automaton.state_count();
    let mut waiting = vec![0usize; count];
    (0..count).flat_map(|state| automaton.arcs(state)).for_each(|(_, to)| waiting[to] += 1);
    let mut order: Vec<usize> = (0..count).filter(|&state| waiting[state] == 0).collect();
    for at in 0..count {
        for (_, target) in automaton.arcs(*order.get(at)?) {
            waiting[target] -= 1;
            if waiting[target] == 0 {
                order.push(target);
            }
        }
    }
    Some(order)
}

fn add<N: CheckedAdd>(sum: &mut N, count: &N) -> Result<(), Error> {
    *sum = sum.checked_add(count).ok_or(Error::Overflow)?;
    Ok(())
}

/// Adds up `paths` over the accepting states.
fn accepted<N: Zero + CheckedAdd>(
    automaton: &(impl Automaton + ?Sized),
    paths: &[N],
) -> Result<N, Error> {
    let mut total = N::zero();
    let mut accepting = (0..paths.len()).filter(|&state| automaton.is_accepting(state));
    accepting.try_for_each(|state| add(&mut total, &paths[state]))?;
    Ok(total)
}

/// Implements the three methods of [`Automaton`] that a field of the type already has.
macro_rules! arcs_from {
    ($field:ident) => {
        type Letter = S;

        fn state_count(&self) -> usize {
            self.$field.state_count()
        }

        #[inline]
        fn step(&self, state: usize, letter: S) -> Option<usize> {
            self.$field.step(state, letter)
        }

        #[inline]
        fn arcs(&self, state: usize) -> impl Iterator<Item = (S, usize)> {
            self.$field.arcs(state)
        }
    };
}
pub(crate) use arcs_from;
