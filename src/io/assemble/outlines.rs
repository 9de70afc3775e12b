//! A zone's polygons in the instance's coordinates. Their sides are straight in the file's.

use super::areas::{SURELY_ACROSS, either_way_round, whole_turns};
use super::sites::points;
use super::zones::{Space, advised};
use crate::error::{Error, Result};
use crate::io::arcs::Compass;
use crate::io::crs::{Frame, Tracer};
use crate::io::layer::{Feature, Layer, Part, Point};
use crate::io::table::zones::ZoneColumns;
use crate::io::text::counted;
use crate::model::Earth;

type Rings = Vec<Vec<Point>>;

/// Takes closed lines for rings, closes every ring, and lets its longitudes run on across the antimeridian.
pub(super) fn prepare(layer: &mut Layer, frame: &Frame, earth: Option<Earth>) -> Result<()> {
    let mut lines = 0;
    for feature in &mut layer.features {
        feature.heights.clear();
        let mut prepared = Ok(());
        for part in &mut feature.parts {
            if let Part::Line(line) = part
                && line.len() > 3
                && line.first() == line.last()
            {
                *part = Part::Polygon(vec![std::mem::take(line)]);
                lines += 1;
            }
            let Part::Polygon(rings) = part else { continue };
            rings.retain(|ring| !ring.is_empty());
            for ring in rings {
                ring.extend((ring.first() != ring.last()).then_some(ring[0]));
                prepared = prepared.and_then(|()| run_on(ring, frame));
            }
        }
        prepared.unwrap_or_else(|error| feature.refuse(error));
    }
    if lines > 0 {
        layer
            .notes
            .push(format!("{} taken for the border of a zone", counted(lines, "closed line")));
    }
    let Some(earth) = earth else { return Ok(()) };
    let rings = layer.features.iter().flat_map(Feature::polygons).flatten();
    let sides = rings.flat_map(|ring| ring.windows(2)).map(|ends| [ends[0], ends[1]]);
    let hint = Tracer::new(frame.clone(), earth).survey(sides);
    layer.hints.extend(hint.map_err(|error| advised(layer.blame(error), layer))?);
    Ok(())
}

fn run_on(ring: &mut [Point], frame: &Frame) -> Result<()> {
    if !frame.is_degrees() {
        return Ok(());
    }
    let mut last = ring[0][0];
    let first_turns = if last.abs() > 180.0 { whole_turns(last) } else { 0.0 };
    let mut turns = first_turns;
    for point in ring {
        frame.check(*point)?;
        let step = point[0] - std::mem::replace(&mut last, point[0]);
        match step.abs() {
            ..=180.0 => {}
            // From 180 to -180 is no way at all, or the whole way round.
            across if across < SURELY_ACROSS || across == 360.0 => {
                return Err(either_way_round(across));
            }
            _ => turns += whole_turns(step),
        }
        point[0] -= turns;
    }
    if turns != first_turns {
        return Err(Error::input("a ring goes around a pole, which a zone may not"));
    }
    Ok(())
}

/// Draws the features of a layer that was [prepared](prepare).
pub(super) struct Outliner<'a> {
    pub(super) frame: Frame,
    pub(super) space: &'a Space<'a>,
    pub(super) columns: &'a ZoneColumns<'a>,
    pub(super) compass: Compass,
    /// The points that only mark a polygon, as KML's labels do.
    pub(super) labels: usize,
}

impl Outliner<'_> {
    pub(super) fn polygons(&mut self, feature: &Feature) -> Result<Vec<Rings>> {
        if let Some(fault) = &feature.fault {
            return Err(*fault.clone());
        } else if feature.has_line() {
            return Err(Error::input("it is a line that is not closed, and so has no inside"));
        }
        let polygon = |rings: &[Vec<Point>]| rings.iter().map(|ring| self.follow(ring)).collect();
        let mut polygons: Vec<Rings> = feature.polygons().map(polygon).collect::<Result<_>>()?;
        let corners = || feature.polygons().flatten().flatten();
        let [low, high] = [(f64::MAX, f64::min as fn(_, _) -> _), (f64::MIN, f64::max)]
            .map(|(start, pick)| [0, 1].map(|k| corners().map(|at| at[k]).fold(start, pick)));
        for point in points(feature) {
            match self.columns.radius(feature)? {
                Some(radius) => {
                    let radius = radius.in_units(self.space.metres_a_unit)?;
                    polygons.push(vec![self.compass.circle(self.frame.convert(point)?, radius)?]);
                }
                None if (0..2).all(|k| (low[k]..=high[k]).contains(&point[k])) => self.labels += 1,
                None => {
                    return Err(Error::input(
                        "it is a point without a radius, which a column such as radius_m would give",
                    ));
                }
            }
        }
        if polygons.is_empty() {
            return Err(Error::input("it has no geometry"));
        }
        Ok(polygons)
    }

    fn follow(&self, ring: &[Point]) -> Result<Vec<Point>> {
        // Following two sides would give them corners enough.
        let has_corners = ring.windows(2).filter(|ends| ends[0] != ends[1]).count() > 2;
        let Some(earth) = self.space.earth.filter(|_| has_corners) else {
            return Ok(ring.to_vec());
        };
        let places = Vec::from_iter(ring.iter().map(|&[x, y]| [x, y, 0.0]));
        let traced = Tracer::new(self.frame.clone(), earth).trace(&places)?;
        Ok(traced.into_iter().map(|[x, y, _]| [x, y]).collect())
    }
}
