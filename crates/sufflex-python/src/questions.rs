//! The questions of `sufflex-query`, answered as columns in the order of the command line's.

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use sufflex_core::Context;
use sufflex_corpus::{Corpus, Site, Source, Strands};
use sufflex_index::Index;
use sufflex_query::repeats::FamilyKind;
use sufflex_query::window::Measure;
use sufflex_query::{Order, Windows, absent, quasi, repeats, unique, window};

use crate::columns::{Columns, MISSING, strand_number};
use crate::failure::{Failure, Outcome, invalid};

/// What every question comes with.
#[derive(Clone, Copy)]
pub(crate) struct Asked<'a> {
    pub(crate) index: &'a Index,
    pub(crate) strands: Strands,
    pub(crate) limit: Option<usize>,
    pub(crate) context: &'a Context,
}

/// The least and the greatest length, whether only the shortest are wanted, and the letters.
#[derive(FromPyObject)]
pub(crate) struct AbsentWords(usize, Option<usize>, bool, Option<PyBackedBytes>);

#[derive(FromPyObject)]
pub(crate) enum WindowChoice {
    Sliding(NonZeroUsize, NonZeroUsize),
    Bed(PathBuf),
    Listed(Option<Vec<Region>>),
}

#[derive(FromPyObject)]
pub(crate) enum Region {
    Samtools(String),
    Range(String, usize, usize),
}

impl Region {
    fn site(&self, corpus: &Corpus) -> Outcome<Site> {
        Ok(match *self {
            Self::Samtools(ref region) => corpus.parse_region(region)?,
            Self::Range(ref name, start, end) => match corpus.record_named(name.as_bytes()) {
                Some(record) => Site { record, start, end, strand: sufflex_corpus::Strand::Plus },
                None => return Err(invalid(format_args!("no record is named {name:?}"))),
            },
        })
    }
}

