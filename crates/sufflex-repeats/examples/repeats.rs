//! Prints the maximal repeats and the runs of a word: `cargo run --example repeats mississippi`.

use std::ops::ControlFlow;

use sufflex_repeats::{Context, Error, SuffixArrays, maximal_repeats, runs};

fn main() -> Result<(), Error> {
    let word = std::env::args().nth(1).unwrap_or_else(|| "mississippi".to_owned()).into_bytes();
    let (arrays, context) = (SuffixArrays::new(&word)?, Context::default());
    maximal_repeats(arrays.view(), 1, &context, |repeat| {
        let letters = word[repeat.first..][..repeat.len].escape_ascii();
        println!("{letters} occurs {} times", repeat.ranks.len());
        ControlFlow::Continue(())
    })?;
    runs(&word, 2, &context, |run| {
        println!("{} has period {}", word[run.range].escape_ascii(), run.period);
        ControlFlow::Continue(())
    })
}
