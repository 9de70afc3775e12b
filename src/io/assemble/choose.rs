//! Which layers and folders hold the routes and the sites.

use std::collections::HashSet;

use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer};
use crate::io::quantity::number::Mark;
use crate::io::table::header::position;
use crate::io::text::list;
use crate::spelling::{Mention, option};

/// Which half of the input a layer holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Of {
    Routes,
    Sites,
}

impl Of {
    pub(super) fn noun(self) -> &'static str {
        if self == Self::Routes { "routes" } else { "sites" }
    }

    /// The option that names the layer.
    pub(super) fn layer_option(self) -> Mention {
        if self == Self::Routes { option!(routes_layer) } else { option!(sites_layer) }
    }
}

pub(super) fn has_routes(layer: &Layer) -> bool {
    layer.ends.is_some() || layer.features.iter().any(Feature::has_line)
}

pub(super) fn has_sites(layer: &Layer) -> bool {
    layer.features.iter().any(Feature::is_site)
}

/// A layer with nothing that could be read may be the one that is wanted.
pub(super) fn has_only_faults(layer: &Layer) -> bool {
    layer.features.iter().any(|feature| feature.fault.is_some())
        && !has_routes(layer)
        && !has_sites(layer)
}

/// Whether a layer or one of its folders has this name.
pub(super) fn has_name(layers: &[Layer], name: &str) -> bool {
    !named(layers, name).is_empty()
}

fn named(layers: &[Layer], name: &str) -> Vec<usize> {
    let names: Vec<String> =
        layers.iter().map(|layer| layer.name.clone().unwrap_or_default()).collect();
    match position(&names, name) {
        Some(at) => vec![at],
        None => (0..layers.len())
            .filter(|&at| layers[at].features.iter().any(|f| lies_in(f, name)))
            .collect(),
    }
}

/// Whether the name is that of one of its folders, or a path of them such as `Survey/Day 1`.
fn lies_in(feature: &Feature, name: &str) -> bool {
    let path = format!("/{}/", feature.folders.join("/")).to_lowercase();
    !feature.folders.is_empty() && path.contains(&format!("/{}/", name.trim().to_lowercase()))
}

pub(super) fn no_such_layer<'a>(layers: impl IntoIterator<Item = &'a Layer>, name: &str) -> Error {
    let layers: Vec<&Layer> = layers.into_iter().collect();
    let own = layers.iter().filter_map(|layer| layer.name.clone());
    let names = own.chain(
        layers.iter().flat_map(|layer| folders(&layer.features)).filter(|path| !path.is_empty()),
    );
    let error = Error::input(format!("there is no layer {name:?}; the layers are {}", list(names)));
    layers.iter().fold(error, |error, layer| error.in_file(&layer.file))
}

pub(super) fn no_such_column(layers: &[Layer], name: &str) -> Error {
    let mut seen = HashSet::new();
    let columns = layers.iter().flat_map(|layer| &layer.columns).filter(|&name| seen.insert(name));
    // All of them, for the wanted one is as likely to be the last.
    let columns: Vec<String> = columns.map(|name| list([name])).take(100).collect();
    let columns = if columns.is_empty() { "none".into() } else { columns.join(", ") };
    let error = Error::input(format!("there is no column {name:?}; the columns are {columns}"));
    if let [layer] = layers { layer.blame(error) } else { error }
}

/// The paths of the folders that these features lie in, each once. Outside any folder it is empty.
pub(super) fn folders<'a>(features: impl IntoIterator<Item = &'a Feature>) -> Vec<String> {
    let mut seen = HashSet::new();
    let paths =
        features.into_iter().map(|feature| &feature.folders).filter(|&path| seen.insert(path));
    paths.map(|path| path.join("/")).collect()
}

/// The layer that has the name or a folder of it. Without a name, the only layer that passes the
/// first of the `tests` which any layer passes.
pub(super) fn layer(
    layers: &[Layer],
    name: Option<&str>,
    of: Of,
    tests: &[fn(&Layer) -> bool],
) -> Result<Option<usize>> {
    let passing = |test: &fn(&Layer) -> bool| {
        let found: Vec<usize> = (0..layers.len()).filter(|&at| test(&layers[at])).collect();
        Some(found).filter(|found| !found.is_empty())
    };
    let possible = match name {
        Some(name) => Some(named(layers, name))
            .filter(|found| !found.is_empty())
            .ok_or_else(|| no_such_layer(layers, name))?,
        None => tests.iter().find_map(passing).unwrap_or_default(),
    };
    let mut suspects = (0..layers.len()).filter(|at| name.is_none() || possible.contains(at));
    if let Some(fault) = suspects.find_map(|at| Some(layers[at].blame(layers[at].fault.clone()?))) {
        return Err(fault);
    }
    match possible[..] {
        [] | [_] => Ok(possible.first().copied()),
        [first, ..] => Err(Error::input(format!(
            "the {what} could be in any of the layers {}; choose one with {}",
            list(possible.iter().filter_map(|&at| layers[at].name.as_ref())),
            of.layer_option(),
            what = of.noun()
        ))
        .in_file(&layers[first].file)),
    }
}

/// Keeps the features in the folder of this name, unless it is the layer's own.
pub(super) fn narrow(layer: &mut Layer, name: Option<&str>) {
    if let Some(name) = name.filter(|name| position(layer.name.as_slice(), name).is_none()) {
        layer.features.retain(|feature| lies_in(feature, name));
        layer.notes.push(format!("read folder {name:?}"));
    }
}

/// Keeps the features in the folders of these names, unless one is the layer's own. False if it has neither.
pub(super) fn keep_named(layer: &mut Layer, names: &[String]) -> bool {
    if names.iter().any(|name| position(layer.name.as_slice(), name).is_some()) {
        return true;
    }
    layer.features.retain(|feature| names.iter().any(|name| lies_in(feature, name)));
    !layer.features.is_empty()
}

/// A copy of a layer without the features that are only routes.
pub(super) fn without_routes(layer: &mut Layer) -> Layer {
    let features = std::mem::take(&mut layer.features);
    let mut sites = layer.clone();
    sites.ends = None;
    sites.features = features
        .iter()
        .filter(|feature| feature.is_site() || !feature.has_line())
        .cloned()
        .collect();
    if has_sites(&sites) {
        let cells = features.iter().flat_map(|feature| &feature.cells);
        sites.mark = Mark::shown_by(cells.filter_map(|cell| cell.1.as_str())).or(sites.mark);
    }
    layer.features = features;
    sites
}
