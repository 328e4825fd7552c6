use std::ops::ControlFlow::{self, Break, Continue};

use sufflex_intervals::{bottom_up, bottom_up_with_leaves, fold_bottom_up};

use crate::support::{Case, Node, on_many_texts};

fn agrees_with_the_definition(case: &Case) {
    let tree = case.tree();
    let mut expected: Vec<Node> = tree.nodes.iter().rev().cloned().collect();
    expected.sort_by_key(|node| node.ranks.end);
    assert_eq!(bottom_up_with_leaves(case.view()).map(Node::from).collect::<Vec<_>>(), expected);
    expected.retain(|node| !node.is_leaf);
    assert_eq!(bottom_up(case.view()).map(Node::from).collect::<Vec<_>>(), expected);

    let root: ControlFlow<(), _> = fold_bottom_up(case.view(), |node, children| {
        assert!(children.eq(tree.children(tree.find(node))));
        Continue(tree.find(node))
    });
    assert_eq!(root, Continue((!expected.is_empty()).then_some(0)));
}

#[test]
fn nodes_come_after_their_children() {
    on_many_texts!(agrees_with_the_definition);
}

#[test]
fn the_books_example() {
    let case = Case::new(b"ctaataatg");
    let nodes: Vec<_> = bottom_up(case.view()).map(|node| (node.depth(), node.ranks())).collect();
    assert_eq!(nodes, [(3, 0..2), (2, 2..4), (1, 0..4), (4, 6..8), (1, 6..9), (0, 0..9)]);
}

#[test]
fn a_fold_stops_when_asked() {
    let case = Case::new(b"ctaataatg");
    let first_inner = fold_bottom_up(case.view(), |node, _| match node.is_leaf() {
        true => Continue(()),
        false => Break(node.lens()),
    });
    assert_eq!(first_inner, Break(2..4));
}
