//! From the events of a search to the steps of a proof.
//!
//! Only the cuts that a dual rests on are written. Those that hold everywhere come first, wherever
//! they were found, and the others at their nodes.

use std::collections::{HashMap, HashSet};

use super::{Event, ROOT};
use crate::certificate::Step;
use crate::model::converted;

/// A step whose rows are still named by their ids, with the id of the row that it adds.
pub(crate) type Named = (Step, Option<u32>);

/// Each node ends at its first event that `closes` it. The matrix has `height` rows.
pub(super) fn outline(
    mut events: HashMap<u64, Vec<Event>>,
    height: u32,
    closes: impl Fn(&Event) -> bool,
) -> Vec<Named> {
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
                Event::Shared(shared) if closed => {
                    steps.extend(shared.steps);
                    break;
                }
                Event::Shared(_) => continue,
                Event::Empty(row) => (Step::Empty { row: row.into() }, None),
                Event::Cut { id, step, .. } => (step, Some(id)),
                Event::Branch { row, first_child } => {
                    open.extend([first_child + 1, first_child]);
                    (Step::Branch { sites: converted(&row.sites) }, Some(row.id.into()))
                }
            });
            if closed {
                break;
            }
        }
    }
    without_idle_cuts(steps, height)
}

fn without_idle_cuts(steps: Vec<Named>, height: u32) -> Vec<Named> {
    let mut used = HashSet::<u32>::new();
    let mut kept = Vec::new();
    for (mut step, id) in steps.into_iter().rev() {
        if !matches!(step, Step::Cut { .. }) || id.is_some_and(|id| used.contains(&id)) {
            step.visit_rows(|&mut row| used.extend((row >= height).then_some(row)));
            kept.push((step, id));
        }
    }
    kept.reverse();
    kept
}

/// Replaces each id by the number that a checker gives the row.
pub(super) fn number(steps: Vec<Named>, height: u32) -> Vec<Step> {
    let mut numbers = HashMap::new();
    let mut next = height;
    // For each node that is to come: the id of its branch's row if it has one, and its next number.
    let mut waiting: Vec<(Option<u32>, u32)> = Vec::new();
    let renumber = |(mut step, id): Named| {
        step.visit_rows(|row| {
            if *row >= height {
                *row = numbers.get(row).copied().unwrap_or(u32::MAX);
            }
        });
        let mut added = None;
        match &step {
            Step::Branch { .. } => waiting.push((id, next)),
            Step::Share { parts, .. } => waiting.extend(parts.iter().skip(1).map(|_| (None, next))),
            Step::Bound { .. } | Step::Empty { .. } => {
                if let Some(node) = waiting.pop() {
                    (added, next) = node;
                }
            }
            _ => added = id,
        }
        if let Some(id) = added {
            numbers.insert(id, next);
            next += 1;
        }
        step
    };
    steps.into_iter().map(renumber).collect()
}
