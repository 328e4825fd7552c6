//! Whole jobs: every method and every target, against the definitions.

use std::collections::HashSet;
use std::fs;
use std::ops::{ControlFlow, Range};
use std::path::{Path, PathBuf};

use sufflex_core::{Collection, Context, ErrorKind};
use sufflex_corpus::{Format, Source};
use sufflex_dedup::{Error, Job, Note, Options, Parts, Plan, Tally, Target};
use sufflex_testkit::{Rng, words};

use crate::{KEEPS, naive_cuts};

fn file(folder: &Path, name: &str, content: impl AsRef<[u8]>) -> Source {
    let path = folder.join(name);
    fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(&path, content)).unwrap();
    Source::Path(path)
}

fn run(job: &Job, target: Target<'_>) -> Result<Tally, Error> {
    job.run(target, &Context::default(), &mut |_| {})
}

/// Returns each cut with the number, from 0, that names its record.
fn cuts(job: &Job) -> Vec<(usize, Range<usize>)> {
    let mut cuts = Vec::new();
    let mut list = |cut: sufflex_dedup::Cut<'_>| {
        cuts.push((str::from_utf8(cut.name).unwrap().parse::<usize>().unwrap() - 1, cut.range));
        ControlFlow::Continue(())
    };
    run(job, Target::Cuts(&mut list)).unwrap();
    cuts
}

fn written(job: &Job) -> (String, String) {
    let mut output = Vec::new();
    let tally = run(job, Target::Stream(&mut output)).unwrap();
    (String::from_utf8(output).unwrap(), tally.to_string())
}

fn naive_against<S: Eq + std::hash::Hash>(
    records: &[&[S]],
    others: &[&[S]],
    len: usize,
) -> Vec<(usize, Range<usize>)> {
    let known: HashSet<_> = others.iter().flat_map(|other| other.windows(len)).collect();
    let mut cuts: Vec<(usize, Range<usize>)> = Vec::new();
    for (record, letters) in records.iter().enumerate() {
        for (at, _) in letters.windows(len).enumerate().filter(|(_, word)| known.contains(word)) {
            match cuts.last_mut() {
                Some(last) if last.0 == record && last.1.end >= at => last.1.end = at + len,
                _ => cuts.push((record, at..at + len)),
            }
        }
    }
    cuts
}

fn pieces<'a, S>(rng: &mut Rng, text: &'a [S], count: usize) -> Vec<&'a [S]> {
    (0..count).map(|_| &text[rng.range_in(text.len())]).collect()
}

#[test]
fn against_cuts_what_the_other_files_hold_and_nothing_else() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), Rng::new(1));
    for _ in 0..400 {
        let letters = rng.pick(&[&b"a"[..], b"ab", b"abcd"]);
        let mut text = words::repetitive(&mut rng, letters, 300);
        text.extend(words::random(&mut rng, letters, 300));
        // Many pieces overlap, so that some words have many places.
        let count = rng.pick(&[2, 12]);
        let (records, others) = (pieces(&mut rng, &text, 5), pieces(&mut rng, &text, count));
        let lines = |name, lines: &[&[u8]]| {
            file(folder.path(), name, [lines.join(&b'\n'), vec![b'\n']].concat())
        };
        let len = 1 + rng.pick(&[0, 20, 130]) + rng.below(20);
        let mut job = Job::new(vec![lines("in", &records)], Options::new(len));
        (job.against, job.reading.format) = (vec![lines("test", &others)], Some(Format::Lines));
        job.shard_size = rng.pick(&[None, Some(1)]);
        assert_eq!(cuts(&job), naive_against(&records, &others, len));
    }
}

#[test]
fn against_folds_sequences_in_the_alphabet_of_the_whole_input() {
    let folder = tempfile::tempdir().unwrap();
    let mut job =
        Job::new(vec![file(folder.path(), "in.fa", ">a\ncgauuacaNNNNNt\n")], Options::new(5));
    job.against = vec![file(folder.path(), "test.fa", ">t\nGATTACANNNNN\n")];
    assert_eq!(written(&job).0, ">a\ncNNNNNt\n");
    job.sources.push(file(folder.path(), "more.fa", format!(">b\n{}\n", "EFILPQ".repeat(9))));
    assert!(written(&job).0.starts_with(">a\ncgauut\n"));
}

