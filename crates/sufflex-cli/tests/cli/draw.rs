//! Tests of draw.

use std::fs;

use crate::support::Folder;

const STRUCTURES: [&str; 9] = [
    "suffix-tree",
    "suffix-trie",
    "intervals",
    "automaton",
    "oracle",
    "subsequences",
    "factors",
    "absent-words",
    "full-trie",
];

/// Counts the nodes, the double circles among them, the arcs and the links.
fn counts(arguments: &str) -> [usize; 4] {
    let lines = Folder::new().rows(&format!("draw {arguments}"));
    let numbered = |line: &&String| line.trim_start().starts_with(|c: char| c.is_ascii_digit());
    let count = |lines: &[String], part: &str| {
        lines.iter().filter(numbered).filter(|line| line.contains(part)).count()
    };
    let dashed = lines.iter().position(|line| line.contains("dashed")).unwrap_or(lines.len());
    let (body, links) = lines.split_at(dashed);
    let arcs = count(body, " -> ");
    [count(body, "") - arcs, count(body, "doublecircle"), arcs, count(links, " -> ")]
}

#[test]
fn the_textbook_figures_have_their_nodes_and_arcs() {
    assert_eq!(counts("suffix-tree -s banana$"), [11, 8, 10, 3]);
    assert_eq!(counts("suffix-tree -s banana$ --no-links"), [11, 8, 10, 0]);
    assert_eq!(counts("suffix-trie -s abc"), [6, 4, 5, 2]);
    assert_eq!(counts("intervals -s ctaataatg"), [15, 0, 14, 0]);
    assert_eq!(counts("automaton -s abb"), [5, 3, 5, 4]);
    assert_eq!(counts("oracle -s aabbaba"), [8, 8, 10, 7]);
    assert_eq!(counts("subsequences -s abcabba"), [8, 8, 16, 0]);
    assert_eq!(counts("factors -s abb"), [4, 4, 4, 3]);
    assert_eq!(counts("absent-words -s ababbba"), [15, 5, 14, 0]);
    assert_eq!(counts("full-trie -s banana"), [16, 7, 15, 0]);
}

#[test]
fn the_empty_word_is_drawn_and_a_file_gets_the_same() {
    let folder = Folder::new();
    for structure in STRUCTURES {
        let lines = folder.rows(&format!("draw {structure} --string="));
        assert_eq!([&lines[0], &lines[lines.len() - 1]], ["digraph {", "}"]);
        assert!(folder.rows(&format!("draw {structure} --string= -o out.dot")).is_empty());
        assert!(fs::read_to_string(folder.path("out.dot")).unwrap().lines().eq(&lines));
    }
}

#[test]
fn refusals() {
    let (folder, long) = (Folder::new(), "ab".repeat(501));
    folder.fails("draw oracle", 2, "--string");
    folder.fails("draw bush -s ab", 2, "suffix-tree");
    folder.fails(&format!("draw full-trie -s {long}"), 2, "at most 1000 letters, not 1002");
    folder.fails(&format!("draw automaton -s {long} --memory 1K"), 1, "memory");
    folder.fails("draw oracle -s ab -o missing/out.dot", 1, "cannot write");
}

#[test]
#[ignore = "needs Graphviz"]
fn graphviz_shows_any_letters_as_text() {
    let folder = Folder::new().with("word", b"\"];\\N&lt;<b> \n\xff");
    let render = |structure: &str| {
        let script = format!("sufflex draw {structure} -s \"$(cat word)\" | dot -Tsvg 2>&1");
        folder.shell(&script).rows().join("\n")
    };
    for structure in STRUCTURES {
        assert!(render(structure).starts_with("<?xml"), "{structure}: Graphviz complained");
    }
    let whole_word = r"&quot;];\N&amp;lt;&lt;b&gt;␣\x0a\xff</text>";
    assert!(render("suffix-tree").contains(whole_word) && render("intervals").contains(whole_word));
}
