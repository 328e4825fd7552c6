//! `compare` of a query that is read record by record.

use sufflex_testkit::naive::reverse_complement;
use sufflex_testkit::{Rng, words};

use crate::support::{Folder, corpus};

/// Writes `records` as FASTA, with names that count them.
pub(crate) fn fasta(stem: &str, records: &[Vec<u8>]) -> String {
    let record =
        |(at, letters): (usize, &Vec<u8>)| format!(">{stem}{at}\n{}\n", letters.escape_ascii());
    records.iter().enumerate().map(record).collect()
}

/// Saves `ref.fa` in every way, and returns the names of all its forms.
pub(crate) fn every_form(folder: &Folder) -> [&'static str; 5] {
    for flags in
        ["both.sfx", "one.sfx --strand forward", "compact.sfx --compact", "shards --shard-size 300"]
    {
        folder.rows(&format!("index ref.fa -o {flags}"));
    }
    ["ref.fa", "both.sfx", "one.sfx", "compact.sfx", "shards"]
}

fn genome_and_reads(count: usize) -> (Vec<Vec<u8>>, Vec<Vec<u8>>) {
    let mut rng = Rng::new(1);
    let mut genome = words::repetitive(&mut rng, b"ACGT", 1_000);
    genome[333] = b'N';
    let mut reads = vec![Vec::new(), b"NNNN".to_vec(), words::random(&mut rng, b"ACGT", 30)];
    for _ in 0..count {
        let mut read = genome[rng.below(940)..][..60].to_vec();
        read[rng.below(60)] = rng.pick(b"ACGTN");
        reads.push(if rng.below(2) == 0 { reverse_complement(&read) } else { read });
    }
    (genome.chunks(250).map(<[u8]>::to_vec).collect(), reads)
}

#[test]
fn each_kind_is_its_definition_in_every_form_of_the_reference() {
    let (genome, reads) = genome_and_reads(40);
    let folder =
        Folder::new().with("ref.fa", fasta("chr", &genome)).with("reads.fa", fasta("r", &reads));
    let forms = every_form(&folder);
    for strand in ["both", "forward"] {
        let mut strands = genome.clone();
        strands
            .extend(genome.iter().filter(|_| strand == "both").map(|one| reverse_complement(one)));
        let count = |word: &[u8]| match word.contains(&b'N') {
            true => 0,
            false => strands
                .iter()
                .flat_map(|one| one.windows(word.len()))
                .filter(|w| *w == word)
                .count(),
        };
        let [mut smems, mut lengths, mut coverage, mut unmatched] = [const { Vec::new() }; 4];
        for (number, read) in reads.iter().enumerate() {
            let (mut lens, mut covered) = (Vec::<usize>::new(), vec![false; read.len()]);
            for at in 0..read.len() {
                let known = lens.last().map_or(0, |len| len.saturating_sub(1));
                let len = known
                    + (at + known + 1..=read.len())
                        .take_while(|&end| count(&read[at..end]) > 0)
                        .count();
                if len >= 12 && len > known {
                    smems.push(format!(
                        "r{number} {at} {} {}",
                        at + len,
                        count(&read[at..at + len])
                    ));
                    covered[at..at + len].fill(true);
                }
                lens.push(len);
            }
            let (mut start, longest) = (0, lens.iter().max().unwrap_or(&0));
            for level in lens.chunk_by(|a, b| a == b) {
                lengths
                    .extend((level[0] > 0).then(|| {
                        format!("r{number} {start} {} {}", start + level.len(), level[0])
                    }));
                start += level.len();
            }
            start = 0;
            for run in covered.chunk_by(|a, b| a == b) {
                unmatched
                    .extend((!run[0]).then(|| format!("r{number} {start} {}", start + run.len())));
                start += run.len();
            }
            coverage.push(format!(
                "r{number} {} {} {longest}",
                read.len(),
                covered.iter().filter(|&&c| c).count()
            ));
        }
        for form in forms {
            let rows = |flags: &str| {
                folder.rows(&format!("compare {form} reads.fa --strand {strand} --kind {flags}"))
            };
            assert_eq!(rows("coverage -l 12"), coverage, "{form}");
            assert_eq!(rows("unmatched -l 12"), unmatched, "{form}");
            if form != "shards" {
                assert_eq!(rows("smem -l 12"), smems, "{form}");
                assert_eq!(rows("lengths"), lengths, "{form}");
                let rare = smems.iter().filter(|row| row.ends_with(" 1")).count();
                assert_eq!(rows("smem -l 12 --max-count 1 --sites --count"), [rare.to_string()]);
            }
        }
    }
}

