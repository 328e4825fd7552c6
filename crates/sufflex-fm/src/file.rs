//! The sections that hold an index. `docs/index-format.md` is the specification.

use std::path::Path;
use std::sync::Arc;

use sufflex_core::Context;
use sufflex_store::{Error, Mapped, Part};

use crate::digits::{BASE_BITS, Digits, Lines, Plain, Runs, WINDOW};
use crate::letters::Letters;
use crate::packed::Packed;
use crate::parts::{MAX_LEN, Parts, Reading, Transform, with_tree};
use crate::pieces::Pieces;
use crate::samples::{MAX_RATE, RATE, Samples};
use crate::stored::{File, Stored};
use crate::table::{MAX_LETTERS, Table};
use crate::tree::Tree;

const HEAD: &str = "fm";
const NODES: &str = "fm.nodes";
const BASES: &str = "fm.bases";
const PIECES: &str = "fm.piece";
const ORIGINS: &str = "fm.first";
const HOLES: &str = "fm.holes";
const LINES: &str = "fm.lines";
const STARTS: &str = "fm.start";
const GUIDE: &str = "fm.guide";
const TABLE: &str = "fm.table";
const BLOCKS: &str = "fm.block";
const MARKS: &str = "fm.marks";
const VALUES: &str = "fm.value";
const TEXT: &str = "fm.text";
/// A section that every file of `sufflex-index` has.
const RECORDS: &str = "counts";

/// The names of the sections of an FM-index.
pub const SECTIONS: &[&str] = &[
    HEAD, NODES, BASES, PIECES, ORIGINS, HOLES, LINES, STARTS, GUIDE, TABLE, BLOCKS, MARKS, VALUES,
    TEXT,
];

/// Returns the bytes of a symbol, if `file` has an FM-index.
pub fn symbol_width(file: &Mapped) -> Result<Option<usize>, Error> {
    if !file.has(HEAD) {
        return Ok(None);
    }
    let section = file.section(HEAD, &[8])?;
    match file.values::<u64>(section, 0..section.len)? {
        [width @ (1 | 2 | 4), ..] => Ok(Some(*width as usize)),
        _ => Err(file.too_new("the symbols of this FM-index")),
    }
}

impl Parts {
    /// Returns the values of the first section.
    pub(crate) fn head(&self) -> [u64; 11] {
        let (reading, complements) = match &self.reading {
            Reading::Walks(_) => (0, None),
            Reading::Letters(letters) => {
                (1 + usize::from(letters.complements.is_some()), letters.complements)
            }
        };
        [
            1 << self.shift,
            usize::from(matches!(self.transform, Transform::Runs(_))),
            reading,
            u32::from_le_bytes(complements.unwrap_or_default()) as usize,
            self.len,
            self.rows,
            self.pieces.count,
            with_tree!(self, tree => tree.digits.lines().len),
            self.samples.rate,
            self.samples.count,
            self.table.letters,
        ]
        .map(|value| value as u64)
    }

    /// Lists the sections. Those of a file are checksummed as they are listed.
    pub(crate) fn sections<'a>(&'a self, head: &'a [u64]) -> Vec<Part<'a>> {
        let (nodes, lines) = with_tree!(self, tree => (tree.nodes.all(), tree.digits.lines()));
        let (starts, guide) = match &self.transform {
            Transform::Plain(_) => Default::default(),
            Transform::Runs(tree) => (tree.digits.starts.all(), tree.digits.guide.all()),
        };
        vec![
            Part::new(HEAD, head),
            Part::new(NODES, nodes),
            Part::new(BASES, &lines.bases),
            Part::new(PIECES, self.pieces.bounds.bytes.all()),
            Part::new(ORIGINS, self.pieces.origins.bytes.all()),
            Part::new(HOLES, lines.holes.all()),
            Part::new(LINES, lines.lines.all()),
            Part::new(STARTS, starts),
            Part::new(GUIDE, guide),
            Part::new(TABLE, self.table.ranks.bytes.all()),
            Part::new(BLOCKS, self.samples.blocks.all()),
            Part::new(MARKS, self.samples.marks.all()),
            Part::new(VALUES, self.samples.values.bytes.all()),
            Part::new(TEXT, self.text().all()),
        ]
    }

