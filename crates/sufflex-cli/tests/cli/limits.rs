//! Every command under too little memory, and with inputs that compete.

use crate::support::Folder;

#[test]
fn standard_input_is_not_read_twice() {
    for arguments in
        ["find - --patterns -", "window - --regions -", "quasi - --regions -", "stats - -"]
    {
        Folder::new().fails(arguments, 2, "only once");
    }
}

#[test]
fn lines_that_look_like_fasta_can_be_patterns() {
    let folder = Folder::new().with("p.txt", ">=\nif\nelse\n");
    let find = "find -s if>=else --count --patterns p.txt";
    assert!(folder.run(find).stderr.contains("read as fasta; --patterns-format lines"));
    assert_eq!(folder.rows(&format!("{find} --patterns-format lines")), [">= 1", "if 1", "else 1"]);
}

#[test]
fn deep_trees_and_long_lists_count_against_the_budget() {
    let folder =
        Folder::new().with("a", "A".repeat(1_000_000)).with("words", "ACGTACGT\n".repeat(50_000));
    for arguments in
        ["complexity a --at 5", "repeats a --kind maximal --count", "word is-code --words words"]
    {
        folder.fails(&format!("{arguments} --memory 12M"), 1, "of memory");
    }
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "takes some seconds"]
fn no_limit_on_address_space_ends_in_a_signal() {
    let folder = Folder::new().with("a", "A".repeat(2_000_000) + "B");
    for arguments in
        ["complexity a --at 5", "frequent a --top 3", "compare a a -l 20", "find a -p A -t 64"]
    {
        for limit in [45_000, 75_000, 105_000] {
            let outcome = folder.shell(&format!("ulimit -v {limit}; sufflex {arguments} -o rows"));
            let is_refusal = outcome.code == Some(1) && outcome.stderr.contains("memory");
            assert!(outcome.code == Some(0) || is_refusal, "{arguments} in {limit}: {outcome:?}");
        }
    }
}
