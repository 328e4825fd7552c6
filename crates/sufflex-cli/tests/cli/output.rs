//! Rows, files, pipes, messages and exit codes.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::support::Folder;

/// A folder with `a.txt`, in which `find -p a` has more rows than a pipe holds.
fn many_rows() -> Folder {
    Folder::new().with("a.txt", "a".repeat(100_000))
}

#[test]
fn rows_are_tab_separated_and_have_a_header_only_when_asked() {
    let (folder, row) = (Folder::new(), "string\t1\t3\tbc\t0\t+\n");
    assert_eq!(folder.run("find -s abc -p bc").stdout, row);
    let header = "record\tstart\tend\tpattern\tscore\tstrand\n";
    assert_eq!(folder.run("find -s abc -p bc --header").stdout, [header, row].concat());
    assert_eq!(folder.run("find -s abc -p x --header").stdout, header);
}

#[test]
#[ignore = "needs util-linux's script"]
fn a_terminal_gets_a_header_and_no_binary_index() {
    let terminal = |line: &str| Folder::new().shell(&format!("script -qec '{line}' /dev/null"));
    assert_eq!(terminal("sufflex find -qc -s abc -p bc").rows(), ["pattern count", "bc 1"]);
    assert_eq!(terminal("sufflex find -qc -s abc -p bc --no-header").rows(), ["bc 1"]);
    assert_eq!(terminal("sufflex index -s abc -o -").code, Some(2));
}

