//! Circles and arcs as the corners of polygons that hold all of the true shape.
//!
//! A chord strays from its arc towards the centre. Where the shape lies away from the centre, that is
//! outwards already, and the corners are on the arc. Otherwise they are lifted by more than a chord strays.

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};

use super::layer::Point;
use super::limits::ARC_CORNERS;
use crate::error::{Error, Result};
use crate::model::Earth;
use crate::{limits, memory};

/// A chord strays by at most this many metres, and by at most this share of the radius.
const STRAY: f64 = 0.09;
const STRAY_SHARE: f64 = 1e-3;
/// Corners are lifted by so many times as much.
const LIFT: f64 = 1.05;
/// In metres, the largest radius on the Earth.
const WIDEST: f64 = 5e6;
/// The memory that a corner takes on its way into an instance, which is checked after so many.
const BYTES_A_CORNER: u64 = 100;
const BATCH: usize = 1 << 19;

/// A part of a ring.
#[cfg_attr(not(feature = "gis"), allow(dead_code))]
pub(super) enum Piece {
    Corner(Point),
    Arc(Arc),
}

/// Its radius changes evenly with the bearing, so that it meets both of its ends.
pub(super) struct Arc {
    pub(super) center: Point,
    /// At its start and at its end.
    pub(super) radii: [f64; 2],
    /// The bearing of its start, and the angle from there to its end, in degrees clockwise.
    pub(super) from: f64,
    pub(super) sweep: f64,
}

/// Draws the arcs of one file, and holds their corners to a limit.
pub(super) struct Compass {
    surface: Option<Geodesic>,
    /// [`STRAY`] in the unit of lengths.
    stray: f64,
    corners: usize,
    /// Why the memory has no room for more. Asking again for each arc would be slow.
    full: Option<Error>,
}

impl Compass {
    /// Lengths are metres on the Earth.
    pub(super) fn new(earth: Option<Earth>, metres_a_unit: Option<f64>) -> Self {
        let surface = earth.map(Earth::ellipsoid).map(|(a, f)| Geodesic::new(a, f));
        Self { surface, stray: STRAY / metres_a_unit.unwrap_or(1.0), corners: 0, full: None }
    }

    /// For the formats of airspace, whose zones lie where they do whatever surface the routes are measured on.
    pub(super) fn on_wgs84() -> Self {
        Self::new(Some(Earth::Wgs84), None)
    }

    /// A closed ring around a disc.
    pub(super) fn circle(&mut self, center: Point, radius: f64) -> Result<Vec<Point>> {
        let arc = Arc { center, radii: [radius; 2], from: 0.0, sweep: 360.0 };
        self.admit(&arc)?;
        let mut ring: Vec<Point> = self.lifted(&arc).collect();
        ring.extend(ring.first().copied());
        Ok(ring)
    }

    /// A closed ring in longitude and latitude around all that these pieces enclose.
    #[cfg_attr(not(feature = "gis"), allow(dead_code))]
    pub(super) fn ring(&mut self, pieces: &[Piece]) -> Result<Vec<Point>> {
        for piece in pieces {
            if let Piece::Arc(arc) = piece {
                self.admit(arc)?;
            }
        }
        let is_clockwise = is_clockwise(&self.draw(pieces, |_| false));
        let mut ring = self.draw(pieces, |arc| (arc.sweep > 0.0) == is_clockwise);
        ring.extend(ring.first().copied());
        ring.dedup();
        Ok(ring)
    }

    /// The distance and the bearing from a centre to a point.
    #[cfg_attr(not(feature = "gis"), allow(dead_code))]
    pub(super) fn measure(&self, [x, y]: Point, to: Point) -> (f64, f64) {
        let Some(surface) = &self.surface else {
            return ((to[0] - x).hypot(to[1] - y), (to[0] - x).atan2(to[1] - y).to_degrees());
        };
        let (distance, bearing, _, _): (f64, f64, f64, f64) = surface.inverse(y, x, to[1], to[0]);
        (distance, bearing)
    }

