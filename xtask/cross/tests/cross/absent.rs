//! Absent words by different routes.

use std::ops::ControlFlow;

use sufflex_absent::{
    Letters, MinimalAbsentWords, MinimalFragments, PreviousOccurrences, ShortestAbsent,
    ShortestAbsentWords,
};
use sufflex_core::{Context, LcpAccess, SuffixView};
use sufflex_sais::SuffixArrays;
use sufflex_succinct::{CompactLcp, SuccinctMin};
use sufflex_testkit::{Broken, Rng, check};

fn minimal<L: LcpAccess + ?Sized>(
    view: SuffixView<'_, u8, u32, L>,
    letters: &Letters,
) -> Vec<Vec<u8>> {
    let mut words = Vec::new();
    let listed =
        MinimalAbsentWords::new(view, letters).for_each_sorted(&Context::default(), |word| {
            words.push(word.to_vec());
            ControlFlow::Continue(())
        });
    listed.map(|()| words).unwrap()
}

#[test]
fn the_answer_for_a_range_is_among_its_shortest_minimal_absent_words() {
    fn property(word: Broken, seed: u64) {
        let (collection, context) = (word.collection(), &Context::default());
        let (text, letters) = (collection.text(), &Letters::new(b"ab").unwrap());
        let fragments = MinimalFragments::new(text, letters, context).unwrap();
        let minima = SuccinctMin::<Vec<u32>>::new;
        let previous = PreviousOccurrences::with_minima(text, letters, minima, context).unwrap();
        for range in [0..text.len(), Rng::new(seed).range_in(text.len())] {
            let part = text.slice(range.clone());
            let arrays = SuffixArrays::new(part).unwrap();
            let (mut words, compact) =
                (minimal(arrays.view(), letters), CompactLcp::new(arrays.lcp()));
            let view = SuffixView::new(part, arrays.suffixes(), &compact).unwrap();
            assert_eq!(minimal(view, letters), words);

            let shortest = ShortestAbsentWords::new(part, letters, context).unwrap();
            words.retain(|word| word.len() <= shortest.word_len());
            assert_eq!(shortest.iter().collect::<Vec<_>>(), words);
            assert!(words.contains(&fragments.shortest_absent(range.clone()).to_vec()));
            assert!(words.contains(&previous.shortest_absent(range).to_vec()));
        }
    }
    check(200, 1500, property as fn(_, _));
}
