//! The suites of [`RangeLcp`] and [`RangeMax`].

use std::cmp::Reverse;
use std::ops::Range;

use sufflex_core::{Symbol, Text};
use sufflex_range::{Bridge, RangeLcp, RangeMax};

use crate::Rng;

/// Keeps the highest bridge; of several, that of the least `second` and then the greatest `first`.
fn offer(best: &mut Option<Bridge>, bridge: Bridge) {
    let key = |bridge: Bridge| (bridge.len, Reverse(bridge.second), bridge.first);
    if bridge.len > 0 && best.is_none_or(|best| key(bridge) > key(best)) {
        *best = Some(bridge);
    }
}

/// Panics unless `method` answers each of `ranges` as comparing all pairs of starts in `text` does.
/// It takes time and space in proportion to the square of the text's length.
pub fn check_range_lcp<S: Symbol>(
    method: &(impl RangeLcp + ?Sized),
    text: Text<'_, S>,
    ranges: &[Range<usize>],
) {
    let mut common = vec![vec![0; text.len() + 1]; text.len() + 1];
    for second in (0..text.len()).rev().filter(|&second| !text.is_break(second)) {
        for first in (0..second).filter(|&first| text.letter(first) == text.letter(second)) {
            common[second][first] = common[second + 1][first + 1] + 1;
        }
    }
    let batches = [method.range_lcp_batch(ranges), method.longest_repeat_batch(ranges)];
    assert_eq!([batches[0].len(), batches[1].len()], [ranges.len(); 2]);
    for (number, range) in ranges.iter().enumerate() {
        let (mut highest, mut repeat) = (None, None);
        for second in range.clone() {
            for (first, &len) in (range.start..).zip(&common[second][range.start..second]) {
                offer(&mut highest, Bridge { first, second, len });
                offer(&mut repeat, Bridge { first, second, len: len.min(range.end - second) });
            }
        }
        let expected = [highest, repeat].map(|best| best.filter(|b| b.len >= method.min_len()));
        let found = [method.range_lcp(range.clone()), method.longest_repeat(range.clone())];
        assert_eq!(found, expected, "{range:?} of {text:?}");
        assert_eq!([batches[0][number], batches[1][number]], expected, "{range:?} in a batch");
    }
}

/// Returns weighted points, with the length that they lie in: random ones, and long staircases in a
/// row, a column and a nest.
pub fn point_sets() -> impl Iterator<Item = (Vec<Bridge>, usize)> {
    let (mut rng, mut all) = (Rng::new(5), vec![(Vec::new(), 0)]);
    for len in [2, 31, 32, 33, 63, 64, 65, 128, 1000, 4095, 4096, 4097, 300_000] {
        for (count, noise) in [(0, 1), (5, 3), (300, 1000), (3000, 3), (3000, 40)] {
            let mut point = |_| {
                let first = rng.below(len - 1);
                let reach = (len - 1 - first) >> rng.below(8);
                let span = 1 + rng.below(reach);
                // Wider points weigh more, so that most of them matter.
                Bridge { first, second: first + span, len: span * 50 / len + rng.below(noise) }
            };
            all.push(((0..count).map(&mut point).collect(), len));
        }
    }
    let shapes: [fn(usize) -> (usize, usize); 3] =
        [|at| (7, 8 + 3 * at), |at| (8000 - 3 * at, 8001), |at| (4000 - at, 4001 + 2 * at)];
    for shape in shapes {
        let point = |at| Bridge { first: shape(at).0, second: shape(at).1, len: 65_000 + at };
        all.push(((0..2000).map(point).collect(), 9000));
    }
    all.into_iter()
}

/// Panics unless `maxima` find the heaviest of `points` in many ranges of `0..len`. Build them over
/// `Bridges::from_points(len, points, …)`.
pub fn check_range_max(maxima: &(impl RangeMax + ?Sized), points: &[Bridge], len: usize) {
    let mut rng = Rng::new(len as u64);
    let mut range = |_| match rng.below(3) {
        0 if !points.is_empty() => {
            let point = rng.pick(points);
            point.first + rng.below(2)..point.second + rng.below(2)
        }
        _ => rng.range_in(len),
    };
    let ranges: Vec<_> = (0..400).map(&mut range).chain([0..len, len..len]).collect();
    let batch = maxima.max_batch(&ranges);
    assert_eq!(batch.len(), ranges.len());
    for (range, batched) in ranges.into_iter().zip(batch) {
        let mut best = None;
        let inside = points.iter().filter(|p| range.start <= p.first && p.second < range.end);
        inside.for_each(|&point| offer(&mut best, point));
        assert_eq!([maxima.max(range.clone()), batched], [best; 2], "{range:?} of {len}");
    }
}
