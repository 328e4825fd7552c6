//! A reference and the strands of a query, sorted as one text.

use std::ops::ControlFlow;

use bitvec::vec::BitVec;
use sufflex_core::{Collection, Context, LcpAccess, Position, SuffixView};
use sufflex_corpus::{Alphabet, Corpus, Strands};
use sufflex_index::Arrays;
use sufflex_repeats::{
    Pair, count_maximal_matches, join, longest_common_substring, maximal_matches,
    maximal_unique_matches,
};
use sufflex_succinct::CompactLcp;

use super::{Inputs, MatchKind};
use crate::export::suffixes_and_lcp;
use crate::strands::{Mirror, View};
use crate::view::with_view;
use crate::{Error, Sink};

const TASK: &str = "comparing the inputs";

/// The reference's forward strand, a break, and the query's strands. The reference's other strand
/// would only give the mirror image of each match.
pub(super) struct Joined<'a> {
    pub(super) reference: &'a Corpus,
    pub(super) query: &'a Corpus,
    pub(super) query_start: usize,
    /// Between the strands of the query.
    pub(super) mirror: Option<Mirror>,
    /// What is left of the budget.
    pub(super) context: Context,
    text: Collection,
    suffixes: Suffixes,
    lcp: CompactLcp,
}

enum Suffixes {
    Narrow(Vec<u32>),
    Wide(Vec<u64>),
}

impl<'a> Joined<'a> {
    pub(super) fn new(inputs: Inputs<'a>, context: &Context) -> Result<Self, Error> {
        let (reference, query) = (inputs.reference.corpus()?, inputs.query.corpus()?);
        if reference.alphabet() != query.alphabet() {
            return Err(Error::Argument(format!(
                "the reference's alphabet is {} and the query's is {}: choose one for both",
                reference.alphabet(),
                query.alphabet()
            )));
        }
        let context = context.holding(inputs.reference.held_bytes() + inputs.query.held_bytes());
        let text = match (inputs.strands, query.alphabet()) {
            (Strands::Both, Alphabet::Dna) => {
                join(reference.text(), &query.both_strands(&context)?, &context)?
            }
            _ => join(reference.text(), query.text(), &context)?,
        };
        let (len, query_start) = (text.text().len(), reference.text().len() + 1);
        let context = context.holding((len + len / 7) as u64);
        let (suffixes, lcp, width) = if u32::check_len(len).is_ok() {
            let (suffixes, lcp) = suffixes_and_lcp(text.text(), &context)?;
            (Suffixes::Narrow(suffixes), lcp, 4)
        } else {
            let (suffixes, lcp) = suffixes_and_lcp(text.text(), &context)?;
            (Suffixes::Wide(suffixes), lcp, 8)
        };
        let context = context.holding((width * len + lcp.size_in_bytes()) as u64);
        let mirror = Mirror::of(query, len - query_start, query_start);
        Ok(Self { reference, query, query_start, mirror, context, text, suffixes, lcp })
    }

    pub(super) fn len(&self) -> usize {
        self.lcp.len()
    }

    fn arrays(&self) -> Result<Arrays<'_>, Error> {
        let (text, lcp) = (self.text.text(), &self.lcp);
        Ok(match &self.suffixes {
            Suffixes::Narrow(suffixes) => Arrays::Narrow(SuffixView::new(text, suffixes, lcp)?),
            Suffixes::Wide(suffixes) => Arrays::Wide(SuffixView::new(text, suffixes, lcp)?),
        })
    }

    pub(super) fn count_mems(&self, min_len: usize) -> Result<u128, Error> {
        Ok(with_view!(self.arrays()?, view => {
            count_maximal_matches(view, self.query_start, min_len, &self.context)?
        }))
    }

    pub(super) fn list(
        &self,
        kind: MatchKind,
        min_len: usize,
        sink: Sink<'_, Pair>,
    ) -> Result<(), Error> {
        with_view!(self.arrays()?, view => self.list_in(view, kind, min_len, sink))
    }

    fn list_in<I: Position>(
        &self,
        view: View<'_, I>,
        kind: MatchKind,
        min_len: usize,
        sink: Sink<'_, Pair>,
    ) -> Result<(), Error> {
        let (start, context) = (self.query_start, &self.context);
        match (kind, self.mirror) {
            (MatchKind::Mem, _) => maximal_matches(view, start, min_len, context, sink)?,
            (MatchKind::Mum, None) => {
                maximal_unique_matches(view, &[start], min_len, context, sink)?
            }
            (MatchKind::Mum, Some(mirror)) => self.mums_of_both(view, mirror, min_len, sink)?,
            (MatchKind::MumPerStrand, _) => {
                maximal_unique_matches(view, &self.strand_starts(), min_len, context, sink)?
            }
            (MatchKind::Longest, _) => {
                let longest = longest_common_substring(view, start, context)?;
                let _ = longest.filter(|pair| pair.len >= min_len).map(sink);
            }
        }
        Ok(())
    }

    /// Lists in order where each strand of each query record starts.
    fn strand_starts(&self) -> Vec<usize> {
        let records = (0..self.query.record_count()).map(|record| {
            let range = self.query.range(record);
            (self.query_start + range.start, range.len())
        });
        let images =
            records.clone().rev().filter_map(|(at, len)| Some(self.mirror?.image(at, len)));
        records.map(|(start, _)| start).chain(images).collect()
    }

    /// Lists the MUMs whose word does not lie on the reference's other strand either.
    ///
    /// That strand is not in the text. But the word's reverse complement is, as the image of its
    /// one site in the query, and that image is unique exactly if the reference lacks it.
    fn mums_of_both<I: Position>(
        &self,
        view: View<'_, I>,
        mirror: Mirror,
        min_len: usize,
        sink: Sink<'_, Pair>,
    ) -> Result<(), Error> {
        // The start of the image, the start in the reference, and the length. No two have the same
        // image start: the shorter word would occur twice in the reference.
        let (mut candidates, mut fits) = (Vec::<[I; 3]>::new(), Ok(()));
        let keep: Sink<'_, Pair> = &mut |Pair { first, second, len }| {
            if candidates.len() == candidates.capacity() {
                let bytes = 2 * size_of_val(&candidates[..]) + view.len() / 8;
                fits = self.context.require_memory(TASK, bytes as u64);
            }
            if fits.is_err() {
                return ControlFlow::Break(());
            }
            candidates.push([mirror.image(second, len), first, len].map(I::from_usize));
            ControlFlow::Continue(())
        };
        maximal_unique_matches(view, &[self.query_start], min_len, &self.context, keep)?;
        fits?;
        candidates.sort_unstable();
        let mut is_image: BitVec = BitVec::repeat(false, view.len());
        candidates.iter().for_each(|[image, ..]| is_image.set(image.to_usize(), true));
        for (rank, start) in view.suffixes().iter().enumerate() {
            if !is_image[start.to_usize()] {
                continue;
            }
            let place = candidates.partition_point(|[image, ..]| image < start);
            let [image, first, len] = candidates[place].map(I::to_usize);
            let is_unique = (rank..view.len().min(rank + 2)).all(|at| view.lcp().value(at) < len);
            if is_unique && sink(Pair { first, second: mirror.image(image, len), len }).is_break() {
                break;
            }
        }
        Ok(())
    }
}
