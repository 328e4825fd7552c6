//! The heaviest point of a square on the diagonal.

mod grids;
mod lists;
mod location;
mod staircases;
mod tiles;
mod veb;

use std::ops::Range;
use std::sync::Arc;

use sufflex_core::{Context, Error, Position};

pub use grids::NestedGrids;
pub use staircases::Staircases;
pub use veb::PersistentVeb;

use crate::{Bridge, Bridges};

/// Orthogonal range maximum: the heaviest of fixed points (x, y) with `start <= x` and `y < end`.
///
/// The points are [`Bridge`]s, so x < y, and these two sides bound the whole square
/// `start..end` × `start..end`. [`Bridges::from_points`] takes points that come from no text.
///
/// ```
/// use sufflex_range::{Bridge, Bridges, RangeMax, Staircases};
///
/// let context = sufflex_range::Context::default();
/// let points = [(0, 9, 70), (2, 5, 30), (6, 7, 40)];
/// let points = points.map(|(first, second, len)| Bridge { first, second, len });
/// let kept = Bridges::<u32>::from_points(10, points, &context)?;
/// let maxima = Staircases::<u32>::new(&kept, &context)?;
/// assert_eq!(maxima.max(1..10), Some(points[2]));
/// # Ok::<(), sufflex_range::Error>(())
/// ```
pub trait RangeMax {
    /// Builds the structure. The memory of `points` counts towards the budget.
    ///
    /// A reference has nowhere to keep one, so a call for `&T` does not compile.
    fn new<I: Position>(points: &Bridges<I>, context: &Context) -> Result<Self, Error>
    where
        Self: Sized;

    /// Returns the heaviest point with both coordinates in `range`; of several, the least y.
    ///
    /// # Panics
    ///
    /// If the range is reversed or ends after [`Bridges::text_len`].
    fn max(&self, range: Range<usize>) -> Option<Bridge>;

    /// Returns the [`max`](Self::max) of each range, perhaps with fewer waits for memory.
    fn max_batch(&self, ranges: &[Range<usize>]) -> Vec<Option<Bridge>> {
        ranges.iter().map(|range| self.max(range.clone())).collect()
    }

    /// Returns the memory that the structure holds.
    fn size_in_bytes(&self) -> usize;
}

macro_rules! max_through {
    ($pointer:ty $(: ?$sized:ident)?, |$points:ident, $context:ident| $new:expr) => {
        impl<T: RangeMax $(+ ?$sized)?> RangeMax for $pointer {
            fn new<I: Position>($points: &Bridges<I>, $context: &Context) -> Result<Self, Error> {
                $new
            }

            #[inline]
            fn max(&self, range: Range<usize>) -> Option<Bridge> {
                T::max(self, range)
            }

            fn max_batch(&self, ranges: &[Range<usize>]) -> Vec<Option<Bridge>> {
                T::max_batch(self, ranges)
            }

            fn size_in_bytes(&self) -> usize {
                T::size_in_bytes(self)
            }
        }
    };
}

max_through!(Box<T>, |points, context| T::new(points, context).map(Box::new));
max_through!(Arc<T>, |points, context| T::new(points, context).map(Arc::new));
max_through!(&T: ?Sized, |_points, _context| const { panic!("build it, and then borrow it") });
