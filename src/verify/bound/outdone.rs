//! `outdone`: a cover can swap a site for an unchosen one that does all that it does. If enough such
//! sites are all chosen, it can do without.

use super::dominated::Columns;
use super::node::{Node, SiteState};
use crate::verify::rejection::{Checked, ensure};

pub(super) fn apply(node: &mut Node, columns: &mut Columns, site: u32, by: &[u32]) -> Checked {
    let subject = node.subject;
    let columns = columns.get(node);
    ensure!(node.row_count() == node.height, "it comes after a cut or a branch");
    node.require_free(site)?;
    ensure!(
        by.is_sorted_by(|a, b| a < b) && !by.contains(&site),
        "the sites must ascend and differ"
    );
    for &other in by {
        node.require_free(other)?;
        ensure!(
            node.cost(other) <= node.cost(site),
            "{} costs more than {}",
            subject.name(other),
            subject.name(site)
        );
    }
    for &row in
        columns[site as usize].iter().filter(|&&row| node.is_live(row) && node.need(row) > 0)
    {
        ensure!(
            node.need(row) as usize <= by.len(),
            "row {row} needs more than {} sites",
            by.len()
        );
        if let Some(&other) =
            by.iter().find(|&&other| columns[other as usize].binary_search(&row).is_err())
        {
            return Err(format!(
                "row {row} holds {} but not {}",
                subject.name(site),
                subject.name(other)
            ));
        }
    }
    node.set(site, SiteState::Out);
    Ok(())
}
