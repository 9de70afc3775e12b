//! Hints for the options that had no effect on the reading.
//!
//! Those that can never apply to the input are refused where it is read. These may be meant for
//! another file of a batch, or are overruled.

use serde_json::Value;

use super::layer::Layer;
use super::options::{Candidates, ReadOptions};
use crate::model::{Instance, Network};
use crate::spelling::{Mention, option};

/// What the reading found out.
pub(super) struct Reading<'a> {
    /// The instance, before any candidates are added.
    pub(super) instance: &'a Instance,
    /// Whether it was given as one, and not put together from features.
    pub(super) is_whole: bool,
    /// The options that only some files call for, and that a reader used.
    pub(super) used: &'a [Mention],
}

pub(super) fn hints(options: &ReadOptions, reading: &Reading) -> Vec<String> {
    let unused = overruled(options).into_iter().chain(uncalled_for(options, reading.used));
    let unused = unused.chain(on_routes(options, reading)).chain(on_sites(options, reading));
    let hints = unused.map(|(option, why)| option.has_no_effect(why));
    on_crs(options, reading.used).into_iter().chain(hints).collect()
}

fn on_crs(options: &ReadOptions, used: &[Mention]) -> Option<String> {
    (options.crs.is_some() && !used.contains(&option!(crs))).then(|| {
        format!(
            "{} was not used, for the files state their coordinate systems; {} and {} overrule them",
            option!(crs),
            option!(routes_crs),
            option!(sites_crs)
        )
    })
}

/// Whether a decimal mark could matter to a layer.
pub(super) fn has_decimals_in_text(layer: &Layer) -> bool {
    let cells = layer.features.iter().flat_map(|feature| &feature.cells);
    cells.map(|(_, value)| value).any(|value| match value {
        Value::String(text) => text.contains(['.', ',']),
        other => other.is_object() || other.is_array(),
    })
}

/// Options, each with why it had no effect.
type Unused = Vec<(Mention, String)>;

fn overruled(options: &ReadOptions) -> Unused {
    let mut unused = Vec::new();
    if options.cost_column.is_some() && options.cost.is_some() {
        unused.push((option!(cost_column), format!("{} gives every site its cost", option!(cost))));
    }
    if options.waypoints && options.route_column.is_some() {
        let why = format!("{} joins the points already", option!(route_column));
        unused.push((option!(waypoints = true), why));
    }
    let is_grid =
        matches!(options.candidates, Some(Candidates::Grid(_) | Candidates::GridEvery(_)));
    if options.candidate_radius.is_some() && options.open_radius && !is_grid {
        unused
            .push((option!(candidate_radius), "every site gets the radius that is sought".into()));
    }
    unused
}

fn uncalled_for(options: &ReadOptions, used: &[Mention]) -> Unused {
    let filters = [&options.sites_where, &options.routes_where, &options.avoid_where];
    let has_filters = filters.iter().any(|tests| !tests.is_empty());
    let all = [
        (option!(encoding), options.encoding.is_some(), "no text was in need of it"),
        (
            option!(decimal),
            options.decimal.is_some() && !has_filters,
            "no cell leaves the mark open",
        ),
        (option!(x_column), options.x_column.is_some(), "no table has both of the columns named"),
        (
            option!(height_unit),
            options.height_unit.is_some(),
            "no height that was read lacks a unit",
        ),
        (option!(terrain_crs), options.terrain_crs.is_some(), "no terrain file leaves it open"),
        (option!(terrain_unit), options.terrain_unit.is_some(), "no terrain file leaves it open"),
        (
            option!(launch_elevation),
            options.launch_elevation.is_some(),
            "no height that was read counts from the launch point",
        ),
    ];
    let unused =
        all.into_iter().filter(|(option, is_given, _)| *is_given && !used.contains(option));
    unused.map(|(option, _, why)| (option, why.into())).collect()
}

fn on_routes(options: &ReadOptions, reading: &Reading) -> Unused {
    let mut unused = Vec::new();
    let network = reading.instance.network();
    if options.edges.is_some() && network.is_some_and(Network::is_points) {
        unused.push((option!(edges), "points have no edges".into()));
    } else if options.edges.is_some() && network.and_then(Network::earth).is_none() {
        unused.push((option!(edges), "in a plane every edge is straight".into()));
    }
    if options.planar && reading.is_whole {
        unused.push((option!(planar = true), "an instance or a matrix is taken as it is".into()));
    }
    unused
}

fn on_sites(options: &ReadOptions, reading: &Reading) -> Unused {
    let mut unused = Vec::new();
    let Some(routes) = reading.instance.routes() else { return unused };
    let has_radii = routes.sites.iter().any(|site| site.reach().radius().is_some());
    if options.radius.is_some() && options.candidate_radius.is_some() && !has_radii {
        let why =
            format!("only candidates have a radius, which {} gives", option!(candidate_radius));
        unused.push((option!(radius), why));
    }
    if routes.sites.is_empty() {
        let of_files = [
            (option!(id_column), &options.id_column),
            (option!(radius_column), &options.radius_column),
            (option!(cost_column), &options.cost_column),
            (option!(required_column), &options.required_column),
            (option!(elevation_column), &options.elevation_column),
            (option!(sites_crs), &options.sites_crs),
        ];
        let given = of_files.into_iter().filter(|(_, value)| value.is_some());
        unused.extend(given.map(|(option, _)| (option, "no site comes from a file".into())));
    }
    unused
}
