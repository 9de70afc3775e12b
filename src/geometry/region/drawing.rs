//! The holes as polygons. They are put together from the open pieces of cells, so that none is missed, however small,
//! and each is a little too large.
//!
//! The `i_overlay` crate unites the pieces.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::cell::Cell;
use super::layer::{Near, Reached, Seen};
use super::part::View;
use super::piece::Piece;
use super::scan::{Contents, Scan};
use super::{Place, Region};
use crate::control::Stop;
use crate::geometry::Locator;
use crate::geometry::geodesic::curvature_radii;
use crate::model::{Hole, Network, Routes, sides};

/// Outlines are good to this share of half a usual radius, and to this share of the width of each piece.
const RESOLUTION: f64 = 1.5e-3;
const PIECE_SHARE: f64 = 0.003;

/// The second does not apply to a piece of this area, where a whole cell has four: its hole is a large one.
const LARGE_PIECE: f64 = 0.02;

/// Both double after each so many cells, and after far fewer once time is up.
const CELLS_A_DOUBLING: [f64; 2] = [100_000.0, 1_000.0];

/// A cell that is good to the first share is cut further for the second, but into no more than so many parts: few if
/// it adjoins a hole that is drawn, and else enough to find a pinhole.
const VISITS: [usize; 2] = [40, 1500];

/// A point of a hole, with its wind and the sites that reach it.
struct Probe {
    point: Place,
    wind: usize,
    depth: usize,
    /// The area of the piece that it is the middle of, in square coordinates.
    room: f64,
}

struct Drawing<'a> {
    pieces: Vec<Vec<Place>>,
    probes: Vec<Probe>,
    wind: usize,
    resolution: f64,
    stop: &'a Stop,
}

/// What fewer than `need` of a locator's sites reach in some wind, the largest first. The hole of a point that is
/// `known` in a wind is among them, however fine it is. Once `stop` is due the outlines
/// get rough.
pub(crate) fn draw_holes(
    region: &Region,
    locator: &Locator,
    (need, known): (usize, Option<(usize, Place)>),
    stop: &Stop,
) -> Vec<Hole> {
    let mut drawing =
        Drawing { pieces: Vec::new(), probes: Vec::new(), wind: 0, resolution: RESOLUTION, stop };
    drawing.probes.extend(known.map(|(wind, point)| Probe {
        point,
        wind,
        depth: need - 1,
        room: 0.0,
    }));
    for (wind, reached) in Reached::in_each_wind(region, locator).enumerate() {
        let scan = Scan::new(&reached, &|_| true, need);
        drawing.wind = wind;
        scan.roots().iter().for_each(|root| drawing.visit(&scan, root, &Contents::default()));
    }
    let has_winds = !locator.routes.flight.winds.is_empty();
    let mut holes = drawing.join(region.network, has_winds);
    holes.sort_by(|a, b| b.area.total_cmp(&a.area));
    holes
}

/// The area of all the areas and buffers together, which is that of the holes that no sites leave.
pub(crate) fn area_of(routes: &Routes, stop: &Stop) -> f64 {
    let Some(region) = Region::of(&routes.network) else { return 0.0 };
    let nobody = Locator::new(routes, []);
    let mut drawing =
        Drawing { pieces: Vec::new(), probes: Vec::new(), wind: 0, resolution: RESOLUTION, stop };
    for reached in Reached::in_each_wind(&region, &nobody).take(1) {
        let mut scan = Scan::new(&reached, &|_| true, 1);
        // There is no radius to go by, and a corridor may be far narrower than it is long.
        let widest = routes.network.buffers().into_iter().flatten().copied().reduce(f64::max);
        scan.small = (scan.small / 8.0).min(widest.map_or(f64::INFINITY, |width| 8.0 * width));
        scan.roots().iter().for_each(|root| drawing.visit(&scan, root, &Contents::default()));
    }
    drawing.join(region.network, false).iter().map(Hole::area).sum()
}

