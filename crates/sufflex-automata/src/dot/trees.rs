//! Drawings of trees: the root on top, and children in order from left to right.

use sufflex_core::{LcpAccess, Position, SuffixView, Symbol};
use sufflex_intervals::fold_bottom_up;

use super::label::letters;
use crate::{Drawing, LinearSuffixTrie, SuffixTree};

const LAYOUT: &str = "ordering=out; nodesep=0.5; ranksep=0.6";

impl Drawing {
    /// Draws `tree`. A terminal node shows where its suffixes start, and inner nodes have links. A
    /// label of over 32 letters shows its ends and its length.
    pub fn of_suffix_tree<S: Symbol>(tree: &SuffixTree<'_, S>) -> Self {
        let (mut drawing, links) = (Self::new(LAYOUT), tree.suffix_links());
        for node in tree.depth_first(0) {
            let starts: Vec<String> = tree.suffixes(node).map(|start| start.to_string()).collect();
            drawing.node(node, &starts.join(","), tree.is_terminal(node), "");
            if let Some(parent) = tree.parent(node) {
                drawing.tree_arc(parent, node, &letters(tree.label(node)));
                if tree.children(node).len() > 0 {
                    drawing.link(node, links[node] as usize);
                }
            }
        }
        drawing
    }

    /// Draws `trie`. Extra nodes are grey, and a node has a `+` if the edge above it stands for
    /// more than its one letter. Inner nodes have links.
    pub fn of_linear_suffix_trie<S: Symbol>(trie: &LinearSuffixTrie<S>) -> Self {
        let (mut drawing, mut stack) = (Self::new(LAYOUT), vec![(0, None)]);
        while let Some((node, above)) = stack.pop() {
            let sign = if trie.edge_len(node) > 1 { "+" } else { "" };
            let fill = if trie.is_extra(node) { ", style=filled, fillcolor=gray80" } else { "" };
            drawing.node(node, sign, trie.is_terminal(node), fill);
            if let Some((parent, letter)) = above {
                drawing.tree_arc(parent, node, &letters(&[letter]));
            }
            if let Some(link) = trie.link(node).filter(|_| trie.children(node).next().is_some()) {
                drawing.link(node, link);
            }
            stack.extend(trie.children(node).rev().map(|(a, child)| (child, Some((node, a)))));
        }
        drawing
    }

    /// Draws the lcp-interval tree. An inner node shows `ℓ-[start, end)`, its lcp-value and its
    /// ranks, over its word. A leaf shows its rank, its suffix and where that starts.
    pub fn of_intervals<S: Symbol, I: Position, L: LcpAccess + ?Sized>(
        view: SuffixView<'_, S, I, L>,
    ) -> Self {
        let (mut drawing, mut count) = (Self::new(LAYOUT), 0);
        drawing.line(format_args!("node [shape=box, margin=0.08, fontname=\"Courier\"]"));
        let _ = fold_bottom_up(view, |node, children| {
            let (ranks, start) = (node.ranks(), view.start(node.ranks().start));
            let word = letters(&view.text().suffix(start)[..node.depth()]);
            let word = if word.is_empty() { "ε" } else { &word };
            if node.is_leaf() {
                drawing.node(count, &format!("[{}]\n{word}\nat {start}", ranks.start), false, "");
            } else {
                let label = format!("{}-[{}, {})\n{word}", node.depth(), ranks.start, ranks.end);
                drawing.node(count, &label, false, ", style=\"rounded,filled\", fillcolor=gray90");
            }
            children.for_each(|child| drawing.line(format_args!("{count} -> {child}")));
            count += 1;
            std::ops::ControlFlow::<(), _>::Continue(count - 1)
        });
        drawing
    }

    /// Graphviz sets a label right against an edge that runs down, so it gets a space before it.
    fn tree_arc(&mut self, parent: usize, child: usize, label: &str) {
        self.arc(parent, child, &format!(" {label}"), "");
    }
}
