//! Points and polygons as sites.

use super::Ids;
use super::interior::interior_point;
use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::crs::{Frame, Frames};
use crate::io::layer::{Feature, Layer, Part, Point};
use crate::io::loaded::Remarks;
use crate::io::table::columns::Columns;
use crate::io::text::{counted, list};
use crate::model::Site;

/// A layer's sites, and for each the index of its feature.
pub(super) fn read(
    layer: &Layer,
    frames: &Frames,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<(Vec<Site>, Vec<usize>)> {
    let columns = Columns::find(layer, options).map_err(|error| layer.blame(error))?;
    let mut placed = Vec::new();
    for (index, feature) in layer.features.iter().enumerate() {
        placed.extend(places(feature, &frames.sites).into_iter().map(|place| (index, place)));
        if !feature.is_site()
            && feature.lines().next().is_none()
            && columns.is_required(feature) == Ok(true)
        {
            let error = Error::input("the site is required, but has no coordinates");
            return Err(layer.blame_feature(feature, error));
        }
    }
    let bare = if frames.earth.is_some() { "m" } else { "coordinate units" };
    let mut notes = vec![format!("{}; {}", counted(placed.len(), "site"), columns.describe(bare))];
    let ids =
        unique_ids(placed.iter().map(|&(index, _)| &layer.features[index]), &columns, &mut notes);

    let mut sites = Vec::with_capacity(placed.len());
    for (&(index, place), id) in placed.iter().zip(ids) {
        let feature = &layer.features[index];
        let site = site(id, place, feature, &columns, frames);
        sites.push(site.map_err(|error| layer.blame_feature(feature, error))?);
    }
    let polygons =
        layer.features.iter().filter(|f| f.is_site() && points(f).next().is_none()).count();
    if polygons > 0 {
        notes.push(format!("{} taken as a point inside", counted(polygons, "polygon")));
    }
    remarks.notes.extend(notes.iter().map(|note| format!("{}: {note}", layer.title())));
    Ok((sites, placed.into_iter().map(|(index, _)| index).collect()))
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

fn points(feature: &Feature) -> impl Iterator<Item = Point> {
    feature.parts.iter().filter_map(|part| match part {
        Part::Point(point) => Some(*point),
        _ => None,
    })
}

fn site(
    id: String,
    place: Point,
    feature: &Feature,
    columns: &Columns,
    frames: &Frames,
) -> Result<Site> {
    let facts = || {
        let radius = columns.radius(feature)?.in_units(frames.metres_a_unit)?;
        Ok((
            frames.sites.convert(place)?,
            radius,
            columns.cost(feature)?,
            columns.is_required(feature)?,
        ))
    };
    let (center, radius, cost, required) =
        facts().map_err(|error: Error| error.at(format_args!("site {id:?}")))?;
    Ok(Site::new(id, center, radius)?.with_cost(cost)?.with_required(required))
}

/// The first site with an id keeps it. Later ones get a suffix, and a site without an id its number.
fn unique_ids<'a>(
    features: impl Iterator<Item = &'a Feature>,
    columns: &Columns,
    notes: &mut Vec<String>,
) -> Vec<String> {
    let mut taken = Ids::default();
    let given =
        features.map(|feature| columns.id(feature).map(|id| (taken.claim(&id), id.into_owned())));
    let given: Vec<Option<(bool, String)>> = given.collect();
    let (mut repeated, mut missing) = (Vec::new(), Vec::new());
    let mut ids = Vec::with_capacity(given.len());
    for (index, id) in given.into_iter().enumerate() {
        ids.push(match id {
            Some((true, id)) => id,
            Some((false, id)) => {
                repeated.push(index);
                taken.unique(id)
            }
            None => {
                missing.push(index);
                taken.unique(format!("site-{}", index + 1))
            }
        });
    }
    for (changed, why) in [(repeated, "with a repeated id"), (missing, "without an id")] {
        if !changed.is_empty() {
            let names = list(changed.iter().map(|&index| &ids[index]));
            notes.push(format!("{} {why}, now {names}", counted(changed.len(), "site")));
        }
    }
    ids
}
