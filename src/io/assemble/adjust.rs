//! Options applied to an instance that was read whole. None is ignored: it applies or is refused.

use crate::declare::Declared;
use crate::error::{Error, Result};
use crate::io::crs::{Frame, Tracer};
use crate::io::options::{Edges, ReadOptions};
use crate::io::remarks::Remarks;
use crate::model::{Demand, Instance, Network, Routes, SetCover};
use crate::spelling::{Mention, first_given, option};

pub(in crate::io) fn apply(
    instance: Instance,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Instance> {
    if let Some(option) = misplaced_option(&instance, options) {
        let kind = match instance.network().map(Network::earth) {
            None => "a matrix",
            Some(_) if option == option!(cover = "areas") => "an instance without areas",
            Some(None) => "an instance in plain coordinates",
            Some(Some(_)) => "an instance on the Earth",
        };
        return Err(Error::input(format!("this is {kind}, to which {option} does not apply")));
    }
    let metres_a_unit = metres_a_unit(&instance);
    let Demand::Routes(mut routes) = instance.demand else {
        return Ok(instance);
    };
    if let Some(earth) = options.earth {
        routes.network = routes.network.moved_to(earth);
    }
    if let (Some(Edges::Straight), Some(earth)) = (options.edges, routes.network.earth()) {
        let tracer = Tracer::new(Frame::Degrees, earth);
        let source = |v: &[f64]| v.try_into().ok();
        routes.network = tracer.retrace(&routes.network, source, &mut remarks.hints)?;
        remarks.notes.push(super::edges::STRAIGHT.into());
    }
    if let Some(radius) = options.radius {
        let size = radius.in_units(metres_a_unit)?;
        routes = routes.with_reaches(|reach| {
            reach
                .with_radius(size)
                .map_err(|e| e.advise(format!("{} does not apply", option!(radius))))
        })?;
        remarks.notes.push(format!("every site's radius is {radius}, as {} says", option!(radius)));
    }
    if let Some(buffer) = options.buffer {
        routes.network = routes.network.with_buffer(buffer.in_units(metres_a_unit)?)?;
        routes.check_flight()?;
        remarks.notes.push(super::buffers::note(buffer));
    }
    Ok(Instance { demand: Demand::Routes(routes) })
}

/// The instance with one cost for every site.
pub(in crate::io) fn with_cost(instance: Instance, cost: f64) -> Result<Instance> {
    let demand = match instance.demand {
        Demand::Routes(Routes { network, sites, flight }) => {
            let sites =
                sites.into_iter().map(|site| site.with_cost(cost)).collect::<Result<_>>()?;
            Demand::Routes(Routes { network, sites, flight })
        }
        Demand::Matrix { problem, ids, required } => Demand::Matrix {
            problem: SetCover::new(problem.rows(), vec![cost; ids.len()])?,
            ids,
            required,
        },
    };
    Ok(Instance { demand })
}

/// Lengths are metres on the Earth, and have no known unit elsewhere.
pub(in crate::io) fn metres_a_unit(instance: &Instance) -> Option<f64> {
    instance.network().and_then(Network::earth).map(|_| 1.0)
}

fn misplaced_option(instance: &Instance, options: &ReadOptions) -> Option<Mention> {
    let is_matrix = instance.network().is_none();
    let on_earth = metres_a_unit(instance).is_some();
    let has_lines = !instance.network().is_some_and(Network::is_points);
    let has_areas = instance.network().is_some_and(|network| network.areas().len() > 0);
    let for_features = options.given().find(|option| option.for_features);
    for_features.map(|option| option.mention()).or(first_given([
        (option!(reach = "polygon"), options.has_polygon_reach()),
        (option!(cover = "points"), options.covers_points() && has_lines),
        (option!(cover = "areas"), options.covers_areas() && !has_areas),
        (option!(buffer), options.buffer.is_some() && is_matrix),
        (option!(radius), options.radius.is_some() && is_matrix),
        (option!(candidates), options.candidates.is_some() && is_matrix),
        (option!(terrain), options.has_terrain() && is_matrix),
        (option!(earth), options.earth.is_some() && !on_earth),
        (option!(planar = true), options.planar && on_earth),
        (option!(edges), options.edges.is_some() && is_matrix),
        (option!(edges = "geodesic"), options.edges == Some(Edges::Geodesic) && !on_earth),
    ]))
}
