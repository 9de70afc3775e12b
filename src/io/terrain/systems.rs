//! The coordinate system of each file.

use std::collections::BTreeMap;

use super::extent::{Extent, chord};
use super::grid::Grid;
use crate::error::{Error, Result};
use crate::io::crs::Frame;
use crate::io::layer::Point;
use crate::io::options::ReadOptions;
use crate::spelling::option;

/// In metres. Definitions that agree this well at a file's corners spell one system.
const SAME_PLACE: f64 = 0.001;

/// Grids with the frame that they share.
pub(super) struct System {
    pub(super) frame: Frame,
    pub(super) grids: Vec<Grid>,
}

/// Sorts grids by their system. One on the datum of the `routes_frame` is shifted as the routes are.
pub(super) fn settle(
    grids: Vec<Grid>,
    routes: &Extent,
    routes_frame: &Frame,
    options: &ReadOptions,
) -> Result<Vec<System>> {
    let mut by_definition = BTreeMap::<String, Vec<Grid>>::new();
    for grid in grids {
        let definition = definition(&grid, options).map_err(|error| error.in_file(&grid.name))?;
        by_definition.entry(definition).or_default().push(grid);
    }
    let mut systems = Vec::<System>::new();
    for (definition, grids) in by_definition {
        let define = |grid: &Grid| {
            Frame::define(&definition, Some(grid.center()), routes_frame.projection())
                .map_err(|error| error.advise(ask()).in_file(&grid.name))
        };
        // The datum shift is the one for the file that is nearest to the routes.
        let frame = define(&grids[0])?;
        let away = |grid: &&Grid| {
            frame.convert(grid.center()).map_or(u64::MAX, |at| routes.distance(at, true) as u64)
        };
        let nearest = grids.iter().min_by_key(away).unwrap_or(&grids[0]);
        let frame = define(nearest)?;
        for grid in &grids {
            check_fit(grid, &frame).map_err(|error| error.in_file(&grid.name))?;
        }
        let agrees = |other: &Frame| {
            let inner = |corner: Point| [0, 1].map(|k| corner[k].midpoint(nearest.center()[k]));
            nearest.corners().map(inner).into_iter().all(|point| {
                matches!((frame.convert(point), other.convert(point)),
                    (Ok(a), Ok(b)) if chord(a, b) < SAME_PLACE)
            })
        };
        let is_plain = agrees(&Frame::Degrees) && frame.warnings().is_empty();
        match systems.iter().position(|system| agrees(&system.frame)) {
            Some(same) => systems[same].grids.extend(grids),
            None if is_plain => systems.push(System { frame: Frame::Degrees, grids }),
            None => systems.push(System { frame, grids }),
        }
    }
    Ok(systems)
}

fn definition(grid: &Grid, options: &ReadOptions) -> Result<String> {
    if let Some(given) = options.terrain_crs.as_ref().filter(|_| !grid.is_fixed) {
        return Ok(given.clone());
    }
    grid.crs.clone().map_err(|error| error.advise(ask()))?.ok_or_else(|| {
        Error::input(match looks_like_degrees(grid) {
            true => format!(
                "the file states no CRS; its numbers look like degrees, so give {} if they are \
                 longitude and latitude",
                option!(terrain_crs = "EPSG:4326")
            ),
            false => format!("the file states no CRS; {}", ask()),
        })
    })
}

/// Refuses a grid whose coordinates cannot be in its system.
fn check_fit(grid: &Grid, frame: &Frame) -> Result<()> {
    let is_fine = grid.placement.steps.iter().all(|[x, y]| x.hypot(*y) < 0.05);
    let cause = match (frame.is_degrees(), looks_like_degrees(grid)) {
        (true, false) => "which is no longitude and latitude",
        (false, true) if is_fine => "which looks like degrees, but its CRS is projected",
        _ if frame.convert(grid.center()).is_err() => "which is outside its CRS",
        _ => return Ok(()),
    };
    Err(Error::input(format!("it spans {}, {cause}; {}", Extent::of(grid.corners()), ask())))
}

/// The outermost posts of a model of the world may lie a little past the poles.
fn looks_like_degrees(grid: &Grid) -> bool {
    grid.corners().iter().all(|[x, y]| x.abs() <= 361.0 && y.abs() <= 91.0)
}

fn ask() -> String {
    format!("give the terrain's coordinate system, as in {}", option!(terrain_crs = "EPSG:32632"))
}
