//! Induced sorting (SA-IS): the phases of one level of the recursion, in order.
//!
//! A suffix is *S* if it is less than the next one and *L* otherwise; an *LMS* suffix is an S
//! suffix after an L suffix. Once the LMS suffixes are sorted, two scans induce all the others.
//! `docs/suffix-sorting.md` in the repository explains each departure from the textbook.
//!
//! What holds after each phase, for n letters and m LMS suffixes (2m ≤ n):
//!
//! | Phase | The bits | The array |
//! |---|---|---|
//! | [`classify`] | Set at each S suffix and break | Idle |
//! | [`buckets`], then `keep_lms` | Set at each LMS suffix but the breaks | Idle |
//! | Either [`dictionary`] | The same | The last m slots: the names, in text order |
//! | or [`prefixes`] | The same | m records of a flag and a position, sorted but for ties |
//! | [`reduce`], or [`ties`] through it | The same | The first m slots: the LMS suffixes, sorted |
//! | `place_lms` | Free | Breaks first, LMS suffixes at their buckets' ends, other S slots zero |
//! | [`induce`] | May be the packed text | The suffix array |
//!
//! Names obey two rules: a lesser name means a lesser suffix, and equal names mean equal LMS
//! substrings. Equal substrings need not have equal names.
//!
//! The phases are `#[inline(never)]`. That names them in a profile, and has each optimised once.

mod bits;
mod buckets;
mod choice;
mod classify;
mod code;
mod dictionary;
mod induce;
mod pairs;
mod prefixes;
mod radix;
mod reduce;
mod refine;
mod spare;
mod table;
mod ties;

use sufflex_core::Error;

use self::bits::Bits;
use self::buckets::Buckets;
pub(crate) use self::radix::Sorter;
use self::reduce::{narrow, sort_by_names};
use self::spare::Spare;
use crate::job::{Job, Naming, SORTING};
use crate::raw::Raw;
use crate::word::Word;

/// Fills `suffixes` with the suffix array of `text`. `scratch` grows to what the top level needs.
pub(crate) fn sort<I: Word>(
    text: Raw<'_>,
    suffixes: &mut [I],
    scratch: &mut Vec<u64>,
    job: Job<'_>,
) -> Result<(), Error> {
    if text.len() <= job.tuning.short_len {
        sort_short(text, suffixes);
        return Ok(());
    }
    crate::pages::promote(text.bytes, job)?;
    let greatest = if text.shift == 0 { 255 } else { text.greatest() };
    if greatest > 255 + text.len() / 2 {
        return sort_sparse(text, suffixes, job);
    }
    // The packed text gets room only where that cannot be what breaks the budget.
    let has_plenty = job.context.memory_budget().is_none_or(|left| left >= text.len() as u64);
    let packed = induce::packed_words::<I>(text, job).filter(|_| has_plenty);
    let words = packed.unwrap_or(text.len().div_ceil(64))
        + (3 * (greatest + 2) * size_of::<I>()).div_ceil(8);
    let _room = job.context.reserve(SORTING, 8 * words as u64)?;
    if scratch.len() < words {
        *scratch = crate::pages::zeroed(words);
    }
    let spare = Spare::new(&mut scratch[..words], job.context);
    sort_level(text, greatest + 1, suffixes, spare, job)
}

/// Sorts a text whose letters are too large for a table, through a copy that holds their ranks.
#[inline(never)]
fn sort_sparse<I: Word>(text: Raw<'_>, suffixes: &mut [I], job: Job<'_>) -> Result<(), Error> {
    let bytes = size_of_val(suffixes) as u64;
    let mut room = job.context.reserve(SORTING, 2 * bytes)?;
    let record = |at| [I::from_wide(text.symbol(at)), I::of(at)];
    let mut records: Vec<_> = (0..text.len()).map(record).collect();
    Sorter::new(job).sort(&mut records);
    let mut alphabet = 0;
    for equal in records.chunk_by(|a, b| a[0] == b[0]) {
        equal.iter().for_each(|[_, at]| suffixes[at.get()] = I::of(alphabet));
        alphabet += 1;
    }
    drop(records);
    room.shrink(bytes);
    let ranks = suffixes.to_vec();
    sort_level(text.ranked(&ranks), alphabet, suffixes, Spare::new(&mut [], job.context), job)
}

