//! Placing candidate sites where there are none yet.

mod along;
mod grid;

use super::assemble::Ids;
use super::loaded::Remarks;
use super::text::counted;
use super::{Candidates, Length, ReadOptions};
use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::model::{Demand, Instance, Reach, Routes, Site};

/// Candidates that one request may place: many more than can be solved, and few enough that a
/// spacing in the wrong unit is refused before it fills the memory.
const LIMIT: usize = 5_000_000;
/// The most memory that a candidate takes while it is placed, and more for each coordinate.
const BYTES_A_SITE: u64 = 450;
const BYTES_A_COORDINATE: u64 = 24;

/// Adds candidates of cost 1 to the sites that the instance has.
pub(super) fn add(
    instance: Instance,
    candidates: Candidates,
    options: &ReadOptions,
    metres_a_unit: Option<f64>,
    remarks: &mut Remarks,
) -> Result<Instance> {
    let Demand::Routes(Routes { network, mut sites, flight }) = instance.demand else {
        return Ok(instance);
    };
    let given = options.candidate_radius.or(options.radius);
    let radius = || {
        let error =
            || Error::input("--candidates needs their reach; give --candidate-radius or --radius");
        given.ok_or_else(error)?.in_units(metres_a_unit)
    };
    let is_open = options.open_radius || options.flight.has_glide() || flight.glide.is_some();
    let reach =
        if given.is_none() && is_open { Reach::unlimited() } else { Reach::ball(radius()?)? };
    let is_grid = matches!(candidates, Candidates::Grid(_) | Candidates::GridEvery(_));
    if is_grid && options.open_radius {
        let cause = "a grid goes only as far from the routes as --candidate-radius says";
        let given = given.ok_or_else(|| {
            Error::input(format!("{cause}; give one above the radius that you expect"))
        })?;
        remarks.hints.push(format!(
            "{cause}; if the least radius is above {given}, a wider grid may do better"
        ));
    }
    let units = |length: Length| length.in_units(metres_a_unit);
    let (places, how) = match candidates {
        Candidates::AlongRoutes(count) => (along::evenly(&network, count)?, "along the routes"),
        Candidates::AlongRoutesEvery(step) => {
            (along::every(&network, units(step)?)?, "along the routes")
        }
        Candidates::Grid(count) => (grid::about(&network, radius()?, count)?, "on a grid"),
        Candidates::GridEvery(step) => {
            (grid::every(&network, radius()?, units(step)?)?, "on a grid")
        }
    };
    let placed = counted(places.len(), "candidate site");
    let sized = given.map(|given| format!("radius {given} and ")).unwrap_or_default();
    remarks.notes.push(format!("placed {placed} {how}, of {sized}cost 1"));
    let mut ids = Ids::default();
    sites.iter().for_each(|site| _ = ids.claim(site.id()));
    for (number, place) in (1..).zip(places) {
        sites.push(Site::with_reach(
            ids.unique(format!("candidate-{number}")),
            place,
            reach.clone(),
        )?);
    }
    let mut instance = Instance::new(network, sites)?;
    if let Demand::Routes(routes) = &mut instance.demand {
        // The options for the flight are applied after this, and check the new sites against it.
        routes.flight = flight;
    }
    Ok(instance)
}

/// Refuses a count that is past the limit or cannot fit. It may be too large for an integer.
fn check_count(count: f64, dimension: usize) -> Result<usize> {
    if count <= LIMIT as f64 {
        let bytes = count as u64 * (BYTES_A_SITE + BYTES_A_COORDINATE * dimension as u64);
        memory::check(format_args!("{count:.0} candidates"), bytes)?;
        return Ok(count as usize);
    }
    let cause = format!(
        "--candidates would place more than the limit of {LIMIT} sites; ask for fewer, or a wider spacing"
    );
    Err(Error::new(ErrorKind::Limit, cause))
}
