//! The suite of [`Automaton`].

use std::collections::BTreeSet;

use sufflex_automata::Automaton;
use sufflex_core::Symbol;

/// Panics unless `automaton` keeps all that the trait promises, and of the words of up to `max_len`
/// letters accepts just the `expected` ones.
pub fn check_automaton_up_to<A: Automaton>(
    automaton: &A,
    expected: &BTreeSet<Vec<A::Letter>>,
    max_len: usize,
) {
    let (mut found, mut stack) = (BTreeSet::new(), vec![(0, Vec::new())]);
    while let Some((state, word)) = stack.pop() {
        let arcs = automaton.arcs(state).filter(|_| word.len() < max_len);
        stack.extend(arcs.map(|(letter, to)| (to, [&word[..], &[letter]].concat())));
        found.extend(automaton.is_accepting(state).then_some(word));
    }
    assert_eq!(&found, expected);
    assert!(expected.iter().all(|word| automaton.accepts(word)));
    let of_len = |len| expected.iter().filter(|word| word.len() == len).count();
    assert_eq!(automaton.count_by_length(max_len), Ok((0..=max_len).map(of_len).collect()));
    let mut letters: BTreeSet<_> = expected.iter().flatten().copied().collect();
    letters.extend([A::Letter::ZERO, A::Letter::MAX]);
    let (mut reached, mut arc_count) = (BTreeSet::from([0]), 0);
    for state in 0..automaton.state_count() {
        let arcs: Vec<_> = automaton.arcs(state).collect();
        assert!(arcs.is_sorted_by(|a, b| a.0 < b.0));
        for &letter in &letters {
            let listed = arcs.iter().find(|arc| arc.0 == letter).map(|arc| arc.1);
            assert_eq!(automaton.step(state, letter), listed);
        }
        assert!(automaton.is_accepting(state) || !arcs.is_empty() || expected.is_empty());
        reached.extend(arcs.iter().map(|arc| arc.1).filter(|&target| target != state));
        arc_count += arcs.len();
    }
    assert_eq!((reached.len(), arc_count), (automaton.state_count(), automaton.arc_count()));
}

/// Panics unless `automaton` keeps all that the trait promises, and accepts just the `expected`
/// words.
pub fn check_automaton<A: Automaton>(automaton: &A, expected: &BTreeSet<Vec<A::Letter>>) {
    let longest = expected.iter().rev().max_by_key(|word| word.len());
    check_automaton_up_to(automaton, expected, longest.map_or(0, Vec::len) + 1);
    assert_eq!(automaton.count_words(), Ok(expected.len()));
    assert_eq!(automaton.longest_word().as_ref(), longest);
}
