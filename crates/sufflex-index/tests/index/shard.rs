//! A folder of shards against one index of the same input.

use std::collections::BTreeMap;
use std::fs;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use sufflex_core::Context;
use sufflex_corpus::{ReadOptions, Site, Source, Strands, Tables};
use sufflex_index::shard::{Parts, Plan, Shards};
use sufflex_index::{Error, Index};
use sufflex_testkit::{Rng, words};
use tempfile::TempDir;

use crate::STRANDS;

/// An input file, and a place for its shards.
struct Case {
    root: TempDir,
    sources: [Source; 1],
}

impl Case {
    fn new(name: &str, content: impl AsRef<[u8]>) -> Self {
        let root = tempfile::tempdir().unwrap();
        fs::write(root.path().join(name), content).unwrap();
        Self { sources: [Source::Path(root.path().join(name))], root }
    }

    fn folder(&self) -> PathBuf {
        self.root.path().join("shards")
    }

    fn cut(&self, strands: Strands, shard_size: u64) -> Result<Plan, Error> {
        let (options, context) = (ReadOptions::default(), Context::default());
        Plan::cut(&self.sources, &options, strands, shard_size, self.folder(), &context)
    }

    fn files(&self) -> Vec<PathBuf> {
        let mut files: Vec<_> =
            fs::read_dir(self.folder()).unwrap().map(|e| e.unwrap().path()).collect();
        files.sort();
        files
    }

    fn assert_agrees(&self, shards: &Shards, patterns: &[Vec<u8>], limit: Option<usize>) {
        let context = Context::default();
        let whole = Index::read(&self.sources, &ReadOptions::default(), &context).unwrap();
        assert_eq!((shards.summary(), shards.field()), (whole.summary(), whole.field()));
        for strands in STRANDS {
            let counts = shards.count(patterns, strands, &context).unwrap();
            assert_eq!(counts, whole.count(patterns, strands, &context).unwrap());
            let mut expected = Vec::new();
            for (number, pattern) in patterns.iter().enumerate() {
                let sites = whole.find(pattern, strands, None, &context).unwrap();
                expected
                    .extend(sites.map(|at| (number, whole.name(at.record).unwrap().to_vec(), at)));
            }
            expected.truncate(limit.unwrap_or(usize::MAX));
            assert!(hits(shards, patterns, strands, limit) == expected);
        }
    }
}

fn hits(
    shards: &Shards,
    patterns: &[Vec<u8>],
    strands: Strands,
    limit: Option<usize>,
) -> Vec<(usize, Vec<u8>, Site)> {
    let mut hits = Vec::new();
    let listed = shards.find_each(patterns, strands, limit, &Context::default(), &mut |hit| {
        hits.push((hit.pattern, hit.name.to_vec(), hit.site));
        ControlFlow::Continue(())
    });
    listed.map(|()| hits).unwrap()
}

#[test]
fn shards_answer_as_one_index_does() {
    let (mut rng, context) = (Rng::new(1), Context::default());
    let patterns: Vec<_> = words::all_words(b"AcN", 3).collect();
    for round in 0..6 {
        let mut fasta = String::new();
        for record in 0..12 {
            // The last records alone would have another alphabet than the whole.
            let is_protein = if round % 2 == 0 { record == 11 } else { record < 9 };
            let letters: &[u8] = if is_protein { b"ACEF" } else { b"AACGTcN" };
            let len = rng.pick(&[0, 300, 3000]) / if record == 11 { 30 } else { 1 };
            let name = rng.pick(&["", "3", "a", "a#2", "b"]);
            fasta +=
                &format!(">{name}\n{}\n", words::random(&mut rng, letters, len).escape_ascii());
        }
        let case = Case::new("in.fa", fasta);
        let shards =
            case.cut(rng.pick(&STRANDS), rng.pick(&[1, 4000])).unwrap().run(&context).unwrap();
        shards.check(&context).unwrap();
        for limit in [None, Some(0), Some(7), Some(5000)] {
            case.assert_agrees(&shards, &patterns, limit);
        }
    }
}

const LINES: &str =
    "{\"text\":\"banana\"}\n\n{\"text\":\"bandana\"}\n{\"id\":3,\"text\":\"cabana\"}\n";

#[test]
fn a_build_goes_on_and_steps_can_be_repeated() {
    let (case, context) = (Case::new("in.jsonl", LINES), Context::default());
    let plan = case.cut(Strands::Both, 8).unwrap();
    assert!(Plan::open(case.folder()).unwrap().build(2, &context).unwrap());
    assert!(matches!(plan.finish(&context), Err(Error::MissingShard { .. })));
    assert!(matches!(Shards::open(case.folder()), Err(Error::Unfinished { .. })));
    assert!(matches!(plan.build(3, &context), Err(Error::NoShard { .. })));

    let plan = case.cut(Strands::Both, 8).unwrap();
    assert_eq!(
        [2, 1, 0, 1].map(|shard| plan.build(shard, &context).unwrap()),
        [false, true, true, false]
    );
    plan.finish(&context).unwrap();
    assert!(!plan.build(0, &context).unwrap());
    let shards = Plan::open(case.folder()).unwrap().run(&context).unwrap();
    case.assert_agrees(&shards, &[b"ana".to_vec()], None);
    assert_eq!(case.files().len(), 4);
}

