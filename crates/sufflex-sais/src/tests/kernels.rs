//! Each kernel that this processor has against its definition.

use sufflex_testkit::Rng;

use crate::kernel::{Cursors, ESCAPE, Kernel, STRIDE, UNKNOWN, equal_in_stride, portable};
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
fn entries_are_put_in_order_whichever_letters_are_frequent() {
    let mut rng = Rng::new(11);
    for (len, down) in (0..200).flat_map(|len| [(len, false), (len, true)]) {
        let letters = Vec::from_iter((0..len).map(|_| rng.pick(&[0, 1, 1, 1, 2, 3, 3, 4, 5])));
        let entries = Vec::from_iter((0..len).map(|at| u32::MAX - at));
        let mut expected = entries.clone();
        if down {
            expected.reverse();
        }
        expected.sort_by_key(|entry| letters[(u32::MAX - entry) as usize]);
        let edges = |ends: bool| {
            let below = |limit| letters.iter().filter(|&&letter| letter < limit).count() as u32;
            Vec::from_iter((0..6).map(|letter| below(letter + u32::from(ends))))
        };
        for kernel in Kernel::available() {
            for few in [None, Some([1, 3, 0, 5]), Some([200, 4, 1, 7])] {
                let (mut slots, mut moved) = (vec![0; len as usize], edges(down));
                let cursors = Cursors { slots: &mut slots, edges: &mut moved, down };
                kernel.put(few, &letters, &entries, cursors);
                assert_eq!((&slots, moved), (&expected, edges(!down)));
            }
        }
    }
}

#[test]
fn letters_are_counted_by_type() {
    let mut rng = Rng::new(12);
    let bytes = [(); 9].map(|()| [(); 64].map(|()| rng.pick(b"ACGTACGTN\0\xff")));
    let (types, mut expected) = ([(); 9].map(|()| rng.bits()), [[1; 2]; 256]);
    for (at, &byte) in bytes.as_flattened().iter().enumerate() {
        expected[usize::from(byte)][(types[at / 64] >> (at % 64) & 1) as usize] += 1;
    }
    for kernel in Kernel::available() {
        for few in [None, Some(*b"ACGT"), Some(*b"\xffx\0A")] {
            let mut counts = [[1; 2]; 256];
            kernel.count(few, &bytes, &types, &mut counts);
            assert_eq!(counts, expected);
        }
    }
}

#[test]
fn packed_letters_are_read_back() {
    const FEW: [u8; 4] = [3, b'C', b'G', 200];
    let mut rng = Rng::new(14);
    let text = [(); 64].map(|()| rng.pick(&FEW));
    let code = |at: usize| FEW.iter().position(|&letter| letter == text[at]).unwrap() as u16;
    let unit = |first: usize| (first..first + 8).fold(0, |unit, at| unit << 2 | code(at));
    let expected: [u16; 8] = std::array::from_fn(|number| unit(8 * number));
    let (units, live) = ([&[ESCAPE], &expected[..], &[ESCAPE]].concat(), Vec::from_iter(1..64));
    for kernel in Kernel::available() {
        assert_eq!(kernel.pack(FEW, &text), (expected, true));
        for at in 0..64 {
            let mut spoiled = text;
            spoiled[at] = rng.pick(&[0, b'D', 255]);
            assert!(!kernel.pack(FEW, &spoiled).1);
        }
        for down in [false, true] {
            let (mut letters, mut entries) = ([0; 63], [0; 63]);
            assert!(kernel.read_packed(
                FEW,
                &units,
                down,
                [&live; 3],
                [&mut letters, &mut entries]
            ));
            for (&at, found) in live.iter().zip(letters.into_iter().zip(entries)) {
                if !(2..58).contains(&at) {
                    assert_eq!(found, (UNKNOWN, at));
                    continue;
                }
                let [before, letter] = [2, 1].map(|back| text[at as usize - back]);
                let is_s = before < letter || down && before == letter;
                assert_eq!(found, (letter.into(), (at - 1) | u32::from(is_s) << 31));
            }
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
