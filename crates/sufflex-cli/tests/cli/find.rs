//! `find`, from a source and from its index.

use crate::support::{Folder, corpus, repository};

/// Returns the rows of `find` on `fasta`, which an index of either strand must give too.
#[track_caller]
fn find(fasta: &str, arguments: &str) -> Vec<String> {
    let folder = Folder::new().with("a.fa", fasta);
    let rows = folder.rows(&format!("find a.fa {arguments}"));
    for strand in ["both", "forward"] {
        folder.rows(&format!("index a.fa --strand {strand} -o a.sfx"));
        assert_eq!(folder.rows(&format!("find a.sfx {arguments}")), rows, "saved {strand}");
    }
    rows
}

#[test]
fn no_match_crosses_a_record_end_or_an_ambiguous_letter() {
    assert!(find(">a\nCCGATT\n>b\nACACC\n", "-p GATTACA").is_empty());
    assert_eq!(find(">a\nACGNNNNNNTCA\n", "-c -p N GNN GT ACG"), ["N 0", "GNN 0", "GT 1", "ACG 1"]);
}

#[test]
fn a_minus_hit_has_forward_coordinates() {
    assert_eq!(find(">a\nAACCCGTTTTTT\n", "-p ACGGG"), ["a 2 7 ACGGG 0 -"]);
    assert!(find(">a\nAACCCGTTTTTT\n", "-p ACGGG --strand forward").is_empty());
}

#[test]
fn a_site_that_is_its_own_reverse_complement_counts_twice() {
    assert_eq!(find(">a\nCGATCC\n", "-p GATC"), ["a 1 5 GATC 0 +", "a 1 5 GATC 0 -"]);
    assert_eq!(find(">a\nCGATCC\n", "-p GATC --count --strand forward"), ["GATC 1"]);
}

#[test]
fn an_empty_record_is_kept() {
    assert_eq!(find(">a\nAC\n>b\n>c\nAC\n", "-p AC"), ["a 0 2 AC 0 +", "c 0 2 AC 0 +"]);
}

#[test]
fn rows_go_by_pattern_then_record_and_start_and_overlaps_count() {
    let rows = find(">z\nAAAGTT\n>a\nGAA\n", "-p aa -p GU");
    let expected = ["z 0 2 aa 0 +", "z 1 3 aa 0 +", "z 4 6 aa 0 -", "a 1 3 aa 0 +", "z 3 5 GU 0 +"];
    assert_eq!(rows, expected);
    assert_eq!(find(">z\nAAAGTT\n>a\nGAA\n", "-p aa GU --limit 2"), expected[..2]);
}

#[test]
fn a_match_may_end_the_text() {
    assert_eq!(Folder::new().rows("find -s CCAGT -p GT"), ["string 3 5 GT 0 +"]);
}

#[test]
fn large_positions_keep_their_columns() {
    let folder = Folder::new().with("a.fa", format!(">a\n{}GATTACA\n", "N".repeat(10_000_000)));
    assert_eq!(folder.run("find a.fa -p GATTACA").stdout, "a\t10000000\t10000007\tGATTACA\t0\t+\n");
}

#[test]
fn an_ambiguous_pattern_gives_a_warning() {
    let outcome = Folder::new().with("a.fa", ">a\nACGNT\n").run("find a.fa -p GNT");
    assert!(outcome.rows().is_empty());
    assert!(outcome.stderr.contains("warning: the pattern 'GNT' has an ambiguous letter"));
}

#[test]
fn patterns_come_from_lines_or_fasta_however_they_were_saved() {
    let folder = Folder::new().with("a.fa", ">a\nGATTACA\n");
    let wide: Vec<u8> =
        "\u{feff}GAT\r\ntaca\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for file in
        [&b"GAT\ntaca"[..], b"\xef\xbb\xbfGAT \r\n\r\ntaca\r\n", b">p\nGAT\n>q\nta\nca\n", &wide]
    {
        std::fs::write(folder.path("patterns.txt"), file).unwrap();
        assert_eq!(folder.rows("find a.fa --patterns patterns.txt -c"), ["GAT 1", "taca 1"]);
    }
    let piped = folder.shell("echo TGT | sufflex find a.fa -p GAT --patterns -");
    assert_eq!(piped.rows(), ["a 0 3 GAT 0 +", "a 4 7 TGT 0 -"]);
}

#[test]
fn the_input_may_follow_the_patterns() {
    let folder = Folder::new().with("a.fa", ">a\nGATTACA\n");
    assert_eq!(folder.rows("find -c -p GAT TACA a.fa"), ["GAT 1", "TACA 1"]);
}

#[test]
fn a_missing_or_empty_pattern_is_refused() {
    let folder = Folder::new().with("blank.txt", "\n\n");
    folder.fails("find -s abc", 2, "--pattern");
    folder.shell("sufflex find -s abc -p ''").failed(2, "must not be empty");
    folder.fails("find -s abc --patterns blank.txt", 1, "blank.txt: no pattern");
    folder.fails("find -s abc --patterns missing.txt", 1, "missing.txt");
}

#[test]
fn many_patterns_give_the_same_rows_on_any_number_of_threads() {
    let words = sufflex_testkit::words::all_words(b"ACGT", 7).filter(|word| word.len() == 7);
    let genome = std::fs::read(repository().join("data/lambda.fa.gz")).unwrap();
    let folder =
        Folder::new().with("words", Vec::from_iter(words).join(&b'\n')).with("a.gz", genome);
    let rows = folder.rows("find a.gz --patterns words --threads 1");
    // Each of the 7-letter stretches of 48,502 letters is some word, on each strand.
    assert_eq!(rows.len(), 2 * (48_502 - 6));
    assert!(folder.rows("find a.gz --patterns words --threads 3") == rows);
}

#[test]
#[ignore = "needs the benchmark texts"]
fn the_chi_sites_of_e_coli() {
    let folder = Folder::new();
    folder.rows(&format!("index {} -o k12.sfx", corpus("MG1655.fasta")));
    let rows = folder.rows("find k12.sfx -p GCTGGTGG");
    assert_eq!((rows.len(), rows.iter().filter(|row| row.ends_with('+')).count()), (1008, 499));
    assert_eq!(folder.rows("find k12.sfx -p GCTGGTGG -c --strand forward"), ["GCTGGTGG 499"]);
    assert_eq!(folder.rows(&format!("find {} -p GCTGGTGG", corpus("MG1655.fasta"))), rows);
    folder.rows("check k12.sfx");
}
