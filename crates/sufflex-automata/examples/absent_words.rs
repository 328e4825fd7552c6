//! Prints the minimal absent words of a word, and recovers the word from them.
//!
//! `cargo run -p sufflex-automata --example absent_words -- ababbba`

use sufflex_automata::{Automaton, Context, Error, FactorAutomaton};

fn main() -> Result<(), Error> {
    let word = std::env::args().nth(1).unwrap_or_else(|| "ababbba".into());
    let context = Context::default();
    let absent = FactorAutomaton::new(word.as_bytes(), &context)?.minimal_absent_words(&context)?;
    absent.words().for_each(|word| println!("absent: {}", word.escape_ascii()));
    let recovered = FactorAutomaton::from_minimal_absent_words(&absent, &context)?.longest_word();
    println!("the only word with these: {}", recovered.unwrap_or_default().escape_ascii());
    Ok(())
}
