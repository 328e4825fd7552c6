//! One trait for the integers that letters, names and positions are stored in.

use std::hash::Hash;

use bytemuck::Pod;

/// An unsigned integer. A reduced text's letters are its parent's positions, so both share it.
pub(crate) trait Word: Pod + Default + Hash + Ord + Send + Sync {
    const BITS: u32;
    const ZERO: Self;

    fn wide(self) -> u64;

    /// Keeps the low bits of `value`.
    fn from_wide(value: u64) -> Self;

    #[inline(always)]
    fn get(self) -> usize {
        self.wide() as usize
    }

    /// Keeps the low bits of `value`.
    #[inline(always)]
    fn of(value: usize) -> Self {
        Self::from_wide(value as u64)
    }

    /// Adds `amount`, and returns the value from before.
    #[inline(always)]
    fn bump(&mut self, amount: usize) -> usize {
        let before = self.get();
        *self = Self::of(before + amount);
        before
    }
}

macro_rules! implement {
    ($($type:ty),+) => {$(
        impl Word for $type {
            const BITS: u32 = <$type>::BITS;
            const ZERO: Self = 0;

            #[inline(always)]
            fn wide(self) -> u64 {
                self.into()
            }

            #[inline(always)]
            fn from_wide(value: u64) -> Self {
                value as Self
            }
        }
    )+};
}

implement!(u8, u16, u32, u64);
