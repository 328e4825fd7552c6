//! The commonest search in one call.

use std::ops::ControlFlow;

use sufflex_core::{Context, Error, Symbol, Text};

use crate::find::Finder;
use crate::pattern::{Hit, Pattern};

/// Returns in order the sites of `text` that are within `mismatches` substitutions of `word`.
///
/// It scans one strand, in O(nm) time at worst for a word of m letters. A [`Finder`] has the other
/// choices, and searches the index of a [`Reference`](crate::Reference).
///
/// ```
/// let hits = sufflex_search::find("banana", "nan", 1, &Default::default())?;
/// assert!(hits.iter().map(|hit| (hit.start, hit.mismatches)).eq([(0, 1), (2, 0)]));
/// # Ok::<(), sufflex_search::Error>(())
/// ```
pub fn find<'a, S: Symbol>(
    text: impl Into<Text<'a, S>>,
    word: impl AsRef<[S]>,
    mismatches: usize,
    context: &Context,
) -> Result<Vec<Hit>, Error> {
    let (mut room, mut hits, mut fits) = (context.reservation("the hits"), Vec::new(), Ok(()));
    let (text, patterns) = (text.into(), [Pattern::new(word)]);
    Finder::scanning(&text, false).find(&patterns, mismatches, context, |_, hit| {
        fits = room.push(&mut hits, hit);
        if fits.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    fits.map(|()| hits)
}
