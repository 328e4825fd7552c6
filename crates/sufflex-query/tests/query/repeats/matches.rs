use sufflex_core::Context;
use sufflex_corpus::{Site, Strand, Strands};
use sufflex_query::Order;
use sufflex_query::compare::{Inputs, MatchKind, count_matches, matches};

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
