//! A genome and English.

use sufflex_core::Context;
use sufflex_range::{Bridge, Bridges, Scanner};
use sufflex_sais::SuffixArrays;
use sufflex_testkit::Rng;

use crate::conformance::scalable;

fn corpus(name: &str) -> Vec<u8> {
    let folder = std::env::var("SUFFLEX_CORPUS").expect("run `cargo xtask test --all`");
    std::fs::read(format!("{folder}/{name}")).unwrap()
}

#[test]
#[ignore = "needs the benchmark texts"]
fn the_bridges_of_mg1655() {
    let text = corpus("ecoli");
    for (len, expected) in
        [(200_000, [190_024, 483, 150]), (text.len(), [4_441_193, 46_612, 39_046])]
    {
        let arrays = SuffixArrays::new(&text[..len]).unwrap();
        let count = |min_len| {
            Bridges::with_min_len(arrays.view(), min_len, &Context::default()).unwrap().len()
        };
        assert_eq!([1, 12, 20].map(count), expected);
    }
}

#[test]
#[ignore = "needs the benchmark texts"]
fn the_methods_agree_on_random_ranges() {
    let (mut rng, mut scanner) = (Rng::new(7), Scanner::new());
    for name in ["ecoli", "english"] {
        let text = &corpus(name)[200_000..600_000];
        let arrays = SuffixArrays::new(text).unwrap();
        let methods = scalable(arrays.view());
        for round in 0..400 {
            let range = rng.range_in(text.len());
            let range = range.start..range.start + (range.len() >> (round % 16));
            let highest = methods[0].1.range_lcp(range.clone());
            let repeat = scanner.highest(&text[range.clone()], range.len(), 1, &Context::default());
            let repeat = repeat.unwrap().map(|repeat| repeat.shifted(range.start));
            for (bridge, end) in [(highest, text.len()), (repeat, range.end)] {
                let Some(Bridge { first, second, len }) = bridge else { continue };
                assert!(range.start <= first && first < second && second < range.end);
                let pairs = text[first..end].iter().zip(&text[second..end]);
                assert_eq!(pairs.take_while(|(a, b)| a == b).count(), len);
            }
            for (method_name, method) in &methods {
                let found = [method.range_lcp(range.clone()), method.longest_repeat(range.clone())];
                let expected =
                    [highest, repeat].map(|best| best.filter(|best| best.len >= method.min_len()));
                assert_eq!(found, expected, "{method_name} on {range:?} of {name}");
            }
        }
    }
}
