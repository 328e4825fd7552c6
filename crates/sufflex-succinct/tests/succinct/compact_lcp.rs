use sufflex_conformance::{arrays, check_lcp_access};
use sufflex_succinct::{CompactLcp, CompactLcpBuilder, CompactLcpParts};
use sufflex_testkit::Rng;

fn mixed(rng: &mut Rng, len: usize, percent: usize, large: &[u64]) -> Vec<u64> {
    let mut value = || if rng.below(100) < percent { rng.pick(large) } else { rng.bits() % 255 };
    (0..len).map(|_| value()).collect()
}

#[test]
fn gives_back_every_value_however_it_was_fed() {
    let mut rng = Rng::new(1);
    let narrow = [255, 256, 70_000, u32::MAX.into()];
    let wide = [255, 300, 301, 302, 303, 304, 305, 1 << 32, u64::MAX];
    for len in (0..200).chain([1000, 4096]) {
        for (percent, large) in [(0, &narrow[..]), (27, &narrow), (100, &narrow), (9, &wide)] {
            let values = mixed(&mut rng, len, percent, large);
            let mut builder = CompactLcpBuilder::with_capacity(len / 2);
            values.chunks(1 + rng.below(150)).for_each(|block| builder.extend(block));
            let lcp = CompactLcp::from_parts(builder.finish().parts().clone()).unwrap();
            assert_eq!(lcp, CompactLcp::new(&values));
            check_lcp_access(&lcp, &values);
        }
    }
}

#[test]
fn every_form_conforms() {
    for values in arrays() {
        check_lcp_access(&values[..], &values);
        check_lcp_access(&CompactLcp::new(&values), &values);
        #[cfg(feature = "sucds")]
        check_lcp_access(&sufflex_succinct::DacsLcp::new(&values), &values);
    }
}

#[test]
fn the_layout_is_frozen() {
    let mut values = vec![254u64; 66];
    (values[1], values[65]) = (255, (7 << 32) + 9);
    let parts = CompactLcp::new(&values).parts().clone();
    assert_eq!(parts.bytes[..3], [254, 255, 254]);
    assert_eq!(
        (&*parts.counts, &*parts.low, &*parts.high),
        (&[0, 1][..], &[255, 9][..], &[0, 7][..])
    );
    assert!(CompactLcp::new(&values[..65]).parts().high.is_empty());
}

#[test]
fn stays_small_with_many_large_values() {
    let values = mixed(&mut Rng::new(2), 100_000, 27, &[1000]);
    assert!(CompactLcp::new(&values).size_in_bytes() < 225_000);
}

#[test]
fn damaged_parts_are_refused() {
    let good = CompactLcp::new(&[300u32; 65]).parts().clone();
    let damages: [fn(&mut CompactLcpParts); 7] = [
        |parts| parts.bytes = vec![0; 65].into(),
        |parts| parts.bytes = vec![255; 66].into(),
        |parts| parts.counts = vec![0].into(),
        |parts| parts.counts = vec![0, u64::MAX].into(),
        |parts| parts.low = vec![300; 64].into(),
        |parts| parts.low = vec![254; 65].into(),
        |parts| parts.high = vec![1].into(),
    ];
    for damage in damages {
        let mut parts = good.clone();
        damage(&mut parts);
        assert!(CompactLcp::from_parts(parts).unwrap_err().to_string().contains("damaged"));
    }
}
