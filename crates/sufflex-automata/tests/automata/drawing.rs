use sufflex_automata::{Drawing, SuffixAutomaton, SuffixTree, Trie};
use sufflex_testkit::words;

use crate::support::context;

#[test]
fn letters_stay_text() {
    let tree = SuffixTree::new(b"\"];\\N&lt; \n\xff", &context()).unwrap();
    let dot = Drawing::of_suffix_tree(&tree).to_string();
    assert!(dot.contains(r#"[label=" \"];\\N&amp;lt;␣\\x0a\\xff"]"#), "{dot}");
    let wide = Trie::new(&[[300u16, 97]], &context()).unwrap();
    let dot = Drawing::of_automaton(&wide).to_string();
    assert!(dot.contains("0 -> 1 [label=\"⟨300⟩\"") && dot.contains("1 -> 2 [label=\"a\""));
}

#[test]
fn long_labels_are_shortened() {
    let word = [&b"x"[..], &words::fibonacci(99)].concat();
    let dot = Drawing::of_suffix_tree(&SuffixTree::new(&word, &context()).unwrap()).to_string();
    assert!(dot.contains("\" xabaabab…") && dot.contains(" (100)\""));
    assert!(dot.lines().all(|line| line.len() < 120));
}

#[test]
fn links_can_be_left_out() {
    let drawing = Drawing::of_automaton(&SuffixAutomaton::new(b"abb", &context()).unwrap());
    let arrows = |drawing: &Drawing| drawing.to_string().matches("->").count();
    assert_eq!((arrows(&drawing), arrows(&drawing.clone().without_links())), (1 + 5 + 4, 1 + 5));
}
