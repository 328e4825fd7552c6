//! Periods and covers against the suffix array's view of the same text.

use sufflex_core::Context;
use sufflex_intervals::{HybridLce, Lce};
use sufflex_quasi::{all_covers, period, prefix_array};
use sufflex_sais::SuffixArrays;
use sufflex_testkit::{Repetitive, check};

#[test]
fn prefix_tables_periods_and_covers_follow_from_common_extensions() {
    fn property(Repetitive(word): Repetitive) {
        let (len, context) = (word.len(), &Context::default());
        let arrays = SuffixArrays::new(&word).unwrap();
        let lce = HybridLce::new(arrays.view(), context).unwrap();
        let common: Vec<usize> = (0..len).map(|at| lce.lce(0, at)).collect();
        let table: Vec<u32> = prefix_array(&word, context).unwrap();
        assert!(table.iter().map(|&entry| entry as usize).eq(common.iter().copied()));
        assert_eq!(period(&word), (1..len).find(|&at| at + common[at] == len).unwrap_or(len));
        let covers = |&cover: &usize| {
            let starts = (0..len).filter(|&at| common[at] >= cover);
            starts.fold(0, |end, at| if at <= end { at + cover } else { end }) == len
        };
        assert!((1..=len).filter(covers).eq(all_covers(&word)));
    }
    check(200, 400, property as fn(_));
}
