//! Runs the `console` blocks of the README and the manual, and compares what they print.
//!
//! The commands of a page share one folder that holds `data/`. A line `...` stands for any lines.

use std::fs;
use std::path::Path;

use crate::support::{Folder, corpus, repository};

const RECIPES: &str = "recipes.md";

/// Lists each command of a page with the lines that it should print.
fn transcript(page: &str) -> Vec<(String, Vec<&str>)> {
    let mut commands: Vec<(String, Vec<&str>)> = Vec::new();
    for block in page.split("```console\n").skip(1) {
        for line in block.lines().take_while(|&line| line != "```") {
            match (line.strip_prefix("$ "), commands.last_mut()) {
                (Some(command), _) => commands.push((command.to_owned(), Vec::new())),
                (None, Some((command, _))) if command.ends_with(['\\', '|']) => {
                    *command += &format!("\n{line}")
                }
                (None, last) => last.expect("a block starts with a command").1.push(line),
            }
        }
    }
    commands
}

fn matches(expected: &[&str], found: &[&str]) -> bool {
    match (expected, found) {
        (["...", rest @ ..], _) => (0..=found.len()).any(|skip| matches(rest, &found[skip..])),
        ([line, rest @ ..], [first, others @ ..]) => {
            line.split_whitespace().eq(first.split_whitespace()) && matches(rest, others)
        }
        _ => expected.is_empty() && found.is_empty(),
    }
}

/// Returns the number of commands that ran.
fn run_page(page: &Path, folder: Folder) -> usize {
    fs::create_dir(folder.path("data")).unwrap();
    fs::copy(repository().join("data/lambda.fa.gz"), folder.path("data/lambda.fa.gz")).unwrap();
    let text = fs::read_to_string(page).unwrap();
    let commands = transcript(&text);
    for (command, expected) in &commands {
        // The tests' own build stands in for the one that Cargo would make.
        let outcome = folder.shell(&command.replace("cargo run --release --", "sufflex"));
        let found: Vec<_> = outcome.stdout.lines().collect();
        let (page, start) = (page.display(), found[..found.len().min(30)].join("\n"));
        // 141 is another program of the pipe, cut off by `head`.
        assert!(matches!(outcome.code, Some(0 | 141)), "{page}: {command}\n{}", outcome.stderr);
        assert!(matches(expected, &found), "{page}: {command}\nprinted:\n{start}");
    }
    commands.len()
}

#[test]
fn the_manual_shows_what_the_commands_print() {
    let pages = fs::read_dir(repository().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages =
        pages.filter(|page| page.extension() == Some("md".as_ref()) && !page.ends_with(RECIPES));
    let pages = pages.chain([repository().join("README.md")]);
    assert!(pages.map(|page| run_page(&page, Folder::new())).sum::<usize>() > 0);
}

#[test]
#[ignore = "needs the benchmark genomes and bedtools"]
fn the_recipes_work_on_real_genomes() {
    let genome = |name: &str| fs::read(corpus(name)).unwrap();
    let folder = Folder::new()
        .with("MG1655.fasta", genome("MG1655.fasta"))
        .with("DH1.fasta", genome("DH1.fasta"));
    assert!(run_page(&repository().join("docs").join(RECIPES), folder) > 0);
}
