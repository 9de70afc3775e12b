//! Points and polygons as sites.

use std::collections::HashMap;

use super::Ids;
use super::interior::interior_point;
use super::sift::{Invalid, no_such_column};
use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::crs::{Frame, Frames};
use crate::io::layer::{Feature, Layer, Part, Point};
use crate::io::loaded::{Attributes, Remarks};
use crate::io::table::columns::Columns;
use crate::io::table::header::position;
use crate::io::table::number;
use crate::io::text::{counted, list};
use crate::model::Site;

/// The sites of all files.
#[derive(Default)]
pub(super) struct Sites {
    pub(super) of_files: Vec<Vec<Site>>,
    pub(super) attributes: Attributes,
    /// The places of the sites that were left out, where a route may still end.
    pub(super) left_out: HashMap<String, Point>,
}

/// A feature's place, and the id that it gets.
struct Placed<'a> {
    file: usize,
    feature: &'a Feature,
    index: usize,
    place: Point,
    id: String,
}

/// Reads the layers' sites, and takes their attributes away.
pub(super) fn read(
    layers: &mut [Layer],
    frames: &[Frames],
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Sites> {
    let chosen = [
        &options.id_column,
        &options.radius_column,
        &options.cost_column,
        &options.required_column,
    ];
    let is_missing = |name: &&String| {
        !layers.is_empty() && layers.iter().all(|layer| position(&layer.columns, name).is_none())
    };
    if let Some(name) = chosen.into_iter().flatten().find(is_missing) {
        return Err(no_such_column(layers, name));
    }
    let (mut all_columns, mut placed) = (Vec::new(), Vec::new());
    for (file, layer) in layers.iter().enumerate() {
        let mut hints = Vec::new();
        all_columns
            .push(Columns::find(layer, options, &mut hints).map_err(|error| layer.blame(error))?);
        remarks.hints.extend(hints.iter().map(|hint| format!("{}: {hint}", layer.title())));
        for (index, feature) in layer.features.iter().enumerate() {
            let places = places(feature, &frames[file].sites).into_iter();
            placed.extend(places.map(|place| Placed {
                file,
                feature,
                index,
                place,
                id: String::new(),
            }));
        }
    }
    let id_notes = give_ids(&mut placed, &all_columns);

    let mut found = Sites::default();
    for (file, (layer, columns)) in layers.iter().zip(&all_columns).enumerate() {
        let own = placed.iter().filter(|placed| placed.file == file);
        let sites = found.of_layer(own, layer, columns, &frames[file], options, remarks)?;
        let bare = if frames[file].earth.is_some() { "m" } else { "coordinate units" };
        let mut notes =
            vec![format!("{}; {}", counted(sites.len(), "site"), columns.describe(bare))];
        notes.extend(id_notes.iter().filter(|note| note.0 == file).map(|note| note.1.clone()));
        let polygons = layer
            .features
            .iter()
            .filter(|f| !f.removed && f.is_site() && points(f).next().is_none());
        notes.extend(
            Some(polygons.count())
                .filter(|&count| count > 0)
                .map(|count| format!("{} taken as a point inside", counted(count, "polygon"))),
        );
        remarks.notes.extend(notes.iter().map(|note| format!("{}: {note}", layer.title())));
        found.of_files.push(sites);
        if !columns.has_costs() && all_columns.iter().any(Columns::has_costs) {
            remarks.hints.push(format!(
                "{}: its sites cost 1 each, while another file's have costs",
                layer.title()
            ));
        }
    }
    let names: Vec<Option<usize>> = all_columns.iter().map(|columns| columns.name).collect();
    let origins =
        placed.into_iter().map(|placed| (placed.id, [placed.file, placed.index])).collect();
    found.attributes = Attributes::take(layers, &names, origins);
    Ok(found)
}

impl Sites {
    /// One layer's sites.
    fn of_layer<'a>(
        &mut self,
        placed: impl Iterator<Item = &'a Placed<'a>>,
        layer: &'a Layer,
        columns: &Columns,
        frames: &Frames,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<Vec<Site>> {
        let (mut sites, mut invalid) = (Vec::new(), Invalid::of(layer));
        for Placed { feature, place, id, .. } in placed {
            let site = || {
                if let Some(error) = number::uncomputed("id", id).filter(|_| layer.counts == "row")
                {
                    return Err(error);
                }
                let radius = columns.radius(feature)?.in_units(frames.metres_a_unit)?;
                Ok((
                    frames.sites.convert(*place)?,
                    radius,
                    columns.cost(feature)?,
                    columns.is_required(feature)?,
                ))
            };
            let site = (!feature.removed).then(|| {
                let (center, radius, cost, required) =
                    site().map_err(|error| error.at(format_args!("site {id:?}")))?;
                Ok(Site::new(id, center, radius)?.with_cost(cost)?.with_required(required))
            });
            match site {
                Some(Ok(site)) => sites.push(site),
                left_out => {
                    left_out
                        .and_then(Result::err)
                        .into_iter()
                        .for_each(|error| invalid.add(feature, error));
                    self.left_out
                        .extend(frames.sites.convert(*place).ok().map(|place| (id.clone(), place)));
                }
            }
        }
        let is_required = |feature: &&Feature| columns.is_required(feature) == Ok(true);
        let placeless = layer
            .features
            .iter()
            .filter(|f| !f.removed && f.fault.is_none() && !f.is_site() && !f.has_line());
        if let Some(feature) = placeless.into_iter().find(is_required) {
            return Err(layer.blame_feature(
                feature,
                Error::input("the site is required, but has no coordinates"),
            ));
        }
        let removed: Vec<&Feature> =
            layer.features.iter().filter(|f| f.removed).filter(is_required).collect();
        if !removed.is_empty() {
            let count = counted(removed.len(), "required site");
            remarks.hints.push(format!(
                "{}: --where removed {count} ({})",
                layer.title(),
                layer.places(removed)
            ));
        }
        let is_needed =
            |feature: &Feature| options.skip_invalid && !feature.slipped && is_required(&feature);
        invalid.refuse(is_needed, "the site is required, so it cannot be skipped")?;
        invalid.settle(!sites.is_empty(), options, remarks).map(|()| sites)
    }
}

/// Each of a feature's points, or failing those one point inside its polygons.
pub(super) fn places(feature: &Feature, frame: &Frame) -> Vec<Point> {
    let mut places: Vec<Point> = points(feature).collect();
    if places.is_empty() {
        let polygons = feature.parts.iter().filter_map(|part| match part {
            Part::Polygon(rings) => Some(rings),
            _ => None,
        });
        places.extend(interior_point(polygons, frame.is_degrees()));
    }
    places
}

pub(super) fn points(feature: &Feature) -> impl Iterator<Item = Point> {
    feature.parts.iter().filter_map(|part| match part {
        Part::Point(point) => Some(*point),
        _ => None,
    })
}

/// The first site with an id keeps it, among those that no filter removed. Later ones get a suffix,
/// and a site without an id its number. Returns notes on those, each with its file.
fn give_ids(placed: &mut [Placed], columns: &[Columns]) -> Vec<(usize, String)> {
    let mut order: Vec<usize> = (0..placed.len()).collect();
    order.sort_by_key(|&at| placed[at].feature.removed);
    let (mut taken, mut changed) = (Ids::default(), Vec::new());
    order.retain(|&at| {
        placed[at].id = columns[placed[at].file].id(placed[at].feature).unwrap_or_default().into();
        placed[at].id.is_empty() || !taken.claim(&placed[at].id)
    });
    for at in order {
        let Placed { id, file, feature, .. } = &mut placed[at];
        let why = if id.is_empty() { "without an id" } else { "with a repeated id" };
        *id = taken.unique(if id.is_empty() { format!("site-{}", at + 1) } else { id.clone() });
        changed.extend((!feature.removed).then(|| (*file, why, id.clone())));
    }
    changed.sort_by_key(|change| (change.0, change.1));
    let groups = changed.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
    groups
        .map(|all| {
            (
                all[0].0,
                format!(
                    "{} {}, now {}",
                    counted(all.len(), "site"),
                    all[0].1,
                    list(all.iter().map(|change| &change.2))
                ),
            )
        })
        .collect()
}
