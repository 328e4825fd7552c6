//! The factors of a fixed point, without building a prefix that holds them all.
//!
//! A word of m letters in θᵏ(c) lies inside θᵏ⁻¹ of one letter of θ(c), or else over a joint
//! between those. So only the m − 1 letters at either end of each θᵏ(c) need be kept. Once all are
//! that long, the fixed point is a product of them, and its factors of two letters name the joints.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow;

use sufflex_core::{Collection, Context, Symbol};
use sufflex_sais::{Sais, SuffixArrays, SuffixSorter};

use super::Morphism;
use crate::Error;
use crate::error::bytes;

const TASK: &str = "the factors";

/// A visitor of words that stops with `Ok`, or fails.
type Visitor<'a, S> = &'a mut dyn FnMut(&[S]) -> Result<ControlFlow<()>, Error>;

/// The first and the last letters of a word: as many as a factor can reach, or the whole word.
struct Ends<S> {
    head: Vec<S>,
    tail: Vec<S>,
}

impl<S: Symbol> Morphism<S> {
    /// Tells whether `pattern` occurs in the infinite word that grows from `first`. The morphism
    /// must be [irreducible](Self::is_irreducible).
    ///
    /// It looks only round the joints of the iterated images (problem 68). For a pattern of m
    /// letters, and σ letters whose images have N in all, that takes O((Nσ log m + σ²)(m + log σ))
    /// time and O(σm + σ²) space, however late the first occurrence is.
    ///
    /// ```
    /// let thue = sufflex_words::Morphism::new([(b'a', "ab"), (b'b', "ba")])?;
    /// assert!(thue.occurs(b'a', b"abab", &Default::default())?);
    /// assert!(!thue.occurs(b'a', b"ababa", &Default::default())?);
    /// # Ok::<(), sufflex_words::Error>(())
    /// ```
    pub fn occurs(&self, first: S, pattern: &[S], context: &Context) -> Result<bool, Error> {
        self.check_recurrent(first)?;
        let Some(&start) = pattern.first() else { return Ok(true) };
        let borders: Vec<u64> = sufflex_quasi::border_array(pattern, context)?;
        let _room = context.reserve(TASK, bytes(borders.len(), 8))?;
        let found = self.for_each_joint(pattern.len(), context, &mut |joint| {
            let mut matched = 0;
            Ok(joint.iter().try_for_each(|&letter| {
                while matched > 0 && pattern[matched] != letter {
                    matched = borders[matched - 1] as usize;
                }
                matched += usize::from(matched > 0 || start == letter);
                if matched == pattern.len() {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            }))
        })?;
        Ok(found.is_break())
    }

    /// Lists in order the factors of `len` letters of the infinite word that grows from `first`.
    /// The morphism must be [irreducible](Self::is_irreducible).
    ///
    /// It sorts the suffixes of the words that [`occurs`](Self::occurs) looks at, in the same time,
    /// and then takes O(Fm) to write F factors of m letters. The book's trie (problem 68) would
    /// read the image of each factor.
    pub fn factors(&self, first: S, len: usize, context: &Context) -> Result<Vec<Vec<S>>, Error> {
        self.factors_with_sorter(first, len, Sais::new(), context)
    }

    /// Lists the [`factors`](Self::factors), from the suffix array that `sorter` builds.
    pub fn factors_with_sorter(
        &self,
        first: S,
        len: usize,
        sorter: impl SuffixSorter,
        context: &Context,
    ) -> Result<Vec<Vec<S>>, Error> {
        self.check_recurrent(first)?;
        if len == 0 {
            return Ok(vec![Vec::new()]);
        }
        let (mut symbols, mut breaks, mut room) =
            (Vec::new(), Vec::new(), context.reservation(TASK));
        let _ = self.for_each_joint(len, context, &mut |joint| {
            if joint.len() >= len {
                room.extend(&mut symbols, joint)?;
                room.push(&mut breaks, symbols.len())?;
                room.push(&mut symbols, S::ZERO)?;
            }
            Ok(ControlFlow::Continue(()))
        })?;
        let joints = Collection::new(symbols, breaks)?;
        let arrays = SuffixArrays::<S>::with_sorter(&joints, sorter, context)?;
        let (text, ranks) = (joints.text(), arrays.suffixes().iter().zip(arrays.lcp()));
        let new = ranks.filter(|&(_, &common)| (common as usize) < len);
        let factors = new.filter_map(|(&start, _)| text.suffix(start as usize).get(..len));
        let count = factors.clone().count();
        room.grow(bytes(text.len(), 9) + bytes(count, len * size_of::<S>() + 32))?;
        let mut listed = Vec::with_capacity(count);
        listed.extend(factors.map(<[S]>::to_vec));
        Ok(listed)
    }

    fn check_recurrent(&self, first: S) -> Result<(), Error> {
        self.check_prolongable(first)?;
        if self.is_irreducible() { Ok(()) } else { Err(Error::Reducible) }
    }

    /// Visits factors of the fixed point that hold, between them, all those of `len` letters.
    fn for_each_joint(
        &self,
        len: usize,
        context: &Context,
        visit: Visitor<'_, S>,
    ) -> Result<ControlFlow<()>, Error> {
        let reach = len.max(2) - 1;
        // Two levels of ends, and the joint.
        let words = 4 * self.images.len() + 2;
        let _room = context.reserve(
            TASK,
            bytes(reach, size_of::<S>()).saturating_add(64).saturating_mul(words as u64),
        )?;
        let alone = |&letter: &S| (letter, Ends { head: vec![letter], tail: vec![letter] });
        let mut level: BTreeMap<S, Ends<S>> = self.images.keys().map(alone).collect();
        let mut joint = Vec::with_capacity(2 * reach);
        while level.values().any(|ends| ends.head.len() < reach) {
            let mut next = BTreeMap::new();
            for (&letter, image) in &self.images {
                let mut head = Vec::with_capacity(reach);
                joint.clear();
                for part in image.iter().map(|letter| &level[letter]) {
                    context.step("listing factors", 0, 0)?;
                    head.extend(part.head.iter().take(reach - head.len()));
                    joint.extend(&part.head);
                    if visit(&joint)?.is_break() {
                        return Ok(ControlFlow::Break(()));
                    }
                    joint.truncate(joint.len() - part.head.len());
                    joint.extend(&part.tail);
                    joint.drain(..joint.len().saturating_sub(reach));
                }
                next.insert(letter, Ends { head, tail: joint.clone() });
            }
            level = next;
        }
        // The factors of two letters are those inside an image, and those between the images of two.
        let inner = self.images.values().flat_map(|image| image.windows(2));
        let (mut seen, mut room) = (BTreeSet::new(), context.reservation(TASK));
        for inner in inner {
            let mut pair = [inner[0], inner[1]];
            while seen.insert(pair) {
                context.step("listing factors", 0, 0)?;
                room.grow(24)?;
                joint.clear();
                joint.extend(level[&pair[0]].tail.iter().chain(&level[&pair[1]].head));
                if visit(&joint)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
                let [left, right] = pair.map(|letter| &self.images[&letter]);
                pair = [left[left.len() - 1], right[0]];
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
