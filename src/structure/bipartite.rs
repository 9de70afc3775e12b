//! A matrix whose rows are the edges of a bipartite graph on the sites.

use super::{Cover, Obstruction, Submatrix, matrix_of, members, min_cut};
use crate::certificate::Dual;
use crate::control::Stop;
use crate::model::{Id, Lists, Matrix, SetCover, SiteId};

/// Evidence that each row has at most two ones, and that the columns have two sides with every row
/// of two ones joining them.
///
/// ```
/// use routecover::SetCover;
/// use routecover::structure::{Bipartite, Obstruction};
///
/// let square = SetCover::new([[0, 1], [1, 2], [2, 3], [3, 0]], [1.0, 2.0, 1.0, 2.0])?;
/// let graph = Bipartite::recognize(&square).expect("an even cycle");
/// assert_eq!(graph.solve().expect("no row is empty").sites(), [0, 2]);
///
/// let triangle = SetCover::new([[0, 1], [1, 2], [2, 0]], [1.0; 3])?;
/// assert!(matches!(Bipartite::recognize(&triangle), Err(Obstruction::OddSubmatrix(_))));
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Bipartite<'a> {
    problem: &'a SetCover,
    sides: Vec<bool>,
}

impl<'a> Bipartite<'a> {
    /// Tests a matrix as it is, in linear time.
    pub fn recognize(problem: &'a SetCover) -> Result<Self, Obstruction> {
        if let Some(row) = wide_row(&problem.rows) {
            return Err(Obstruction::WideRow { row });
        }
        let sides = two_color(&matrix_of(problem)).map_err(Obstruction::OddSubmatrix)?;
        Ok(Self { problem, sides })
    }

    /// The two-colouring: the side of each column.
    pub fn sides(&self) -> &[bool] {
        &self.sides
    }

    /// The cheapest cover, by a minimum cut. `None` if a row is empty.
    pub fn solve(&self) -> Option<Cover> {
        let SetCover { rows, costs } = self.problem;
        let (cover, _) = solve(&rows.clone().converted(), &self.sides, costs, &Stop::default())?;
        Some(Cover::new(cover, |site| costs[site]))
    }
}

pub(super) fn wide_row<T>(rows: &Lists<T>) -> Option<usize> {
    rows.iter().position(|row| row.len() > 2)
}

/// Colours the graph of the rows that have two ones breadth first, or finds an odd cycle in it.
pub(super) fn two_color(matrix: &Matrix) -> Result<Vec<bool>, Submatrix> {
    let mut sides = vec![None; matrix.width()];
    // The site and the row by which each site was reached.
    let mut links = vec![(0, 0); matrix.width()];
    let mut queue = std::collections::VecDeque::new();
    for root in 0..matrix.width() {
        if sides[root].is_none() {
            sides[root] = Some(false);
            queue.push_back(root);
        }
        while let Some(site) = queue.pop_front() {
            for row in matrix.columns[site].iter().map(|row| row.index()) {
                let &[a, b] = &matrix.rows[row] else { continue };
                let other = a.index() ^ b.index() ^ site;
                if sides[other] == sides[site] {
                    return Err(odd_cycle(&links, [site, other], row));
                }
                if sides[other].is_none() {
                    sides[other] = sides[site].map(|side| !side);
                    links[other] = (site, row);
                    queue.push_back(other);
                }
            }
        }
    }
    Ok(sides.into_iter().map(|side| side == Some(true)).collect())
}

/// Neighbours of one colour are equally deep, so they climb in step until they meet.
fn odd_cycle(links: &[(usize, usize)], [mut a, mut b]: [usize; 2], closing: usize) -> Submatrix {
    let mut up = Vec::new();
    let mut down = vec![(b, closing)];
    while a != b {
        up.push((a, links[a].1));
        down.push(links[b]);
        a = links[a].0;
        b = links[b].0;
    }
    let (columns, rows) = up.into_iter().chain(down.into_iter().rev()).unzip();
    Submatrix { rows, columns }
}

pub(super) fn solve(
    rows: &Lists<SiteId>,
    sides: &[bool],
    costs: &[f64],
    stop: &Stop,
) -> Option<(Vec<u32>, Dual)> {
    // A row of one site is an edge to a node of its own that cannot be chosen.
    let mut prices = costs.to_vec();
    let edges = rows.iter().map(|row| {
        let &site = row.first()?;
        let other = row.get(1).copied().unwrap_or_else(|| {
            prices.push(f64::INFINITY);
            SiteId::new(prices.len() - 1)
        });
        Some(if sides[site] { [other, site] } else { [site, other] }.map(u32::from))
    });
    let edges: Vec<[u32; 2]> = edges.collect::<Option<_>>()?;
    let (chosen, flow) = min_cut::vertex_cover(&edges, &prices, stop)?;
    Some((members(&chosen), flow))
}
