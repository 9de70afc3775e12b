//! From layers of features to one instance.

pub(super) mod adjust;
mod ids;
mod interior;
mod routes;
mod sites;
mod swap;

pub(super) use ids::Ids;

use super::ReadOptions;
use super::crs::Frames;
use super::layer::{Feature, Layer};
use super::loaded::{Attributes, Remarks};
use super::text::{counted, list};
use crate::error::{Error, Result};
use crate::model::Instance;

pub(super) struct Assembled {
    pub(super) instance: Instance,
    pub(super) attributes: Attributes,
    /// The instance's unit of length, if it is known.
    pub(super) metres_a_unit: Option<f64>,
}

/// Takes the routes from the `main` file's layers, and the sites from the `other` file's if there
/// is one.
pub(super) fn assemble(
    mut main: Vec<Layer>,
    mut other: Option<Vec<Layer>>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Assembled> {
    let has_own_sites = other.is_none() && options.candidates.is_none();
    let routes_at =
        choose(&main, options.routes_layer.as_deref(), "routes", has_routes)?.unwrap_or(0);
    let joined = !has_own_sites && routes::join_waypoints(&mut main[routes_at])?;
    let site_layers = other.as_ref().unwrap_or(&main);
    let sites_at = choose(site_layers, options.sites_layer.as_deref(), "sites", has_sites)?;
    let route_layer = &main[routes_at];
    let site_layer = sites_at.map(|at| &site_layers[at]).filter(|layer| has_sites(layer));
    if !has_routes(route_layer) {
        return Err(route_layer.blame(Error::input(NO_ROUTES)));
    }
    if site_layer.is_none() && (other.is_some() || has_own_sites) {
        let cause = if other.is_some() { NO_SITES } else { NO_OWN_SITES };
        return Err(site_layers[sites_at.unwrap_or(0)].blame(Error::input(cause)));
    }

    let shared = site_layer.is_some_and(|layer| std::ptr::eq(layer, route_layer));
    let frames = Frames::settle(route_layer, site_layer, other.is_some(), options, remarks)?;
    let mut site_remarks = Remarks::default();
    let sites = site_layer.map(|layer| sites::read(layer, &frames, options, &mut site_remarks));
    let (sites, origins) = sites.transpose()?.unwrap_or_default();
    let network = routes::read(route_layer, &sites, &frames, remarks)?;
    note_skipped(route_layer, true, shared || joined, remarks);
    remarks.notes.append(&mut site_remarks.notes);
    remarks.hints.append(&mut site_remarks.hints);
    if let Some(layer) = site_layer {
        if !shared {
            note_skipped(layer, false, true, remarks);
        }
        remarks.hints.extend(swap::hint(&network, &sites, layer, &frames));
    }

    let site_layer = sites_at.map(|at| &mut other.as_mut().unwrap_or(&mut main)[at]);
    let attributes = site_layer.map(|layer| Attributes::take(layer, &sites, origins));
    Ok(Assembled {
        instance: Instance::new(network, sites)?,
        attributes: attributes.unwrap_or_default(),
        metres_a_unit: frames.metres_a_unit,
    })
}

const NO_ROUTES: &str = "there are no lines to take as routes, so the network is empty; the first \
    file holds the routes and --sites the sites, and waypoints need a column \"route\" to join them";
const NO_SITES: &str = "there are no points or polygons to take as sites";
const NO_OWN_SITES: &str = "there are no points to take as sites; give a file of them with --sites, \
    or place some with --candidates";

fn has_routes(layer: &Layer) -> bool {
    layer.ends.is_some() || layer.features.iter().any(|feature| feature.lines().next().is_some())
}

fn has_sites(layer: &Layer) -> bool {
    layer.features.iter().any(Feature::is_site)
}

/// The layer with the given name, else the only one that `fits`.
fn choose(
    layers: &[Layer],
    name: Option<&str>,
    what: &str,
    fits: fn(&Layer) -> bool,
) -> Result<Option<usize>> {
    let names: Vec<String> = layers.iter().filter_map(|layer| layer.name.clone()).collect();
    let in_file = |cause: String| match layers.first() {
        Some(layer) => Error::input(cause).in_file(&layer.file),
        None => Error::input(cause),
    };
    let possible: Vec<usize> = match name {
        Some(name) => vec![super::table::header::position(&names, name).ok_or_else(|| {
            in_file(format!("there is no layer {name:?}; the layers are {}", list(&names)))
        })?],
        None => (0..layers.len())
            .filter(|&at| layers[at].fault.is_some() || fits(&layers[at]))
            .collect(),
    };
    if let Some((layer, fault)) =
        possible.iter().find_map(|&at| Some((at, layers[at].fault.clone()?)))
    {
        return Err(layers[layer].blame(fault));
    }
    match possible.as_slice() {
        [] | [_] => Ok(possible.first().copied()),
        several => Err(in_file(format!(
            "the {what} could be in any of the layers {}; choose one with --{what}-layer",
            list(several.iter().filter_map(|&at| layers[at].name.as_ref()))
        ))),
    }
}

/// Passes on the reader's notes, and says which of a layer's features went unused.
fn note_skipped(layer: &Layer, took_routes: bool, took_sites: bool, remarks: &mut Remarks) {
    /// Places that a note names.
    const NAMED: usize = 5;
    remarks.notes.extend(layer.notes.iter().map(|note| format!("{}: {note}", layer.title())));
    let mut note = |why: &str, skipped: &dyn Fn(bool, bool) -> bool| {
        let features = layer.features.iter();
        let mut features = features.filter(|f| skipped(f.lines().next().is_some(), f.is_site()));
        let named: Vec<String> = features.by_ref().take(NAMED).map(|f| layer.place(f)).collect();
        let more = features.count();
        if !named.is_empty() {
            let count = counted(named.len() + more, "feature");
            let places = named.join(", ") + if more > 0 { ", …" } else { "" };
            remarks.notes.push(format!("{}: skipped {count} {why} ({places})", layer.title()));
        }
    };
    note("without geometry", &|line, site| !line && !site && layer.ends.is_none());
    note("with points or polygons, which are not routes", &|line, site| {
        site && !line && !took_sites
    });
    note("with lines, which are not sites", &|line, site| line && !site && !took_routes);
}
