//! The selected words, from the sorted suffixes.

use std::cmp::Ordering;
use std::ops::ControlFlow;

use sufflex_core::{Position, Symbol, complement};
use sufflex_corpus::Strands;
use sufflex_repeats::{Factors, factors_with_sources, frequent_factors};

use super::podium;
use super::selection::Selection;
use crate::error::Error;
use crate::order::Sink;
use crate::strands::{Opened, View};

/// Selected words that have the same occurrences.
pub(super) struct Found {
    pub(super) factors: Factors,
    pub(super) count: usize,
    pub(super) sources: Option<usize>,
}

pub(super) fn select<S: Symbol, I: Position>(
    view: View<'_, S, I>,
    opened: &Opened<'_, S>,
    selection: &Selection,
    sink: Sink<'_, Found>,
) -> Result<(), Error> {
    let strands = if opened.mirror.is_some() { Strands::Both } else { Strands::Forward };
    let spread =
        selection.sources.as_ref().map(|wanted| (wanted, selection.by.map(opened.layout, strands)));
    let (most, lens, context) = (*selection.counts.end(), &selection.lens, &opened.context);
    podium::keep(*selection.counts.start(), selection.top, &mut |least, judge| {
        let mut offer = |mut factors: Factors, count: usize, sources| {
            let taken = judge(count, factors.max_len - factors.min_len + 1)?;
            factors.max_len = factors.min_len + taken - 1;
            if taken == 0 {
                ControlFlow::Continue(())
            } else {
                sink(Found { factors, count, sources })
            }
        };
        let mut sift = |factors: Factors, sources: Option<usize>| {
            let Factors { ref ranks, min_len, max_len } = factors;
            if !selection.canonical {
                let count = ranks.len();
                return offer(factors, count, sources);
            }
            let suffix = &view.text().symbols()[view.start(ranks.start)..];
            (min_len..=max_len).take_while(|_| ranks.len() >= least.get()).try_for_each(|len| {
                let word = suffix[..len].iter().copied();
                let count = match word.clone().cmp(word.rev().map(complement)) {
                    Ordering::Less => ranks.len(),
                    Ordering::Equal => ranks.len() / 2,
                    Ordering::Greater => 0,
                };
                match (least.get()..=most).contains(&count) {
                    true => offer(
                        Factors { ranks: ranks.clone(), min_len: len, max_len: len },
                        count,
                        sources,
                    ),
                    false => ControlFlow::Continue(()),
                }
            })
        };
        let counts = least.get()..=if selection.canonical { most.saturating_mul(2) } else { most };
        Ok(match &spread {
            None => {
                frequent_factors(view, counts, lens.clone(), context, |factors| sift(factors, None))
            }
            Some((wanted, sources)) => factors_with_sources(
                view,
                sources,
                counts,
                lens.clone(),
                context,
                |factors, count| {
                    if wanted.contains(&count) {
                        sift(factors, Some(count))
                    } else {
                        ControlFlow::Continue(())
                    }
                },
            ),
        }?)
    })
}
