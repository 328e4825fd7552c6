//! What every step must know, and the file that tells it.

use std::fs;
use std::ops::Range;
use std::path::Path;
use std::str::{FromStr, SplitWhitespace};

use sufflex_corpus::Summary;

use super::files::NewFile;
use crate::error::unreadable;
use crate::{Error, Keep};

pub(super) const LETTERS: &str = "letters";
pub(super) const FRAMES: &str = "frames";
const PLAN: &str = "plan";

/// Working files last for one job, so only the release that wrote them reads them.
const LABEL: &str = concat!("sufflex dedup ", env!("CARGO_PKG_VERSION"), "\n");

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) summary: Summary,
    pub(super) min_len: usize,
    pub(super) keep: Keep,
    /// The bytes that one sorter or table may take.
    pub(super) memory: usize,
    pub(super) partitions: usize,
    pub(super) shards: Vec<Shard>,
}

/// One shard's parts of the files [`LETTERS`] and [`FRAMES`].
#[derive(Clone, Debug)]
pub(super) struct Shard {
    pub(super) letters: Extent,
    pub(super) frames: Extent,
}

#[derive(Clone, Debug)]
pub(super) struct Extent {
    pub(super) place: Range<u64>,
    pub(super) checksum: u32,
}

impl Extent {
    pub(super) fn len(&self) -> u64 {
        self.place.end - self.place.start
    }
}

impl Layout {
    /// Returns a checksum that tells this job from others.
    pub(super) fn identity(&self) -> u32 {
        crc32fast::hash(self.text().as_bytes())
    }

    fn text(&self) -> String {
        let Self { summary, min_len, keep, memory, partitions, shards } = self;
        let Summary { format, alphabet, records, letters, ambiguous } = summary;
        let mut text = format!("{LABEL}{format} {alphabet} {records} {letters} {ambiguous}\n");
        let keeps_first = *keep == Keep::First;
        text += &format!("{min_len} {keeps_first} {memory} {partitions} {}\n", shards.len());
        for Extent { place, checksum } in shards.iter().flat_map(|s| [&s.letters, &s.frames]) {
            text += &format!("{} {} {checksum}\n", place.start, place.end);
        }
        text
    }

    pub(super) fn write(&self, folder: &Path) -> Result<(), Error> {
        let mut file = NewFile::create(folder.join(PLAN))?;
        file.append(format!("{}{}\n", self.text(), self.identity()).as_bytes())?;
        file.commit()
    }

    pub(super) fn read(folder: &Path) -> Result<Self, Error> {
        let path = folder.join(PLAN);
        let bytes = fs::read(&path).map_err(unreadable(&path))?;
        str::from_utf8(&bytes).ok().and_then(Self::parse).ok_or(Error::Foreign { path })
    }

    fn parse(text: &str) -> Option<Self> {
        fn next<T: FromStr>(words: &mut SplitWhitespace<'_>) -> Option<T> {
            words.next()?.parse().ok()
        }
        fn extent(words: &mut SplitWhitespace<'_>) -> Option<Extent> {
            Some(Extent { place: next(words)?..next(words)?, checksum: next(words)? })
        }
        let words = &mut text.strip_prefix(LABEL)?.split_whitespace();
        let layout = Self {
            summary: Summary {
                format: next(words)?,
                alphabet: next(words)?,
                records: next(words)?,
                letters: next(words)?,
                ambiguous: next(words)?,
            },
            min_len: next(words)?,
            keep: if next(words)? { Keep::First } else { Keep::None },
            memory: next(words)?,
            partitions: next(words)?,
            shards: (0..next::<usize>(words)?)
                .map(|_| Some(Shard { letters: extent(words)?, frames: extent(words)? }))
                .collect::<Option<_>>()?,
        };
        (next::<u32>(words)? == layout.identity()).then_some(layout)
    }
}
