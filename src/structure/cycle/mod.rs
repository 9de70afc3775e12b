//! A closed route that each site meets in one piece.
//!
//! Round the loop each site is an arc, and as on a path the matrix is never built.
//!
//! Its matrix has circular ones. Other matrices, and the parts that presolve leaves, are not tested for that. A
//! leg that is flown out and back makes a junction, and so is no loop.

mod arcs;
mod odd;
mod ring;
mod search;
mod tour;

use super::pieces::Pieces;
use super::{Cover, Obstruction, Solved, proof_costs};
use crate::certificate::{CaseWitness, Witness};
use crate::control::Stop;
use crate::geometry::Spans;
use crate::model::{Instance, Lists, Routes};
use arcs::Arc;
use ring::Ring;
use search::{Limits, Search};
use tour::Tour;

/// Each landing on the way multiplies the rings to solve. Past this many, the solver does better.
const MOST_RINGS: usize = 256;

/// Evidence that the routes are one loop, which each site meets in one piece or not at all.
///
/// The edges may come in any order and direction. Vertices with the same coordinates are one place, so
/// the last may repeat the first. An edge that stays at one place, as a vertical take-off does, must be
/// covered but is no part of the loop.
///
/// ```
/// use routecover::structure::Cycle;
/// use routecover::{Instance, Network, Site};
///
/// let corners = [[0.0, 0.0], [4.0, 0.0], [2.0, 3.5], [0.0, 0.0]];
/// let network = Network::new(corners, [[0, 1], [1, 2], [2, 3]])?;
/// let site = |id, corner: usize| Site::new(id, corners[corner], 2.5);
/// let instance = Instance::new(network, [site("a", 0)?, site("b", 1)?, site("c", 2)?])?;
///
/// let cycle = Cycle::recognize(&instance).expect("it ends where it began");
/// assert_eq!(cycle.vertices(), [0, 1, 2]);
/// assert_eq!(cycle.solve().expect("there is a cover").cost(), 3.0);
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Cycle<'a> {
    routes: &'a Routes,
    vertices: Vec<usize>,
    /// The points to cover: those round the loop, and then those of upright edges.
    points: Vec<Witness>,
    arcs: Vec<Arc>,
    /// The sites at each point of an upright edge.
    upright: Lists,
}

/// The point that the fewest sites reach, how many they are, and a cover that starts with each of some.
pub(crate) struct Trials {
    pub(crate) seam: Witness,
    pub(crate) count: usize,
    pub(crate) chains: Vec<Vec<u32>>,
}

impl<'a> Cycle<'a> {
    /// Tests an instance, in time near-linear in the number of times a reach meets an edge.
    pub fn recognize(instance: &'a Instance) -> Result<Self, Obstruction> {
        let routes = super::routes_of(instance)?;
        let tour = Tour::new(&routes.network)?;
        Self::test(routes, &Spans::all(routes), tour, &Stop::default())
            .expect("the default signal never stops")
    }

    /// One vertex at each place, in order round the loop.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }

    /// The cheapest cover, by the best of a few shortest paths. `None` if some point is beyond every
    /// site's reach. Each vertical landing may multiply the work by the number of sites at its foot.
    pub fn solve(&self) -> Option<Cover> {
        let sites = &self.routes.sites;
        let limits = Limits { rings: usize::MAX, bytes: 0 };
        let (cover, _) = Search::run(self, &proof_costs(sites), limits, &Stop::default())?;
        Some(Cover::with_required(cover, sites))
    }

    /// `None` if the routes are no such loop, or if stopped.
    pub(crate) fn find(routes: &'a Routes, spans: &Spans, stop: &Stop) -> Option<Self> {
        let tour = Tour::new(&super::as_lines(routes).ok()?.network).ok()?;
        Self::test(routes, spans, tour, stop)?.ok()
    }

    fn test(
        routes: &'a Routes,
        spans: &Spans,
        tour: Tour,
        stop: &Stop,
    ) -> Option<Result<Self, Obstruction>> {
        Some(arcs::find(&tour, spans, stop)?.map(|(mut points, arcs)| {
            let mut upright = Lists::default();
            for &edge in &tour.upright {
                let here = spans.of(edge);
                let pieces = Pieces::new(&here, edge, true);
                points.extend(pieces.points());
                for piece in 0..pieces.len() {
                    let holding = here.iter().filter(|span| pieces.within(span).contains(&piece));
                    upright.push(holding.map(|span| u32::from(span.site)));
                }
            }
            Self { routes, vertices: tour.vertices, points, arcs, upright }
        }))
    }

    /// Whether a quick look finds an odd cycle in the undominated rows.
    pub(crate) fn shows_odd_submatrix(&self) -> bool {
        // The row of an upright edge could dominate one of the cycle.
        self.upright.len() == 0 && odd::is_found(&self.arcs, self.points.len())
    }

    /// A proof that would take more than so many `bytes` is left out.
    pub(crate) fn prove(&self, costs: &[f64], bytes: usize, stop: &Stop) -> Option<Solved> {
        let (cover, steps) = Search::run(self, costs, Limits { rings: MOST_RINGS, bytes }, stop)?;
        let vertices = self.vertices.iter().map(|&vertex| vertex as u32).collect();
        let (rows, row_count) = (self.points.clone(), self.points.len());
        Some(Solved { case: CaseWitness::Cycle { vertices }, cover, rows, steps, row_count })
    }

    /// The plain method on the loop alone, for at `most` so many sites of the seam.
    pub(crate) fn trials(&self, costs: &[f64], most: usize) -> Option<Trials> {
        let never = Stop::default();
        let ring = Ring::new(&self.arcs, self.ring_size(), costs, &never)?;
        let count = ring.sites().len();
        let chains =
            (0..count.min(most)).map(|index| ring.chain_of(index)).collect::<Option<_>>()?;
        Some(Trials { seam: self.points[ring.seam as usize], count, chains })
    }

    /// The number of points round the loop.
    fn ring_size(&self) -> u32 {
        (self.points.len() - self.upright.len()) as u32
    }
}
