//! What was read, and the headline figures.

use sufflex_corpus::{Alphabet, Strands};
use sufflex_query::{Error, stats};

use crate::html::{counted, number, section, word};
use crate::subject::Subject;

pub(crate) fn title(subject: &Subject<'_>) -> String {
    let first = word(subject.corpus.name(0), 80);
    match subject.corpus.record_count() - 1 {
        0 => first,
        more => format!("{first} and {}", counted(more, "more record")),
    }
}

pub(crate) fn introduction(subject: &Subject<'_>) -> String {
    let summary = subject.index.summary();
    let (records, letters) =
        (counted(summary.records, "record"), counted(summary.letters, "letter"));
    let alphabet = match summary.alphabet {
        Alphabet::Dna if subject.strands == Strands::Both => "DNA, both strands".to_owned(),
        Alphabet::Dna => "DNA, forward strand".to_owned(),
        other => other.to_string(),
    };
    let ambiguous = match summary.ambiguous {
        0 => String::new(),
        count => format!(" The {} can match nothing.", counted(count, "ambiguous letter")),
    };
    format!("{records}, {letters}, read as {} ({alphabet}).{ambiguous}", summary.format)
}

pub(crate) fn figures(subject: &Subject<'_>) -> Result<String, Error> {
    let stats = stats(subject.index, subject.context)?;
    let len = |len: Option<usize>| len.map_or("none".to_owned(), |len| counted(len, "letter"));
    let figures = [
        (
            "Longest repeat",
            len(Some(stats.longest_repeat).filter(|&len| len > 0)),
            "No longer word occurs twice.",
        ),
        (
            "Shortest unique word",
            len(stats.shortest_unique),
            "No shorter word occurs exactly once.",
        ),
        (
            "Shortest absent word",
            len(stats.shortest_absent),
            "Every shorter word occurs somewhere.",
        ),
        (
            "Distinct substrings",
            number(stats.distinct_substrings),
            "The different words of all lengths. Repeats make them fewer.",
        ),
        (
            "LZ77 phrases",
            number(stats.lz77_phrases),
            "The copies of earlier text, and new letters, that spell it all.",
        ),
        ("BWT runs", number(stats.bwt_runs), "The fewer, the smaller a compressed index can be."),
        (
            "Substring complexity δ",
            number(stats.delta.round() as u64),
            "The most distinct words of any length k, divided by k.",
        ),
        (
            "Beyond chance",
            len(Some(subject.unlikely_len)),
            "Random text of this size would hardly have a repeat so long.",
        ),
    ];
    let figures = figures.map(|(name, value, meaning)| {
        format!("<div><dt>{name}</dt><dd class=\"value\">{value}</dd><dd>{meaning}</dd></div>\n")
    });
    let meaning = match subject.strands {
        Strands::Both => {
            "Of the forward strand alone. The other strand can add a longer repeat, or a word that this one lacks."
        }
        Strands::Forward => "Of the records as written. No word reaches past the end of a record.",
    };
    let body = format!("<dl>{}</dl>", figures.concat());
    Ok(section("At a glance", meaning, &body, &[subject.command("stats", "")]))
}
