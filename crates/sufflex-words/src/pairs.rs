//! The exact shortest superstring of two-letter words.

use std::collections::{HashMap, HashSet};

use sufflex_core::Symbol;

use crate::graph::{Groups, euler_cycle};

/// Returns a shortest word that holds each of the two-letter words `pairs`.
///
/// Letters are vertices and pairs are arcs, and the word is the fewest trails that use every arc.
/// Takes O(k) expected time for k pairs. After Gallant, Maier and Storer (problem 62).
///
/// ```
/// let pairs = [*b"12", *b"23", *b"26", *b"57", *b"63", *b"75", *b"92"];
/// assert_eq!(sufflex_words::shortest_superstring_of_pairs(&pairs).len(), 10);
/// ```
pub fn shortest_superstring_of_pairs<S: Symbol>(pairs: &[[S; 2]]) -> Vec<S> {
    // Vertex 0 is no letter. It balances the others, and the trails end where a cycle meets it.
    let (mut letters, mut numbers, mut seen) = (vec![S::ZERO], HashMap::new(), HashSet::new());
    let mut vertex = |letter: S| {
        *numbers.entry(letter).or_insert_with(|| {
            letters.push(letter);
            letters.len() - 1
        })
    };
    let distinct = pairs.iter().filter(|&pair| seen.insert(pair));
    let mut arcs: Vec<_> = distinct.map(|&[from, to]| (vertex(from), vertex(to))).collect();
    let mut surplus = vec![0isize; letters.len()];
    for &(from, to) in &arcs {
        surplus[from] += 1;
        surplus[to] -= 1;
    }
    for (vertex, surplus) in surplus.into_iter().enumerate() {
        let arc = if surplus > 0 { (0, vertex) } else { (vertex, 0) };
        arcs.extend(std::iter::repeat_n(arc, surplus.unsigned_abs()));
    }

    let heads = Groups::new(letters.len(), arcs.iter().copied());
    let mut unused: Vec<_> = (0..letters.len()).map(|vertex| heads.get(vertex).iter()).collect();
    let cycles =
        (0..letters.len()).map(|start| euler_cycle(start, |at| unused[at].next().copied()));
    let vertices = cycles.filter(|cycle| cycle.len() > 1).flatten();
    vertices.filter(|&vertex| vertex > 0).map(|vertex| letters[vertex]).collect()
}
