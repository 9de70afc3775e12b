//! Sites on the vertices of a lattice graph.
//!
//! If each site reaches its own edges whole and no other edge's midpoint, a cover is a vertex
//! cover. The parity of the coordinates colours the graph, so a minimum cut finds the cheapest.
//!
//! A vertex may have several sites or none. A site that reaches nothing spoils this case, and no other.

use std::cmp::Ordering;

use super::{Cover, Obstruction, Solved, members, min_cut, proof_costs};
use crate::certificate::{CaseWitness, Dual, Witness};
use crate::control::Stop;
use crate::geometry::Spans;
use crate::model::{Id, Instance, Lists, Network, REACH_FACTOR, Routes, SiteId};

/// The squared distance from a lattice point to the nearest midpoint of an edge that is not its
/// own. It is one step along one axis and half a step along another, in every dimension.
const NEAREST_OTHER_MIDPOINT_SQUARED: f64 = 1.25;

/// Evidence that the network is part of the integer lattice, with every site on a vertex and
/// reaching its own edges whole but no other edge's midpoint.
///
/// For a ball that means a radius from 1 up to, but not including, √(5/4). A vertex may have
/// several sites or none, but must lie on an edge.
///
/// ```
/// use routecover::structure::UnitGrid;
/// use routecover::{Instance, Network, Site};
///
/// let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]];
/// let sites = ["a", "b", "c"].into_iter().zip(corners).map(|(id, at)| Site::new(id, at, 1.0));
/// let sites = sites.collect::<Result<Vec<_>, _>>()?;
/// let instance = Instance::new(Network::new(corners, [[0, 1], [1, 2]])?, sites)?;
///
/// let grid = UnitGrid::recognize(&instance).expect("two unit steps");
/// assert_eq!(grid.sides(), [false, true, false]);
/// assert_eq!(grid.solve().expect("there is a cover").sites(), [1]);
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct UnitGrid<'a> {
    routes: &'a Routes,
    /// The vertex of each site.
    homes: Vec<u32>,
    sides: Vec<bool>,
}

impl<'a> UnitGrid<'a> {
    /// Tests an instance, in near-linear time.
    pub fn recognize(instance: &'a Instance) -> Result<Self, Obstruction> {
        let routes = super::routes_of(instance)?;
        let grid = Self::place_sites(routes)?;
        if grid.has_other_shapes() {
            grid.check_other_shapes(&Spans::all(routes))?;
        }
        Ok(grid)
    }

    /// The two-colouring: for each site, whether its coordinates add up to an odd number.
    pub fn sides(&self) -> &[bool] {
        &self.sides
    }

    /// The cheapest cover, by a minimum cut. `None` if some edge has a site at neither end.
    pub fn solve(&self) -> Option<Cover> {
        let sites = &self.routes.sites;
        let (cover, _) = self.cut(&proof_costs(sites), &Stop::default())?;
        Some(Cover::with_required(cover, sites))
    }

    /// The evidence, if the radii alone give it.
    pub(crate) fn of_balls(routes: &'a Routes) -> Option<Self> {
        Self::place_sites(routes).ok().filter(|grid| !grid.has_other_shapes())
    }

    /// Whether every edge has one of these sites at an end, as a ball that is at least as long.
    pub(crate) fn is_covered_by(&self, cover: &[SiteId]) -> bool {
        let network = &self.routes.network;
        let mut is_home = vec![false; network.vertices().len()];
        for &site in cover {
            let radius = home_radius(self.routes, site.index());
            is_home[self.homes[site] as usize] |= radius.is_some_and(|radius| radius >= 1.0);
        }
        network.edges().all(|[a, b]| is_home[a] || is_home[b])
    }

    pub(super) fn test(routes: &'a Routes, spans: &Spans) -> Result<Self, Obstruction> {
        let grid = Self::place_sites(routes)?;
        if grid.has_other_shapes() {
            grid.check_other_shapes(spans)?;
        }
        Ok(grid)
    }

    pub(crate) fn prove(&self, costs: &[f64], stop: &Stop) -> Option<Solved> {
        let case = CaseWitness::UnitGrid { odd: members(&self.sides) };
        let midpoint = |edge| Witness::Point(edge as u32, 0.5);
        Some(Solved::by_dual(
            case,
            self.cut(costs, stop)?,
            self.routes.network.edges().len(),
            midpoint,
        ))
    }

