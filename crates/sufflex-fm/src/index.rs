//! The public face of the index.

use std::fmt;
use std::marker::PhantomData;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use sufflex_core::{Context, Error, ExtendMatch, Extract, Locate, Occurrences, Side, Symbol};
use sufflex_store::FileError;

use crate::parts::{Form, Parts, Reading, Transform};
use crate::symbols::Symbols;

/// A text as its Burrows–Wheeler transform, with the counts that search it from right to left.
///
/// A step takes one cache miss for up to four letters, and otherwise one for each level of a tree:
/// about half the letter's information in bits. Counting a word takes a step a symbol. With a
/// sample for every s positions (see [`Form`]), locating a suffix takes fewer than s steps and
/// extracting m symbols fewer than m + 2s, after a binary search among the pieces. The plain form
/// of up to four different bytes keeps them in two bits each, and extracts without a step.
///
/// This is the index of Ferragina and Manzini, "Opportunistic data structures with applications".
/// Its ranks are in the order of a suffix array's, but of the empty suffixes it has only the one at
/// the end of each piece. It borrows nothing, and clones share their arrays.
#[derive(Clone)]
pub struct FmIndex<S = u8> {
    pub(crate) parts: Arc<Parts>,
    symbol: PhantomData<S>,
}

impl<S: Symbol> FmIndex<S> {
    pub(crate) fn from_parts(parts: Parts) -> Self {
        Self { parts: Arc::new(parts), symbol: PhantomData }
    }

    /// Counts the occurrences of `word`. The empty word has one at each letter and at the end of
    /// each piece.
    pub fn count(&self, word: impl AsRef<[S]>) -> usize {
        self.occurrences(word.as_ref()).count()
    }

    /// Returns where the occurrences of `word` start, in order.
    pub fn find(&self, word: impl AsRef<[S]>) -> Vec<usize> {
        let mut starts = Vec::from_iter(self.occurrences(word.as_ref()).ranks());
        self.locate_batch(&mut starts);
        starts.sort_unstable();
        starts
    }

    /// Returns how the transform is stored.
    pub fn form(&self) -> Form {
        match self.parts.transform {
            Transform::Plain(_) => Form::Plain,
            Transform::Runs(_) => Form::RunLength,
        }
    }

    /// Returns the bytes of its arrays, in memory or in its file.
    pub fn size_in_bytes(&self) -> usize {
        self.parts.size_in_bytes()
    }

    /// Writes the index to `path`, whole or not at all. The bytes depend on the text and the form
    /// alone.
    pub fn save(&self, path: impl AsRef<Path>, context: &Context) -> Result<(), FileError> {
        let path = path.as_ref();
        let mut output =
            sufflex_store::OutputFile::create(path).map_err(sufflex_store::Error::at(path))?;
        self.parts
            .with_sections(|parts| sufflex_store::write(&mut output, path, parts, context))??;
        Ok(output.commit().map_err(sufflex_store::Error::at(path))?)
    }

    /// Maps a file that [`save`](Self::save) wrote for the same symbol type, and verifies every
    /// checksum.
    ///
    /// Replace such a file by renaming: if it is cut short while it is mapped, the system may end
    /// the process.
    pub fn load(path: impl AsRef<Path>, context: &Context) -> Result<Self, FileError> {
        let index = Self::open(path)?;
        index.parts.verify(context)?;
        Ok(index)
    }

    /// Is [`load`](Self::load) for a few searches in a large file, most of which it never reads.
    ///
    /// Searches verify the checksum of each block as they first read it, and
    /// [`confirm`](Self::confirm) tells the outcome.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        Ok(Self::from_parts(Parts::open_alone(path.as_ref(), size_of::<S>())?))
    }

    /// Fails if a search has read a damaged part of the file, and so may have answered wrongly.
    /// Ask before you use the answers.
    pub fn confirm(&self) -> Result<(), FileError> {
        Ok(self.parts.confirm()?)
    }

    /// Proves that every answer is right for the text that [`Extract`] gives, even if the file's
    /// checksums were forged. It takes a step for each letter.
    pub fn check(&self, context: &Context) -> Result<(), FileError> {
        Ok(self.parts.check(context)?)
    }

    fn clip(&self, range: &Range<usize>) -> Range<usize> {
        range.start.min(range.end).min(self.parts.len)..range.end.min(self.parts.len)
    }
}

impl<S: Symbol> fmt::Debug for FmIndex<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FmIndex")
            .field("text_len", &self.parts.len)
            .field("form", &self.form())
            .field("size_in_bytes", &self.size_in_bytes())
            .finish_non_exhaustive()
    }
}

