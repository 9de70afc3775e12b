//! Heights that count from the ground, as heights above the sea.

use geographiclib_rs::{DirectGeodesic, InverseGeodesic};

use crate::error::{Error, Result};
use crate::geometry::surface;
use crate::io::crs::Frames;
use crate::io::layer::{Base, Layer, Place, Point};
use crate::io::terrain::FAR_OFF;
use crate::limits;
use crate::model::{Sheet, Terrain};
use crate::spelling::option;

/// In metres, how far below its true altitude a leg that follows the ground may be drawn.
pub(super) const TOLERANCE: f64 = 2.0;
/// The share of the tolerance by which the ground may bend between two samples.
const BEND: f64 = 0.05;
/// The share of the tolerance that is only rounding.
const ROUNDING: f64 = 1e-4;
/// In metres. A geodesic this short is straight in any sheet's columns and rows, to a millimetre or two.
const STRAIGHT: f64 = 200.0;
/// The cells that one leg may cross.
const MOST_CELLS: usize = 5_000_000;

/// A line of the routes in the instance's coordinates. Each point has its base, or none has.
pub(super) fn line(
    places: &[Place],
    bases: &[Base],
    frames: &Frames,
    terrain: Option<&Terrain>,
) -> Result<Vec<Place>> {
    let Some(terrain) = terrain.filter(|_| bases.iter().any(|&base| base != Base::Sea)) else {
        return frames.line(places);
    };
    let under = |point: Point| ground(terrain, frames.routes.convert(point)?);
    let mut line = Vec::new();
    let mut last: Option<Place> = None;
    for (&[x, y, height], &base) in places.iter().zip(bases) {
        let place = match base {
            Base::Sea => [x, y, height],
            Base::Ground | Base::Followed => [x, y, height + under([x, y])?],
            Base::GroundAt(point) => [x, y, height + under(point)?],
        };
        match last.replace(place) {
            None => {}
            Some([a, b, altitude]) if base == Base::Followed && [a, b] != [x, y] => {
                let parts = frames.line(&[[a, b, altitude - under([a, b])?], [x, y, height]])?;
                for part in parts.windows(2) {
                    line.extend(Leg::new([part[0], part[1]], frames, terrain).followed()?);
                }
                line.pop();
            }
            Some(from) => {
                let parts = frames.line(&[from, place])?;
                line.extend(&parts[1..parts.len() - 1]);
            }
        }
        line.extend(frames.line(&[place])?);
    }
    Ok(line)
}

/// A site's elevation in metres. It has none if its height, or the ground that this counts from, is unknown.
pub(super) fn elevation(
    place: Point,
    (height, base): (Option<f64>, Base),
    frames: &Frames,
    terrain: Option<&Terrain>,
) -> Result<Option<f64>> {
    let height = height.filter(|height| !height.is_nan());
    let Some(terrain) = terrain.filter(|_| base != Base::Sea) else { return Ok(height) };
    // A place that cannot be converted is refused later, with the site's id.
    let Ok(point) = frames.sites.convert(place) else { return Ok(None) };
    let unit = frames.metres_a_unit.unwrap_or(1.0);
    Ok(height.zip(terrain.height(point)?).map(|(height, ground)| height + ground * unit))
}

/// A hint if a mission's launch point is far from the ground. Every altitude that counts from it is then off as well.
pub(super) fn doubt_of_launch(
    layer: &Layer,
    frames: &Frames,
    terrain: Option<&Terrain>,
) -> Option<String> {
    let [x, y, launch] = layer.launch?;
    let under =
        ground(terrain?, frames.routes.convert([x, y]).ok()?).ok()? * frames.metres_a_unit?;
    ((launch - under).abs() > FAR_OFF).then(|| {
        format!(
            "{}: the launch point is at {launch:.0} m, but its ground at {under:.0} m; altitudes count from the \
             former, so if it starts on the ground, give {}",
            layer.title(),
            option!(launch_elevation = format!("{under:.0}m"))
        )
    })
}

fn ground(terrain: &Terrain, [x, y]: Point) -> Result<f64> {
    terrain.height([x, y])?.ok_or_else(|| {
        Error::input(format!(
            "its height counts from the ground at ({x:.6}, {y:.6}), which the terrain does not have"
        ))
    })
}

/// A leg whose height above the ground changes evenly.
struct Leg<'a> {
    ends: [Place; 2],
    terrain: &'a Terrain,
    /// On the Earth: its surface, the azimuth at the start, and the length.
    geodesic: Option<(&'a geographiclib_rs::Geodesic, f64, f64)>,
    tolerance: f64,
}

/// The true altitude at a share of the way.
#[derive(Clone, Copy)]
struct Sample {
    at: f64,
    altitude: f64,
    /// A line that is this far below it, and as far below the next, is below the truth between them.
    spare: f64,
}

impl<'a> Leg<'a> {
    fn new(ends @ [from, to]: [Place; 2], frames: &Frames, terrain: &'a Terrain) -> Self {
        let geodesic = frames.earth.map(surface).map(|surface| {
            let (metres, azimuth, _, _) = surface.inverse(from[1], from[0], to[1], to[0]);
            (surface, azimuth, metres)
        });
        Self { ends, terrain, geodesic, tolerance: TOLERANCE / frames.metres_a_unit.unwrap_or(1.0) }
    }

