//! The traits over bits and numbers, on the arrays that an index of the text would hold.

use sufflex_core::{LcpAccess, SuffixView};
use sufflex_succinct::{
    BinarySearch, BlockedMin, CompactLcp, DArrayRankSelect, DacsLcp, DynamicFusionTree, EliasFano,
    FusionTree, PersistentFusionTreeBuilder, Predecessor, RangeMin, Rank, RankSelect,
    SArrayRankSelect, Select, SparseTable, SuccinctMin, SucdsRankSelect,
};

use crate::group::{Group, QUERIES, below, enter, ranges, sum};

pub(crate) fn lcp_arrays(view: SuffixView<'_>, visit: &mut dyn FnMut(Group<'_>)) {
    fn ask(lcp: &impl LcpAccess, ranks: &[usize], question: usize) -> usize {
        match question {
            0 => sum(ranks, |rank| lcp.value(rank)),
            _ => lcp.values(lcp.len() - ranks.len()..lcp.len()).sum(),
        }
    }
    let (values, ranks) = (view.lcp(), &below(view.len(), QUERIES.min(view.len())));
    let mut group = Group::new("LcpAccess", view.len(), &["at random", "in order"], ranks.len());
    enter!(group, |lcp, question| ask(&lcp, ranks, question), {
        "[u32]": Box::<[u32]>::from(values),
        "CompactLcp": CompactLcp::new(values),
        "DacsLcp": DacsLcp::new(values),
    });
    visit(group);
}

pub(crate) fn bit_vectors(view: SuffixView<'_>, visit: &mut dyn FnMut(Group<'_>)) {
    fn ask(bits: &(impl Rank + Select), queries: &[Vec<usize>; 3], question: usize) -> usize {
        match question {
            0 => sum(&queries[0], |position| bits.bit(position).into()),
            1 => sum(&queries[0], |position| bits.rank(position)),
            2 => sum(&queries[1], |rank| bits.select(rank).unwrap_or(0)),
            _ => sum(&queries[2], |rank| bits.select_zero(rank).unwrap_or(0)),
        }
    }
    let (len, symbols) = (view.len(), view.text().symbols());
    let vectors: [(&str, &dyn Fn(usize) -> bool); 2] = [
        ("the rises between letters", &|at| at > 0 && symbols[at - 1] < symbols[at]),
        ("the ranks of every 32nd suffix", &|rank| view.start(rank).is_multiple_of(32)),
    ];
    for (what, is_set) in vectors {
        let mut words = vec![0u64; len.div_ceil(64)];
        (0..len).for_each(|at| words[at / 64] |= u64::from(is_set(at)) << (at % 64));
        let ones: usize = words.iter().map(|word| word.count_ones() as usize).sum();
        let (words, queries) = (&words, &[len, ones, len - ones].map(|n| below(n, QUERIES / 4)));
        let (title, questions) = (
            format!("BitAccess, Rank, Select: {what}"),
            &["bit", "rank", "select", "select a zero"],
        );
        let mut group = Group::new(&title, len, questions, QUERIES / 4);
        enter!(group, |bits, question| ask(&bits, queries, question), {
            "RankSelect": RankSelect::new(words, len),
            "SucdsRankSelect": SucdsRankSelect::new(words, len),
            "DArrayRankSelect": DArrayRankSelect::new(words, len),
            "SArrayRankSelect": SArrayRankSelect::new(words, len),
        });
        visit(group);
    }
}

pub(crate) fn predecessors(view: SuffixView<'_>, visit: &mut dyn FnMut(Group<'_>)) {
    fn find(keys: &impl Predecessor, positions: &[usize]) -> usize {
        sum(positions, |at| keys.predecessor(at as u64).map_or(0, |found| found.value))
    }
    let (len, before) = (view.len(), |rank| view.text().letter_before(view.start(rank)));
    let mut bounds: Vec<_> = below(len, len / 150 + 1).into_iter().map(|at| at as u32).collect();
    bounds.sort_unstable();
    bounds.dedup();
    let is_run = |&rank: &usize| rank == 0 || before(rank) != before(rank - 1);
    let runs: Vec<_> = (0..len).filter(is_run).map(|rank| rank as u32).collect();
    let positions = &below(len, QUERIES);
    for (what, keys) in
        [("the bounds of records of 150 letters", &bounds), ("the BWT's runs", &runs)]
    {
        let mut group = Group::new(&format!("Predecessor: {what}"), len, &["predecessor"], QUERIES);
        enter!(group, |keys, _| find(&keys, positions), {
            "BinarySearch": BinarySearch::new(keys.clone()),
            "FusionTree": FusionTree::new(keys.clone()),
            "EliasFano": EliasFano::new(keys),
        });
        // The two that take updates need some 100 bytes a key.
        if keys.len() <= 1 << 20 {
            let numbered = move || keys.iter().enumerate().map(|(place, &key)| (key.into(), place));
            enter!(group, |tree, _| find(&tree, positions), {
                "DynamicFusionTree": {
                    let mut tree = DynamicFusionTree::new();
                    numbered().for_each(|(key, place)| _ = tree.insert(key, place));
                    tree
                },
            });
            enter!(group, |tree, _| find(&tree.version(0), positions), {
                "PersistentFusionTree": {
                    let mut builder = PersistentFusionTreeBuilder::new();
                    numbered().for_each(|(key, place)| builder.insert(key, place));
                    builder.commit();
                    builder.finish()
                },
            });
        }
        visit(group);
    }
}

pub(crate) fn minima(view: SuffixView<'_>, visit: &mut dyn FnMut(Group<'_>)) {
    let (lcp, len) = (view.lcp(), view.len());
    let ranges = &[32, 1000, len / 2].map(|size| ranges(len, size, QUERIES));
    let questions = &["32 values", "1,000 values", "half of the array"];
    let mut group = Group::new("RangeMin: the LCP array", len, questions, QUERIES);
    enter!(group, |minima, size| sum(&ranges[size], |range| minima.min(range).unwrap().position), {
        "BlockedMin": BlockedMin::new(lcp),
        "SuccinctMin": SuccinctMin::new(lcp),
        "SparseTable": SparseTable::new(lcp),
    });
    enter!(group, |minima, size| sum(&ranges[size], |range| minima.min_position(range).unwrap()), {
        "BlockedMin::ordered": BlockedMin::ordered(lcp),
    });
    visit(group);
}
