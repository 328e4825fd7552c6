//! One body for both widths of an index.

/// Evaluates `$body` with `$view` bound to the `SuffixView` inside `$arrays`.
macro_rules! with_view {
    ($arrays:expr, $view:ident => $body:expr) => {
        match $arrays {
            sufflex_index::Arrays::Narrow($view) => $body,
            sufflex_index::Arrays::Wide($view) => $body,
        }
    };
}
pub(crate) use with_view;
