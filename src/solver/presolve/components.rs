//! Parts of a problem that share no site.

use petgraph::unionfind::UnionFind;

use super::Subproblem;

/// The connected parts in order of their first rows. No row may be empty.
pub(crate) fn components(problem: Subproblem) -> Vec<Subproblem> {
    let matrix = &problem.matrix;
    let mut joined = UnionFind::<u32>::new(matrix.height());
    let mut count = matrix.height();
    // Neighbours in a column are mostly neighbours in many others, and need joining only once.
    let mut last_joined = vec![u32::MAX; matrix.height()];
    for pair in matrix.columns.iter().flat_map(|rows| rows.windows(2)) {
        if std::mem::replace(&mut last_joined[pair[0] as usize], pair[1]) != pair[1] {
            count -= usize::from(joined.union(pair[0], pair[1]));
        }
    }
    if count == 1 {
        return vec![problem];
    }
    let mut part_of_root = vec![usize::MAX; matrix.height()];
    let mut parts: Vec<(Vec<u32>, Vec<u32>)> = Vec::new();
    let mut places = [Vec::new(), vec![u32::MAX; matrix.width()]];
    for row in 0..matrix.height() as u32 {
        let part = &mut part_of_root[joined.find_mut(row) as usize];
        if *part == usize::MAX {
            *part = parts.len();
            parts.push(Default::default());
        }
        places[0].push(parts[*part].0.len() as u32);
        parts[*part].0.push(row);
    }
    for (site, rows) in (0..).zip(matrix.columns.iter()) {
        if let Some(&row) = rows.first() {
            let sites = &mut parts[part_of_root[joined.find_mut(row) as usize]].1;
            places[1][site as usize] = sites.len() as u32;
            sites.push(site);
        }
    }
    let build = |(rows, sites)| {
        Subproblem::placed(matrix, &problem.costs, rows, sites, &places).within(&problem)
    };
    parts.into_iter().map(build).collect()
}