impl Drawing<'_> {
    fn visit<'s>(&mut self, scan: &'s Scan, cell: &Cell, around: &Contents<'s>) {
        let Some(contents) = scan.narrowed(around, cell) else { return };
        self.resolution *= CELLS_A_DOUBLING[usize::from(self.stop.is_due())].recip().exp2();
        if error_in(cell, &contents) <= self.resolution * scan.small || scan.is_least(cell) {
            let mut visits = VISITS[usize::from(!self.touches_last(cell) && !self.stop.is_due())];
            self.draw(scan, cell, &contents, &mut visits);
        } else if !scan.open_pieces(&contents).is_empty() {
            scan.parts_of(cell).iter().for_each(|part| self.visit(scan, part, &contents));
        }
    }

    /// Draws a cell's pieces, or while they are rough and there are `visits` left, those of its parts.
    fn draw<'s>(
        &mut self,
        scan: &'s Scan,
        cell: &Cell,
        contents: &Contents<'s>,
        visits: &mut usize,
    ) {
        let pieces = scan.open_pieces(contents);
        let Some(room) = pieces.iter().map(Piece::area).reduce(f64::max) else { return };
        let probe = scan.probe(cell, contents, &pieces);
        let wind = self.wind;
        self.probes.extend(probe.map(|(point, depth)| Probe {
            point,
            wind,
            depth,
            room: room * cell.halves[0] * cell.halves[1],
        }));
        let error = error_in(cell, contents);
        let is_fine =
            error <= PIECE_SHARE * self.resolution / RESOLUTION * room.sqrt() * cell.frame.radius;
        // At the corner of a polygon a cell is all or nothing.
        let is_done =
            probe.is_some() && (is_fine || room >= LARGE_PIECE || error == cell.frame.radius);
        if !is_done && !scan.is_least(cell) && *visits > 0 {
            for part in scan.parts_of(cell) {
                *visits = visits.saturating_sub(1);
                scan.narrowed(contents, &part)
                    .inspect(|contents| self.draw(scan, &part, contents, visits));
            }
            return;
        }
        let corners = |piece: &Piece| piece.0.iter().map(|&corner| cell.place(corner)).collect();
        self.pieces.extend(pieces.iter().map(corners));
    }

    /// Whether one of the latest pieces is near a cell, so that there is no whole hole to miss in it.
    fn touches_last(&self, cell: &Cell) -> bool {
        let is_near = |corner: &Place| {
            (0..2).all(|axis| (corner[axis] - cell.middle[axis]).abs() <= 3.0 * cell.halves[axis])
        };
        self.pieces.iter().rev().take(32).flatten().any(is_near)
    }

    /// Unites the pieces. A polygon without a probe is not known to hold a hole.
    fn join(mut self, network: &Network, has_winds: bool) -> Vec<Hole> {
        let shapes = self.pieces.simplify_shape_as::<i64>(FillRule::NonZero);
        let entry = |(number, rings): (usize, &Vec<Vec<Place>>)| {
            GeomWithData::new(Rectangle::from_aabb(rstar::AABB::from_points(&rings[0])), number)
        };
        let boxes = RTree::bulk_load(shapes.iter().enumerate().map(entry).collect());
        let mut holes: Vec<Option<Hole>> = vec![None; shapes.len()];
        self.probes.sort_by(|a, b| b.room.total_cmp(&a.room));
        for Probe { point, wind, depth, .. } in self.probes {
            let mut around: Vec<usize> =
                boxes.locate_all_at_point(point).map(|entry| entry.data).collect();
            // The longest outline is tested last, and so never.
            around.sort_unstable_by_key(|&number| shapes[number][0].len());
            let Some((&last, others)) = around.split_last() else { continue };
            let number = others
                .iter()
                .copied()
                .find(|&number| is_inside(&shapes[number], point))
                .unwrap_or(last);
            let hole = holes[number].get_or_insert_with(|| {
                let rings = shapes[number].clone();
                let area = rings.iter().map(|ring| signed_area(network, ring)).sum();
                Hole { rings, area, point, winds: Vec::new(), reached_by: depth, nearest: None }
            });
            hole.reached_by = hole.reached_by.min(depth);
            if let (true, Err(at)) = (has_winds, hole.winds.binary_search(&wind)) {
                hole.winds.insert(at, wind);
            }
        }
        holes.into_iter().flatten().collect()
    }
}

/// How far the straight outlines in a cell may be from the true ones.
fn error_in(cell: &Cell, contents: &Contents) -> f64 {
    let of_part = |near: &Near| match near.view {
        View::Line(line) => line.above,
        _ => cell.frame.radius,
    };
    let of_layer = |seen: &Seen| {
        seen.near
            .as_ref()
            .map_or(cell.frame.radius, |near| near.iter().map(of_part).fold(0.0, f64::max))
    };
    of_layer(&contents.chosen).max(of_layer(&contents.region))
}

fn is_inside(rings: &[Vec<Place>], [x, y]: Place) -> bool {
    let over = rings.iter().flat_map(|ring| sides(ring)).filter(|[a, b]| (a[0] > x) != (b[0] > x));
    over.filter(|[a, b]| y < a[1] + (x - a[0]) / (b[0] - a[0]) * (b[1] - a[1])).count() % 2 == 1
}

/// Of a ring whose sides are straight in its coordinates. On the Earth each strip of it between two meridians counts
/// by the ground from the first corner's parallel, which Simpson's rule sums.
fn signed_area(network: &Network, ring: &[Place]) -> f64 {
    let density = |y: f64| {
        network.earth().map_or(1.0, |earth| {
            let (sin, cos) = y.to_radians().sin_cos();
            let [along, across] = curvature_radii(earth, sin);
            along * across * cos * 1f64.to_radians().powi(2)
        })
    };
    let mean =
        |f: &dyn Fn(f64) -> f64, a: f64, b: f64| (f(a) + 4.0 * f(a.midpoint(b)) + f(b)) / 6.0;
    let height = |y: f64| (y - ring[0][1]) * mean(&density, ring[0][1], y);
    sides(ring).map(|[a, b]| (a[0] - b[0]) * mean(&height, a[1], b[1])).sum()
}
