use std::collections::{BTreeMap, BTreeSet};

use sufflex_core::Context;
use sufflex_corpus::{Site, Strand, Strands};
use sufflex_query::repeats::{self, FamilyKind};
use sufflex_query::{Error, Order};

use super::{Records, for_each_case, is_maximal, rows, sorted};

/// Lists the maximal pairs of sites, on any strands and in both orders.
fn maximal_pairs(records: &Records, strands: Strands, min_len: usize) -> Vec<(Site, Site)> {
    let words = records.words(strands);
    let groups = words.iter().filter(|(word, _)| word.len() >= min_len).map(|(_, sites)| sites);
    let pairs =
        groups.flat_map(|sites| sites.iter().flat_map(|&a| sites.iter().map(move |&b| (a, b))));
    pairs.filter(|&(a, b)| a != b && is_maximal((records, a), (records, b))).collect()
}

#[test]
fn each_pair_is_given_once() {
    for_each_case(|records, index, strands| {
        for min_len in [1, 3, 4, usize::MAX] {
            let mut expected = sorted(maximal_pairs(records, strands, min_len));
            expected.retain(|(a, b)| a.strand == Strand::Plus && a < b);
            let found =
                rows(|c, sink| repeats::pairs(index, strands, min_len, Order::Sorted, c, sink));
            let found: Vec<_> = found.iter().map(|pair| (pair.first, pair.second)).collect();
            assert_eq!(found, expected, "{records:?}");
            let count = repeats::count_pairs(index, strands, min_len, &Context::default()).unwrap();
            assert_eq!(count, expected.len() as u128, "{records:?}");
        }
    });
}

#[test]
fn a_word_and_its_reverse_complement_are_one_family() {
    for_each_case(|records, index, strands| {
        let sites = records.words(strands);
        for min_len in [1, 3] {
            let pairs = maximal_pairs(records, strands, min_len);
            let words: BTreeSet<_> = pairs.iter().flat_map(|pair| records.spell(pair.0)).collect();
            let is_inside = |a: &[u8], b: &[u8]| a != b && b.windows(a.len()).any(|part| part == a);
            for kind in [FamilyKind::Maximal, FamilyKind::Supermaximal] {
                let wanted = words.iter().filter(|a| {
                    kind == FamilyKind::Maximal || !words.iter().any(|b| is_inside(a, b))
                });
                let expected = wanted.map(|word| sites[word].clone());
                let expected = sorted(expected.filter(|sites| sites[0].strand == Strand::Plus));
                let found = rows(|c, sink| {
                    repeats::families(index, strands, kind, min_len, Order::Sorted, c, sink)
                });
                let mut families = BTreeMap::<_, Vec<_>>::new();
                found.iter().for_each(|row| families.entry(row.family).or_default().push(row.site));
                assert!(found.is_sorted_by_key(|row| (
                    row.site.record,
                    row.site.start,
                    row.site.end,
                    row.family
                )));
                assert!(families.keys().copied().eq(1..=expected.len()));
                assert_eq!(sorted(families.into_values()), expected, "{records:?}");
                let count =
                    repeats::count_family_sites(index, strands, kind, min_len, &Context::default());
                assert_eq!(count.unwrap(), found.len() as u128);
            }
        }
    });
}

#[test]
fn regions_are_what_the_pairs_cover() {
    for_each_case(|records, index, strands| {
        let places = |site: Site| (site.start..site.end).map(move |at| (site.record, at));
        for min_len in [1, 3] {
            let pairs = maximal_pairs(records, strands, min_len);
            let covered: BTreeSet<_> = pairs.into_iter().flat_map(|pair| places(pair.0)).collect();
            let found = rows(|c, sink| repeats::regions(index, strands, min_len, c, sink));
            assert!(
                found
                    .windows(2)
                    .all(|two| (two[0].record, two[0].end) < (two[1].record, two[1].start))
            );
            assert!(found.into_iter().flat_map(places).eq(covered), "{records:?}");
        }
    });
}

#[test]
fn tandems_are_the_runs_of_each_record() {
    for_each_case(|records, index, _| {
        let has_period = |word: &[u8], period: usize| word[period..] == word[..word.len() - period];
        let mut expected = Vec::new();
        for (word, sites) in
            records.words(Strands::Forward).into_iter().filter(|(w, _)| w.len() >= 3)
        {
            let Some(period) = (1..=word.len() / 2).find(|&p| has_period(&word, p)) else {
                continue;
            };
            let ends = |site: &Site| {
                !records.extensions(*site).iter().flatten().any(|w| has_period(w, period))
            };
            expected.extend(sites.into_iter().filter(ends).map(|site| (site, period)));
        }
        let found = rows(|c, sink| repeats::tandems(index, 3, Order::Sorted, c, sink));
        assert_eq!(
            found.iter().map(|run| (run.site, run.period)).collect::<Vec<_>>(),
            sorted(expected)
        );
    });
}

#[test]
fn a_limit_is_reached_early_on_either_strand() {
    // One of the two has only reverse complements among its first 2.5 billion pairs.
    for unit in [b"TGTC", b"GACA"] {
        let index = Records::new(&unit.repeat(50_000)).index(false);
        let (order, both) = (Order::SortedUpTo(10), Strands::Both);
        assert_eq!(rows(|c, sink| repeats::pairs(&index, both, 1, order, c, sink)).len(), 10);
        let kind = FamilyKind::Maximal;
        assert_eq!(
            rows(|c, sink| repeats::families(&index, both, kind, 1, order, c, sink)).len(),
            10
        );
    }
}

#[test]
fn the_chosen_length_follows_the_size_and_the_letters() {
    let len = |letters: &[u8], strands| {
        repeats::unlikely_len(&Records::new(letters).index(false), strands).unwrap()
    };
    // 4096² / 2 pairs and 0.01 expected matches: 4^L ≥ 8.4e8.
    assert_eq!(len(&b"ACGT".repeat(1024), Strands::Forward), 15);
    assert_eq!(len(&b"ACGT".repeat(1024), Strands::Both), 16);
    assert_eq!(len(&b"A".repeat(4096), Strands::Forward), 30);
    assert_eq!(len(b"NN#", Strands::Both), 1);
}

#[test]
fn a_length_of_zero_is_refused() {
    let index = Records::new(b"ACGT").index(false);
    let count = repeats::count_pairs(&index, Strands::Both, 0, &Context::default());
    assert!(matches!(count, Err(Error::Argument(_))));
}
