//! Deriving, loading, saving and checking the suffix and LCP arrays.

use std::path::Path;
use std::sync::PoisonError;

use sufflex_core::{Context, Symbol, Text};
use sufflex_corpus::Strands;
use sufflex_store::OutputFile;
use sufflex_succinct::CompactLcp;

use crate::error::Error;
use crate::index::Index;
use crate::sorted::{Arrays, Plan, Positions, Suffixes, with_positions};
use crate::verify::{Fault, verify};
use crate::{full, saved, stored_fm, streamed};

impl<S: Symbol> Index<S> {
    /// Returns the [`text`](Self::text) of `strands` with its suffix and LCP arrays.
    ///
    /// The first call derives them, or takes them from the file and verifies their checksums. Both
    /// take O(n) time. Only [`check`](Self::check) proves that they are those of the text.
    pub fn arrays(&self, strands: Strands, context: &Context) -> Result<Arrays<'_, S>, Error> {
        let (text, suffixes, lcp) =
            self.text_and_arrays(self.summary().strands(strands), context)?;
        Ok(suffixes.view(text, lcp)?)
    }

    /// Returns the suffix array of [`arrays`](Self::arrays), without the cost of the LCP array.
    pub fn suffixes(&self, strands: Strands, context: &Context) -> Result<Suffixes<'_>, Error> {
        Ok(match self.positions(self.summary().strands(strands), context)? {
            Positions::Narrow(suffixes) => Suffixes::Narrow(suffixes),
            Positions::Wide(suffixes) => Suffixes::Wide(suffixes),
        })
    }

    /// Writes the records and the arrays of `strands` as one file, through an [`OutputFile`].
    ///
    /// `path` may be the file that this index was opened from. Equal sources with equal records
    /// give equal bytes. An LCP array that has not been derived yet goes to the file as it is
    /// found and takes no memory, unless `path` is a pipe or a device.
    pub fn save(
        &self,
        path: impl AsRef<Path>,
        strands: Strands,
        context: &Context,
    ) -> Result<(), Error> {
        let (path, strands) = (path.as_ref(), self.summary().strands(strands));
        self.write_file(path, |output| {
            let records = (self.layout()?, self.field(), strands);
            let has_lcp =
                self.derived(strands).lcp.get().is_some() || self.storing(strands).is_some();
            // No LCP value is greater than the forward text is long.
            let are_narrow = u32::try_from(self.summary().text_len(Strands::Forward)).is_ok();
            if !has_lcp && are_narrow && output.can_seek() {
                let suffixes = self.positions(strands, context)?;
                let (text, context) = (self.text(strands, context)?, &self.beside(context));
                return with_positions!(suffixes, suffixes => {
                    streamed::write((output, path), records, text, suffixes, context)
                });
            }
            let (text, suffixes, lcp) = self.text_and_arrays(strands, context)?;
            saved::write((output, path), records, &full::sections(text, suffixes, lcp), context)
        })
    }

    /// Puts at `path` what `write` writes, unless it fails or the mapped file has changed.
    pub(crate) fn write_file(
        &self,
        path: &Path,
        write: impl FnOnce(&mut OutputFile) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let failed = |error| Error::Io { path: path.to_owned(), error };
        // A path that cannot be written should fail before the sorting, not after it.
        let mut output = OutputFile::create(path).map_err(failed)?;
        write(&mut output)?;
        self.confirm_unchanged()?;
        output.commit().map_err(failed)
    }

    /// Reads all of a saved index, and fails if a byte has changed or anything stored is not what
    /// its records imply. An index that was not opened from a file has nothing to check.
    ///
    /// Takes O(n) time, and beside the map at most a quarter of a byte a symbol. A compact index
    /// takes 24 MiB for each thread, too.
    pub fn check(&self, context: &Context) -> Result<(), Error> {
        let Some(saved) = &self.saved else { return Ok(()) };
        saved.file.touch_all(context)?;
        if saved.arrays.is_none() {
            return stored_fm::check(
                saved,
                self.stored_compact(),
                self.layout()?,
                &self.beside(context),
            );
        }
        let (forward, arrays) = (self.corpus()?.text(), self.arrays(saved.strands, context)?);
        verify(forward, arrays, &self.beside(context)).map_err(|fault| match fault {
            Fault::Stopped(error) => error.into(),
            fault => saved.file.damaged(fault).into(),
        })
    }

    fn positions(&self, strands: Strands, context: &Context) -> Result<&Positions, Error> {
        self.derived(strands).suffixes.get_or_make(|| {
            if let Some(saved) = self.storing(strands) {
                return saved.suffixes(context);
            }
            let plan = self.plan(strands);
            self.beside(context).require_memory("sorting the suffixes", plan.bytes())?;
            // Suffixes end at breaks, so those of the forward strand have their order among both.
            if self.sorter.is_none() && self.storing(Strands::Both).is_some() {
                let (len, both) =
                    (self.summary().text_len(strands), self.positions(Strands::Both, context)?);
                let forward = both.below(len, plan.is_wide);
                return forward.ok_or_else(|| {
                    self.file().file.damaged("a suffix is missing or is listed twice").into()
                });
            }
            let (text, context) = (self.text(strands, context)?, &self.beside(context));
            Ok(match &self.sorter {
                Some(sorter) => sorter.lock().unwrap_or_else(PoisonError::into_inner)(
                    text,
                    plan.is_wide,
                    context,
                ),
                None => Positions::sort(text, plan.is_wide, context),
            }?)
        })
    }

    fn text_and_arrays(
        &self,
        strands: Strands,
        context: &Context,
    ) -> Result<(Text<'_, S>, &Positions, &CompactLcp), Error> {
        let lcp = self.derived(strands).lcp.get_or_make(|| {
            if let Some(saved) = self.storing(strands) {
                let (suffixes, lcp) = (self.positions(strands, context)?, saved.lcp(context)?);
                self.file()
                    .file
                    .ensure(suffixes.has_room_for(&lcp), "an LCP value passes the text's end")?;
                return Ok::<_, Error>(lcp);
            }
            let (forward, plan) = (self.text(Strands::Forward, context)?, self.plan(strands));
            plan.admit_with_lcp(forward, strands == Strands::Both, &self.beside(context))?;
            let (suffixes, text) =
                (self.positions(strands, context)?, self.text(strands, context)?);
            Ok(suffixes.lcp(text, &self.beside(context))?)
        })?;
        Ok((self.text(strands, context)?, self.positions(strands, context)?, lcp))
    }

    /// Says what is still to be built for `strands`.
    fn plan(&self, strands: Strands) -> Plan {
        let len = self.summary().text_len(strands);
        let lacks_text = strands == Strands::Both && self.both_strands.get().is_none();
        Plan {
            len,
            is_wide: self.is_wide(len),
            beside: u64::from(lacks_text) * (len as u64 + len as u64 / 7),
            with_suffixes: self.derived(strands).suffixes.get().is_none(),
        }
    }
}