#[test]
fn rows_and_default_lengths_do_not_depend_on_the_form_the_batches_or_the_threads() {
    let (genome, reads) = genome_and_reads(700);
    let folder =
        Folder::new().with("ref.fa", fasta("chr", &genome)).with("reads.fa", fasta("r", &reads));
    let forms = every_form(&folder);
    folder.rows("index reads.fa -o reads.sfx");
    for kind in
        ["mem", "mem --count", "longest", "smem --sites", "coverage", "mem --strand forward"]
    {
        let run = |rest: &str| folder.run(&format!("compare --kind {kind} {rest}"));
        let whole = run("ref.fa reads.sfx");
        let note = whole.stderr.lines().find(|line| line.contains("--min-length")).unwrap_or("");
        for (form, threads) in forms[..4].iter().zip([1, 2, 1, 2]) {
            let streamed = run(&format!("{form} reads.fa --memory 2M -t {threads}"));
            assert!(
                streamed.rows() == whole.rows() && streamed.stderr.contains(note),
                "{kind} in {form}"
            );
        }
        let first = run("both.sfx reads.fa --limit 3").rows();
        assert!(!first.is_empty() && whole.rows().iter().take(3).eq(&first));
    }
    let mems = folder.rows("compare both.sfx reads.fa -l 20");
    let sites = folder.rows("compare both.sfx reads.fa -l 20 --kind smem --sites");
    let mut rest = mems.iter();
    assert!(
        sites.iter().all(|site| rest.any(|mem| mem == site)),
        "the sites are MEMs, in their order"
    );
}

#[test]
fn a_query_has_its_own_format_and_the_reference_s_alphabet() {
    let folder = Folder::new()
        .with("ref.fa", ">one\nGATTACAGATTACC\n")
        .with("pages.txt", "a banana")
        .with("q.data", "{\"body\":\"bandana\"}\n")
        .with("protein.fa", ">p\nMKVLEEPQ\n");
    folder.rows("index ref.fa -o ref.sfx");
    assert_eq!(folder.rows("compare ref.sfx -s tgtaat --kind smem -l 4"), ["string 0 6 1"]);
    let twice =
        "printf '@a\\nGATTAC\\n+\\nIIIIII\\n%.0s' 1 2 | sufflex compare ref.sfx - --kind smem -l 4";
    assert_eq!(folder.shell(twice).rows(), ["a 0 6 2", "a#2 0 6 2"]);
    let flags = "--kind coverage -l 3 --query-format jsonl --query-field body";
    assert_eq!(folder.rows(&format!("compare pages.txt q.data {flags}")), ["1 7 6 3"]);
    let shared =
        folder.run(&format!("compare pages.txt q.data {}", flags.replace("query-fi", "fi")));
    assert!(shared.rows() == ["1 7 6 3"] && !shared.stderr.contains("no effect"), "{shared:?}");
    for kind in ["mem", "mum", "longest", "smem", "coverage"] {
        folder.fails(
            &format!("compare ref.sfx protein.fa --kind {kind}"),
            2,
            "is dna and the query is protein",
        );
    }
    folder.fails("compare ref.sfx pages.txt --kind lengths", 2, "is dna and the query is bytes");
}

