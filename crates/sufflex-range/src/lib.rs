//! Range LCP: the longest repeat inside any window of a text.