    /// Gives `write` the sections, unless they come from a file that is damaged.
    pub(crate) fn with_sections<R>(
        &self,
        write: impl FnOnce(&[Part<'_>]) -> R,
    ) -> Result<R, Error> {
        let head = self.head();
        let sections = self.sections(&head);
        self.confirm().map(|()| write(&sections))
    }

    pub(crate) fn confirm(&self) -> Result<(), Error> {
        self.file.as_ref().map_or(Ok(()), |file| file.confirm())
    }

    /// Verifies the checksums of the whole file, if there is one.
    pub(crate) fn verify(&self, context: &Context) -> Result<(), Error> {
        if let Some(file) = &self.file {
            file.mapped.touch_all(context)?;
            // Listing the sections tells each that it is sound.
            self.sections(&[]);
        }
        Ok(())
    }

    /// Maps a file that holds an FM-index and nothing else.
    pub(crate) fn open_alone(path: &Path, width: usize) -> Result<Self, Error> {
        let file = Mapped::open(path)?;
        let feature = match (file.has(RECORDS), file.has(HEAD)) {
            (true, _) => "to be opened by sufflex-index, since it holds records",
            (false, false) => "to hold an FM-index, but holds another structure",
            (false, true) => {
                file.require_known(SECTIONS)?;
                return Self::open(Arc::new(file), width);
            }
        };
        Err(Error::Unsupported { path: path.to_owned(), feature: feature.to_owned() })
    }

    fn text(&self) -> &Stored<u8> {
        match &self.reading {
            Reading::Letters(letters) => &letters.digits,
            Reading::Walks(rows) => &rows.bytes,
        }
    }

    pub(crate) fn size_in_bytes(&self) -> usize {
        let (nodes, lines) = with_tree!(self, tree => (tree.nodes.len(), tree.digits.lines()));
        let guide = match &self.transform {
            Transform::Plain(_) => 0,
            Transform::Runs(tree) => tree.digits.starts.len() + tree.digits.guide.len(),
        };
        let Self { pieces, samples, table, .. } = self;
        let packed = [&pieces.bounds, &pieces.origins, &samples.values, &table.ranks];
        64 * (nodes + lines.lines.len())
            + 32 * lines.bases.len()
            + 4 * (guide + samples.blocks.len())
            + 2 * lines.holes.len()
            + packed.iter().map(|packed| packed.bytes.len()).sum::<usize>()
            + samples.marks.len()
            + self.text().len()
    }

    /// Finds the sections and confirms their lengths, for symbols of `width` bytes.
    pub(crate) fn open(mapped: Arc<Mapped>, width: usize) -> Result<Self, Error> {
        let file = &File::new(mapped);
        let mapped = &*file.mapped;
        let disagree = || mapped.damaged("the lengths of its FM-index disagree");
        let ensure = |holds: bool| if holds { Ok(()) } else { Err(disagree()) };
        let packed = |name, len, max| {
            Packed::from_bytes(Stored::open(file, name)?, len, max).ok_or_else(disagree)
        };
        let section = mapped.section(HEAD, &[8])?;
        let head = mapped.values::<u64>(section, 0..section.len)?;
        let head: [u64; 11] = *head.first_chunk().ok_or_else(disagree)?;
        ensure(head.iter().all(|&value| value <= 64 * MAX_LEN && usize::try_from(value).is_ok()))?;
        let [bytes, form, reading, complements, len, rows, pieces, digits, rate, samples, letters] =
            head.map(|value| value as usize);
        if bytes != width {
            let feature = format!("to be read as symbols of {bytes} bytes, not of {width}");
            return Err(Error::Unsupported { path: mapped.path().to_owned(), feature });
        }
        if form > 1 || reading > 2 {
            return Err(mapped.too_new("this form of FM-index"));
        }
        ensure(len as u64 <= MAX_LEN && 2 * pieces <= rows && rows <= digits.min(len + 1))?;
        ensure(rate.is_power_of_two() && (RATE..=MAX_RATE).contains(&rate))?;

        let bases = Stored::open(file, BASES)?.all().to_vec();
        let (holes, nodes) = (Stored::open(file, HOLES)?, Stored::open(file, NODES)?);
        let lines = Lines { len: digits, lines: Stored::open(file, LINES)?, bases, holes };
        let line_count = lines.lines.len();
        ensure(lines.bases.len() == (digits >> BASE_BITS) + 1 && lines.holes.len() == pieces)?;
        ensure(nodes.len() > 0 && line_count > digits >> 14 && letters <= MAX_LETTERS)?;
        let ranks = packed(TABLE, 2 << (2 * letters), rows)?;
        let (table, transform) = if form == 0 {
            ensure(line_count == Plain::line_count(digits))?;
            let tree = Tree::new(Plain(lines), nodes, rows);
            (Table::with_ranks(&tree, letters, ranks), Transform::Plain(tree))
        } else {
            let (starts, guide) = (Stored::open(file, STARTS)?, Stored::open(file, GUIDE)?);
            let shift = Runs::shift(digits, line_count);
            ensure([starts.len(), guide.len()] == [line_count + WINDOW, (digits >> shift) + 1])?;
            let tree = Tree::new(Runs { lines, starts, guide, shift }, nodes, rows);
            (Table::with_ranks(&tree, letters, ranks), Transform::Runs(tree))
        };
        let root = match &transform {
            Transform::Plain(tree) => tree.node(0),
            Transform::Runs(tree) => tree.node(0),
        };
        ensure(root.is_last() && width == 1 || letters == 0 && reading == 0)?;

        let reading = if reading == 0 {
            Reading::Walks(packed(TEXT, len / (2 * rate) + 1, rows)?)
        } else {
            let digits = Stored::open(file, TEXT)?;
            ensure(digits.len() == Letters::stored_len(len, reading == 2).div_ceil(4))?;
            let letters = [0, 1, 2, 3].map(|digit| root.least(digit) as u8);
            let complements = (reading == 2).then_some((complements as u32).to_le_bytes());
            Reading::Letters(Letters::new(digits, letters, complements, len))
        };
        let (blocks, marks) = (Stored::open(file, BLOCKS)?, Stored::open(file, MARKS)?);
        ensure([blocks.len(), marks.len()] == Samples::lengths(rate, samples, rows))?;
        let values = packed(VALUES, samples, len / rate)?;
        let samples = Samples { rate, count: samples, blocks, marks, values };
        let (bounds, origins) =
            (packed(PIECES, 2 * pieces, len)?, packed(ORIGINS, pieces, pieces)?);
        let pieces = Pieces { count: pieces, bounds, origins };
        file.confirm()?;
        let (shift, file) = (width.ilog2(), Some(file.clone()));
        Ok(Self { shift, len, rows, transform, pieces, samples, table, reading, file })
    }
}
