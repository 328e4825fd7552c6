//! The filters of pairs, runs and words against the whole lists, and masking against the regions.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::ControlFlow;

use sufflex_core::Context;
use sufflex_corpus::{Strand, Strands};
use sufflex_query::frequent::{self, Selection};
use sufflex_query::repeats::{self, Mask, Orientation, Pair, PairFilter, TandemFilter};
use sufflex_query::{By, Error, Order};
use sufflex_testkit::naive::reverse_complement;

use super::{for_each_case, for_every, rows, sorted};

#[test]
fn pairs_by_orientation_and_gap() {
    for_every(7, |_, index, strands| {
        for (len, max_gap) in [(1, None), (3, None), (1, Some(0)), (2, Some(3)), (1, Some(99))] {
            let all = rows(|context, sink| {
                repeats::pairs(index, strands, len, Order::Sorted, context, sink)
            });
            for orientation in [None, Some(Orientation::Direct), Some(Orientation::Inverted)] {
                let mut filter = PairFilter::default();
                (filter.orientation, filter.max_gap) = (orientation, max_gap);
                let count = repeats::count_filtered_pairs(
                    index,
                    strands,
                    len,
                    &filter,
                    &Context::default(),
                );
                if orientation == Some(Orientation::Inverted) && strands == Strands::Forward {
                    assert!(matches!(count, Err(Error::Argument(_))));
                    continue;
                }
                let is_kept = |Pair { first, second, .. }: &Pair| {
                    let is_close =
                        |gap| first.record == second.record && second.start <= first.end + gap;
                    orientation.is_none_or(|wanted| {
                        (wanted == Orientation::Direct) == (second.strand == Strand::Plus)
                    }) && max_gap.is_none_or(is_close)
                };
                let expected: Vec<Pair> = all.iter().copied().filter(is_kept).collect();
                let list = |order| {
                    rows(|context, sink| {
                        repeats::filtered_pairs(index, strands, len, &filter, order, context, sink)
                    })
                };
                assert_eq!(list(Order::Sorted), expected);
                assert_eq!(sorted(list(Order::Unsorted)), expected);
                assert_eq!(count.unwrap(), expected.len() as u128);
            }
        }
    });
}

#[test]
fn runs_by_period_and_copies_with_their_units() {
    for_each_case(|records, index, _| {
        let (all, corpus) = (
            rows(|context, sink| repeats::tandems(index, 1, Order::Sorted, context, sink)),
            index.corpus().unwrap(),
        );
        let mut filter = TandemFilter::default();
        (filter.periods, filter.min_copies) = (2..=3, 2.5);
        let expected = all.iter().filter(|run| {
            (2..=3).contains(&run.period) && 2 * (run.site.end - run.site.start) >= 5 * run.period
        });
        assert!(
            rows(|context, sink| repeats::filtered_tandems(
                index,
                1,
                &filter,
                Order::Sorted,
                context,
                sink
            ))
            .iter()
            .eq(expected)
        );
        for run in all {
            let unit = &records.spell(run.site).unwrap()[..run.period];
            let twice = [unit.repeat(2), reverse_complement(unit).repeat(2)];
            assert_eq!(run.unit(corpus), unit);
            assert_eq!(
                run.class(corpus),
                twice.iter().flat_map(|word| word.windows(run.period)).min().unwrap()
            );
        }
    });
}

#[test]
fn masking_changes_the_regions_alone() {
    for_each_case(|records, index, strands| {
        for mask in [Mask::Soft, Mask::Hard] {
            let mut expected = records.0.clone();
            for site in rows(|context, sink| repeats::regions(index, strands, 3, context, sink)) {
                let letters = expected[site.record][site.start..site.end].iter_mut();
                letters.for_each(|letter| {
                    *letter = if mask == Mask::Hard { b'N' } else { *letter + 32 }
                });
            }
            let found = rows(|context, sink| {
                repeats::masked(index, strands, 3, mask, context, &mut |record, letters| {
                    sink((record, letters.to_vec()))
                })
            });
            assert!(found.into_iter().eq(expected.into_iter().enumerate()));
        }
    });
}

#[test]
fn canonical_words_and_their_sources() {
    for_every(7, |records, index, strands| {
        let all = records.words(strands);
        let choices = [
            (1..=99, 2..=2, None),
            (2..=3, 1..=99, None),
            (1..=99, 1..=99, Some(5)),
            (1..=99, 2..=2, Some(2)),
        ];
        for ((counts, lens, top), variant) in
            choices.iter().flat_map(|choice| (0..4).map(move |variant| (choice, variant)))
        {
            let mut selection = Selection::default();
            (selection.counts, selection.lens, selection.top) =
                (counts.clone(), lens.clone(), *top);
            (selection.canonical, selection.by) =
                (variant % 2 == 1 && strands == Strands::Both, By::Record);
            selection.sources = (variant >= 2).then_some(records.0.len().min(2)..=2);
            let row = |(word, sites): (&Vec<u8>, &Vec<sufflex_corpus::Site>)| {
                let places =
                    BTreeSet::from_iter(sites.iter().map(|site| (site.record, site.start))).len();
                let count = if selection.canonical { places } else { sites.len() };
                let sources = selection
                    .sources
                    .as_ref()
                    .map(|_| BTreeSet::from_iter(sites.iter().map(|site| site.record)).len());
                let is_spread = selection
                    .sources
                    .as_ref()
                    .zip(sources)
                    .is_none_or(|(wanted, sources)| wanted.contains(&sources));
                let is_lesser = !selection.canonical || *word <= reverse_complement(word);
                (counts.contains(&count) && lens.contains(&word.len()) && is_spread && is_lesser)
                    .then(|| (word.clone(), count, sources))
            };
            let mut expected: Vec<_> = all.iter().filter_map(row).collect();
            expected.sort_by_key(|row| Reverse(row.1));
            let expected = sorted(expected.into_iter().take(top.unwrap_or(usize::MAX)));
            let spelt =
                |word: frequent::Word<'_>| (word.letters.to_vec(), word.count, word.sources);
            assert_eq!(
                rows(|context, sink| frequent::words(
                    index,
                    strands,
                    &selection,
                    context,
                    &mut |word| sink(spelt(word))
                )),
                expected
            );
            assert_eq!(
                rows(|context, sink| frequent::for_each_word(
                    index,
                    strands,
                    &selection,
                    context,
                    &mut |word| sink(spelt(word))
                )),
                expected
            );
            let mut found = Vec::new();
            let outcome = frequent::compact(
                index,
                strands,
                &selection,
                Order::Sorted,
                &Context::default(),
                &mut |row| {
                    let word = records.spell(row.site).unwrap();
                    found.extend(
                        (row.min_len..=word.len())
                            .map(|len| (word[..len].to_vec(), row.count, row.sources)),
                    );
                    ControlFlow::Continue(())
                },
            );
            assert!(if selection.canonical { outcome.is_err() } else { sorted(found) == expected });
        }
    });
}
