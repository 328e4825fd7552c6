//! The Python package, installed with pip as a user would, in one interpreter that takes orders.

use std::cell::RefCell;
use std::io::{BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::{Command, Stdio};

use sufflex_bench::{Bench, Comparison, Target, call, file, scratch, text};
use sufflex_core::Context;

const HERE: &str = env!("CARGO_MANIFEST_DIR");

fn run(command: &mut Command) {
    let status = command.stdout(std::io::stderr()).status();
    assert!(status.is_ok_and(|status| status.success()), "{command:?} failed");
}

/// Returns the interpreter that `SUFFLEX_PYTHON` names, or else installs the package and its peers.
fn interpreter() -> PathBuf {
    if let Some(named) = std::env::var_os("SUFFLEX_PYTHON") {
        return named.into();
    }
    let (venv, package) =
        (scratch("venv"), format!("{HERE}/../../crates/sufflex-python[distributed]"));
    run(Command::new("python3").args(["-m", "venv"]).arg(&venv));
    let peers = ["pydivsufsort", "tokengrams", "infini-gram", "tokenizers"];
    run(Command::new(venv.join("bin/pip")).args(["install", "--quiet", &package]).args(peers));
    venv.join("bin/python")
}

fn main() {
    let bench = Bench::from_args();
    let mut python = Command::new(interpreter())
        .arg(format!("{HERE}/serve.py"))
        .args([file(""), scratch("")])
        .envs([("OMP_NUM_THREADS", "1"), ("RAYON_NUM_THREADS", "1")])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("cannot start Python");
    let pipes =
        python.stdin.take().zip(python.stdout.take().map(|out| BufReader::new(out).lines()));
    let pipes = RefCell::new(pipes.expect("both ends are piped"));
    let order = |order: &str| {
        let (orders, replies) = &mut *pipes.borrow_mut();
        writeln!(orders, "{order}").expect("Python has ended");
        assert!(replies.next().is_some_and(|reply| reply.is_ok()), "Python failed at `{order}`");
    };

    let mut table = Comparison::new("Python");
    for name in ["ecoli", "english"] {
        let what = format!("`suffix_array` of `{name}`, one thread");
        if bench.wants(&what) {
            let letters = text(name);
            order(&format!("load {name}"));
            let [ours, rust, peer] = bench.race([
                call(|| order("sufflex")),
                call(|| {
                    sufflex_sais::suffix_array::<u8, u32>(&letters, &Context::default()).map(drop)
                }),
                call(|| order("pydivsufsort")),
            ]);
            table.time(&what, ours.seconds, "the Rust call", rust.seconds, Target::AtMost(1.1));
            table.time(&what, ours.seconds, "pydivsufsort", peer.seconds, Target::None);
        }
    }
    tokens(&bench, &order, &mut table);
    let jobs = [
        ("build", "`cluster.build` of `sources.jsonl` in 16 shards", Target::None),
        ("dedup", "`cluster.dedup` of `sources.jsonl` in 16 shards", Target::None),
        ("build-files", "`cluster.build` of `sources.jsonl` as 16 files", Target::AtMost(0.6)),
        ("dedup-files", "`cluster.dedup` of `sources.jsonl` as 16 files", Target::AtMost(0.6)),
    ];
    for (job, what, target) in jobs {
        let what = format!("{what}, two workers");
        if bench.wants(&what) {
            order("start");
            order("split");
            let [two, one] =
                bench.race([2, 1].map(|workers| call(move || order(&format!("{job} {workers}")))));
            table.time(&what, two.seconds, "one worker", one.seconds, target);
        }
    }
    table.print();
    drop(pipes);
    python.wait().expect("cannot wait for Python");
}

fn tokens(bench: &Bench, order: &dyn Fn(&str), table: &mut Comparison) {
    const QUERIES: usize = 100_000;
    let [index, count, next] = ["Index", "100,000 counts", "100,000 `next`"]
        .map(|what| format!("{what} of the tokens of `english`, one thread"));
    if [&index, &count, &next].iter().any(|what| bench.wants(what)) {
        order("tokenize");
    }
    if bench.wants(&index) {
        let build = |who| call(move || order(&format!("index {who}")));
        let [ours, peer] = bench.race(["sufflex", "tokengrams"].map(build));
        table.time(&index, ours.seconds, "tokengrams", peer.seconds, Target::AtMost(0.15));
    }
    // The peers answer only a share of the `next` queries, and their times are scaled.
    for (what, question, share) in [(count, "count", 1), (next, "next", 50)] {
        if bench.wants(&what) {
            order("check");
            let ask = |who, queries| call(move || order(&format!("{question} {who} {queries}")));
            let names = ["tokengrams", "infini-gram"];
            let [first, second] = names.map(|who| ask(who, QUERIES / share));
            let [ours, peers @ ..] = bench.race([ask("sufflex", QUERIES), first, second]);
            for (name, peer) in names.into_iter().zip(peers) {
                let peer = peer.seconds * share as f64;
                table.time(&what, ours.seconds, name, peer, Target::AtMost(0.5));
            }
        }
    }
}
