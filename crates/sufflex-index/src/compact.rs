//! Building and saving the compact form of an index.

use std::path::Path;

use sufflex_core::{Context, Symbol, complement};
use sufflex_corpus::Strands;
use sufflex_fm::{Builder, FmIndex, embedded};

use crate::error::Error;
use crate::index::Index;
use crate::saved;

impl<S: Symbol> Index<S> {
    /// Is [`save`](Self::save) with an FM-index in place of the text and the arrays, plain or
    /// run-length, whichever is smaller. Both strands of DNA take about 1.2 bytes a letter.
    ///
    /// Searches work on such a file as it lies. Whatever needs the text or the arrays derives them
    /// again. Under a small memory budget the index is built in batches, which changes no byte.
    pub fn save_compact(
        &self,
        path: impl AsRef<Path>,
        strands: Strands,
        context: &Context,
    ) -> Result<(), Error> {
        let (path, strands) = (path.as_ref(), self.summary().strands(strands));
        self.write_file(path, |output| {
            let (records, compact) =
                ((self.layout()?, self.field(), strands), self.compact(strands, context)?);
            embedded::with_sections(compact, |arrays| {
                saved::write((output, path), records, arrays, context)
            })?
        })
    }

    /// Returns the FM-index of `strands`, which the records must have.
    pub(crate) fn compact(
        &self,
        strands: Strands,
        context: &Context,
    ) -> Result<&FmIndex<S>, Error> {
        self.derived(strands).compact.get_or_make(|| {
            let (text, context) = (self.text(Strands::Forward, context)?, &self.beside(context));
            Ok(match strands {
                Strands::Forward => Builder::new().build(text, context),
                Strands::Both => Builder::new().build_both_strands(text, complement, context),
            }?)
        })
    }
}
