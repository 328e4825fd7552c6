//! Each structure uses the parts that it is given.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use sufflex_range::{
    Context, DistinctWords, Error, IntervalLcp, Pair, Position, RangeLcp, RankSelect, Sais,
    Scanner, SparseTable, SuffixArrays, SuffixSorter, Symbol, Text, WindowMeasures,
};
use sufflex_testkit::words;

#[derive(Clone, Default)]
struct Counting(Arc<AtomicUsize>);

impl SuffixSorter for Counting {
    fn sort<'a, S: Symbol, I: Position>(
        &mut self,
        text: impl Into<Text<'a, S>>,
        suffixes: &mut [I],
        context: &Context,
    ) -> Result<(), Error> {
        self.0.fetch_add(1, Relaxed);
        Sais::new().sort(text, suffixes, context)
    }
}

#[test]
fn the_given_sorter_sorts() {
    let (sorter, context, word) =
        (Counting::default(), &Context::default(), words::fibonacci(5000));
    let was_used = || sorter.0.swap(0, Relaxed) > 0;
    assert_eq!(
        Pair::with_sorter(&word, &sorter).range_lcp(9..99),
        Pair::new(&word).range_lcp(9..99)
    );
    assert!(was_used());
    // Hashing gives up on a word that repeats so much.
    let bridges = Scanner::with_sorter(sorter.clone()).bridges::<_, u32>(&word, 5000, 1, context);
    assert_eq!(bridges, Scanner::new().bridges(&word, 5000, 1, context));
    assert!(was_used());
    let windows = Vec::from_iter((0..2000).map(|start| start..start + 3000));
    let found = WindowMeasures::with_sorter(&word, &sorter).longest_repeats(&windows, 1, context);
    assert_eq!(found, WindowMeasures::new(&word).longest_repeats(&windows, 1, context));
    assert!(was_used());
}

#[test]
fn the_given_bit_vectors_count() {
    let (arrays, context) = (SuffixArrays::new("mississippi").unwrap(), &Context::default());
    let (view, built) = (arrays.view(), Cell::new(0));
    let bits = |words: &[u64], len| {
        built.set(built.get() + 1);
        Box::new(RankSelect::new(words, len))
    };
    let pairs = DistinctWords::with_bits(view, 2.try_into().unwrap(), bits, context).unwrap();
    assert_eq!((pairs.count(1..8), built.take()), (3, 4));
    let index = IntervalLcp::with_parts(view, SparseTable::new(view.lcp()), bits, context).unwrap();
    assert_eq!((index.longest_match(5, 0..4).map(|best| best.len), built.take()), (Some(3), 4));
}
