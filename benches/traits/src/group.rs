//! The implementations of one trait, over one input.

use std::fmt;
use std::ops::Range;

use sufflex_bench::Rng;

/// The queries of each question, unless a group asks fewer.
pub(crate) const QUERIES: usize = 1 << 16;

/// A built structure. It answers all the queries of the question of that number, and returns a sum
/// on which all implementations agree.
pub type Answer<'a> = Box<dyn Fn(usize) -> usize + 'a>;

type Build<'a> = Box<dyn Fn() -> Answer<'a> + 'a>;

/// The implementations of one trait, over one input.
pub struct Group<'a> {
    /// The trait, and what its input is.
    pub title: String,
    /// The symbols that the input is made from.
    pub symbols: usize,
    /// What is asked.
    pub questions: &'static [&'static str],
    /// The queries of each question.
    pub queries: usize,
    /// The name of each implementation, and how to build it.
    pub builders: Vec<(&'static str, Build<'a>)>,
}

impl Group<'_> {
    pub(crate) fn new(
        title: &str,
        symbols: usize,
        questions: &'static [&'static str],
        queries: usize,
    ) -> Self {
        Self { title: title.to_owned(), symbols, questions, queries, builders: Vec::new() }
    }
}

impl fmt::Debug for Group<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Group").field("title", &self.title).finish_non_exhaustive()
    }
}

/// Adds implementations to a group. `ask` is compiled for each, so no query is a dynamic call.
macro_rules! enter {
    (
        $group:ident, |$built:ident, $question:pat_param| $ask:expr,
        { $($name:literal: $build:expr,)+ }
    ) => {$(
        $group.builders.push(($name, Box::new(move || {
            let $built = $build;
            Box::new(move |$question| $ask)
        })));
    )+};
}
pub(crate) use enter;

/// Sums the answers to `queries`.
#[inline(always)]
pub(crate) fn sum<Q: Clone>(queries: &[Q], answer: impl Fn(Q) -> usize) -> usize {
    queries.iter().fold(0, |sum, query| sum.wrapping_add(answer(query.clone())))
}

/// Returns `count` random numbers below `bound`.
pub(crate) fn below(bound: usize, count: usize) -> Vec<usize> {
    let mut rng = Rng::new(bound as u64);
    (0..count).map(|_| rng.below(bound)).collect()
}

/// Returns `count` random ranges of `0..len`, which have `size` positions or all.
pub(crate) fn ranges(len: usize, size: usize, count: usize) -> Vec<Range<usize>> {
    let size = size.min(len);
    below(len - size + 1, count).into_iter().map(|start| start..start + size).collect()
}
