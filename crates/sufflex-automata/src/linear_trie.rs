//! The linear suffix trie.

mod chains;

use sufflex_core::{Context, LcpAccess, Position, SuffixView, Symbol, Text};

use crate::table::Rows;
use crate::{Error, NONE, SuffixTree, order, stored};
use chains::Chains;

const TASK: &str = "building the linear suffix trie";

/// A suffix trie of linear size that has one letter on each edge, and searches without the text.
///
/// Its nodes are those of the [`SuffixTree`], and fewer than n *extra* ones: the factors that are a
/// letter and then a node of that tree. Node 0 is the root. The rest of a longer edge is read off
/// other edges, which suffix links lead to. The methods that take a node panic if there is none.
///
/// Building takes O(n log σ) time and O(n) words. After Crochemore, Epifanio, Grossi and Mignosi,
/// "Linear-size suffix tries", and Crochemore, Lecroq and Rytter, "125 Problems in Text
/// Algorithms", problem 48.
///
/// ```
/// let text = String::from("aababbab");
/// let trie = sufflex_automata::LinearSuffixTrie::new(text.as_str(), &Default::default())?;
/// drop(text);
/// assert!(trie.contains(b"babb") && !trie.contains(b"baba"));
/// # Ok::<(), sufflex_automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LinearSuffixTrie<S = u8> {
    /// The suffix tree's nodes, and then the extra ones.
    nodes: Vec<Node<S>>,
    tree_nodes: usize,
    rows: Rows<S>,
    chains: Chains,
}

/// A node, which also stands for the edge above it.
#[derive(Clone, Copy, Debug)]
struct Node<S> {
    letter: S,
    is_terminal: bool,
    len: u32,
    link: u32,
}

/// A long edge that is being read.
struct Reading {
    edge: usize,
    /// The member of its chain that is being read, and how many letters of that are not yet begun.
    prefix: usize,
    left: usize,
    /// Where those letters start.
    node: usize,
}

