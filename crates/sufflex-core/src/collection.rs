//! A text with breaks that owns its storage.

use crate::breaks::Breaks;
use crate::{Array, Error, Symbol, Text};

/// Several pieces of text laid out as one, with *breaks* between them. [`Text`] is its view.
///
/// The breaks take 0.14 bytes a symbol, and nothing if there are none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Collection<S: Symbol = u8> {
    symbols: Array<S>,
    breaks: Option<Breaks>,
}

impl<S: Symbol> Collection<S> {
    /// Joins `pieces`, with one break between each and the next.
    pub fn from_pieces(pieces: impl IntoIterator<Item = impl AsRef<[S]>>) -> Self {
        let (mut symbols, mut breaks) = (Vec::new(), Vec::new());
        for (number, piece) in pieces.into_iter().enumerate() {
            if number > 0 {
                breaks.push(symbols.len());
                symbols.push(S::ZERO);
            }
            symbols.extend_from_slice(piece.as_ref());
        }
        Self::new(symbols, breaks).expect("every break was given a slot that holds zero")
    }

    /// Takes `symbols` as they are, and the positions of the breaks among them, in any order.
    ///
    /// Fails with [`Error::InvalidBreak`] unless each break's slot holds zero. Zero remains an
    /// ordinary letter everywhere else.
    pub fn new(
        symbols: impl Into<Array<S>>,
        breaks: impl IntoIterator<Item = usize>,
    ) -> Result<Self, Error> {
        let symbols: Array<S> = symbols.into();
        let slots: &[S] = &symbols;
        let mut bits = None;
        for at in breaks {
            if slots.get(at) != Some(&S::ZERO) {
                return Err(Error::InvalidBreak(at));
            }
            let bits = bits.get_or_insert_with(|| vec![0u64; slots.len().div_ceil(64)]);
            bits[at / 64] |= 1 << (at % 64);
        }
        Ok(Self { symbols, breaks: bits.map(Breaks::new) })
    }

    /// Returns the view that algorithms take.
    #[inline]
    pub fn text(&self) -> Text<'_, S> {
        Text::with_breaks(&self.symbols, self.breaks.as_ref())
    }

    /// Gives the symbols back, with zero at each break.
    pub fn into_symbols(self) -> Array<S> {
        self.symbols
    }
}

impl<'a, S: Symbol> From<&'a Collection<S>> for Text<'a, S> {
    fn from(collection: &'a Collection<S>) -> Self {
        collection.text()
    }
}

/// Copies the text, with its breaks.
impl<S: Symbol> From<Text<'_, S>> for Collection<S> {
    fn from(text: Text<'_, S>) -> Self {
        Self::new(text.symbols().to_vec(), text.breaks()).expect("a break's slot holds zero")
    }
}

/// Takes the symbols as one piece, without copying them.
impl<S: Symbol> From<Vec<S>> for Collection<S> {
    fn from(symbols: Vec<S>) -> Self {
        Self { symbols: symbols.into(), breaks: None }
    }
}

impl<S: Symbol> From<&[S]> for Collection<S> {
    fn from(symbols: &[S]) -> Self {
        symbols.to_vec().into()
    }
}

impl<S: Symbol, const N: usize> From<&[S; N]> for Collection<S> {
    fn from(symbols: &[S; N]) -> Self {
        symbols.to_vec().into()
    }
}

impl<S: Symbol> From<&Vec<S>> for Collection<S> {
    fn from(symbols: &Vec<S>) -> Self {
        symbols.clone().into()
    }
}

impl From<String> for Collection {
    fn from(text: String) -> Self {
        text.into_bytes().into()
    }
}

impl From<&String> for Collection {
    fn from(text: &String) -> Self {
        text.as_bytes().into()
    }
}

impl From<&str> for Collection {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}