#[test]
fn the_old_index_stays_until_that_of_a_changed_input_is_finished() {
    let (case, context) = (Case::new("in.jsonl", LINES), Context::default());
    let count =
        || Shards::open(case.folder()).unwrap().count(&["ana"], Strands::Both, &context).unwrap();
    case.cut(Strands::Both, 8).unwrap().run(&context).unwrap();
    fs::write(case.folder().join("notes.txt"), "mine").unwrap();
    let (input, before) = (case.root.path().join("in.jsonl"), case.files());

    fs::write(&input, format!("{LINES}broken")).unwrap();
    assert!(case.cut(Strands::Both, 8).is_err());
    assert_eq!(case.files(), before);

    fs::write(&input, LINES.replace("banana", "bonono")).unwrap();
    let plan = case.cut(Strands::Both, 8).unwrap();
    assert!(plan.warnings().iter().any(|warning| warning.contains("changed")));
    assert_eq!([0, 1, 2].map(|shard| plan.build(shard, &context).unwrap()), [true, false, false]);
    assert_eq!(count(), [4]);
    plan.finish(&context).unwrap();
    assert_eq!((count(), case.files().len()), (vec![2], before.len()));
}

#[test]
fn damage_is_named() {
    let (case, context) = (Case::new("in.jsonl", LINES), Context::default());
    case.cut(Strands::Both, 8).unwrap().run(&context).unwrap();
    let check = || Shards::open(case.folder())?.check(&context);
    let files = case.files();
    for path in &files[..2] {
        let sound = fs::read(path).unwrap();
        let flipped = (0..sound.len()).step_by(3).map(|at| {
            let mut bytes = sound.clone();
            bytes[at] ^= 1;
            bytes
        });
        // The last shard has the size and the counts of the first.
        for bytes in flipped.chain([Vec::new(), fs::read(&files[3]).unwrap()]) {
            fs::write(path, bytes).unwrap();
            assert!(check().unwrap_err().to_string().contains(path.to_str().unwrap()));
        }
        fs::write(path, sound).unwrap();
    }
    check().unwrap();
    fs::write(&files[0], "sufflex manifest 2\n").unwrap();
    assert!(matches!(check(), Err(Error::Unsupported { .. })));
    fs::write(&files[0], "somebody else's").unwrap();
    assert!(matches!(case.cut(Strands::Both, 8), Err(Error::NotIndex { .. })));
}

#[test]
fn a_folder_of_version_1_stays_readable() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/version-1-shards");
    let shards = Shards::open(folder).unwrap();
    shards.check(&Context::default()).unwrap();
    assert_eq!(shards.shard_count(), 2);
    Case::new("in.jsonl", LINES).assert_agrees(&shards, &[b"ana".to_vec(), b"b".to_vec()], None);
}

#[test]
fn a_folder_of_tokens_of_version_1_stays_readable() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/version-1-token-shards");
    let (shards, context) = (Shards::open(folder).unwrap(), &Context::default());
    shards.check(context).unwrap();
    let counts = shards.count_as(&[[1u32, 2], [70000, 1], [2, 70000]], Strands::Forward, context);
    assert_eq!(counts.unwrap(), [3, 2, 0]);
    let index = shards.shard_as::<u32>(0).unwrap();
    let layout = index.layout().unwrap();
    assert_eq!((index.field(), layout.source_count()), (Some("ids"), 2));
    assert_eq!((layout.source_name(1), layout.source_records(1)), (&b"b"[..], 2..3));
    assert_eq!(shards.layout(context).unwrap().range(2), layout.range(2));
}

#[test]
fn shards_of_tokens_keep_their_sources() {
    let (case, context) = (
        Case::new("a.jsonl", "{\"text\":[1,70000,2]}\n{\"text\":[1,70000]}\n"),
        Context::default(),
    );
    let other = Case::new("a.jsonl", "{\"text\":[70000,2]}\n{\"text\":[2,1,70000]}\n");
    let (sources, options) =
        ([case.sources.clone(), other.sources.clone()].concat(), ReadOptions::default());
    let plan = Plan::cut(&sources, &options, Strands::Both, 5, case.folder(), &context).unwrap();
    let shards = plan.run(&context).unwrap();
    shards.check(&context).unwrap();
    assert_eq!((shards.symbol_width(), shards.summary().letters), (4, 10));
    assert_eq!(
        shards.count_as(&[[1u32, 70_000], [70_000, 2]], Strands::Both, &context).unwrap(),
        [3, 2]
    );
    assert!(matches!(
        shards.count(&["a"], Strands::Both, &context),
        Err(Error::Unsupported { .. })
    ));
    let names = (0..shards.shard_count()).map(|shard| {
        let index = shards.shard_as::<u32>(shard).unwrap();
        let layout = index.layout().unwrap();
        let of = |record| String::from_utf8_lossy(layout.source_name(layout.source_of(record)));
        Vec::from_iter((0..layout.record_count()).map(of)).join(" ")
    });
    assert_eq!(Vec::from_iter(names), ["a", "a a#2", "a#2"]);
}

