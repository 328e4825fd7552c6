//! Building an index, in batches if memory is short.
//!
//! The batches run from the text's end to its start. Backward search in the transform so far gives
//! each new suffix its place among the old ones, the new ones are sorted among themselves, and their
//! letters are put in at those places. The result is the transform of a longer end of the text, so
//! it does not depend on where the batches were cut.

mod batch;
mod finish;
mod growing;
mod sorter;
mod source;

use sufflex_core::{Context, Error, Symbol, Text};
use sufflex_sais::{Sais, SuffixSorter};

use crate::digits::Plain;
use crate::index::FmIndex;
use crate::parts::{Form, Parts};
use crate::samples::RATE;
use batch::{Batch, Scratch};
use growing::Growing;
use sorter::{AnySorter, Sorter};
use source::{Source, TASK};

/// Each batch copies the transform, so their number is bounded to keep the time linear.
const MAX_BATCHES: usize = 100;
/// Larger batches sort more slowly, and save little copying.
const MAX_BATCH: usize = 1 << 28;

/// The choices in building an [`FmIndex`].
///
/// Building takes O(n) steps for n symbols. With about 8 bytes for each byte of text it sorts all
/// suffixes at once. Under a smaller memory budget it works in up to 100 batches, which for DNA
/// needs about 1.4 bytes a symbol. The index does not depend on the budget or on the threads.
///
/// ```
/// use sufflex_fm::{Builder, Context, Form};
///
/// let context = Context::default().with_threads(2).with_memory_budget(1 << 30);
/// let index = Builder::new().with_form(Form::RunLength).build(&[7u32, 70_000, 7], &context)?;
/// assert_eq!(index.count([7]), 2);
/// # Ok::<(), sufflex_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Builder<T = Sais> {
    choices: Choices,
    sorter: T,
}

#[derive(Clone, Copy, Debug, Default)]
struct Choices {
    form: Option<Form>,
    batch: Option<usize>,
}

impl<S: Symbol> FmIndex<S> {
    /// Indexes `text` on one thread, in the smaller form. [`Builder`] has the other choices.
    pub fn new<'a>(text: impl Into<Text<'a, S>>) -> Result<Self, Error> {
        Builder::new().build(text, &Context::default())
    }
}

impl Builder {
    /// Returns a builder that picks the smaller form.
    pub fn new() -> Self {
        Self::default()
    }
}

impl<T: SuffixSorter> Builder<T> {
    /// Sorts the suffixes of each batch with `sorter`.
    pub fn with_sorter<U: SuffixSorter>(self, sorter: U) -> Builder<U> {
        Builder { choices: self.choices, sorter }
    }

    /// Asks for one form.
    #[must_use]
    pub fn with_form(self, form: Form) -> Self {
        Self { choices: Choices { form: Some(form), ..self.choices }, ..self }
    }

    /// Sets the positions of a batch, whatever the budget.
    #[doc(hidden)]
    #[must_use]
    pub fn with_batch(self, positions: usize) -> Self {
        let batch = Some(positions.clamp(1, MAX_BATCH));
        Self { choices: Choices { batch, ..self.choices }, ..self }
    }

    /// Indexes `text`, which may have up to 2³⁶ symbols.
    pub fn build<'a, S: Symbol>(
        self,
        text: impl Into<Text<'a, S>>,
        context: &Context,
    ) -> Result<FmIndex<S>, Error> {
        let source = Source::new(text.into(), None, context)?;
        self.choices.run(&source, Box::new(self.sorter), context).map(FmIndex::from_parts)
    }

    /// Indexes `forward`, a break, and `forward` reversed with each letter's `complement`. The
    /// second strand is never held whole.
    ///
    /// # Panics
    ///
    /// If the symbols are not bytes.
    pub fn build_both_strands<'a, S: Symbol>(
        self,
        forward: impl Into<Text<'a, S>>,
        complement: impl Fn(S) -> S,
        context: &Context,
    ) -> Result<FmIndex<S>, Error> {
        assert!(size_of::<S>() == 1, "only a text of bytes has two strands");
        let complements =
            std::array::from_fn(|byte| complement(S::from_usize(byte)).to_usize() as u8);
        let source = Source::new(forward.into(), Some(complements), context)?;
        self.choices.run(&source, Box::new(self.sorter), context).map(FmIndex::from_parts)
    }
}

impl Choices {
    fn run(
        self,
        source: &Source<'_>,
        sorter: Box<dyn AnySorter + '_>,
        context: &Context,
    ) -> Result<Parts, Error> {
        // A batch's codes leave room for the break, and for two more while it is sorted.
        match source.letters.len() + 2 {
            ..0x100 => self.run_with::<u8>(source, sorter, context),
            0x100..0x1_0000 => self.run_with::<u16>(source, sorter, context),
            _ => self.run_with::<u32>(source, sorter, context),
        }
    }

    fn run_with<C: Symbol>(
        self,
        source: &Source<'_>,
        sorter: Box<dyn Sorter<C> + '_>,
        context: &Context,
    ) -> Result<Parts, Error> {
        let mut growing = Growing::new(source)?;
        // The last position stands for the end of the text, which is one more break.
        let len = source.len + 1;
        let lines = 64 * Plain::line_count(growing.final_digits);
        let kept = 2 * lines + 13 * (len / RATE) + 48 * source.pieces.len();
        let kept = (kept + 192 * source.letters.len()) as u64;
        // The bytes for each position of a batch: two codes and a suffix. One batch of many has two
        // places as well, and two more below the root.
        let alone = 2 * size_of::<C>() as u64 + 4;
        let merged = alone + if growing.tree.is_flat() { 17 } else { 33 };
        let own = |batch: usize| kept + batch as u64 * if batch < len { merged } else { alone };
        // The sorter reserves its own.
        let sorting = |batch: usize| 2 * batch as u64 + (1 << 18);
        let fits = |batch| context.require_memory(TASK, own(batch) + sorting(batch));

        let batch = match self.batch {
            Some(batch) => batch.min(len),
            None if len < u32::MAX as usize && fits(len).is_ok() => len,
            None => {
                let least = len.div_ceil(MAX_BATCHES).clamp(len.min(1 << 12), MAX_BATCH);
                fits(if own(least) + sorting(least) < own(len) + sorting(len) {
                    least
                } else {
                    len
                })?;
                let left = context.memory_budget().unwrap_or(u64::MAX) - kept - sorting(0);
                (left / (merged + 2)).clamp(least as u64, MAX_BATCH as u64) as usize
            }
        };
        let mut room = context.reserve(TASK, own(batch))?;
        // With several batches, the bar follows them and not each one's sort.
        let inner =
            if batch < len { context.clone().with_progress(|_| {}) } else { context.clone() };
        let mut scratch = Scratch::new(sorter, batch, batch < len)?;
        for start in (0..len).step_by(batch).rev() {
            context.step(TASK, len.saturating_sub(start + batch), len)?;
            let range = start..len.min(start + batch);
            let sorted = Batch::<C>::new(source, range, growing.known(), &mut scratch, &inner)?;
            growing.take_in(sorted, &inner)?;
        }
        drop(scratch);
        room.shrink(own(batch) - kept);
        context.step(TASK, len, len)?;
        finish::finish(growing, source, self.form, context)
    }
}
