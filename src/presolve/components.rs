//! Parts of a problem that share no site.

use petgraph::unionfind::UnionFind;

use super::Subproblem;

/// The connected parts in order of their first rows, or `None` if there is just one. No row may be
/// empty.
pub(crate) fn components(problem: &Subproblem) -> Option<Vec<Subproblem>> {
    let matrix = &problem.matrix;
    let mut joined = UnionFind::<u32>::new(matrix.height());
    let mut count = matrix.height();
    for pair in matrix.columns.iter().flat_map(|rows| rows.windows(2)) {
        count -= usize::from(joined.union(pair[0], pair[1]));
        if count == 1 {
            break;
        }
    }
    if count == 1 {
        return None;
    }
    let mut part_of_root = vec![usize::MAX; matrix.height()];
    let mut parts: Vec<(Vec<u32>, Vec<u32>)> = Vec::new();
    let mut places = Vec::new();
    for row in 0..matrix.height() as u32 {
        let part = &mut part_of_root[joined.find_mut(row) as usize];
        if *part == usize::MAX {
            *part = parts.len();
            parts.push(Default::default());
        }
        places.push(parts[*part].0.len() as u32);
        parts[*part].0.push(row);
    }
    for (site, rows) in (0..).zip(matrix.columns.iter()) {
        if let Some(&row) = rows.first() {
            parts[part_of_root[joined.find_mut(row) as usize]].1.push(site);
        }
    }
    let build = |(rows, sites)| {
        Subproblem::placed(matrix, &problem.costs, rows, sites, &places).within(problem)
    };
    Some(parts.into_iter().map(build).collect())
}
