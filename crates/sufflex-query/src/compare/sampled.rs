//! The MEMs of a query in a reference that need not be sorted for them.

use std::any::Any;
use std::ops::ControlFlow;

use sufflex_core::{Context, Symbol};
use sufflex_corpus::{Corpus, Strands};
use sufflex_index::Index;
use sufflex_search::{Match, SampledReference};

use super::query::Flow;
use crate::error::Error;

/// Samples a reference of bytes that has no engine, for as long as that is the cheaper way.
pub(super) struct Sampling<'a>(SampledReference<'a>);

impl<'a> Sampling<'a> {
    /// Returns `None` for any other reference.
    pub(super) fn new<S: Symbol>(
        index: &'a Index<S>,
        strands: Strands,
        min_len: usize,
    ) -> Result<Option<Self>, Error> {
        let bytes = (index as &dyn Any).downcast_ref::<Index>();
        let corpus =
            bytes.filter(|index| index.puts_off_sorting()).map(Index::corpus).transpose()?;
        let new = |corpus: &'a Corpus| {
            SampledReference::new(corpus.text(), strands == Strands::Both, min_len)
        };
        Ok(corpus.map(new).map(Self))
    }

    /// Gives `visit` the matches of `batch`, a corpus, in order. Returns `None`, and has given
    /// none, if an index must find them.
    pub(super) fn mems(
        &mut self,
        batch: &dyn Any,
        context: &Context,
        visit: &mut dyn FnMut(&[Match]) -> Flow,
    ) -> Result<Option<ControlFlow<()>>, Error> {
        let batch: &Corpus = batch.downcast_ref().expect("a query has its reference's symbols");
        self.0.mems(batch.text(), context)?.map(|(matches, _room)| visit(&matches)).transpose()
    }
}
