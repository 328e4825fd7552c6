use std::ops::ControlFlow;

use sufflex_core::Context;
use sufflex_corpus::{Alphabet, Site, Source, Strand, Strands};
use sufflex_query::Order;
use sufflex_query::compare::{
    Comparison, Inputs, MatchKind, Query, Stretch, count_matches, matches,
};
use sufflex_testkit::naive::reverse_complement;
use sufflex_testkit::{Rng, words::random};

use super::{Records, inputs, is_maximal, rows, sorted};

fn check(reference: &Records, query: &Records, strands: Strands, min_len: usize) {
    let (in_reference, in_query) = (reference.words(strands), query.words(strands));
    let (mut mems, mut mums, mut per_strand) = (Vec::new(), Vec::new(), Vec::new());
    for (word, sites) in in_reference.iter().filter(|(word, _)| word.len() >= min_len) {
        let Some(others) = in_query.get(word) else { continue };
        let forward: Vec<Site> =
            sites.iter().copied().filter(|s| s.strand == Strand::Plus).collect();
        for (&r, &q) in forward.iter().flat_map(|r| others.iter().map(move |q| (r, q))) {
            if is_maximal((reference, r), (query, q)) {
                let rivals = others.iter().filter(|s| (s.record, s.strand) == (q.record, q.strand));
                mems.push((q, r));
                mums.extend((sites.len() == 1 && others.len() == 1).then_some((q, r)));
                per_strand.extend((forward.len() == 1 && rivals.count() == 1).then_some((q, r)));
            }
        }
    }
    let (inputs, context) =
        ([reference, query].map(|records| records.index(false)), &Context::default());
    let inputs = Inputs { reference: &inputs[0], query: &inputs[1], strands };
    let ask = |kind| -> Vec<_> {
        let found = rows(|c, sink| matches(inputs, kind, min_len, Order::Sorted, c, sink));
        assert_eq!(count_matches(inputs, kind, min_len, context).unwrap(), found.len() as u128);
        found.iter().map(|found| (found.query, found.reference)).collect()
    };
    let rank = |(q, r): &(Site, Site)| (usize::MAX - (r.end - r.start), *r, q.strand);
    let longest = ask(MatchKind::Longest);
    assert!(longest.iter().all(|found| mems.contains(found)));
    assert!(longest.iter().map(rank).eq(mems.iter().map(rank).min()));
    for (kind, expected) in
        [(MatchKind::Mem, mems), (MatchKind::Mum, mums), (MatchKind::MumPerStrand, per_strand)]
    {
        assert_eq!(ask(kind), sorted(expected), "{kind:?} of {reference:?} and {query:?}");
    }
}

#[test]
fn every_kind_of_match() {
    for letters in inputs() {
        let (reference, query) = letters.split_at(letters.len() / 2);
        for (strands, min_len) in [(Strands::Forward, 1), (Strands::Both, 1), (Strands::Both, 3)] {
            check(&Records::new(reference), &Records::new(query), strands, min_len);
        }
    }
}

#[test]
fn mems_are_the_same_from_samples_from_an_index_and_after_a_change_of_method() {
    let (mut rng, folder) = (Rng::new(4), tempfile::tempdir().unwrap());
    let genome = random(&mut rng, b"ACGT", 20_000);
    let records = Records::new(&[&genome[..9000], b"N#", &genome[8000..], &[b'A'; 3000]].concat());
    let mut reads = Vec::from_iter((0..60).map(|number| {
        let read = &genome[300 * number..][..1000];
        if number % 2 == 0 { read.to_vec() } else { reverse_complement(read) }
    }));
    // The budget cuts the query into several batches.
    let context = &Context::default().with_memory_budget(1 << 20);
    for is_repetitive in [false, true] {
        reads[30] = if is_repetitive { vec![b'A'; 900] } else { reads[0].clone() };
        let fasta = reads.iter().flat_map(|read| [b">read\n", &read[..], b"\n"].concat());
        let path = folder.path().join("reads.fa");
        std::fs::write(&path, Vec::from_iter(fasta)).unwrap();
        let sources = [Source::Path(path)];
        for strands in [Strands::Forward, Strands::Both] {
            let [fresh, counted, sorted] = [(); 3].map(|()| records.index(false));
            sorted.suffixes(Strands::Forward, context).unwrap();
            let pair = |index| {
                let query = Query::read(&sources, &Default::default(), Alphabet::Dna, context);
                Comparison::new(index, query.unwrap(), strands).unwrap()
            };
            let [found, expected] = [&fresh, &sorted].map(|index| {
                let mut rows = Vec::new();
                let keep = &mut |query: Stretch<'_>, site| {
                    rows.push((query.site, site));
                    ControlFlow::Continue(())
                };
                pair(index).mems(40, context, keep).unwrap();
                rows
            });
            assert!(found.len() > 30 && found == expected);
            assert_eq!(pair(&counted).count_mems(40, context).unwrap(), found.len() as u128);
            assert_eq!(fresh.has_suffixes(Strands::Forward), is_repetitive);
        }
    }
}
