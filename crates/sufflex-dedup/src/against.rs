//! Finds the windows of a stream that occur in a fixed set of texts.
//!
//! Any window of L symbols holds a *gram* of g symbols that starts at a multiple of L − g + 1. So
//! only those grams of the stream are looked up, among all grams of the set, and the stream is
//! compared with the set around each place of one. A gram with many places would make that
//! quadratic, so the windows around such a gram are looked up in a table of their own.

mod grams;
mod windows;

use std::ops::Range;

use sufflex_core::{Context, Reservation};
use sufflex_corpus::batch::{self, Batch, Cutter, Read};
use sufflex_corpus::{Alphabet, Reader};

use self::grams::Grams;
use self::windows::{Walk, Windows};
use crate::Error;
use crate::starts::Starts;

const TASK: &str = "holding the texts to cut against";
const LONGEST_GRAM: usize = 64;

/// The windows of some texts. All lengths and places are in bytes.
pub(crate) struct Against {
    pub(crate) warnings: Vec<String>,
    alphabet: Alphabet,
    grams: Grams,
    windows: Windows,
    _room: Reservation,
}

impl Against {
    /// Reads the texts, to be compared with symbols of `width` bytes in `alphabet`.
    pub(crate) fn read(
        mut reader: Reader,
        min_len: usize,
        (alphabet, width): (Alphabet, usize),
        context: &Context,
    ) -> Result<Self, Error> {
        let (own_width, mut all) = (reader.symbol_width()?, Batch::default());
        if (reader.alphabet() == Alphabet::Tokens) != (alphabet == Alphabet::Tokens) {
            let cause = "the input and the files to cut against must both be tokens, or neither";
            return Err(Error::Usage(cause.to_owned()));
        }
        let cutter = Cutter { size: u64::MAX, renames: false, keeps_frames: false, folder: None };
        let Read { warnings, .. } = cutter.read(reader, context, &mut |batch, _| {
            all = std::mem::take(batch);
            Ok::<_, Error>(())
        })?;
        let symbols = all.letters.len() / own_width;
        let (len, max) = (symbols.saturating_mul(width), u32::MAX as usize - 1);
        if len > max {
            return Err(sufflex_core::Error::TooLong { len, max }.into());
        }
        let held = (all.letters.capacity() + all.items.capacity()) as u64;
        let tables = symbols as u64 * (Grams::BYTES_PER_SYMBOL + Windows::BYTES_PER_CHOSEN);
        let mut room = context.reserve(TASK, held + len as u64 * 5 / 4 + tables)?;
        let (letters, stretches) = match own_width == width {
            true => {
                let stretches = all.folded(alphabet, width).1.collect();
                (all.letters, stretches)
            }
            false => in_width(&all, own_width, width),
        };
        let window = min_len.clamp(1, symbols + 1);
        let gram = window.div_ceil(2).min(LONGEST_GRAM / width);
        let mut grams = Grams::new(gram * width, symbols, width);
        let mut windows = Windows::new(letters, window * width, width);
        for stretch in stretches.into_iter().filter(|stretch| stretch.len() >= window * width) {
            context.step("reading the texts to cut against", stretch.start, len)?;
            windows.is_start[stretch.start..=stretch.end - windows.len].fill(true);
            grams.insert(&windows.letters, stretch);
        }
        let chosen = windows.choose(grams.is_common.iter_ones(), grams.len);
        room.shrink((symbols - chosen) as u64 * Windows::BYTES_PER_CHOSEN);
        Ok(Self { warnings, alphabet, grams, windows, _room: room })
    }

    /// Marks the windows of `batch` that occur in the texts.
    pub(crate) fn starts(&self, batch: &mut Batch) -> Starts {
        let Self { grams, windows: set @ Windows { len, width, .. }, .. } = self;
        let (mut starts, slack) = (Starts::new(batch.letters.len(), *len), len - grams.len);
        let unfolded = self.alphabet.letters().map(|_| batch.letters.clone());
        let (letters, stretches) = batch.folded(self.alphabet, *width);
        // Each gram that is looked up, with the end of the starts of its stretch.
        let mut probes = stretches.filter(|stretch| stretch.len() >= *len).flat_map(|stretch| {
            let end = stretch.end - len + 1;
            (stretch.start..end).step_by(slack + width).map(move |first| (first + slack, end))
        });
        let (mut keys, mut walk) = (Vec::new(), Walk::default());
        while grams.fetch(letters, &mut probes, &mut keys) {
            for &(key, at, end) in keys.iter().filter(|probe| grams.may_have(probe.0)) {
                let around = at - slack..end.min(at + 1);
                for place in grams.places(&set.letters, key, &letters[at..]) {
                    if grams.is_common[place] {
                        let all = around.step_by(*width);
                        all.filter(|&start| walk.find(set, letters, start).is_ok())
                            .for_each(|start| starts.bits.set(start, true));
                        break;
                    }
                    self.copies(letters, around.clone(), at, place)
                        .for_each(|start| starts.bits.set(start, true));
                }
            }
        }
        drop(probes);
        batch.letters = unfolded.unwrap_or(std::mem::take(&mut batch.letters));
        starts
    }

    /// Lists those `starts` whose windows equal the texts when the gram `at` is laid on `place`.
    fn copies(
        &self,
        letters: &[u8],
        starts: Range<usize>,
        at: usize,
        place: usize,
    ) -> impl Iterator<Item = usize> {
        let (set, gram) = (&self.windows, self.grams.len);
        let before = letters[starts.start..at].iter().rev().zip(set.letters[..place].iter().rev());
        let after = &letters[at + gram..starts.end - 1 + set.len];
        let after = after.iter().zip(&set.letters[place + gram..]);
        let first = at - before.take_while(|(own, its)| own == its).count();
        let end = at + gram + after.take_while(|(own, its)| own == its).count();
        (first.next_multiple_of(set.width)..(end + 1).saturating_sub(set.len))
            .step_by(set.width)
            .filter(move |start| set.is_start[place + start - at])
    }
}

/// Spells tokens of `from` bytes in `to` bytes, and lists the stretches of those that fit.
fn in_width(batch: &Batch, from: usize, to: usize) -> (Vec<u8>, Vec<Range<usize>>) {
    let (mut letters, mut stretches) = (Vec::new(), Vec::new());
    for place in batch::items(&batch.items, from).filter_map(|item| item.place) {
        let mut start = letters.len();
        for token in batch.letters[place].chunks(from) {
            let id = match *token {
                [a, b] => u16::from_ne_bytes([a, b]).into(),
                [a, b, c, d] => u32::from_ne_bytes([a, b, c, d]),
                _ => token[0].into(),
            };
            match (to, u8::try_from(id), u16::try_from(id)) {
                (1, Ok(id), _) => letters.push(id),
                (2, _, Ok(id)) => letters.extend(id.to_ne_bytes()),
                (4, ..) => letters.extend(id.to_ne_bytes()),
                _ => stretches.push(std::mem::replace(&mut start, letters.len())..letters.len()),
            }
        }
        stretches.push(start..letters.len());
        letters.resize(letters.len() + to, 0);
    }
    (letters, stretches)
}
