//! `balanced`: the graph of sites and undominated rows has no chordless cycle through an odd number
//! of sites. There is no short witness for that, so every chordless path is tried.

use crate::model::Lists;
use crate::verify::rejection::Checked;
use crate::verify::rows::Subject;
use crate::verify::space::Reading;

/// Steps for any matrix, some seconds' worth, and more for each of its ones. Both are far above what
/// the solver spends before it says `balanced`.
const BUDGET: usize = 1 << 30;
const BUDGET_AN_ENTRY: usize = 1 << 10;

/// The sites of an odd cycle that a message names.
const NAMED: usize = 9;

/// `None` if the budget ends first.
pub(super) fn check(subject: &Subject, reading: Reading) -> Option<Checked> {
    let rows = subject.undominated_rows(reading);
    let width = subject.site_count();
    let mut graph = Graph::new(&rows, width);
    for site in 0..width as u32 {
        if let Some(cycle) = graph.odd_cycle_through(site)? {
            let names: Vec<String> = cycle.iter().take(NAMED).map(|&s| subject.name(s)).collect();
            let count = cycle.len();
            let names = names.join(", ");
            return Some(Err(format!("there is an odd cycle of {count} sites, with {names}")));
        }
        graph.remove(site);
    }
    Some(Ok(()))
}

/// Its nodes are the sites, then the rows.
struct Graph {
    neighbours: Lists,
    /// Whether a node may be on a cycle that has not been tried.
    present: Vec<bool>,
    degrees: Vec<usize>,
    /// For each node: its neighbours on the path, not counting the first node.
    touches: Vec<u32>,
    /// For each node: the last first node that it was next to.
    beside: Vec<u32>,
    budget: usize,
}

impl Graph {
    fn new(rows: &Lists, width: usize) -> Self {
        let mut neighbours = Lists::default();
        for column in rows.transpose(width).iter() {
            neighbours.push(column.iter().map(|row| row + width as u32));
        }
        rows.iter().for_each(|row| neighbours.push(row.iter().copied()));
        let count = neighbours.len();
        let mut graph = Self {
            degrees: neighbours.iter().map(<[u32]>::len).collect(),
            neighbours,
            present: vec![true; count],
            touches: vec![0; count],
            beside: vec![u32::MAX; count],
            budget: BUDGET.saturating_add(BUDGET_AN_ENTRY.saturating_mul(rows.items().len())),
        };
        for node in 0..count {
            if graph.degrees[node] < 2 {
                graph.remove(node as u32);
            }
        }
        graph
    }

    /// Removes a node, and in turn all that are then on no cycle for want of two neighbours.
    fn remove(&mut self, node: u32) {
        let mut doomed = vec![node];
        while let Some(node) = doomed.pop() {
            if std::mem::take(&mut self.present[node as usize]) {
                for &next in &self.neighbours[node as usize] {
                    self.degrees[next as usize] -= 1;
                    doomed.extend((self.degrees[next as usize] == 1).then_some(next));
                }
            }
        }
    }

    /// The sites of such a cycle, if there is one. The outer `None` is the end of the budget.
    fn odd_cycle_through(&mut self, first: u32) -> Option<Option<Vec<u32>>> {
        let Self { neighbours, present, touches, beside, budget, .. } = self;
        if !present[first as usize] {
            return Some(None);
        }
        neighbours[first as usize].iter().for_each(|&row| beside[row as usize] = first);
        let mut path = vec![(first, neighbours[first as usize].iter())];
        while let Some((tip, untried)) = path.last_mut() {
            let tip = *tip;
            let is_first = tip == first;
            let extends = |&next: &u32| {
                next != first && present[next as usize] && (is_first || touches[next as usize] == 1)
            };
            let Some(next) = untried.copied().find(extends) else {
                path.pop();
                if !is_first {
                    neighbours[tip as usize].iter().for_each(|&node| touches[node as usize] -= 1);
                }
                continue;
            };
            if is_first || beside[next as usize] != first {
                let around = &neighbours[next as usize];
                *budget = budget.checked_sub(around.len())?;
                around.iter().for_each(|&node| touches[node as usize] += 1);
                path.push((next, around.iter()));
            } else if next != path[1].0 && path.len() % 4 == 1 {
                return Some(Some(path.iter().step_by(2).map(|step| step.0).collect()));
            }
        }
        Some(None)
    }
}
