//! Prints the sites of a guide with the PAM `NGG`, on both strands and with up to two mismatches:
//! `cargo run -p sufflex-search --example guide -- DNA GUIDE`.

use std::ops::ControlFlow;

use sufflex_search::{Context, Finder, Pattern, Text};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let argument = |at, default: &str| std::env::args().nth(at).unwrap_or_else(|| default.into());
    let dna = argument(1, "TTGATTACACAGTAGGACCTACTGTCTAATCAA").to_ascii_uppercase();
    let guide = Pattern::iupac(argument(2, "GATTACACAGT").as_bytes());
    let guide = guide.and_then(|guide| guide.with_flanks(b"", b"NGG")).ok_or("not IUPAC codes")?;
    let text = Text::from(dna.as_str());
    Finder::scanning(&text, true).find(&[guide], 2, &Context::default(), |_, hit| {
        let strand = if hit.is_reverse { '-' } else { '+' };
        println!("{}\t{strand}\t{}", hit.start, hit.mismatches);
        ControlFlow::Continue(())
    })?;
    Ok(())
}
