//! Exact removal of duplicated passages, in memory or by shards.
