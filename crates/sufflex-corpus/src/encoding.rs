//! UTF-16 and UTF-32, turned into UTF-8.

pub(crate) const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

/// Decodes a file of wide units that arrives in chunks of whole units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wide {
    /// Bytes in a unit: 2 or 4.
    width: usize,
    big_endian: bool,
    /// The first half of a surrogate pair.
    high: Option<u32>,
}

impl Wide {
    /// Recognises the encoding by its byte-order mark, or else by the zeros of ASCII letters.
    pub(crate) fn detect(start: &[u8]) -> Option<Self> {
        let (width, big_endian) = match start {
            [0xff, 0xfe, 0, 0, ..] => (4, false),
            [0, 0, 0xfe, 0xff, ..] => (4, true),
            [0xff, 0xfe, ..] => (2, false),
            [0xfe, 0xff, ..] => (2, true),
            _ => {
                let first = start.get(..8)?.as_chunks::<2>().0;
                let is_ascii = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
                let ascii_at = |at: usize| first.iter().all(|u| is_ascii(u[at]) && u[1 - at] == 0);
                (2, (0..2).find(|&at| ascii_at(at))? == 1)
            }
        };
        Some(Self { width, big_endian, high: None })
    }

    /// Appends `chunk` as UTF-8, up to any fault. An empty chunk is the end of the file.
    pub(crate) fn decode(&mut self, chunk: &[u8], out: &mut Vec<u8>) -> Result<(), String> {
        let bits = self.width * 8;
        let units = chunk.chunks_exact(self.width);
        let is_cut = !units.remainder().is_empty() || (chunk.is_empty() && self.high.is_some());
        for bytes in units {
            let shift_in = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
            let unit = match self.big_endian {
                true => bytes.iter().fold(0, shift_in),
                false => bytes.iter().rev().fold(0, shift_in),
            };
            let letter = match (self.high.take(), unit) {
                (None, 0xd800..0xdc00) if self.width == 2 => {
                    self.high = Some(unit);
                    continue;
                }
                (None, _) => char::from_u32(unit),
                (Some(high), 0xdc00..0xe000) => {
                    char::from_u32(0x10000 + ((high - 0xd800) << 10) + (unit - 0xdc00))
                }
                (Some(_), _) => None,
            };
            let letter = letter.ok_or_else(|| format!("not valid UTF-{bits}"))?;
            out.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes());
        }
        if is_cut {
            return Err(format!("the file is truncated inside a UTF-{bits} character"));
        }
        Ok(())
    }
}
