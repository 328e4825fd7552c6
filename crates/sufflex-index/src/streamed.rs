//! Saving a full index while its LCP values are found, so that they are never all in memory.

use std::path::Path;

use sufflex_core::{Context, Position, Symbol, Text};
use sufflex_sais::lcp_blocks;
use sufflex_store::{Filler, OutputFile, Part};
use sufflex_succinct::CompactLcpBuilder;

use crate::error::Error;
use crate::saved::{self, LCP_BYTES, LCP_COUNTS, LCP_HIGH, LCP_LOW, Records, SUFFIXES, TEXT};

/// Writes the file of `text`, none of whose LCP values passes 32 bits.
///
/// The text and the suffixes go out in step with those values. So the disk works meanwhile, and
/// with several threads one writes while the others compare.
pub(crate) fn write<S: Symbol, I: Position>(
    (output, path): (&mut OutputFile, &Path),
    records: Records<'_>,
    text: Text<'_, S>,
    suffixes: &[I],
    context: &Context,
) -> Result<(), Error> {
    let len = text.len();
    let arrays = [
        Part::later::<S>(TEXT, len),
        Part::later::<I>(SUFFIXES, len),
        Part::later::<u8>(LCP_BYTES, len),
        Part::later::<u64>(LCP_COUNTS, len.div_ceil(64)),
        Part::later::<u32>(LCP_LOW, 0),
        Part::new::<u32>(LCP_HIGH, &[]),
    ];
    saved::with_parts(records, &arrays, &mut |parts| {
        let (mut file, mut lcp) = (Filler::new(output, path, parts)?, CompactLcpBuilder::default());
        let (mut done, mut outcome) = (0, Ok(()));
        let mut write = |block: &[I]| {
            let ranks = done..done + block.len();
            done = ranks.end;
            file.append(SUFFIXES, &suffixes[ranks.clone()])?;
            file.append(TEXT, &text.symbols()[ranks])?;
            lcp.extend(block);
            lcp.drain(done == len, |bytes, counts, low| {
                file.append(LCP_BYTES, bytes)?;
                file.append(LCP_COUNTS, counts)?;
                file.append(LCP_LOW, low)
            })
        };
        let found = lcp_blocks(text, suffixes, context, |block| {
            if outcome.is_ok() {
                outcome = write(block);
            }
        });
        outcome?;
        found?;
        Ok(file.finish(context)?)
    })
}
