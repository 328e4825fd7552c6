//! Why stored parts were refused.

/// Why stored parts were refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The stored arrays of a [`CompactLcp`](crate::CompactLcp) break its layout.
    #[error("the compact LCP array is damaged: {0}")]
    DamagedLcp(&'static str),
}
