//! Screens every fragment of 24 letters for a repeat of 8.

use sufflex_range::{BridgeIndex, Context, Error, RangeLcp, SuffixArrays};

fn main() -> Result<(), Error> {
    let dna = "TTGACGATTACAGCCTGATTACAGGTCAACTGCATCGGA";
    let arrays = SuffixArrays::new(dna)?;
    let index = BridgeIndex::with_min_len(arrays.view(), 8, &Context::default())?;
    let fragments: Vec<_> = (0..=dna.len() - 24).map(|start| start..start + 24).collect();
    for (fragment, repeat) in fragments.iter().zip(index.longest_repeat_batch(&fragments)) {
        match repeat {
            Some(repeat) => println!("{fragment:?} repeats {}", &dna[repeat.first..][..repeat.len]),
            None => println!("{fragment:?} is clean"),
        }
    }
    Ok(())
}
