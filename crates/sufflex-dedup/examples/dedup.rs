//! Writes a file again without the passages of 50 bytes that it repeats, 64 MiB at a time.

use std::io::{self, BufWriter, Write};

use sufflex_dedup::{Context, Options, Plan, ReadOptions, Source};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let source = std::env::args_os().nth(1).map_or_else(
        || Source::Literal(b"All work and no play makes Jack a dull boy, they say.\n".repeat(9)),
        |path| Source::Path(path.into()),
    );
    let (folder, context) = (tempfile::tempdir()?, Context::default().with_threads(0));
    let (reading, options) = (ReadOptions::default(), Options::new(50));
    let plan = Plan::cut(&[source], &reading, &options, 64 << 20, &folder, &context)?;
    plan.search(&context)?;
    let mut output = BufWriter::new(io::stdout());
    for shard in 0..plan.shard_count() {
        plan.load(shard, &context)?.write(&mut output)?;
    }
    Ok(output.flush()?)
}
