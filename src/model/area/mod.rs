//! A reach that is given as polygons.

mod crossing;

use super::{check_coordinates, sides};
use crate::error::{Error, Result};

/// A point of the plane, or a longitude and a latitude.
type Point = [f64; 2];

/// The union of some polygons, in the network's own coordinates.
#[derive(Debug)]
pub(crate) struct Area {
    pub(crate) polygons: Vec<Polygon>,
}

/// The points inside an odd number of its rings, and those on them.
#[derive(Debug)]
pub(crate) struct Polygon {
    /// Each has three or more corners, and none twice in a row. The last is joined to the first.
    pub(crate) rings: Vec<Vec<Point>>,
    bounds: [Point; 2],
}

impl Area {
    pub(super) fn new(polygons: Vec<Vec<Vec<Point>>>) -> Result<Self> {
        let count = polygons.len();
        let polygon = |(number, rings)| match Polygon::new(rings) {
            Err(error) if count > 1 => Err(error.at(format_args!("part {number}"))),
            result => result,
        };
        let polygons = (1..).zip(polygons).map(polygon).collect::<Result<Vec<_>>>()?;
        if polygons.is_empty() {
            return Err(Error::input("the area has no polygon"));
        }
        Ok(Self { polygons })
    }

    /// One ring that is only drawn, and so need not be checked.
    pub(crate) fn of_outline(ring: Vec<Point>) -> Self {
        Self { polygons: vec![Polygon { bounds: bounds(ring.iter().copied()), rings: vec![ring] }] }
    }

    pub(crate) fn bounds(&self) -> [Point; 2] {
        bounds(self.polygons.iter().flat_map(|polygon| polygon.bounds))
    }

    /// The longest side of any polygon's box.
    pub(crate) fn size(&self) -> f64 {
        let side = |[low, high]: [Point; 2]| (high[0] - low[0]).max(high[1] - low[1]);
        self.polygons.iter().map(|polygon| side(polygon.bounds)).fold(0.0, f64::max)
    }
}

impl Polygon {
    pub(super) fn new(mut rings: Vec<Vec<Point>>) -> Result<Self> {
        for ring in &mut rings {
            check_coordinates(ring.as_flattened())?;
            ring.dedup();
            if ring.len() > 1 && ring.first() == ring.last() {
                ring.pop();
            }
        }
        if rings.is_empty() || rings.iter().any(|ring| ring.len() < 3) {
            return Err(Error::input("each ring of a polygon needs three or more corners"));
        }
        if let Some([x, y]) = crossing::find(&rings) {
            return Err(Error::input(format!(
                "the polygon crosses itself at ({x}, {y}); repair it, as a GIS's Fix Geometries \
                 or Make Valid does"
            )));
        }
        Ok(Self { bounds: bounds(rings.iter().flatten().copied()), rings })
    }

    /// Whether one of these closed rings crosses itself or another.
    pub(crate) fn crosses_itself(rings: &[Vec<Point>]) -> bool {
        let mut rings = rings.to_vec();
        for ring in &mut rings {
            ring.dedup();
            ring.pop();
        }
        crossing::find(&rings).is_some()
    }

    /// The lowest and the highest corner of its box.
    pub(crate) fn bounds(&self) -> [Point; 2] {
        self.bounds
    }

    /// The two ends of each side.
    pub(crate) fn sides(&self) -> impl Iterator<Item = [Point; 2]> + Clone {
        self.rings.iter().flat_map(|ring| sides(ring))
    }
}

fn bounds(points: impl Iterator<Item = Point>) -> [Point; 2] {
    points.fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], |[low, high], [x, y]| {
        [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
    })
}
