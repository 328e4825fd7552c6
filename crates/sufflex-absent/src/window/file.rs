//! The file of the minimal fragments, from which three of the structures follow without a sweep of
//! the text. `docs/index-format.md` is the specification.

use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::Path;

use bitvec::slice::BitSlice;
use sufflex_core::{Context, Position, Symbol, Text};
use sufflex_store::{Error, FileError, Kind, Mapped, Part};
use sufflex_succinct::{BitAccess, Rank, RankSelect, Select};

use super::base::Base;
use super::columns::FusionColumns;
use super::fragments::{Level, MinimalFragments};
use super::sampled::SampledColumns;
use super::sweep::TASK;
use crate::letters::Letters;

const KIND: Kind = Kind::new("absent-word columns", 1);

impl<S: Symbol, B: Rank + Select> MinimalFragments<'_, S, B> {
    /// Writes the structure, without the text, to `path`, whole or not at all.
    pub fn save(&self, path: impl AsRef<Path>, context: &Context) -> Result<(), FileError> {
        self.save_with_sparsity(path.as_ref(), 1, context)
    }

    fn save_with_sparsity(
        &self,
        path: &Path,
        k: usize,
        context: &Context,
    ) -> Result<(), FileError> {
        save(&self.base, k, path, context, |len, [firsts, lasts]| {
            copy_bits(&self.levels[len - 1].firsts, firsts);
            copy_bits(&self.levels[len - 1].lasts, lasts);
        })
    }
}

impl<'a, S: Symbol> MinimalFragments<'a, S> {
    /// Reads what this structure, [`FusionColumns`] or [`SampledColumns`] saved for `text`.
    ///
    /// Fails if the file is cut, damaged or of a later version, or was saved for another text.
    pub fn load(
        path: impl AsRef<Path>,
        text: impl Into<Text<'a, S>>,
        context: &Context,
    ) -> Result<Self, FileError> {
        load(path.as_ref(), text.into(), context, |saved| saved.fragments(context))
    }
}

impl<'a, S: Symbol> FusionColumns<'a, S> {
    /// Reads what [`MinimalFragments::load`] reads, and plants the fusion trees again. Fails if the
    /// text is too long for 32-bit positions.
    pub fn load(
        path: impl AsRef<Path>,
        text: impl Into<Text<'a, S>>,
        context: &Context,
    ) -> Result<Self, FileError> {
        Self::load_with_positions(path, text, context)
    }
}

impl<'a, S: Symbol, I: Position> FusionColumns<'a, S, I> {
    /// Writes the file of [`MinimalFragments::save`], which marks where the columns change.
    pub fn save(&self, path: impl AsRef<Path>, context: &Context) -> Result<(), FileError> {
        let levels = self.base.levels();
        save(&self.base, 1, path.as_ref(), context, |len, [firsts, lasts]| {
            let keys = self.columns.keys()[levels - len..].iter().step_by(levels);
            let mut before = I::ZERO;
            for (end, &key) in keys.enumerate() {
                if std::mem::replace(&mut before, key) != key {
                    set(firsts, key.to_usize() - 1);
                    set(lasts, end - 1);
                }
            }
        })
    }

    /// Is [`load`](FusionColumns::load) with positions of either width.
    pub fn load_with_positions(
        path: impl AsRef<Path>,
        text: impl Into<Text<'a, S>>,
        context: &Context,
    ) -> Result<Self, FileError> {
        let text = text.into();
        I::check_len(text.len())?;
        load(path.as_ref(), text, context, |Saved { base, bits, .. }| {
            Ok(Self::plant(base, 0, context, |len, visit| {
                context.step(TASK, len, 0).map(|()| bits.fragments(len).for_each(visit))
            })?)
        })
    }
}

impl<S: Symbol, B: Rank + Select> SampledColumns<'_, S, B> {
    /// Writes the file of [`MinimalFragments::save`], with the parameter k.
    pub fn save(&self, path: impl AsRef<Path>, context: &Context) -> Result<(), FileError> {
        self.fragments.save_with_sparsity(path.as_ref(), self.sparsity(), context)
    }
}

