use num_bigint::BigUint;
use sufflex_automata::{Automaton, Error, SubsequenceAutomaton, distinguishing_subsequence};
use sufflex_conformance::check_automaton;
use sufflex_testkit::{Repetitive, check, words};

use crate::support::*;

fn subsequences(word: &[u8]) -> Language {
    let pick = |mask: usize| (0..word.len()).filter(move |at| mask >> at & 1 == 1);
    (0..1 << word.len()).map(|mask| pick(mask).map(|at| word[at]).collect()).collect()
}

#[test]
fn the_automaton_accepts_the_subsequences() {
    for word in short_words() {
        check_automaton(
            &SubsequenceAutomaton::new(&word, &context()).unwrap(),
            &subsequences(&word),
        );
    }
    let automaton = SubsequenceAutomaton::new(&b"abcabba".map(u32::from), &context()).unwrap();
    assert_eq!((automaton.state_count(), automaton.arc_count()), (8, 16));
}

#[test]
fn counts_are_exact_or_refused() {
    let automaton = SubsequenceAutomaton::new(&b"ab".repeat(150), &context()).unwrap();
    assert_eq!(automaton.count_words::<u128>(), Err(Error::Overflow));
    assert_eq!(automaton.count_by_length::<u8>(8), Err(Error::Overflow));
    // An alternating word of length n has F(n + 3) − 1 subsequences.
    let start = (BigUint::ZERO, BigUint::from(1u8));
    let (fibonacci, _) = (0..303).fold(start, |(a, b), _| (b.clone(), a + b));
    assert_eq!(automaton.count_words(), Ok(fibonacci - 1u8));
}

fn check_pair(first: &[u8], second: &[u8], only_one: Language) {
    let expected = only_one.into_iter().min_by_key(Vec::len);
    assert_eq!(distinguishing_subsequence(first, second, &context()), Ok(expected));
}

#[test]
fn the_distinguishing_subsequence_is_the_least_of_the_shortest() {
    let all = words::all_words(b"ab", 6).chain(words::all_words(b"abc", 4));
    let all: Vec<_> = all.map(|word| (subsequences(&word), word)).collect();
    for (of_first, first) in &all {
        all.iter().for_each(|(of_second, second)| check_pair(first, second, of_first ^ of_second));
    }
    fn after_a_swap(Repetitive(word): Repetitive, a: usize, b: usize) {
        let mut other = word.clone();
        if !word.is_empty() {
            other.swap(a % word.len(), b % word.len());
        }
        check_pair(&word, &other, &subsequences(&word) ^ &subsequences(&other));
    }
    check(150, 13, after_a_swap as fn(_, _, _));
}