impl Asked<'_> {
    pub(crate) fn gather<E: Into<Failure>>(
        self,
        count: usize,
        fill: impl FnOnce(&mut Columns) -> Result<(), E>,
    ) -> Outcome<Columns> {
        let mut columns = Columns::new(count, self.limit, self.context);
        fill(&mut columns).map_err(Into::into)?;
        columns.finish()
    }

    fn order(self) -> Order {
        self.limit.map_or(Order::Sorted, Order::SortedUpTo)
    }

    pub(crate) fn repeats(self, kind: &str, min_len: Option<usize>) -> Outcome<Columns> {
        let (Self { index, context, .. }, order) = (self, self.order());
        let strands = if kind == "tandem" { Strands::Forward } else { self.strands };
        let min_len = min_len.map_or_else(|| repeats::unlikely_len(index, strands), Ok)?;
        let families = |kind| {
            self.gather(5, |columns| {
                repeats::families(index, strands, kind, min_len, order, context, &mut |row| {
                    columns.push_site(row.site, &[row.family, strand_number(row.site)])
                })
            })
        };
        match kind {
            "pairs" => self.gather(8, |columns| {
                // Sorted pairs wait on disk, so a list that could never be returned is refused first.
                let count = repeats::count_pairs(index, strands, min_len, context)?;
                let count = count.min(self.limit.unwrap_or(usize::MAX) as u128) as u64;
                context.require_memory("the pairs (try a limit)", count.saturating_mul(88))?;
                repeats::pairs(index, strands, min_len, order, context, &mut |pair| {
                    let Site { record, start, end, .. } = pair.second;
                    columns.push_site(
                        pair.first,
                        &[record, start, end, end - start, strand_number(pair.second)],
                    )
                })
            }),
            "maximal" => families(FamilyKind::Maximal),
            "supermaximal" => families(FamilyKind::Supermaximal),
            "regions" => self.gather(3, |columns| {
                repeats::regions(index, strands, min_len, context, &mut |site| {
                    columns.push_site(site, &[])
                })
            }),
            "tandem" => self.gather(4, |columns| {
                repeats::tandems(index, min_len, order, context, &mut |run| {
                    columns.push_site(run.site, &[run.period])
                })
            }),
            _ => Err(invalid(format_args!("there is no kind {kind:?}"))),
        }
    }

    pub(crate) fn unique(self, kind: &str, k: usize) -> Outcome<Columns> {
        let Self { index, strands, context, .. } = self;
        match kind {
            "minimal" | "shortest" => self.gather(3, |columns| {
                let list = if kind == "minimal" { unique::minimal } else { unique::shortest };
                list(index, strands, context, &mut |site| columns.push_site(site, &[]))
            }),
            "lengths" | "mappability" => self.gather(4, |columns| {
                let mut push = |level: unique::Level| columns.push_site(level.site, &[level.value]);
                match kind {
                    "lengths" => unique::lens(index, strands, context, &mut push),
                    _ => unique::occurrences(index, strands, k, context, &mut push),
                }
            }),
            _ => Err(invalid(format_args!("there is no kind {kind:?}"))),
        }
    }

    pub(crate) fn absent(self, words: &AbsentWords, count: bool) -> Outcome<Columns> {
        let Self { index, strands, context, .. } = self;
        let AbsentWords(min_len, max_len, shortest, letters) = words;
        let mut selection =
            if *shortest { absent::Selection::shortest() } else { Default::default() };
        selection = selection.with_lens(*min_len..=max_len.unwrap_or(usize::MAX));
        if let Some(letters) = letters {
            selection = selection.with_letters(letters);
        }
        self.gather(1 + usize::from(count), |columns| {
            if count {
                let counts = absent::counts(index, strands, &selection, context)?;
                let _ = counts
                    .into_iter()
                    .try_for_each(|(len, count)| columns.push(&[len, count as usize]));
                return Ok(());
            }
            let mut push = |word: &[u8]| columns.push_word(&[word.len()], word);
            absent::words(index, strands, &selection, self.order(), context, &mut push)
        })
    }

    fn windows(self, choice: WindowChoice) -> Outcome<Windows> {
        let corpus = self.index.corpus()?;
        Ok(match choice {
            WindowChoice::Sliding(size, step) => Windows::Sliding { size, step },
            WindowChoice::Bed(path) => {
                Windows::Regions(corpus.read_regions(&Source::Path(path), self.context)?)
            }
            WindowChoice::Listed(None) => Windows::Records,
            WindowChoice::Listed(Some(regions)) => Windows::Regions(
                regions.iter().map(|region| region.site(corpus)).collect::<Outcome<_>>()?,
            ),
        })
    }

    pub(crate) fn window(
        self,
        measure: &str,
        windows: WindowChoice,
        min_len: usize,
        letters: Option<&[u8]>,
    ) -> Outcome<Columns> {
        let (Self { index, context, .. }, windows) = (self, &self.windows(windows)?);
        let repeats = |measure| {
            self.gather(6, |columns| {
                window::longest_repeats(index, windows, measure, min_len, context, &mut |row| {
                    let repeat =
                        row.repeat.map_or([0, MISSING, MISSING], |r| [r.len, r.first, r.second]);
                    columns.push_site(row.window, &repeat)
                })
            })
        };
        match measure {
            "repeat" => repeats(Measure::Repeat),
            "lcp" => repeats(Measure::Lcp),
            "absent" => self.gather(4, |columns| {
                absent::in_windows(index, windows, letters, context, &mut |site, word| match word
                    .unwrap_or_default()
                {
                    word if word.len() < min_len => ControlFlow::Continue(()),
                    word => {
                        columns.push_word(&[site.record, site.start, site.end, word.len()], word)
                    }
                })
            }),
            _ => Err(invalid(format_args!("there is no measure {measure:?}"))),
        }
    }

    pub(crate) fn quasi(self, windows: WindowChoice) -> Outcome<Columns> {
        let windows = &self.windows(windows)?;
        self.gather(10, |columns| {
            quasi::shortest(self.index, windows, self.context, &mut |row| {
                let quasi::Shortest {
                    period,
                    border,
                    cover,
                    left_seed,
                    right_seed,
                    seed,
                    seed_start,
                    ..
                } = row;
                columns.push_site(
                    row.window,
                    &[period, border, cover, left_seed, right_seed, seed, seed_start],
                )
            })
        })
    }
}
