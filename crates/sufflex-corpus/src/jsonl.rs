//! One line of JSON Lines.

use std::fmt;

use serde::Deserializer as _;
use serde::de::{self, MapAccess, Visitor};
use serde_json::Deserializer;
use serde_json::value::RawValue;

use crate::encoding::UTF8_MARK;
use crate::error::Fault;
use crate::escape::quote;
use crate::lines::Lines;
use crate::meter::Meter;
use crate::record::Fields;

/// The deepest nesting of arrays and objects, the line's own object included.
const MAX_DEPTH: usize = 128;

/// Returns `line` without the marks that joined files have inside them, and so empty if blank.
fn content(line: &[u8]) -> &[u8] {
    let line = line.strip_prefix(UTF8_MARK).unwrap_or(line);
    line.strip_suffix(b"\x1a").unwrap_or(line).trim_ascii()
}

/// Puts the next line that is not blank into `fields.line`, and tells whether there was one.
pub(crate) fn read_line(
    lines: &mut Lines,
    fields: &mut Fields,
    meter: &mut Meter,
) -> Result<bool, Fault> {
    while lines.advance()? {
        fields.read_line(lines, meter)?;
        if !content(&fields.line).is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Appends the string in `field` of `fields.line`, and sets the span and any name.
pub(crate) fn parse(
    field: &str,
    letters: &mut Vec<u8>,
    fields: &mut Fields,
    meter: &mut Meter,
) -> Result<(), Fault> {
    let Fields { name, line, span, .. } = fields;
    let offset = |part: &[u8]| part.as_ptr().addr() - line.as_ptr().addr();
    let json = content(line);
    let column = offset(json) + 1;
    let json = str::from_utf8(json).map_err(|error| {
        let column = column + error.valid_up_to();
        Fault::Invalid(format!("not UTF-8 at column {column}: save the file as UTF-8"))
    })?;
    if !json.starts_with('{') {
        return Err(Fault::Invalid(format!("not a JSON object: {}", quote(json.as_bytes()))));
    }
    // The parser's scratch space is a vector that grows to the longest string.
    meter.require(2 * json.len() as u64)?;
    let mut parser = Deserializer::from_str(json);
    let members = parser.deserialize_map(Members { field, ..Members::default() });
    let members = members.and_then(|members| parser.end().map(|()| members));
    let members = members.map_err(|error| not_json(&error, line, column))?;

    let invalid =
        |what| Err(Fault::Invalid(format!("the field {} {what}", quote(field.as_bytes()))));
    let text = match members.text {
        _ if members.too_deep => {
            return Err(Fault::Invalid(format!("JSON nested more than {MAX_DEPTH} deep")));
        }
        Some(text) if text.starts_with('"') => text,
        Some(other) => return invalid(format!("is not a string: {}", quote(other.as_bytes()))),
        None => return invalid("is missing".to_owned()),
    };
    *span = offset(text.as_bytes())..offset(text.as_bytes()) + text.len();
    let mut append = |string: &str, out: &mut Vec<u8>| {
        let appended = unquote(string, |value| meter.extend(out, value.as_bytes()));
        appended.map_err(|error| not_json(&error, line, offset(string.as_bytes()) + 1))?
    };
    append(text, letters)?;
    match members.id {
        None | Some("null") => Ok(()),
        Some(id) if id.starts_with('"') => append(id, name),
        Some(id) => meter.extend(name, id.as_bytes()),
    }
}

/// Describes an error in JSON that starts at `column` of `line`.
fn not_json(error: &serde_json::Error, line: &[u8], column: usize) -> Fault {
    let message = error.to_string();
    let cause = match message.rsplit_once(" at line ") {
        _ if error.is_eof() => "the line ends inside the object",
        Some((cause, _)) if cause.ends_with("hex escape") => "half of a surrogate pair",
        Some((cause, _)) => cause,
        None => &message,
    };
    let column = column + error.column().saturating_sub(1);
    let near = quote(line.get(column - 1..).unwrap_or_default());
    Fault::Invalid(format!("not valid JSON at column {column}: {cause}, near {near}"))
}

/// Calls `take` on the value of a JSON string whose syntax has been checked.
fn unquote<T>(string: &str, take: impl FnOnce(&str) -> T) -> serde_json::Result<T> {
    struct Take<F>(F);

    impl<T, F: FnOnce(&str) -> T> Visitor<'_> for Take<F> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a string")
        }

        fn visit_str<E>(self, value: &str) -> Result<T, E> {
            Ok(self.0(value))
        }
    }

    match memchr::memchr(b'\\', string.as_bytes()) {
        None => Ok(take(&string[1..string.len() - 1])),
        Some(_) => Deserializer::from_str(string).deserialize_str(Take(take)),
    }
}

/// The members of an object that matter, as raw JSON. Of a repeated key, the last counts.
#[derive(Default)]
struct Members<'a> {
    field: &'a str,
    text: Option<&'a str>,
    id: Option<&'a str>,
    too_deep: bool,
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            let value = value.get();
            self.too_deep |= value.starts_with(['[', '{']) && depth(value) >= MAX_DEPTH;
            let keep = |key: &str| {
                if key == self.field {
                    self.text = Some(value);
                }
                if key == "id" {
                    self.id = Some(value);
                }
            };
            unquote(key.get(), keep).map_err(de::Error::custom)?;
        }
        Ok(self)
    }
}

/// Returns the deepest nesting in valid JSON.
fn depth(json: &str) -> usize {
    let (mut deepest, mut open, mut in_string, mut bytes) = (0, 0, false, json.bytes());
    while let Some(byte) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => open += 1,
            b']' | b'}' if !in_string => open -= 1,
            _ => {}
        }
        deepest = deepest.max(open);
    }
    deepest
}
