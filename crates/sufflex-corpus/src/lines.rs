//! Lines of any length, with any line ends, in any Unicode encoding.

use sufflex_core::Context;

use crate::encoding::{UTF8_MARK, Wide};
use crate::error::Fault;
use crate::input::{Input, Share};
use crate::meter::Meter;
use crate::{Error, Source};

/// A place in a source's bytes. They are exact until [`Lines::decode`] is called.
pub(crate) struct Lines {
    input: Input,
    buffer: Vec<u8>,
    at: usize,
    wide: Option<Wide>,
    /// The decoder's complaint about what follows `buffer`.
    undecodable: Option<String>,
    /// The last line ended with CR, so an LF may be left of it.
    after_return: bool,
    /// The line that is being read, or was read last, from 1.
    number: u64,
}

impl Lines {
    pub(crate) fn open(source: &Source, share: Share, context: &Context) -> Result<Self, Fault> {
        let (mut input, mut buffer) = (Input::open(source, share, context)?, Vec::new());
        input.next_chunk(&mut buffer)?;
        let (wide, undecodable) = (None, None);
        Ok(Self { input, buffer, at: 0, wide, undecodable, after_return: false, number: 0 })
    }

    /// Returns the first chunk, before anything is read.
    pub(crate) fn start(&self) -> &[u8] {
        &self.buffer
    }

    pub(crate) fn is_compressed(&self) -> bool {
        self.input.is_compressed()
    }

    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    /// Names the file and the current line in `fault`.
    pub(crate) fn locate(&mut self, fault: Fault, source: &Source) -> Error {
        let fault = match fault {
            Fault::Invalid(_) => self.input.corruption_ahead().unwrap_or(fault),
            _ => fault,
        };
        fault.locate(source, Some(self.number))
    }

    /// Appends the whole source, byte for byte.
    pub(crate) fn read_all(&mut self, out: &mut Vec<u8>, meter: &mut Meter) -> Result<(), Fault> {
        while !self.buffer.is_empty() {
            meter.extend(out, &self.buffer)?;
            self.input.next_chunk(&mut self.buffer)?;
        }
        Ok(())
    }

    /// Reads the source as UTF-8 without a byte-order mark. Call it before any line is read.
    pub(crate) fn decode(&mut self) {
        self.wide = Wide::detect(&self.buffer);
        self.decode_buffer();
        if self.buffer.starts_with(UTF8_MARK) {
            self.at = UTF8_MARK.len();
        }
    }

    fn decode_buffer(&mut self) {
        if let Some(wide) = &mut self.wide {
            let chunk = std::mem::take(&mut self.buffer);
            self.undecodable = wide.decode(&chunk, &mut self.buffer).err();
        }
    }

    /// Drops what has been read and adds a chunk to the rest. Returns false at the end.
    #[cold]
    fn refill(&mut self) -> Result<bool, Fault> {
        let rest = self.buffer.split_off(std::mem::take(&mut self.at));
        loop {
            if let Some(cause) = self.undecodable.take() {
                return Err(Fault::Invalid(cause));
            }
            self.input.next_chunk(&mut self.buffer)?;
            let ended = self.buffer.is_empty();
            self.decode_buffer();
            if !self.buffer.is_empty() || (ended && self.undecodable.is_none()) {
                self.buffer.splice(..0, rest);
                return Ok(!ended);
            }
        }
    }

    #[inline]
    fn peek(&mut self) -> Result<Option<u8>, Fault> {
        if self.at == self.buffer.len() {
            self.refill()?;
        }
        Ok(self.buffer.get(self.at).copied())
    }

    /// Moves on to the next line, if there is one. The last one must have been read.
    #[inline]
    pub(crate) fn advance(&mut self) -> Result<bool, Fault> {
        self.number += 1;
        if std::mem::take(&mut self.after_return) && self.peek()? == Some(b'\n') {
            self.at += 1;
        }
        let exists = self.peek()?.is_some();
        self.number -= u64::from(!exists);
        Ok(exists)
    }

    /// Moves on to the first byte of the next line that is not blank, and returns that byte.
    ///
    /// Passes over the byte-order marks and DOS end marks that joined files have inside them.
    #[inline]
    pub(crate) fn advance_to_content(&mut self) -> Result<Option<u8>, Fault> {
        while self.advance()? {
            loop {
                match self.peek()? {
                    Some(b' ' | b'\t' | 0x0b | 0x0c | 0x1a) => self.at += 1,
                    Some(0xef) if self.is_at_mark()? => self.at += UTF8_MARK.len(),
                    Some(b'\n' | b'\r') | None => break self.skip()?,
                    first => return Ok(first),
                }
            }
        }
        Ok(None)
    }

    fn is_at_mark(&mut self) -> Result<bool, Fault> {
        if self.buffer.len() - self.at < UTF8_MARK.len() {
            self.refill()?;
        }
        Ok(self.buffer[self.at..].starts_with(UTF8_MARK))
    }

    /// Hands the rest of the line to `take`, in one or more pieces, without its line end.
    #[inline]
    pub(crate) fn read_pieces(
        &mut self,
        mut take: impl FnMut(&[u8]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        loop {
            let rest = &self.buffer[self.at..];
            let end = memchr::memchr2(b'\n', b'\r', rest);
            take(&rest[..end.unwrap_or(rest.len())])?;
            if let Some(end) = end {
                self.after_return = rest[end] == b'\r';
                self.at += end + 1;
                return Ok(());
            }
            self.at = self.buffer.len();
            if !self.refill()? {
                return Ok(());
            }
        }
    }

    /// Appends the rest of the line.
    pub(crate) fn append(&mut self, out: &mut Vec<u8>, meter: &mut Meter) -> Result<(), Fault> {
        self.read_pieces(|piece| meter.extend(out, piece))
    }

    /// Passes over the rest of the line.
    pub(crate) fn skip(&mut self) -> Result<(), Fault> {
        self.read_pieces(|_| Ok(()))
    }
}
