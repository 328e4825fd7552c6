//! An LCP array in directly addressable codes, through the sucds crate.

use sucds::Serializable as _;
use sucds::int_vectors::{Access as _, DacsByte};
use sufflex_core::{LcpAccess, Position};

/// An LCP array, or any array of mostly small numbers, by the `DacsByte` of the sucds crate.
///
/// A value takes only the bytes that it needs, and each byte past the first costs a rank. So it is
/// smaller than a [`CompactLcp`](crate::CompactLcp) where many values need just two bytes, and
/// slower. After Brisaboa, Ladra and Navarro, "DACs: Bringing direct access to variable-length
/// codes".
///
/// ```
/// use sufflex_succinct::{DacsLcp, LcpAccess};
///
/// assert_eq!(DacsLcp::new(&[0u32, 3, 70_000, 1]).value(2), 70_000);
/// ```
#[derive(Clone, Debug)]
pub struct DacsLcp(DacsByte);

impl DacsLcp {
    /// Encodes a whole array.
    pub fn new<I: Position + Into<u64>>(values: &[I]) -> Self {
        Self(DacsByte::from_slice(values))
    }

    /// Returns the memory that the codes take.
    pub fn size_in_bytes(&self) -> usize {
        self.0.size_in_bytes()
    }
}

impl LcpAccess for DacsLcp {
    #[inline]
    fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    fn value(&self, rank: usize) -> usize {
        match self.0.access(rank) {
            Some(value) => value as usize,
            None => panic!("rank {rank} is outside an array of {} values", self.len()),
        }
    }
}
