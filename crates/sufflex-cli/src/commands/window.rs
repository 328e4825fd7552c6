//! `sufflex window`.

use std::ffi::OsString;
use std::ops::ControlFlow;

use anyhow::Result;
use sufflex_query::absent::in_windows;
use sufflex_query::window::{self, Row, longest_repeats};

use crate::Job;
use crate::args::{Input, Output, WindowFlags};
use crate::failure::usage;
use crate::rows::row;

/// Find the longest repeat, or a shortest absent word, of each window
///
/// Rows: record, start, end, length, first, second. The last two are where the repeat's two
/// occurrences start in the record, or '.' if the length is 0. Of equally long repeats, the one
/// with the least second is given. With --measure absent: record, start, end, length, word.
///
/// Rows come in the order of the windows. Records are read as written, on one strand.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  sufflex window genome.fa.gz --size 1000 --step 100
  sufflex window genome.fa.gz --regions fragments.bed --min-length 20
  sufflex window genome.sfx --region chr1:5001-6000 --measure absent")]
pub(crate) struct Args {
    /// What to find in each window
    #[arg(short, long, value_enum, default_value_t = Measure::Repeat)]
    measure: Measure,
    /// Keep only the windows whose length column is at least L
    #[arg(short = 'l', long, value_name = "L", default_value_t = 0, hide_default_value = true)]
    min_length: usize,
    /// The letters of absent words [default: ACGT, the 20 amino acids, or the bytes of the input]
    #[arg(long)]
    letters: Option<OsString>,
    #[command(flatten)]
    windows: WindowFlags,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Measure {
    /// The longest word with two occurrences wholly inside the window
    Repeat,
    /// Range LCP: the same, but only the two starts must be inside
    Lcp,
    /// A shortest word that does not occur in the window
    Absent,
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let measure = match args.measure {
        Measure::Repeat => Some(window::Measure::Repeat),
        Measure::Lcp => Some(window::Measure::Lcp),
        Measure::Absent => None,
    };
    let columns: &[_] = match measure {
        Some(_) if args.letters.is_some() => usage!("--letters goes only with --measure absent"),
        Some(_) => &["record", "start", "end", "length", "first", "second"],
        None if args.letters == Some(OsString::new()) => {
            usage!("--letters needs at least one letter")
        }
        None => &["record", "start", "end", "length", "word"],
    };
    let inputs = args.input.files.iter().chain(&args.windows.regions);
    let mut rows = args.output.rows(columns, inputs, job)?;
    let index = args.input.open(job)?;
    let corpus = index.corpus()?;
    let windows = args.windows.resolve(corpus, job)?;

    let Some(measure) = measure else {
        let letters = args.letters.as_ref().map(|letters| letters.as_encoded_bytes());
        in_windows(&index, &windows, letters, &job.context, &mut |window, word| {
            let len = word.map(<[u8]>::len);
            if len.unwrap_or(0) < args.min_length {
                return ControlFlow::Continue(());
            }
            row!(rows, corpus.name(window.record), window.start, window.end, len, word)
        })?;
        return rows.finish();
    };
    let mut write = |Row { window, repeat, .. }| {
        let (name, len) = (corpus.name(window.record), repeat.map_or(0, |repeat| repeat.len));
        let (first, second) = repeat.map(|repeat| (repeat.first, repeat.second)).unzip();
        row!(rows, name, window.start, window.end, len, first, second)
    };
    longest_repeats(&index, &windows, measure, args.min_length, &job.context, &mut write)?;
    rows.finish()
}
