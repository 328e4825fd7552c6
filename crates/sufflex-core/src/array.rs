//! One array type for built and for mapped data.

use std::fmt;
use std::ops::Deref;

use bytemuck::Pod;
use bytes::Bytes;

use crate::Error;

/// An immutable array that owns its values or views shared bytes, such as part of a memory map.
#[derive(Clone)]
pub struct Array<T>(Storage<T>);

#[derive(Clone)]
enum Storage<T> {
    Owned(Vec<T>),
    /// Not empty, and checked to cast to `[T]`.
    Shared(Bytes),
}

impl<T: Pod> Array<T> {
    /// Views `owner`'s bytes as values in the machine's byte order, without copying them.
    ///
    /// Fails with [`Error::Misaligned`] if their address or length does not suit `T`.
    pub fn from_owner(owner: impl AsRef<[u8]> + Send + 'static) -> Result<Self, Error> {
        let bytes = Bytes::from_owner(owner);
        if bytes.is_empty() {
            return Ok(Self::default());
        }
        bytemuck::try_cast_slice::<u8, T>(&bytes).map_err(|_| Error::Misaligned(size_of::<T>()))?;
        Ok(Self(Storage::Shared(bytes)))
    }

    /// Returns the values as a vector, copying them only if they are shared.
    pub fn into_vec(self) -> Vec<T> {
        match self.0 {
            Storage::Owned(values) => values,
            Storage::Shared(_) => self.to_vec(),
        }
    }
}

impl<T> Default for Array<T> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(values: Vec<T>) -> Self {
        Self(Storage::Owned(values))
    }
}

impl<T: Pod> Deref for Array<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match &self.0 {
            Storage::Owned(values) => values,
            Storage::Shared(bytes) => bytemuck::cast_slice(bytes),
        }
    }
}

impl<T: Pod> AsRef<[T]> for Array<T> {
    #[inline]
    fn as_ref(&self) -> &[T] {
        self
    }
}

impl<T: Pod + PartialEq> PartialEq for Array<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: Pod + Eq> Eq for Array<T> {}

impl<T> fmt::Debug for Array<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Storage::Owned(values) => write!(f, "Array({} owned values)", values.len()),
            Storage::Shared(bytes) => write!(f, "Array({} shared bytes)", bytes.len()),
        }
    }
}
