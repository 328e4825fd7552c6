//! Saving and loading a [`RankSelect`].

use std::path::Path;

use sufflex_core::Context;
use sufflex_store::{FileError, Kind, Part};

use super::{BitAccess, RankSelect};

const KIND: Kind = Kind::new("a bit vector", 1);

impl RankSelect {
    /// Writes the bits to `path`, whole or not at all. It needs the feature `save`.
    pub fn save(&self, path: impl AsRef<Path>, context: &Context) -> Result<(), FileError> {
        let mut room = context.reservation("saving a bit vector");
        let mut words = room.filled(self.len().div_ceil(64), 0u64)?;
        for index in 0..self.len().div_ceil(8) {
            words[index / 8] |= u64::from(self.byte(index)) << (index % 8 * 8);
        }
        let len = [self.len() as u64];
        KIND.save(path.as_ref(), &[Part::new("len", &len), Part::new("words", &words)], context)
    }

    /// Reads a file that [`save`](Self::save) wrote, and fails if it is cut, damaged or of a later
    /// release. The counts are made again while the bits are copied, so none is taken on trust.
    pub fn load(path: impl AsRef<Path>, context: &Context) -> Result<Self, FileError> {
        let file = KIND.open(path.as_ref(), context)?;
        let words = file.whole::<u64>("words")?;
        let len = match *file.whole::<u64>("len")? {
            [len] if len.div_ceil(64) == words.len() as u64 => usize::try_from(len).ok(),
            _ => None,
        };
        let len = len.ok_or_else(|| file.damaged("its length is not that of its bits"))?;
        let _room = context.reserve("loading a bit vector", size_of_val(words) as u64 * 26 / 25)?;
        let bits = Self::new(words, len);
        file.confirm_unchanged()?;
        Ok(bits)
    }
}
