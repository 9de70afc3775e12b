//! Taking the layer of routes and the layers of sites out of their files.

use super::choose::{self, Of, has_only_faults, has_routes, has_sites};
use super::filter::{self, Subject};
use super::heights;
use super::invalid::Invalid;
use super::{fixes, points, polygons, warnings, waypoints};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer};
use crate::io::options::ReadOptions;
use crate::io::remarks::Remarks;
use crate::io::text::list;
use crate::spelling::option;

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
    let covers_lines = !options.covers_points() && !options.covers_areas();
    if must_join && !covers_lines {
        return Err(Error::input(format!(
            "{} cannot be combined with {} or {}",
            if options.covers_areas() {
                option!(cover = "areas")
            } else {
                option!(cover = "points")
            },
            option!(waypoints = true),
            option!(route_column)
        )));
    }
    let may_join = covers_lines && (must_join || apart || options.candidates.is_some());
    let tests: &[fn(&Layer) -> bool] = match (must_join || options.covers_points(), may_join) {
        _ if options.covers_areas() => &[polygons::has_any, has_only_faults],
        (true, _) => &[has_sites, has_only_faults],
        (_, true) => &[has_routes, has_only_faults, has_sites],
        _ => &[has_routes, has_only_faults],
    };
    let name = options.routes_layer.as_deref();
    let at = choose::layer(main, name, Of::Routes, tests)?.unwrap_or(0);
    let broken =
        main.iter().enumerate().filter(|&(other, layer)| other != at && has_only_faults(layer));
    let broken: Vec<String> = broken.filter_map(|(_, layer)| layer.name.clone()).collect();
    let sites = if apart { Layer::default() } else { choose::without_routes(&mut main[at]) };
    let mut layer = std::mem::replace(&mut main[at], sites);
    if name.is_none() && !broken.is_empty() {
        layer.hints.push(format!("nothing could be read in the other layers {}", list(broken)));
    }
    if name.is_none() && options.covers_areas() {
        layer.hints.extend(polygons::hint_on_others(main, at, apart));
    }
    choose::narrow(&mut layer, name);
    let had_polygons = polygons::has_any(&layer);

    let has_lines = !must_join && layer.features.iter().any(Feature::has_line);
    let (noun, includes): (_, fn(&Feature) -> bool) = match has_lines {
        _ if options.covers_points() => ("point", Feature::is_site),
        _ if options.covers_areas() => ("feature", |feature| !feature.parts.is_empty()),
        true => ("route", Feature::has_line),
        false => (if layer.ends.is_some() { "route" } else { "waypoint" }, |_| true),
    };
    let subject =
        Subject { noun, option: option!(routes_where), filters: &options.routes_where, includes };
    filter::apply(std::slice::from_mut(&mut layer), &subject, options, remarks)?;
    layer.features.retain(|feature| !feature.removed);
    warnings::check_system_column(&mut layer)?;
    let wanted: fn(&Feature) -> bool = match has_lines && !options.covers_points() {
        true => Feature::has_line,
        false => |feature| !feature.parts.is_empty(),
    };
    if options.needs_altitudes() && layer.ends.is_some() {
        return Err(layer.blame(Error::input(format!(
            "routes that only name their ends have no altitudes; give one with {}",
            option!(altitude)
        ))));
    }
    let has_third =
        options.needs_altitudes() && heights::settle(&mut layer, Of::Routes, wanted, options)?;
    if options.covers_points() {
        points::take(&mut layer);
        if options.candidates.is_some() && options.sites_layer.is_none() {
            main[at].features.clear();
        }
    }
    if may_join && waypoints::join(&mut layer, options, remarks)? && options.sites_layer.is_none() {
        main[at].features.clear();
    }
    if !options.planar && !options.covers_points() {
        fixes::remove(&mut layer);
    }
    if options.needs_altitudes() {
        heights::check_origins(&mut layer);
    }
    if options.covers_areas() {
        polygons::take(&mut layer);
        if options.sites_layer.is_none() {
            main[at].features.clear();
        }
        if !polygons::has_any(&layer) {
            Invalid::of(&layer).settle(has_routes(&layer), options, remarks)?;
            return Err(layer.blame(no_polygons(had_polygons)));
        }
    } else if !has_routes(&layer) || (options.covers_points() && layer.ends.is_some()) {
        Invalid::of(&layer).settle(has_sites(&layer), options, remarks)?;
        return Err(layer.blame(nothing_to_cover(&layer, options)));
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
        let at = choose::layer(&layers, name, Of::Sites, tests)?.unwrap_or(0);
        let mut layer = layers.swap_remove(at);
        choose::narrow(&mut layer, name);
        if has_sites(&layer) {
            chosen.push(layer);
        } else if apart || options.candidates.is_none() {
            if apart || !options.skip_invalid {
                Invalid::of(&layer).settle(false, options, remarks)?;
            }
            return Err(layer.blame(no_sites(apart, options)));
        }
    }
    let subject = Subject {
        noun: "site",
        option: option!(where),
        filters: &options.sites_where,
        includes: Feature::is_site,
    };
    filter::apply(&mut chosen, &subject, options, remarks)?;
    chosen.iter_mut().try_for_each(warnings::check_system_column)?;
    Ok(chosen)
}

fn no_polygons(were_filtered: bool) -> Error {
    let cause = match were_filtered {
        true => format!("{} leaves no polygon to cover", option!(routes_where)),
        false => "there are no polygons to cover, and a closed line is none".into(),
    };
    Error::input(format!(
        "{cause}; without {} the lines are covered, and with {} the ground along them",
        option!(cover = "areas"),
        option!(buffer)
    ))
}

fn nothing_to_cover(layer: &Layer, options: &ReadOptions) -> Error {
    Error::input(if options.covers_points() {
        format!(
            "there are no points to cover; without {} its lines are covered",
            option!(cover = "points")
        )
    } else if layer.holds_zones {
        format!(
            "these are zones of airspace, and no routes; give the routes first and this with {}, or \
             cover the zones with {}",
            option!(avoid),
            option!(cover = "areas")
        )
    } else if polygons::has_any(layer) {
        format!(
            "there are no lines to take as routes, so the network is empty; {} covers the \
             polygons, and if those are the sites, give them with {}",
            option!(cover = "areas"),
            option!(sites)
        )
    } else {
        format!(
            "there are no lines to take as routes, so the network is empty; the first file holds the \
             routes and {} the sites, and {} or {} joins points into routes",
            option!(sites),
            option!(waypoints = true),
            option!(route_column)
        )
    })
}

fn no_sites(apart: bool, options: &ReadOptions) -> Error {
    if apart {
        return Error::input("there are no points or polygons to take as sites");
    }
    let cause = match options.covers_areas() {
        true => format!(
            "with {} all of this is to be covered, so there are no sites",
            option!(cover = "areas")
        ),
        false => "there are no points to take as sites".into(),
    };
    Error::input(format!(
        "{cause}; give a file of them with {}, or place some with {}",
        option!(sites),
        option!(candidates)
    ))
}
