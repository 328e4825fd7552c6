//! An index, and how its strands are searched.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use sufflex_core::{Context, Engine, ExtendMatch, Symbol};

/// With fewer searches, no table pays for itself.
const LEAST_SEARCHES: usize = 256;

/// A stretch of a query that equals one of the reference. Matches sort by their fields, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Match {
    /// Where it starts in the query.
    pub query: usize,
    /// Its length.
    pub len: usize,
    /// Whether it is the reverse complement of the reference's stretch.
    pub is_reverse: bool,
    /// Where that stretch starts on the reference's forward strand.
    pub reference: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strands {
    /// The text is searched as it is.
    One,
    /// The text holds both strands.
    Mirrored,
    /// The text holds one strand, and the reverse complement of each word is searched too.
    Complemented,
}

/// An indexed text that queries are matched against.
///
/// Keep it for all the batches of a stream of queries: it gathers tables as their number grows.
pub struct Reference<'a, S: Symbol = u8> {
    pub(crate) view: View<'a, S>,
    tables: RefCell<Tables<'a, S>>,
}

struct Tables<'a, S> {
    searches: usize,
    /// The number of searches at which a larger table is made.
    next: usize,
    prepared: Option<Rc<dyn ExtendMatch<S> + 'a>>,
}

/// What threads share of a [`Reference`].
#[derive(Clone, Copy)]
pub(crate) struct View<'a, S> {
    pub(crate) engine: &'a dyn Engine<S>,
    /// The engine, or a faster form of it.
    pub(crate) matcher: &'a dyn ExtendMatch<S>,
    pub(crate) strands: Strands,
}

impl<'a, S: Symbol> Reference<'a, S> {
    /// Searches the text of `engine` as it is.
    pub fn new(engine: &'a dyn Engine<S>) -> Self {
        Self::with(engine, Strands::One)
    }

    /// Searches both strands of DNA, in capitals, of which `engine` holds the forward one.
    pub fn complemented(engine: &'a dyn Engine<S>) -> Self {
        Self::with(engine, Strands::Complemented)
    }

    /// Searches both strands of DNA, in capitals, which `engine` holds as one text: the forward
    /// strand, a break, and the reverse complement. The results are those of
    /// [`complemented`](Self::complemented), in about half the time.
    pub fn mirrored(engine: &'a dyn Engine<S>) -> Self {
        Self::with(engine, Strands::Mirrored)
    }

    fn with(engine: &'a dyn Engine<S>, strands: Strands) -> Self {
        let tables = Tables { searches: 0, next: LEAST_SEARCHES, prepared: None };
        Self { view: View { engine, matcher: engine, strands }, tables: RefCell::new(tables) }
    }

    /// Gives `work` the fastest view for about `searches` more searches.
    pub(crate) fn with_view<T>(
        &self,
        searches: usize,
        context: &Context,
        work: impl FnOnce(View<'_, S>) -> T,
    ) -> T {
        let mut tables = self.tables.borrow_mut();
        tables.searches = tables.searches.saturating_add(searches);
        if tables.searches >= tables.next {
            // A stream that has gone on so long is likely to go on.
            let expected = if searches == tables.searches { searches } else { 2 * tables.searches };
            tables.prepared = None;
            tables.prepared = self.view.engine.prepared(expected, context).map(Rc::from);
            tables.next = expected.saturating_mul(3);
        }
        let prepared = tables.prepared.clone();
        drop(tables);
        work(View { matcher: prepared.as_deref().unwrap_or(self.view.matcher), ..self.view })
    }
}

impl<S: Symbol> View<'_, S> {
    /// Returns the strands of a word that are searched for, each as whether it is the reverse one.
    pub(crate) fn searched(&self) -> &'static [bool] {
        if self.strands == Strands::Complemented { &[false, true] } else { &[false] }
    }

    /// Returns the number of positions of the forward strand.
    pub(crate) fn forward_len(&self) -> usize {
        self.engine.text_len() / if self.strands == Strands::Mirrored { 2 } else { 1 }
    }

    /// Moves `len` letters at `start` to the forward strand, and tells whether that turned them.
    #[inline]
    pub(crate) fn fold(&self, start: usize, len: usize) -> (usize, bool) {
        if self.strands != Strands::Mirrored {
            return (start, false);
        }
        let image = self.engine.text_len().saturating_sub(start.saturating_add(len));
        (start.min(image), image < start)
    }

    /// Returns the match of `len` letters at `query` whose word, or its reverse complement if
    /// `is_reverse`, the text has at `start`.
    pub(crate) fn matched(
        &self,
        query: usize,
        len: usize,
        is_reverse: bool,
        start: usize,
    ) -> Match {
        let (reference, is_turned) = self.fold(start, len);
        Match { query, len, is_reverse: is_reverse != is_turned, reference }
    }
}

impl<S: Symbol> fmt::Debug for Reference<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reference").field("strands", &self.view.strands).finish_non_exhaustive()
    }
}
