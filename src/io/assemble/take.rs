//! Taking the layer of routes and the layers of sites out of their files.

use super::choose::{self, has_only_faults, has_routes, has_sites};
use super::heights::{self, Of};
use super::sift::{self, Subject};
use super::{doubts, fixes, points, waypoints};
use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::layer::{Feature, Layer};
use crate::io::loaded::Remarks;
use crate::io::text::list;

const NO_ROUTES: &str = "there are no lines to take as routes, so the network is empty; the first \
    file holds the routes and --sites the sites, and --waypoints or --route-column joins points into routes";
const NO_POINTS: &str =
    "there are no points to cover; without --cover points its lines are covered";
const NO_SITES: &str = "there are no points or polygons to take as sites";
const NO_OWN_SITES: &str = "there are no points to take as sites; give a file of them with --sites, \
    or place some with --candidates";

/// The layer of what must be covered.
pub(super) struct Taken {
    pub(super) layer: Layer,
    /// Whether its file has sites too.
    pub(super) shared: bool,
    /// Whether its altitudes are third coordinates that were taken for metres.
    pub(super) has_third: bool,
}

/// Takes the layer of routes out of the main file, and leaves its sites in its place unless those
/// are `apart`.
pub(super) fn routes(
    main: &mut [Layer],
    apart: bool,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Taken> {
    let must_join = options.waypoints || options.route_column.is_some();
    if must_join && options.points {
        return Err(Error::input(
            "--cover points cannot be combined with --waypoints or --route-column",
        ));
    }
    let may_join = !options.points && (must_join || apart || options.candidates.is_some());
    let tests: &[fn(&Layer) -> bool] = match (must_join || options.points, may_join) {
        (true, _) => &[has_sites, has_only_faults],
        (_, true) => &[has_routes, has_only_faults, has_sites],
        _ => &[has_routes, has_only_faults],
    };
    let name = options.routes_layer.as_deref();
    let at = choose::layer(main, name, "routes", tests)?.unwrap_or(0);
    let broken =
        main.iter().enumerate().filter(|&(other, layer)| other != at && has_only_faults(layer));
    let broken: Vec<String> = broken.filter_map(|(_, layer)| layer.name.clone()).collect();
    let sites = if apart { Layer::default() } else { choose::without_routes(&mut main[at]) };
    let mut layer = std::mem::replace(&mut main[at], sites);
    if name.is_none() && !broken.is_empty() {
        layer.hints.push(format!("nothing could be read in the other layers {}", list(broken)));
    }
    choose::narrow(&mut layer, name);

    let has_lines = !must_join && layer.features.iter().any(Feature::has_line);
    let (noun, includes): (_, fn(&Feature) -> bool) = match has_lines {
        _ if options.points => ("point", Feature::is_site),
        true => ("route", Feature::has_line),
        false => (if layer.ends.is_some() { "route" } else { "waypoint" }, |_| true),
    };
    let subject =
        Subject { noun, flag: "--routes-where", filters: &options.routes_where, includes };
    sift::filter(std::slice::from_mut(&mut layer), &subject, options, remarks)?;
    layer.features.retain(|feature| !feature.removed);
    doubts::check_system_column(&mut layer)?;
    let wanted: fn(&Feature) -> bool = match has_lines && !options.points {
        true => Feature::has_line,
        false => |feature| !feature.parts.is_empty(),
    };
    if options.flight.needs_altitudes() && layer.ends.is_some() {
        return Err(layer.blame(Error::input(
            "routes that only name their ends have no altitudes; give one with --altitude",
        )));
    }
    let has_third = options.flight.needs_altitudes()
        && heights::settle(&mut layer, Of::Routes, wanted, options)?;
    if options.points {
        points::take(&mut layer);
        if options.candidates.is_some() && options.sites_layer.is_none() {
            main[at].features.clear();
        }
    }
    if may_join && waypoints::join(&mut layer, options, remarks)? && options.sites_layer.is_none() {
        main[at].features.clear();
    }
    if !options.planar && !options.points {
        fixes::remove(&mut layer);
    }
    if options.flight.needs_altitudes() {
        heights::check_origins(&mut layer);
    }
    if !has_routes(&layer) || (options.points && layer.ends.is_some()) {
        sift::Invalid::of(&layer).settle(has_sites(&layer), options, remarks)?;
        return Err(layer.blame(Error::input(if options.points { NO_POINTS } else { NO_ROUTES })));
    }
    Ok(Taken { layer, shared: has_sites(&main[at]), has_third })
}

/// The layer of sites in each file. Only some of several files need have the layer that is named.
pub(super) fn sites(
    files: Vec<Vec<Layer>>,
    apart: bool,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Vec<Layer>> {
    let name = options.sites_layer.as_deref();
    if let Some(name) =
        name.filter(|name| !files.iter().any(|layers| choose::has_name(layers, name)))
    {
        return Err(choose::no_such_layer(files.iter().flatten(), name));
    }
    let mut chosen = Vec::new();
    for mut layers in files {
        let name = name.filter(|name| choose::has_name(&layers, name));
        let tests: &[fn(&Layer) -> bool] = if apart || options.candidates.is_none() {
            &[has_sites, has_only_faults]
        } else {
            &[has_sites]
        };
        let at = choose::layer(&layers, name, "sites", tests)?.unwrap_or(0);
        let mut layer = layers.swap_remove(at);
        choose::narrow(&mut layer, name);
        if has_sites(&layer) {
            chosen.push(layer);
        } else if apart || options.candidates.is_none() {
            if apart || !options.skip_invalid {
                sift::Invalid::of(&layer).settle(false, options, remarks)?;
            }
            return Err(layer.blame(Error::input(if apart { NO_SITES } else { NO_OWN_SITES })));
        }
    }
    let subject = Subject {
        noun: "site",
        flag: "--where",
        filters: &options.sites_where,
        includes: Feature::is_site,
    };
    sift::filter(&mut chosen, &subject, options, remarks)?;
    chosen.iter_mut().try_for_each(doubts::check_system_column)?;
    Ok(chosen)
}