impl<'a, S: Symbol> SampledColumns<'a, S> {
    /// Reads what [`MinimalFragments::load`] reads, and takes the samples again. k is 1 if another
    /// structure wrote the file.
    pub fn load(
        path: impl AsRef<Path>,
        text: impl Into<Text<'a, S>>,
        context: &Context,
    ) -> Result<Self, FileError> {
        load(path.as_ref(), text.into(), context, |saved| {
            let k = saved.k;
            Ok(Self::with_fragments(saved.fragments(context)?, k, context)?)
        })
    }
}

/// Writes the levels, whose first and last positions `mark` sets for each length.
fn save<S: Symbol>(
    base: &Base<'_, S>,
    k: usize,
    path: &Path,
    context: &Context,
    mark: impl Fn(usize, [&mut [u64]; 2]),
) -> Result<(), FileError> {
    let (words, mut room) = (base.text.len().div_ceil(64), context.reservation(TASK));
    let mut bits = room.filled(2 * words * base.levels(), 0u64)?;
    for (len, level) in (1..).zip(bits.chunks_mut(2 * words.max(1))) {
        context.step(TASK, len, base.levels())?;
        mark(len, level.split_at_mut(words).into());
    }
    let head = [base.first_letter.to_usize(), base.sigma, k].map(|value| value as u64);
    let text = identity(base.text);
    let parts = [
        Part::new("text", &text),
        Part::new("head", &head),
        Part::new("word", base.lacked()),
        Part::new("bits", &bits),
    ];
    KIND.save(path, &parts, context)
}

/// What a file holds, once it is known to make sense for the text.
struct Saved<'a, 'f, S> {
    base: Base<'a, S>,
    bits: Bits<'f>,
    k: NonZeroUsize,
}

fn load<'a, S: Symbol, T>(
    path: &Path,
    text: Text<'a, S>,
    context: &Context,
    build: impl FnOnce(Saved<'a, '_, S>) -> Result<T, FileError>,
) -> Result<T, FileError> {
    let file = KIND.open(path, context)?;
    let built = build(Saved::read(&file, text, context)?)?;
    file.confirm_unchanged()?;
    Ok(built)
}

impl<'a, 'f, S: Symbol> Saved<'a, 'f, S> {
    fn read(file: &'f Mapped, text: Text<'a, S>, context: &Context) -> Result<Self, FileError> {
        require_text(file, text)?;
        let invalid = || file.damaged("its alphabet or its sparsity is invalid");
        let &[letter, sigma, k] = file.whole::<u64>("head")? else { return Err(invalid().into()) };
        let k = NonZeroUsize::new(usize::try_from(k).unwrap_or(usize::MAX)).ok_or_else(invalid)?;
        let (word, most) = (file.whole::<S>("word")?, S::MAX.to_usize() as u64);
        if letter > most || sigma.wrapping_sub(1) > most || word.is_empty() != (sigma == 1) {
            return Err(invalid().into());
        }
        let (letter, levels) = (S::from_usize(letter as usize), word.len().saturating_sub(1));
        // The text holds every word of the last level.
        let count = sigma.checked_pow(levels.min(64) as u32);
        let fits = levels == 0 || count.is_some_and(|count| count <= text.len() as u64);
        let bits = Bits { all: file.whole("bits")?, words: text.len().div_ceil(64) };
        let fits = fits && bits.all.len() == 2 * bits.words * levels;
        file.ensure(fits, "the lengths of its sections disagree")?;
        for len in 1..=levels {
            context.step(TASK, len, levels)?;
            file.ensure(bits.is_sound(len, text.len()), "its fragments contradict each other")?;
        }
        let base = match sigma {
            1 => Base::new(text, &Letters::new(&[letter]).map_err(|_| invalid())?, context)?,
            _ => Base::lacking(text, letter, sigma as usize, word.to_vec()),
        };
        Ok(Self { base, bits, k })
    }

