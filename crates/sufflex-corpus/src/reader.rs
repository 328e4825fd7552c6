//! Reads whole files into a corpus: FASTA, text and lines, plain or gzipped.

use std::io::Read;

use sufflex_core::Context;

use crate::error::Fault;
use crate::{Builder, Corpus, Error, Format, ReadOptions, Source};

impl Corpus {
    /// Reads `sources` as one collection.
    pub fn read(
        sources: &[Source],
        options: &ReadOptions,
        context: &Context,
    ) -> Result<Self, Error> {
        let mut builder = None;
        for source in sources {
            let bytes = load(source).map_err(|error| Fault::Io(error).locate(source, None))?;
            let format = match source {
                Source::Literal(_) => Format::Text,
                _ if bytes.starts_with(b">") => options.format.unwrap_or(Format::Fasta),
                _ => options.format.unwrap_or(Format::Text),
            };
            let builder =
                builder.get_or_insert_with(|| Builder::new(format, options.alphabet, context));
            match format {
                Format::Text => builder.push(&source.record_name(), &bytes)?,
                Format::Lines => {
                    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
                        builder.push(b"", line.strip_suffix(b"\n").unwrap_or(line))?;
                    }
                }
                Format::Fasta => {
                    for record in bytes.split(|&byte| byte == b'>').skip(1) {
                        let (header, body) =
                            record.split_at(memchr::memchr(b'\n', record).unwrap_or(record.len()));
                        let letters: Vec<u8> =
                            body.iter().copied().filter(u8::is_ascii_graphic).collect();
                        builder.push(
                            header.split(u8::is_ascii_whitespace).next().unwrap_or_default(),
                            &letters,
                        )?;
                    }
                }
                _ => {
                    return Err(
                        Fault::Invalid(format!("{format} cannot be read")).locate(source, None)
                    );
                }
            }
        }
        builder.ok_or(Error::NoRecords)?.finish()
    }
}

fn load(source: &Source) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match source {
        Source::Literal(word) => return Ok(word.clone()),
        Source::Path(path) => std::fs::File::open(path)?.read_to_end(&mut bytes)?,
        Source::Stdin => std::io::stdin().read_to_end(&mut bytes)?,
    };
    if bytes.starts_with(&[0x1f, 0x8b]) {
        flate2::read::MultiGzDecoder::new(&std::mem::take(&mut bytes)[..])
            .read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}
