//! What many sources share, and what sets some apart.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use sufflex_core::{Context, Error, SuffixView};
use sufflex_repeats::*;
use sufflex_sais::SuffixArrays;
use sufflex_testkit::naive::reverse_complement;
use sufflex_testkit::{Rng, words};

use crate::{both_strands, collect, occurrences, sorted, tangled_dna};

struct Case<'a> {
    view: SuffixView<'a>,
    sources: Sources,
    genomes: &'a [Vec<u8>],
    starts: &'a [usize],
    is_both: bool,
    /// Every word, with the source of each of its sites.
    owners: BTreeMap<&'a [u8], Vec<usize>>,
}

impl Case<'_> {
    fn sources_of(&self, word: &[u8]) -> BTreeSet<usize> {
        self.owners.get(word).into_iter().flatten().copied().collect()
    }

    fn canonical(&self, word: &[u8]) -> Vec<u8> {
        if self.is_both { reverse_complement(word).min(word.to_vec()) } else { word.to_vec() }
    }
}

fn with_case(genomes: &[Vec<u8>], check: &dyn Fn(&Case<'_>)) {
    let joined = genomes.join(&b'#');
    let starts: Vec<usize> =
        (0..genomes.len()).map(|n| genomes[..n].iter().map(|g| g.len() + 1).sum()).collect();
    for is_both in [false, true] {
        let (text, sources) = match is_both {
            true => (both_strands(&joined), Sources::both_strands(starts.clone(), joined.len())),
            false => {
                (words::with_breaks(&joined), Sources::one_strand(starts.clone(), joined.len()))
            }
        };
        let source = |at: usize| {
            starts.iter().rposition(|&start| start <= at.min(2 * joined.len() - at)).unwrap()
        };
        let owners = occurrences(text.text())
            .into_iter()
            .map(|(word, sites)| (word, sites.into_iter().map(source).collect()));
        let arrays = SuffixArrays::new(&text).unwrap();
        check(&Case {
            view: arrays.view(),
            sources,
            genomes,
            starts: &starts,
            is_both,
            owners: owners.collect(),
        });
    }
}

/// Checks all short collections, and sets of changed copies of one genome.
fn on_every_case(check: &dyn Fn(&Case<'_>)) {
    for word in words::all_words(b"AT|", 6) {
        with_case(
            &word.split(|&letter| letter == b'|').map(<[u8]>::to_vec).collect::<Vec<_>>(),
            check,
        );
    }
    let rng = &mut Rng::new(18);
    for round in 0..150 {
        let ancestor =
            if round % 2 == 0 { tangled_dna(rng, 16) } else { words::random(rng, b"ACGT", 16) };
        let descendant = |_| {
            let mut genome =
                if rng.below(3) == 0 { reverse_complement(&ancestor) } else { ancestor.clone() };
            (0..rng.below(3)).for_each(|_| genome[rng.below(16)] = rng.pick(b"ACGT#"));
            genome.split_off(rng.below(3) * rng.below(9))
        };
        let count = if round % 15 == 0 { 40 } else { 2 + round % 5 };
        with_case(&(0..count).map(descendant).collect::<Vec<_>>(), check);
    }
}

#[test]
fn multi_mums_are_in_enough_sources_once_each_and_cannot_grow() {
    on_every_case(&|case| {
        let (count, context) = (case.genomes.len(), &Context::default());
        for (min_sources, min_len) in [(1, 1), (2, 3), (count, 1), (count - 1, 2)] {
            let expected = case.owners.iter().filter(|&(word, owners)| {
                let longer = b"ACGT"
                    .iter()
                    .flat_map(|&a| [[word, &[a][..]].concat(), [&[a][..], word].concat()]);
                word.len() >= min_len
                    && owners.len() >= min_sources
                    && case.sources_of(word).len() == owners.len()
                    && longer.into_iter().all(|longer| {
                        case.owners.get(&longer[..]).map(Vec::len) != Some(owners.len())
                    })
            });
            let expected: BTreeSet<_> = expected.map(|(word, _)| case.canonical(word)).collect();
            let found = collect(|visit| {
                multi_mums(case.view, &case.sources, min_sources, min_len, context, visit)
            });
            let spell = |repeat: Repeat| {
                let word = &case.view.text().suffix(repeat.first)[..repeat.len];
                assert_eq!(repeat.ranks.len(), case.owners[word].len());
                case.canonical(word)
            };
            assert_eq!(sorted(found.into_iter().map(spell)), sorted(expected));
        }
    });
}

#[test]
fn the_matrix_counts_distinct_words() {
    on_every_case(&|case| {
        for k in [1, 2, 4, 7] {
            let of = |source| {
                let own = case
                    .owners
                    .iter()
                    .filter(|(word, owners)| word.len() == k && owners.contains(&source));
                own.map(|(word, _)| case.canonical(word)).collect()
            };
            let sets: Vec<BTreeSet<_>> = (0..case.genomes.len()).map(of).collect();
            let matrix = shared_words(case.view, &case.sources, k, &Context::default()).unwrap();
            for (a, first) in sets.iter().enumerate() {
                assert_eq!(matrix.distinct(a), first.len());
                for (b, second) in sets.iter().enumerate() {
                    let (both, either) =
                        (first.intersection(second).count(), first.union(second).count());
                    assert_eq!(
                        (matrix.shared(a, b), matrix.jaccard(a, b)),
                        (both, both as f64 / either.max(1) as f64)
                    );
                }
            }
        }
    });
}

#[test]
fn the_matrix_adds_up_over_many_batches_of_sets() {
    let rng = &mut Rng::new(5);
    let genomes: Vec<_> =
        [30, 3000, 3000, 3000, 9000, 0].map(|len| words::random(rng, b"ACGT", len)).into();
    let text = words::with_breaks(&genomes.join(&b'#'));
    let sources = Sources::one_strand(
        [0].into_iter().chain(text.text().breaks().map(|at| at + 1)),
        text.text().len(),
    );
    let matrix =
        shared_words(SuffixArrays::new(&text).unwrap().view(), &sources, 6, &Context::default())
            .unwrap();
    let sets: Vec<BTreeSet<_>> = genomes.iter().map(|genome| genome.windows(6).collect()).collect();
    for (a, b) in (0..6).flat_map(|a| (0..6).map(move |b| (a, b))) {
        assert_eq!(matrix.shared(a, b), sets[a].intersection(&sets[b]).count());
    }
    let other = SuffixArrays::new("AC").unwrap();
    assert!(matches!(
        shared_words(other.view(), &sources, 6, &Context::default()),
        Err(Error::LengthMismatch { .. })
    ));
}

#[test]
fn words_know_their_number_of_sources() {
    on_every_case(&|case| {
        for (counts, lens) in [(1..=999, 1..=99), (2..=4, 2..=5), (1..=999, 3..=3)] {
            let expected = case.owners.iter().filter(|(word, owners)| {
                counts.contains(&owners.len()) && lens.contains(&word.len())
            });
            let found = collect(|visit| {
                factors_with_sources(
                    case.view,
                    &case.sources,
                    counts.clone(),
                    lens.clone(),
                    &Context::default(),
                    |factors, count| visit((factors, count)),
                )
            });
            let found = found.into_iter().flat_map(|(factors, count)| {
                let suffix = case.view.text().suffix(case.view.start(factors.ranks.start));
                (factors.min_len..=factors.max_len).map(move |len| (&suffix[..len], count))
            });
            assert!(found.eq(expected.map(|(&word, _)| (word, case.sources_of(word).len()))));
        }
    });
}

fn dna_words(k: usize, is_canonical: bool) -> DnaWords {
    if is_canonical { DnaWords::canonical(k) } else { DnaWords::forward(k) }.unwrap()
}

/// Checks that the hash table finds the stretches that the suffix array does, and returns them.
fn regions_both_ways(
    view: SuffixView<'_>,
    sources: &Sources,
    genomes: &[(usize, &[u8], bool)],
    min_sources: usize,
    k: usize,
) -> Vec<Range<usize>> {
    let (is_target, context) =
        (Vec::from_iter(genomes.iter().map(|genome| genome.2)), &Context::default());
    let regions = collect(|visit| {
        marker_regions(view, Targets::new(sources, &is_target, min_sources), k, context, visit)
    });
    let [targets, others] =
        [true, false].map(|side| Vec::from_iter(genomes.iter().filter(|genome| genome.2 == side)));
    let [ours, theirs] =
        [&targets, &others].map(|side| Vec::from_iter(side.iter().map(|genome| genome.1)));
    let last = genomes[genomes.len() - 1];
    let words = dna_words(k, view.len() > last.0 + last.1.len());
    let hashed = collect(|visit| {
        dna_marker_regions(&ours, &theirs, min_sources, words, context, |target, at| {
            visit(targets[target].0 + at.start..targets[target].0 + at.end)
        })
    });
    assert_eq!(hashed, regions);
    regions
}

#[test]
fn markers_are_in_enough_targets_and_nowhere_else() {
    on_every_case(&|case| {
        let (count, text) = (case.genomes.len(), case.view.text());
        for (every, min_sources) in [(2, 1), (3, 2), (count, count - 1), (99, 1)] {
            let is_target: Vec<bool> = (1..=count).map(|number| number % every != 0).collect();
            let is_marker = |word: &[u8]| {
                let sources = case.sources_of(word);
                sources.len() >= min_sources.max(1)
                    && sources.iter().all(|&source| is_target[source])
            };
            let genomes: Vec<_> =
                (0..count).map(|n| (case.starts[n], &case.genomes[n][..], is_target[n])).collect();
            for k in [1, 2, 4, 7] {
                let forward = 0..case.starts[count - 1] + case.genomes[count - 1].len();
                let starts = forward.filter(|&at| text.suffix(at).get(..k).is_some_and(is_marker));
                let covered: BTreeSet<usize> = starts.flat_map(|at| at..at + k).collect();
                let regions = regions_both_ways(case.view, &case.sources, &genomes, min_sources, k);
                assert!(regions.windows(2).all(|two| two[0].end < two[1].start));
                assert!(regions.into_iter().flatten().eq(covered));
            }
            let is_minimal = |word: &&[u8]| {
                is_marker(word) && (1..word.len()).all(|len| !word.windows(len).any(is_marker))
            };
            let targets = Targets::new(&case.sources, &is_target, min_sources);
            let found =
                collect(|visit| minimal_markers(case.view, targets, &Context::default(), visit));
            assert_eq!(found, Vec::from_iter(case.owners.keys().copied().filter(is_minimal)));
        }
    });
}

#[test]
fn long_markers_reach_over_blocks() {
    let rng = &mut Rng::new(31);
    let ancestor = [words::random(rng, b"ACGT", 7000), vec![b'T'; 40], vec![b'A'; 40]].concat();
    let mut genomes = [(); 3].map(|()| ancestor.clone());
    (0..60).for_each(|change| genomes[change % 3][rng.below(7000)] = rng.pick(b"ACGT#"));
    let (both, len) = (both_strands(&genomes.join(&b'#')), ancestor.len() + 1);
    let (arrays, sources) =
        (SuffixArrays::new(&both).unwrap(), Sources::both_strands([0, len, 2 * len], 3 * len - 1));
    let genomes = [0, 1, 2].map(|n| (n * len, &genomes[n][..], n != 1));
    for (min_sources, k) in [(1, 31), (2, 32), (2, 12)] {
        assert!(regions_both_ways(arrays.view(), &sources, &genomes, min_sources, k).len() > 10);
    }
}

#[test]
fn packed_words_are_counted_under_any_budget() {
    let rng = &mut Rng::new(21);
    let mut texts: Vec<_> = (0..40).map(|len| tangled_dna(rng, 3 * len)).collect();
    texts.extend([
        tangled_dna(rng, 20_000),
        words::random(rng, b"ACGT", 9000),
        words::random(rng, b"AAAAAAAAACGT", 30_000),
        vec![b'T'; 3000],
    ]);
    for (text, k) in texts.iter().flat_map(|text| [1, 5, 6, 17, 21, 22, 32].map(|k| (text, k))) {
        for (is_canonical, counts) in [(true, 1..=usize::MAX), (false, 3..=50)] {
            let mut expected = BTreeMap::<Vec<u8>, usize>::new();
            for word in text.windows(k).filter(|word| !word.contains(&b'#')) {
                let other = if is_canonical { reverse_complement(word) } else { word.to_vec() };
                *expected.entry(other.min(word.to_vec())).or_default() += 1;
            }
            let words = dna_words(k, is_canonical);
            let list = |context: &Context, visit: crate::Visitor<'_, _>| {
                dna_word_counts(text, words, counts.clone(), context, |word, count| {
                    visit((word.to_vec(), count))
                })
            };
            let mut context = Context::default();
            if k % 2 == 0
                && let Err(Error::Memory { needed, .. }) =
                    list(&context.clone().with_memory_budget(0), &mut |_| {
                        std::ops::ControlFlow::Break(())
                    })
            {
                context = context.with_memory_budget(needed);
            }
            assert!(
                collect(|visit| list(&context, visit))
                    .into_iter()
                    .eq(expected.into_iter().filter(|(_, count)| counts.contains(count)))
            );
        }
    }
    assert_eq!((DnaWords::forward(0), DnaWords::canonical(DnaWords::MAX_LEN + 1)), (None, None));
}
