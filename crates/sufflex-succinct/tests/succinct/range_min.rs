//! The conformance suite of `RangeMin`.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use sufflex_succinct::{
    BlockedMin, CartesianTree, CompactLcp, Minimum, RangeMin, SparseTable, SuccinctMin,
};
use sufflex_testkit::{Repetitive, Rng, check, naive, words};

fn by_scan(values: &[u64], range: Range<usize>) -> Option<Minimum> {
    range.map(|position| Minimum { value: values[position] as usize, position }).min()
}

fn agrees_on_every_range(values: &[u64], minima: &dyn RangeMin) -> bool {
    let mut ranges = (0..=values.len()).flat_map(|end| (0..=end + 1).map(move |start| start..end));
    ranges.all(|range| minima.min(range.clone()) == by_scan(values, range))
}

fn long_arrays(rng: &mut Rng, len: u64) -> [Vec<u64>; 8] {
    [
        (0..len).collect(),
        (0..len).rev().collect(),
        (0..len).map(|_| u64::MAX).collect(),
        (0..len).map(|at| at % 700).collect(),
        (0..len).map(|at| at.abs_diff(len / 2) / 90).collect(),
        (0..len).map(|_| rng.bits()).collect(),
        (0..len).map(|_| rng.bits() % 3).collect(),
        (0..len).map(|_| rng.bits().leading_zeros()).map(|zeros| 300 - u64::from(zeros)).collect(),
    ]
}

fn conforms(build: fn(Vec<u64>) -> Box<dyn RangeMin>) {
    for word in words::all_words(&[0, 1, 2], 7) {
        let values: Vec<_> = word.into_iter().map(u64::from).collect();
        assert!(agrees_on_every_range(&values, &*build(values.clone())), "{values:?}");
    }
    let mut rng = Rng::new(4);
    for values in long_arrays(&mut rng, 200) {
        assert!(agrees_on_every_range(&values, &*build(values.clone())), "{values:?}");
    }
    for len in [4096, 4097, 3 * 4096, 40_001] {
        for values in long_arrays(&mut rng, len as u64) {
            let minima = build(values.clone());
            let on_edges = [0, 63, 64, 4032, 4095, 4096].into_iter();
            for start in on_edges.chain((0..4).map(|_| rng.below(len))) {
                let mut best = None;
                for end in start + 1..=len {
                    best = best.into_iter().chain(by_scan(&values, end - 1..end)).min();
                    if end % 64 < 2 || end % 7 == 0 || end == len {
                        assert_eq!(minima.min(start..end), best, "{start}..{end} of {len}");
                    }
                }
            }
        }
    }
    let minima = build(vec![1, 2]);
    assert!(catch_unwind(AssertUnwindSafe(|| minima.min(0..3))).is_err());
}

#[test]
fn the_sparse_table_conforms() {
    conforms(|values| Box::new(SparseTable::new(values)));
}

#[test]
fn the_blocked_structure_conforms() {
    conforms(|values| Box::new(BlockedMin::new(values)));
}

#[test]
fn the_succinct_structure_conforms() {
    conforms(|values| Box::new(SuccinctMin::new(values)));
}

#[test]
fn all_read_borrowed_plain_and_compact_lcp_arrays() {
    fn property(Repetitive(text): Repetitive) -> bool {
        let text = text.as_slice().into();
        let lcp = naive::lcp_array(text, &naive::suffix_array(text));
        let narrow: Vec<u32> = lcp.iter().map(|value| value * 40).collect();
        let values: Vec<u64> = narrow.iter().map(|&value| value.into()).collect();
        let compact = CompactLcp::new(&narrow);
        let all: [&dyn RangeMin; 4] = [
            &BlockedMin::new(&narrow[..]),
            &BlockedMin::new(&compact),
            &SparseTable::new(&compact),
            &SuccinctMin::new(&compact),
        ];
        all.into_iter().all(|minima| agrees_on_every_range(&values, minima))
    }
    check(30, 150, property as fn(_) -> _);
}

#[test]
fn sizes_are_as_documented() {
    let mut rng = Rng::new(5);
    let values: Vec<_> = (0..1_000_000).map(|_| rng.bits()).collect();
    let bits = |bytes: usize| bytes as f64 * 8.0 / 1e6;
    assert!((4.0..4.2).contains(&bits(BlockedMin::new(&values[..]).size_in_bytes())));
    assert!((2.0..2.25).contains(&bits(CartesianTree::new(&values[..]).size_in_bytes())));
}
