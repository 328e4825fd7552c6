//! `absent`, `window --measure absent` and `shortest_absent` in `stats`.

use sufflex_testkit::{Rng, words};

use crate::support::{Folder, corpus};

fn list(folder: &Folder, arguments: &str) -> String {
    folder.rows(&format!("absent {arguments}")).join(" ")
}

#[test]
fn strands_and_unseen_letters_count() {
    let folder = Folder::new().with("a.fa", ">a\naaCA\n");
    assert_eq!(list(&folder, "a.fa --strand forward"), "G T CC AAA CAA CAC");
    assert_eq!(list(&folder, "a.fa"), "AG AT CC CG CT GA GC GG TA TC AAA CAA CAC GTG TTG TTT");
    assert_eq!(list(&folder, "a.fa --shortest --strand forward"), "G T");
    assert_eq!(folder.rows("absent a.fa --count"), ["2 10", "3 6"]);
    assert_eq!(folder.rows("absent a.fa --count --shortest"), ["2 10"]);
    assert!(folder.rows("stats a.fa").contains(&"shortest_absent 1".to_owned()));
}

#[test]
fn lengths_and_letters_narrow_the_list() {
    let folder = Folder::new().with("a.fa", ">a\nAACA\n").with("p.faa", ">p\nMKLEPFQ\n");
    assert_eq!(list(&folder, "-s abaab"), "bb aaa bab aaba");
    assert_eq!(list(&folder, "-s abaab --min-length 3"), "aaa bab aaba");
    assert_eq!(list(&folder, "-s abaab --min-length 3 --max-length 3"), "aaa bab");
    assert_eq!(list(&folder, "-s abaab --min-length 3 --shortest"), "aaa bab");
    assert_eq!(list(&folder, "-s abaab --max-length 1 --shortest"), "");
    assert_eq!(list(&folder, "-s abaab --letters cba --max-length 2"), "c bb");
    assert_eq!(list(&folder, "-s abaab --letters a"), "aaa");
    assert_eq!(list(&folder, "a.fa --strand forward --letters au"), "T AAA");
    assert_eq!(list(&folder, "p.faa --shortest"), "A C D G H I N R S T V W Y");
}

#[test]
fn no_word_occurs_over_a_record_end_or_an_ambiguous_letter() {
    let folder = Folder::new().with("two.fa", ">a\nA\n>b\nC\n").with("n.fa", ">a\nANC\n");
    for file in ["two.fa", "n.fa"] {
        assert_eq!(list(&folder, &format!("{file} --strand forward")), "G T AA AC CA CC");
    }
}

