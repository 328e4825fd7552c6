//! Classic words, a letter at a time.

use std::iter;

use sufflex_core::Symbol;

use crate::Error;
use crate::error::check_alphabet;

/// Lists the infinite Fibonacci word, `abaababaab…` for the letters `[a, b]`.
///
/// A letter is the last digit of its position in the Zeckendorf system, and takes O(1) time.
pub fn fibonacci<S: Symbol>(letters: [S; 2]) -> impl Iterator<Item = S> + Clone {
    let next_without_adjacent_ones = |&digits: &u128| {
        let allowed = !(digits >> 1);
        Some(digits.wrapping_sub(allowed) & allowed)
    };
    iter::successors(Some(0), next_without_adjacent_ones)
        .map(move |digits| letters[digits as usize & 1])
}

/// Lists the infinite Thue–Morse word, `abbabaab…` for the letters `[a, b]`.
///
/// A letter is the parity of the ones in its position, and takes O(1) time.
pub fn thue_morse<S: Symbol>(letters: [S; 2]) -> impl Iterator<Item = S> + Clone {
    (0u64..).map(move |at| letters[at.count_ones() as usize & 1])
}

/// Lists the first `len` letters of a de Bruijn word, of the least order that is long enough.
///
/// A de Bruijn word of order k over σ letters holds every word of k letters once, so it is whole
/// when `len` is σᵏ + k − 1. This is the least one, in the order of `letters`.
///
/// Takes O(1) amortised time a letter, and O(k) space. After Fredricksen and Maiorana, "Necklaces
/// of beads in k colors and k-ary de Bruijn sequences".
///
/// ```
/// assert!(sufflex_words::de_bruijn(b"01", 10)?.eq(*b"0001011100"));
/// # Ok::<(), sufflex_words::Error>(())
/// ```
pub fn de_bruijn<S: Symbol>(
    letters: &[S],
    len: usize,
) -> Result<impl Iterator<Item = S> + Clone, Error> {
    check_alphabet(letters)?;
    let order = if letters.len() == 1 { 1 } else { least_order(letters.len(), len) };
    Ok(de_bruijn_cycle(letters.len(), order).take(len).map(|digit| letters[digit]))
}

/// Returns the least order whose de Bruijn words over `base` > 1 letters have `len` or more.
pub(crate) fn least_order(base: usize, len: usize) -> usize {
    let mut order = 1;
    while base.saturating_pow(order as u32).saturating_add(order - 1) < len {
        order += 1;
    }
    order
}

/// Goes round the least de Bruijn cycle for ever: the Lyndon words whose length divides `order`.
pub(crate) fn de_bruijn_cycle(base: usize, order: usize) -> impl Iterator<Item = usize> + Clone {
    let (mut lyndon, mut given) = (vec![0], 0);
    iter::repeat_with(move || {
        while given == lyndon.len() {
            let period = lyndon.len();
            (period..order).for_each(|at| lyndon.push(lyndon[at - period]));
            while lyndon.pop_if(|digit| *digit == base - 1).is_some() {}
            match lyndon.last_mut() {
                Some(digit) => *digit += 1,
                None => lyndon.push(0),
            }
            given = if order.is_multiple_of(lyndon.len()) { 0 } else { lyndon.len() };
        }
        given += 1;
        lyndon[given - 1]
    })
}
