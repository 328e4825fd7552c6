use std::collections::BTreeSet;

use sufflex_core::Context;
use sufflex_testkit::{Rng, words};
use sufflex_words::*;

use crate::holds;

fn random_set(rng: &mut Rng, letters: &[u8], most: usize, longest: usize) -> Vec<Vec<u8>> {
    let word = |rng: &mut Rng| {
        let len = 1 + rng.below(longest);
        words::repetitive(rng, letters, len)
    };
    (0..rng.below(most + 1)).map(|_| word(rng)).collect()
}

fn factorisations(word: &[u8], set: &[Vec<u8>]) -> usize {
    let rests = set.iter().filter_map(|first| word.strip_prefix(&first[..]));
    usize::from(word.is_empty()) + rests.map(|rest| factorisations(rest, set)).sum::<usize>()
}

#[test]
fn shortest_ambiguous_words() {
    fn ambiguous(words: &[impl AsRef<[u8]>]) -> Option<Vec<u8>> {
        ambiguous_word(words, &Context::default()).unwrap()
    }
    let (mut rng, all) = (Rng::new(1), words::all_words(b"ab", 10).collect::<Vec<_>>());
    for _ in 0..1500 {
        let set = random_set(&mut rng, b"ab", 4, 4);
        let least = all.iter().find(|word| factorisations(word, &set) > 1).map(Vec::len);
        let found = ambiguous(&set).inspect(|word| assert!(factorisations(word, &set) > 1));
        assert_eq!(found.map(|word| word.len()).filter(|&len| len <= 10), least, "{set:?}");
    }
    let long = ["ab", "abba", "baaabad", "aa", "badcc", "cc", "dccbad", "badba"];
    assert_eq!(ambiguous(&long).unwrap(), b"abbaaabadcc");
    assert_eq!(ambiguous(&["ab", "ab"]).unwrap(), b"ab");
    assert_eq!(ambiguous(&["a", ""]).unwrap(), b"");
    assert_eq!(ambiguous(&[""; 0]), None);
}

#[test]
fn binary_avoidability() {
    let short: Vec<_> = words::all_words(b"ab", 3).skip(1).collect();
    let subsets = (0..1 << 14)
        .map(|mask| (0..14).filter(|w| mask >> w & 1 == 1).map(|w| short[w].clone()).collect());
    let mut rng = Rng::new(2);
    for set in subsets.chain((0..2000).map(|_| random_set(&mut rng, b"ab", 9, 5))) {
        // An avoiding word longer than 2^4 + 5 - 2 repeats four letters, and so can go on for ever.
        let mut ends = BTreeSet::from([Vec::new()]);
        for _ in 0..20 {
            let longer = ends
                .iter()
                .flat_map(|end: &Vec<u8>| b"ab".map(|c| [&end[end.len() / 5..], &[c]].concat()));
            ends = longer.filter(|end| !set.iter().any(|word| end.ends_with(word))).collect();
        }
        assert_eq!(is_avoidable_binary(&set, *b"ab"), Ok(!ends.is_empty()), "{set:?}");
    }
    assert_eq!(is_avoidable_binary(&[""], *b"ab"), Ok(false));
    assert_eq!(is_avoidable_binary(&["ac"], *b"ab"), Err(Error::UnknownLetter(99)));
}

/// Lists what the greedy method can give, over all ways to break its ties.
fn greedy_outcomes(words: Vec<Vec<u8>>, outcomes: &mut BTreeSet<Vec<u8>>) {
    let n = words.len();
    if n <= 1 {
        outcomes.insert(words.concat());
        return;
    }
    let overlap = |(a, b): (usize, usize)| {
        (0..words[b].len()).rfind(|&len| words[a].ends_with(&words[b][..len]))
    };
    let pairs = (0..n).flat_map(|a| (0..n).map(move |b| (a, b))).filter(|(a, b)| a != b);
    let best = pairs.clone().flat_map(overlap).max();
    for (a, b) in pairs.filter(|&pair| overlap(pair) == best) {
        let others = (0..n).filter(|&w| w != a && w != b).map(|w| words[w].clone());
        greedy_outcomes(
            others.chain([[&words[a], &words[b][best.unwrap()..]].concat()]).collect(),
            outcomes,
        );
    }
}

#[test]
fn greedy_superstrings() {
    let (context, mut rng) = (Context::default(), Rng::new(3));
    for round in 0..2000 {
        let mut set = random_set(&mut rng, [&b"\0b"[..], b"abc"][round % 2], 6, 7);
        let distinct: BTreeSet<_> = set.iter().cloned().collect();
        let free = distinct
            .iter()
            .filter(|&word| !set.iter().any(|other| other != word && holds(other, word)));
        let mut outcomes = BTreeSet::new();
        greedy_outcomes(free.cloned().collect(), &mut outcomes);
        let joined = greedy_superstring(&set, &context).unwrap();
        assert!(outcomes.contains(&joined), "{set:?}");
        set.push(Vec::new());
        set.reverse();
        assert_eq!(greedy_superstring(&set, &context), Ok(joined));
    }
    let genome = words::random(&mut rng, b"ACGT", 5000);
    let reads: Vec<_> = genome.windows(50).step_by(10).collect();
    assert_eq!(greedy_superstring(&reads, &context), Ok(genome));
}

#[test]
fn superstrings_of_pairs_are_shortest() {
    let code = |pair: &[u8]| 1usize << (3 * (pair[0] - b'a') + pair[1] - b'a');
    let mut least = [usize::MAX; 512];
    for word in words::all_words(b"abc", 10) {
        let held = word.windows(2).fold(0, |held, pair| held | code(pair));
        least[held] = least[held].min(word.len());
    }
    let all: Vec<[u8; 2]> = b"abc".iter().flat_map(|&a| b"abc".map(|b| [a, b])).collect();
    for wanted in 0..512 {
        let pairs: Vec<_> =
            all.repeat(2).into_iter().filter(|pair| code(pair) & wanted != 0).collect();
        let word = shortest_superstring_of_pairs(&pairs);
        assert!(pairs.iter().all(|pair| holds(&word, pair)));
        let enough = (0..512).filter(|held| held & wanted == wanted);
        assert_eq!(Some(word.len()), enough.map(|held| least[held]).min());
    }
}
