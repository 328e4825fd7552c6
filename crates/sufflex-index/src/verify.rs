//! A one-pass proof that a suffix array and an LCP array belong to a text.
//!
//! If the suffixes at `p` and `q` follow the same letter, and no suffix between them does, then
//! those at `p - 1` and `q - 1` are neighbours. Their LCP is one more than the least entry between
//! `p`'s and `q`'s ranks. By induction on length only the true arrays satisfy all these equations.
//! The idea is that of Fischer, "Inducing the LCP-array".

use sufflex_core::{Context, LcpAccess, Position, SuffixView, Symbol, Text, complement, prefetch};
use sufflex_sais::{CheckError, check_suffix_array, lcp_blocks};

use crate::sorted::Arrays;

const BLOCK: usize = 256;

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Fault {
    #[error("its strands do not mirror each other")]
    Strands,
    #[error("the suffix array does not sort the text")]
    Suffixes,
    #[error("the LCP array does not fit the text and the suffix array")]
    Lcp,
    #[error(transparent)]
    Stopped(#[from] sufflex_core::Error),
}

/// Proves that `arrays` are those of the text `forward`, or of both its strands.
pub(crate) fn verify<S: Symbol>(
    forward: Text<'_, S>,
    arrays: Arrays<'_, S>,
    context: &Context,
) -> Result<(), Fault> {
    match arrays {
        Arrays::Narrow(view) => verify_view(forward, view, context),
        Arrays::Wide(view) => verify_view(forward, view, context),
    }
}

fn verify_view<S: Symbol, I: Position, L: LcpAccess>(
    forward: Text<'_, S>,
    view: SuffixView<'_, S, I, L>,
    context: &Context,
) -> Result<(), Fault> {
    let pairs = forward.symbols().iter().zip(view.text().symbols()[forward.len()..].iter().rev());
    if !pairs.fold(true, |all, (&plus, &minus)| all & (complement(plus) == minus)) {
        return Err(Fault::Strands);
    }
    if size_of::<S>() == 1 {
        return verify_bytes(view, context);
    }
    // A cursor for each letter would be too many, so the LCP array is derived again.
    check_suffix_array(view.text(), view.suffixes(), context).map_err(|error| match error {
        CheckError::Stopped(error) => error.into(),
        _ => Fault::Suffixes,
    })?;
    let (mut stored, mut is_equal) = (view.lcp().values(0..view.len()), true);
    lcp_blocks(view.text(), view.suffixes(), context, |block: &[I]| {
        is_equal &= block.iter().all(|value| stored.next() == Some(value.to_usize()));
    })?;
    if is_equal { Ok(()) } else { Err(Fault::Lcp) }
}

/// Takes O(n) time and O(1) space. The symbols must be bytes.
fn verify_bytes<S: Symbol, I: Position, L: LcpAccess>(
    view: SuffixView<'_, S, I, L>,
    context: &Context,
) -> Result<(), Fault> {
    let breaks = view.text().break_count();
    let mut counts = count_bytes(bytemuck::cast_slice(view.text().symbols()));
    counts[0] -= breaks;
    // Each letter that occurs has a number and a bucket of ranks.
    let (mut numbers, mut buckets, mut start) = ([0; 256], Vec::new(), breaks);
    for (letter, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
        numbers[letter] = buckets.len() as u8;
        buckets.push(start..start + count);
        start += count;
    }
    match buckets.len() {
        0..=4 => scan(view, &numbers, &buckets, Few([0; 4]), context),
        _ => scan(view, &numbers, &buckets, Many::new(), context),
    }
}

fn count_bytes(bytes: &[u8]) -> [usize; 256] {
    // Neighbours go to different tables, so that equal ones do not wait for each other.
    let mut tables = [[0; 256]; 4];
    for (at, &byte) in bytes.iter().enumerate() {
        tables[at % 4][usize::from(byte)] += 1;
    }
    std::array::from_fn(|byte| tables.iter().map(|table| table[byte]).sum())
}

fn scan<S: Symbol, I: Position, L: LcpAccess>(
    view: SuffixView<'_, S, I, L>,
    numbers: &[u8; 256],
    buckets: &[std::ops::Range<usize>],
    mut minima: impl Minima,
    context: &Context,
) -> Result<(), Fault> {
    let (text, suffixes, len) = (view.text(), view.suffixes(), view.len());
    let breaks = buckets.first().map_or(len, |bucket| bucket.start);
    if !text.breaks().eq(suffixes[..breaks].iter().map(|start| start.to_usize())) {
        return Err(Fault::Suffixes);
    }
    if view.lcp().values(0..breaks).any(|common| common != 0) {
        return Err(Fault::Lcp);
    }
    let mut cursors: Vec<_> = buckets
        .iter()
        .map(|ranks| (suffixes[ranks.clone()].iter(), view.lcp().values(ranks.clone())))
        .collect();
    let mut visit = |start: usize, common: usize| {
        minima.push(common.wrapping_add(1));
        let Some(letter) = text.letter_before(start) else { return Ok(()) };
        let number = numbers[letter.to_usize()];
        let (starts, lcp) = &mut cursors[usize::from(number)];
        if starts.next().map(|start| start.to_usize()) != Some(start - 1) {
            return Err(Fault::Suffixes);
        }
        if lcp.next() == Some(minima.take(number)) { Ok(()) } else { Err(Fault::Lcp) }
    };
    // The empty suffix at the text's end sorts after those of the breaks.
    for start in text.breaks().chain([len]) {
        visit(start, 0)?;
    }
    let mut values = [0; BLOCK];
    for (block, first) in (breaks..len).step_by(BLOCK).enumerate() {
        if block % 4096 == 0 {
            context.step("verifying the arrays", first, len)?;
        }
        let values = &mut values[..BLOCK.min(len - first)];
        view.lcp().read(first, values);
        for (rank, &common) in (first..).zip(&*values) {
            let ahead = suffixes.get(rank + 48).map_or(0, |start| start.to_usize());
            prefetch(text.symbols(), ahead.wrapping_sub(1));
            visit(suffixes[rank].to_usize(), common)?;
        }
    }
    if cursors.iter().all(|(starts, _)| starts.len() == 0) { Ok(()) } else { Err(Fault::Suffixes) }
}

/// For each letter, the least value pushed since it was last taken. The first take gives 0.
trait Minima {
    fn push(&mut self, value: usize);
    fn take(&mut self, letter: u8) -> usize;
}

/// Updates every letter on each push.
struct Few([usize; 4]);

impl Minima for Few {
    #[inline]
    fn push(&mut self, value: usize) {
        self.0 = self.0.map(|least| least.min(value));
    }

    #[inline]
    fn take(&mut self, letter: u8) -> usize {
        std::mem::replace(&mut self.0[usize::from(letter % 4)], usize::MAX)
    }
}

/// Keeps the latest values, and updates every letter once in [`BLOCK`] pushes.
struct Many {
    recent: Vec<usize>,
    /// For each letter, the least value before `recent` and the first of `recent` that counts.
    letters: [(usize, usize); 256],
}

impl Many {
    fn new() -> Self {
        Self { recent: Vec::with_capacity(BLOCK), letters: [(0, 0); 256] }
    }

    fn fold_recent(&mut self) {
        let mut least_from = [usize::MAX; BLOCK + 1];
        for (slot, &value) in self.recent.iter().enumerate().rev() {
            least_from[slot] = least_from[slot + 1].min(value);
        }
        for (least, from) in &mut self.letters {
            (*least, *from) = (least_from[*from].min(*least), 0);
        }
        self.recent.clear();
    }
}

impl Minima for Many {
    #[inline]
    fn push(&mut self, value: usize) {
        if self.recent.len() == BLOCK {
            self.fold_recent();
        }
        self.recent.push(value);
    }

    #[inline]
    fn take(&mut self, letter: u8) -> usize {
        let fresh = (usize::MAX, self.recent.len());
        let (least, from) = std::mem::replace(&mut self.letters[usize::from(letter)], fresh);
        self.recent[from..].iter().fold(least, |least, &value| least.min(value))
    }
}
