//! The traits that answer a question about a range of the text.

use sufflex_absent::{
    FusionColumns, Letters, MinimalFragments, PreviousOccurrences, SampledColumns, ShortestAbsent,
};
use sufflex_core::{Context, SuffixView, Text};
use sufflex_range::{
    Base1, Base2, Bridge, BridgeIndex, Bridges, LinearRange, NestedGrids, Pair, PersistentVeb,
    RangeLcp, RangeMax, Staircases, VebLinearRange,
};

use crate::group::{Group, QUERIES, enter, ranges, sum};

const SIZES: [usize; 2] = [100, 1000];
const QUESTIONS: &[&str] = &["100 letters", "1,000 letters"];

fn digest(found: Option<Bridge>) -> usize {
    found.map_or(0, |bridge| bridge.first + bridge.len)
}

pub(crate) fn absent_words(text: Text<'_>, visit: &mut dyn FnMut(Group<'_>)) {
    let (letters, context) = (&Letters::of(text).expect("it is not empty"), &Context::default());
    let ranges = &SIZES.map(|size| ranges(text.len(), size, QUERIES));
    let mut group = Group::new("ShortestAbsent", text.len(), QUESTIONS, QUERIES);
    enter!(group, |index, size| sum(&ranges[size], |range| index.shortest_absent(range).len()), {
        "MinimalFragments": MinimalFragments::new(text, letters, context).unwrap(),
        "PreviousOccurrences": PreviousOccurrences::new(text, letters, context).unwrap(),
        "FusionColumns": FusionColumns::new(text, letters, context).unwrap(),
        "SampledColumns": SampledColumns::new(text, letters, context).unwrap(),
    });
    visit(group);
}

pub(crate) fn range_lcps(view: SuffixView<'_>, visit: &mut dyn FnMut(Group<'_>)) {
    let is_short = view.len() <= 1 << 11;
    let (context, count) = (&Context::default(), if is_short { 8 } else { 256 });
    let ranges = &SIZES.map(|size| ranges(view.len(), size, count));
    let ask = |method: &dyn RangeLcp, size: usize| {
        sum(&ranges[size], |range| digest(method.range_lcp(range)))
    };
    let title = if is_short { "RangeLcp: beside the quadratic methods" } else { "RangeLcp" };
    let mut group = Group::new(title, view.len(), QUESTIONS, count);
    enter!(group, |method, size| ask(&method, size), {
        "BridgeIndex": BridgeIndex::new(view, context).unwrap(),
        "LinearRange": LinearRange::new(view, context).unwrap(),
        "VebLinearRange": VebLinearRange::new(view, context).unwrap(),
        "Pair": Pair::new(view.text()),
    });
    if is_short {
        enter!(group, |method, size| ask(&method, size), {
            "Base1": Base1::new(view, context).unwrap(),
            "Base2": Base2::new(view.text(), context).unwrap(),
        });
    }
    visit(group);
}

pub(crate) fn range_maxima(view: SuffixView<'_>, visit: &mut dyn FnMut(Group<'_>)) {
    let context = &Context::default();
    let bridges = &Bridges::new(view, context).expect("there is no budget");
    let ranges = &SIZES.map(|size| ranges(view.len(), size, QUERIES));
    let mut group = Group::new("RangeMax: the bridges", view.len(), QUESTIONS, QUERIES);
    enter!(group, |maxima, size| sum(&ranges[size], |range| digest(maxima.max(range))), {
        "Staircases": Staircases::<u32>::new(bridges, context).unwrap(),
        "PersistentVeb": PersistentVeb::new(bridges, context).unwrap(),
        "NestedGrids": NestedGrids::new(bridges, context).unwrap(),
    });
    visit(group);
}
