//! The reaches, gaps and holes in a plan that `solve` wrote. They are neither sites nor routes.

use crate::io::layer::Layer;
use crate::io::text::counted;

/// Removes them from a layer of any format, as a GIS may have saved the plan in another.
pub(in crate::io) fn skip(layer: &mut Layer) {
    if let Some(role) = layer.columns.iter().position(|name| name == "routecover_role") {
        skip_by(layer, role);
    }
}

/// Removes those that a column names so.
pub(in crate::io) fn skip_by(layer: &mut Layer, role: usize) {
    let count = layer.features.len();
    layer
        .features
        .retain(|feature| !matches!(feature.text(role).as_deref(), Some("reach" | "gap" | "hole")));
    if layer.features.len() < count {
        let drawn = counted(count - layer.features.len(), "feature");
        layer.notes.push(format!("skipped {drawn} of an earlier plan's reaches and gaps"));
    }
}
