//! Which sources are the targets, and which must lack a marker.

use std::collections::HashSet;

use sufflex_core::{Context, Symbol};
use sufflex_corpus::{Corpus, Escaped, Strands};
use sufflex_index::Index;

use crate::division::{By, least_sources};
use crate::error::{Error, refuse};

/// A *marker* is a word that enough of the targets have, and that occurs nowhere else.
///
/// Questions fail with [`Error::Argument`] if there is no target or nothing else, if the alphabets
/// differ, if `min_sources` is 0 or more than the targets, or if one of the `others` has a source
/// with a target's name and letters.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contrast<'a, S: Symbol = u8> {
    /// Its sources are the targets, but for those that are `excluded`.
    pub index: &'a Index<S>,
    /// The numbers of its own sources that must lack a marker.
    pub excluded: Vec<usize>,
    /// Further collections that must lack it.
    pub others: Vec<&'a Index<S>>,
    /// The least number of targets that must have it, or `None` for all of them.
    pub min_sources: Option<usize>,
    /// What a source is.
    pub by: By,
    /// On both strands a word and its reverse complement count as one.
    pub strands: Strands,
}

/// A contrast that has been checked.
pub(super) struct Sides {
    /// For each source of the index.
    pub(super) is_target: Vec<bool>,
    pub(super) min_sources: usize,
    pub(super) strands: Strands,
}

impl<'a, S: Symbol> Contrast<'a, S> {
    /// Asks for the words, on both strands, that every file of `index` has and `others` lack.
    pub fn new(index: &'a Index<S>, others: impl IntoIterator<Item = &'a Index<S>>) -> Self {
        let others = others.into_iter().collect();
        Self {
            index,
            excluded: Vec::new(),
            others,
            min_sources: None,
            by: By::Source,
            strands: Strands::Both,
        }
    }

    pub(super) fn sides(&self, context: &Context) -> Result<Sides, Error> {
        let (layout, summary) = (self.index.layout()?, self.index.summary());
        let mut is_target = vec![true; self.by.count(layout)];
        for &source in &self.excluded {
            let Some(is_target) = is_target.get_mut(source) else {
                refuse!("there is no source number {source}")
            };
            *is_target = false;
        }
        let targets = is_target.iter().filter(|&&is_target| is_target).count();
        if targets == 0 {
            refuse!("every source is in --not-in-source, so no target is left");
        } else if self.excluded.is_empty() && self.others.is_empty() {
            refuse!("markers need something that lacks them: give --not-in or --not-in-source");
        }
        let min_sources = least_sources(self.min_sources, targets, "targets")?;
        for other in &self.others {
            let (ours, theirs) = (summary.alphabet, other.summary().alphabet);
            if ours != theirs {
                refuse!(
                    "the targets are {ours} and --not-in is {theirs}: choose one with --alphabet"
                );
            }
            self.check_apart(other, &is_target, context)?;
        }
        Ok(Sides { is_target, min_sources, strands: summary.strands(self.strands) })
    }

    /// Fails if a file that holds a target is in `other` too.
    fn check_apart(
        &self,
        other: &Index<S>,
        is_target: &[bool],
        context: &Context,
    ) -> Result<(), Error> {
        let (ours, theirs) = (self.index.load_corpus(context)?, other.load_corpus(context)?);
        let layout = ours.layout();
        let holds_target = |&file: &usize| {
            layout.source_records(file).any(|record| is_target[self.by.source_of(layout, record)])
        };
        // Letters are hashed only where a name and a length are on both sides.
        let outline = |corpus, file| {
            let (name, letters) = contents(corpus, file);
            (name, letters.len())
        };
        let outlines: HashSet<_> =
            (0..theirs.layout().source_count()).map(|file| outline(theirs, file)).collect();
        let alike = (0..layout.source_count())
            .filter(holds_target)
            .filter(|&file| outlines.contains(&outline(ours, file)));
        let files: HashSet<_> = alike.map(|file| contents(ours, file)).collect();
        for file in (0..theirs.layout().source_count()).filter(|_| !files.is_empty()) {
            if files.contains(&contents(theirs, file)) {
                refuse!(
                    "'{}' is both a target and in --not-in. To set some sources of the input \
                     against the rest, name them with --not-in-source",
                    Escaped(contents(theirs, file).0)
                );
            }
        }
        Ok(())
    }

    /// Returns the context for work beside all the inputs.
    pub(super) fn beside(&self, context: &Context) -> Context {
        self.others.iter().fold(self.index.beside(context), |context, other| other.beside(&context))
    }
}

/// Returns a file's name, without the `#2` that tells two of one name apart, and its letters.
fn contents<S: Symbol>(corpus: &Corpus<S>, file: usize) -> (&[u8], &[S]) {
    let name = corpus.layout().source_name(file);
    let digits = name.iter().rev().take_while(|byte| byte.is_ascii_digit()).count();
    let name =
        name[..name.len() - digits].strip_suffix(b"#").filter(|_| digits > 0).unwrap_or(name);
    (name, &corpus.text().symbols()[By::Source.range(corpus.layout(), file)])
}
