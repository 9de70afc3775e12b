//! Built-in instances. The paper gives no coordinates, so its figures are rebuilt from its text.

mod comb;
mod lessons;

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::error::{Error, Result};
use crate::generate::{Family, Generator};
use crate::model::{Instance, Network, SetCover, Site};

type Example = (&'static str, &'static str, fn() -> Result<Instance>);

const EXAMPLES: [Example; 25] = [
    ("figure-1", "two legs of a flight, covered by three of five sites", figure_1),
    ("figure-2", "a star whose LP optimum is all halves; figure-2-N has N legs", || star(5)),
    ("figure-3", "the circulant matrix C(8,3), without geometry", circulant),
    ("figure-4", "a square of routes whose matrix is C(8,3)", figure_4),
    ("figure-5", "the same square: its matrix has an odd submatrix", figure_4),
    ("figure-6", "two sites that fork, although the matrix is balanced", figure_6),
    ("figure-7", "a network made by the paper's Algorithm 1", seeded),
    ("figure-8", "the same instance, for its optimal cover", seeded),
    ("unit-grid", "a 3 by 3 lattice, solved by a minimum cut", || lattice(&[3, 3], 1.0)),
    ("path", "a winding route, solved by a shortest path", path),
    ("fork-free", "a tree, solved by the recursion", tree),
    ("bipartite", "a ring of six routes, solved by a minimum cut", || ring(&[])),
    ("consecutive-ones", "two routes side by side, solved by a shortest path", corridor),
    ("balanced", "the ring with one large site, solved by one LP", || ring(&[LARGE_SITE])),
    ("cycle", "a closed route, solved by the best of a few shortest paths", lessons::circuit),
    ("fixing", "one site fixed by its reduced cost, and one by strong fixing", lessons::fixing),
    ("parts", "a matrix that presolve splits into parts of different cases", lessons::parts),
    ("grid-3d-radius-1.1", "the bound on the radius is √(5/4) in 3D too", || {
        lattice(&[2, 2, 2], 1.1)
    }),
    ("grid-radius-1.12", "just past that bound, a grid is not easy", || lattice(&[3, 3], 1.12)),
    ("grid-isolated-vertex", "a lattice that is not a vertex cover", isolated_vertex),
    ("monotone-staircase", "a monotone path that enters one ball twice", staircase),
    ("degree-3-fork", "a fork in a tree whose degrees are at most 3", || {
        h_tree(1.0, [0.0, 1.0], 1.1)
    }),
    ("fork-free-overlap", "an optimal cover that must be trimmed", || {
        h_tree(0.5, [-1.0, 0.0], 1.15)
    }),
    ("fork-free-unbalanced", "fork-free, yet the LP optimum is fractional", three_legs),
    ("comb", "any set cover fits on a tree in the unit grid, so such trees are hard", comb::comb),
];

/// The orders of Figure 2. Each reach meets half of the legs, so the size grows as the square.
const STAR_ORDERS: std::ops::RangeInclusive<usize> = 5..=1_999;

/// The name of each built-in example, with a line about it.
///
/// ```
/// assert!(routecover::explain::examples().any(|(name, _)| name == "figure-4"));
/// ```
pub fn examples() -> impl ExactSizeIterator<Item = (&'static str, &'static str)> {
    EXAMPLES.iter().map(|&(name, summary, _)| (name, summary))
}

/// One of the [`examples`]. Figure 2 comes in any odd order from 5 to 1999, as in `figure-2-7`.
///
/// ```
/// assert_eq!(routecover::explain::example("figure-2-7")?.ids().len(), 7);
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn example(name: &str) -> Result<Instance> {
    if let Some(order) = name.strip_prefix("figure-2-") {
        return match order.parse() {
            Ok(order) if order % 2 == 1 && STAR_ORDERS.contains(&order) => star(order),
            _ => Err(Error::input(format!(
                "the order of Figure 2 is {order:?}; it must be an odd number from {} to {}",
                STAR_ORDERS.start(),
                STAR_ORDERS.end()
            ))),
        };
    }
    let Some((.., build)) = EXAMPLES.iter().find(|example| example.0 == name) else {
        let names = EXAMPLES.map(|example| example.0).join(", ");
        return Err(Error::input(format!(
            "there is no example {name:?}; the examples are {names}"
        )));
    };
    build()
}

/// A site's x, y, radius and cost.
type Disc = [f64; 4];

