//! Words and names as they are written in rows.

use std::fmt;

/// Appends `word` to `out` so that it is valid UTF-8 and stays in one field of one row.
///
/// Backslash, tab, newline and return become `\\`, `\t`, `\n` and `\r`. The bytes of other control
/// characters, and bytes that are not UTF-8, become `\xHH`.
///
/// ```
/// let mut row = Vec::new();
/// sufflex_corpus::escape_into(b"a\tb\xff\xc3\xa9", &mut row);
/// assert_eq!(row, r"a\tb\xFFé".as_bytes());
/// ```
#[inline]
pub fn escape_into(word: &[u8], out: &mut Vec<u8>) {
    let is_plain = |byte: u8| (b' '..=b'~').contains(&byte) & (byte != b'\\');
    if word.iter().fold(true, |plain, &byte| plain & is_plain(byte)) {
        out.extend_from_slice(word);
    } else {
        escape_each(word, out);
    }
}

fn escape_each(word: &[u8], out: &mut Vec<u8>) {
    for chunk in word.utf8_chunks() {
        let mut rest = chunk.valid();
        while let Some((at, special)) =
            rest.match_indices(|letter: char| letter == '\\' || letter.is_control()).next()
        {
            out.extend_from_slice(&rest.as_bytes()[..at]);
            match special {
                "\\" => out.extend_from_slice(br"\\"),
                "\t" => out.extend_from_slice(br"\t"),
                "\n" => out.extend_from_slice(br"\n"),
                "\r" => out.extend_from_slice(br"\r"),
                _ => hexadecimal(special.as_bytes(), out),
            }
            rest = &rest[at + special.len()..];
        }
        out.extend_from_slice(rest.as_bytes());
        hexadecimal(chunk.invalid(), out);
    }
}

fn hexadecimal(bytes: &[u8], out: &mut Vec<u8>) {
    let digit = |value: u8| b"0123456789ABCDEF"[usize::from(value)];
    out.extend(bytes.iter().flat_map(|byte| [b'\\', b'x', digit(byte >> 4), digit(byte & 15)]));
}

/// Undoes [`escape_into`], or returns `None` if it cannot have written `escaped`.
pub(crate) fn unescape(escaped: &[u8]) -> Option<Vec<u8>> {
    let (mut word, mut bytes) = (Vec::new(), escaped.iter().copied());
    while let Some(byte) = bytes.next() {
        word.push(match byte {
            b'\\' => match bytes.next()? {
                b'\\' => b'\\',
                b't' => b'\t',
                b'n' => b'\n',
                b'r' => b'\r',
                b'x' => {
                    let mut digit = || char::from(bytes.next()?).to_digit(16);
                    (digit()? * 16 + digit()?) as u8
                }
                _ => return None,
            },
            plain => plain,
        });
    }
    Some(word)
}

/// Quotes a piece of the input for a message, shortened if it is long.
pub(crate) fn quote(word: &[u8]) -> String {
    const SHOWN: usize = 60;
    let more = if word.len() > SHOWN { "..." } else { "" };
    format!("'{}{more}'", Escaped(&word[..word.len().min(SHOWN)]))
}

/// Displays a word as [`escape_into`] writes it.
#[derive(Clone, Copy, Debug)]
pub struct Escaped<'a>(pub &'a [u8]);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut escaped = Vec::new();
        escape_into(self.0, &mut escaped);
        f.pad(&String::from_utf8_lossy(&escaped))
    }
}
