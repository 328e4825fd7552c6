//! Range LCP over an index's compact arrays, beside the queries that need no arrays.

use std::ops::ControlFlow;

use sufflex_core::Context;
use sufflex_corpus::{ReadOptions, Source, Strands};
use sufflex_index::{Arrays, Index};
use sufflex_intervals::{DirectLce, RankLce};
use sufflex_query::window::{Measure, longest_repeats};
use sufflex_query::{Windows, stats};
use sufflex_range::{Base1, BridgeIndex, LinearRange, RangeLcp};
use sufflex_testkit::{Rng, words};

#[test]
fn every_route_gives_the_longest_repeat() {
    let (mut rng, context) = (Rng::new(5), &Context::default());
    // The longer words have common prefixes that a compact LCP array stores apart.
    for len in [1, 2, 10, 50, 300, 1500, 3000] {
        let word = Source::Literal(words::repetitive(&mut rng, b"abc", len));
        let index =
            Index::read(&[word], &ReadOptions::default(), context).unwrap().with_wide_positions();
        let Arrays::Wide(view) = index.arrays(Strands::Forward, context).unwrap() else { panic!() };
        let bridges = BridgeIndex::new(view, context).unwrap();
        let others: [&dyn RangeLcp; 3] = [
            &LinearRange::new(view, context).unwrap(),
            &Base1::with_lce(view.text(), RankLce::new(view, context).unwrap()),
            &Base1::with_lce(view.text(), DirectLce::new(view.text())),
        ];
        for _ in 0..30 {
            let range = rng.range_in(len);
            let range = range.start..range.end.min(range.start + 60);
            let expected = bridges.range_lcp(range.clone());
            assert_eq!(others.map(|other| other.range_lcp(range.clone())), [expected; 3]);
        }

        let (whole, mut rows) = (bridges.longest_repeat(0..len), Vec::new());
        assert_eq!(
            whole.map_or(0, |repeat| repeat.len),
            stats(&index, context).unwrap().longest_repeat
        );
        longest_repeats(&index, &Windows::Records, Measure::Repeat, 0, context, &mut |row| {
            rows.push(row.repeat);
            ControlFlow::Continue(())
        })
        .unwrap();
        assert_eq!(rows, [whole]);
    }
}
