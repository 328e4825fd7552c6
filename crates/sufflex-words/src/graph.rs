//! The little graph theory that the constructions share.

/// Lists of numbers, one for each key, in one array.
pub(crate) struct Groups {
    starts: Vec<usize>,
    items: Vec<usize>,
}

impl Groups {
    /// Sorts `(key, item)` pairs by counting. Each list keeps the order of the pairs.
    pub(crate) fn new(keys: usize, pairs: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        let mut starts = vec![0; keys + 2];
        pairs.clone().for_each(|(key, _)| starts[key + 2] += 1);
        (2..starts.len()).for_each(|slot| starts[slot] += starts[slot - 1]);
        let mut items = vec![0; starts[keys + 1]];
        for (key, item) in pairs {
            items[starts[key + 1]] = item;
            starts[key + 1] += 1;
        }
        Self { starts, items }
    }

    pub(crate) fn get(&self, key: usize) -> &[usize] {
        &self.items[self.starts[key]..self.starts[key + 1]]
    }

    /// Reads the lists as arcs, and marks with `root` every unmarked vertex that it reaches.
    pub(crate) fn flood(&self, root: usize, marks: &mut [Option<usize>], stack: &mut Vec<usize>) {
        stack.push(root);
        while let Some(vertex) = stack.pop() {
            if marks[vertex].is_none() {
                marks[vertex] = Some(root);
                stack.extend(self.get(vertex));
            }
        }
    }
}

/// Returns the vertices of an Euler cycle from `start` back to it, by Hierholzer's method.
///
/// `take_arc` uses up an arc out of a vertex and returns its head. Every vertex is balanced.
pub(crate) fn euler_cycle(
    start: usize,
    mut take_arc: impl FnMut(usize) -> Option<usize>,
) -> Vec<usize> {
    let (mut path, mut cycle) = (vec![start], Vec::new());
    while let Some(&vertex) = path.last() {
        match take_arc(vertex) {
            Some(head) => path.push(head),
            None => cycle.extend(path.pop()),
        }
    }
    cycle.reverse();
    cycle
}