fn plane(
    vertices: &[[f64; 2]],
    edges: impl IntoIterator<Item = [usize; 2]>,
    discs: impl IntoIterator<Item = Disc>,
) -> Result<Instance> {
    let sites = discs.into_iter().map(|[x, y, radius, cost]| (vec![x, y], radius, cost));
    numbered(Network::new(vertices, edges)?, sites)
}

fn numbered(
    network: Network,
    sites: impl Iterator<Item = (Vec<f64>, f64, f64)>,
) -> Result<Instance> {
    let sites = (1..).zip(sites).map(|(number, (center, radius, cost))| {
        Site::new(format!("s{number}"), center, radius)?.with_cost(cost)
    });
    Instance::new(network, sites.collect::<Result<Vec<_>>>()?)
}

fn chain(vertices: &[[f64; 2]], discs: impl IntoIterator<Item = Disc>) -> Result<Instance> {
    plane(vertices, (1..vertices.len()).map(|next| [next - 1, next]), discs)
}

fn polygon(corners: &[[f64; 2]], discs: impl IntoIterator<Item = Disc>) -> Result<Instance> {
    plane(corners, (0..corners.len()).map(|side| [side, (side + 1) % corners.len()]), discs)
}

/// Legs from the origin.
fn spider(tips: &[[f64; 2]], discs: impl IntoIterator<Item = Disc>) -> Result<Instance> {
    plane(&[&[[0.0, 0.0]], tips].concat(), (1..=tips.len()).map(|tip| [0, tip]), discs)
}

/// Rounded to twelve decimals, which hides the differences between machines' sines.
fn polar(distance: f64, angle: f64) -> [f64; 2] {
    [angle.cos(), angle.sin()].map(|x| (distance * x * 1e12).round() / 1e12)
}

fn figure_1() -> Result<Instance> {
    let centers = [[1.2, 0.9], [3.0, -1.2], [4.6, 1.6], [7.6, 1.5], [7.4, 3.6]];
    chain(&[[0.0, 0.0], [5.0, 1.0], [8.0, 5.0]], centers.map(|[x, y]| [x, y, 2.1, 1.0]))
}

/// Each circle passes through the hub and holds two neighbouring tips.
fn star(order: usize) -> Result<Instance> {
    let half = PI / order as f64;
    let angle = |leg: usize| FRAC_PI_2 + 2.0 * half * leg as f64;
    // The paper centres each site between two tips. With many legs such a circle would hold further
    // tips, so beyond the paper's five it passes through its two.
    let radius = if order == 5 { half.cos() } else { 0.5 / half.cos() };
    let tips: Vec<[f64; 2]> = (0..order).map(|leg| polar(1.0, angle(leg))).collect();
    let centers = (0..order).map(|leg| polar(radius, angle(leg) - half));
    spider(&tips, centers.map(|[x, y]| [x, y, radius, 1.0]))
}

fn circulant() -> Result<Instance> {
    let rows = (0..8).map(|row| [row, (row + 1) % 8, (row + 2) % 8]);
    Ok(SetCover::new(rows, [1.0; 8])?.into())
}

fn figure_4() -> Result<Instance> {
    let corners = [[0, 0], [1, 0], [2, 0], [2, 1], [2, 2], [1, 2], [0, 2], [0, 1]];
    let quarters = [[5, 0], [8, 3], [8, 5], [5, 8], [3, 8], [0, 5], [0, 3], [3, 0]];
    let discs = quarters.map(|at| at.map(|x| f64::from(x) / 4.0)).map(|[x, y]| [x, y, 1.25, 1.0]);
    polygon(&corners.map(|corner| corner.map(f64::from)), discs)
}

fn figure_6() -> Result<Instance> {
    let tips = [[1.0, 0.0], [0.0, 1.0], [-1.0, 0.0], [0.0, -1.0]];
    spider(&tips, [[0.5, 0.5, 0.75, 1.0], [-0.5, -0.5, 0.75, 1.0]])
}

fn seeded() -> Result<Instance> {
    Generator::new(Family::Noisy, 500).seed(1).generate()
}

/// A full block of the lattice with a site on each vertex.
fn lattice(sides: &[usize], radius: f64) -> Result<Instance> {
    const COSTS: [f64; 9] = [3.0, 2.0, 4.0, 6.0, 5.0, 1.0, 2.0, 7.0, 4.0];
    let stride = |axis: usize| sides[..axis].iter().product::<usize>();
    let along = |vertex: usize, axis: usize| vertex / stride(axis) % sides[axis];
    let count = stride(sides.len());
    let axes = || 0..sides.len();
    let place = |vertex| axes().map(|axis| along(vertex, axis) as f64).collect::<Vec<_>>();
    let steps = (0..count).flat_map(|vertex| axes().map(move |axis| (vertex, axis)));
    let steps = steps.filter(|&(vertex, axis)| along(vertex, axis) + 1 < sides[axis]);
    let edges = steps.map(|(vertex, axis)| [vertex, vertex + stride(axis)]);
    let sites = (0..count).zip(COSTS).map(|(vertex, cost)| (place(vertex), radius, cost));
    numbered(Network::new((0..count).map(place), edges)?, sites)
}

