//! What sets some sources apart: the words that they have and others lack.

mod contrast;
mod joined;

use std::ops::{ControlFlow, Range};

use sufflex_core::{Context, Symbol};
use sufflex_corpus::{Alphabet, Site, Strands};
use sufflex_repeats::{DnaWords, Targets, dna_marker_regions, marker_regions, minimal_markers};

pub use self::contrast::Contrast;
use self::joined::with_arrays;
use crate::error::{Error, check_len};
use crate::order::Sink;
use crate::view::with_view;

/// A stretch of a target that markers cover.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct MarkerSite {
    /// The place, on the plus strand.
    pub site: Site,
    /// The number of its source.
    pub source: usize,
}

/// Lists in order the stretches that markers of `k` letters cover, merged where they overlap or
/// touch.
///
/// Takes O(n) time. DNA words of up to 32 letters are hashed, unless one saved index holds all the
/// sources. Anything else is read from the sorted suffixes of all the letters.
pub fn regions<S: Symbol>(
    contrast: &Contrast<'_, S>,
    k: usize,
    context: &Context,
    sink: Sink<'_, MarkerSite>,
) -> Result<(), Error> {
    check_len(k)?;
    let (sides, index) = (contrast.sides(context)?, contrast.index);
    let layout = index.layout()?;
    let mut place = |region: Range<usize>| {
        let site = layout.site(region);
        sink(MarkerSite { site, source: contrast.by.source_of(layout, site.record) })
    };
    let words =
        if sides.strands == Strands::Both { DnaWords::canonical(k) } else { DnaWords::forward(k) };
    let is_sorted = contrast.others.is_empty() && index.stored_strands() == Some(sides.strands);
    let Some(words) = words.filter(|_| index.summary().alphabet == Alphabet::Dna && !is_sorted)
    else {
        return with_arrays(
            contrast,
            &sides,
            0,
            context,
            &mut |arrays, targets: Targets<'_>, context| {
                Ok(
                    with_view!(arrays, view => marker_regions(view, targets, k, context, &mut place))?,
                )
            },
        );
    };
    let letters = index.load_corpus(context)?.text().symbols();
    let (mut starts, mut targets, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for (source, &is_target) in sides.is_target.iter().enumerate() {
        let range = contrast.by.range(layout, source);
        starts.extend(is_target.then_some(range.start));
        if is_target { &mut targets } else { &mut others }
            .push(bytemuck::cast_slice(&letters[range]));
    }
    for other in &contrast.others {
        others.push(bytemuck::cast_slice(other.load_corpus(context)?.text().symbols()));
    }
    let found: &mut dyn FnMut(usize, Range<usize>) -> ControlFlow<()> =
        &mut |target, region| place(starts[target] + region.start..starts[target] + region.end);
    Ok(dna_marker_regions(
        &targets,
        &others,
        sides.min_sources,
        words,
        &contrast.beside(context),
        found,
    )?)
}

/// Lists alphabetically the markers of any length that hold no shorter one. On both strands a word
/// and its reverse complement are both listed.
///
/// Takes O(n) time, and a word for each letter beside the sorted suffixes of all the letters.
pub fn minimal<S: Symbol>(
    contrast: &Contrast<'_, S>,
    context: &Context,
    sink: &mut dyn FnMut(&[S]) -> ControlFlow<()>,
) -> Result<(), Error> {
    with_arrays(contrast, &contrast.sides(context)?, 1, context, &mut |arrays, targets, context| {
        Ok(with_view!(arrays, view => minimal_markers(view, targets, context, &mut *sink))?)
    })
}
