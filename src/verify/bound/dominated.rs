//! `dominated`: a cover can swap a site for one that costs no more and does all that it does.

use super::node::{Node, SiteState};
use crate::model::Lists;
use crate::verify::rejection::{Checked, ensure};

/// For each site the rows that hold it, made when a step first needs them. Only the rows that the
/// proof names stay the same, so any later ones mean nothing.
#[derive(Default)]
pub(super) struct Columns(Option<Lists>);

impl Columns {
    pub(super) fn get(&mut self, node: &Node) -> &Lists {
        self.0.get_or_insert_with(|| node.whole_rows().transpose(node.subject.site_count()))
    }
}

pub(super) fn apply(node: &mut Node, columns: &mut Columns, pairs: &[[u32; 2]]) -> Checked {
    let subject = node.subject;
    let columns = columns.get(node);
    let height = node.height as u32;
    // No site goes in during the step, so a row that is covered once stays so.
    let mut covered = std::collections::HashSet::new();
    for &[site, by] in pairs {
        node.require_free(site)?;
        node.require_free(by)?;
        let names = || (subject.name(site), subject.name(by));
        ensure!(site != by, "{} cannot stand in for itself", names().0);
        ensure!(node.cost(by) <= node.cost(site), "{} costs more than {}", names().1, names().0);
        // `by` may be chosen already, and cannot count twice.
        ensure!(!node.has_needs, "the rows need more than one site");
        let added_rows = height..node.row_count() as u32;
        let lacking = difference(&columns[site as usize], &columns[by as usize]);
        for row in lacking.take_while(|&row| row < height).chain(added_rows) {
            if !node.is_live(row) || covered.contains(&row) {
                continue;
            }
            let is_cut = node.need(row) > 1;
            let (sites, states) = node.live_row(row)?;
            if is_cut {
                // `by` may be chosen already, and cannot count twice.
                ensure!(!sites.contains(&site), "the cut in row {row} holds {}", names().0);
                continue;
            }
            if sites.iter().any(|&other| states[other as usize] == SiteState::In) {
                covered.insert(row);
            } else if sites.contains(&site) && !sites.contains(&by) {
                return Err(format!("row {row} holds {} but not {}", names().0, names().1));
            }
        }
        node.set(site, SiteState::Out);
    }
    Ok(())
}

/// The items of one ascending list that another lacks. It gallops through the other.
fn difference<'a>(list: &'a [u32], mut other: &'a [u32]) -> impl Iterator<Item = u32> + 'a {
    list.iter().copied().filter(move |&item| {
        let mut window = 2;
        while other.get(window - 1).is_some_and(|&last| last < item) {
            window *= 2;
        }
        other = &other[other[..window.min(other.len())].partition_point(|&next| next < item)..];
        other.first() != Some(&item)
    })
}