/// Sorts a text whose letters are less than `alphabet`. Each level has at most half the letters.
fn sort_level<I: Word>(
    text: Raw<'_>,
    alphabet: usize,
    suffixes: &mut [I],
    mut spare: Spare<'_>,
    job: Job<'_>,
) -> Result<(), Error> {
    job.step(0, 1)?;
    if text.len() <= job.tuning.short_len {
        sort_short(text, suffixes);
        return Ok(());
    }
    // The bits of the types, and later the packed text in their place.
    let packed = induce::packed_words::<I>(text, job).filter(|&words| spare.fits::<u64>(words));
    let mut room = spare.take(packed.unwrap_or(text.len().div_ceil(64)))?;
    let (types, idle) = room.split_at_mut(text.len().div_ceil(64));
    let breaks = classify::mark_s_types(text, types, job)?;
    let buckets = Buckets::count(text, alphabet, types, breaks, &mut spare, job.percent(1..5))?;
    classify::keep_lms(text, types);
    let lms = Bits::new(types);
    if lms.count() > 0 {
        sort_lms(text, &buckets, lms, suffixes, spare.lend().or_larger(idle), job.percent(5..65))?;
    }
    let mut cursors = spare.take(alphabet)?;
    buckets.place_lms(text, lms, suffixes, &mut cursors);
    let room = packed.map(|_| &mut *room);
    induce::induce(text, &buckets, &mut cursors, suffixes, room, job.percent(66..100))?;
    job.step(1, 1)
}

/// Leaves the LMS positions at the start of `suffixes`, in the order of their suffixes.
#[inline(never)]
fn sort_lms<I: Word>(
    text: Raw<'_>,
    buckets: &Buckets<'_, I>,
    lms: Bits<'_>,
    suffixes: &mut [I],
    spare: Spare<'_>,
    job: Job<'_>,
) -> Result<(), Error> {
    let naming = job.tuning.naming.unwrap_or_else(|| choice::choose(text, buckets, lms));
    // The dictionary needs entries of 32 bits at least. Only tests have narrower ones.
    if naming == Naming::Dictionary && I::BITS >= 32 {
        let (free, names) = suffixes.split_at_mut(text.len() - lms.count());
        let room = spare.elsewhere(free);
        if let Some(alphabet) =
            dictionary::name(text, buckets.len(), lms, names, room, job.percent(0..20))?
        {
            let (order, gap) = free.split_at_mut(lms.count());
            let spare = spare.or_larger(gap);
            let job = job.percent(20..100);
            return sort_by_names(lms, names, alphabet, order, sort_names, spare, job);
        }
    }
    let records = &mut suffixes.as_chunks_mut().0[..lms.count()];
    prefixes::sort(text, buckets, lms, records, job.percent(20..70))?;
    ties::break_ties(lms, suffixes, sort_names, spare, job.percent(70..100))
}

/// Sorts a reduced text, in the narrowest type that holds its names.
fn sort_names<I: Word>(
    names: &mut [I],
    alphabet: usize,
    order: &mut [I],
    spare: Spare<'_>,
    job: Job<'_>,
) -> Result<(), Error> {
    match alphabet {
        ..=0x100 => sort_level(narrow::<u8, I>(names), alphabet, order, spare, job),
        0x101..=0x1_0000 => sort_level(narrow::<u16, I>(names), alphabet, order, spare, job),
        _ if const { I::BITS == 64 } && u32::try_from(alphabet).is_ok() => {
            sort_level(narrow::<u32, I>(names), alphabet, order, spare, job)
        }
        _ => sort_level(Raw::plain(names), alphabet, order, spare, job),
    }
}

#[inline(never)]
fn sort_short<I: Word>(text: Raw<'_>, suffixes: &mut [I]) {
    for at in 0..text.len() {
        let is_less = |other: &I| text.compare(other.get(), at, text.len()).is_lt();
        let rank = suffixes[..at].partition_point(is_less);
        suffixes.copy_within(rank..at, rank + 1);
        suffixes[rank] = I::of(at);
    }
}
