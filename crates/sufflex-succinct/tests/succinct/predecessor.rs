use std::collections::BTreeMap;
use std::iter::successors;

use sufflex_conformance::{check_predecessor, key_sets};
use sufflex_succinct::{
    BinarySearch, DynamicFusionTree, FusionForest, FusionTree, Neighbour,
    PersistentFusionTreeBuilder, TreeError, WeightedAncestors,
};
use sufflex_testkit::Rng;

/// Returns the sets of [`key_sets`] that have `len` keys.
fn sets_of(len: usize) -> impl Iterator<Item = Vec<u64>> {
    key_sets().filter(move |keys| keys.len() == len)
}

fn numbered(keys: &[u64]) -> Vec<Neighbour> {
    keys.iter().enumerate().map(|(value, &key)| Neighbour { key, value }).collect()
}

#[test]
fn static_structures_find_both_neighbours() {
    for wide in key_sets() {
        check_predecessor(&BinarySearch::new(wide.clone()), &numbered(&wide));
        check_predecessor(&FusionTree::new(wide.clone()), &numbered(&wide));
        #[cfg(feature = "sucds")]
        check_predecessor(&sufflex_succinct::EliasFano::new(&wide), &numbered(&wide));
        let narrow: Vec<u32> = wide.iter().map(|key| (key >> 32) as u32).collect();
        let sorted = numbered(&wide.iter().map(|key| key >> 32).collect::<Vec<_>>());
        check_predecessor(&BinarySearch::new(narrow.clone()), &sorted);
        check_predecessor(&FusionTree::new(narrow), &sorted);
    }
}

#[test]
fn each_tree_of_a_forest_has_its_own_keys() {
    for width in [0, 1, 2, 7, 8, 9, 64, 65] {
        let trees: Vec<_> = sets_of(width).collect();
        let forest = FusionForest::new(trees.concat(), width);
        for (index, keys) in trees.iter().enumerate() {
            check_predecessor(&forest.tree(index), &numbered(keys));
        }
    }
}

#[test]
#[should_panic = "not sorted"]
fn unsorted_keys_are_refused() {
    FusionTree::new(vec![2u32, 1]);
}

#[test]
fn a_dynamic_tree_follows_a_map_as_it_grows_and_empties() {
    let rng = &mut Rng::new(4);
    for keys in [1, 8, 9, 20, 70, 300, 4097].into_iter().flat_map(|len| sets_of(len).take(4)) {
        let (len, universe) = (keys.len(), [keys, vec![0, u64::MAX]].concat());
        let (mut tree, mut map) = (DynamicFusionTree::new(), BTreeMap::new());
        for tenths in [9, 5, 1, 8, 0] {
            for step in 0..4 * len {
                let key = rng.pick(&universe);
                match rng.below(10) < tenths {
                    true => assert_eq!(tree.insert(key, step), map.insert(key, step)),
                    false => assert_eq!(tree.remove(key), map.remove(&key)),
                }
                if step % (len / 8 + 1) == 0 {
                    let sorted = map.iter().map(|(&key, &value)| Neighbour { key, value });
                    check_predecessor(&tree, &Vec::from_iter(sorted));
                }
            }
            assert_eq!((tree.len(), tree.is_empty()), (map.len(), map.is_empty()));
        }
        assert!(tree.size_in_bytes() <= 100 * len + 600);
    }
}

#[test]
fn every_version_keeps_its_keys() {
    let rng = &mut Rng::new(3);
    // The largest universe makes tries of three levels.
    for (universe, burst, commits) in [(1, 2, 99), (9, 3, 600), (300, 9, 600), (20_000, 900, 80)] {
        let universe: Vec<u64> = (0..universe).map(|key| key * 977 + rng.bits() % 900).collect();
        let (mut builder, mut map) = (PersistentFusionTreeBuilder::new(), BTreeMap::new());
        let mut versions: Vec<Vec<_>> = Vec::new();
        for version in 0..commits {
            for _ in 0..rng.below(burst) {
                let (key, value) = (rng.pick(&universe), rng.bits() as usize);
                builder.insert(key, value);
                map.insert(key, value);
            }
            // A stretch goes at once, so that whole words of the trie become empty.
            let share = if rng.below(20) == 0 { universe.len() } else { burst / 3 + 1 };
            for key in universe[rng.below(universe.len())..].iter().take(rng.below(share + 1)) {
                builder.remove(*key);
                map.remove(key);
            }
            assert_eq!(builder.commit(), version);
            versions.push(map.iter().map(|(&key, &value)| Neighbour { key, value }).collect());
        }
        builder.insert(5, 5);
        let tree = builder.finish();
        for (version, sorted) in versions.iter().enumerate() {
            check_predecessor(&tree.version(version), sorted);
        }
    }
}

#[test]
fn an_update_takes_constant_space() {
    for window in [4, 30, 1000] {
        let mut builder = PersistentFusionTreeBuilder::new();
        for key in 0..20_000u64 {
            builder.insert(key, 0);
            builder.remove(key.wrapping_sub(window));
            builder.commit();
        }
        assert!(builder.finish().size_in_bytes() < 128 * 20_000, "{window}");
    }
}

#[test]
fn weighted_ancestors_are_those_found_by_climbing() {
    let rng = &mut Rng::new(4);
    for (nodes, reach) in [(0, 1), (1, 1), (40, 3), (2000, 2000), (2000, 30), (6000, 1)] {
        // Parents come after their children, so the nodes are in no order of a walk.
        let (mut parents, mut weights) = (vec![None; nodes], vec![0; nodes]);
        for node in (0..nodes).rev() {
            parents[node] = Some(node + 1 + rng.below(reach)).filter(|&parent| parent < nodes);
            weights[node] = parents[node].map_or(0, |parent| weights[parent] + 1 + rng.bits() % 4);
        }
        let tree = WeightedAncestors::new(&parents, &weights).unwrap();
        for node in 0..nodes {
            for weight in [0, weights[node], weights[node] + 1, rng.bits() % (weights[node] + 1)] {
                let path = successors(Some(node), |&node| parents[node]);
                let expected = path.take_while(|&node| weights[node] >= weight).last();
                assert_eq!(tree.ancestor(node, weight), expected);
            }
        }
    }
}

#[test]
fn what_is_not_a_weighted_tree_is_refused() {
    let error =
        |parents: &[_], weights: &[_]| WeightedAncestors::new(parents, weights).unwrap_err();
    assert_eq!(error(&[None], &[]), TreeError::LengthMismatch { nodes: 1, weights: 0 });
    assert_eq!(error(&[None, Some(2)], &[0, 1]), TreeError::NoSuchParent(1));
    assert_eq!(error(&[None, Some(0)], &[1, 1]), TreeError::NotHeavier(1));
    assert_eq!(error(&[Some(1), Some(0)], &[1, 2]), TreeError::NotHeavier(0));
}
