//! Placing candidate sites where there are none yet.

mod along;
mod cells;
mod grid;
mod name;

use super::assemble::Ids;
use super::options::{Candidates, ReadOptions};
use super::quantity::units::Length;
use super::remarks::Remarks;
use super::text::counted;
use crate::error::{Error, ErrorKind, Result};
use crate::memory;
use crate::model::{Demand, Instance, Network, Reach, Routes, Site};
use crate::spelling::option;

/// Candidates that one request may place: many more than can be solved, and few enough that a
/// spacing in the wrong unit is refused before it fills the memory.
const LIMIT: usize = 5_000_000;
/// The most memory that a candidate takes while it is placed, and more for each coordinate.
const BYTES_A_SITE: u64 = 470;
const BYTES_A_COORDINATE: u64 = 48;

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
        let error = || {
            Error::input(format!(
                "{} needs their reach; give {} or {}",
                option!(candidates),
                option!(candidate_radius),
                option!(radius)
            ))
        };
        given.ok_or_else(error)?.in_units(metres_a_unit)
    };
    let is_open = options.open_radius || options.has_glide() || flight.glide.is_some();
    let reach =
        if given.is_none() && is_open { Reach::unlimited() } else { Reach::ball(radius()?)? };
    let is_grid = matches!(candidates, Candidates::Grid(_) | Candidates::GridEvery(_));
    if is_grid && options.open_radius {
        let cause = format!(
            "a grid goes only as far from the routes as {} says",
            option!(candidate_radius)
        );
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
    for site in &sites {
        ids.claim(site.id());
    }
    for (number, place) in (1..).zip(places) {
        let id = ids.unique(name::of(&network, &place));
        sites.push(Site::with_reach(id, place, reach.clone())?.numbered(number));
    }
    for (id, place) in named_places(&network, &options.require) {
        if ids.claim(id) {
            sites.push(Site::with_reach(id, place, reach.clone())?);
            remarks.hints.push(format!(
                "{} places none at {id:?}, so one was added there, as {} asks",
                option!(candidates),
                option!(require)
            ));
        }
    }
    let given = each_id(&options.require).chain(each_id(&options.exclude));
    remarks.hints.extend(given.filter_map(|id| hint_on_number(id, &sites)));
    let mut instance = Instance::new(network, sites)?;
    if let Demand::Routes(routes) = &mut instance.demand {
        // The options for the flight are applied after this, and check the new sites against it.
        routes.flight = flight;
    }
    Ok(instance)
}

/// The ids in lists that have commas between them.
fn each_id(lists: &[String]) -> impl Iterator<Item = &str> {
    lists.iter().flat_map(|list| list.split(',')).map(str::trim)
}

/// The ids that name a place, each with that place.
fn named_places<'a>(network: &Network, lists: &'a [String]) -> Vec<(&'a str, Vec<f64>)> {
    each_id(lists).filter_map(|id| Some((id, name::place(network, id)?))).collect()
}

/// A hint if the id stands for a candidate by its number.
fn hint_on_number(id: &str, sites: &[Site]) -> Option<String> {
    let number = Site::number_in(id)?;
    // The listed sites come first, and one of them may have this very id.
    let site = sites.iter().find(|site| site.id() == id || site.number() == Some(number))?;
    (site.id() != id).then(|| {
        format!(
            "{id:?} is {:?} in this run; numbers change with the radius, the routes and \
             {}, so give the id that names the place",
            site.id(),
            option!(candidates)
        )
    })
}

/// Refuses a count that is past the limit or cannot fit. It may be too large for an integer.
fn check_count(count: f64, dimension: usize) -> Result<usize> {
    if count <= LIMIT as f64 {
        let bytes = count as u64 * (BYTES_A_SITE + BYTES_A_COORDINATE * dimension as u64);
        memory::check(format_args!("{count:.0} candidates"), bytes)?;
        return Ok(count as usize);
    }
    let cause = format!(
        "{} would place more than the limit of {LIMIT} sites; ask for fewer, or a wider spacing",
        option!(candidates)
    );
    Err(Error::new(ErrorKind::Limit, cause))
}
