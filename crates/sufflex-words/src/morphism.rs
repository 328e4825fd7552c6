//! Morphisms and their fixed points.

mod factors;

use std::collections::BTreeMap;

use sufflex_core::{Context, Symbol};

use crate::Error;
use crate::error::{bytes, check_alphabet};
use crate::graph::Groups;

/// A map from each letter to a word of those letters that is not empty.
///
/// ```
/// let context = sufflex_words::Context::default();
/// let fibonacci = sufflex_words::Morphism::new([(b'a', "ab"), (b'b', "a")])?;
/// assert_eq!(fibonacci.fixed_point(b'a', 8, &context)?, b"abaababa");
/// assert_eq!(fibonacci.factors(b'a', 2, &context)?, [b"aa", b"ab", b"ba"]);
/// # Ok::<(), sufflex_words::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Morphism<S = u8> {
    images: BTreeMap<S, Vec<S>>,
}

impl<S: Symbol> Morphism<S> {
    /// Takes each letter with its image. Fails unless every letter that is used has exactly one
    /// image, and none is empty.
    pub fn new(rules: impl IntoIterator<Item = (S, impl AsRef<[S]>)>) -> Result<Self, Error> {
        let (letters, images): (Vec<S>, Vec<Vec<S>>) =
            rules.into_iter().map(|(letter, image)| (letter, image.as_ref().to_vec())).unzip();
        check_alphabet(&letters)?;
        let morphism = Self { images: letters.into_iter().zip(images).collect() };
        for (letter, image) in &morphism.images {
            if image.is_empty() {
                return Err(Error::Erasing(letter.to_usize()));
            }
            image.iter().try_for_each(|&used| morphism.image(used).map(drop))?;
        }
        Ok(morphism)
    }

    /// Replaces each letter of `word` by its image.
    pub fn apply(&self, word: &[S]) -> Result<Vec<S>, Error> {
        let images = word.iter().map(|&letter| self.image(letter));
        Ok(images.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// Tells whether iteration leads from every letter to every other (problem 68).
    ///
    /// Takes O(N log σ) time for σ letters whose images have N in all.
    pub fn is_irreducible(&self) -> bool {
        let letters: Vec<S> = self.images.keys().copied().collect();
        let number = |letter: &S| letters.partition_point(|other| other < letter);
        let images = self.images.values().enumerate();
        let arcs = images.flat_map(|(from, image)| image.iter().map(move |to| (from, number(to))));
        let reaches_all = |graph: Groups| {
            let mut marks = vec![None; letters.len()];
            graph.flood(0, &mut marks, &mut Vec::new());
            !marks.contains(&None)
        };
        reaches_all(Groups::new(letters.len(), arcs.clone()))
            && reaches_all(Groups::new(letters.len(), arcs.map(|(from, to)| (to, from))))
    }

    /// Returns the first `len` letters of the infinite word that grows from `first`, in
    /// O(n log σ) time. The image of `first` must be that letter and at least one more.
    pub fn fixed_point(&self, first: S, len: usize, context: &Context) -> Result<Vec<S>, Error> {
        self.check_prolongable(first)?;
        let _room = context.reserve("the fixed point", bytes(len, size_of::<S>()))?;
        let (mut word, mut read) = (Vec::with_capacity(len), 0);
        while word.len() < len {
            let image = self.image(word.get(read).copied().unwrap_or(first))?;
            word.extend_from_slice(&image[..image.len().min(len - word.len())]);
            read += 1;
        }
        Ok(word)
    }

    fn image(&self, letter: S) -> Result<&[S], Error> {
        self.images.get(&letter).map(Vec::as_slice).ok_or(Error::UnknownLetter(letter.to_usize()))
    }

    fn check_prolongable(&self, first: S) -> Result<(), Error> {
        match self.image(first)? {
            [letter, _, ..] if *letter == first => Ok(()),
            _ => Err(Error::NotProlongable(first.to_usize())),
        }
    }
}
