//! Makes record names unique, without keeping them.

use std::io::Write;
use std::ops::Range;

use hashbrown::{HashMap, HashSet};
use twox_hash::XxHash3_128;

use crate::Warning;
use crate::error::Fault;
use crate::meter::Meter;

/// The names given out so far.
///
/// Rising numbers, such as line numbers, are kept as ranges, and other names as 128-bit hashes. If
/// two hashes ever collided, one record would get a suffix that it did not need.
#[derive(Debug, Default)]
pub(crate) struct Namer {
    numbers: Vec<Range<u64>>,
    hashes: HashSet<u128>,
    /// The last suffix tried for each repeated name.
    suffixes: HashMap<u128, u64>,
    renamed: u64,
    first_renamed: Vec<u8>,
}

impl Namer {
    /// Claims `name`, after adding `#2`, `#3`, … if it is taken.
    pub(crate) fn claim(&mut self, name: &mut Vec<u8>, meter: &mut Meter) -> Result<(), Fault> {
        if self.insert(name, meter)? {
            return Ok(());
        }
        let hash = XxHash3_128::oneshot(name);
        let mut suffix = self.suffixes.get(&hash).copied().unwrap_or(1);
        if suffix == 1 {
            meter.charge(3 * size_of::<(u128, u64)>())?;
            self.suffixes.try_reserve(1).map_err(|_| meter.refused())?;
        }
        name.push(b'#');
        let stem = name.len();
        loop {
            suffix += 1;
            name.truncate(stem);
            push_number(name, suffix);
            if self.insert(name, meter)? {
                break;
            }
        }
        self.suffixes.insert(hash, suffix);
        if self.renamed == 0 {
            self.first_renamed.clone_from(name);
        }
        self.renamed += 1;
        Ok(())
    }

    pub(crate) fn warning(&self) -> Option<Warning> {
        let (count, first) = (self.renamed, self.first_renamed.clone());
        (count > 0).then_some(Warning::Renamed { count, first })
    }

    /// Tells whether `name` was free.
    fn insert(&mut self, name: &[u8], meter: &mut Meter) -> Result<bool, Fault> {
        if let Some(number) = plain_number(name) {
            match self.numbers.last_mut() {
                Some(last) if number == last.end => {
                    last.end += 1;
                    return Ok(true);
                }
                Some(last) if number < last.end => {
                    let after = self.numbers.partition_point(|range| range.end <= number);
                    if self.numbers[after].contains(&number) {
                        return Ok(false);
                    }
                }
                _ => {
                    meter.charge(2 * size_of::<Range<u64>>())?;
                    self.numbers.try_reserve(1).map_err(|_| meter.refused())?;
                    self.numbers.push(number..number + 1);
                    return Ok(true);
                }
            }
        }
        if self.hashes.len() == self.hashes.capacity() {
            // The table doubles, and the old one lives until the new one is filled.
            meter.charge(self.hashes.allocation_size() * 3 / 2)?;
            self.hashes.try_reserve(1).map_err(|_| meter.refused())?;
        }
        Ok(self.hashes.insert(XxHash3_128::oneshot(name)))
    }
}

pub(crate) fn push_number(name: &mut Vec<u8>, number: u64) {
    write!(name, "{number}").expect("writing to a vector cannot fail");
}

/// Reads a positive number that is written as `push_number` would write it.
fn plain_number(name: &[u8]) -> Option<u64> {
    let plain = name.len() < 19 && *name.first()? != b'0' && name.iter().all(u8::is_ascii_digit);
    plain.then(|| name.iter().fold(0, |number, digit| number * 10 + u64::from(digit - b'0')))
}