fn path() -> Result<Instance> {
    let discs = [
        [0.5, 0.5, 1.6, 2.0],
        [2.0, 1.0, 2.6, 5.0],
        [3.0, 2.0, 2.0, 2.0],
        [5.0, 1.5, 1.8, 3.0],
        [6.5, 0.0, 2.2, 4.0],
        [8.5, 1.0, 1.9, 2.0],
        [7.0, 1.5, 3.3, 8.0],
    ];
    chain(&[[0.0, 0.0], [3.0, 2.0], [7.0, 0.0], [10.0, 1.5]], discs)
}

fn tree() -> Result<Instance> {
    let discs = [
        [-3.0, 0.0, 1.6, 2.0],
        [0.0, 0.0, 2.0, 3.0],
        [1.5, 2.0, 2.0, 3.0],
        [2.0, -2.5, 1.7, 2.0],
        [2.0, 0.0, 3.2, 6.0],
        [-2.0, 0.0, 2.3, 4.0],
    ];
    spider(&[[-4.0, 0.0], [2.0, 3.0], [2.0, -3.0]], discs)
}

/// Reaches four sides of the ring from a corner.
const LARGE_SITE: Disc = [-1.0, 0.0, 1.75, 3.5];

/// A hexagon with a site on each corner that reaches its two sides.
fn ring(more: &[Disc]) -> Result<Instance> {
    let corners: Vec<[f64; 2]> = (0..6).map(|k| polar(1.0, TAU * f64::from(k) / 6.0)).collect();
    let discs = corners.iter().zip([2.0, 3.0, 2.0, 1.0, 3.0, 4.0]);
    let discs = discs.map(|(&[x, y], cost)| [x, y, 1.05, cost]);
    polygon(&corners, discs.chain(more.iter().copied()))
}

fn corridor() -> Result<Instance> {
    let sites = [
        [1.0, 1.5, 2.0],
        [2.0, 2.4, 4.0],
        [3.0, 2.5, 3.0],
        [4.0, 1.8, 1.0],
        [5.5, 2.7, 5.0],
        [5.5, 1.5, 2.0],
        [7.0, 1.6, 2.0],
    ];
    let vertices = [[0.0, 0.5], [8.0, 0.5], [0.0, -0.5], [8.0, -0.5]];
    plane(&vertices, [[0, 1], [2, 3]], sites.map(|[x, radius, cost]| [x, 0.0, radius, cost]))
}

fn isolated_vertex() -> Result<Instance> {
    let discs = [[0.0, 0.0, 1.0, 1.0], [1.0, 0.0, 1.0, 1.5], [2.0, 0.0, 1.0, 1.0]];
    plane(&[[0.0, 0.0], [1.0, 0.0], [2.0, 0.0]], [[0, 1]], discs)
}

fn staircase() -> Result<Instance> {
    let discs = [
        [4.0, -3.0, 4.8, 1.5],
        [0.0, 0.0, 0.8, 1.0],
        [1.0, 1.0, 0.85, 1.0],
        [2.4, 2.0, 1.0, 1.0],
        [1.0, 0.0, 0.75, 1.0],
        [2.0, 1.0, 0.75, 1.0],
    ];
    chain(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [2.0, 1.0], [2.0, 2.0], [3.0, 2.0]], discs)
}

/// Two junctions with two legs each, and two sites opposite each other.
fn h_tree(height: f64, [x, y]: [f64; 2], radius: f64) -> Result<Instance> {
    let vertices =
        [[-0.1, 0.0], [0.1, 0.0], [-1.0, height], [-1.0, -height], [1.0, height], [1.0, -height]];
    let discs = [[x, y, radius, 1.0], [-x, -y, radius, 1.0]];
    plane(&vertices, [[0, 1], [0, 2], [0, 3], [1, 4], [1, 5]], discs)
}

fn three_legs() -> Result<Instance> {
    let angles = [0.0, TAU / 3.0, 2.0 * TAU / 3.0];
    let discs = angles.map(|angle| polar(-0.5, angle)).map(|[x, y]| [x, y, 0.9, 1.0]);
    spider(&angles.map(|angle| polar(1.0, angle)), discs)
}
