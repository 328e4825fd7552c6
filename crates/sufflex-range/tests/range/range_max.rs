//! Every `RangeMax`, on points that come from no text.

use sufflex_conformance::{check_range_max, point_sets};
use sufflex_core::{Context, Error};
use sufflex_range::{Bridge, Bridges, NestedGrids, PersistentVeb, RangeMax, Staircases};

#[test]
fn every_structure_conforms() {
    let context = &Context::default();
    for (points, len) in point_sets() {
        let kept = &Bridges::<u32>::from_points(len, points.iter().copied(), context).unwrap();
        check_range_max(&NestedGrids::new(kept, context).unwrap(), &points, len);
        check_range_max(&Staircases::<u32>::new(kept, context).unwrap(), &points, len);
        check_range_max(&Staircases::<u64>::new(kept, context).unwrap(), &points, len);
        check_range_max(&PersistentVeb::new(kept, context).unwrap(), &points, len);
    }
}

#[test]
fn a_weight_that_does_not_fit_is_refused() {
    let (point, context) = (Bridge { first: 0, second: 1, len: usize::MAX }, &Context::default());
    assert!(matches!(Bridges::<u32>::from_points(2, [point], context), Err(Error::TooLong { .. })));
    let wide = Bridges::<u64>::from_points(2, [point], context).unwrap();
    assert!(
        Staircases::<u32>::new(&wide, context).is_err()
            && NestedGrids::new(&wide, context).is_err()
            && PersistentVeb::new(&wide, context).is_err()
    );
    assert_eq!(Staircases::<u64>::new(&wide, context).unwrap().max(0..2), Some(point));
}
