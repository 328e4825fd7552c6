//! Orders in which to visit states.

use crate::Automaton;

/// Sorts `0..count` by `key`, stably, in time linear in `count` and the greatest key.
pub(crate) fn by_key(count: usize, key: impl Fn(usize) -> usize) -> Vec<u32> {
    let mut next = vec![0u32; (0..count).map(&key).max().map_or(0, |most| most + 2)];
    (0..count).for_each(|item| next[key(item) + 1] += 1);
    (1..next.len()).for_each(|key| next[key] += next[key - 1]);
    let mut sorted = vec![0; count];
    for item in 0..count {
        let slot = &mut next[key(item)];
        sorted[*slot as usize] = item as u32;
        *slot += 1;
    }
    sorted
}

/// Orders the states so that every arc goes forward, or returns `None` if there is a cycle.
pub(crate) fn topological(automaton: &(impl Automaton + ?Sized)) -> Option<Vec<usize>> {
    let count = automaton.state_count();
    let mut waiting = vec![0usize; count];
    (0..count).flat_map(|state| automaton.arcs(state)).for_each(|(_, to)| waiting[to] += 1);
    let mut order: Vec<usize> = (0..count).filter(|&state| waiting[state] == 0).collect();
    for at in 0..count {
        for (_, target) in automaton.arcs(*order.get(at)?) {
            waiting[target] -= 1;
            if waiting[target] == 0 {
                order.push(target);
            }
        }
    }
    Some(order)
}