/// Cuts in the parts that start at `bounds`, running each step twice.
fn cut_in_parts(
    sources: &[Source],
    options: &ReadOptions,
    bounds: &[usize],
    shard_size: u64,
    folder: &Path,
) -> Option<Vec<String>> {
    let (work, count) = (folder.join("work"), bounds.len() - 1);
    fs::create_dir_all(&work).unwrap();
    let parts = Parts { folder: &work, context: &Context::default().with_memory_budget(1 << 22) };
    let cut = |part| parts.cut(sources, options, part, bounds[part]..bounds[part + 1]).unwrap();
    let mut warnings = Vec::from_iter((0..count).flat_map(|part| [part; 2].map(cut)[1].clone()));
    let (shards, more) = [(); 2].map(|()| parts.combine(count, shard_size).unwrap())[1].clone()?;
    (0..2 * shards).for_each(|step| parts.gather(step / 2).unwrap());
    (0..2).for_each(|_| drop(parts.plan(options, Strands::Both, shards, folder).unwrap()));
    fs::remove_dir_all(work).unwrap();
    warnings.extend(more);
    Some(warnings)
}

#[test]
fn parts_that_are_cut_apart_give_the_files_of_one_cut() {
    let (mut rng, context) = (Rng::new(4), Context::default());
    let files = |folder: &Path| {
        let read = |entry: fs::DirEntry| (entry.file_name(), fs::read(entry.path()).unwrap());
        BTreeMap::from_iter(fs::read_dir(folder).unwrap().flatten().map(read))
    };
    for round in 0..60 {
        let (root, extension) =
            (tempfile::tempdir().unwrap(), ["jsonl", "csv", "fa", "ndjson"][round % 4]);
        let mut file = |number: usize| {
            let mut text = if extension == "csv" { "id,text\n" } else { "" }.to_owned();
            for row in 0..1 + rng.below(6) {
                let name = rng.pick(&["", "", "2", "7", "a", "a#2"]);
                // A few records are longer than a piece.
                let len = 1 + rng.below(30) + if rng.below(40) == 0 { 150_000 } else { 0 };
                let word = words::random(&mut rng, b"ACGT", len).escape_ascii().to_string();
                let id =
                    if name.is_empty() { String::new() } else { format!("\"id\":\"{name}\",") };
                text += &match (extension, row > 0 && rng.below(4) == 0) {
                    ("fa", _) => format!(">{name}\n{word}\n"),
                    ("csv", true) => "too,many,cells\n".to_owned(),
                    ("csv", false) => format!("{name},{word}\n"),
                    (_, true) => "\nnot JSON\n".to_owned(),
                    ("jsonl", false) => format!("{{{id}\"text\":\"{word}\"}}\n"),
                    (_, false) => format!("{{{id}\"text\":[7,{len}]}}\n"),
                };
            }
            let path = root.path().join(format!("{number}/{}.{extension}", rng.below(4)));
            fs::create_dir(path.parent().unwrap()).and_then(|()| fs::write(&path, text)).unwrap();
            Source::Path(path)
        };
        let (sources, mut options) =
            (Vec::from_iter((0..6).map(&mut file)), ReadOptions::default());
        (options.skip_invalid, options.prefix_names) = (true, rng.below(3) == 0);
        options.tables = Tables::WithField;
        let ([one, many], size) =
            (["one", "many"].map(|name| root.path().join(name)), rng.pick(&[1, 60, 200_000]));
        let plan = Plan::cut(&sources, &options, Strands::Both, size, &one, &context).unwrap();
        let warnings = cut_in_parts(&sources, &options, &[0, 1, 4, 6], size, &many).unwrap();
        assert!(files(&one) == files(&many), "round {round}");
        let of_names = |all: &[String]| {
            Vec::from_iter(all.iter().filter(|warning| warning.contains("name")).cloned())
        };
        assert_eq!(of_names(&warnings), of_names(plan.warnings()));
    }
}

#[test]
fn parts_that_differ_or_are_empty_are_not_combined() {
    let first = Case::new("a.jsonl", LINES);
    for other in [Case::new("b.fa", ">b\nACGT\n"), Case::new("b.jsonl", "\n")] {
        let sources = [first.sources.clone(), other.sources.clone()].concat();
        let cut = cut_in_parts(&sources, &Default::default(), &[0, 1, 2], 8, &other.folder());
        assert_eq!(cut, None);
    }
}
