//! A path that each site meets in one piece.
//!
//! Along the path each site is an interval, so the intervals are all that is kept: the matrix,
//! which can be quadratic in their number, is never built.

use super::forest::Forest;
use super::intervals::Intervals;
use super::pieces::Pieces;
use super::{Cover, Obstruction, Solved, is_due_at, proof_costs};
use crate::certificate::{CaseWitness, Witness};
use crate::control::Stop;
use crate::geometry::Spans;
use crate::model::{Instance, Routes};

/// Evidence that the network is one simple path, which each site meets in one piece or not at all.
///
/// The edges may come in any order and direction. A single vertex is a path, and an edge `[v, v]`
/// is ignored.
///
/// ```
/// use routecover::structure::Path;
/// use routecover::{Instance, Network, Site};
///
/// let network = Network::new([[0.0], [9.0], [4.0]], [[1, 2], [0, 2]])?;
/// let sites = [Site::new("a", [2.0], 3.0)?, Site::new("b", [5.0], 1.0)?, Site::new("c", [7.0], 2.0)?];
/// let instance = Instance::new(network, sites)?;
///
/// let path = Path::recognize(&instance).expect("a line is a path");
/// assert_eq!(path.vertices(), [0, 2, 1]);
/// assert_eq!(path.solve().expect("there is a cover").sites(), [0, 2]);
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Path<'a> {
    routes: &'a Routes,
    vertices: Vec<usize>,
    /// The points to cover, from one end to the other.
    points: Vec<Witness>,
    intervals: Intervals,
}

impl<'a> Path<'a> {
    /// Tests an instance, in time near-linear in the number of times a reach meets an edge.
    pub fn recognize(instance: &'a Instance) -> Result<Self, Obstruction> {
        let routes = super::routes_of(instance)?;
        let forest = Forest::of_network(&routes.network)?;
        check_shape(&forest)?;
        Self::test(routes, &Spans::all(routes), &forest, &Stop::default())
            .expect("the default signal never stops")
    }

    /// The vertices from one end of the path to the other.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    /// The cheapest cover, by a shortest path. `None` if some point is beyond every site's reach.
    pub fn solve(&self) -> Option<Cover> {
        let sites = &self.routes.sites;
        let (cover, _) = self.intervals.solve(&proof_costs(sites), &Stop::default())?;
        Some(Cover::with_required(cover, sites))
    }

    /// `None` if stopped.
    pub(super) fn test(
        routes: &'a Routes,
        spans: &Spans,
        forest: &Forest,
        stop: &Stop,
    ) -> Option<Result<Self, Obstruction>> {
        if let Err(obstruction) = check_shape(forest) {
            return Some(Err(obstruction));
        }
        if let Err(split) = forest.check_pieces(routes, spans, stop)? {
            return Some(Err(split));
        }
        let count = forest.nodes.len();
        let mut points = Vec::new();
        let mut intervals = Intervals::new(routes.sites.len());
        // The first node has a segment of its own only if it is the whole path.
        for node in usize::from(count > 1)..count {
            let (segment, forward) = forest.segment(&routes.network, node);
            if is_due_at(node, stop) {
                return None;
            }
            let spans = spans.of(segment);
            let pieces = Pieces::new(&spans, segment, forward);
            let first = intervals.add_points(pieces.len());
            points.extend(pieces.points());
            for span in spans.iter() {
                let within = pieces.within(span);
                intervals.extend(span.site, first + within.start..first + within.end);
            }
        }
        let vertices = (0..count).map(|node| forest.vertex(node)).collect();
        Some(Ok(Self { routes, vertices, points, intervals }))
    }

    pub(crate) fn prove(&self, costs: &[f64], stop: &Stop) -> Option<Solved> {
        let solution = self.intervals.solve(costs, stop)?;
        let vertices = self.vertices.iter().map(|&vertex| vertex as u32).collect();
        let case = CaseWitness::Path { vertices };
        Some(Solved::by_dual(case, solution, self.points.len(), |point| self.points[point]))
    }
}

fn check_shape(forest: &Forest) -> Result<(), Obstruction> {
    if let Some(node) = forest.nodes.iter().find(|node| node.degree > 2) {
        return Err(Obstruction::Junction { vertex: node.vertex as usize });
    }
    match forest.roots().nth(1) {
        Some(other) => Err(Obstruction::Disconnected { vertices: [forest.vertex(0), other] }),
        None => Ok(()),
    }
}
