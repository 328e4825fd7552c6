//! Unique record names in bounded memory.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use sufflex_corpus::Escaped;
use twox_hash::XxHash3_128;

use super::folder::failed;
use crate::Error;

/// The most ranges of rising numbers that are kept. Later numbers are names like any other.
const MOST_RANGES: usize = 1 << 12;

/// Renames records exactly as a `Reader` does, but moves its table to disk when that outgrows
/// `memory` bytes. It is shared with `sufflex-dedup`, and is not a stable interface.
#[derive(Debug)]
pub struct Names {
    numbers: Vec<Range<u64>>,
    highest_number: u64,
    table: Table,
    name: Vec<u8>,
    renamed: u64,
    first_renamed: Vec<u8>,
}

impl Names {
    /// Starts with no name. The table's file, which has no name, will be in `folder`.
    pub fn new(folder: &Path, memory: u64) -> Self {
        let store = Store::Memory(vec![EMPTY]);
        let table = Table { store, buckets: 1, memory, folder: folder.to_owned() };
        let (numbers, name, first_renamed) = Default::default();
        Self { numbers, highest_number: 0, table, name, renamed: 0, first_renamed }
    }

    /// Claims `name`, and returns it with `#2`, `#3`, … added if it was taken.
    pub fn claim(&mut self, name: &[u8]) -> Result<&[u8], Error> {
        self.choose(name).map_err(failed(&self.table.folder))?;
        Ok(&self.name)
    }

    /// Says how many records were renamed, if any was.
    pub fn warning(&self) -> Option<String> {
        let first = Escaped(&self.first_renamed);
        match self.renamed {
            0 => None,
            1 => Some(format!("a record with a repeated name was renamed '{first}'")),
            n => Some(format!(
                "{n} records with repeated names were renamed, the first to '{first}'"
            )),
        }
    }

    fn choose(&mut self, name: &[u8]) -> io::Result<()> {
        name.clone_into(&mut self.name);
        let is_in_ranges = match plain_number(name) {
            Some(number) if self.claim_rising(number) => return Ok(()),
            Some(number) => {
                let after = self.numbers.partition_point(|range| range.end <= number);
                self.numbers.get(after).is_some_and(|range| range.contains(&number))
            }
            None => false,
        };
        let mut suffix = match self.table.raise(name, 1)? {
            0 if !is_in_ranges => return Ok(()),
            last_suffix => last_suffix.max(1),
        };
        loop {
            suffix += 1;
            self.name.truncate(name.len());
            write!(self.name, "#{suffix}")?;
            if self.table.raise(&self.name, 1)? == 0 {
                break;
            }
        }
        self.table.raise(name, suffix)?;
        if self.renamed == 0 {
            self.first_renamed.clone_from(&self.name);
        }
        self.renamed += 1;
        Ok(())
    }

    /// Puts `number` in the ranges if it is the highest so far and there is room.
    fn claim_rising(&mut self, number: u64) -> bool {
        if number <= self.highest_number {
            return false;
        }
        self.highest_number = number;
        let has_room = self.numbers.len() < MOST_RANGES;
        match self.numbers.last_mut() {
            Some(last) if last.end == number => last.end += 1,
            _ if has_room => self.numbers.push(number..number + 1),
            _ => return false,
        }
        true
    }
}

/// Reads a positive number that is written in the one usual way.
fn plain_number(name: &[u8]) -> Option<u64> {
    let plain = name.len() < 19 && *name.first()? != b'0' && name.iter().all(u8::is_ascii_digit);
    plain.then(|| name.iter().fold(0, |number, digit| number * 10 + u64::from(digit - b'0')))
}

/// Slots of a name's 128-bit hash and its value. The free ones, whose value is 0, come last.
type Bucket = [[u64; 3]; 64];
const EMPTY: Bucket = [[0; 3]; 64];

/// A hash table from names to the last suffix that each has used. One look-up reads one bucket,
/// and a full bucket doubles the table in one sequential pass.
#[derive(Debug)]
struct Table {
    store: Store,
    buckets: u64,
    memory: u64,
    folder: PathBuf,
}

impl Table {
    /// Raises the value of `name` to at least `value`, and returns the old one: 0 for a new name.
    fn raise(&mut self, name: &[u8], value: u64) -> io::Result<u64> {
        let hash = XxHash3_128::oneshot(name);
        let (high, low) = ((hash >> 64) as u64, hash as u64);
        loop {
            let number = bucket_of(high, self.buckets);
            let mut bucket = self.store.read(number)?;
            match bucket.iter_mut().find(|slot| slot[2] == 0 || slot[..2] == [high, low]) {
                Some(&mut [.., old]) if old >= value => return Ok(old),
                Some(slot) => {
                    let [.., old] = std::mem::replace(slot, [high, low, value]);
                    return self.store.write(number, &bucket).map(|()| old);
                }
                None => self.double()?,
            }
        }
    }

    fn double(&mut self) -> io::Result<()> {
        let buckets = 2 * self.buckets;
        let mut store = match buckets * size_of::<Bucket>() as u64 <= self.memory {
            true => Store::Memory(vec![EMPTY; buckets as usize]),
            false => Store::Disk(tempfile::tempfile_in(&self.folder)?),
        };
        for number in 0..self.buckets {
            let (mut halves, mut lens) = ([EMPTY; 2], [0; 2]);
            for slot in self.store.read(number)?.into_iter().take_while(|slot| slot[2] != 0) {
                let half = (bucket_of(slot[0], buckets) % 2) as usize;
                halves[half][lens[half]] = slot;
                lens[half] += 1;
            }
            store.write(2 * number, &halves[0])?;
            store.write(2 * number + 1, &halves[1])?;
        }
        (self.store, self.buckets) = (store, buckets);
        Ok(())
    }
}

fn bucket_of(hash: u64, buckets: u64) -> u64 {
    ((u128::from(hash) * u128::from(buckets)) >> 64) as u64
}

#[derive(Debug)]
enum Store {
    Memory(Vec<Bucket>),
    Disk(File),
}

impl Store {
    fn read(&mut self, number: u64) -> io::Result<Bucket> {
        match self {
            Self::Memory(buckets) => Ok(buckets[number as usize]),
            Self::Disk(file) => {
                let mut bucket = EMPTY;
                file.seek(SeekFrom::Start(number * size_of::<Bucket>() as u64))?;
                file.read_exact(bytemuck::cast_slice_mut(&mut bucket[..])).map(|()| bucket)
            }
        }
    }

    fn write(&mut self, number: u64, bucket: &Bucket) -> io::Result<()> {
        match self {
            Self::Memory(buckets) => buckets[number as usize] = *bucket,
            Self::Disk(file) => {
                file.seek(SeekFrom::Start(number * size_of::<Bucket>() as u64))?;
                file.write_all(bytemuck::cast_slice(&bucket[..]))?;
            }
        }
        Ok(())
    }
}
