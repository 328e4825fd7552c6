//! What many sources share: multi-MUMs, and the words of one length in each two.
//!
//! Both fail with [`Error::Argument`] if there are fewer than two sources, or the length is 0.

use sufflex_core::{Context, Symbol};
use sufflex_corpus::{Mirror, Site, Strands};
use sufflex_index::Index;
pub use sufflex_repeats::SharedWords;
use sufflex_repeats::{Repeat, multi_mums, shared_words};

use crate::division::{By, least_sources};
use crate::error::{Error, check_len};
use crate::order::{Order, Sink};
use crate::strands::{Opened, pack, site, unpack};
use crate::view::with_view;

/// Which multi-MUMs are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Selection {
    /// The least length.
    pub min_len: usize,
    /// The least number of sources, or `None` for all of them.
    pub min_sources: Option<usize>,
    /// What a source is.
    pub by: By,
}

impl Selection {
    /// Asks for those of `min_len` letters or more that every file has.
    pub fn new(min_len: usize) -> Self {
        Self { min_len, min_sources: None, by: By::Source }
    }
}

/// One occurrence of a multi-MUM or of its reverse complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct SharedSite {
    /// The place. A family's first site is on the plus strand.
    pub site: Site,
    /// The family's number, from 1, in the order in which they are found.
    pub family: usize,
    /// The number of its source.
    pub source: usize,
}

/// Lists in order the sites of the words that occur in enough sources, in none of them twice, and
/// whose copies cannot all be extended by one letter.
///
/// Takes O(n + z) time to find z sites. See [`multi_mums`].
pub fn sites<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    selection: &Selection,
    order: Order,
    context: &Context,
    sink: Sink<'_, SharedSite>,
) -> Result<(), Error> {
    let &Selection { min_len, min_sources, by } = selection;
    check_len(min_len)?;
    let layout = index.layout()?;
    by.check_several(layout)?;
    let min_sources = least_sources(min_sources, by.count(layout), "sources")?;
    let (opened, sources, mut family) =
        (Opened::new(index, strands, context)?, by.map(layout, strands), 0);
    let list = |found: Sink<'_, [u64; 3]>| {
        Ok(with_view!(opened.arrays, view => {
            let each_site = |Repeat { ranks, len, .. }| {
                family += 1;
                ranks.into_iter().try_for_each(|rank| {
                    let (start, strand) = Mirror::fold(opened.mirror, view.start(rank), len);
                    found([start as u64, len as u64, pack(family, strand)])
                })
            };
            multi_mums(view, &sources, min_sources, min_len, &opened.context, each_site)
        })?)
    };
    order.deliver(&opened.sorting(), list, &mut |[start, len, family]| {
        let (family, strand) = unpack(family);
        let site = site(layout, start, len as usize, strand);
        sink(SharedSite { site, family, source: by.source_of(layout, site.record) })
    })
}

/// Counts exactly the distinct words of `k` letters in each source, and in both of each two. On
/// both strands a word and its reverse complement count as one. See [`shared_words`] for the bounds.
pub fn matrix<S: Symbol>(
    index: &Index<S>,
    strands: Strands,
    by: By,
    k: usize,
    context: &Context,
) -> Result<SharedWords, Error> {
    check_len(k)?;
    let layout = index.layout()?;
    by.check_several(layout)?;
    // The matrix must fit too, and that is known before the suffixes are sorted.
    index.arrays(strands, &context.holding(SharedWords::bytes_for(by.count(layout))))?;
    let Opened { arrays, context, .. } = Opened::new(index, strands, context)?;
    Ok(with_view!(arrays, view => shared_words(view, &by.map(layout, strands), k, &context))?)
}