#[test]
fn json_lines_have_named_fields() {
    let rows = Folder::new().rows(r#"find -s a"\b -p "\ --json --header"#);
    let row = r#"{"record":"string","start":1,"end":3,"pattern":"\"\\","score":0,"strand":"+"}"#;
    assert_eq!(rows, [row]);
}

#[test]
fn words_and_names_stay_in_their_field_and_patterns_have_no_escapes() {
    let folder = Folder::new()
        .with("a.jsonl", r#"{"id": "a\tb\n\\", "text": "x"}"#)
        .with("a.txt", b"\\n\t\r\n\x01\xff\xc3\xa9");
    assert_eq!(folder.rows("find a.jsonl -p x"), [r"a\tb\n\\ 0 1 x 0 +"]);
    let rows = folder.shell(r"sufflex find a.txt -p $'\t\r\n\x01\xff\xc3\xa9' '\n'").rows();
    assert_eq!(rows, [r"a.txt 2 9 \t\r\n\x01\xFFé 0 +", r"a.txt 0 2 \\n 0 +"]);
}

#[test]
fn limit_and_unsorted_give_rows_of_the_full_answer() {
    let folder = Folder::new();
    for command in ["find -s banana -p a n", "export -s banana --array sa", "stats -s banana"] {
        let mut all = folder.rows(command);
        for limit in [0, 2, 99] {
            let some = folder.rows(&format!("{command} --limit {limit}"));
            assert!(some.len() == limit.min(all.len()) && some.iter().all(|row| all.contains(row)));
        }
        let mut unsorted = folder.rows(&format!("{command} --unsorted"));
        all.sort();
        unsorted.sort();
        assert_eq!(unsorted, all);
    }
}

#[test]
fn standard_error_says_what_was_read_unless_quiet() {
    let folder = Folder::new().with("a.fa", ">a\nACNGT\n");
    let summary = "fasta, dna, 1 record, 5 letters, 1 ambiguous\n";
    assert_eq!(folder.run("find a.fa -p AC").stderr, summary);
    assert_eq!(folder.run("find a.fa -p AN --quiet").stderr, "");
    folder.fails("find b.fa -p AC --quiet", 1, "error: b.fa");
}

#[test]
fn bad_usage_exits_with_2() {
    let folder = Folder::new();
    folder.fails("", 2, "Usage");
    folder.fails("fnid", 2, "find");
    folder.fails("index -s a", 2, "--output");
    folder.fails("stats -s a --threads 0", 2, "at least 1");
    folder.fails("stats -s a --memory lots", 2, "a size");
    folder.fails("export -s a -s b --array sa", 2, "--record");
}

#[test]
fn a_closed_pipe_is_a_quiet_success() {
    let folder = many_rows();
    for command in [
        "find a.txt -p a",
        "find a.txt -p a -o /dev/stdout",
        "export a.txt --array sa",
        "export a.txt --array sa --npy",
        "index a.txt -o -",
        "completions bash",
    ] {
        let outcome = folder.shell(&format!("sufflex -q {command} | head -c 1 > /dev/null"));
        assert_eq!((outcome.code, &*outcome.stderr), (Some(0), ""), "{command}");
    }
}

#[test]
fn a_file_is_written_whole_or_not_at_all() {
    let folder = many_rows().with("rows", "old");
    let full = folder.shell("trap '' XFSZ; ulimit -f 100; sufflex find a.txt -p a -o rows");
    full.failed(1, "cannot write rows: File too large");
    folder.fails("find missing.txt -p a -o rows", 1, "missing.txt");
    folder.fails("find missing.txt -p a -o new", 1, "missing.txt");
    folder.fails("find a.txt -p a -o missing/rows", 1, "cannot write missing/rows");
    assert_eq!(folder.shell("ls -A; cat rows").rows(), ["a.txt", "rows", "old"]);
    assert!(folder.rows("find a.txt -p a -o rows").is_empty());
    assert!(
        fs::read_to_string(folder.path("rows")).unwrap() == folder.run("find a.txt -p a").stdout
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_device_is_an_error() {
    let folder = many_rows();
    for command in ["find a.txt -p a", "stats -s abc", "export -s abc --array bwt"] {
        folder.fails(&format!("{command} -o /dev/full"), 1, "No space left");
        folder.shell(&format!("sufflex {command} > /dev/full")).failed(1, "No space left");
    }
    assert_eq!(folder.shell("sufflex find -s ab -p a -c 2> /dev/full").rows(), ["a 1"]);
}

#[test]
fn the_output_never_replaces_an_input_under_any_name() {
    let folder = Folder::new().with("a.txt", "abc").with("words", "b");
    folder.shell("ln -s a.txt soft && ln a.txt hard").rows();
    for line in [
        "find a.txt -p a -o a.txt",
        "find a.txt -p a -o soft",
        "find soft -p a -o hard",
        "find - -p a -o a.txt < a.txt",
        "find a.txt --patterns words -o words",
        "export a.txt --array bwt -o ./a.txt",
        "stats words a.txt -o a.txt",
    ] {
        folder.shell(&format!("sufflex {line}")).failed(2, "would overwrite the input");
    }
    assert_eq!(folder.shell("cat a.txt words").stdout, "abcb");
}

#[test]
fn the_output_may_be_a_pipe_or_a_device() {
    let script = "set -e; mkfifo pipe; cat pipe & sufflex find -s ab -c -p a -o pipe; wait
        test -p pipe
        sufflex find -s ab -c -p b -o /dev/null; test -c /dev/null
        { echo kept; sufflex find -s ab -c -p c -o /dev/stdout; } > file; cat file";
    assert_eq!(Folder::new().shell(script).rows(), ["a 1", "kept", "c 0"]);
}

#[test]
#[cfg(target_os = "linux")]
fn an_interrupted_run_leaves_the_old_file_and_no_other() {
    let folder = Folder::new().with("rows", "old");
    for (signal, code) in [("INT", Some(130)), ("TERM", Some(130)), ("KILL", None)] {
        // A test that runs in the background inherits an ignored SIGINT.
        let mut command = Command::new("env");
        command.args(["--default-signal", env!("CARGO_BIN_EXE_sufflex"), "stats", "-", "-o"]);
        let mut child = command.arg(folder.path("rows")).stdin(Stdio::piped()).spawn().unwrap();
        // Once it has read more than a pipe holds, it has opened its output.
        let mut input = child.stdin.take().unwrap();
        input.write_all(&vec![b'a'; 1 << 21]).unwrap();
        folder.shell(&format!("kill -{signal} {}", child.id())).rows();
        assert_eq!(child.wait().unwrap().code(), code, "{signal}");
        assert_eq!(folder.shell("ls -A; cat rows").rows(), ["rows", "old"]);
    }
}
