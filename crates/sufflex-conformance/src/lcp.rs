//! The suite of [`LcpAccess`].

use sufflex_core::LcpAccess;

use crate::inputs::ranges;

/// Panics unless every way of reading `lcp` gives `values`.
pub fn check_lcp_access(lcp: &(impl LcpAccess + ?Sized), values: &[u64]) {
    assert_eq!((lcp.len(), lcp.is_empty()), (values.len(), values.is_empty()));
    let values: Vec<_> = values.iter().map(|&value| value as usize).collect();
    for (rank, &value) in values.iter().enumerate() {
        assert_eq!(lcp.value(rank), value, "the value of rank {rank}");
    }
    for range in ranges(values.len()) {
        let (expected, mut read) = (&values[range.clone()], vec![7; range.len()]);
        lcp.read(range.start, &mut read);
        assert!(read == expected, "read of {range:?}");
        assert!(lcp.values(range.clone()).eq(read), "values of {range:?}");
    }
}
