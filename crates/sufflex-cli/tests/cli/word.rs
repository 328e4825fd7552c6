//! `sufflex word`. The manual's page has the ordinary answers.

use crate::support::Folder;

#[test]
fn odd_words_have_defined_answers() {
    let folder = Folder::new().with("reads.fa", ">1\nGATT\n>2\nTT\nACA\n");
    assert_eq!(folder.rows("word is-code ab ab"), ["no ab"]);
    assert_eq!(folder.shell("sufflex word is-code a ''").rows(), ["no "]);
    assert_eq!(folder.rows("word superstring --words reads.fa CAT CAT"), ["GATTACAT"]);
    assert_eq!(folder.rows("word distinguish ab ab --json"), [r#"{"subsequence":null}"#]);
    assert_eq!(folder.rows("word avoid aa"), ["unavoidable"]);
    assert_eq!(folder.shell("sufflex word square '' $'a\\t\\t'").rows(), ["no", r"yes \t\t 1"]);
    assert_eq!(folder.rows("word generate dense 0"), [""]);
}

#[test]
fn bad_questions_name_their_fault() {
    let folder = Folder::new();
    for (arguments, cause) in [
        ("is-code", "there is no word"),
        ("distinguish a", "two words"),
        ("generate perfect 10 --letters 01", "the longest have 9"),
        ("generate fibonacci 5 --letters abc", "two different"),
        ("generate de-bruijn 5 --letters aba", "'a' is given twice"),
        ("generate morphic 5", "--morphism"),
        ("generate morphic 5 --morphism a=ab,b=", "erases the letter 'b'"),
        ("generate morphic 5 --morphism a=ba,b=a", "the image of 'a'"),
        ("generate morphic 5 --morphism ab", "not a rule"),
    ] {
        folder.fails(&format!("word {arguments}"), 2, cause);
    }
    folder.fails("word generate fibonacci 9000000000 --memory 1G", 1, "memory");
}
