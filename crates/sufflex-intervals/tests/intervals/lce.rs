use sufflex_conformance::check_lce;
use sufflex_core::{Collection, Context, Error, Position, Symbol, Text};
use sufflex_intervals::{BackwardLce, DirectLce, HybridLce, Lce, RankLce};
use sufflex_sais::{Sais, SuffixArrays};
use sufflex_succinct::{SparseTable, SuccinctMin};
use sufflex_testkit::{Rng, words};

use crate::support::{Case, on_many_texts};

/// Checks every implementation, on each of `pairs`.
fn conforms<S: Symbol, I: Position>(text: Text<'_, S>, pairs: &[(usize, usize)]) {
    let context = Context::default();
    let arrays = SuffixArrays::<S, I>::with_context(text, &context).unwrap();
    let (view, lcp) = (arrays.view(), arrays.lcp());
    let implementations: [&dyn Lce; 5] = [
        &DirectLce::new(text),
        &RankLce::new(view, &context).unwrap(),
        &HybridLce::new(view, &context).unwrap(),
        &RankLce::with_minima(view, SparseTable::new(lcp), &context).unwrap(),
        &HybridLce::from(RankLce::with_minima(view, SuccinctMin::new(lcp), &context).unwrap()),
    ];
    let backward = BackwardLce::<S, I>::new(text, &context).unwrap();
    let swapped = BackwardLce::<S, I, _>::with_parts(text, Sais::new(), SparseTable::new, &context);
    let (swapped, ranges) = (swapped.unwrap(), Vec::from_iter(pairs.iter().map(|&(a, b)| a..b)));
    implementations.into_iter().for_each(|lce| check_lce(lce, text, &ranges));
    for &(a, b) in pairs {
        assert_eq!(swapped.common_suffix(a, b), backward.common_suffix(a, b));
        let same = |back: &usize| {
            text.letter(a - back).is_some() && text.letter(a - back) == text.letter(b - back)
        };
        assert_eq!(backward.common_suffix(a, b), (1..=a.min(b)).take_while(same).count());
    }
}

fn conforms_on_every_pair(case: &Case) {
    let ends = 0..=case.text().len();
    let pairs: Vec<_> = ends.clone().flat_map(|a| ends.clone().map(move |b| (a, b))).collect();
    conforms::<u8, u32>(case.text(), &pairs);
}

#[test]
fn every_pair_of_short_texts() {
    on_many_texts!(conforms_on_every_pair);
}

#[test]
fn long_extensions_with_wide_types_and_breaks() {
    let mut rng = Rng::new(3);
    let piece = words::fibonacci(3000);
    let pieces = [&piece[..], &piece[..1597], &[0; 700], &[0; 400]];
    let bytes = Collection::from_pieces(pieces);
    let widen = |piece: &[u8]| Vec::from_iter(piece.iter().map(|&letter| u32::from(letter) << 20));
    let wide = Collection::from_pieces(pieces.map(widen));
    let len = bytes.text().len();
    let mut pair = |_| {
        let a = rng.below(len + 1);
        (a, (a + rng.pick(&[0, 1, 144, 377, 610, 701, 3001])).min(len))
    };
    let pairs: Vec<_> = (0..3000).map(&mut pair).collect();
    conforms::<u8, u32>(bytes.text(), &pairs);
    conforms::<u32, u64>(wide.text(), &pairs);
}

#[test]
fn building_respects_the_memory_budget() {
    let (case, tight) = (Case::new(b"mississippi"), Context::default().with_memory_budget(40));
    assert!(matches!(HybridLce::new(case.view(), &tight), Err(Error::Memory { .. })));
    assert!(matches!(BackwardLce::<u8>::new(case.text(), &tight), Err(Error::Memory { .. })));
}

#[test]
#[should_panic(expected = "position 4 is outside a text of 3")]
fn a_position_past_the_end_panics() {
    RankLce::new(Case::new(b"aab").view(), &Context::default()).unwrap().lce(0, 4);
}
