//! The places at which the prices of a proof change.

use crate::certificate::BudgetStep;

/// In order, each a segment or a row, and a share of it.
pub(super) type Places = Vec<(u32, f64)>;

/// Each mention of a place in some steps.
pub(super) fn named_places(steps: &mut [BudgetStep]) -> impl Iterator<Item = &mut u32> {
    let lists = steps.iter_mut().filter_map(|step| match step {
        BudgetStep::Price { from, .. } => Some(from),
        _ => None,
    });
    lists.flatten()
}

/// The places that the steps name, which are numbered anew.
pub(super) fn places_in_use(places: &[(u32, f64)], steps: &mut [BudgetStep]) -> Places {
    let mut numbers = vec![None; places.len()];
    let mut used = Vec::new();
    named_places(steps).for_each(|place| numbers[*place as usize] = Some(0));
    for (number, &place) in numbers.iter_mut().zip(places).filter(|entry| entry.0.is_some()) {
        *number = Some(used.len() as u32);
        used.push(place);
    }
    named_places(steps).for_each(|place| *place = numbers[*place as usize].unwrap_or(0));
    used
}