impl<S: Symbol> LinearSuffixTrie<S> {
    /// Builds the trie of `text`, by way of its suffix tree.
    pub fn new<'a>(text: impl Into<Text<'a, S>>, context: &Context) -> Result<Self, Error> {
        let text = text.into();
        Error::check_len(text.len(), 3)?;
        Self::from_tree(SuffixTree::new(text, context)?, text.len(), context)
    }

    /// Builds the trie from arrays that are ready.
    pub fn from_view<I: Position, L: LcpAccess + ?Sized>(
        view: SuffixView<'_, S, I, L>,
        context: &Context,
    ) -> Result<Self, Error> {
        Error::check_len(view.len(), 3)?;
        Self::from_tree(SuffixTree::from_view(view, context)?, view.len(), context)
    }

    fn from_tree(tree: SuffixTree<'_, S>, len: usize, context: &Context) -> Result<Self, Error> {
        let tree_nodes = tree.node_count();
        let _room = context.reserve(TASK, 72 * (tree_nodes + len) as u64)?;
        context.step(TASK, 0, 3)?;
        let (nodes, parents, depths) = add_extra_nodes(&tree);
        let mut rows = Rows::with_capacity(nodes.len(), nodes.len() - 1);
        let mut only_child = vec![0; nodes.len() - tree_nodes];
        for node in 0..tree_nodes {
            for mut child in tree.children(node) {
                while let Some(extra) = (parents[child] as usize).checked_sub(tree_nodes) {
                    only_child[extra] = child as u32;
                    child = parents[child] as usize;
                }
                rows.push(nodes[child].letter, child);
            }
            rows.end_row();
        }
        for child in only_child {
            rows.push(nodes[child as usize].letter, child as usize);
            rows.end_row();
        }
        drop(tree);

        // A long edge's fast link skips the suffix links that lead to a single edge again.
        context.step(TASK, 1, 3)?;
        let mut firsts = vec![NONE; nodes.len()];
        for edge in order::by_key(nodes.len(), |node| depths[node] as usize) {
            let Node { letter, len, link, .. } = nodes[edge as usize];
            if len > 1 {
                let upper = nodes[parents[edge as usize] as usize].link as usize;
                let first = rows.step(upper, letter).expect("a label can be read from the link");
                let is_single = first == link as usize;
                firsts[edge as usize] = if is_single { firsts[first] } else { first as u32 };
            }
        }
        drop((parents, depths));
        context.step(TASK, 2, 3)?;
        let chains = Chains::new(&firsts, |edge| nodes[edge].len as usize);
        Ok(Self { nodes, tree_nodes, rows, chains })
    }

    /// Tells whether `pattern` is a factor of the text, in O(m log σ) time for m letters.
    ///
    /// The book reads a long edge by following fast links down to its first letter, which is not
    /// linear in a pattern that ends early in that edge. This code climbs the same links from the
    /// bottom, so every letter is found in O(1) amortised time.
    pub fn contains(&self, pattern: &[S]) -> bool {
        let (mut node, mut readings) = (0, Vec::<Reading>::new());
        for &letter in pattern {
            while readings.pop_if(|top| top.left == 0 && top.prefix == top.edge).is_some() {}
            let edge = match readings.last_mut() {
                Some(reading) => Some(self.advance(reading)),
                None => self.rows.step(node, letter).inspect(|&child| node = child),
            };
            let Some(edge) = edge.filter(|&edge| self.nodes[edge].letter == letter) else {
                return false;
            };
            if self.edge_len(edge) > 1 {
                let prefix = self.chains.shortest(edge);
                readings.push(Reading { edge, prefix, left: 0, node: prefix });
            }
        }
        true
    }

    /// Returns the next of the edges that spell the long one.
    #[inline]
    fn advance(&self, reading: &mut Reading) -> usize {
        if reading.left == 0 {
            let longer = self.chains.next_longer(reading.prefix, reading.edge);
            reading.left = self.edge_len(longer) - self.edge_len(reading.prefix);
            (reading.node, reading.prefix) = (reading.prefix, longer);
        }
        // Inside a fast link's path every node is an extra one, which has one child.
        reading.node = self.rows.row(reading.node)[0].1 as usize;
        reading.left -= self.edge_len(reading.node);
        reading.node
    }

    /// Returns the number of nodes.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Lists the children of `node`, each after the first letter of its edge, in order.
    pub fn children(&self, node: usize) -> impl DoubleEndedIterator<Item = (S, usize)> {
        self.rows.arcs(node)
    }

    /// Returns how many letters the edge above `node` stands for, or 0 for the root.
    #[inline]
    pub fn edge_len(&self, node: usize) -> usize {
        self.nodes[node].len as usize
    }

    /// Returns the node of the same word without its first letter, or `None` for the root.
    pub fn link(&self, node: usize) -> Option<usize> {
        stored(self.nodes[node].link)
    }

    /// Tells whether the word of `node` is a suffix.
    pub fn is_terminal(&self, node: usize) -> bool {
        self.nodes[node].is_terminal
    }

    /// Tells whether the suffix tree lacks `node`.
    pub fn is_extra(&self, node: usize) -> bool {
        node >= self.tree_nodes
    }

    /// Returns the memory that the trie takes.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&self.nodes[..]) + self.rows.size_in_bytes() + self.chains.size_in_bytes()
    }
}

/// Returns the nodes of `tree` and then the extra ones, with their parents and their depths.
fn add_extra_nodes<S: Symbol>(tree: &SuffixTree<'_, S>) -> (Vec<Node<S>>, Vec<u32>, Vec<u32>) {
    // Each extra node's tree node below it, and its link. Those of one edge come from the top.
    let mut extras = Vec::new();
    let links = tree.links_with(|below, link| extras.push((below as u32, link as u32)));
    let own = 0..tree.node_count();
    let parent = |node| tree.parent(node).map_or(NONE, |parent| parent as u32);
    let mut parents: Vec<u32> = own.clone().map(parent).collect();
    let mut depths: Vec<u32> = own.clone().map(|node| tree.word(node).len() as u32).collect();
    for &(below, link) in &extras {
        let extra = parents.len() as u32;
        let above = std::mem::replace(&mut parents[below as usize], extra);
        parents.push(above);
        depths.push(depths[link as usize] + 1);
    }
    let all = own.map(|node| (node as u32, links[node])).chain(extras).enumerate();
    let nodes = all.map(|(node, (below, link))| match stored(parents[node]) {
        None => Node { letter: S::ZERO, is_terminal: true, len: 0, link: NONE },
        Some(parent) => Node {
            letter: tree.word(below as usize)[depths[parent] as usize],
            is_terminal: node == below as usize && tree.is_terminal(node),
            len: depths[node] - depths[parent],
            link,
        },
    });
    (nodes.collect(), parents, depths)
}