    /// Its vertices after the first. The ends keep their altitudes, and the others lie half the tolerance
    /// low. A stretch is split where it is farthest from there, until it is low enough and not too low.
    fn followed(&self) -> Result<Vec<Place>> {
        let samples = self.samples()?;
        let last = samples.len() - 1;
        let drawn = |index: usize| {
            let is_end = index == 0 || index == last;
            samples[index].altitude - if is_end { 0.0 } else { self.tolerance / 2.0 }
        };
        let mut places = Vec::new();
        let mut open = vec![[0, last]];
        while let Some([from, to]) = open.pop() {
            let below = |index: usize| {
                let share =
                    (samples[index].at - samples[from].at) / (samples[to].at - samples[from].at);
                samples[index].altitude - drawn(from) - share * (drawn(to) - drawn(from))
            };
            let is_off = |&index: &usize| {
                let least = samples[index].spare - ROUNDING * self.tolerance;
                !(least..=(1.0 - BEND) * self.tolerance).contains(&below(index))
            };
            let off = |&index: &usize| (below(index) - self.tolerance / 2.0).abs();
            match (from + 1..to).filter(is_off).max_by(|a, b| off(a).total_cmp(&off(b))) {
                Some(worst) => open.extend([[worst, to], [from, worst]]),
                None => {
                    let [x, y] = self.point(samples[to].at);
                    places.push([x, y, drawn(to)]);
                }
            }
        }
        Ok(places)
    }

    /// Within a cell the altitude is a parabola, whose middle shows how many samples it takes.
    fn samples(&self) -> Result<Vec<Sample>> {
        let mut samples = vec![Sample { at: 0.0, altitude: self.altitude(0.0)?, spare: 0.0 }];
        for end in self.cell_ends()? {
            let first = samples.len() - 1;
            let Sample { at: start, altitude, .. } = samples[first];
            let middle = self.altitude(start.midpoint(end))?;
            let sag = altitude.midpoint(self.altitude(end)?) - middle;
            let parts = (sag.abs() / (BEND * self.tolerance)).sqrt().ceil().clamp(2.0, 1000.0);
            let spare = 4.0 * sag.max(0.0) / (parts * parts);
            samples[first].spare = samples[first].spare.max(spare);
            for left in (0..parts as u32).rev() {
                let at = end - (end - start) * f64::from(left) / parts;
                samples.push(Sample { at, altitude: self.altitude(at)?, spare });
            }
        }
        Ok(samples)
    }

    /// The shares of the way at which it leaves a cell of any sheet, in order, and at last 1.
    fn cell_ends(&self) -> Result<Vec<f64>> {
        let pieces = self.geodesic.map_or(1.0, |(.., metres)| (metres / STRAIGHT).ceil().max(1.0));
        let mut ends = vec![0.0];
        for piece in (0..pieces as u32).map(f64::from) {
            let points = [piece, piece + 1.0].map(|end| self.point(end / pieces));
            for [from, to] in self.terrain.sheets().iter().filter_map(|own| self.on(own, points)) {
                for (from, to) in from.into_iter().zip(to).filter(|(from, to)| from != to) {
                    let count = ends.len().saturating_add((to - from).abs() as usize);
                    limits::check("cells under a leg that follows the ground", count, MOST_CELLS)?;
                    let lines = from.min(to).ceil() as i64..=from.max(to).floor() as i64;
                    ends.extend(
                        lines.map(|line| (piece + (line as f64 - from) / (to - from)) / pieces),
                    );
                }
            }
        }
        const APART: f64 = 1e-10;
        ends.sort_by(f64::total_cmp);
        ends.dedup_by(|later, earlier| *later - *earlier < APART);
        Ok(ends.into_iter().skip(1).filter(|&end| end < 1.0 - APART).chain([1.0]).collect())
    }

    /// The columns and rows of the ends of a piece, unless it lies off the sheet.
    fn on(&self, sheet: &Sheet, ends: [Point; 2]) -> Option<[Point; 2]> {
        let turn = |x: f64| if self.geodesic.is_some() { sheet.chart.turn(x) } else { 0.0 };
        let [a, b] = ends.map(|[x, y]| [x + turn(x), y]);
        let [low, high] = sheet.bounds;
        let meets = (0..2).all(|k| a[k].min(b[k]) <= high[k] && a[k].max(b[k]) >= low[k]);
        Some([sheet.chart.place(a)?, sheet.chart.place(b)?]).filter(|_| meets)
    }

    fn point(&self, at: f64) -> Point {
        let [from, to] = self.ends;
        match self.geodesic {
            _ if at == 0.0 => [from[0], from[1]],
            _ if at == 1.0 => [to[0], to[1]],
            Some((surface, azimuth, metres)) => {
                let (latitude, longitude) = surface.direct(from[1], from[0], azimuth, at * metres);
                [longitude, latitude]
            }
            None => [0, 1].map(|k| from[k] + at * (to[k] - from[k])),
        }
    }

    fn altitude(&self, at: f64) -> Result<f64> {
        let [from, to] = self.ends.map(|end| end[2]);
        Ok(ground(self.terrain, self.point(at))? + from + at * (to - from))
    }
}
