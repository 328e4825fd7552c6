//! Makes a corpus from records in memory.

use std::ops::Range;

use sufflex_core::{Context, Symbol};

use crate::alphabet::Alphabet;
use crate::corpus::Corpus;
use crate::error::{Error, Fault};
use crate::format::Format;
use crate::layout::Layout;
use crate::meter::Meter;
use crate::names::{Namer, push_number};
use crate::parts::Parts;
use crate::tally::Tally;
use crate::warning::Warning;

/// Makes a [`Corpus`] from records that are pushed one at a time.
#[derive(Debug)]
pub struct Builder<S = u8> {
    format: Format,
    alphabet: Option<Alphabet>,
    draft: Draft<S>,
    namer: Namer,
    name: Vec<u8>,
    meter: Meter,
    context: Context,
}

impl Builder {
    /// Starts a corpus that reports `format`. Without an `alphabet`, it gets the one that a file
    /// of that format with the same records would get.
    pub fn new(format: Format, alphabet: Option<Alphabet>, context: &Context) -> Self {
        Self { alphabet, ..Self::of_tokens(format, context) }
    }
}

impl<S: Symbol> Builder<S> {
    /// Starts a corpus of [`Alphabet::Tokens`] that reports `format`.
    pub fn of_tokens(format: Format, context: &Context) -> Self {
        let alphabet = Some(Alphabet::Tokens);
        let (draft, namer, name) = Default::default();
        let (meter, context) = (Meter::new(context), context.clone());
        Self { format, alphabet, draft, namer, name, meter, context }
    }

    /// Starts a corpus of `alphabet`, in code that is generic over the symbol.
    ///
    /// # Panics
    ///
    /// If the symbols are wider than a byte and are not tokens.
    pub fn of_alphabet(format: Format, alphabet: Alphabet, context: &Context) -> Self {
        assert!(size_of::<S>() == 1 || alphabet == Alphabet::Tokens, "{alphabet} has bytes");
        Self { alphabet: Some(alphabet), ..Self::of_tokens(format, context) }
    }

    /// Starts a source, to which the records belong that are pushed from now on.
    pub fn start_source(&mut self, name: &[u8]) {
        self.draft.start_source(name);
    }

    /// Adds a record. A repeated name becomes `name#2`, and an empty one the record's number
    /// from 1. If this fails, for want of memory, the record is left out.
    pub fn push(&mut self, name: &[u8], letters: &[S]) -> Result<(), Error> {
        let Self { draft, namer, meter, .. } = self;
        let (records, len) = (draft.name_ends.len(), draft.symbols.len());
        name.clone_into(&mut self.name);
        if name.is_empty() {
            push_number(&mut self.name, records as u64 + 1);
        }
        let pushed = draft.open_record(meter).and_then(|start| {
            meter.extend(&mut draft.symbols, letters)?;
            namer.claim(&mut self.name, meter)?;
            draft.close_record(start, &self.name, meter)
        });
        pushed.map_err(|fault| {
            draft.truncate(records, len);
            fault.locate("the input", None)
        })
    }

    /// Returns the number of records so far.
    pub fn record_count(&self) -> usize {
        self.draft.starts.len()
    }

    /// Returns the length of the text so far: the letters, and a break between records.
    pub fn text_len(&self) -> usize {
        self.draft.symbols.len()
    }

    /// Folds the letters in place and returns the corpus. Fails if there is no record.
    pub fn finish(mut self) -> Result<Corpus<S>, Error> {
        let mut warnings: Vec<_> = self.namer.warning().into_iter().collect();
        let alphabet = match self.alphabet {
            Some(alphabet) => alphabet,
            None if self.format.holds_sequences() => {
                let (mut tally, draft) = (Tally::default(), &self.draft);
                draft
                    .ranges()
                    .for_each(|range| tally.add(bytemuck::cast_slice(&draft.symbols[range])));
                warnings.extend(tally.warning());
                tally.alphabet()
            }
            None => Alphabet::Bytes,
        };
        self.draft.finish(self.format, alphabet, warnings, &mut self.meter, &self.context)
    }
}

/// Records in their final places, with their letters not yet folded.
#[derive(Debug, Default)]
pub(crate) struct Draft<S = u8> {
    pub(crate) symbols: Vec<S>,
    source_starts: Vec<u64>,
    source_names: Vec<u8>,
    source_name_ends: Vec<u64>,
    starts: Vec<u64>,
    names: Vec<u8>,
    name_ends: Vec<u64>,
}

impl<S: Symbol> Draft<S> {
    /// Starts a source at the next record. Records before the first source get one of their own.
    pub(crate) fn start_source(&mut self, name: &[u8]) {
        let is_late = self.source_starts.is_empty() && !self.starts.is_empty();
        let unnamed = is_late.then_some((0, &b"input"[..]));
        for (first, name) in unnamed.into_iter().chain([(self.starts.len() as u64, name)]) {
            self.source_starts.push(first);
            self.source_names.extend_from_slice(name);
            self.source_name_ends.push(self.source_names.len() as u64);
        }
    }

