//! What follows a word, against a scan.

use std::collections::BTreeMap;

use sufflex_core::{Context, Symbol, Text};
use sufflex_search::followers;
use sufflex_testkit::{Rng, words};

use crate::engines::{engines, symbols};

fn scan<S: Symbol>(text: Text<'_, S>, word: &[S]) -> Vec<(S, usize)> {
    let mut counts = BTreeMap::new();
    for suffix in (0..text.len()).map(|at| text.suffix(at)).filter(|rest| rest.starts_with(word)) {
        suffix.get(word.len()).inspect(|&&next| *counts.entry(next).or_default() += 1);
    }
    counts.into_iter().collect()
}

fn agrees<S: Symbol>(text: &[u8]) {
    let (text, context) = (symbols::<S>(text), Context::default());
    let asked: Vec<_> = words::all_words(b"ACG", 3).map(|word| symbols::<S>(&word)).collect();
    let asked: Vec<_> = asked.iter().map(|word| word.text().symbols()).collect();
    engines(text.text(), &mut |engine| {
        for backoff in [false, true] {
            let mut seen = 0;
            let mut check = |number: usize, found: sufflex_search::Followers<S>| {
                let word = asked[number];
                let follows = |len: usize| scan(text.text(), &word[word.len() - len..]);
                let len = (0..=word.len()).rfind(|&len| !backoff || !follows(len).is_empty());
                assert_eq!((number, found.len), (seen, len.unwrap_or(0)), "{word:?} in {text:?}");
                assert_eq!(found.counts, follows(found.len), "{word:?} in {text:?}");
                seen += 1;
                std::ops::ControlFlow::Continue(())
            };
            followers(engine, &asked, backoff, &context, &mut check).unwrap();
            assert_eq!(seen, asked.len());
        }
    });
}

#[test]
fn followers_are_those_of_a_scan() {
    words::all_words(b"AC#", 5).for_each(|text| agrees::<u8>(&text));
    let mut rng = Rng::new(8);
    (0..20).for_each(|_| agrees::<u16>(&words::repetitive(&mut rng, b"AACCGT#", 80)));
}
