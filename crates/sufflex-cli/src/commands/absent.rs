//! `sufflex absent`.

use std::ffi::OsString;
use std::num::NonZeroUsize;

use anyhow::Result;
use sufflex_query::absent::{self, Selection};

use crate::Job;
use crate::args::{Input, Output, positive};
use crate::failure::usage;
use crate::rows::row;

/// List the minimal or the shortest words that do not occur
///
/// Rows: word, by length and then alphabetically. An absent word is minimal if it occurs without
/// its first letter and without its last. The shortest absent words (nullomers) are all minimal.
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:
  sufflex absent genome.fa.gz --shortest
  sufflex absent genome.sfx --max-length 12 --strand forward -o words.txt
  sufflex absent book.txt --count")]
pub(crate) struct Args {
    /// Only words of at least A letters
    #[arg(long, value_name = "A", value_parser = positive)]
    min_length: Option<NonZeroUsize>,
    /// Only words of at most B letters
    #[arg(long, value_name = "B", value_parser = positive)]
    max_length: Option<NonZeroUsize>,
    /// Only the shortest of the words
    #[arg(long)]
    shortest: bool,
    /// Write one row for each length: length, count
    #[arg(short, long)]
    count: bool,
    /// The letters that words are spelt in [default: ACGT, the amino acids, or the bytes that occur]
    #[arg(long, allow_hyphen_values = true)]
    letters: Option<OsString>,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    output: Output,
}

impl Args {
    fn selection(&self) -> Result<Selection> {
        let min = self.min_length.map_or(1, usize::from);
        let max = self.max_length.map_or(usize::MAX, usize::from);
        if min > max {
            usage!("--min-length {min} is more than --max-length {max}");
        }
        let selection = if self.shortest { Selection::shortest() } else { Selection::default() };
        let selection = selection.with_lens(min..=max);
        match &self.letters {
            Some(letters) if letters.is_empty() => usage!("--letters needs at least one letter"),
            Some(letters) => Ok(selection.with_letters(letters.as_encoded_bytes())),
            None => Ok(selection),
        }
    }
}

pub(crate) fn run(args: Args, job: &Job) -> Result<()> {
    let selection = args.selection()?;
    let columns: &[_] = if args.count { &["length", "count"] } else { &["word"] };
    let mut rows = args.output.rows(columns, &args.input.files, job)?;
    let (index, strands) = (args.input.open(job)?, args.input.strands());
    if args.count {
        let counts = absent::counts(&index, strands, &selection, &job.context)?;
        let _ = counts.into_iter().try_for_each(|(len, count)| row!(rows, len, count));
    } else {
        let (order, mut sink) = (args.output.order(), |word: &[u8]| row!(rows, word));
        absent::words(&index, strands, &selection, order, &job.context, &mut sink)?;
    }
    rows.finish()
}
