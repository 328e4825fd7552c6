//! Saving and loading [`Bridges`].

use std::path::Path;

use sufflex_core::{Context, Position};
use sufflex_store::{FileError, Kind, Mapped, Part};

use super::optimal::Bridges;
use crate::bridge::{Bridge, Stored};

const KIND: Kind = Kind::new("bridges", 1);

impl<I: Position> Bridges<I> {
    /// Writes the bridges to `path`, whole or not at all. Finding them is most of the work of a
    /// [`BridgeIndex`](crate::BridgeIndex), which needs neither the text nor its arrays afterwards.
    ///
    /// ```
    /// use sufflex_range::{BridgeIndex, Bridges, Context, RangeLcp, SuffixArrays};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("mississippi.bridges");
    /// let context = Context::default();
    /// Bridges::new(SuffixArrays::new("mississippi")?.view(), &context)?.save(&path, &context)?;
    /// let bridges: Bridges = Bridges::load(&path, &context)?;
    /// let index: BridgeIndex = BridgeIndex::with_bridges(&bridges, &context)?;
    /// assert_eq!(index.range_lcp(2..6).map(|bridge| bridge.len), Some(3));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn save(&self, path: impl AsRef<Path>, context: &Context) -> Result<(), FileError> {
        let _room = context.reserve("saving the bridges", size_of_val(&*self.list) as u64)?;
        let list: Vec<_> = self.list.iter().map(|one| [one.first, one.second, one.len]).collect();
        let head = [self.text_len as u64, self.min_len as u64];
        let parts = [Part::new("head", &head), Part::new("bridges", list.as_flattened())];
        KIND.save(path.as_ref(), &parts, context)
    }

    /// Reads a file that [`save`](Self::save) wrote in either width, in O(k) time. Fails if it is
    /// cut, damaged or of a later release, or if its numbers do not fit `I`.
    pub fn load(path: impl AsRef<Path>, context: &Context) -> Result<Self, FileError> {
        let file = KIND.open(path.as_ref(), context)?;
        let bridges = match file.section("bridges", &[4, 8])?.width {
            4 => Self::read(&file, file.whole::<u32>("bridges")?, context)?,
            _ => Self::read(&file, file.whole::<u64>("bridges")?, context)?,
        };
        file.confirm_unchanged()?;
        Ok(bridges)
    }

    fn read<W: Position>(file: &Mapped, all: &[W], context: &Context) -> Result<Self, FileError> {
        let (&[text_len, min_len], (triples, [])) = (file.whole::<u64>("head")?, all.as_chunks())
        else {
            return Err(file.damaged("a section has the wrong length").into());
        };
        let [text_len, min_len] = [text_len, min_len].map(|n| n.try_into().unwrap_or(usize::MAX));
        file.ensure(min_len > 0, "its least length is 0")?;
        I::check_len(text_len)?;
        let mut room = context.reservation("loading the bridges");
        let mut list = room.filled(triples.len(), Stored::default())?;
        let mut last = Bridge { first: 0, second: 0, len: 0 };
        for (slot, triple) in list.iter_mut().zip(triples) {
            let [first, second, len] = triple.map(W::to_usize);
            let follows = (last.second, first) < (second, last.first);
            let is_sound = follows && first < second && second < text_len && len >= min_len;
            file.ensure(is_sound, "a bridge is out of order, or outside the text")?;
            I::check_len(len)?;
            last = Bridge { first, second, len };
            *slot = Stored::new(last);
        }
        Ok(Self { text_len, min_len, list })
    }
}
