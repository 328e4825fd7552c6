//! Exact matches between two collections.
//!
//! A [`Comparison`] matches a query, record by record, against a reference's index as it lies. The
//! functions sort the suffixes of the reference and of the query's strands together, so they use
//! only the records of an index and not its arrays: that is what MUMs need. All fail with
//! [`Error::Argument`] if `min_len` is 0 or the two alphabets differ.

mod comparison;
mod covered;
mod joined;
mod kinds;
mod pairs;
mod query;
mod sampled;

use std::ops::ControlFlow;

use sufflex_core::{Context, Symbol};
use sufflex_corpus::{Mirror, Strand, Strands};

pub use self::comparison::{Comparison, Stretch};
pub use self::covered::Coverage;
use self::joined::Joined;
pub use self::kinds::{Inputs, Match, MatchKind};
pub use self::query::Query;
pub(crate) use self::query::{check_alphabets, reader};
use crate::error::check_len;
use crate::order::sorting;
use crate::repeats::chance::{len_between, letter_counts};
use crate::strands::{pack, site, unpack};
use crate::{Error, Order, Sink};

/// Returns the least length at which shuffled inputs would be expected to have fewer than 0.01
/// matches, as [`repeats::unlikely_len`](crate::repeats::unlikely_len) does for one collection.
pub fn unlikely_len<S: Symbol>(inputs: Inputs<'_, S>) -> Result<usize, Error> {
    let reference = letter_counts(inputs.reference.corpus()?, Strands::Forward);
    Ok(len_between(&reference, &letter_counts(inputs.query.corpus()?, inputs.strands), 1.0))
}

/// Lists the matches of `min_len` letters or more, by `query` and then by `reference`.
///
/// Takes O(n + z) time to find z MEMs, and O(n log n) at worst to find the MUMs.
pub fn matches<S: Symbol>(
    inputs: Inputs<'_, S>,
    kind: MatchKind,
    min_len: usize,
    order: Order,
    context: &Context,
    sink: Sink<'_, Match>,
) -> Result<(), Error> {
    check_len(min_len)?;
    let joined = Joined::new(inputs, context)?;
    let list = |found: Sink<'_, [u64; 3]>| {
        joined.list(kind, min_len, &mut |pair| {
            let (start, strand) = Mirror::fold(joined.mirror, pair.second, pair.len);
            found([(start - joined.query_start) as u64, pack(pair.len, strand), pair.first as u64])
        })
    };
    order.deliver(&sorting(joined.len(), &joined.context), list, &mut |[start, len, first]| {
        let (len, strand) = unpack(len);
        let reference = site(joined.reference, first, len, Strand::Plus);
        sink(Match { query: site(joined.query, start, len, strand), reference })
    })
}

/// Counts the rows of [`matches()`]. MEMs are counted in O(n) time, without being found.
pub fn count_matches<S: Symbol>(
    inputs: Inputs<'_, S>,
    kind: MatchKind,
    min_len: usize,
    context: &Context,
) -> Result<u128, Error> {
    check_len(min_len)?;
    let (joined, mut count) = (Joined::new(inputs, context)?, 0);
    if kind == MatchKind::Mem {
        return joined.count_mems(min_len);
    }
    joined.list(kind, min_len, &mut |_| {
        count += 1;
        ControlFlow::Continue(())
    })?;
    Ok(count)
}
