//! The cases that the table and the criterion bench share.

use std::hint::black_box;

use sufflex_bench::{Rng, words};
use sufflex_core::Context;
use sufflex_words::*;

/// The measured work, with its input made already.
pub type Work = Box<dyn Fn()>;

/// A name, the bound, the smaller of the two sizes, and what makes the work of a size.
pub type Case = (&'static str, &'static str, usize, fn(usize) -> Work);

fn work<I: 'static, O>(input: I, run: impl Fn(&I, &Context) -> O + 'static) -> Work {
    Box::new(move || drop(black_box(run(&input, &Context::default()))))
}

fn random(letters: &[u8], len: usize) -> Vec<u8> {
    words::random(&mut Rng::new(1), letters, len)
}

/// Draws `count` reads of 100 letters from a genome that they cover ten times.
fn reads(count: usize) -> Vec<Vec<u8>> {
    let (genome, mut rng) = (random(b"ACGT", 10 * count + 100), Rng::new(2));
    (0..count).map(|_| genome[rng.below(10 * count)..][..100].to_vec()).collect()
}

fn equations(len: usize) -> Vec<Equation> {
    let mut rng = Rng::new(3);
    let mut start = || rng.below(len / 2);
    (0..len).map(|_| Equation { first: start(), second: start(), len: start() }).collect()
}

fn ternary() -> Morphism {
    Morphism::new([(b'a', "abc"), (b'b', "ac"), (b'c', "b")]).expect("the rules are complete")
}

/// Every construction that has a bound to show.
pub const CASES: [Case; 12] = [
    ("Greedy superstring, n reads of 100 letters", "n", 10_000, |n| {
        work(reads(n), |reads, context| greedy_superstring(reads, context))
    }),
    ("Superstring of n pairs", "n", 100_000, |n| {
        let mut rng = Rng::new(1);
        let pairs: Vec<_> = (0..n).map(|_| [(); 2].map(|()| rng.below(n / 4) as u32)).collect();
        work(pairs, |pairs, _| shortest_superstring_of_pairs(pairs))
    }),
    ("Codicity of n words of up to n letters", "n⁴", 100, |n| {
        let code: Vec<_> = (0..n).map(|len| [vec![b'a'; len + 1], vec![b'b']].concat()).collect();
        work(code, |code, context| ambiguous_word(code, context))
    }),
    ("Square-freeness", "n log n", 100_000, |n| {
        let word = ternary().fixed_point(b'a', n, &Context::default()).expect("it fits");
        work(word, |word, context| shortest_square(word, context))
    }),
    ("Generic word of n equations", "n log n", 30_000, |n| {
        work(equations(n), move |equations, context| generic_word(equations, n, context))
    }),
    ("Longest common parity", "n", 1_000_000, |n| {
        let bits: Vec<_> = words::fibonacci(n).iter().map(|&letter| letter == b'b').collect();
        work(bits, |bits, context| longest_common_parity(bits, &bits[1..], context))
    }),
    ("Perfect word", "n", 177_000, |n| work(n, |&n, context| perfect_word(b"abc", n, context))),
    ("Dense binary word", "n", 400_000, |n| work(n, |&n, context| dense_word(b"ab", n, context))),
    ("De Bruijn word", "n", 1_000_000, |n| {
        work(n, |&n, _| de_bruijn(b"ACGT", n).map(Vec::from_iter))
    }),
    ("Fixed point", "n", 1_000_000, |n| {
        work(ternary(), move |morphism, context| morphism.fixed_point(b'a', n, context))
    }),
    ("10,000 Thue–Morse suffixes, order n", "n", 6, |n| {
        work(n as u32, |&n, _| (0..10_000).flat_map(|at| thue_morse_suffix(n, at % 64)).max())
    }),
    ("10,000 Fibonacci comparisons, order n", "n", 9, |n| {
        work(n as u32, |&n, _| {
            (0..10_000).flat_map(|at| compare_fibonacci_suffixes(n, at % 64, 0)).max()
        })
    }),
];
