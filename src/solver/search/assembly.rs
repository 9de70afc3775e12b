//! From the events of a search to the steps of a proof.
//!
//! Only the cuts that a dual rests on are written. Those that hold everywhere come first, wherever
//! they were found, and the others at their nodes.

use std::collections::{HashMap, HashSet};

use super::record::{Event, ROOT};
use crate::certificate::Step;

/// A step whose rows are still named by their ids, with the id of the row that it adds.
type Named = (Step, Option<u32>);

/// Each node ends at its first event that `closes` it. The matrix has `height` rows.
pub(super) fn assemble(
    mut events: HashMap<u64, Vec<Event>>,
    height: u32,
    closes: impl Fn(&Event) -> bool,
) -> Vec<Step> {
    let mut steps: Vec<Named> = Vec::new();
    for list in events.values_mut() {
        for event in
            list.extract_if(.., |event| matches!(event, Event::Cut { is_local: false, .. }))
        {
            if let Event::Cut { id, step, .. } = event {
                steps.push((step, Some(id)));
            }
        }
    }
    steps.sort_unstable_by_key(|step| step.1);
    let mut open = vec![ROOT];
    while let Some(node) = open.pop() {
        for event in events.remove(&node).into_iter().flatten() {
            let closed = closes(&event);
            steps.push(match event {
                Event::Dual { dual, .. } if closed => (Step::Bound { dual }, None),
                Event::Dual { zero, .. } if zero.is_empty() => continue,
                Event::Dual { dual, zero, .. } => (Step::Fix { dual, zero, one: Vec::new() }, None),
                Event::Empty(row) => (Step::Empty { row }, None),
                Event::Cut { id, step, .. } => (step, Some(id)),
                Event::Branch { row, first_child } => {
                    open.extend([first_child + 1, first_child]);
                    (Step::Branch { sites: row.sites.to_vec() }, Some(row.id))
                }
            });
            if closed {
                break;
            }
        }
    }
    number(without_idle_cuts(steps, height), height)
}

fn without_idle_cuts(steps: Vec<Named>, height: u32) -> Vec<Named> {
    let (mut used, mut kept) = (HashSet::new(), Vec::new());
    for (mut step, id) in steps.into_iter().rev() {
        if !matches!(step, Step::Cut { .. }) || id.is_some_and(|id| used.contains(&id)) {
            step.visit_rows(|&mut row| _ = row >= height && used.insert(row));
            kept.push((step, id));
        }
    }
    kept.reverse();
    kept
}

/// Replaces each id by the number that a checker gives the row.
fn number(steps: Vec<Named>, height: u32) -> Vec<Step> {
    let (mut numbers, mut next) = (HashMap::new(), height);
    // For each branch whose second child is to come: its row's id and number.
    let mut waiting = Vec::new();
    let renumber = |(mut step, id): Named| {
        step.visit_rows(|row| {
            if *row >= height {
                *row = numbers.get(row).copied().unwrap_or(u32::MAX);
            }
        });
        let added = match (&step, id) {
            (Step::Branch { .. }, Some(id)) => {
                waiting.push((id, next));
                None
            }
            (Step::Bound { .. } | Step::Empty { .. }, _) => waiting.pop(),
            _ => id.map(|id| (id, next)),
        };
        if let Some((id, number)) = added {
            numbers.insert(id, number);
            next = number + 1;
        }
        step
    };
    steps.into_iter().map(renumber).collect()
}
