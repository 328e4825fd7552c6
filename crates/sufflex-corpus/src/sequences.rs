//! FASTA and FASTQ records.

use crate::alphabet::count;
use crate::error::Fault;
use crate::escape::quote;
use crate::lines::Lines;
use crate::meter::Meter;
use crate::record::Fields;

/// Tells whether a line that starts with `first` is a comment, outside FASTQ qualities.
pub(crate) fn is_comment(first: u8) -> bool {
    matches!(first, b';' | b'#' | b'!')
}

/// Reads the records of one file.
#[derive(Debug)]
pub(crate) struct Sequences {
    /// The lines stand at the `>` of the next record.
    at_header: bool,
    /// Bytes outside ASCII are letters, not faults.
    any_bytes: bool,
}

impl Sequences {
    pub(crate) fn new(any_bytes: bool) -> Self {
        Self { at_header: false, any_bytes }
    }

    /// Appends the next record's letters, and tells whether there was one.
    pub(crate) fn read_fasta(
        &mut self,
        lines: &mut Lines,
        letters: &mut Vec<u8>,
        fields: &mut Fields,
        meter: &mut Meter,
    ) -> Result<bool, Fault> {
        if !self.at_header && !find_header(lines, b'>', "FASTA")? {
            return Ok(false);
        }
        read_header(lines, fields, meter)?;
        self.at_header = self.read_letters(lines, b">", letters, meter)?.is_some();
        Ok(true)
    }

    /// Appends the next record's letters, and tells whether there was one.
    ///
    /// A line of qualities may start with `@` or `+`, so only their number tells where they end.
    pub(crate) fn read_fastq(
        &self,
        lines: &mut Lines,
        letters: &mut Vec<u8>,
        fields: &mut Fields,
        meter: &mut Meter,
    ) -> Result<bool, Fault> {
        if !find_header(lines, b'@', "FASTQ")? {
            return Ok(false);
        }
        read_header(lines, fields, meter)?;
        let Fields { name, qualities, .. } = fields;
        let invalid = |what: &str| Err(Fault::Invalid(format!("record {} {what}", quote(name))));
        let start = letters.len();
        match self.read_letters(lines, b"+@", letters, meter)? {
            Some(b'+') => lines.skip()?,
            Some(_) => return invalid("has no '+' line before the next '@'"),
            None => return invalid("is truncated: the file ends before its '+' line"),
        }
        let len = letters.len() - start;
        qualities.clear();
        while qualities.len() < len {
            let before = qualities.len();
            let Some(first) = lines.advance_to_content()? else {
                return invalid(&format!(
                    "is truncated: it has {len} letters but {before} qualities"
                ));
            };
            lines.append(qualities, meter)?;
            qualities.truncate(qualities.trim_ascii_end().len());
            let line = &qualities[before..];
            let is_clean = count(line, |byte| byte.is_ascii_graphic()) == line.len();
            if qualities.len() > len || !is_clean {
                let found = match first {
                    // The qualities were short, and this is the next header.
                    b'@' if before > 0 => before,
                    _ if is_clean => qualities.len(),
                    _ => return invalid("has a quality outside '!' to '~'"),
                };
                return invalid(&format!("has {len} letters but {found} qualities"));
            }
        }
        Ok(true)
    }

    /// Appends lines of letters up to one that starts with one of `stops`, and returns which.
    #[inline]
    fn read_letters<const N: usize>(
        &self,
        lines: &mut Lines,
        stops: &[u8; N],
        letters: &mut Vec<u8>,
        meter: &mut Meter,
    ) -> Result<Option<u8>, Fault> {
        while let Some(first) = lines.advance_to_content()? {
            if stops.contains(&first) {
                return Ok(Some(first));
            }
            let mut in_comment = is_comment(first);
            lines.read_pieces(|piece| {
                if in_comment {
                    Ok(())
                } else if is_plain(piece) {
                    meter.extend(letters, piece)
                } else {
                    self.tidy(piece, letters, meter).map(|comment| in_comment = comment)
                }
            })?;
        }
        Ok(None)
    }

    /// Appends the letters among spaces and numbers, and tells whether a comment began.
    fn tidy(&self, piece: &[u8], letters: &mut Vec<u8>, meter: &mut Meter) -> Result<bool, Fault> {
        let is_letter = |byte: u8| match byte {
            b'0'..=b'9' | b';' | b'>' => false,
            0x80.. => self.any_bytes,
            _ => byte.is_ascii_graphic(),
        };
        let mut rest = piece;
        while let Some(end) = rest.iter().position(|&byte| !is_letter(byte)) {
            meter.extend(letters, &rest[..end])?;
            match rest[end] {
                b'0'..=b'9' | b' ' | b'\t' | 0x0b | 0x0c | 0x1a => rest = &rest[end + 1..],
                b';' => return Ok(true),
                b'>' => {
                    let cause = "'>' inside a sequence: is a line end missing before a header?";
                    return Err(Fault::Invalid(cause.to_owned()));
                }
                byte => {
                    let cause = format!("the byte 0x{byte:02X} cannot be part of a sequence");
                    return Err(Fault::Invalid(cause));
                }
            }
        }
        meter.extend(letters, rest).map(|()| false)
    }
}

/// Tells whether every byte is in `A..=~`. The last block overlaps, so that all are vectors.
#[inline]
fn is_plain(piece: &[u8]) -> bool {
    let plain = |byte: u8| (b'A'..=b'~').contains(&byte);
    let all = |block: &[u8; 16]| block.iter().fold(true, |all, &byte| all & plain(byte));
    match piece.last_chunk() {
        Some(last) => piece.as_chunks().0.iter().all(all) && all(last),
        None => piece.iter().all(|&byte| plain(byte)),
    }
}

/// Moves to the next header, past comments, and tells whether there is one.
fn find_header(lines: &mut Lines, mark: u8, format: &str) -> Result<bool, Fault> {
    while let Some(first) = lines.advance_to_content()? {
        if first == mark {
            return Ok(true);
        }
        // `#` and `!` are the lowest qualities, so in FASTQ such a line is a surplus of them.
        if first != b';' && !(mark == b'>' && is_comment(first)) {
            let (mark, first) = (char::from(mark), quote(&[first]));
            let cause = format!("a {format} record must start with '{mark}', not {first}");
            return Err(Fault::Invalid(cause));
        }
        lines.skip()?;
    }
    Ok(false)
}

fn read_header(lines: &mut Lines, fields: &mut Fields, meter: &mut Meter) -> Result<(), Fault> {
    fields.read_line(lines, meter)?;
    let mut words = fields.line[1..].trim_ascii_start().split(u8::is_ascii_whitespace);
    meter.extend(&mut fields.name, words.next().unwrap_or_default())
}
