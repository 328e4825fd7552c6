//! The suite of [`RangeMin`].

use sufflex_succinct::{Minimum, RangeMin};

use crate::Rng;

/// Panics unless `minima` give the leftmost minimum of `values`: in every range of a short array,
/// and in many of a long one.
pub fn check_range_min(minima: &(impl RangeMin + ?Sized), values: &[u64]) {
    let (len, mut rng) = (values.len(), Rng::new(4));
    let is_short = len <= 256;
    let starts: Vec<_> = match is_short {
        true => (0..=len).collect(),
        false => [0, 63, 64, 4032, 4095, 4096].into_iter().filter(|&start| start <= len).collect(),
    };
    for start in starts.into_iter().chain((0..4).map(|_| rng.below(len))) {
        assert_eq!([minima.min(start..start), minima.min(start + 1..start)], [None; 2]);
        let mut best = None;
        for (position, &value) in values.iter().enumerate().skip(start) {
            let end = position + 1;
            best = best.into_iter().chain([Minimum { value: value as usize, position }]).min();
            if is_short || end % 64 < 2 || end % 7 == 0 || end == len {
                assert_eq!(minima.min(start..end), best, "{start}..{end} of {len} values");
            }
        }
    }
}
