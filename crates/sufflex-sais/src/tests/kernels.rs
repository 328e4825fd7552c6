//! Each kernel that this processor has against its definition.

use sufflex_testkit::Rng;

use crate::kernel::{Kernel, STRIDE, equal_in_stride, portable};
use crate::word::Word;

#[test]
fn neighbours_are_compared_as_unsigned() {
    fn assert_compares<S: Word>(rng: &mut Rng) {
        let top = 1 << (S::BITS - 1);
        let symbols = [(); 65].map(|()| S::from_wide(rng.pick(&[0, 1, top - 1, top, u64::MAX])));
        let bits = |holds: fn(&S, &S) -> bool| {
            (0..64).map(|at| u64::from(holds(&symbols[at], &symbols[at + 1])) << at).sum()
        };
        for kernel in Kernel::available() {
            assert_eq!(kernel.compare_neighbours(&symbols), [bits(S::lt), bits(S::eq)]);
        }
    }
    let mut rng = Rng::new(8);
    for _ in 0..100 {
        assert_compares::<u8>(&mut rng);
        assert_compares::<u16>(&mut rng);
        assert_compares::<u32>(&mut rng);
        assert_compares::<u64>(&mut rng);
    }
}

#[test]
fn live_entries_are_selected_in_order() {
    const MARK: u32 = 1 << 31;
    let mut rng = Rng::new(9);
    for len in 0..300 {
        let entries =
            Vec::from_iter((0..len).map(|at| rng.pick(&[0, at, MARK - 1 - at, MARK + at])));
        let plain = Vec::from_iter(entries.iter().copied().filter(|e| (1..MARK).contains(e)));
        let marked = Vec::from_iter(entries.iter().flat_map(|entry| entry.checked_sub(MARK)));
        for kernel in Kernel::available() {
            let (mut after, mut live) = (entries.clone(), vec![0; entries.len()]);
            let count = kernel.select::<u32, false>(&mut after, &mut live);
            assert_eq!((&live[..count], &after), (&plain[..], &entries));
            let count = kernel.select::<u32, true>(&mut after, &mut live);
            assert_eq!(live[..count], marked);
            assert!(after.iter().zip(&entries).all(|(after, entry)| *after == entry % MARK));
        }
    }
}

#[test]
fn a_stride_stops_at_the_first_difference_or_zero() {
    for (differs, zero) in (0..=STRIDE).flat_map(|at| (0..=STRIDE).map(move |zero| (at, zero))) {
        let a: [u8; STRIDE] =
            std::array::from_fn(|at| if at == zero { 0 } else { [1, 128][at % 2] });
        let b = std::array::from_fn(|at| a[at] ^ u8::from(at == differs));
        let plain = [equal_in_stride::<false>, portable::equal_in_stride::<false>];
        let until_zero = [equal_in_stride::<true>, portable::equal_in_stride::<true>];
        assert_eq!(plain.map(|equal| equal(&a, &b)), [differs; 2]);
        assert_eq!(until_zero.map(|equal| equal(&a, &b)), [differs.min(zero); 2]);
    }
}
