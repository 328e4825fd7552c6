//! `english` as a training corpus: the method that `dedup` picks, a test set, and Parquet.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use sufflex_bench::{Bench, Comparison, Target, call, command, process, scratch, sufflex, text};
use sufflex_corpus::{Reader, Source};

const TO_PARQUET: &str = "import sys, pyarrow.json as json, pyarrow.parquet as parquet
parquet.write_table(json.read_json(sys.argv[1]), sys.argv[2], row_group_size=2000)";

pub(crate) fn run(bench: &Bench) {
    let rows = ["no flags", "`--against` 1 MB", "as Parquet"]
        .map(|row| format!("`dedup` `english`, {row}"));
    if !rows.iter().any(|row| bench.wants(row)) {
        return;
    }
    let [corpus, test, parquet] = ["english.jsonl", "test.jsonl", "english.parquet"].map(scratch);
    write_documents(&corpus, &test);
    let dedup = |input: &Path| {
        let mut command = sufflex("dedup -q -t 1 --min-length 100");
        command.arg(input).env("TMPDIR", scratch(""));
        command
    };
    let mut table = Comparison::new("A training corpus, L = 100, one thread");
    let mut compare =
        |what: &str, mut ours: Command, beside: &str, mut peer: Command, most: f64| {
            let [ours, peer] = bench.race([process([&mut ours]), process([&mut peer])]);
            table.time(what, ours.seconds, beside, peer.seconds, Target::AtMost(most));
            table.bytes(&format!("{what}, peak"), ours.rss, beside, peer.rss, Target::None);
        };
    if bench.wants(&rows[0]) {
        let (mut peer, beside) = match env::var_os("SUFFLEX_RELEASE_BIN") {
            Some(release) => (Command::new(release), "0.1.0, `--shard-size 8M`"),
            None => (sufflex(""), "`--shard-size 8M`"),
        };
        peer.args("dedup -q -t 1 --min-length 100 --shard-size 8M".split(' '));
        peer.arg(&corpus).env("TMPDIR", scratch(""));
        compare(&rows[0], dedup(&corpus), beside, peer, 1.1);
    }
    if bench.wants(&rows[2]) {
        let python = env::var("SUFFLEX_PYTHON").unwrap_or("python3".to_owned());
        let made = command(&python, "-c").arg(TO_PARQUET).args([&corpus, &parquet]).status();
        assert!(made.is_ok_and(|status| status.success()), "SUFFLEX_PYTHON must have pyarrow");
        compare(&rows[2], dedup(&parquet), "JSON Lines", dedup(&corpus), 1.3);
    }
    if bench.wants(&rows[1]) {
        let sources = [Source::Path(corpus.clone())];
        let read = || {
            let mut reader = Reader::new(&sources, &Default::default(), &Default::default())?;
            while reader.next_entry()?.is_some() {}
            Ok::<_, sufflex_corpus::Error>(())
        };
        let ours = process([dedup(&corpus).arg("--against").arg(&test)]);
        let [ours, peer] = bench.race([ours, call(|| read().expect("cannot read"))]);
        table.time(&rows[1], ours.seconds, "only reading", peer.seconds, Target::AtMost(2.0));
        table.figure(&format!("{}, peak", rows[1]), ours.rss as f64 / 1e6, "MB", Target::None);
    }
    table.print();
}

/// Makes a document of every 100 lines. The test set has 1 MB: every tenth of its documents is one
/// of the corpus, and the others are too, with their words in reverse order.
fn write_documents(corpus: &Path, test: &Path) {
    let english = String::from_utf8_lossy(&text("english")).into_owned();
    let lines: Vec<&str> = english.split_inclusive('\n').collect();
    let documents: Vec<String> = lines.chunks(100).map(<[&str]>::concat).collect();
    let line = |text: &String| serde_json::json!({"text": text}).to_string() + "\n";
    let asked =
        documents.iter().step_by(english.len() / 1_000_000).enumerate().map(|(at, text)| {
            line(&if at % 10 == 0 {
                text.clone()
            } else {
                Vec::from_iter(text.rsplit(' ')).join(" ")
            })
        });
    fs::write(test, String::from_iter(asked)).expect("cannot write a scratch file");
    fs::write(corpus, String::from_iter(documents.iter().map(line)))
        .expect("cannot write a scratch file");
}
