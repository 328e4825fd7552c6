//! The previous and the next smaller value of each LCP entry.

use sufflex_core::{Context, Error, LcpAccess, Position};

/// The arrays PSV and NSV: for each rank, the nearest on either side with a smaller LCP value.
///
/// Ranks 0 and n count as smaller than any other. Building takes O(n) time, and no memory but the
/// two arrays. After Ohlebusch, "Bioinformatics Algorithms", algorithm 4.5, with the stack
/// threaded through the arrays.
///
/// ```
/// let lcp = [0u32, 1, 3, 0, 0, 2]; // banana
/// let smaller = sufflex_intervals::SmallerValues::<u32>::new(&lcp[..], &Default::default())?;
/// assert_eq!((smaller.previous(2), smaller.next(2)), (1, 3));
/// assert_eq!((smaller.previous(4), smaller.next(4)), (0, 6));
/// # Ok::<(), sufflex_intervals::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct SmallerValues<I = u32> {
    /// The previous and the next, side by side because they are read together.
    nearest: Vec<[I; 2]>,
}

impl<I: Position> SmallerValues<I> {
    /// Builds both arrays. Fails if the number of entries does not fit `I`.
    pub fn new(lcp: &(impl LcpAccess + ?Sized), context: &Context) -> Result<Self, Error> {
        let (task, len) = ("finding smaller LCP values", lcp.len());
        I::check_len(len)?;
        let mut room = context.reservation(task);
        context.step(task, 0, len)?;
        // A rank on the stack holds the rank below it, and its own value in place of the next.
        let mut nearest = room.filled(len, [I::ZERO; 2])?;
        let values = lcp.values(len.min(1)..len).map(|value| Some(I::from_usize(value)));
        for (rank, value) in (1..=len).zip(values.chain([None])) {
            let mut top = rank - 1;
            while top > 0 && Some(nearest[top][1]) > value {
                nearest[top][1] = I::from_usize(rank);
                top = nearest[top][0].to_usize();
            }
            if let Some(value) = value {
                nearest[rank] = [I::from_usize(top), value];
            }
        }
        // The rank below may have had an equal value. Then the two have the same previous.
        for rank in 1..len {
            let below = nearest[rank][0].to_usize();
            if below > 0 && lcp.value(below) == lcp.value(rank) {
                nearest[rank][0] = nearest[below][0];
            }
        }
        if let Some(first) = nearest.first_mut() {
            first[1] = I::from_usize(len);
        }
        Ok(Self { nearest })
    }

    /// Returns the last rank before `rank` with a smaller value, or 0. Panics unless `rank` < n.
    #[inline]
    pub fn previous(&self, rank: usize) -> usize {
        self.nearest[rank][0].to_usize()
    }

    /// Returns the first rank after `rank` with a smaller value, or n. Panics unless `rank` < n.
    #[inline]
    pub fn next(&self, rank: usize) -> usize {
        self.nearest[rank][1].to_usize()
    }

    /// Returns the memory that the arrays take.
    pub fn size_in_bytes(&self) -> usize {
        size_of_val(&self.nearest[..])
    }
}
