//! The tests lie inside the crate, so that they can force each path through a private [`Tuning`].

mod check;
mod context;
mod corpus;
mod kernels;
mod lcp;
mod sorters;
mod untrusted;

use sufflex_core::{Collection, Context, Symbol};

use crate::Sais;
use crate::job::{Naming, Tuning};
use crate::kernel::Kernel;

/// Lists tunings that between them take every path on a text of a few hundred letters.
fn tunings() -> Vec<Tuning> {
    let small = Tuning {
        short_len: 1,
        block: 32,
        grain: 8,
        packed_len: 0,
        escapes: 20,
        ..Tuning::default()
    };
    let mut all = vec![Tuning::default(), small];
    for naming in [Naming::Dictionary, Naming::Prefixes].map(Some) {
        all.extend(Kernel::available().map(|kernel| Tuning { kernel, naming, ..small }));
        all.push(Tuning { naming, marks: false, block: 2, ..small });
        all.push(Tuning { naming, marks: false, block: 1024, ..small });
        all.push(Tuning { naming, block: 1024, ..small });
    }
    all
}

fn sorter(tuning: Tuning) -> Sais {
    let mut sorter = Sais::new();
    sorter.tuning = tuning;
    sorter
}

fn threads(count: usize) -> Context {
    Context::default().with_threads(count)
}

/// Reads each `#` of `word` as a break, and each other letter as `symbol` of its distance from `a`.
fn spell<S: Symbol>(word: &[u8], symbol: impl Fn(usize) -> usize) -> Collection<S> {
    let letter = |letter: &u8| S::from_usize(symbol(usize::from(letter - b'a')));
    let piece = |piece: &[u8]| piece.iter().map(letter).collect::<Vec<S>>();
    Collection::from_pieces(word.split(|&letter| letter == b'#').map(piece))
}

fn widen(values: &[u32]) -> Vec<u64> {
    values.iter().map(|&value| value.into()).collect()
}