    /// An arc `is_convex` if the shape lies on the side of its centre.
    fn draw(&self, pieces: &[Piece], is_convex: impl Fn(&Arc) -> bool) -> Vec<Point> {
        let mut ring: Vec<Point> = Vec::new();
        // An arc's end that is also listed as a corner comes out a rounding away from that.
        let mut join = |point: Point| {
            let is_at = |other: &Point| (0..2).all(|k| (other[k] - point[k]).abs() < 1e-10);
            let point = ring.first().copied().filter(is_at).unwrap_or(point);
            if !ring.last().is_some_and(is_at) {
                ring.push(point);
            }
        };
        for piece in pieces {
            match piece {
                Piece::Corner(corner) => join(*corner),
                Piece::Arc(arc) => {
                    join(self.place(arc, 0.0, 0.0));
                    if is_convex(arc) {
                        self.lifted(arc).for_each(&mut join);
                    } else {
                        let count = self.chords(arc);
                        let on_arc = |at: usize| self.place(arc, at as f64 / count as f64, 0.0);
                        (1..count).map(on_arc).for_each(&mut join);
                    }
                    join(self.place(arc, 1.0, 0.0));
                }
            }
        }
        ring
    }

    /// A corner outside the middle of each chord. The sides to the arc's own ends then stay outside it too.
    fn lifted(&self, arc: &Arc) -> impl Iterator<Item = Point> {
        let count = self.chords(arc);
        let lift = LIFT * self.stray_of(arc);
        (0..count).map(move |at| self.place(arc, (at as f64 + 0.5) / count as f64, lift))
    }

    /// Refuses an arc that cannot be drawn, or that there is no room for.
    fn admit(&mut self, arc: &Arc) -> Result<()> {
        let widest = if self.surface.is_some() { WIDEST } else { limits::LARGEST };
        if let Some(radius) = arc.radii.iter().find(|r| !(limits::SMALLEST..=widest).contains(r)) {
            return Err(Error::input(match self.surface {
                Some(_) => {
                    format!("the radius is {radius} m; it must be above 0, and up to 5,000 km")
                }
                None => format!("the radius is {radius:e}; check its unit"),
            }));
        }
        let [x, y] = arc.center;
        if self.surface.is_some() && !(x.abs() <= 360.0 && y.abs() <= 90.0) {
            return Err(Error::input(format!("({x}, {y}) is not a longitude and latitude")));
        }
        let corners = self.corners.saturating_add(self.chords(arc));
        limits::check("corners for circles and arcs", corners, ARC_CORNERS)?;
        if corners / BATCH > self.corners / BATCH {
            let bytes = (corners + BATCH) as u64 * BYTES_A_CORNER;
            self.full =
                self.full.take().or_else(|| memory::check("the circles and arcs", bytes).err());
            self.full.clone().map_or(Ok(()), Err)?;
        }
        self.corners = corners;
        Ok(())
    }

    fn stray_of(&self, arc: &Arc) -> f64 {
        self.stray.min(STRAY_SHARE * arc.radii[0].max(arc.radii[1]))
    }

    /// A chord over the angle a strays by b a² / 8 along the radius. For a circle b is the radius, and a spiral
    /// adds to it. On the Earth it strays less.
    fn chords(&self, arc: &Arc) -> usize {
        let [a, b] = arc.radii;
        let bend = a.max(b) * arc.sweep.to_radians().powi(2) + 2.0 * (a - b).powi(2) / a.min(b);
        ((bend / (8.0 * self.stray_of(arc))).sqrt().ceil() as usize).max(1)
    }

    /// The point at a share of an arc, so much further from its centre.
    fn place(&self, arc: &Arc, share: f64, lift: f64) -> Point {
        let Arc { center: [x, y], radii: [first, last], from, sweep } = *arc;
        let (bearing, distance) = (from + share * sweep, first + share * (last - first) + lift);
        let Some(surface) = &self.surface else {
            let (sin, cos) = bearing.to_radians().sin_cos();
            return [x + distance * sin, y + distance * cos];
        };
        let (latitude, longitude): (f64, f64) = surface.direct(y, x, bearing, distance);
        [longitude, latitude]
    }
}

/// Of a ring in longitude and latitude, whose sides go the short way round.
fn is_clockwise(ring: &[Point]) -> bool {
    let area_under = |(a, b): (&Point, &Point)| {
        let east = b[0] - a[0];
        (east - 360.0 * (east / 360.0).round()) * (a[1] + b[1] - 2.0 * ring[0][1])
    };
    ring.iter().zip(ring.iter().cycle().skip(1)).map(area_under).sum::<f64>() > 0.0
}
