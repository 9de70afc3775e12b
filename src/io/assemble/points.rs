//! Points as what must be covered.

use super::interior::interior_point;
use crate::error::Error;
use crate::io::layer::{Feature, Layer, Part, Stated, text_of};
use crate::io::text::counted;
use crate::spelling::option;

/// Turns each point into a line of that one point, and a feature of polygons into a point inside.
/// Lines are left out.
pub(super) fn take(layer: &mut Layer) {
    let lines: Vec<&Feature> =
        layer.features.iter().filter(|f| f.has_line() && !f.is_site()).collect();
    let count = lines.len();
    let places = layer.places(lines);
    if count > 0 {
        layer.notes.push(format!(
            "skipped {} with lines, which are not points ({places})",
            counted(count, "feature")
        ));
    }
    layer.features.retain(|feature| feature.is_site() || !feature.has_line());
    let mut polygons = 0;
    for feature in &mut layer.features {
        let mut points: Vec<_> = feature.lone_points().collect();
        if points.is_empty() {
            let rings = feature.parts.iter().filter_map(|part| {
                if let Part::Polygon(rings) = part { Some(rings) } else { None }
            });
            let inside = interior_point(rings, layer.stated == Stated::Degrees);
            let base = feature.bases.first().copied().unwrap_or_default();
            points.extend(inside.map(|at| (at, feature.heights.first().copied(), base)));
            polygons += points.len();
        }
        let is_filled = feature.cells.iter().any(|cell| text_of(&cell.1).is_some());
        if points.is_empty() && is_filled && feature.fault.is_none() {
            feature.refuse(Error::input("the point has no coordinates, and so cannot be covered"));
        }
        feature.parts = points.iter().map(|point| Part::Line(vec![point.0])).collect();
        feature.heights = points.iter().filter_map(|point| point.1).collect();
        feature.bases = points.iter().map(|point| point.2).collect();
    }
    if polygons > 0 {
        layer.hints.push(format!(
            "{} taken as a point inside, and only that is covered; {} covers every point",
            counted(polygons, "polygon"),
            option!(cover = "areas")
        ));
    }
}
