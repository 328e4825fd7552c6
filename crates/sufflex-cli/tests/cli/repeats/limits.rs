//! Inputs on which a careless method takes quadratic time or overflows its stack.

use sufflex_testkit::words::fibonacci;

use super::dna;
use crate::support::Folder;

/// Asks for counts and first rows whose full lists would be quadratic.
fn one_letter(len: usize) {
    let folder = dna(&"A".repeat(len));
    let ask = |question: &str| folder.shell(&format!("timeout 120 sufflex {question}")).rows();
    let number = |number: usize| [number.to_string()];
    assert_eq!(ask("repeats a.fa -l 1 --count"), number(len - 1));
    assert_eq!(ask("repeats a.fa -l 1 --kind maximal --count"), number(len * (len + 1) / 2 - 1));
    assert_eq!(ask("repeats a.fa --kind tandem"), [format!("a 0 {len} 1 {len}")]);
    assert_eq!(ask("unique a.fa --strand forward"), [format!("a 0 {len}")]);
    assert_eq!(
        ask("frequent a.fa --strand forward --top 2"),
        [format!("A {len}"), format!("AA {}", len - 1)]
    );
    assert_eq!(ask("complexity a.fa --at 0"), [format!("{len} {}", len - 1)]);
    assert_eq!(ask("stats a.fa")[7], "lz77_phrases 2");
    let whole = format!("a {len} 0 {len} + a {len} 0 {len} {len} {len} 255");
    assert_eq!(ask("compare a.fa a.fa --kind mum --strand forward"), [whole]);
}

#[test]
fn a_long_run_of_one_letter() {
    one_letter(200_000);
}

#[test]
#[ignore = "takes several seconds"]
fn ten_million_times_one_letter() {
    one_letter(10_000_000);
}

#[test]
fn quadratic_answers_are_counted_or_cut_short() {
    let folder = Folder::new().with("f.txt", fibonacci(200_000));
    let ask = |question: &str| folder.shell(&format!("timeout 120 sufflex {question}")).rows();
    for question in ["repeats f.txt -l 1", "compare f.txt f.txt -l 1"] {
        assert!(ask(&format!("{question} --count"))[0].parse::<u64>().unwrap() > 3_000_000_000);
        assert_eq!(ask(&format!("{question} --limit 5")).len(), 5);
        assert_eq!(ask(&format!("{question} --unsorted | head -n 5")).len(), 5);
    }
    assert_eq!(ask("frequent f.txt --limit 3"), ["a 123607", "aa 47213", "aab 47213"]);
}
