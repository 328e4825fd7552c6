//! The integer types that letters and positions are stored in.

use std::fmt::Debug;
use std::hash::Hash;

use crate::Error;

mod sealed {
    pub trait Sealed: bytemuck::Pod {}
    impl Sealed for u8 {}
    impl Sealed for u16 {}
    impl Sealed for u32 {}
    impl Sealed for u64 {}
}

/// A letter of a text: `u8`, `u16` or `u32`.
pub trait Symbol: sealed::Sealed + Ord + Hash + Debug + Default + Send + Sync {
    /// The least symbol, which is also what a break's slot holds.
    const ZERO: Self;
    /// The greatest symbol.
    const MAX: Self;

    /// Widens the symbol, for use as an index.
    fn to_usize(self) -> usize;

    /// Narrows `value`, which must be at most [`Self::MAX`].
    fn from_usize(value: usize) -> Self;
}

/// A stored position, rank or length: `u32` for texts of up to 2³² − 1 symbols, else `u64`.
pub trait Position: sealed::Sealed + Ord + Hash + Debug + Default + Send + Sync {
    /// The least value.
    const ZERO: Self;
    /// The greatest value. No symbol of a text that fits has this position.
    const MAX: Self;

    /// Widens the value, for use as an index.
    fn to_usize(self) -> usize;

    /// Narrows `value`, which must be at most [`Self::MAX`].
    fn from_usize(value: usize) -> Self;

    /// Fails with [`Error::TooLong`] unless this type holds every value in `0..=len`.
    fn check_len(len: usize) -> Result<(), Error> {
        let max = Self::MAX.to_usize();
        if len > max { Err(Error::TooLong { len, max }) } else { Ok(()) }
    }
}

macro_rules! implement {
    ($trait:ident for $($type:ty),+) => {$(
        impl $trait for $type {
            const ZERO: Self = 0;
            const MAX: Self = <$type>::MAX;

            #[inline(always)]
            fn to_usize(self) -> usize {
                self as usize
            }

            #[inline(always)]
            fn from_usize(value: usize) -> Self {
                debug_assert!(Self::try_from(value).is_ok(), "{value} does not fit");
                value as Self
            }
        }
    )+};
}

implement!(Symbol for u8, u16, u32);
implement!(Position for u32, u64);
