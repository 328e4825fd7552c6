//! Every algorithm against its definition.

mod factors;
mod generators;
mod sets;

fn holds(word: &[u8], factor: &[u8]) -> bool {
    factor.is_empty() || word.windows(factor.len()).any(|window| window == factor)
}

fn factors(word: &[u8], len: usize) -> std::collections::BTreeSet<&[u8]> {
    word.windows(len).collect()
}