    /// Returns where the next record starts. The caller appends its letters to `symbols`.
    pub(crate) fn open_record(&mut self, meter: &mut Meter) -> Result<usize, Fault> {
        if !self.starts.is_empty() {
            meter.extend(&mut self.symbols, &[S::ZERO])?;
        }
        Ok(self.symbols.len())
    }

    pub(crate) fn close_record(
        &mut self,
        start: usize,
        name: &[u8],
        meter: &mut Meter,
    ) -> Result<(), Fault> {
        meter.extend(&mut self.starts, &[start as u64])?;
        meter.extend(&mut self.names, name)?;
        meter.extend(&mut self.name_ends, &[self.names.len() as u64])
    }

    /// Goes back to when there were `records` records and `len` symbols.
    fn truncate(&mut self, records: usize, len: usize) {
        self.symbols.truncate(len);
        self.starts.truncate(records);
        self.name_ends.truncate(records);
        self.names.truncate(self.name_ends.last().map_or(0, |&end| end as usize));
    }

    fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        ranges(&self.starts, self.symbols.len())
    }

    pub(crate) fn finish(
        mut self,
        format: Format,
        alphabet: Alphabet,
        warnings: Vec<Warning>,
        meter: &mut Meter,
        context: &Context,
    ) -> Result<Corpus<S>, Error> {
        if self.starts.is_empty() {
            return Err(Error::NoRecords);
        }
        meter.shrink(&mut self.symbols);
        let runs = self.fold(alphabet, meter, context);
        let runs = runs.map_err(|fault| fault.locate("the input", None))?;
        let parts = Parts {
            format,
            alphabet,
            source_starts: self.source_starts.into(),
            source_names: self.source_names.into(),
            source_name_ends: self.source_name_ends.into(),
            record_starts: self.starts.into(),
            names: self.names.into(),
            name_ends: self.name_ends.into(),
            run_starts: runs.starts.into(),
            run_ends: runs.ends.into(),
            run_letters: runs.letters.into(),
        };
        let layout = Layout::assemble(parts, self.symbols.len());
        Corpus::assemble(self.symbols.into(), layout, warnings)
    }

    /// Folds the letters, and moves the ambiguous ones out of the text.
    fn fold(
        &mut self,
        alphabet: Alphabet,
        meter: &mut Meter,
        context: &Context,
    ) -> Result<Runs, Fault> {
        const BLOCK: usize = 224;
        const STEP: usize = 1 << 24;
        let (mut runs, len, mut next_step) = (Runs::default(), self.symbols.len(), STEP);
        if let Some(letters) = alphabet.letters() {
            let mut ordinary = [false; 256];
            letters.iter().for_each(|&letter| ordinary[usize::from(letter)] = true);
            for range in ranges(&self.starts, len) {
                let record: &mut [u8] = bytemuck::cast_slice_mut(&mut self.symbols[range.clone()]);
                let blocks = record.chunks_mut(BLOCK);
                for (start, block) in range.step_by(BLOCK).zip(blocks) {
                    if start >= next_step {
                        context.step("folding letters", start, len)?;
                        next_step = start + STEP;
                    }
                    if alphabet.fold_in_place(block) {
                        continue;
                    }
                    for (at, slot) in (start as u64..).zip(block) {
                        if !ordinary[usize::from(*slot)] {
                            runs.push(at, std::mem::take(slot), meter)?;
                        }
                    }
                }
            }
        }
        if self.starts.len() > 1 || !runs.starts.is_empty() {
            // The bits and the directory of the breaks.
            meter.charge(len / 7)?;
        }
        Ok(runs)
    }
}

fn ranges(starts: &[u64], len: usize) -> impl Iterator<Item = Range<usize>> {
    let ends = starts.iter().skip(1).map(|&next| next as usize - 1).chain([len]);
    starts.iter().zip(ends).map(|(&start, end)| start as usize..end)
}

#[derive(Default)]
struct Runs {
    starts: Vec<u64>,
    ends: Vec<u64>,
    letters: Vec<u8>,
}

impl Runs {
    #[inline]
    fn push(&mut self, at: u64, letter: u8, meter: &mut Meter) -> Result<(), Fault> {
        match self.ends.last_mut() {
            Some(end) if *end == at && self.letters.last() == Some(&letter) => *end += 1,
            _ => {
                meter.extend(&mut self.starts, &[at])?;
                meter.extend(&mut self.ends, &[at + 1])?;
                meter.extend(&mut self.letters, &[letter])?;
            }
        }
        Ok(())
    }
}
