//! How the options for zones apply to an instance.

use std::collections::HashSet;

use super::assemble::zones::{self, Space};
use super::crs::Frame;
use super::layer::{Layer, Point};
use super::options::ReadOptions;
use super::remarks::Remarks;
use super::text::{counted, list};
use crate::error::{Error, Result};
use crate::model::{Instance, Routes, Site, Zone};
use crate::spelling::{first_given, option};

/// Refuses the options that need zones where there are none, and those that zones do not combine with.
pub(super) fn check(options: &ReadOptions, has_zones: bool) -> Result<()> {
    let of_zones = first_given([
        (option!(avoid_where), !options.avoid_where.is_empty()),
        (option!(avoid_layer), !options.avoid_layer.is_empty()),
        (option!(avoid_crs), options.avoid_crs.is_some()),
    ]);
    let other =
        options.region().or(options.has_polygon_reach().then(|| option!(reach = "polygon")));
    Err(Error::input(match (has_zones, of_zones, other) {
        (false, Some(option), _) => {
            format!("{option} is for files of zones; give {} too", option!(avoid))
        }
        (true, _, Some(other)) => format!("{} does not combine with {other}", option!(avoid)),
        _ => return Ok(()),
    }))
}

/// The zones of some files, in the instance's coordinates. The `frame` is that of its routes.
pub(super) fn read(
    files: Vec<Vec<Layer>>,
    instance: &Instance,
    frame: &Frame,
    metres_a_unit: Option<f64>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Vec<Zone>> {
    if files.is_empty() {
        return Ok(Vec::new());
    }
    let refusal = |kind: &str, option| {
        Error::input(format!("the input is {kind}, to which {option} does not apply"))
    };
    let routes = instance.routes().ok_or_else(|| refusal("a matrix", option!(avoid)))?;
    let earth = routes.network.earth();
    routes.network.refuse_region(option!(avoid))?;
    if routes.network.dimension() != 2 {
        return Err(refusal("not of dimension 2", option!(avoid)));
    } else if earth.is_none() && options.avoid_crs.is_some() {
        return Err(refusal("in plain coordinates", option!(avoid_crs)));
    }
    let space = Space { routes: frame, earth, metres_a_unit };
    let layers = zones::read(files, &space, options, remarks)?;
    let is_elsewhere = |zones: &[Zone]| {
        are_elsewhere(zones.iter().flat_map(Zone::polygons).flatten().flatten(), routes)
    };
    for (title, _) in layers.iter().filter(|layer| is_elsewhere(&layer.1)) {
        remarks.hints.push(format!(
            "{title}: its zones are all away from the routes and the sites; if they should not be, \
             check their coordinate system, and the order of their coordinates"
        ));
    }
    Ok(layers.into_iter().flat_map(|layer| layer.1).collect())
}

/// Adds zones to any that the instance has, and leaves out the sites inside them. Candidates may have come since
/// it got its own.
pub(super) fn apply(
    instance: Instance,
    added: Vec<Zone>,
    remarks: &mut Remarks,
) -> Result<Instance> {
    let own = instance.zones().to_vec();
    if own.is_empty() && added.is_empty() {
        return Ok(instance);
    } else if !own.is_empty() {
        remarks.notes.push(format!("the instance has {} of its own", counted(own.len(), "zone")));
    }
    let count = instance.site_count();
    let mut gone: Vec<String> = listed(&instance).map(Into::into).collect();
    let instance = instance.with_zones(own.into_iter().chain(added))?;
    let kept: HashSet<&str> = listed(&instance).collect();
    gone.retain(|id| !kept.contains(id.as_str()));
    if !gone.is_empty() {
        let sites = counted(gone.len(), "site");
        remarks.notes.push(format!("left out {sites} for lying in a zone: {}", list(&gone)));
    }
    if let candidates @ 1.. = count - instance.site_count() - gone.len() {
        let candidates = counted(candidates, "candidate site");
        remarks.notes.push(format!("left out {candidates} for lying in a zone"));
    }
    Ok(instance)
}

/// The ids of the sites that are no placed candidates.
fn listed(instance: &Instance) -> impl Iterator<Item = &str> {
    instance.sites().unwrap_or_default().iter().filter(|site| site.number().is_none()).map(Site::id)
}

/// Whether the box around some corners is further from that around the routes and the sites than the latter is wide.
/// Zones in the wrong coordinates would block nothing, and so nothing else would show the mistake.
pub(super) fn are_elsewhere<'a>(corners: impl Iterator<Item = &'a Point>, routes: &Routes) -> bool {
    let first = routes.network.vertex(0)[0];
    let turn = if routes.network.earth().is_some() { 360.0 } else { 0.0 };
    let widen = |[low, high]: [Point; 2], at: &[f64]| {
        let x = at[0] - turn * ((at[0] - first) / 360.0).round();
        [[low[0].min(x), low[1].min(at[1])], [high[0].max(x), high[1].max(at[1])]]
    };
    let empty = [[f64::MAX; 2], [f64::MIN; 2]];
    let places = routes.network.vertices().chain(routes.sites.iter().map(Site::center));
    let [low, high] = places.fold(empty, widen);
    let [from, to] = corners.map(|corner| &corner[..]).fold(empty, widen);
    let width = (high[0] - low[0]).max(high[1] - low[1]);
    (0..2).any(|k| from[k] > high[k] + width || to[k] < low[k] - width)
}
