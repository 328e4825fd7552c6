//! Rows as tab-separated text or as JSON Lines.

use std::io::{self, Write};
use std::ops::ControlFlow;

use anyhow::Result;
use sufflex_corpus::{Strand, escape_into};

use crate::args::Destination;

const BLOCK: usize = 1 << 16;

/// One value of a row.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Field<'a> {
    /// A word or a name from the user's text, which is escaped.
    Word(&'a [u8]),
    Number(u64),
    Large(u128),
    /// Written with six significant digits.
    Ratio(f64),
    /// `yes` or `no`; in JSON, `true` or `false`.
    Flag(bool),
    /// `.`; in JSON, `null`.
    Missing,
}

macro_rules! field_from {
    ($($type:ty: $value:ident => $field:expr;)+) => {$(
        impl<'a> From<$type> for Field<'a> {
            #[inline]
            fn from($value: $type) -> Self {
                $field
            }
        }
    )+};
}

field_from! {
    &'a [u8]: word => Self::Word(word);
    &'a str: word => Self::Word(word.as_bytes());
    Strand: strand => Self::Word(if strand == Strand::Plus { b"+" } else { b"-" });
    u32: number => Self::Number(number.into());
    u64: number => Self::Number(number);
    usize: number => Self::Number(number as u64);
    u128: number => Self::Large(number);
    f64: ratio => Self::Ratio(ratio);
    bool: flag => Self::Flag(flag);
}

impl<'a, T: Into<Field<'a>>> From<Option<T>> for Field<'a> {
    #[inline]
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Missing, Into::into)
    }
}

/// Pushes one row, each value made into a [`Field`].
macro_rules! row {
    ($rows:expr, $($value:expr),+ $(,)?) => {
        $rows.push(&[$($crate::rows::Field::from($value)),+])
    };
}
pub(crate) use row;

/// How rows are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Plain,
    WithHeader,
    Json,
}

/// A table that is being written. Nothing is final until [`finish`](Self::finish).
pub(crate) struct Rows {
    destination: Destination,
    columns: Vec<&'static str>,
    is_json: bool,
    buffer: Vec<u8>,
    wanted: usize,
    failure: Option<io::Error>,
}

impl Rows {
    pub(crate) fn new(
        destination: Destination,
        columns: &[&'static str],
        style: Style,
        limit: Option<usize>,
    ) -> Self {
        let mut buffer = Vec::with_capacity(2 * BLOCK);
        if style == Style::WithHeader {
            buffer.extend_from_slice(columns.join("\t").as_bytes());
            buffer.push(b'\n');
        }
        let (columns, is_json) = (columns.to_vec(), style == Style::Json);
        Self {
            destination,
            columns,
            is_json,
            buffer,
            wanted: limit.unwrap_or(usize::MAX),
            failure: None,
        }
    }

    /// Adds a row. Breaks once the limit is reached or a write has failed.
    pub(crate) fn push(&mut self, fields: &[Field<'_>]) -> ControlFlow<()> {
        debug_assert!(fields.len() <= self.columns.len());
        if self.wanted > 0 {
            self.wanted -= 1;
            if self.is_json {
                write_json(&self.columns, fields, &mut self.buffer);
            } else {
                write_plain(fields, &mut self.buffer);
            }
            if self.buffer.len() >= BLOCK {
                self.drain();
            }
        }
        if self.wanted > 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    /// Returns how many more rows will be written.
    pub(crate) fn wanted(&self) -> usize {
        self.wanted
    }

    /// Writes the rest and commits the file, or reports the write that failed.
    pub(crate) fn finish(mut self) -> Result<()> {
        self.drain();
        let written = self.failure.map_or(Ok(()), Err);
        self.destination.finish(written)
    }

    fn drain(&mut self) {
        if let Err(error) = self.destination.write_all(&self.buffer) {
            (self.failure, self.wanted) = (Some(error), 0);
        }
        self.buffer.clear();
    }
}

#[inline]
fn write_plain(fields: &[Field<'_>], out: &mut Vec<u8>) {
    for &field in fields {
        write_field(field, out);
        out.push(b'\t');
    }
    out.pop();
    out.push(b'\n');
}

#[inline]
fn write_field(field: Field<'_>, out: &mut Vec<u8>) {
    match field {
        Field::Word(word) => escape_into(word, out),
        Field::Number(number) => {
            out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes())
        }
        Field::Large(number) => {
            out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes())
        }
        Field::Ratio(ratio) => write_ratio(ratio, out),
        Field::Flag(flag) => out.extend_from_slice(if flag { b"yes" } else { b"no" }),
        Field::Missing => out.push(b'.'),
    }
}

fn write_ratio(ratio: f64, out: &mut Vec<u8>) {
    let decimals = if ratio.is_normal() { 5.0 - ratio.abs().log10().floor() } else { 0.0 };
    let text = format!("{ratio:.*}", decimals.max(0.0) as usize);
    let text =
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    out.extend_from_slice(text.as_bytes());
}

/// A word that is UTF-8 is a string of exactly that text. Any other is a string of its escaped
/// form, and a second field says so.
fn write_json(columns: &[&str], fields: &[Field<'_>], out: &mut Vec<u8>) {
    let string = |text: &str, out: &mut Vec<u8>| {
        serde_json::to_writer(out, text).expect("writing a string to memory cannot fail");
    };
    out.push(b'{');
    for (column, &field) in columns.iter().zip(fields) {
        string(column, out);
        out.push(b':');
        match field {
            Field::Word(word) => match str::from_utf8(word) {
                Ok(text) => string(text, out),
                Err(_) => {
                    string(&sufflex_corpus::Escaped(word).to_string(), out);
                    out.extend_from_slice(format!(",\"{column}_escaped\":true").as_bytes());
                }
            },
            Field::Flag(flag) => out.extend_from_slice(if flag { b"true" } else { b"false" }),
            Field::Missing => out.extend_from_slice(b"null"),
            number => write_field(number, out),
        }
        out.push(b',');
    }
    out.pop();
    out.extend_from_slice(b"}\n");
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fields_in_both_styles() {
        let ratios = [1.0, 1.0 / 3.0, 1e-7, 2500000.4].map(Field::Ratio);
        let others =
            [Field::Word(b"a\t\""), Field::Word(b"\\\xff"), Field::Flag(true), Field::Missing];
        let (fields, mut out) = ([ratios, others].concat(), Vec::new());
        write_plain(&fields, &mut out);
        write_json(&["a", "b", "c", "d"], &others, &mut out);
        let expected = concat!(
            "1\t0.333333\t0.0000001\t2500000\ta\\t\"\t\\\\\\xFF\tyes\t.\n",
            r#"{"a":"a\t\"","b":"\\\\\\xFF","b_escaped":true,"c":true,"d":null}"#,
            "\n"
        );
        assert_eq!(String::from_utf8(out).unwrap(), expected);
    }
}