    fn fragments(self, context: &Context) -> Result<MinimalFragments<'a, S>, FileError> {
        let Self { base, bits, .. } = self;
        let _room = context.reserve(TASK, size_of_val(bits.all) as u64 * 17 / 16)?;
        let level = |len| {
            let [firsts, lasts] =
                bits.level(len).map(|bits| RankSelect::new(bits, base.text.len()));
            Level { firsts, lasts }
        };
        Ok(MinimalFragments { levels: context.map(1..=base.levels(), level), base })
    }
}

/// Returns what tells one text from another: a symbol's bytes, the length, and the checksums of the
/// symbols and of the breaks.
fn identity<S: Symbol>(text: Text<'_, S>) -> [u64; 4] {
    let mut breaks = crc32fast::Hasher::new();
    text.breaks().for_each(|at| breaks.update(&(at as u64).to_le_bytes()));
    let symbols = crc32fast::hash(bytemuck::cast_slice(text.symbols()));
    [size_of::<S>() as u64, text.len() as u64, symbols.into(), breaks.finalize().into()]
}

fn require_text<S: Symbol>(file: &Mapped, text: Text<'_, S>) -> Result<(), Error> {
    let saved = file.whole::<u64>("text")?;
    if saved == identity(text) {
        return Ok(());
    }
    let &[width, len, _, _] = saved else { return Err(file.damaged("it does not name its text")) };
    let feature = format!("the text that it was saved for, of {len} {width}-byte symbols");
    Err(Error::Unsupported { path: file.path().to_owned(), feature })
}

/// For each length from 1, the first positions of its fragments and then the last ones.
#[derive(Clone, Copy)]
struct Bits<'f> {
    all: &'f [u64],
    /// The length of one bit vector.
    words: usize,
}

impl<'f> Bits<'f> {
    fn level(self, len: usize) -> [&'f [u64]; 2] {
        [2 * len - 2, 2 * len - 1].map(|vector| &self.all[vector * self.words..][..self.words])
    }

    fn fragments(self, len: usize) -> impl Iterator<Item = Range<usize>> {
        let [firsts, lasts] = self.level(len).map(ones);
        firsts.zip(lasts).map(|(first, last)| first..last + 1)
    }

    /// Tells whether a level has all that queries rely on, so that none can panic: some fragments,
    /// each of which lies in the text and holds a word, and a fragment of the level before.
    fn is_sound(self, len: usize, text_len: usize) -> bool {
        let count = |bits: &[u64]| bits.iter().map(|word| u64::from(word.count_ones())).sum();
        let [firsts, lasts]: [u64; 2] = self.level(len).map(count);
        // The first level is compared with itself.
        let mut inner = self.fragments(len.max(2) - 1);
        let mut within = inner.next();
        let is_sound = |fragment: Range<usize>| {
            if within.as_ref().is_some_and(|within| within.start < fragment.start) {
                within = inner.find(|within| within.start >= fragment.start);
            }
            let holds_one = within.as_ref().is_some_and(|within| within.end <= fragment.end);
            holds_one && fragment.len() >= len && fragment.end <= text_len
        };
        firsts > 0 && firsts == lasts && self.fragments(len).all(is_sound)
    }
}

fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    let (mut next, mut word) = (0, 0u64);
    std::iter::from_fn(move || {
        while word == 0 {
            (word, next) = (*words.get(next)?, next + 1);
        }
        let bit = word.trailing_zeros() as usize;
        word &= word - 1;
        Some(64 * (next - 1) + bit)
    })
}

fn set(words: &mut [u64], at: usize) {
    BitSlice::<u64>::from_slice_mut(words).set(at, true);
}

fn copy_bits(bits: &impl BitAccess, words: &mut [u64]) {
    BitSlice::<u64>::from_slice_mut(words)[..bits.len()].fill_with(|at| bits.bit(at));
}
