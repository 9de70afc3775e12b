//! From layers of features to zones. None is skipped, even on request: the plan would lead through it.
//!
//! A zone is called by its name or id column, or else by its place in the file. Zones add to those of an
//! instance.

use super::choose;
use super::filter::{self, Subject};
use super::outlines::{self, Outliner};
use super::warnings;
use crate::error::{Error, Result};
use crate::io::arcs::Compass;
use crate::io::crs::Frame;
use crate::io::layer::{Feature, Layer, text_of};
use crate::io::options::ReadOptions;
use crate::io::remarks::Remarks;
use crate::io::table::nested;
use crate::io::table::zones::ZoneColumns;
use crate::io::text::counted;
use crate::model::{Earth, Polygon, Zone};
use crate::spelling::option;

/// The space that the zones are brought into.
pub(in crate::io) struct Space<'a> {
    /// The routes' frame, whose datum shift the zones may share.
    pub(in crate::io) routes: &'a Frame,
    pub(in crate::io) earth: Option<Earth>,
    pub(in crate::io) metres_a_unit: Option<f64>,
}

/// The zones of each layer that has any left, after its title.
pub(in crate::io) fn read(
    files: Vec<Vec<Layer>>,
    space: &Space,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Vec<(String, Vec<Zone>)>> {
    let mut layers = take(files, &options.avoid_layer)?;
    layers.iter_mut().for_each(nested::unfold);
    let has_volumes = layers.iter().any(|layer| zones_of(layer).any(|volumes| volumes.len() > 1));
    let subject = Subject {
        noun: if has_volumes { "volume" } else { "zone" },
        option: option!(avoid_where),
        filters: &options.avoid_where,
        includes: |_| true,
    };
    filter::apply(&mut layers, &subject, options, remarks)?;
    let mut found = Vec::new();
    for mut layer in layers {
        layer.features.retain(|feature| !feature.removed);
        if !layer.features.is_empty() {
            found.push((layer.title(), of_layer(&mut layer, space, options, remarks)?));
        }
        warnings::report_zones(&layer, options, remarks);
    }
    Ok(found)
}

/// All layers of each file, or those with these names where it has any such.
fn take(files: Vec<Vec<Layer>>, names: &[String]) -> Result<Vec<Layer>> {
    let is_missing = |name: &&String| !files.iter().any(|layers| choose::has_name(layers, name));
    if let Some(name) = names.iter().find(is_missing) {
        return Err(choose::no_such_layer(files.iter().flatten(), name));
    }
    let mut taken = Vec::new();
    for mut layers in files {
        if names.iter().any(|name| choose::has_name(&layers, name)) {
            layers.retain_mut(|layer| choose::keep_named(layer, names));
        }
        for layer in &mut layers {
            layer.fault.take().map_or(Ok(()), |fault| Err(advised(layer.blame(fault), layer)))?;
            layer.features.retain(|feature| !is_blank(feature));
        }
        if let [first, ..] = &layers[..]
            && layers.iter().all(|layer| layer.features.is_empty())
        {
            return Err(Error::input("there are no zones in it").in_file(&first.file));
        }
        taken.extend(layers.into_iter().filter(|layer| !layer.features.is_empty()));
    }
    Ok(taken)
}

fn is_blank(feature: &Feature) -> bool {
    let is_placeless = feature.parts.is_empty() && feature.fault.is_none() && feature.id.is_none();
    is_placeless && feature.cells.iter().all(|cell| text_of(&cell.1).is_none())
}

/// The features of each zone. Only the formats of airspace give several.
fn zones_of(layer: &Layer) -> impl Iterator<Item = &[Feature]> {
    layer.features.chunk_by(|a, b| layer.holds_zones && a.number == b.number)
}

fn of_layer(
    layer: &mut Layer,
    space: &Space,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Vec<Zone>> {
    warnings::check_system_column(layer)?;
    let frame = match space.earth {
        Some(_) => Frame::of_zones(layer, space.routes, options, remarks)?,
        None => Frame::Planar,
    };
    outlines::prepare(layer, &frame, space.earth)?;
    let mut hints = Vec::new();
    let columns = ZoneColumns::find(layer, options, &mut hints).map_err(|e| layer.blame(e))?;
    let compass = Compass::new(space.earth, space.metres_a_unit);
    let mut outliner = Outliner { frame, space, columns: &columns, compass, labels: 0 };
    let mut zones = Vec::new();
    let mut crossed = Vec::new();
    for volumes in zones_of(layer) {
        let name = columns.name(&volumes[0]);
        let polygons = volumes.iter().map(|volume| outliner.polygons(volume));
        let polygons = polygons.collect::<Result<Vec<_>>>();
        let zone = polygons
            .map_err(|error| name.iter().fold(error, |e, name| e.at(format_args!("zone {name:?}"))))
            .and_then(|polygons| {
                let name = name.unwrap_or_else(|| by_place(layer, &volumes[0]));
                Zone::new(name, polygons.into_iter().flatten())
            })
            .map_err(|error| advised(layer.blame_feature(&volumes[0], error), layer))?;
        let mut drawn = volumes.iter().flat_map(Feature::polygons);
        crossed.extend(drawn.any(Polygon::crosses_itself).then_some(&volumes[0]));
        zones.push(zone);
    }

    if !crossed.is_empty() {
        hints.push(format!(
            "the border of {} ({}) crosses itself; no way may cross it, but what it goes round twice \
             counts as outside",
            counted(crossed.len(), "zone"),
            layer.places(crossed)
        ));
    }
    let mut notes = vec![counted(zones.len(), "zone")];
    let bare = if space.earth.is_some() { "m" } else { "coordinate units" };
    if let Some(radius) = columns.describe_radius(bare) {
        notes[0] += &format!("; points are circles, with their {radius}");
    }
    if outliner.labels > 0 {
        let count = counted(outliner.labels, "point");
        notes.push(format!("skipped {count} without a radius, each on a polygon of its own zone"));
    }
    if columns.has_limits() {
        notes.push(format!(
            "a zone blocks at every height and at all times, whatever its limits, unless {} leaves \
             it out",
            option!(avoid_where)
        ));
    }
    layer.notes.splice(0..0, notes);
    layer.hints.extend(hints);
    Ok(zones)
}

/// What to call a zone that has no name and no id.
fn by_place(layer: &Layer, zone: &Feature) -> String {
    let file = layer.file.file_name().unwrap_or_default().to_string_lossy();
    format!("{} of {}", layer.place(zone), layer.name.as_deref().unwrap_or(&file))
}

/// Says how to go on without what cannot be read.
pub(super) fn advised(error: Error, layer: &Layer) -> Error {
    let by_layer = layer.name.is_some() || layer.features.iter().any(|f| !f.folders.is_empty());
    let or_layer = if by_layer { format!(" or {}", option!(avoid_layer)) } else { String::new() };
    error.advise(format!(
        "no zone is skipped, so mend it, or leave it out with {}{or_layer}",
        option!(avoid_where)
    ))
}
