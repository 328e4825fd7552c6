//! Whatever takes a sorter uses it, and answers as with the default.

use std::cell::Cell;
use std::fmt::Debug;

use sufflex::quasi::{self, WithSorter};
use sufflex::sais::{SuffixArrays, SuffixSorter};
use sufflex::{Context, Error, Position, Symbol, Text, automata, fm, repeats, words};
use sufflex_testkit::naive;

/// Compares suffixes letter by letter, and notes that it was asked.
#[derive(Clone, Copy)]
struct ByComparison<'a>(&'a Cell<bool>);

impl SuffixSorter for ByComparison<'_> {
    fn sort<'a, S: Symbol, I: Position>(
        &mut self,
        text: impl Into<Text<'a, S>>,
        suffixes: &mut [I],
        _: &Context,
    ) -> Result<(), Error> {
        self.0.set(true);
        for (slot, start) in suffixes.iter_mut().zip(naive::suffix_array(text.into())) {
            *slot = I::from_usize(start as usize);
        }
        Ok(())
    }
}

#[track_caller]
fn agree<T: PartialEq + Debug, E: Debug>(
    default: Result<T, E>,
    other: impl FnOnce(ByComparison<'_>) -> Result<T, E>,
) {
    let was_asked = Cell::new(false);
    assert_eq!(default.unwrap(), other(ByComparison(&was_asked)).unwrap());
    assert!(was_asked.get());
}

#[test]
fn seeds_and_partial_covers() {
    // Its seeds may start in so many places that no scan will do.
    let unit = [&[b'a'; 60][..], b"b"].concat();
    let (text, context) = (&[&unit[..], &unit, b"a", &unit].concat(), &Context::default());
    macro_rules! ask {
        ($question:ident $(<$width:ty>)? $(, $argument:expr)?) => {
            agree(quasi::$question$(::<_, $width>)?(text, $($argument,)? context), |sorter| {
                WithSorter::new(sorter).$question(text, $($argument,)? context)
            })
        };
    }
    ask!(quasiperiods);
    ask!(shortest_seed);
    ask!(shortest_long_seed, 9);
    ask!(all_seeds);
    ask!(seeds_of_len, 62);
    ask!(seed_array<u32>);
    ask!(partial_quasiperiods, 182);
    ask!(coverage_array<u32>);
}

#[test]
fn the_other_crates() {
    let (text, context) = ("abracadabra", &Context::default());
    agree(repeats::reversed_lpf_array::<_, u32>(text, context), |sorter| {
        repeats::reversed_lpf_array_with_sorter(text, sorter, context)
    });
    let reads = &["TACA", "GATT", "TTAC"];
    agree(words::greedy_superstring(reads, context), |sorter| {
        words::greedy_superstring_with_sorter(reads, sorter, context)
    });
    let morphism = words::Morphism::new([(b'a', "ab"), (b'b', "a")]).unwrap();
    agree(morphism.factors(b'a', 5, context), |sorter| {
        morphism.factors_with_sorter(b'a', 5, sorter, context)
    });
    let find = |index: fm::FmIndex| index.find("a");
    agree(fm::FmIndex::new(text).map(find), |sorter| {
        fm::Builder::new().with_sorter(sorter).with_batch(4).build(text, context).map(find)
    });
    let draw = |trie| automata::Drawing::of_linear_suffix_trie(&trie).to_string();
    agree(automata::LinearSuffixTrie::new(text, context).map(draw), |sorter| {
        let arrays: SuffixArrays<'_> = SuffixArrays::with_sorter(text, sorter, context)?;
        automata::LinearSuffixTrie::from_view(arrays.view(), context).map(draw)
    });
}
