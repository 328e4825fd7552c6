//! The tree by its definition, and the texts to try it on.

use std::collections::BTreeSet;
use std::ops::Range;

use sufflex_core::{Collection, SuffixView, Text};
use sufflex_intervals::Interval;
use sufflex_testkit::{Broken, Repetitive, check, naive, words};

/// A text with arrays from their definitions.
pub(crate) struct Case {
    collection: Collection,
    pub(crate) suffixes: Vec<u32>,
    pub(crate) lcp: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub(crate) ranks: Range<usize>,
    pub(crate) depth: usize,
    pub(crate) parent_depth: usize,
    pub(crate) is_leaf: bool,
}

impl From<Interval> for Node {
    fn from(node: Interval) -> Self {
        let (depth, parent_depth) = (node.depth(), node.parent_depth());
        Self { ranks: node.ranks(), depth, parent_depth, is_leaf: node.is_leaf() }
    }
}

/// The nodes in depth-first order, each before its children.
pub(crate) struct Tree {
    pub(crate) nodes: Vec<Node>,
    pub(crate) parents: Vec<Option<usize>>,
}

impl Case {
    /// Reads each `#` of `word` as a break.
    pub(crate) fn new(word: &[u8]) -> Self {
        let collection = words::with_breaks(word);
        let suffixes = naive::suffix_array(collection.text());
        let lcp = naive::lcp_array(collection.text(), &suffixes);
        Self { collection, suffixes, lcp }
    }

    pub(crate) fn text(&self) -> Text<'_> {
        self.collection.text()
    }

    pub(crate) fn view(&self) -> SuffixView<'_> {
        SuffixView::new(self.text(), &self.suffixes, &self.lcp[..]).unwrap()
    }

    pub(crate) fn suffix(&self, rank: usize) -> &[u8] {
        self.text().suffix(self.suffixes[rank] as usize)
    }

    pub(crate) fn word(&self, node: &Node) -> &[u8] {
        &self.suffix(node.ranks.start)[..node.depth]
    }

    /// The inner nodes are the empty word and the common prefixes of any two suffixes.
    pub(crate) fn tree(&self) -> Tree {
        let (text, len) = (self.text(), self.suffixes.len());
        let pairs = (0..len).flat_map(|b| (0..b).map(move |a| (a, b)));
        let mut spelt: BTreeSet<&[u8]> =
            pairs.map(|(a, b)| &text.suffix(a)[..naive::lce(text, a, b)]).collect();
        spelt.extend((len > 0).then_some(&[][..]));
        let node = |ranks, depth, is_leaf| Node { ranks, depth, parent_depth: 0, is_leaf };
        let inner = spelt.into_iter().map(|word| {
            let holds = |rank: &usize| self.suffix(*rank).starts_with(word);
            let ranks = (0..len).find(holds).unwrap()..(0..len).rfind(holds).unwrap() + 1;
            node(ranks, word.len(), false)
        });
        let leaves = (0..len).map(|rank| node(rank..rank + 1, self.suffix(rank).len(), true));
        let mut nodes: Vec<Node> = inner.chain(leaves).collect();
        nodes.sort_by_key(|node| (node.ranks.start, node.is_leaf, node.depth));
        let parent = |at: usize| (0..at).rfind(|&up| nodes[up].ranks.end >= nodes[at].ranks.end);
        let parents: Vec<_> = (0..nodes.len()).map(parent).collect();
        for (at, parent) in parents.iter().enumerate() {
            nodes[at].parent_depth = parent.map_or(0, |up| nodes[up].depth);
        }
        Tree { nodes, parents }
    }
}

impl Tree {
    pub(crate) fn children(&self, at: usize) -> impl DoubleEndedIterator<Item = usize> {
        (0..self.nodes.len()).filter(move |&child| self.parents[child] == Some(at))
    }

    pub(crate) fn find(&self, node: Interval) -> usize {
        self.nodes.iter().position(|known| *known == node.into()).expect("a node of the tree")
    }
}

/// Runs `test` on every short word, with and without breaks, and on longer ones that repeat.
macro_rules! on_many_texts {
    ($test:expr) => {
        crate::support::run(
            |word| $test(&Case::new(word)),
            |word| $test(&Case::new(&word.0)),
            |word| $test(&Case::new(&word.0)),
        )
    };
}
pub(crate) use on_many_texts;

pub(crate) fn run(short: fn(&[u8]), repetitive: fn(Repetitive), broken: fn(Broken)) {
    words::all_words(b"ab", 9).chain(words::all_words(b"abc#", 5)).for_each(|word| short(&word));
    check(60, 90, repetitive);
    check(60, 90, broken);
}
