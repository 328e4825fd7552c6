//! Chromosomes with about the human share of each kind of repeat.

use sufflex_bench::{Rng, words};

const DNA: &[u8] = b"ACGT";

/// The repeat families that all the chromosomes share.
pub(crate) struct Generator {
    rng: Rng,
    short_element: Vec<u8>,
    long_element: Vec<u8>,
    satellite: Vec<u8>,
}

impl Generator {
    pub(crate) fn new(seed: u64) -> Self {
        let mut rng = Rng::new(seed);
        let [short_element, long_element, satellite] =
            [300, 6000, 171 * 12].map(|len| words::random(&mut rng, DNA, len));
        Self { rng, short_element, long_element, satellite }
    }

    /// Returns a word that many copies of the short element hold.
    pub(crate) fn frequent_word(&self) -> &[u8] {
        &self.short_element[100..132]
    }

    /// Returns `len` letters: two arms around a satellite array of 3%, with runs of N of 5%.
    pub(crate) fn chromosome(&mut self, len: usize) -> Vec<u8> {
        let mut letters = Vec::with_capacity(len);
        let share = |percent| len / 100 * percent;
        self.arm(&mut letters, share(40));
        letters.resize(share(44), b'N');
        letters.extend(self.satellite.iter().cycle().take(share(3)));
        self.mutate(&mut letters[share(44)..], 200);
        self.arm(&mut letters, share(80));
        letters.resize(share(81), b'N');
        self.arm(&mut letters, len);
        letters
    }

    /// Grows `letters` to `len`. By length, 11% are copies of the short element, 34% pieces of the
    /// long one, 5% near-exact duplications, 1% simple repeats, and the rest is random.
    fn arm(&mut self, letters: &mut Vec<u8>, len: usize) {
        while letters.len() < len {
            let start = letters.len();
            let spacing = match self.rng.below(10_000) {
                0..3700 => {
                    letters.extend(&self.short_element);
                    10
                }
                3700..4830 => {
                    letters.extend(&self.long_element[self.rng.below(6000)..]);
                    8
                }
                4830..4840 => {
                    let from = self.rng.below(start);
                    letters.extend_from_within(from..start.min(from + self.rng.below(100_000)));
                    100
                }
                4840..6840 => {
                    let unit = self.random(6);
                    letters.extend(unit.iter().cycle().take(self.rng.below(100)));
                    50
                }
                _ => {
                    letters.extend(self.random(3100));
                    continue;
                }
            };
            self.mutate(&mut letters[start..], spacing);
        }
        letters.truncate(len);
    }

    fn random(&mut self, longest: usize) -> Vec<u8> {
        let len = 1 + self.rng.below(longest);
        words::random(&mut self.rng, DNA, len)
    }

    /// Draws one letter in about `spacing` anew.
    fn mutate(&mut self, letters: &mut [u8], spacing: usize) {
        for _ in 0..letters.len() / spacing {
            let letter = &mut letters[self.rng.below(letters.len())];
            if *letter != b'N' {
                *letter = self.rng.pick(DNA);
            }
        }
    }
}
