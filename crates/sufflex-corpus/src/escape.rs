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
    if is_plain(word) {
        out.extend_from_slice(word);
    } else {
        escape_each(word, out);
    }
}

/// Tells whether every byte is printable ASCII other than a backslash, eight bytes at a time.
#[inline]
fn is_plain(word: &[u8]) -> bool {
    const ONES: u64 = u64::MAX / 255;
    let Some(last) = word.last_chunk::<8>() else {
        return word.iter().all(|&byte| (b' '..=b'~').contains(&byte) && byte != b'\\');
    };
    // A byte's top bit ends up set if it is outside ASCII, DEL, below a space, or a backslash.
    let faults = |&bytes: &[u8; 8]| {
        let bytes = u64::from_ne_bytes(bytes);
        let backslashes = (bytes ^ (ONES * u64::from(b'\\'))).wrapping_sub(ONES);
        bytes | bytes.wrapping_add(ONES) | bytes.wrapping_sub(ONES * u64::from(b' ')) | backslashes
    };
    word.as_chunks().0.iter().fold(faults(last), |any, bytes| any | faults(bytes)) & (ONES << 7)
        == 0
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

#[cfg(test)]
mod tests {
    #[test]
    fn any_byte_at_any_place_is_escaped_as_by_the_slow_path() {
        for (len, byte) in (1..20).flat_map(|len| (0..=255).map(move |byte| (len, byte))) {
            for at in 0..len {
                let (mut word, mut slow) = (vec![b'~'; len], Vec::new());
                word[at] = byte;
                super::escape_each(&word, &mut slow);
                assert_eq!(super::is_plain(&word), byte.is_ascii() && slow == word);
            }
        }
    }
}
