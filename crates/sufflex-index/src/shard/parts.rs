//! The first step of a [`Plan`], in smaller steps that a cluster runs.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use sufflex_core::Context;
use sufflex_corpus::batch::{Batch, Cutter, Read};
use sufflex_corpus::recut::Recutter;
use sufflex_corpus::{Alphabet, Format, ReadOptions, Reader, Source, Strands};
use sufflex_store::{Error as Store, SectionWriter, Sections};

use super::folder::raw_name;
use super::listing::Listed;
use super::plan::Plan;
use super::raw;
use crate::Error;

/// The most symbols that are stored, and so read again, in one piece.
const PIECE: u64 = 1 << 22;

/// Each part has a file of each of these two kinds, with a section for each piece.
const LETTERS: &str = "letters";
const ITEMS: &str = "items";
/// Each part has one, which is a [`Part`].
const PART: &str = "part";
/// Each shard has one, whose sections are its items, its spans and the names of its sources.
const LAID_OUT: &str = "laid-out";
/// Each shard has one, which holds its row of the plan.
const GATHERED: &str = "gathered";

/// The number of a part, that of a piece of it, and the start and the end of some of its letters.
type Span = [usize; 4];

/// Does what [`Plan::cut`] does, with the same files as its result, on *parts* of the input: each
/// has some consecutive sources.
///
/// Every part is [cut](Self::cut), they are [combined](Self::combine), every shard is
/// [gathered](Self::gather), and the [plan](Self::plan) is written. Only the second step goes
/// through all records, and it reads no letters. Any step may be run twice.
#[derive(Clone, Copy, Debug)]
pub struct Parts<'a> {
    /// The working folder, which all processes share. It must be inside the folder of shards.
    pub folder: &'a Path,
    /// What this process may use.
    pub context: &'a Context,
}