    fn place_sites(routes: &'a Routes) -> Result<Self, Obstruction> {
        let network = &routes.network;
        check_lattice(network)?;
        let place = |vertex: u32| network.vertex(vertex as usize);
        let mut sorted: Vec<u32> = (0..network.vertices().len() as u32).collect();
        sorted.sort_by(|&a, &b| compare(place(a), place(b)));
        if let Some(pair) = sorted.windows(2).find(|pair| place(pair[0]) == place(pair[1])) {
            let vertices = [pair[0] as usize, pair[1] as usize];
            return Err(Obstruction::RepeatedVertex { vertices });
        }
        // Sites mostly come in the order of their vertices.
        let find = |guess: usize, center: &[f64]| {
            if guess < sorted.len() && network.vertex(guess) == center {
                return Some(guess as u32);
            }
            sorted
                .binary_search_by(|&vertex| compare(place(vertex), center))
                .ok()
                .map(|at| sorted[at])
        };
        let homes = routes.sites.iter().enumerate().map(|(index, site)| {
            let home =
                find(index, site.center()).ok_or(Obstruction::SiteOffVertex { site: index })?;
            let fits = |radius: f64| {
                (1.0..NEAREST_OTHER_MIDPOINT_SQUARED).contains(&(radius * REACH_FACTOR).powi(2))
            };
            match home_radius(routes, index).is_none_or(fits) {
                true => Ok(home),
                false => Err(Obstruction::Radius { site: index }),
            }
        });
        let homes = homes.collect::<Result<_, _>>()?;
        let sides = routes.sites.iter().map(|site| is_odd(site.center())).collect();
        Ok(Self { routes, homes, sides })
    }

    fn has_other_shapes(&self) -> bool {
        (0..self.homes.len()).any(|site| home_radius(self.routes, site).is_none())
    }

    /// Tests the property itself on the reaches that are not balls.
    fn check_other_shapes(&self, spans: &Spans) -> Result<(), Obstruction> {
        let is_other = |site: u32| home_radius(self.routes, site as usize).is_none();
        let homes: Lists = self.homes.iter().map(|&home| [home]).collect();
        let residents = homes.transpose(self.routes.network.vertices().len());
        for (edge, ends) in self.routes.network.edges().enumerate() {
            let spans = spans.of(edge);
            let is_whole = |site: u32| {
                let found = spans.binary_search_by_key(&site, |span| span.site.into());
                found.is_ok_and(|index| spans[index].from <= 0.0 && spans[index].to >= 1.0)
            };
            let mut own = ends.iter().flat_map(|&vertex| &residents[vertex]);
            if let Some(&site) = own.find(|&&site| is_other(site) && !is_whole(site)) {
                return Err(Obstruction::ShortReach { site: site as usize, edge });
            }
            let at_midpoint = spans.iter().filter(|span| (span.from..=span.to).contains(&0.5));
            let is_foreign = |site: SiteId| !ends.contains(&(self.homes[site] as usize));
            if let Some(site) = at_midpoint.map(|span| span.site).find(|&site| is_foreign(site)) {
                return Err(Obstruction::LongReach { site: site.index(), edge });
            }
        }
        Ok(())
    }

    /// Only the cheapest site of a vertex matters, and a vertex without one cannot be chosen.
    fn cut(&self, costs: &[f64], stop: &Stop) -> Option<(Vec<u32>, Dual)> {
        let network = &self.routes.network;
        let count = network.vertices().len();
        let mut prices = vec![f64::INFINITY; count];
        let mut cheapest = vec![0; count];
        for ((site, &home), &cost) in (0..).zip(&self.homes).zip(costs) {
            if cost < prices[home as usize] {
                prices[home as usize] = cost;
                cheapest[home as usize] = site;
            }
        }
        let even_first =
            |[a, b]: [usize; 2]| if is_odd(network.vertex(a)) { [b, a] } else { [a, b] };
        let edges: Vec<[u32; 2]> =
            network.edges().map(|edge| even_first(edge).map(|vertex| vertex as u32)).collect();
        let (chosen, flow) = min_cut::vertex_cover(&edges, &prices, stop)?;
        let mut cover: Vec<u32> =
            members(&chosen).into_iter().map(|vertex| cheapest[vertex as usize]).collect();
        cover.sort_unstable();
        Some((cover, flow))
    }
}

fn check_lattice(network: &Network) -> Result<(), Obstruction> {
    if network.earth().is_some() || network.dimension() < 2 {
        return Err(Obstruction::NoLattice);
    }
    if let Some(vertex) = network.vertices().position(|at| at.iter().any(|x| x.fract() != 0.0)) {
        return Err(Obstruction::OffLattice { vertex });
    }
    let edge_count = network.edges().len();
    let steps = |[a, b]: [&[f64]; 2]| a.iter().zip(b).map(|(x, y)| (x - y).abs()).sum::<f64>();
    if let Some(edge) = (0..edge_count).find(|&edge| steps(network.segment_ends(edge)) != 1.0) {
        return Err(Obstruction::NotUnitEdge { edge });
    }
    if network.segment_count() > edge_count {
        return Err(Obstruction::IsolatedVertex { vertex: network.segment(edge_count)[0] });
    }
    Ok(())
}

/// Coordinates are finite, so they always compare; and unlike `total_cmp`, this has −0 equal 0.
fn compare(a: &[f64], b: &[f64]) -> Ordering {
    a.partial_cmp(b).unwrap_or(Ordering::Equal)
}

fn is_odd(point: &[f64]) -> bool {
    point.iter().filter(|&x| (x / 2.0).fract() != 0.0).count() % 2 == 1
}

/// A site's radius, if what it reaches is the ball of that radius around it.
fn home_radius(routes: &Routes, site: usize) -> Option<f64> {
    routes.sites[site].reach().radius().filter(|_| routes.flight.is_plain())
}
