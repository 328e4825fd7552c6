//! Recognises and undoes compression.

mod bgzip;

use std::io::{self, BufRead, BufReader, Read};

use flate2::bufread::GzDecoder;
use sufflex_core::Context;

pub(crate) type Stream = Box<dyn Read + Send>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    Zstd,
    Xz,
    Bzip2,
}

impl Compression {
    /// How many bytes [`Compression::of_content`] wants.
    pub(crate) const SIGNATURE_LEN: usize = 10;

    pub(crate) fn of_content(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, 8, ..] => Some(Self::Gzip),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // `BZh9` is plain text, so the mark of a block or of the end must follow.
            [b'B', b'Z', b'h', b'1'..=b'9', mark @ ..]
                if mark.starts_with(b"1AY&SY") || mark.starts_with(b"\x17rE8P\x90") =>
            {
                Some(Self::Bzip2)
            }
            _ => None,
        }
    }

    /// Takes an extension in lower case.
    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "gz" | "gzip" | "bgz" | "bgzf" | "dz" => Some(Self::Gzip),
            "zst" | "zstd" => Some(Self::Zstd),
            "xz" => Some(Self::Xz),
            "bz2" | "bzip2" => Some(Self::Bzip2),
            _ => None,
        }
    }

    /// Tells whether a whole file could be the first bytes of this compression's signature.
    pub(crate) fn could_start_with(self, file: &[u8]) -> bool {
        let signature: &[u8] = match self {
            Self::Gzip => b"\x1f\x8b",
            Self::Zstd => b"\x28\xb5\x2f",
            Self::Xz => b"\xfd7zXZ",
            Self::Bzip2 => b"BZh",
        };
        file.len() < Self::SIGNATURE_LEN && file.iter().zip(signature).all(|(a, b)| a == b)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
        }
    }

    /// Decodes every member of `stream`, with a window that fits the memory budget.
    pub(crate) fn decode(self, stream: Stream, context: &Context) -> io::Result<Stream> {
        let memory = context.memory_budget().unwrap_or(u64::MAX);
        let mut stream = BufReader::with_capacity(1 << 16, stream);
        // The flag of an extra field, in which bgzip gives the length of each block.
        let may_be_bgzip = stream.fill_buf()?.get(3) == Some(&4);
        Ok(match self {
            Self::Gzip
                if may_be_bgzip && context.threads() > 1 && memory >= bgzip::LEAST_MEMORY =>
            {
                Box::new(bgzip::Blocks::new(Box::new(stream), context))
            }
            Self::Gzip => Box::new(GzipMembers::new(stream)),
            #[cfg(feature = "zstd")]
            Self::Zstd => {
                let mut decoder = zstd::Decoder::with_buffer(stream)?;
                let widest = if cfg!(target_pointer_width = "64") { 31 } else { 30 };
                decoder.window_log_max(memory.max(1).ilog2().clamp(23, widest))?;
                Box::new(decoder)
            }
            #[cfg(feature = "xz")]
            Self::Xz => {
                use liblzma::{bufread::XzDecoder, stream};
                let limit = memory.max(9 << 20);
                let state = stream::Stream::new_stream_decoder(limit, stream::CONCATENATED)?;
                Box::new(XzDecoder::new_stream(stream, state))
            }
            #[cfg(feature = "bzip2")]
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(stream)),
            #[cfg(not(all(feature = "bzip2", feature = "xz", feature = "zstd")))]
            _ => {
                let cause = format!("this build lacks the feature `{}`", self.name());
                return Err(io::Error::new(io::ErrorKind::Unsupported, cause));
            }
        })
    }
}

/// The members of a gzip file, one after another.
///
/// Unlike flate2's own decoder of many members, it allows the zeros that pad a tape or a disk
/// block, and it notices a bgzip file that is cut between two blocks.
struct GzipMembers {
    /// `None` after the last.
    member: Option<GzDecoder<BufReader<Stream>>>,
    /// The bytes that this member has given.
    len: u64,
}

impl GzipMembers {
    fn new(stream: BufReader<Stream>) -> Self {
        Self { member: Some(GzDecoder::new(stream)), len: 0 }
    }
}

impl Read for GzipMembers {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                self.len += count as u64;
                return Ok(count);
            }
            if skip_zeros(member.get_mut())? {
                self.member = self.member.take().map(|done| GzDecoder::new(done.into_inner()));
                self.len = 0;
                continue;
            }
            // A bgzip file ends with an empty block.
            let extra = member.header().and_then(|header| header.extra());
            if self.len > 0 && extra.is_some_and(|extra| extra.starts_with(b"BC\x02\0")) {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            self.member = None;
        }
        Ok(0)
    }
}

/// Tells whether anything follows the zeros.
fn skip_zeros(stream: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = stream.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => stream.consume(zeros),
        }
    }
}
