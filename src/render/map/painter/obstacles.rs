//! The terrain and the zones.

use super::Painter;
use crate::model::{Zone, sides};
use crate::render::map::layer::{GROUND, Layer, Mark, Style, ZONE};
use crate::render::map::projection::{Figure, range};
use crate::render::map::relief::Relief;
use crate::render::text::plain;
use crate::render::{Point, wording};

/// Corners of a zone that are closer than so many pixels make no difference, however close the look.
const GRAIN: f64 = 0.05;

impl Painter<'_> {
    pub(in crate::render::map) fn relief_layer(&self) -> Option<Layer> {
        let relief =
            Relief::new(self.routes.flight.terrain.as_ref()?, &self.projection, &self.frame)?;
        let [low, high] =
            relief.heights.map(|height| wording::height(self.network(), height.round()));
        let style = Style::Area { colour: GROUND, opacity: 0.6, rim: 0.0 };
        let layer =
            Layer::new("relief", &format!("Terrain, from {low} to {high}"), style, Vec::new());
        Some(Layer { image: Some(relief.image), ..layer })
    }

    /// The zones that come within a `margin` of the frame.
    pub(in crate::render::map) fn zone_layer(&self, margin: f64) -> Layer {
        let view = self.frame.with_margin(margin);
        let is_seen = |rings: &Vec<Vec<Point>>| {
            (0..2).all(|k| {
                let [low, high] = range(rings.iter().flatten().map(|&at| self.frame.pixel(at)[k]));
                low <= view[k][1] && view[k][0] <= high
            })
        };
        let mark = |zone: &Zone| {
            let polygons = zone.polygons().iter().map(|rings| self.outlines(rings)).filter(is_seen);
            let path: String =
                polygons.map(|rings| self.frame.path(&Figure::Rings(rings))).collect();
            let tip = format!("Zone\n{}", plain(zone.name()));
            (!path.is_empty()).then(|| Mark { tip, ..Mark::new(path) })
        };
        let style = Style::Area { colour: ZONE, opacity: 0.22, rim: 0.8 };
        Layer::new(
            "zones",
            "Zone to avoid",
            style,
            self.map.instance.zones().iter().filter_map(mark).collect(),
        )
    }

    fn outlines(&self, rings: &[Vec<Point>]) -> Vec<Vec<Point>> {
        let outline = |ring: &Vec<Point>| {
            let points = sides(ring).flat_map(|[a, b]| self.projection.line(&a, &b)).flatten();
            super::ground::thinned(points, GRAIN / self.frame.scale)
        };
        rings.iter().map(outline).collect()
    }
}
