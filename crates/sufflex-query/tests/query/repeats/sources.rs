//! Shared words and markers, with each record as a source.

use std::collections::BTreeSet;

use sufflex_core::Context;
use sufflex_corpus::{Site, Strand, Strands};
use sufflex_query::markers::{self, Contrast};
use sufflex_query::shared::{self, Selection};
use sufflex_query::{By, Error, Order};
use sufflex_testkit::naive::reverse_complement;

use super::{Records, for_each_case, rows, sorted};

fn owners(sites: &[Site]) -> BTreeSet<usize> {
    sites.iter().map(|site| site.record).collect()
}

#[test]
fn multi_mums_and_the_matrix() {
    for_each_case(|records, index, strands| {
        let (all, count) = (records.words(strands), records.0.len());
        let matrix = shared::matrix(index, strands, By::Record, 2, &Context::default());
        if count < 2 {
            return assert!(matches!(matrix, Err(Error::Argument(_))));
        }
        let is_lesser =
            |word: &[u8]| strands == Strands::Forward || *word <= *reverse_complement(word);
        for (a, b) in (0..count).flat_map(|a| (0..count).map(move |b| (a, b))) {
            let both = all.iter().filter(|(word, sites)| {
                word.len() == 2 && is_lesser(word) && owners(sites).is_superset(&[a, b].into())
            });
            assert_eq!(matrix.as_ref().unwrap().shared(a, b), both.count());
        }
        for min_sources in [Some(2), None] {
            let is_family = |sites: &&Vec<Site>| {
                let ends = |side: usize| {
                    Vec::from_iter(sites.iter().map(|&site| records.extensions(site)[side].clone()))
                };
                let is_stuck = |side| {
                    ends(side).iter().any(|longer| longer.is_none() || *longer != ends(side)[0])
                };
                sites[0].strand == Strand::Plus
                    && sites.len() >= min_sources.unwrap_or(count)
                    && owners(sites).len() == sites.len()
                    && is_stuck(0)
                    && is_stuck(1)
            };
            let mut selection = Selection::new(1);
            (selection.min_sources, selection.by) = (min_sources, By::Record);
            let found = rows(|context, sink| {
                shared::sites(index, strands, &selection, Order::Sorted, context, sink)
            });
            assert!(found.is_sorted() && found.iter().all(|row| row.source == row.site.record));
            let family = |number| {
                Vec::from_iter(found.iter().filter(|row| row.family == number).map(|row| row.site))
            };
            let families = (1..=found.iter().map(|row| row.family).max().unwrap_or(0)).map(family);
            assert_eq!(sorted(families), sorted(all.values().filter(is_family).cloned()));
        }
    });
}

#[test]
fn markers_against_other_indexes_and_against_own_sources() {
    for_each_case(|records, index, strands| {
        let (all, split) = (records.words(strands), records.0.len().div_ceil(2));
        if split == records.0.len() {
            return;
        }
        let targets = Records(records.0[..split].to_vec()).index(index.is_wide(0));
        let others: Vec<_> = records.0[split..]
            .iter()
            .map(|other| Records(vec![b"N".repeat(99), other.clone()]).index(false))
            .collect();
        let (apart, mut together) = (Contrast::new(&targets, &others), Contrast::new(index, []));
        together.excluded = (split..records.0.len()).collect();
        for (mut contrast, min_sources) in
            [(apart.clone(), 1), (apart, split), (together.clone(), 1), (together, split)]
        {
            (contrast.by, contrast.strands, contrast.min_sources) =
                (By::Record, strands, Some(min_sources));
            let is_marker = |word: &[u8]| {
                let owners = owners(&all[word]);
                owners.len() >= min_sources && owners.iter().all(|&record| record < split)
            };
            // Words of 33 letters are too long to be hashed.
            for k in [2, 3, 33] {
                let sites = all
                    .iter()
                    .filter(|(word, _)| word.len() == k && is_marker(word))
                    .flat_map(|(_, sites)| sites);
                let covered: BTreeSet<_> = sites
                    .flat_map(|site| (site.start..site.end).map(|at| (site.record, at)))
                    .collect();
                let found = rows(|context, sink| markers::regions(&contrast, k, context, sink));
                assert!(
                    found
                        .iter()
                        .flat_map(|row| (row.site.start..row.site.end).map(|at| (row.source, at)))
                        .eq(covered)
                );
            }
            let is_minimal = |word: &&Vec<u8>| {
                is_marker(word) && (1..word.len()).all(|len| !word.windows(len).any(is_marker))
            };
            let found = rows(|context, sink| {
                markers::minimal(&contrast, context, &mut |word| sink(word.to_vec()))
            });
            assert!(found.iter().eq(all.keys().filter(is_minimal)));
        }
    });
}
