//! What to tell the user about a layer that is used.

use std::collections::{BTreeMap, BTreeSet};

use super::choose::{Of, folders};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer, Stated};
use crate::io::options::ReadOptions;
use crate::io::remarks::Remarks;
use crate::io::table::header::{Header, is_among};
use crate::io::text::{counted, list};
use crate::spelling::{Mention, option};

/// `shared` says that the layer's points and polygons may be the sites.
pub(super) fn report_routes(
    layer: &Layer,
    shared: bool,
    options: &ReadOptions,
    remarks: &mut Remarks,
) {
    let is_route: fn(&Feature) -> bool = match options.covers_areas() {
        true => |_| true,
        false => |feature| feature.has_line() || !feature.is_site(),
    };
    let chooser = options.routes_layer.is_none().then(|| Of::Routes.layer_option());
    report(layer, Of::Routes.noun(), is_route, chooser, remarks);
    let is_empty = |line: bool, site: bool| !line && !site && layer.ends.is_none();
    note_skipped(layer, "without geometry", is_empty, remarks);
    if options.covers_areas() {
        return;
    }
    let why = "with points or polygons, which are not routes";
    note_skipped(layer, why, |line, site| site && !line && !shared, remarks);
    if !shared && layer.features.iter().any(Feature::has_polygon) {
        let option = option!(cover = "areas");
        remarks.notes.push(format!("{}: {option} would cover its polygons too", layer.title()));
    }
}

pub(super) fn report_sites(layer: &Layer, options: &ReadOptions, remarks: &mut Remarks) {
    let chooser = options.sites_layer.is_none().then(|| Of::Sites.layer_option());
    report(layer, Of::Sites.noun(), Feature::is_site, chooser, remarks);
    if layer.holds_zones {
        remarks.hints.push(format!(
            "{}: these are zones of airspace, and are taken as sites; {} keeps clear of them",
            layer.title(),
            option!(avoid)
        ));
    }
    note_skipped(layer, "without geometry", |line, site| !line && !site, remarks);
    note_skipped(layer, "with lines, which are not sites", |line, site| line && !site, remarks);
}

pub(super) fn report_zones(layer: &Layer, options: &ReadOptions, remarks: &mut Remarks) {
    let chooser = options.avoid_layer.is_empty().then(|| option!(avoid_layer));
    report(layer, "zones", |_| true, chooser, remarks);
}

/// Passes on the reader's notes and hints, and those on the features that are `used`. The `chooser` is the option
/// that names a layer, unless that is given.
fn report(
    layer: &Layer,
    what: &str,
    used: fn(&Feature) -> bool,
    chooser: Option<Mention>,
    remarks: &mut Remarks,
) {
    let used = || layer.features.iter().filter(|feature| !feature.removed && used(feature));
    let mut hints = layer.hints.clone();
    let mut warnings: BTreeMap<&str, Vec<&Feature>> = BTreeMap::new();
    for feature in used() {
        feature
            .warning
            .as_deref()
            .into_iter()
            .for_each(|warning| warnings.entry(warning).or_default().push(feature));
    }
    for (warning, features) in warnings {
        let count = features.len();
        let verb = if features.len() == 1 { "is" } else { "are" };
        hints.push(format!("{count} of the {what} ({}) {verb} {warning}", layer.places(features)));
    }
    let mut folders = folders(used());
    if let Some(chooser) = chooser.filter(|_| folders.len() > 1) {
        let loose = if folders.contains(&String::new()) { ", and from outside any" } else { "" };
        folders.retain(|path| !path.is_empty());
        hints.push(format!(
            "the {what} are merged from the layers {}{loose}; {chooser} chooses one",
            list(folders)
        ));
    }
    let titled = |line: &String| format!("{}: {line}", layer.title());
    remarks.notes.extend(layer.notes.iter().map(titled));
    remarks.hints.extend(hints.iter().map(titled));
    remarks.used_options.extend_from_slice(&layer.used_options);
}

/// Notes the sound features that `went_unused`, given whether they have a line and a site.
fn note_skipped(
    layer: &Layer,
    why: &str,
    went_unused: impl Fn(bool, bool) -> bool,
    remarks: &mut Remarks,
) {
    let sound = layer.features.iter().filter(|feature| !feature.removed && feature.fault.is_none());
    let skipped: Vec<&Feature> = sound.filter(|f| went_unused(f.has_line(), f.is_site())).collect();
    if !skipped.is_empty() {
        let count = counted(skipped.len(), "feature");
        remarks.notes.push(format!(
            "{}: skipped {count} {why} ({})",
            layer.title(),
            layer.places(skipped)
        ));
    }
}

/// A table has one coordinate system, and none of its columns is asked which.
pub(super) fn check_system_column(layer: &mut Layer) -> Result<()> {
    const DATUMS: [&str; 8] =
        ["nad27", "nad1927", "ed50", "osgb", "tokyo", "agd", "pulkovo", "gcj"];
    for (column, name) in layer.columns.iter().enumerate() {
        let word = Header::new(name).words.concat();
        let is_projected = layer.stated == Stated::Axes;
        let is_system =
            is_among("epsg srid crs srs", &word) && (is_projected || layer.stated == Stated::Wkt);
        if !(is_system
            || (is_projected && is_among("utmzone zone", &word))
            || word.ends_with("datum"))
        {
            continue;
        }
        let kept = layer.features.iter().filter(|feature| !feature.removed);
        let values: BTreeSet<String> =
            kept.filter_map(|feature| Some(feature.text(column)?.to_lowercase())).collect();
        // A UTM zone's letter is a band of latitude, which changes nothing.
        let zones = || {
            values
                .iter()
                .map(|zone| zone.trim_end_matches(char::is_alphabetic).trim().parse::<u8>().ok())
        };
        let is_mixed = match word.as_str() {
            "utmzone" | "zone" => {
                zones().all(|zone| zone.is_some()) && zones().collect::<BTreeSet<_>>().len() > 1
            }
            _ => is_system && values.len() > 1,
        };
        let is_old = |value: &String| {
            DATUMS.iter().any(|datum| value.replace([' ', '-', '_'], "").starts_with(datum))
        };
        if is_mixed && word != "zone" {
            return Err(layer.blame(Error::input(format!(
                "column {name:?} puts the rows in several coordinate systems, {}; a file is read in \
                 one, so split it or filter it",
                list(values)
            ))));
        } else if is_mixed
            || values.iter().any(is_old)
            || (is_system && !values.iter().all(|code| code.ends_with("4326")))
        {
            layer.hints.push(format!(
                "column {name:?} holds {}, but does not set the coordinate system",
                list(values)
            ));
        }
    }
    Ok(())
}
