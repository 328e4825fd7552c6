//! Reads the Arrow schema that a Parquet file carries, and adds a column to it.
//!
//! Only that schema tells a large string from a string, or keeps a time zone, and readers give it
//! up if it lacks a column. It is a FlatBuffers message, whose links all point forwards from where
//! they stand. So a new start is put before the old bytes, and points into them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

pub(super) const KEY: &str = "ARROW:schema";

/// The numbers of the types `Int`, `List` and `FixedSizeList`, and of a message that is a schema.
const INT: u32 = 2;
const LIST: u32 = 12;
const FIXED_LIST: usize = 16;
const SCHEMA: u32 = 1;

/// Returns `schema` with one more field, of the type `list<list<int64>>`, unless it is malformed.
pub(super) fn with_pairs(schema: &str, name: &str) -> Option<String> {
    let bytes = STANDARD.decode(schema).ok()?;
    let (old, message, schema) = Old::open(&bytes)?;
    let fields = old.tables(schema, 1)?;
    let short = |table, number| {
        old.slot(table, number).and_then(|at| old.number::<2>(at)).unwrap_or(0) as u32
    };

    let mut new = New(vec![0; 4]);
    let [.., header] = new.table(0, [Some(short(message, 0)), Some(SCHEMA), LINK]);
    let metadata = old.slot(schema, 2).and_then(|at| old.follow(at));
    let [_, list, pairs] = new.table(header, [Some(short(schema, 0)), LINK, metadata.and(LINK)]);
    let first = new.vector(list, fields.len() + 1);
    let mut link = first + 4 * fields.len();
    for (name, kind) in [(name, LIST), ("element", LIST), ("element", INT)] {
        let [own, _, _, details, _, children] =
            new.table(link, [LINK, Some(1), Some(kind), LINK, None, LINK]);
        new.string(own, name);
        let _ = if kind == INT {
            new.table(details, [Some(64), Some(1)])
        } else {
            new.table(details, [None; 2])
        };
        link = new.vector(children, usize::from(kind == LIST));
    }
    let start = new.0.len().next_multiple_of(8);
    new.0.resize(start, 0);
    let links = fields.iter().enumerate().map(|(number, &field)| (first + 4 * number, field));
    links.chain(metadata.map(|at| (pairs, at))).for_each(|(link, at)| new.link(link, start + at));
    new.0.extend_from_slice(old.0);
    new.0.resize(new.0.len().next_multiple_of(8), 0);
    let len = u32::try_from(new.0.len()).ok()?.to_le_bytes();
    Some(STANDARD.encode([&[0xff; 4], &len, &new.0[..]].concat()))
}

/// Tells whether Parquet's `column` of that number lies in a list of a fixed size, unless `schema`
/// is malformed.
pub(super) fn has_fixed_size(schema: &str, mut column: usize) -> Option<bool> {
    let bytes = STANDARD.decode(schema).ok()?;
    let (old, _, schema) = Old::open(&bytes)?;
    let mut fields = Vec::from_iter(old.tables(schema, 1)?.into_iter().rev().map(|at| (at, false)));
    // Only fields that share their children could outnumber the bytes.
    for _ in 0..bytes.len() {
        let (field, is_inside) = fields.pop().filter(|_| fields.len() < bytes.len())?;
        let children = old.tables(field, 5).unwrap_or_default();
        if children.is_empty() {
            let Some(later) = column.checked_sub(1) else { return Some(is_inside) };
            column = later;
        }
        let is_fixed = old.slot(field, 2).and_then(|at| old.number::<1>(at)) == Some(FIXED_LIST);
        fields.extend(children.into_iter().rev().map(|child| (child, is_inside || is_fixed)));
    }
    None
}

struct Old<'a>(&'a [u8]);

impl<'a> Old<'a> {
    /// Also returns where the message and its schema are.
    fn open(bytes: &'a [u8]) -> Option<(Self, usize, usize)> {
        let old = Self(bytes.strip_prefix(&[0xff; 4]).unwrap_or(bytes).get(4..)?);
        let message = old.follow(0)?;
        let schema = old.follow(old.slot(message, 2)?)?;
        Some((old, message, schema))
    }

    /// Lists the tables in the vector that is a table's field of this `number`.
    fn tables(&self, table: usize, number: usize) -> Option<Vec<usize>> {
        let vector = self.follow(self.slot(table, number)?)?;
        (0..self.number::<4>(vector)?).map(|number| self.follow(vector + 4 + 4 * number)).collect()
    }

    fn number<const SIZE: usize>(&self, at: usize) -> Option<usize> {
        let bytes = self.0.get(at..)?.first_chunk::<SIZE>()?;
        Some(bytes.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
    }

    fn follow(&self, link: usize) -> Option<usize> {
        link.checked_add(self.number::<4>(link)?).filter(|&at| at < self.0.len())
    }

    /// Returns where a table has its field of this `number`, if it has it.
    fn slot(&self, table: usize, number: usize) -> Option<usize> {
        let back = self.number::<4>(table)? as i32;
        let offsets = table.checked_add_signed((back as isize).checked_neg()?)?;
        let is_listed = 4 + 2 * number < self.number::<2>(offsets)?;
        let offset =
            self.number::<2>(offsets + 4 + 2 * number).filter(|&offset| is_listed && offset > 0)?;
        Some(table + offset)
    }
}

/// A field of a table that will hold a link.
const LINK: Option<u32> = Some(0);

/// A message that grows at its end. Each method takes the link that is to point to what it adds.
struct New(Vec<u8>);

impl New {
    fn link(&mut self, link: usize, to: usize) {
        self.0[link..link + 4].copy_from_slice(&((to - link) as u32).to_le_bytes());
    }

    fn start(&mut self, link: usize, first: usize) {
        self.0.resize(self.0.len().next_multiple_of(4), 0);
        self.link(link, self.0.len());
        self.0.extend((first as u32).to_le_bytes());
    }

    /// Adds a table with four bytes for each field, and returns where they are.
    fn table<const N: usize>(&mut self, link: usize, fields: [Option<u32>; N]) -> [usize; N] {
        self.0.resize(self.0.len().next_multiple_of(4), 0);
        let offsets = (0..N).map(|number| fields[number].map_or(0, |_| 4 + 4 * number));
        let listing = [4 + 2 * N, 4 + 4 * N].into_iter().chain(offsets);
        self.0.extend(listing.flat_map(|number| (number as u16).to_le_bytes()));
        self.start(link, (4 + 2 * N).next_multiple_of(4));
        fields.map(|field| {
            self.0.extend(field.unwrap_or(0).to_le_bytes());
            self.0.len() - 4
        })
    }

    /// Adds a vector of `len` links, and returns where the first is.
    fn vector(&mut self, link: usize, len: usize) -> usize {
        self.start(link, len);
        self.0.resize(self.0.len() + 4 * len, 0);
        self.0.len() - 4 * len
    }

    fn string(&mut self, link: usize, text: &str) {
        self.start(link, text.len());
        self.0.extend(text.bytes().chain([0]));
    }
}
