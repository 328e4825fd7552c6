use std::fs;
use std::ops::Range;
use std::path::Path;

use sufflex_core::Context;
use sufflex_corpus::{Corpus, ReadOptions, Source};
use sufflex_dedup::{Deduplicated, Error, Keep, Options, Plan};
use sufflex_testkit::{Rng, words};

use crate::{KEEPS, naive_cuts};

type Cuts = Vec<(Vec<u8>, Range<usize>)>;

fn cuts(records: &Deduplicated) -> Cuts {
    records.cuts().map(|cut| (cut.name.to_vec(), cut.range)).collect()
}

fn cut(sources: &[Source], options: &Options, shard_size: u64, folder: &Path) -> Plan {
    let (reading, context) = (ReadOptions::default(), Context::default());
    Plan::cut(sources, &reading, options, shard_size, folder, &context).unwrap()
}

/// Returns the cuts and the output, which must be the same with shards and without.
fn both_ways(sources: &[Source], options: &Options, shard_size: u64) -> (Cuts, Vec<u8>) {
    let (folder, context) = (tempfile::tempdir().unwrap(), Context::default());
    let whole = Deduplicated::read(sources, &ReadOptions::default(), options, &context).unwrap();
    let (mut expected, mut found) = ((cuts(&whole), Vec::new()), (Vec::new(), Vec::new()));
    whole.write(&mut expected.1).unwrap();
    let plan = cut(sources, options, shard_size, folder.path());
    plan.search(&context).unwrap();
    for shard in (0..plan.shard_count()).map(|shard| plan.load(shard, &context).unwrap()) {
        found.0.extend(cuts(&shard));
        shard.write(&mut found.1).unwrap();
    }
    assert!(found == expected, "{options:?} in shards of {shard_size}");
    assert_eq!((plan.summary(), plan.warnings()), (whole.summary(), whole.warnings()));
    expected
}

fn assert_right(sources: &[Source], options: &Options, shard_size: u64) {
    let corpus = Corpus::read(sources, &ReadOptions::default(), &Context::default()).unwrap();
    let sites = naive_cuts(corpus.text(), options.min_len, options.keep).into_iter();
    let sites = sites.map(|cut| corpus.site(cut));
    let expected: Cuts =
        sites.map(|at| (corpus.name(at.record).to_vec(), at.start..at.end)).collect();
    assert_eq!(both_ways(sources, options, shard_size).0, expected);
}

fn options(min_len: usize, keep: Keep) -> Options {
    let mut options = Options::new(min_len);
    options.keep = keep;
    options
}

fn literals<T: Into<Vec<u8>>>(texts: impl IntoIterator<Item = T>) -> Vec<Source> {
    texts.into_iter().map(|text| Source::Literal(text.into())).collect()
}

#[test]
fn repetitive_documents() {
    let mut rng = Rng::new(1);
    for _ in 0..400 {
        let (letters, count) =
            (rng.pick(&[&b"a"[..], b"a\0", b"abc", b"abcdefgh"]), 1 + rng.below(6));
        let text = match rng.below(8) {
            0 => words::fibonacci(400),
            1 => words::thue_morse(400),
            2 | 3 => words::random(&mut rng, letters, 400),
            _ => words::repetitive(&mut rng, letters, 400),
        };
        let sources = literals((0..count).map(|_| &text[rng.range_in(400)]));
        assert_right(
            &sources,
            &options(1 + rng.below(30), rng.pick(&KEEPS)),
            1 + rng.below(400) as u64,
        );
    }
}

#[test]
fn the_alphabet_is_that_of_the_whole_collection() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), Rng::new(2));
    let path = folder.path().join("in.fa");
    for last in ["EFILPQ".repeat(100), "acgu".repeat(100)] {
        let mut record =
            || words::repetitive(&mut rng, b"ACGTacguN", 99).escape_ascii().to_string();
        let records = [record(), record(), last];
        fs::write(&path, records.map(|letters| format!(">r\n{letters}\n")).concat()).unwrap();
        let sources = [Source::Path(path.clone())];
        KEEPS.iter().for_each(|&keep| assert_right(&sources, &options(4, keep), 100));
        let (reading, context) = Default::default();
        let summary = cut(&sources, &Options::new(4), 100, &folder.path().join("work")).summary();
        assert_eq!(summary, Corpus::read(&sources, &reading, &context).unwrap().summary());
    }
}