/// Only a forged file holds a symbol that does not fit.
fn narrow<S: Symbol>(symbol: u32) -> S {
    S::from_usize(symbol as usize & S::MAX.to_usize())
}

impl<S: Symbol> ExtendMatch<S> for FmIndex<S> {
    fn side(&self) -> Side {
        Side::Left
    }

    fn root(&self) -> Occurrences {
        Occurrences::new(0..self.parts.rows, 0)
    }

    fn extend(&self, found: Occurrences, symbol: S) -> Occurrences {
        self.parts.extend(found, symbol.to_usize() as u32)
    }

    fn extend_batch(&self, found: &mut [Occurrences], symbols: &[S]) {
        self.parts.extend_batch(found, Symbols::new(symbols));
    }

    fn branches(&self, found: Occurrences, visit: &mut dyn FnMut(S, Occurrences)) {
        self.parts.branches_batch(&[found], &mut |_, symbol, longer| visit(narrow(symbol), longer));
    }

    fn branches_batch(&self, found: &[Occurrences], visit: &mut dyn FnMut(usize, S, Occurrences)) {
        self.parts
            .branches_batch(found, &mut |at, symbol, longer| visit(at, narrow(symbol), longer));
    }

    fn longest(&self, word: &[S]) -> Occurrences {
        self.parts.longest(Symbols::new(word))
    }

    fn longest_batch(&self, words: &[&[S]], _: usize, found: &mut [Occurrences]) {
        let words: Vec<_> = words.iter().map(|word| Symbols::new(word)).collect();
        let len = words.len().min(found.len());
        self.parts.longest_batch(&words, &mut found[..len]);
    }

    fn occurrences_batch(
        &self,
        words: &[&[S]],
        context: &Context,
    ) -> Result<Vec<Occurrences>, Error> {
        const JOB: usize = 1 << 12;
        let mut found = vec![Occurrences::default(); words.len()];
        let jobs = words.chunks(JOB).zip(found.chunks_mut(JOB)).enumerate();
        let results = context.map(jobs, |(job, (some, found))| {
            context.step("searching for patterns", job * JOB, words.len())?;
            self.longest_batch(some, 0, found);
            let short =
                found.iter_mut().zip(some).filter(|(found, word)| found.depth() < word.len());
            short.for_each(|(found, _)| *found = Occurrences::default());
            Ok(())
        });
        results.into_iter().collect::<Result<(), _>>().map(|()| found)
    }
}

impl<S: Symbol> Locate<S> for FmIndex<S> {
    fn locate(&self, mut rank: usize) -> usize {
        self.parts.locate_batch(std::slice::from_mut(&mut rank));
        rank
    }

    fn locate_batch(&self, ranks: &mut [usize]) {
        self.parts.locate_batch(ranks);
    }

    fn locate_cost(&self) -> usize {
        match self.parts.reading {
            Reading::Letters(_) => self.parts.samples.rate,
            Reading::Walks(_) => 2 * self.parts.samples.rate + 16,
        }
    }
}

impl<S: Symbol> Extract<S> for FmIndex<S> {
    fn text_len(&self) -> usize {
        self.parts.len
    }

    fn extract<'a>(&'a self, range: Range<usize>, buffer: &'a mut Vec<S>) -> &'a [S] {
        let range = self.clip(&range);
        buffer.clear();
        buffer.resize(range.len(), S::ZERO);
        self.parts.extract(&[range], bytemuck::cast_slice_mut(buffer));
        buffer
    }

    fn first_break(&self, range: Range<usize>) -> Option<usize> {
        self.parts.pieces.first_break(self.clip(&range))
    }

    fn extract_batch(&self, ranges: &[Range<usize>], visit: &mut dyn FnMut(usize, &[S])) {
        let (mut group, mut buffer, mut done) = (Vec::new(), Vec::new(), 0);
        while done < ranges.len() {
            buffer.clear();
            while let Some(range) = ranges.get(done + group.len()).map(|range| self.clip(range)) {
                buffer.resize(buffer.len() + range.len(), S::ZERO);
                group.push(range);
                if group.len() == 128 || buffer.len() >= 1 << 16 {
                    break;
                }
            }
            self.parts.extract(&group, bytemuck::cast_slice_mut(&mut buffer));
            let mut rest = &buffer[..];
            for range in group.drain(..) {
                visit(done, rest.split_off(..range.len()).unwrap_or_default());
                done += 1;
            }
        }
    }
}