#[test]
fn tokens_match_only_as_wholes() {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), Rng::new(2));
    for _ in 0..150 {
        // The bytes of these ids also match at an offset.
        let id = |letter: u8| [0x0100, 0x0001, 0x0101, 0][usize::from(letter - b'a')];
        let mut text: Vec<u32> =
            words::repetitive(&mut rng, b"abcd", 200).into_iter().map(id).collect();
        text.extend(words::random(&mut rng, b"abcd", 100).into_iter().map(id));
        let mut records = pieces(&mut rng, &text, 4);
        records
            .iter_mut()
            .filter(|record| record.is_empty())
            .for_each(|record| *record = &text[..1]);
        let lists = |lists: &[&[u32]]| {
            String::from_iter(lists.iter().map(|ids| format!("{{\"text\":{ids:?}}}\n")))
        };
        let mut job = Job::new(
            vec![file(folder.path(), "in.jsonl", lists(&records))],
            Options::new(1 + rng.below(12)),
        );
        if rng.below(2) == 0 {
            let ids = records.join(&9).into_iter().flat_map(|id| (id as u16).to_le_bytes());
            job.sources = vec![file(folder.path(), "in.bin", Vec::from_iter(ids))];
            (job.reading.format, job.reading.separator) = (Some(Format::U16), Some(9));
        }
        let (len, keep) = (job.options.min_len, rng.pick(&KEEPS));
        let mut within = job.clone();
        within.options.keep = keep;
        let (whole, mut start) = (Collection::from_pieces(&records), 0);
        let starts = Vec::from_iter(records.iter().map(|ids| (start, start += ids.len() + 1).0));
        let expected = Vec::from_iter(naive_cuts(whole.text(), len, keep).into_iter().map(|cut| {
            let record = starts.partition_point(|&start| start <= cut.start) - 1;
            (record, cut.start - starts[record]..cut.end - starts[record])
        }));
        assert_eq!(cuts(&within), expected);
        within.shard_size = Some(100);
        assert_eq!(cuts(&within), expected);

        let other = [&text[50..120], &[0x1_0100], &text[120..250]].concat();
        job.against = vec![file(folder.path(), "test.jsonl", lists(&[&other]))];
        job.against_format = Some(Format::Jsonl);
        assert_eq!(cuts(&job), naive_against(&records, &[&other], len));
    }
}

#[test]
fn records_are_dropped_or_annotated() {
    let folder = tempfile::tempdir().unwrap();
    let lines = |texts: &[&str]| {
        String::from_iter(texts.iter().map(|text| format!("{{\"text\":\"{text}\"}}\n")))
    };
    let input =
        file(folder.path(), "in.jsonl", lines(&["abcd", "abcd", "", "abcd1234", "abcd567"]));
    for shard_size in [None, Some(1)] {
        let mut job = Job::new(vec![input.clone()], Options::new(4));
        (job.shard_size, job.drop_empty) = (shard_size, true);
        let tally = "read 5 records, 23 bytes; cut 2 records, 8 bytes; dropped 1 record, 4 bytes";
        assert_eq!(written(&job), (lines(&["abcd", "", "1234", "567"]), tally.to_owned()));
        (job.drop_empty, job.drop_above) = (false, Some(0.5));
        assert_eq!(written(&job).0, lines(&["abcd", "", "1234"]));
        job.annotate = Some("copies".to_owned());
        assert!(written(&job).0.ends_with("{\"text\":\"abcd1234\",\"copies\":[[0,4]]}\n"));
        job.reading.format = Some(Format::Lines);
        assert_eq!(
            run(&job, Target::Stream(&mut Vec::new())).unwrap_err().kind(),
            ErrorKind::Usage
        );
    }
}

#[test]
fn a_cut_parts_no_letter_from_its_marks() {
    let kept = |first: &str, second: &str| {
        let sources = [first, second].map(|text| Source::Literal(text.into()));
        written(&Job::new(sources.to_vec(), Options::new(3))).0[first.len()..].to_owned()
    };
    assert_eq!(kept("cafe!", "cafe\u{301}\u{323}?"), "e\u{301}\u{323}?");
    assert_eq!(kept("a\u{301}\u{323}xyz", "o\u{301}\u{323}xyz"), "o\u{301}\u{323}");
    assert_eq!(kept("कि", "की"), "की");
    assert_eq!(kept("cafe\u{301}!", "cafe\u{301}?"), "?");
    assert_eq!(kept("\u{301}ab", "\u{301}ab"), "");
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let root = tempfile::tempdir().unwrap();
    let sources = ["in/a/x.txt", "in/b/x.txt"].map(|name| file(root.path(), name, "abcd"));
    let [input, output] = ["in", "out"].map(|name| root.path().join(name));
    let job = Job::new(sources.to_vec(), Options::new(3));
    let fault = |path: &Path, below: &[PathBuf]| {
        run(&job, Target::Folder { path, below }).unwrap_err().to_string()
    };
    let below = [input.clone()];
    assert!(fault(&output, &[]).contains("would both be written"));
    assert!(fault(&input, &below).contains("would overwrite the input"));
    assert!(!output.exists());
    run(&job, Target::Folder { path: &output, below: &below }).unwrap();
    assert_eq!(
        ["a/x.txt", "b/x.txt"].map(|name| fs::read_to_string(output.join(name)).unwrap()),
        ["abcd", ""]
    );
}

