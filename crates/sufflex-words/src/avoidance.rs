//! Whether an infinite binary word can avoid a set of words.

use std::collections::BTreeSet;

use sufflex_core::Symbol;

use crate::Error;
use crate::error::check_alphabet;

/// Tells whether some infinite word over the two `letters` has none of `words` as a factor.
///
/// Two reductions keep the answer: a word that holds another is dropped, and a word loses its last
/// letter if the other letter in its place would complete a listed word too. The set is unavoidable
/// exactly if they end in the two letters alone (problem 57). The empty set is avoidable, and the
/// empty word is not.
///
/// Takes O(N · k · m³ · log k) time for k words of up to m letters, N in all. The automaton of
/// `sufflex-automata` decides the same in linear time, over any alphabet.
///
/// ```
/// use sufflex_words::is_avoidable_binary;
/// assert_eq!(is_avoidable_binary(&["aa", "bb"], *b"ab"), Ok(true));
/// assert_eq!(is_avoidable_binary(&["aaa", "aba", "bb"], *b"ab"), Ok(false));
/// ```
pub fn is_avoidable_binary<S: Symbol>(
    words: &[impl AsRef<[S]>],
    letters: [S; 2],
) -> Result<bool, Error> {
    check_alphabet(&letters)?;
    let digit = |letter: &S| match letters.contains(letter) {
        true => Ok(*letter == letters[1]),
        false => Err(Error::UnknownLetter(letter.to_usize())),
    };
    let binary = words.iter().map(|word| word.as_ref().iter().map(digit).collect());
    let mut set: BTreeSet<Vec<bool>> = binary.collect::<Result<_, _>>()?;
    if set.contains(&Vec::new()) {
        return Ok(false);
    }
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for mut word in set.clone() {
            set.remove(&word);
            if holds_any(&word, &set) {
                continue;
            }
            while word.len() > 1 && can_chop(&word, &set) {
                word.pop();
                has_changed = true;
            }
            set.insert(word);
        }
    }
    Ok(set != BTreeSet::from([vec![false], vec![true]]))
}

fn holds_any(word: &[bool], set: &BTreeSet<Vec<bool>>) -> bool {
    (1..=word.len()).any(|len| word.windows(len).any(|factor| set.contains(factor)))
}

fn can_chop(word: &[bool], set: &BTreeSet<Vec<bool>>) -> bool {
    let mut other = word.to_vec();
    other[word.len() - 1] ^= true;
    (0..other.len()).any(|start| set.contains(&other[start..]))
}
