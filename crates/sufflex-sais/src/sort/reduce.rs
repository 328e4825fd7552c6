//! The recursion: the suffixes of a text of names are in the order of the LMS suffixes named.

use sufflex_core::Error;

use super::bits::Bits;
use super::spare::Spare;
use crate::job::Job;
use crate::kernel::prefetch_far;
use crate::raw::Raw;
use crate::word::Word;

const AHEAD: usize = 128;
const BATCH: usize = 512;

/// The next level: it takes names, the size of their alphabet, and the array for their suffixes.
pub(super) type Recursion<I> =
    fn(&mut [I], usize, &mut [I], Spare<'_>, Job<'_>) -> Result<(), Error>;

/// Fills `order` with `members` in the order of their suffixes, given their `names` in text order.
#[inline(never)]
pub(super) fn sort_by_names<I: Word>(
    members: Bits<'_>,
    names: &mut [I],
    alphabet: usize,
    order: &mut [I],
    recurse: Recursion<I>,
    spare: Spare<'_>,
    job: Job<'_>,
) -> Result<(), Error> {
    recurse(names, alphabet, order, spare, job.percent(0..90))?;
    // The names are no longer needed. In their place go the positions that they stood for.
    let parts = members.split_with(job.threads_for(names.len()), names);
    job.each(parts.into_iter(), |(part, positions)| {
        let mut next = 0;
        part.for_each(|at| {
            positions[next] = I::of(at);
            next += 1;
        });
        Ok(())
    })?;
    let positions = &*names;
    job.percent(90..100).for_chunks(order, &|_, order| {
        for rank in 0..order.len() {
            if let Some(later) = order.get(rank + AHEAD) {
                prefetch_far(positions, later.get());
            }
            order[rank] = positions[order[rank].get()];
        }
    })
}

/// Packs `names` into a smaller type in place, so that more of them stay in the cache.
#[inline(never)]
pub(super) fn narrow<S: Word, I: Word>(names: &mut [I]) -> Raw<'_> {
    let (len, mut batch) = (names.len(), [S::ZERO; BATCH]);
    for start in (0..len).step_by(BATCH) {
        let end = len.min(start + BATCH);
        batch.iter_mut().zip(&names[start..end]).for_each(|(to, name)| *to = S::of(name.get()));
        bytemuck::cast_slice_mut(names)[start..end].copy_from_slice(&batch[..end - start]);
    }
    Raw::plain(&bytemuck::cast_slice::<I, S>(names)[..len])
}