#[test]
fn cuts_shrink_to_whole_characters_but_not_around_other_bytes() {
    let kept = |texts: [&[u8]; 2]| {
        both_ways(&literals(texts), &Options::new(2), 1).1[texts[0].len()..].to_vec()
    };
    assert_eq!(kept(["éab€".as_bytes(), "©ab₭".as_bytes()]), "©₭".as_bytes());
    assert_eq!(kept(["😀".as_bytes(), "😁".as_bytes()]), "😁".as_bytes());
    assert_eq!(kept([b"\x80\x81\xe2", b"a\x80\x81\xe2\x82"]), b"a\x82");
}

/// Comparing the copies in pairs, or each window in full, would take hours.
#[test]
fn very_repetitive_corpora() {
    let run = literals([vec![b'a'; 1_000_000]]);
    assert_eq!(both_ways(&run, &Options::new(200_000), 1).1.len(), 200_000);
    let copies = literals(vec!["the same line again and again"; 30_000]);
    assert_eq!(both_ways(&copies, &Options::new(20), 100_000).1, b"the same line again and again");
    // Few fingerprints, each with more distinct windows than a table holds.
    let mut rng = Rng::new(3);
    let mut own = || words::random(&mut rng, b"0123456789", 9);
    let framed =
        literals((0..20_000).map(|_| [own(), b"the same phrase".to_vec(), own()].concat()));
    assert_ne!(both_ways(&framed, &Options::new(22), 100_000).0, []);
}

#[test]
fn steps_run_in_any_order_twice_and_from_an_opened_plan() {
    let (folder, context) = (tempfile::tempdir().unwrap(), Context::default().with_threads(2));
    let text = words::repetitive(&mut Rng::new(4), b"abcd", 200_000);
    let (sources, options) = (literals(text.chunks(9000)), Options::new(12));
    let plan = cut(&sources, &options, 50_000, folder.path());
    assert!(plan.shard_count() > 1 && plan.partition_count() > 1);
    let phase = |count: usize, step: fn(&Plan, usize, &Context) -> Result<(), Error>| {
        let twice = (0..2 * count).rev().map(|number| number / 2);
        context.map(twice, |number| step(&Plan::open(&folder).unwrap(), number, &context).unwrap());
        assert!(matches!(step(&plan, count, &context), Err(Error::NoStep { .. })));
    };
    phase(plan.shard_count(), Plan::fingerprint);
    phase(plan.partition_count(), Plan::resolve);
    phase(plan.shard_count(), Plan::rewrite);
    let mut output = Vec::new();
    plan.join(&mut output, &context).unwrap();
    assert!(output == both_ways(&sources, &options, 50_000).1);
}

#[test]
fn a_missing_or_foreign_file_is_named() {
    let (folder, context) = (tempfile::tempdir().unwrap(), Context::default());
    let sources = literals(["one red fox", "two red foxes"]);
    let plan = cut(&sources, &Options::new(5), 1, folder.path());
    let names = |result: Result<(), Error>, cause: &str| {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    };
    plan.fingerprint(0, &context).unwrap();
    names(plan.resolve(0, &context), "prints-000001: the file is missing");
    let other = cut(&sources, &Options::new(6), 1, folder.path());
    other.fingerprint(1, &context).unwrap();
    names(other.resolve(0, &context), "prints-000000: the file is damaged, or belongs to another");
    fs::write(folder.path().join("letters"), "one red fax\0").unwrap();
    (0..2).for_each(|shard| {
        names(other.fingerprint(shard, &context), "letters: the file is damaged")
    });
    fs::write(folder.path().join("plan"), "").unwrap();
    names(Plan::open(&folder).map(drop), "plan: the file is damaged");
}