#[test]
fn a_bad_record_late_in_the_query_leaves_no_file() {
    let reads = "@r\nGATTACA\n+\nIIIIIII\n".repeat(3_000) + "@bad\nGATTACA\n+\nII\n";
    let folder = Folder::new().with("ref.fa", ">one\nGATTACA\n").with("reads.fq", reads);
    for flags in ["smem -t 1", "coverage -t 2", "mem"] {
        folder.fails(
            &format!("compare ref.fa reads.fq -l 5 --memory 2M -o out --kind {flags}"),
            1,
            "reads.fq, line 12004",
        );
        assert!(!folder.path("out").exists());
    }
}

#[test]
fn flags_that_cannot_apply_are_refused() {
    let folder = Folder::new().with("ref.fa", ">one\nGATTACA\n");
    folder.rows("index ref.fa --shard-size 1K -o shards");
    folder.fails("compare ref.fa ref.fa --sites", 2, "--sites applies only to --kind smem");
    folder.fails(
        "compare ref.fa ref.fa --kind coverage --max-count 2",
        2,
        "--max-count applies only",
    );
    folder.fails("compare ref.fa ref.fa --kind lengths -l 2", 2, "--min-length does not apply");
    folder.fails(
        "compare ref.fa -s GATT --query-format lines",
        2,
        "--query-format applies to files",
    );
    folder.fails("compare shards ref.fa --kind smem", 2, "only --kind coverage and unmatched");
    folder.fails("compare ref.fa shards --kind coverage", 2, "the query is a folder of shards");
}

#[test]
fn damage_to_the_reference_gives_no_wrong_row() {
    let genome = words::random(&mut Rng::new(2), b"ACGT", 60_000);
    let query = fasta("q", &[genome[..3_000].to_vec()]);
    let folder = Folder::new().with("ref.fa", fasta("chr", &[genome])).with("q.fa", query);
    for flags in ["", "--compact"] {
        folder.rows(&format!("index ref.fa -o ref.sfx {flags}"));
        let mut bytes = std::fs::read(folder.path("ref.sfx")).unwrap();
        (20_000..bytes.len() - 1_000).step_by(9_000).for_each(|at| bytes[at] ^= 0x55);
        std::fs::write(folder.path("bad.sfx"), bytes).unwrap();
        for kind in ["smem", "mem", "mem --count", "longest", "lengths", "coverage"] {
            folder.fails(&format!("compare bad.sfx q.fa --kind {kind}"), 1, "damaged");
        }
    }
}

#[test]
#[ignore = "needs the benchmark genomes"]
fn smems_of_one_strain_in_another() {
    let folder = Folder::new();
    for (inputs, smems, coverage) in [
        (["MG1655.fasta", "DH1.fasta"].map(corpus), "294 305", "4630707 4630459 209645"),
        (["COL.fasta", "N315.fasta"].map(corpus), "11135 11446", "2814816 2515974 6559"),
    ] {
        let compare = format!("sufflex compare {} -l 31 --kind", inputs.join(" "));
        let sums = "awk '{ sum += $4 } END { print NR, sum }'";
        let script = format!("{compare} smem | {sums} && {compare} coverage | cut -f 2-");
        assert_eq!(folder.shell(&script).rows(), [smems, coverage]);
    }
}

#[test]
#[ignore = "needs the benchmark genomes and bwa"]
fn smems_are_those_of_bwa() {
    let (genome, reads) = (corpus("MG1655.fasta"), corpus("reads.fasta"));
    let folder = Folder::new();
    let script = format!(
        "head -n 6000 {genome} > ref.fa && head -n 40000 {reads} > reads.fa && bwa index ref.fa && \
         bwa fastmap -l 17 -w 0 ref.fa reads.fa | awk '$1 == \"SQ\" {{ name = $2 }} $1 == \"EM\" {{ print name, $2, $3, $4 }}'"
    );
    let expected = folder.shell(&script).rows();
    assert!(expected.len() > 1_000);
    for flags in ["", "--compact"] {
        folder.rows(&format!("index ref.fa -o ref.sfx {flags}"));
        assert!(folder.rows("compare ref.sfx reads.fa --kind smem -l 17") == expected);
    }
}
