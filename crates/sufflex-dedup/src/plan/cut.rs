//! The first step: from the input to the files `letters`, `frames` and `plan`.

use std::fs;
use std::path::Path;

use sufflex_core::Context;
use sufflex_corpus::Reader;

use super::files::NewFile;
use super::layout::{Extent, FRAMES, LETTERS, Layout, Shard};
use super::runs_size;
use crate::error::unwritable;
use crate::reading::{self, Limits};
use crate::{Error, Options};

/// The memory that a sorter or a table may take however small a shard is.
const LEAST_MEMORY: u64 = 1 << 20;

/// Every partition reads from every shard, so their number is bounded. A larger partition is
/// sorted on disk.
const MOST_PARTITIONS: u64 = 1 << 10;

pub(super) fn cut(
    reader: Reader,
    options: &Options,
    shard_size: u64,
    folder: &Path,
    context: &Context,
) -> Result<(Layout, Vec<String>), Error> {
    fs::create_dir_all(folder).map_err(unwritable(folder))?;
    let spool = |name| NewFile::create(folder.join(name)).map(|file| Spool { file, len: 0 });
    let (mut letters, mut frames, mut shards) = (spool(LETTERS)?, spool(FRAMES)?, Vec::new());
    let limits = Limits { shard_size, memory: shard_size.max(LEAST_MEMORY), folder };
    let (summary, warnings) =
        reading::read(reader, options.rename, limits, context, &mut |batch| {
            shards.push(Shard {
                letters: letters.add(&batch.letters)?,
                frames: frames.add(&batch.frames)?,
            });
            Ok(())
        })?;
    // No window is longer than the longest shard, and nothing is gained by asking for one.
    let longest = shards.iter().map(|shard| shard.letters.len()).max().unwrap_or(1);
    let min_len = options.min_len.min(longest as usize).max(1);
    let memory = shard_size.min(longest).max(LEAST_MEMORY);
    let partitions = runs_size(letters.len, min_len).div_ceil(memory * 2 / 3);
    let layout = Layout {
        summary,
        min_len,
        keep: options.keep,
        memory: memory as usize,
        partitions: partitions.clamp(1, MOST_PARTITIONS) as usize,
        shards,
    };
    letters.file.commit()?;
    frames.file.commit()?;
    layout.write(folder)?;
    Ok((layout, warnings))
}

struct Spool {
    file: NewFile,
    len: u64,
}

impl Spool {
    fn add(&mut self, bytes: &[u8]) -> Result<Extent, Error> {
        self.file.append(bytes)?;
        let place = self.len..self.len + bytes.len() as u64;
        self.len = place.end;
        Ok(Extent { place, checksum: crc32fast::hash(bytes) })
    }
}
