//! Points and polygons as sites.
//!
//! Each point of a multi-point is a site, and a feature with polygons and no point is one site inside them. A
//! required site without geometry is an error.

use std::collections::HashMap;

use super::choose::{Of, no_such_column};
use super::interior::interior_point;
use super::invalid::Invalid;
use super::{Ids, areas, ground, heights};
use crate::error::{Error, Result};
use crate::io::attributes::Attributes;
use crate::io::crs::{Frame, Frames};
use crate::io::layer::{Base, Feature, Layer, Part, Point};
use crate::io::options::ReadOptions;
use crate::io::quantity::number;
use crate::io::remarks::Remarks;
use crate::io::table::columns::Columns;
use crate::io::table::header::position;
use crate::io::text::{counted, list};
use crate::model::{Reach, Site, Terrain};
use crate::spelling::option;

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
    /// In metres above the sea.
    height: Option<f64>,
    id: String,
}

/// Reads the layers' sites, and takes their attributes away.
pub(super) fn read(
    layers: &mut [Layer],
    frames: &[Frames],
    terrain: Option<&Terrain>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Sites> {
    let chosen = [
        &options.id_column,
        &options.radius_column,
        &options.cost_column,
        &options.required_column,
        &options.elevation_column,
    ];
    let is_missing = |name: &&String| {
        !layers.is_empty() && layers.iter().all(|layer| position(&layer.columns, name).is_none())
    };
    if let Some(name) = chosen.into_iter().flatten().find(is_missing) {
        return Err(no_such_column(layers, name));
    }
    for (layer, frames) in layers.iter_mut().zip(frames).filter(|_| options.needs_elevations()) {
        if heights::settle(layer, Of::Sites, Feature::is_site, options)? {
            heights::check_unit(layer, &frames.sites, frames.metres_a_unit)?;
        }
    }
    check_polygons(layers, options)?;
    let mut all_columns = Vec::new();
    let mut placed = Vec::new();
    for (file, layer) in layers.iter().enumerate() {
        let mut hints = Vec::new();
        all_columns
            .push(Columns::find(layer, options, &mut hints).map_err(|error| layer.blame(error))?);
        remarks.hints.extend(hints.iter().map(|hint| format!("{}: {hint}", layer.title())));
        for (index, feature) in layer.features.iter().enumerate() {
            let places = places(feature, &frames[file].sites).into_iter();
            for (place, height) in places.zip(place_heights(feature)) {
                let terrain = terrain.filter(|_| options.needs_elevations() && !feature.removed);
                let height = ground::elevation(place, height, &frames[file], terrain)?;
                placed.push(Placed { height, file, feature, index, place, id: String::new() });
            }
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
        let taken = if options.has_polygon_reach() { "as a reach" } else { "as a point inside" };
        notes.extend(
            Some(polygons.count())
                .filter(|&count| count > 0)
                .map(|count| format!("{} taken {taken}", counted(count, "polygon"))),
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
        let mut sites = Vec::new();
        let mut invalid = Invalid::of(layer);
        for Placed { feature, place, height, id, .. } in placed {
            let site = || {
                if let Some(error) = number::uncomputed("id", id).filter(|_| layer.counts == "row")
                {
                    return Err(error);
                }
                let ball = || match columns.radius(feature)? {
                    Some(radius) => Reach::ball(radius.in_units(frames.metres_a_unit)?),
                    None => Ok(Reach::unlimited()),
                };
                let area =
                    options.has_polygon_reach().then(|| areas::reach(feature, &frames.sites));
                let reach = area.flatten().unwrap_or_else(ball)?;
                Ok((
                    frames.sites.convert(*place)?,
                    reach,
                    columns.cost(feature)?,
                    columns.is_required(feature)?,
                ))
            };
            let site = (!feature.removed).then(|| {
                let (center, reach, cost, required) =
                    site().map_err(|error| error.at(format_args!("site {id:?}")))?;
                let site =
                    Site::with_reach(id, center, reach)?.with_cost(cost)?.with_required(required);
                match height.filter(|_| options.needs_elevations()) {
                    Some(metres) => {
                        site.with_elevation(metres / frames.metres_a_unit.unwrap_or(1.0))
                    }
                    None => Ok(site),
                }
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
                "{}: {} removed {count} ({})",
                layer.title(),
                option!(where),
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

/// The height of each of a feature's [`places`], and its base. A polygon's is that of its highest corner.
fn place_heights(feature: &Feature) -> impl Iterator<Item = (Option<f64>, Base)> {
    let highest = std::iter::once_with(|| {
        let base = feature.bases.first().copied().unwrap_or_default();
        (feature.heights.iter().copied().reduce(f64::max), base)
    });
    feature.lone_points().map(|(_, height, base)| (height, base)).chain(highest)
}

/// Refuses options on polygons and radii that would do nothing.
fn check_polygons(layers: &[Layer], options: &ReadOptions) -> Result<()> {
    let sites =
        || layers.iter().flat_map(|layer| &layer.features).filter(|f| !f.removed && f.is_site());
    let has_radius = options.radius.is_some() || options.radius_column.is_some();
    let cause = match options.has_polygon_reach() {
        true if !sites().any(Feature::has_polygon) => {
            format!(
                "{} needs sites that are polygons, and there are none",
                option!(reach = "polygon")
            )
        }
        true if has_radius && options.candidates.is_none() && sites().all(Feature::has_polygon) => {
            format!(
                "with {} every site's reach is its polygon, so a radius does not apply",
                option!(reach = "polygon")
            )
        }
        _ => return Ok(()),
    };
    Err(Error::input(cause))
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
    let mut taken = Ids::default();
    let mut changed = Vec::new();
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