fn pages(folder: &Path) -> Vec<Source> {
    let mut rng = Rng::new(3);
    let pool = words::random(&mut rng, b"abcdefgh", 20_000);
    let mut line =
        |_| format!("{{\"text\":\"{}\"}}\n", pool[rng.below(19_000)..][..700].escape_ascii());
    (0..4)
        .map(|at| file(folder, &format!("{at}.jsonl"), String::from_iter((0..200).map(&mut line))))
        .collect()
}

#[test]
fn parts_that_are_cut_and_gathered_apart_give_the_same() {
    let (root, context) = (tempfile::tempdir().unwrap(), &Context::default());
    let mut job = Job::new(pages(root.path()), Options::new(12));
    (job.shard_size, job.drop_above) = (Some(50_000), Some(0.99));
    let (expected, [folder, out]) =
        (written(&job).0, ["work", "out"].map(|at| root.path().join(at)));
    let (parts, bounds) = (Parts { job: &job, folder: &folder, context }, [0..1, 1..3, 3..4]);
    (0..3).rev().for_each(|part| drop(parts.cut(part, bounds[part].clone()).unwrap()));
    let plan = [(); 2].map(|()| parts.combine(3).unwrap().unwrap().0)[1].clone();
    let (shards, partitions) = (plan.shard_count(), plan.partition_count());
    let phase = |count, step: fn(&Plan, usize, &Context) -> Result<(), Error>| {
        (0..count).for_each(|number| step(&plan, number, context).unwrap());
    };
    phase(shards, Plan::fingerprint);
    phase(partitions, Parts::select);
    phase(shards, Parts::gather);
    phase(partitions, Plan::resolve);
    (0..shards).for_each(|shard| _ = parts.rewrite(shard).unwrap());
    parts.join(&root.path().join("all")).unwrap();
    assert!(fs::read_to_string(root.path().join("all")).unwrap() == expected);
    (0..3).for_each(|part| _ = parts.write(part, bounds[part].clone(), &out, &[]).unwrap());
    let each = (0..4).map(|at| fs::read_to_string(out.join(format!("{at}.jsonl"))).unwrap());
    assert!(String::from_iter(each) == expected);
}

#[test]
fn a_job_goes_on_from_the_folder_that_it_left() {
    let root = tempfile::tempdir().unwrap();
    let [temp, saved] = ["temp", "saved"].map(|name| root.path().join(name));
    fs::create_dir(&temp).and(fs::create_dir(&saved)).unwrap();
    let mut job = Job::new(pages(root.path()), Options::new(30));
    (job.shard_size, job.temp_dir) = (Some(150_000), Some(temp.clone()));
    // What a kill would leave while the third shard is fingerprinted.
    let (from, to) = (temp.clone(), saved.clone());
    let copying = Context::default().with_progress(move |progress| {
        if (progress.phase, progress.done) == ("taking fingerprints", 2) {
            let work = fs::read_dir(&from).unwrap().next().unwrap().unwrap();
            let copy = to.join(work.file_name());
            fs::create_dir_all(&copy).unwrap();
            for entry in fs::read_dir(work.path()).unwrap().flatten() {
                fs::copy(entry.path(), copy.join(entry.file_name())).unwrap();
            }
        }
    });
    let resumed = |job: &Job, context: &Context| {
        let (mut output, mut kept) = (Vec::new(), 0);
        let mut note = |note: Note<'_>| {
            if let Note::Resumed { steps, .. } = note {
                kept = steps
            }
        };
        job.run(Target::Stream(&mut output), context, &mut note).unwrap();
        (output, kept)
    };
    let expected = resumed(&job, &copying).0;
    job.temp_dir = Some(saved.clone());
    assert!(resumed(&job, &Context::default()) == (expected, 2));
    assert_eq!(fs::read_dir(&saved).unwrap().count(), 0);

    // The same names with other content are another plan.
    job.temp_dir = Some(temp);
    resumed(&job, &copying);
    file(root.path(), "3.jsonl", "{\"text\":\"other\"}\n");
    let expected = resumed(&job, &Context::default());
    job.temp_dir = Some(saved);
    assert!(resumed(&job, &Context::default()) == expected);
}