#[test]
fn output_flags() {
    let folder = Folder::new().with("tab.txt", "\t\t");
    assert_eq!(list(&folder, "-s abaab --header --limit 2"), "word bb aaa");
    assert_eq!(list(&folder, "-s abaab --json --shortest"), r#"{"word":"bb"}"#);
    assert_eq!(list(&folder, "-s abaab --json --count --limit 1"), r#"{"length":2,"count":1}"#);
    assert_eq!(list(&folder, "tab.txt"), r"\t\t\t");
    let mut unsorted = folder.rows("absent -s abaab --unsorted");
    unsorted.sort();
    assert_eq!(unsorted, ["aaa", "aaba", "bab", "bb"]);
}

#[test]
fn an_empty_text_has_no_letters_and_no_absent_word() {
    let folder = Folder::new().with("empty.txt", "");
    assert_eq!(list(&folder, "empty.txt"), "");
    assert_eq!(list(&folder, "empty.txt --letters ba"), "a b");
    assert_eq!(folder.rows("window empty.txt --measure absent"), ["empty.txt 0 0 . ."]);
    assert!(folder.rows("stats empty.txt").contains(&"shortest_absent .".to_owned()));
}

#[test]
fn bad_arguments_are_named() {
    let folder = Folder::new().with("a.fa", ">a\nAACA\n").with("bad.bed", "a\t0\t2\na\t1\t9\n");
    folder.fails("absent a.fa --min-length 4 --max-length 3", 2, "more than --max-length");
    folder.fails("absent a.fa --max-length 0", 2, "at least 1");
    folder.fails("absent a.fa --letters ACN", 2, "'N' is ambiguous");
    folder.fails("absent a.fa --letters=", 2, "at least one letter");
    folder.fails("window a.fa --measure absent --regions bad.bed", 1, "line 2");
}

#[test]
fn all_byte_values_stream_and_are_counted() {
    let bytes: Vec<u8> = (0..=255).collect();
    let folder = Folder::new().with("r.bin", words::random(&mut Rng::new(1), &bytes, 100_000));
    let counts = folder.rows("absent r.bin --format text --count");
    assert!(counts[1].strip_prefix("3 ").unwrap().parse::<u64>().unwrap() > 9_000_000);
    for flags in ["--unsorted", "--max-length 2"] {
        let script = format!("sufflex absent r.bin --format text {flags} | head -3");
        assert_eq!(folder.shell(&script).rows().len(), 3);
    }
}

#[test]
fn windows_in_all_three_ways() {
    let folder = Folder::new()
        .with("t", "abaabaaabbabbbaaab")
        .with("r.bed", "t\t7\t14\nt\t4\t14\nt\t5\t8\n")
        .with("n.fa", ">a\nACGNT\n>empty\n");
    let rows = |arguments: &str| folder.rows(&format!("window --measure absent {arguments}"));
    assert_eq!(rows("t"), ["t 0 18 4 aaaa"]);
    assert_eq!(rows("t --region t:8-14"), ["t 7 14 2 aa"]);
    assert_eq!(rows("t --regions r.bed"), ["t 7 14 2 aa", "t 4 14 3 aba", "t 5 8 1 b"]);
    assert_eq!(rows("t --size 8 --step 7"), ["t 0 8 2 bb", "t 7 15 2 aa", "t 14 18 2 bb"]);
    assert_eq!(rows("n.fa"), ["a 0 5 2 AA", "empty 0 0 1 A"]);
}

#[test]
fn a_saved_index_and_any_threads_give_the_same_rows() {
    let dna = words::repetitive(&mut Rng::new(2), b"ACGTACGTACGTN", 4000);
    let fasta = [b">a\n", &dna[..3000], b"\n>b\n", &dna[3000..]].concat();
    let folder = Folder::new().with("a.fa", fasta);
    folder.rows("index a.fa -o a.sfx");
    for command in
        ["absent", "absent --shortest --strand forward", "window --measure absent --size 99"]
    {
        let expected = folder.rows(&format!("{command} a.fa --threads 1"));
        assert!(!expected.is_empty());
        assert_eq!(folder.rows(&format!("{command} a.sfx --threads 3")), expected);
    }
}

#[test]
#[ignore = "needs the benchmark texts"]
fn the_figures_of_mg1655() {
    let (folder, genome) = (Folder::new(), corpus("MG1655.fasta"));
    let rows = |flags: &str| folder.rows(&format!("absent {genome} {flags}"));
    assert_eq!(rows("--shortest --strand forward"), ["GCCTAGG"]);
    assert_eq!(rows("--shortest").len(), 52);
    assert_eq!(rows("--count --max-length 10"), ["8 52", "9 2126", "10 52338"]);

    let counts = rows("--count --strand forward");
    assert_eq!(counts[..4], ["7 1", "8 168", "9 4383", "10 114757"]);
    let count = |row: &String| row.split_once(' ').unwrap().1.parse::<u64>().unwrap();
    assert_eq!(counts.iter().map(count).sum::<u64>(), 7_973_238);

    rows("--strand forward -o words");
    let words = std::fs::read_to_string(folder.path("words")).unwrap();
    assert_eq!(words.lines().count(), 7_973_238);
    assert!(words.lines().is_sorted_by(|a, b| (a.len(), a) < (b.len(), b)));
    assert!(folder.rows(&format!("window {genome} --measure absent"))[0].ends_with(" 7 GCCTAGG"));
}
