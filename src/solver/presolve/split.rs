//! Components: the parts of a problem that share no site.

use petgraph::unionfind::UnionFind;

use crate::model::{Id, RowId, SiteId};
use crate::solver::Problem;

/// The components in order of their first rows. No row may be empty.
pub(crate) fn split(problem: Problem) -> Vec<Problem> {
    let matrix = &problem.matrix;
    let mut joined = UnionFind::<u32>::new(matrix.height());
    let mut count = matrix.height();
    // Neighbours in a column are mostly neighbours in many others, and need joining only once.
    let mut last_joined = vec![RowId::NONE; matrix.height()];
    for pair in matrix.columns.iter().flat_map(|rows| rows.windows(2)) {
        if last_joined[pair[0]] != pair[1] {
            last_joined[pair[0]] = pair[1];
            count -= usize::from(joined.union(pair[0].into(), pair[1].into()));
        }
    }
    if count == 1 {
        return vec![problem];
    }
    let mut component_of_root = vec![None; matrix.height()];
    let mut members: Vec<(Vec<RowId>, Vec<SiteId>)> = Vec::new();
    let mut row_places = Vec::new();
    let mut site_places = vec![SiteId::NONE; matrix.width()];
    for (row, sites_of_row) in RowId::number(matrix.rows.iter()) {
        let root = joined.find_mut(row.into()).index();
        let component = *component_of_root[root].get_or_insert(members.len());
        members.resize_with(members.len().max(component + 1), Default::default);
        let (rows, sites) = &mut members[component];
        row_places.push(RowId::new(rows.len()));
        rows.push(row);
        sites.extend(sites_of_row.iter().filter(|&&site| matrix.columns[site][0] == row));
    }
    let build = |(rows, mut sites): (_, Vec<SiteId>)| {
        sites.sort_unstable();
        SiteId::number(&sites).for_each(|(place, &site)| site_places[site] = place);
        problem.placed_part(rows, &row_places, sites, &site_places).within(&problem)
    };
    members.into_iter().map(build).collect()
}
