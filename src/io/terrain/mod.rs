//! Elevation files as a [`Terrain`].
//!
//! Only their headers are read here. The files are sorted by coordinate system and by lattice, and each
//! lattice becomes a sheet, which comes back for the heights that a glide needs.
//!
//! Posts are never resampled. A projection is followed as far from the routes' box as a glide can go, or twice
//! that in a wind, and a projected file near a pole is refused. In a plane, coordinates and heights are taken as
//! they are, unless the options give a unit.

mod ascii;
mod charts;
mod extent;
mod files;
mod fit;
#[cfg(feature = "gis")]
mod geotiff;
mod grid;
mod lattice;
mod mosaic;
mod raster;
mod sites;
mod srtm;
mod stored;
mod systems;
#[cfg(test)]
mod tests;
mod vertical;

pub(super) use files::tiles_in;
pub(super) use sites::{FAR_OFF, settle_elevations};

use std::collections::BTreeMap;

use self::extent::Extent;
use self::grid::Grid;
use self::lattice::Lattice;
use self::systems::System;
use super::crs::Frame;
use super::layer::Point;
use super::options::ReadOptions;
use super::remarks::Remarks;
use super::text::counted;
use crate::error::{Error, Result};
use crate::model::{Glide, Instance, Terrain};
use crate::spelling::option;

/// In metres. No glide is taken to lose more height than this, which bounds how far it goes.
const HIGHEST: f64 = 12_000.0;

/// What the terrain lies under.
pub(super) struct Setting<'a> {
    /// The frame of the routes' file.
    pub(super) frame: &'a Frame,
    pub(super) metres_a_unit: Option<f64>,
    /// The glide that the instance has already.
    pub(super) glide: Option<Glide>,
}

/// The terrain that the options name, if any, for a whole instance.
pub(super) fn under(
    instance: &Instance,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Option<Terrain>> {
    let Some(network) = instance.network() else { return Ok(None) };
    let frame = if network.earth().is_some() { &Frame::Degrees } else { &Frame::Planar };
    let metres_a_unit = network.earth().map(|_| 1.0);
    let points = network.vertices().filter_map(|vertex| vertex.first_chunk().copied());
    read(points, &Setting { frame, metres_a_unit, glide: instance.glide() }, options, remarks)
}

/// The terrain that the options name, if any, for routes with these points in the network's coordinates.
pub(super) fn read(
    routes: impl IntoIterator<Item = Point>,
    setting: &Setting,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Option<Terrain>> {
    if !options.has_terrain() {
        return Ok(None);
    }
    let ratio =
        options.glide_ratio.or(setting.glide.map(|glide| glide.ratio())).ok_or_else(|| {
            Error::input(format!(
                "{} is for a glide; give {} too",
                option!(terrain),
                option!(glide_ratio)
            ))
        })?;
    // A wind below the airspeed at most doubles a glide.
    let reach =
        Glide::new(ratio)?.ratio() * HIGHEST * if options.wind.is_empty() { 1.0 } else { 2.0 };
    let is_on_earth = !matches!(setting.frame, Frame::Planar);
    let routes = Some(Extent::of_routes(routes, is_on_earth)).filter(|routes| !routes.is_empty());
    let routes = routes.unwrap_or(Extent([[0.0; 2]; 2]));

    let grids = files::read(&options.terrain, remarks)?;
    for grid in &grids {
        grid.placement.check().map_err(|error| error.in_file(&grid.name))?;
    }
    let systems = match is_on_earth {
        true => systems::settle(grids, &routes, setting.frame, options)?,
        false if options.terrain_crs.is_some() => {
            let cause =
                format!("the routes are in a plane, so {} does not apply", option!(terrain_crs));
            return Err(Error::input(cause));
        }
        false => vec![System { frame: Frame::Planar, grids }],
    };
    let mut all = Vec::new();
    for mut system in systems {
        settle_heights(&mut system, setting, options, remarks)?;
        for lattice in Lattice::all(&system.frame, system.grids, routes.center()[0]) {
            all.extend(charts::chart(&lattice, &routes, reach.min(2e7), remarks)?);
        }
    }
    // Far files must not change the numbers of the sheets that matter.
    all.sort_by_key(|charted| !charted.bounds[0].meets(&routes));
    if !all.first().is_some_and(|charted| charted.bounds[0].meets(&routes)) {
        let bounds = Extent::of(all.iter().flat_map(|charted| charted.bounds[0].0));
        let lies = if bounds.is_empty() { "far away".into() } else { format!("from {bounds}") };
        remarks.hints.push(format!(
            "the routes lie from {routes} and the terrain {lies}, so all the ground under them is unknown"
        ));
    }
    remarks.drop_repeats();
    Ok(Some(Terrain::of_sheets(mosaic::sheets(all)?, is_on_earth)))
}

/// Puts the heights into the network's unit, and says how the files were understood.
fn settle_heights(
    System { frame, grids }: &mut System,
    setting: &Setting,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<()> {
    // The files of which each thing is said.
    let [mut notes, mut hints] = [(); 2].map(|()| BTreeMap::<String, Vec<usize>>::new());
    for (index, grid) in grids.iter_mut().enumerate() {
        let mut own = frame.warnings().to_vec();
        let heights = match frame {
            Frame::Planar => {
                vertical::settle_in_plane(grid, setting.metres_a_unit, options, &mut own)
            }
            _ => vertical::settle_on_earth(grid, frame.metres_a_unit(), options, &mut own),
        };
        let heights = heights.map_err(|error| error.in_file(&grid.name))?;
        let note = format!("terrain with posts {}; {heights}", describe(grid, frame));
        grid.notes
            .drain(..)
            .chain([note])
            .for_each(|note| notes.entry(note).or_default().push(index));
        own.into_iter().for_each(|hint| hints.entry(hint).or_default().push(index));
        if !grid.is_fixed {
            remarks.used_options.extend([option!(terrain_crs), option!(terrain_unit)]);
        }
    }
    remarks.used_options.dedup();
    let titled = |(text, files): (String, Vec<usize>)| {
        let first = grids[files[0]].name.display();
        match files.len() - 1 {
            0 => format!("{first}: {text}"),
            more => format!("{first} and {}: {text}", counted(more, "more file")),
        }
    };
    remarks.notes.extend(notes.into_iter().map(titled));
    remarks.hints.extend(hints.into_iter().map(titled));
    Ok(())
}

/// The spacing of a grid's posts, and their system.
fn describe(grid: &Grid, frame: &Frame) -> String {
    let (factor, unit) = match frame.metres_a_unit() {
        Some(metres) => (metres, " m"),
        None if frame.is_degrees() => (3600.0, "″"),
        None => (1.0, ""),
    };
    let [across, down] =
        grid.placement.steps.map(|[x, y]| (x.hypot(y) * factor * 1e3).round() / 1e3);
    let spacing = if across == down {
        format!("{across}{unit}")
    } else {
        format!("{across}{unit} by {down}{unit}")
    };
    match frame {
        Frame::Planar => format!("{spacing} apart, in the routes' coordinates"),
        _ => format!("{spacing} apart, CRS {}", frame.describe()),
    }
}
