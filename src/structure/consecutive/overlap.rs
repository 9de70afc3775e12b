//! A spanning forest of the overlap graph, without listing its edges (after Dahlhaus).
//!
//! Two sets *overlap* if they meet and neither holds the other. Number the sets from the largest
//! down, and let the *splitter* of `X` be the first set that overlaps it, if that comes before `X`.
//! Any set that meets `X` and lies between the two overlaps `X` or, if it holds `X`, the splitter.
//! These overlaps alone connect all that the whole graph does.

use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;

use crate::control::Stop;
use crate::model::Lists;
use crate::structure::is_due_at;

/// `sets` are distinct, not empty, and no set is larger than one before it. `None` if stopped.
pub(super) fn spanning_forest(
    sets: &Lists,
    element_count: usize,
    stop: &Stop,
) -> Option<UnGraph<(), ()>> {
    let holders = sets.transpose(element_count);
    let splitters = splitters(sets, &holders, stop)?;
    let mut forest = UnGraph::with_capacity(sets.len(), sets.len());
    (0..sets.len()).for_each(|_| _ = forest.add_node(()));
    let mut classes = UnionFind::new(sets.len());
    let mut join = |a: u32, b: u32| {
        forest.add_edge(NodeIndex::from(a), NodeIndex::from(b), ());
    };
    for (set, &splitter) in (0..).zip(&splitters) {
        if classes.union(set, splitter) {
            join(set, splitter);
        }
    }
    for (element, holders) in holders.iter().enumerate() {
        if is_due_at(element, stop) {
            return None;
        }
        // Of the smaller sets at this element, the one whose splitter comes first.
        let Some(mut inner) = holders.last().copied() else { continue };
        for &set in holders.iter().rev() {
            let splitter = splitters[inner as usize];
            if splitter < set && classes.union(set, inner) {
                let holds = |element| sets[set as usize].binary_search(element).is_ok();
                join(set, if sets[inner as usize].iter().all(holds) { splitter } else { inner });
            }
            if splitters[set as usize] < splitter {
                inner = set;
            }
        }
    }
    Some(forest)
}

/// Each set's splitter, or the set itself. With the elements in dictionary order of the sets that
/// hold them, the first set to separate any two elements of `X` separates its first from its last.
fn splitters(sets: &Lists, holders: &Lists, stop: &Stop) -> Option<Vec<u32>> {
    let mut ranks = vec![0; holders.len()];
    for (rank, element) in dictionary_order(holders).into_iter().enumerate() {
        ranks[element] = rank;
    }
    let splitter = |(set, elements): (usize, &[u32])| {
        if is_due_at(set, stop) {
            return None;
        }
        let elements = elements.iter().map(|&element| element as usize);
        let first = elements.clone().min_by_key(|&element| ranks[element])?;
        let last = elements.max_by_key(|&element| ranks[element])?;
        let mut pairs = holders[first].iter().zip(&holders[last]);
        pairs.find(|&(a, b)| a != b || *a as usize == set).map(|(a, b)| *a.min(b))
    };
    sets.iter().enumerate().map(splitter).collect()
}

/// The indices of the lists, in dictionary order of their items.
pub(super) fn dictionary_order(lists: &Lists) -> Vec<usize> {
    let mut order: Vec<usize> = (0..lists.len()).collect();
    order.sort_by(|&a, &b| lists[a].cmp(&lists[b]));
    order
}
