//! The sides of all fences, with an index, and what lies inside them.

use super::way::{Way, Ways};
use crate::model::{Fence, Zone, Zones};
use crate::verify::space::earth::{Globe, TIGHTEST_BEND};
use crate::verify::space::flat::{Point, Side, box_around, distance_to_triangle, near};
use crate::verify::space::index::{Bubble, Index, dot, minus};

/// No outline keeps a way farther than this from a fence, in steps, and rounding is within it too.
const WIDEST_BERTH: f64 = 8.0;

/// Seen from above its start, a geodesic of length d strays from a straight line by under this times d³ / R².
/// Its torsion is at most 0.0034 / R, which gives a quarter of that.
const TORSION: f64 = 0.005;

/// Halvings that find where a side crosses a meridian.
const HALVINGS: usize = 56;

pub(super) struct Fences<'a> {
    zones: &'a Zones,
    sides: Vec<Side>,
    index: Index,
    /// The least and the greatest first coordinate of each fence.
    widths: Vec<[f64; 2]>,
}

impl<'a> Fences<'a> {
    pub(super) fn new(zones: &'a Zones, globe: Option<&Globe>) -> Self {
        let sides: Vec<Side> = zones.fences.iter().flat_map(sides_of).collect();
        let bubble = |side: u32| {
            let [a, b] = sides[side as usize].map(|end| in_space(globe, end));
            let half = dot(minus(a, b), minus(a, b)).sqrt() / 2.0;
            // A curve stays within half its length of the middle of its chord.
            let outer = match globe {
                None => half,
                Some(_) if half < 0.7 * TIGHTEST_BEND => {
                    TIGHTEST_BEND * (half / TIGHTEST_BEND).asin()
                }
                Some(_) => 2.0 * TIGHTEST_BEND,
            };
            Bubble { center: std::array::from_fn(|k| a[k].midpoint(b[k])), inner: 0.0, outer }
        };
        let width =
            |fence: &Fence| box_around(fence.rings.iter().flatten()).map(|corner| corner[0]);
        let widths = zones.fences.iter().map(width).collect();
        Self { zones, index: Index::new(sides.len(), bubble), sides, widths }
    }

    pub(super) fn step(&self) -> f64 {
        self.zones.step
    }

    /// At least the sides that come near a fan, whose ends are `width` apart. It takes no geodesic: seen from
    /// above the site, which brings no two points farther apart, the fan is nearly a triangle.
    pub(super) fn near_fan(&self, ways: &Ways, ends: [Way; 2], width: f64) -> Vec<Side> {
        let globe = ways.globe();
        let site = in_space(globe, ways.site);
        let longest = ends[0].length.max(ends[1].length);
        let (axes, bend) = match globe {
            None => ([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]], 0.0),
            Some(_) => {
                let [(east, front), (sin, cos)] =
                    ways.site.map(|angle| angle.to_radians().sin_cos());
                let sag = width * width / (8.0 * TIGHTEST_BEND);
                let twist = TORSION * longest * (longest / TIGHTEST_BEND).powi(2);
                ([[-east, front, 0.0], [-sin * front, -sin * east, cos]], sag + twist)
            }
        };
        let from_above = |offset: [f64; 3]| axes.map(|axis| dot(axis, offset));
        let [a, b] = ends.map(|end| from_above(minus(in_space(globe, end.point), site)));
        let pad = WIDEST_BERTH * self.step() + 1e-14 * longest;
        let meets = |center: [f64; 3], radius: f64| {
            let offset = minus(center, site);
            dot(offset, offset).sqrt() <= longest + radius + pad
                && distance_to_triangle(from_above(offset), [[0.0; 2], a, b]) <= radius + bend + pad
        };
        let mut found = Vec::new();
        self.index.near_set(meets, |side| found.push(self.sides[side as usize]));
        found
    }

    /// The zone of a fence of which an odd number of sides pass north of the point.
    pub(super) fn zone_at(&self, point: Point, globe: Option<&Globe>) -> Option<&'a Zone> {
        let is_inside = |&(fence, &[west, east]): &(&Fence, &[f64; 2])| {
            let x = if globe.is_some() { near(point[0], west.midpoint(east)) } else { point[0] };
            (west..=east).contains(&x)
                && sides_of(fence).filter(|&side| is_north(side, point, globe)).count() % 2 == 1
        };
        let (fence, _) = self.zones.fences.iter().zip(&self.widths).find(is_inside)?;
        self.zones.list.get(fence.zone)
    }
}

fn sides_of(fence: &Fence) -> impl Iterator<Item = Side> {
    fence.rings.iter().flat_map(|ring| {
        ring.iter().zip(ring.iter().cycle().skip(1)).map(|(&from, &to)| [from, to])
    })
}

fn in_space(globe: Option<&Globe>, point: Point) -> [f64; 3] {
    globe.map_or([point[0], point[1], 0.0], |globe| globe.cartesian(point))
}

fn is_north([a, b]: Side, [x, y]: Point, globe: Option<&Globe>) -> bool {
    let east_of = |other: f64| if globe.is_some() { near(other - x, 0.0) } else { other - x };
    let [from, to] = [a[0], b[0]].map(east_of);
    if (from <= 0.0) == (to <= 0.0) {
        return false;
    }
    let Some(globe) = globe else { return (a[1] - y) + from / (from - to) * (b[1] - a[1]) > 0.0 };
    if (from - to).abs() > 180.0 {
        return false;
    }
    let (length, [azimuth, _]) = globe.course(a, b);
    let ray = globe.ray(a, azimuth);
    let mut range = [0.0, length];
    for _ in 0..HALVINGS {
        let middle = range[0].midpoint(range[1]);
        let is_past = (east_of(ray.after(middle)[0]) <= 0.0) != (from <= 0.0);
        range[usize::from(is_past)] = middle;
    }
    ray.after(range[0])[1] > y
}
