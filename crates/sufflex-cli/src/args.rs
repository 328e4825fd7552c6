//! The flags that commands share.

mod destination;
mod input;
mod output;
mod windows;

use std::fmt::Debug;
use std::num::NonZeroUsize;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};

pub(crate) use destination::Destination;
pub(crate) use input::{Input, Reading, record, source};
pub(crate) use output::Output;
pub(crate) use windows::WindowFlags;

/// Parses a whole number of at least 1.
pub(crate) fn positive(word: &str) -> Result<NonZeroUsize, String> {
    word.parse().map_err(|_| "it must be a whole number, at least 1".to_owned())
}

/// Parses a number of bytes such as `500000`, `64M` or `1.5GiB`. The units are powers of 1024.
pub(crate) fn size(word: &str) -> Result<u64, String> {
    let word = word.to_ascii_uppercase();
    let (number, unit) = word.split_at(word.find(char::is_alphabetic).unwrap_or(word.len()));
    let prefix = unit.strip_suffix("IB").or(unit.strip_suffix('B')).unwrap_or(unit);
    let power = ["", "K", "M", "G", "T"].iter().position(|&known| known == prefix);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number * (1u64 << (10 * power)) as f64 >= 1.0 => {
            Ok((number * (1u64 << (10 * power)) as f64) as u64)
        }
        _ => Err("it must be a size of at least 1, such as 500000, 64M or 1.5G".to_owned()),
    }
}

/// Parses the format of a file of patterns or words.
pub(crate) fn word_list_format() -> impl TypedValueParser<Value = sufflex_corpus::Format> {
    keyword(&["lines", "fasta", "fastq"])
}

/// Parses one of `words`, which the help and the completions list, through the type's `FromStr`.
fn keyword<T>(words: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: Debug> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(words).map(|word| word.parse().expect("each listed word parses"))
}

#[cfg(test)]
mod tests {
    use super::size;

    #[test]
    fn sizes() {
        assert_eq!(["12", "2k", "1.5MiB", "1 GB"].map(size), [12, 2048, 3 << 19, 1 << 30].map(Ok));
        assert!(["", "0", "-1", "1e3", "nan", "M", "2Q"].iter().all(|word| size(word).is_err()));
    }
}