impl Parts<'_> {
    /// Reads the `part` of `sources` that has this `number`, and returns its warnings.
    pub fn cut(
        self,
        sources: &[Source],
        options: &ReadOptions,
        number: usize,
        part: Range<usize>,
    ) -> Result<Vec<String>, Error> {
        let mut reader = Reader::of_part(sources, part, options, self.context)?;
        let (width, names) = (reader.symbol_width()?, reader.source_names().to_vec());
        let (mut letters, mut items) = (self.create(LETTERS, number)?, self.create(ITEMS, number)?);
        let size = PIECE.min(self.context.memory_budget().unwrap_or(u64::MAX) / 32);
        let (cutter, mut pieces) =
            (Cutter { size, renames: false, keeps_frames: false, folder: None }, Vec::new());
        let read = cutter.read(reader, self.context, &mut |batch, _| {
            letters.append(pieces.len(), &batch.letters)?;
            items.append(pieces.len(), &batch.items)?;
            pieces.push(batch.letters.len());
            Ok::<_, Error>(())
        });
        let Read { summary, warnings, numbers } = match read {
            Err(Error::Corpus(sufflex_corpus::Error::NoRecords)) => {
                return self.write(PART, number, &[&[]]).map(|()| Vec::new());
            }
            read => read?,
        };
        letters.commit(pieces.len())?;
        items.commit(pieces.len())?;
        let kind = format!(
            "{} {} {width} {} {}",
            summary.format, summary.alphabet, numbers[0], numbers[1]
        );
        self.write(
            PART,
            number,
            &[kind.as_bytes(), bytemuck::cast_slice(&pieces), &names.join(&0)],
        )?;
        Ok(warnings)
    }

    /// Names the records of `count` parts and lays them out in shards. Returns the number of those,
    /// and the warnings. Returns `None` if a part has no record or the parts differ in format,
    /// alphabet or width: only [`Plan::cut`] can tell what they are then.
    pub fn combine(
        self,
        count: usize,
        shard_size: u64,
    ) -> Result<Option<(usize, Vec<String>)>, Error> {
        let parts = (0..count).map(|number| self.part(number));
        let Some(parts) = parts.collect::<Result<Option<Vec<_>>, _>>()? else { return Ok(None) };
        let is_empty = parts.iter().all(|part| part.pieces == [0]);
        if is_empty || parts.iter().any(|part| part.kind != parts[0].kind) {
            return Ok(None);
        }
        let (width, mut shards) = (parts[0].kind.2, 0);
        let names = Vec::from_iter(parts.iter().flat_map(|part| &part.names).cloned());
        let mut pieces = parts.iter().enumerate().flat_map(|(number, part)| {
            part.pieces.iter().enumerate().map(move |(piece, &len)| [number, piece, 0, len])
        });
        let mut rest = Span::default();
        let mut take = |items: &[u8], mut len: usize| {
            let mut spans = Vec::new();
            while len > 0 {
                if rest[2] == rest[3] {
                    rest = pieces.next().ok_or_else(|| self.foreign(PART, 0))?;
                }
                let [part, piece, start, end] = rest;
                rest[2] = end.min(start + len);
                len -= rest[2] - start;
                spans.push([part, piece, start, rest[2]]);
            }
            let sources = raw::sources_of(items, width, &names);
            shards += 1;
            self.write(LAID_OUT, shards - 1, &[items, bytemuck::cast_slice(&spans), &sources])
        };
        let mut recutter = Recutter::new(raw::cutter(shard_size, self.folder), width, self.context);
        for (number, part) in parts.iter().enumerate() {
            let file = self.open(ITEMS, number)?;
            for piece in 0..part.pieces.len() {
                self.context.step("naming the records", number, count)?;
                recutter.add(&file.read(piece)?.0, &mut take)?;
            }
            recutter.end_part(part.names.len(), part.numbers);
        }
        let warnings = Vec::from_iter(recutter.finish(&mut take)?);
        Ok(Some((shards, warnings)))
    }

    /// Puts one shard's letters together with their names.
    pub fn gather(self, shard: usize) -> Result<(), Error> {
        let (file, (.., width)) = (self.open(LAID_OUT, shard)?, self.kind()?);
        let (items, spans) = (file.read(0)?.0, values::<Span>(&file.read(1)?.0));
        let len: usize = spans.iter().map(|[.., start, end]| end - start).sum();
        // A piece is held beside them, and is longer than its span only if it is small.
        let _room = self.context.reserve("one shard", (2 * len + items.len()) as u64)?;
        let mut batch = Batch { letters: Vec::with_capacity(len), items };
        for [part, piece, start, end] in spans {
            self.context.step("gathering a shard", batch.letters.len(), len)?;
            let piece = self.open(LETTERS, part)?.read(piece)?.0;
            let letters = piece.get(start..end).ok_or_else(|| self.foreign(LETTERS, part))?;
            batch.letters.extend_from_slice(letters);
        }
        let Listed { records, letters, size, mark, .. } =
            raw::save(&batch, &file.read(2)?.0, width, self.folder, shard)?;
        let row = [records as u64, letters as u64, size, mark];
        self.write(GATHERED, shard, &[bytemuck::cast_slice(&row)])
    }

    /// Moves the records of all `shards` to their `folder`, and writes the plan there.
    pub fn plan(
        self,
        options: &ReadOptions,
        strands: Strands,
        shards: usize,
        folder: &Path,
    ) -> Result<Plan, Error> {
        let moved = |shard| {
            self.context.step("listing the shards", shard, shards)?;
            let &[records, letters, size, mark] =
                &values::<u64>(&self.open(GATHERED, shard)?.read(0)?.0)[..]
            else {
                return Err(self.foreign(GATHERED, shard));
            };
            let [from, to] = [self.folder, folder].map(|at| at.join(raw_name(shard, mark)));
            if from.exists() || !to.exists() {
                fs::rename(&from, to).map_err(Store::at(&from))?;
            }
            let (records, letters) = (records as usize, letters as usize);
            Ok(Listed { records, letters, size, mark, ..Listed::default() })
        };
        Plan::start(folder, || {
            let shards = (0..shards).map(moved).collect::<Result<_, _>>()?;
            Ok((raw::listing(self.kind()?, options, strands, shards), Vec::new()))
        })
    }

    fn kind(self) -> Result<raw::Kind, Error> {
        self.part(0)?.map(|part| part.kind).ok_or_else(|| self.foreign(PART, 0))
    }

    /// Returns `None` for a part without records.
    fn part(self, number: usize) -> Result<Option<Part>, Error> {
        let file = self.open(PART, number)?;
        let kind = file.read(0)?.0;
        if kind.is_empty() {
            return Ok(None);
        }
        let part = Part::parse(&kind, &file.read(1)?.0, &file.read(2)?.0);
        part.map(Some).ok_or_else(|| self.foreign(PART, number))
    }

    fn path(self, kind: &str, number: usize) -> PathBuf {
        self.folder.join(format!("{kind}-{number:06}"))
    }

    fn create(self, kind: &str, number: usize) -> Result<SectionWriter, Error> {
        Ok(SectionWriter::create(self.path(kind, number), number as u32)?)
    }

    fn write(self, kind: &str, number: usize, sections: &[&[u8]]) -> Result<(), Error> {
        Ok(raw::write_sections(self.create(kind, number)?, sections)?)
    }

    fn open(self, kind: &str, number: usize) -> Result<Sections, Error> {
        Ok(Sections::open(self.path(kind, number), number as u32)?)
    }

    fn foreign(self, kind: &str, number: usize) -> Error {
        Error::Damaged { path: self.path(kind, number), cause: "it is of another run".to_owned() }
    }
}

/// What is known of a part that has been cut.
struct Part {
    kind: raw::Kind,
    numbers: [u64; 2],
    /// The length of each piece's letters.
    pieces: Vec<usize>,
    /// Those of its sources.
    names: Vec<Vec<u8>>,
}

impl Part {
    fn parse(kind: &[u8], pieces: &[u8], names: &[u8]) -> Option<Self> {
        let words = Vec::from_iter(str::from_utf8(kind).ok()?.split(' '));
        let [format, alphabet, width, rows, lines] = words[..] else { return None };
        let (format, alphabet) =
            (format.parse::<Format>().ok()?, alphabet.parse::<Alphabet>().ok()?);
        Some(Self {
            kind: (format, alphabet, width.parse().ok()?),
            numbers: [rows.parse().ok()?, lines.parse().ok()?],
            pieces: values(pieces),
            names: names.split(|&byte| byte == 0).map(Vec::from).collect(),
        })
    }
}

fn values<T: bytemuck::Pod>(bytes: &[u8]) -> Vec<T> {
    bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned).collect()
}
