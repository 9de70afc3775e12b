//! `consecutive-ones`: an order of the undominated rows, or of the sites, puts the ones in runs.

use std::collections::HashSet;

use crate::certificate::Witness;
use crate::verify::rejection::{Checked, ensure};
use crate::verify::rows::Subject;
use crate::verify::space::Reading;

pub(super) fn check_row_order(subject: &Subject, order: &[Witness], reading: Reading) -> Checked {
    let rows = subject.undominated_rows(reading);
    let mut unlisted: HashSet<&[u32]> = rows.iter().collect();
    let mut last_seen = vec![None; subject.site_count()];
    let mut sites = Vec::new();
    for (position, &witness) in order.iter().enumerate() {
        subject
            .row(witness, reading.reach, 1, &mut sites)
            .map_err(|cause| format!("row {position}: {cause}"))?;
        sites.sort_unstable();
        ensure!(
            unlisted.remove(sites.as_slice()),
            "row {position} is dominated, empty or a repeat"
        );
        for &site in &sites {
            let last = last_seen[site as usize].replace(position);
            ensure!(
                last.is_none_or(|last| last + 1 == position),
                "the rows of {} are not consecutive",
                subject.name(site)
            );
        }
    }
    ensure!(unlisted.is_empty(), "it lists {} of {} undominated rows", order.len(), rows.len());
    Ok(())
}

pub(super) fn check_site_order(subject: &Subject, order: &[u32], reading: Reading) -> Checked {
    let count = subject.set_of(order)?.len();
    ensure!(order.len() == count, "it lists {} of {count} sites", order.len());
    let mut positions = vec![0; count];
    order.iter().enumerate().for_each(|(position, &site)| positions[site as usize] = position);
    for row in subject.undominated_rows(reading).iter() {
        let places = row.iter().map(|&site| positions[site as usize]);
        let first = places.clone().min().unwrap_or(0);
        let last = places.max().unwrap_or(0);
        ensure!(
            last - first + 1 == row.len(),
            "a row holds {} and {}, but not all between them",
            subject.name(order[first]),
            subject.name(order[last])
        );
    }
    Ok(())
}
