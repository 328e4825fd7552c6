//! The suite of [`Predecessor`].

use sufflex_succinct::{Neighbour, Predecessor};

use crate::Rng;

/// Returns lists of up to 4,097 sorted keys that share many bits, and often repeat.
pub fn key_sets() -> impl Iterator<Item = Vec<u64>> {
    let mut rng = Rng::new(1);
    let lens = (0..80).flat_map(|len| [len; 30]).chain([300, 511, 512, 513, 4097].repeat(4));
    let ends = [vec![u64::MAX], vec![0, 0, u64::MAX - 1, u64::MAX, u64::MAX]];
    lens.map(move |len| keys(&mut rng, len)).chain(ends)
}

fn keys(rng: &mut Rng, len: usize) -> Vec<u64> {
    let free = (0..rng.below(5)).fold(u64::MAX, |free, _| free & rng.bits()) >> rng.below(64);
    let (free, shared) = (free.rotate_left(rng.below(64) as u32), rng.bits());
    let mut keys: Vec<u64> = (0..len).map(|_| shared ^ rng.bits() & free).collect();
    keys.sort_unstable();
    keys
}

/// Panics unless `structure` finds the neighbours among `sorted`, which is ordered by key. It asks
/// at, beside and near some keys, at both ends of the universe and at random.
pub fn check_predecessor(structure: &(impl Predecessor + ?Sized), sorted: &[Neighbour]) {
    let mut rng = Rng::new(sorted.iter().fold(0, |seed, n| seed ^ n.key ^ n.value as u64));
    let mut queries = vec![0, 1, u64::MAX, rng.bits()];
    for _ in 0..sorted.len().min(24) {
        let key = rng.pick(sorted).key;
        let near = key ^ rng.bits() >> rng.below(64);
        queries.extend([key, key.wrapping_sub(1), key.wrapping_add(1), near]);
    }
    for query in queries {
        assert_eq!(structure.predecessor(query), sorted.iter().copied().rfind(|n| n.key <= query));
        assert_eq!(structure.successor(query), sorted.iter().copied().find(|n| n.key >= query));
    }
}
