//! Known answers for *E. coli*, and the rows of GenomeTools and MUMmer.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{Folder, corpus};

fn genomes() -> Folder {
    let genome = |name: &str| fs::read(corpus(name)).unwrap();
    Folder::new().with("mg.fa", genome("MG1655.fasta")).with("dh.fa", genome("DH1.fasta"))
}

/// A match: its two starts on the forward strand, its length, and whether it is reversed.
type Row = (usize, usize, usize, bool);

/// Reads the columns of a [`Row`] from each line, none of which may come twice.
fn parse(lines: &[String], [a, b, len, strand]: [usize; 4]) -> BTreeSet<Row> {
    let row = |line: &String| {
        let fields: Vec<_> = line.split_whitespace().collect();
        let number = |column: usize| fields[column].parse().unwrap();
        (number(a), number(b), number(len), ["-", "P"].contains(&fields[strand]))
    };
    let rows: BTreeSet<_> = lines.iter().map(row).collect();
    assert_eq!(rows.len(), lines.len());
    rows
}

const BEDPE: [usize; 4] = [1, 4, 7, 9];
const PAF: [usize; 4] = [7, 2, 9, 4];

/// Returns the numbers of direct and of reversed rows, and the greatest length.
fn figures(rows: &BTreeSet<Row>) -> [usize; 3] {
    let reversed = rows.iter().filter(|row| row.3).count();
    [rows.len() - reversed, reversed, rows.iter().map(|row| row.2).max().unwrap()]
}

fn repfind(folder: &Folder, file: &str, flags: &str) -> BTreeSet<Row> {
    let script = format!(
        "gt suffixerator -db {file} -indexname gt -dna -suf -lcp -tis && gt repfind -ii gt {flags} | grep -v '^#'"
    );
    parse(&folder.shell(&script).rows(), [2, 6, 0, 3])
}

#[test]
#[ignore = "needs the benchmark genomes and GenomeTools"]
fn the_pairs_of_mg1655() {
    let folder = genomes();
    let forward = parse(&folder.rows("repeats mg.fa -l 50 --strand forward"), BEDPE);
    assert_eq!(figures(&forward), [578, 0, 2815]);
    assert_eq!(forward, repfind(&folder, "mg.fa", "-l 50"));
    assert_eq!(figures(&parse(&folder.rows("repeats mg.fa -l 50"), BEDPE)), [578, 274, 3027]);

    // GenomeTools is slow on the other strand, so it gets the start of the genome and shorter pairs.
    folder.shell("head -n 4000 mg.fa > part.fa").rows();
    let both = parse(&folder.rows("repeats part.fa -l 16"), BEDPE);
    assert!(both.iter().any(|row| row.0 == row.1));
    assert_eq!(both, repfind(&folder, "part.fa", "-l 16 -f -p"));
    assert_eq!(folder.rows("repeats part.fa -l 16 --count"), [both.len().to_string()]);
}

#[test]
#[ignore = "needs the benchmark genomes"]
fn the_words_of_mg1655() {
    let folder = genomes();
    folder.rows("index mg.fa --strand forward -o mg.sfx");
    let shortest =
        [1_631_153, 2_462_176, 3_795_821].map(|at| format!("K-12-MG1655 {at} {}", at + 7));
    assert_eq!(folder.rows("unique mg.sfx --kind shortest --strand forward"), shortest);
    let distinct = folder.rows("complexity mg.sfx --max-length 31 --strand forward");
    assert_eq!([11, 20, 30].map(|row| &*distinct[row]), ["12 3478923", "21 4562500", "31 4570777"]);
    let octamers =
        folder.rows("frequent mg.sfx -k 8 --min-count 499 --max-count 499 --strand forward");
    assert!(octamers.contains(&"GCTGGTGG 499".to_owned()));
    let stats = folder.rows("stats mg.sfx");
    let known =
        ["longest_repeat 2815", "distinct_substrings 10763212766734", "lz77_phrases 432808"];
    assert_eq!(stats[5..8], known);
    assert_eq!(stats[10..], ["shortest_unique 7", "shortest_absent 7"]);
}

/// With `-c`, MUMmer gives a reversed match by its last position in the query, counted from 1.
fn mummer(folder: &Folder, arguments: &str) -> BTreeSet<Row> {
    let (mut rows, mut is_reversed) = (BTreeSet::new(), false);
    for line in folder.shell(&format!("mummer -b -c {arguments}")).rows() {
        match line.split_whitespace().flat_map(str::parse).collect::<Vec<usize>>()[..] {
            [a, b, len] if is_reversed => _ = rows.insert((a - 1, b - len, len, true)),
            [a, b, len] => _ = rows.insert((a - 1, b - 1, len, false)),
            _ => is_reversed = line.ends_with("Reverse"),
        }
    }
    rows
}

#[test]
#[ignore = "needs the benchmark genomes and MUMmer"]
fn mg1655_against_dh1() {
    let folder = genomes();
    let ours = |arguments: &str| parse(&folder.rows(&format!("compare {arguments}")), PAF);
    assert_eq!(figures(&ours("mg.fa dh.fa -l 100 --kind mem")), [396, 857, 209_645]);
    assert_eq!(figures(&ours("mg.fa dh.fa -l 100 --kind mum"))[..2], [2, 273]);
    assert_eq!(figures(&ours("mg.fa dh.fa -l 100 --kind mum --strand forward"))[..2], [78, 0]);
    let per_strand = ours("mg.fa dh.fa -l 100 --kind mum --per-strand");
    assert_eq!(figures(&per_strand)[..2], [78, 274]);
    assert_eq!(per_strand, mummer(&folder, "-mum -l 100 mg.fa dh.fa"));

    folder.shell("head -n 7000 mg.fa > a.fa && (echo '>b'; tail -n 18000 dh.fa) > b.fa").rows();
    let mems = ours("a.fa b.fa -l 20 --kind mem");
    assert!(mems.len() > 100);
    assert_eq!(mems, mummer(&folder, "-maxmatch -l 20 a.fa b.fa"));
}
