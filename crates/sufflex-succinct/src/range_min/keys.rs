//! What a range minimum needs of its values, whether they are numbers or any ordered things.

use std::hint::select_unpredictable;
use std::ops::Deref;

use sufflex_core::LcpAccess;

use super::Minimum;

/// Values that each have a word as their *key*, and are compared through it. A number is its own
/// key. Until a query returns, the `value` of a [`Minimum`] is such a key.
pub(super) trait Keys {
    fn key(&self, position: usize) -> usize;

    fn read_keys(&self, start: usize, keys: &mut [usize]);

    fn less(&self, a: usize, b: usize) -> bool;

    #[inline(always)]
    fn at(&self, position: usize) -> Minimum {
        Minimum { value: self.key(position), position }
    }

    /// Returns the key of the lesser value, and `left` if they are equal.
    #[inline(always)]
    fn least(&self, left: usize, right: usize) -> usize {
        if self.less(right, left) { right } else { left }
    }

    /// Returns the lesser of two minima without a branch, and `left` if their values are equal.
    #[inline(always)]
    fn leftmost(&self, left: Minimum, right: Minimum) -> Minimum {
        let is_right = self.less(right.value, left.value);
        Minimum {
            value: select_unpredictable(is_right, right.value, left.value),
            position: select_unpredictable(is_right, right.position, left.position),
        }
    }
}

impl<V: Deref<Target: LcpAccess>> Keys for V {
    #[inline(always)]
    fn key(&self, position: usize) -> usize {
        self.value(position)
    }

    #[inline(always)]
    fn read_keys(&self, start: usize, keys: &mut [usize]) {
        self.read(start, keys);
    }

    #[inline(always)]
    fn less(&self, a: usize, b: usize) -> bool {
        a < b
    }
}

/// The values of a [`BlockedMin`](crate::BlockedMin) that compares them by [`Ord`].
#[derive(Clone, Debug)]
pub struct Ordered<V>(pub(super) V);

/// A value's key is its position.
impl<T: Ord, V: Deref<Target = [T]>> Keys for Ordered<V> {
    #[inline(always)]
    fn key(&self, position: usize) -> usize {
        position
    }

    #[inline(always)]
    fn read_keys(&self, start: usize, keys: &mut [usize]) {
        keys.iter_mut().zip(start..).for_each(|(key, position)| *key = position);
    }

    #[inline(always)]
    fn less(&self, a: usize, b: usize) -> bool {
        self.0[a] < self.0[b]
    }
}
