use std::cmp::Reverse;

use sufflex_core::Context;
use sufflex_corpus::{Site, Strand, Strands};
use sufflex_query::frequent::{self, Selection};
use sufflex_query::unique::{self, Level};
use sufflex_query::{Order, complexity, stats};

use super::{Records, for_each_case, rows, sorted};

#[test]
fn frequent_words_listed_and_compact() {
    for_each_case(|records, index, strands| {
        let words = records.words(strands);
        let cases = [
            (1..=99, 1..=99, None),
            (2..=3, 2..=5, None),
            (1..=99, 2..=2, Some(3)),
            (1..=4, 1..=99, Some(7)),
            (1..=9, 1..=9, Some(0)),
        ];
        for (counts, lens, top) in cases {
            let mut expected: Vec<_> =
                words.iter().map(|(w, sites)| (w.clone(), sites.len())).collect();
            expected.retain(|(word, count)| counts.contains(count) && lens.contains(&word.len()));
            expected.sort_by_key(|&(_, count)| Reverse(count));
            let expected = sorted(expected.into_iter().take(top.unwrap_or(usize::MAX)));
            let mut selection = Selection::default();
            (selection.counts, selection.lens, selection.top) = (counts, lens, top);
            let found = rows(|c, sink| frequent::words(index, strands, &selection, c, sink));
            assert!(
                found.iter().map(|w| (w.letters.to_vec(), w.count)).eq(expected.clone()),
                "{records:?}"
            );

            let found = rows(|c, sink| {
                frequent::compact(index, strands, &selection, Order::Sorted, c, sink)
            });
            assert!(found.is_sorted_by_key(|row| (row.site.record, row.site.start, row.min_len)));
            let spelt = found.iter().flat_map(|row| {
                let word = records.spell(row.site).unwrap();
                (row.min_len..=word.len()).map(move |len| (word[..len].to_vec(), row.count))
            });
            assert_eq!(sorted(spelt), expected, "{records:?}");
        }
    });
}

/// Gives each position of a track its value, and checks that equal neighbours are merged.
fn positions(levels: Vec<Level>) -> Vec<(usize, usize, usize)> {
    let edge = |level: Level, at| (level.site.record, at, level.value);
    assert!(
        levels
            .windows(2)
            .all(|two| edge(two[0], two[0].site.end) != edge(two[1], two[1].site.start))
    );
    levels
        .into_iter()
        .flat_map(|level| (level.site.start..level.site.end).map(move |at| edge(level, at)))
        .collect()
}

#[test]
fn unique_words_and_tracks() {
    for_each_case(|records, index, strands| {
        let words = records.words(strands);
        let count = |word: &[u8]| words.get(word).map_or(0, Vec::len);
        let all =
            words.iter().flat_map(|(word, sites)| sites.iter().map(move |&site| (site, word)));
        let forward = sorted(all.filter(|(site, _)| site.strand == Strand::Plus));
        let unique = |keep: &dyn Fn(&[u8]) -> bool| -> Vec<Site> {
            forward.iter().filter(|(_, word)| count(word) == 1 && keep(word)).map(|f| f.0).collect()
        };
        let minimal = unique(&|word| count(&word[1..]) != 1 && count(&word[..word.len() - 1]) != 1);
        assert_eq!(
            rows(|c, sink| unique::minimal(index, strands, c, sink)),
            minimal,
            "{records:?}"
        );
        let least = minimal.iter().map(|site| site.end - site.start).min();
        let shortest = unique(&|word| Some(word.len()) == least);
        assert_eq!(rows(|c, sink| unique::shortest(index, strands, c, sink)), shortest);

        let first = unique(&|word| count(&word[..word.len() - 1]) != 1);
        let lens: Vec<_> = first.iter().map(|s| (s.record, s.start, s.end - s.start)).collect();
        assert_eq!(positions(rows(|c, sink| unique::lens(index, strands, c, sink))), lens);
        for k in [1, 2, 5] {
            let sites = forward.iter().filter(|(_, word)| word.len() == k);
            let counts: Vec<_> = sites.map(|(s, word)| (s.record, s.start, count(word))).collect();
            // The one has its arrays by now, and the other packs its words.
            for index in [index, &records.index(false)] {
                let found = rows(|c, sink| unique::occurrences(index, strands, k, c, sink));
                assert_eq!(positions(found), counts);
            }
        }
    });
}

#[test]
fn complexity_by_length_and_at_a_position() {
    for_each_case(|records, index, strands| {
        let words = records.words(strands);
        let counts =
            (1..=6).map(|len| (len, words.keys().filter(|word| word.len() == len).count()));
        let found = rows(|c, sink| complexity::by_len(index, strands, 6, c, sink));
        assert!(found.iter().map(|row| (row.len, row.count)).eq(counts.filter(|row| row.1 > 0)));

        let (words, record) = (records.words(Strands::Forward), records.0.len() / 2);
        let (len, context) = (records.0[record].len(), &Context::default());
        for at in (0..len).step_by(3) {
            let covers =
                |site: &Site| site.record == record && (site.start..site.end).contains(&at);
            let count = |wanted| {
                words.values().filter(|all| all.iter().any(|s| covers(s) == wanted)).count() as u128
            };
            let found = complexity::at(index, record, at, context).unwrap();
            assert_eq!((found.covering, found.avoiding), (count(true), count(false)));
        }
        assert!(complexity::at(index, record, len, context).is_err());
    });
}

fn bwt_runs(records: &Records) -> usize {
    let pieces = records.0.iter().flat_map(|record| record.split(|&letter| letter == b'N'));
    let mut rows = Vec::new();
    for (number, piece) in pieces.filter(|piece| !piece.is_empty()).enumerate() {
        let before = |at: usize| at.checked_sub(1).map(|at| piece[at]).ok_or(number);
        rows.extend((0..=piece.len()).map(|at| (&piece[at..], number, before(at))));
    }
    sorted(rows).chunk_by(|a, b| a.2 == b.2).count()
}

#[test]
fn stats_of_a_collection() {
    for_each_case(|records, index, _| {
        let (words, found) =
            (records.words(Strands::Forward), stats(index, &Context::default()).unwrap());
        let lens = |keep: fn(usize) -> bool| {
            words.iter().filter(move |(_, s)| keep(s.len())).map(|(w, _)| w.len())
        };
        assert_eq!(found.longest_repeat, lens(|count| count > 1).max().unwrap_or(0));
        assert_eq!(found.distinct_substrings, words.len() as u128);
        assert_eq!(found.shortest_unique, lens(|count| count == 1).min());
        let distinct = |k: usize| lens(|_| true).filter(|&len| len == k).count();
        assert_eq!(found.shortest_absent, (1..).find(|&k| distinct(k) < 1 << (2 * k)));
        assert_eq!(found.delta, (1..99).map(|k| distinct(k) as f64 / k as f64).fold(0.0, f64::max));
        assert_eq!(found.bwt_runs, bwt_runs(records), "{records:?}");
        let mut phrases = 0;
        for (record, letters) in records.0.iter().enumerate() {
            let mut at = 0;
            while at < letters.len() {
                let is_old = |len: &usize| {
                    let sites = letters.get(at..at + len).and_then(|word| words.get(word));
                    sites.is_some_and(|sites| (sites[0].record, sites[0].start) < (record, at))
                };
                phrases += usize::from(letters[at] != b'N');
                at += (1..).take_while(is_old).last().unwrap_or(1);
            }
        }
        assert_eq!(found.lz77_phrases, phrases, "{records:?}");
    });
}
