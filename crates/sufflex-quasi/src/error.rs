//! Arguments that do not describe an instance of the problem.

/// An argument that does not describe an instance of the problem. An `index` counts from 0 in the
/// slice that was given.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InputError {
    /// The values of a chain do not increase strictly.
    #[error("element {index} is not greater than the one before it")]
    Unsorted {
        /// The element at fault.
        index: usize,
    },
    /// An element of a chain names a set that does not exist.
    #[error("element {index} names set {set}, but there are {sets} sets")]
    NoSuchSet {
        /// The element at fault.
        index: usize,
        /// The set that it names.
        set: usize,
        /// The number of sets.
        sets: usize,
    },
    /// A family's occurrences are out of order, or reach past the end of the text.
    #[error("family {index} must have first ≤ last and last + max_len ≤ {len}, the text's length")]
    FamilyOutsideText {
        /// The family at fault.
        index: usize,
        /// The text's length.
        len: usize,
    },
}
