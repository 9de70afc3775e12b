//! A small submatrix that shows why ones cannot be made consecutive.
//!
//! Having no order survives adding rows and columns, so they can be taken away for as long as none
//! appears. What is left in the end is one of Tucker's minimal obstructions.

use super::arrange::arrange;
use crate::control::Stop;
use crate::model::{Id, Lists, Matrix};
use crate::structure::{Obstruction, Submatrix};

/// Entries that shrinking may read. An obstruction of thousands of rows would take quadratic time
/// to confirm as minimal, and nobody would read it.
const SHRINKING_BUDGET: usize = 5_000_000;

/// For a matrix that has no order in either orientation.
pub(super) fn obstruction(matrix: &Matrix) -> Obstruction {
    let [columns, rows] = shrink(&matrix.columns, matrix.height());
    let down = Submatrix { rows, columns };
    let [rows, columns] = shrink(&matrix.rows, matrix.width());
    Obstruction::NotConsecutive { down, across: Submatrix { rows, columns } }
}

/// Few sets and few elements that still have no order.
fn shrink<I: Id>(all: &Lists<I>, element_count: usize) -> [Vec<usize>; 2] {
    let never = Stop::default();
    let mut sets = arrange(all, element_count, &never).and_then(Result::err).unwrap_or_default();
    sets.sort_unstable();
    let mut budget = SHRINKING_BUDGET;
    let mut has_no_order = |sets: &[usize], elements: &[usize]| {
        let size = elements.len() + sets.iter().map(|&set| all[set].len() + 1).sum::<usize>();
        budget = budget.checked_sub(size)?;
        let place = |element: &I| Some(elements.binary_search(&element.index()).ok()? as u32);
        let part: Lists = sets.iter().map(|&set| all[set].iter().filter_map(place)).collect();
        Some(arrange(&part, elements.len(), &never)?.is_err())
    };
    thin_out(&mut sets, |sets| has_no_order(sets, &elements_of(all, sets)));
    let mut elements = elements_of(all, &sets);
    thin_out(&mut elements, |elements| has_no_order(&sets, elements));
    [sets, elements]
}

fn elements_of(all: &Lists<impl Id>, sets: &[usize]) -> Vec<usize> {
    let mut elements: Vec<usize> =
        sets.iter().flat_map(|&set| &all[set]).map(|element| element.index()).collect();
    elements.sort_unstable();
    elements.dedup();
    elements
}

/// Removes ever shorter runs of items while `holds` stays true, until it returns `None`.
fn thin_out(items: &mut Vec<usize>, mut holds: impl FnMut(&[usize]) -> Option<bool>) {
    let mut run = items.len();
    while run > 1 {
        run = run.div_ceil(2);
        let mut start = 0;
        while start < items.len() {
            let rest = [&items[..start], &items[items.len().min(start + run)..]].concat();
            match holds(&rest) {
                Some(true) => *items = rest,
                Some(false) => start += run,
                None => return,
            }
        }
    }
}
