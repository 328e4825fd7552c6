//! Every `RangeMin`.

use std::cmp::Reverse;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use sufflex_conformance::{arrays, check_range_min};
use sufflex_succinct::{
    BlockedMin, CartesianTree, CompactLcp, Minimum, Ordered, RangeMin, SparseTable, SuccinctMin,
};
use sufflex_testkit::{Repetitive, Rng, check, naive};

fn conforms(build: fn(Vec<u64>) -> Box<dyn RangeMin>) {
    arrays().for_each(|values| check_range_min(&build(values.clone()), &values));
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
fn values_in_any_order_conform() {
    /// Holds the complement of each value, in the reverse order.
    struct Flipped(BlockedMin<Ordered<Vec<Reverse<u64>>>>);
    impl RangeMin for Flipped {
        fn min(&self, range: Range<usize>) -> Option<Minimum> {
            let position = self.0.min_position(range.clone())?;
            Some(Minimum { value: !self.0.min_value(range)?.0 as usize, position })
        }

        fn size_in_bytes(&self) -> usize {
            self.0.size_in_bytes()
        }
    }
    conforms(|values| {
        Box::new(Flipped(BlockedMin::ordered(values.iter().map(|v| Reverse(!v)).collect())))
    });
}

#[test]
fn all_read_borrowed_plain_and_compact_lcp_arrays() {
    fn property(Repetitive(text): Repetitive) {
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
        all.into_iter().for_each(|minima| check_range_min(minima, &values));
    }
    check(30, 150, property as fn(_));
}

#[test]
fn sizes_are_as_documented() {
    let mut rng = Rng::new(5);
    let values: Vec<_> = (0..1_000_000).map(|_| rng.bits()).collect();
    let bits = |bytes: usize| bytes as f64 * 8.0 / 1e6;
    assert!((4.0..4.2).contains(&bits(BlockedMin::new(&values[..]).size_in_bytes())));
    assert!((2.0..2.25).contains(&bits(CartesianTree::new(&values[..]).size_in_bytes())));
}
