use sufflex_core::Context;
use sufflex_testkit::{Repetitive, Rng, check, words};
use sufflex_words::*;

fn square_is_right(word: &[u8]) -> bool {
    let places =
        (1..=word.len() / 2).flat_map(|half| (0..=word.len() - 2 * half).map(move |at| (at, half)));
    let mut squares =
        places.filter(|&(at, half)| word[at..at + half] == word[at + half..at + 2 * half]);
    shortest_square(word, &Context::default())
        == Ok(squares.next().map(|(at, half)| at..at + 2 * half))
}

#[test]
fn shortest_squares() {
    assert!(words::all_words(b"abc", 8).all(|word| square_is_right(&word)));
    let thue = Morphism::new([(b'a', "abc"), (b'b', "ac"), (b'c', "b")]).unwrap();
    let (free, mut rng) = (thue.fixed_point(b'a', 300, &Context::default()).unwrap(), Rng::new(1));
    assert_eq!(shortest_square(&free, &Context::default()), Ok(None));
    for _ in 0..300 {
        let copied = rng.range_in(free.len());
        assert!(square_is_right(&[&free[..copied.end], &free[copied.start..]].concat()));
    }
    assert!(square_is_right(b"abcacbcabacabc"));
}

#[test]
fn basic_factors_compare_any_two() {
    fn property(Repetitive(word): Repetitive) -> bool {
        let wide: Vec<u32> = word.iter().map(|&letter| u32::MAX - u32::from(letter)).collect();
        let (factors, n) = (BasicFactors::new(&wide, &Context::default()).unwrap(), word.len());
        let first = |at: usize| {
            (at + 4 <= n).then(|| word.windows(4).position(|w| *w == word[at..at + 4]))?
        };
        let equal = |a: usize, b: usize, len: usize| {
            factors.equal(a..a + len, b..b + len) == (word[a..a + len] == word[b..b + len])
        };
        (0..=n).all(|a| {
            factors.name(2, a) == first(a)
                && (0..=a).all(|b| (0..=n - a).all(|len| equal(a, b, len)))
        })
    }
    check(200, 40, property as fn(_) -> _);
}

#[test]
fn common_parity() {
    let bits = |word: Vec<u8>| word.iter().map(|&bit| bit == b'1').collect::<Vec<_>>();
    let all: Vec<_> = words::all_words(b"01", 7).map(bits).collect();
    let parity = |factor: &[bool]| factor.iter().filter(|&&bit| bit).count() % 2;
    for (a, b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
        let agree =
            |&len: &usize| a.windows(len).any(|x| b.windows(len).any(|y| parity(x) == parity(y)));
        assert_eq!(
            longest_common_parity(a, b, &Context::default()),
            Ok((1..=7).rfind(agree).unwrap_or(0))
        );
    }
}

#[test]
fn generic_words() {
    let (context, mut rng) = (Context::default(), Rng::new(2));
    for _ in 0..3000 {
        let n = rng.below(70);
        let equation = |_| {
            let len = rng.range_in(n).len();
            Equation { first: rng.below(n - len + 1), second: rng.below(n - len + 1), len }
        };
        let equations: Vec<_> = (0..n % 4).map(equation).collect();
        let mut classes: Vec<usize> = (0..n).collect();
        for (a, b) in equations.iter().flat_map(|e| (e.first..).zip(e.second..).take(e.len)) {
            let (low, high) = (classes[a].min(classes[b]), classes[a].max(classes[b]));
            classes.iter_mut().filter(|class| **class == high).for_each(|class| *class = low);
        }
        let letters = classes.iter().map(|&root| (0..root).filter(|&at| classes[at] == at).count());
        assert_eq!(generic_word(&equations, n, &context), Ok(letters.collect()));
    }
    let system = [(2, 3, 1), (0, 3, 3), (3, 5, 3)].map(|(first, second, len)| Equation {
        first,
        second,
        len,
    });
    assert_eq!(generic_word(&system, 11, &context).unwrap(), [0, 1, 0, 0, 1, 0, 1, 0, 2, 3, 4]);
    assert_eq!(generic_word(&system, 7, &context), Err(Error::EquationOutside(2)));
}
