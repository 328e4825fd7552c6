//! The definitions.

use std::cmp::Reverse;
use std::ops::Range;

use sufflex_core::{Symbol, Text};
use sufflex_range::Bridge;
use sufflex_testkit::naive::lce;

/// Lists every bridge, by rising second and then falling first.
pub(crate) fn bridges<S: Symbol>(text: Text<'_, S>) -> Vec<Bridge> {
    let pairs =
        (0..text.len()).flat_map(|second| (0..second).rev().map(move |first| (first, second)));
    let all = pairs.map(|(first, second)| Bridge { first, second, len: lce(text, first, second) });
    all.filter(|bridge| bridge.len > 0).collect()
}

pub(crate) fn inside(all: &[Bridge], range: Range<usize>) -> impl Iterator<Item = Bridge> {
    all.iter()
        .copied()
        .filter(move |bridge| range.start <= bridge.first && bridge.second < range.end)
}

fn best(bridges: impl Iterator<Item = Bridge>) -> Option<Bridge> {
    bridges.max_by_key(|bridge| (bridge.len, Reverse(bridge.second), bridge.first))
}

pub(crate) fn highest(all: &[Bridge], range: Range<usize>) -> Option<Bridge> {
    best(inside(all, range))
}

pub(crate) fn longest_repeat(all: &[Bridge], range: Range<usize>) -> Option<Bridge> {
    let end = range.end;
    best(
        inside(all, range)
            .map(|bridge| Bridge { len: bridge.len.min(end - bridge.second), ..bridge }),
    )
}

pub(crate) fn optimal(all: &[Bridge]) -> Vec<Bridge> {
    let is_optimal = |bridge: &Bridge| {
        inside(all, bridge.first..bridge.second + 1)
            .all(|other| other == *bridge || other.len < bridge.len)
    };
    all.iter().copied().filter(is_optimal).collect()
}

pub(crate) fn all_ranges(len: usize) -> Vec<Range<usize>> {
    (0..=len).flat_map(|start| (start..=len).map(move |end| start..end)).collect()
}
