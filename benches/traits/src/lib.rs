//! Every implementation of every trait, with questions that are drawn from one text.

mod group;
mod numbers;
mod ranges;
mod texts;

pub use group::{Answer, Group};
use sufflex_sais::SuffixArrays;

/// The most symbols that libsais sorts into 32 bits.
const MAX_LEN: usize = i32::MAX as usize;

/// Gives `visit` one group after another. No structure of a group is built until it is asked for.
pub fn for_each_group(text: &[u8], visit: &mut dyn FnMut(Group<'_>)) {
    assert!(text.len() >= 100, "the text has {} symbols, and needs at least 100", text.len());
    let first = |len: usize| SuffixArrays::new(&text[..len.min(text.len())]).expect("it fits");
    let whole = first(MAX_LEN);
    texts::sorters(whole.text(), visit);
    texts::searches(whole.view(), visit);
    texts::engines(whole.view(), visit);
    texts::extensions(whole.view(), visit);
    numbers::lcp_arrays(whole.view(), visit);
    numbers::bit_vectors(whole.view(), visit);
    numbers::predecessors(whole.view(), visit);
    drop(whole);
    // Some implementations of the others take a hundred bytes a symbol, or far more.
    numbers::minima(first(1 << 22).view(), visit);
    ranges::absent_words(first(1 << 20).text(), visit);
    let short = first(1 << 16);
    ranges::range_lcps(short.view(), visit);
    ranges::range_lcps(first(1 << 11).view(), visit);
    ranges::range_maxima(short.view(), visit);
    texts::automata(short.text(), visit);
}
