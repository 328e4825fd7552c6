//! Runs the suites of rank and select on the bit vector of the vers-vecs crate.

use sufflex_conformance::{BitAccess, Rank, Select, bit_vectors, check_rank, check_select};
use vers_vecs::{BitVec, RsVec};

struct Vers(RsVec);

impl Vers {
    fn new(words: &[u64], len: usize) -> Self {
        let mut bits = BitVec::with_capacity(len);
        (0..len).for_each(|at| bits.append_bit(words[at / 64] >> (at % 64) & 1));
        Self(RsVec::from_bit_vec(bits))
    }
}

impl BitAccess for Vers {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn count_ones(&self) -> usize {
        self.0.rank1(self.0.len())
    }

    fn bit(&self, position: usize) -> bool {
        self.0.get(position).expect("the position is outside the vector") == 1
    }

    fn size_in_bytes(&self) -> usize {
        self.0.heap_size()
    }
}

impl Rank for Vers {
    fn rank(&self, position: usize) -> usize {
        assert!(position <= self.len(), "the position is outside the vector");
        self.0.rank1(position)
    }
}

impl Select for Vers {
    /// vers-vecs gives the length where there is no such one. Without the filter, the suite fails.
    fn select(&self, rank: usize) -> Option<usize> {
        Some(self.0.select1(rank)).filter(|&position| position < self.len())
    }
}

#[cfg_attr(test, test)]
fn main() {
    let mut count = 0;
    for (words, len) in bit_vectors() {
        let bits = Vers::new(&words, len);
        check_rank(&bits, &words, len);
        check_select(&bits, &words, len);
        count += 1;
    }
    println!("vers-vecs passes on {count} bit vectors");
}
