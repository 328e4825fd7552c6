//! Drawings in the DOT language of Graphviz.

mod label;
mod trees;

use std::fmt::{self, Write};

use crate::Automaton;
use label::{letters, quoted};

/// A tree or an automaton as a Graphviz graph. It displays as DOT.
///
/// Accepting states and terminal nodes have a double circle, and links are dashed and blue. A
/// symbol that is printable ASCII stands for itself, whatever it means in DOT. The space is `␣`,
/// any other byte is like `\x0a`, and a wider symbol is its number, like `⟨300⟩`. A drawing takes
/// time and memory linear in its nodes and arcs.
///
/// ```
/// use sufflex_automata::{Drawing, FactorOracle};
///
/// let oracle = FactorOracle::new(b"abb", &Default::default())?;
/// let dot = Drawing::of_automaton(&oracle).without_links().to_string();
/// assert!(dot.starts_with("digraph {") && dot.contains("0 -> 2 [label=\"b\"]"));
/// # Ok::<(), sufflex_automata::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Drawing {
    /// The statements for the layout, the nodes and the arcs, and those for the links.
    body: String,
    links: String,
}

impl Drawing {
    /// Draws `automaton` from left to right, with its states numbered. Its longest word, if it has
    /// one, runs in a straight line.
    pub fn of_automaton(automaton: &impl Automaton) -> Self {
        let mut drawing = Self::new("rankdir=LR; nodesep=0.45; ranksep=0.55");
        let mut straight = vec![None; automaton.state_count()];
        automaton.longest_word().unwrap_or_default().into_iter().try_fold(0, |state, letter| {
            straight[state] = automaton.step(state, letter);
            straight[state]
        });
        drawing.line(format_args!("start [shape=none, label=\"\", width=0, height=0]"));
        for state in 0..automaton.state_count() {
            drawing.node(state, &state.to_string(), automaton.is_accepting(state), "");
        }
        drawing.line(format_args!("start -> 0 [weight=100]"));
        for (state, &straight_on) in straight.iter().enumerate() {
            for (letter, target) in automaton.arcs(state) {
                let style = if straight_on == Some(target) { ", weight=100" } else { "" };
                drawing.arc(state, target, &letters(&[letter]), style);
            }
            if let Some(link) = automaton.link(state) {
                drawing.link(state, link);
            }
        }
        drawing
    }

    /// Leaves out the suffix links or failure links.
    #[must_use]
    pub fn without_links(self) -> Self {
        Self { links: String::new(), ..self }
    }

    fn new(layout: &str) -> Self {
        let mut drawing = Self { body: String::new(), links: String::new() };
        drawing.line(format_args!("{layout}"));
        let font = "fontname=\"Helvetica\", fontsize=12";
        drawing.line(format_args!("node [shape=circle, width=0.3, margin=0.02, {font}]"));
        drawing.line(format_args!("edge [arrowsize=0.7, fontname=\"Courier\", fontsize=15]"));
        drawing
    }

    fn line(&mut self, statement: fmt::Arguments<'_>) {
        writeln!(self.body, "  {statement};").expect("a string can always be written");
    }

    fn node(&mut self, node: usize, label: &str, is_double: bool, style: &str) {
        let shape = if is_double { ", shape=doublecircle" } else { "" };
        self.line(format_args!("{node} [label={}{shape}{style}]", quoted(label)));
    }

    fn arc(&mut self, from: usize, to: usize, label: &str, style: &str) {
        self.line(format_args!("{from} -> {to} [label={}{style}]", quoted(label)));
    }

    fn link(&mut self, from: usize, to: usize) {
        let style = "style=dashed, color=steelblue, arrowhead=empty, constraint=false";
        writeln!(self.links, "  {from} -> {to} [{style}];")
            .expect("a string can always be written");
    }
}

impl fmt::Display for Drawing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "digraph {{\n{}{}}}\n", self.body, self.links)
    }
}
