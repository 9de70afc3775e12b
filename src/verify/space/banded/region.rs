//! An area with its boxes, its step and its tolerance.

use crate::model::{Area, Shape, Site};
use crate::verify::space::earth::Globe;
use crate::verify::space::flat::{Point, Side, box_around};
use crate::verify::space::index::Bubble;
use crate::verify::space::measures::Measures;

/// An area reaches beyond its sides by this share of its size, and by this many steps.
const TOLERANCE_SHARE: f64 = 1e-9;
const TOLERANCE_STEPS: f64 = 10.0;

/// No degree is longer, in metres.
const DEGREE: f64 = 111_700.0;

/// The region of each site whose reach is an area.
pub(in crate::verify::space) struct Regions<'a>(Vec<Option<Box<Region<'a>>>>);

impl<'a> Regions<'a> {
    pub(in crate::verify::space) fn new(sites: &'a [Site], measures: &Measures) -> Self {
        let region = |site: &'a Site| match &site.reach().0 {
            Shape::Area(area) => Some(Box::new(Region::new(area, measures))),
            _ => None,
        };
        Self(sites.iter().map(region).collect())
    }

    pub(in crate::verify::space) fn of_site(&self, site: u32) -> Option<&Region<'a>> {
        self.0[site as usize].as_deref()
    }
}

pub(in crate::verify::space) struct Region<'a> {
    pub(super) parts: Vec<BoxedPolygon<'a>>,
    pub(in crate::verify::space) size: f64,
    pub(super) step: f64,
    /// How far outside the sides its rim is.
    pub(in crate::verify::space) tolerance: f64,
}

pub(super) struct BoxedPolygon<'a> {
    rings: &'a [Vec<Point>],
    /// The lowest and the highest corner of its box.
    pub(super) corners: [Point; 2],
}

impl<'a> Region<'a> {
    fn new(area: &'a Area, measures: &Measures) -> Self {
        let mut parts = Vec::new();
        let mut size = 0.0f64;
        for polygon in &area.polygons {
            let corners @ [low, high] = box_around(polygon.rings.iter().flatten());
            size = size.max(high[0] - low[0]).max(high[1] - low[1]);
            parts.push(BoxedPolygon { rings: &polygon.rings, corners });
        }
        let step = measures.area_step(size);
        Self { parts, size, step, tolerance: TOLERANCE_SHARE * size + TOLERANCE_STEPS * step }
    }

    pub(in crate::verify::space) fn bubble(&self, globe: Option<&Globe>) -> Bubble {
        let [low, high] = box_around(self.parts.iter().flat_map(|part| &part.corners));
        let [x, y] = [0, 1].map(|k| low[k].midpoint(high[k]));
        let pad = 2.0 * self.tolerance;
        let across = (high[0] - x).max(x - low[0]) + pad;
        let up = (high[1] - y).max(y - low[1]) + pad;
        let (center, outer) = match globe {
            Some(globe) => (globe.cartesian([x, y]), DEGREE * (up + across * y.to_radians().cos())),
            None => ([x, y, 0.0], up + across),
        };
        Bubble { center, inner: 0.0, outer }
    }
}

impl BoxedPolygon<'_> {
    /// The sides of all its rings.
    pub(super) fn border(&self) -> impl Iterator<Item = Side> {
        self.rings.iter().flat_map(|ring| {
            let closing = [ring[ring.len() - 1], ring[0]];
            ring.windows(2).map(|ends| [ends[0], ends[1]]).chain([closing])
        })
    }
}
