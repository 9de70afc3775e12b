//! The sites of an earlier plan, of which only the ids and the places matter.

use std::path::Path;

use super::assemble::assemble;
use super::layer::{Feature, Layer, Part, Stated};
use super::load::{layers_of, open};
use super::options::ReadOptions;
use super::remarks::Remarks;
use crate::error::{Error, Result};
use crate::model::{Instance, Network, Site};
use crate::spelling::option;

/// Reads a file as that of the sites would be, in the instance's coordinates. Of the `options`, those that name the
/// columns and the layers of other files play no part, but for the coordinates' columns where it has none of the usual ones.
pub(crate) fn read_old_sites(
    path: &Path,
    instance: &Instance,
    options: &ReadOptions,
) -> Result<Vec<Site>> {
    let network =
        instance.network().filter(|network| network.dimension() == 2).ok_or_else(|| {
            Error::input(format!(
                "{} matches sites by their places, which takes routes of dimension 2",
                option!(keep)
            ))
        })?;
    let mut own = ReadOptions::default().cost(1.0).planar(network.earth().is_none());
    (own.encoding, own.decimal, own.open_radius) =
        (options.encoding.clone(), options.decimal, true);
    own.skip_invalid = options.skip_invalid;
    own.crs = options.sites_crs.clone().or(options.crs.clone());
    read(path, network, &own).or_else(|error| {
        options.x_column.as_ref().ok_or(error)?;
        (own.x_column, own.y_column) = (options.x_column.clone(), options.y_column.clone());
        read(path, network, &own)
    })
}

fn read(path: &Path, network: &Network, own: &ReadOptions) -> Result<Vec<Site>> {
    // Sites are read beside routes, for which one point stands in.
    let mut routes =
        Layer::new("feature", if own.planar { Stated::Nothing } else { Stated::Degrees });
    let point = [0, 1].map(|axis| network.vertex(0)[axis]);
    routes.features.push(Feature {
        number: 1,
        parts: vec![Part::Line(vec![point; 2])],
        ..Feature::default()
    });
    let files = layers_of([open(path, own)].into_iter(), option!(keep))?;
    let read = assemble(vec![routes], files, own, &mut Remarks::default())?.instance;
    Ok(read.sites().unwrap_or_default().to_vec())
}
