//! Options applied to an instance that was read whole. None is ignored: it applies or is refused.

use crate::error::{Error, Result};
use crate::io::ReadOptions;
use crate::io::crs::{Edges, Frame, Tracer};
use crate::io::flight::first_given;
use crate::io::loaded::Remarks;
use crate::model::{Demand, Instance, Network, Routes, SetCover};

pub(in crate::io) fn apply(
    instance: Instance,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Instance> {
    if let Some(flag) = misplaced_flag(&instance, options) {
        let kind = match instance.network().map(Network::earth) {
            None => "a matrix",
            Some(None) => "an instance in plain coordinates",
            Some(Some(_)) => "an instance on the Earth",
        };
        return Err(Error::input(format!("this is {kind}, to which {flag} does not apply")));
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
            reach.with_radius(size).map_err(|e| e.advise("--radius does not apply"))
        })?;
        remarks.notes.push(format!("every site's radius is {radius}, as --radius says"));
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

fn misplaced_flag(instance: &Instance, options: &ReadOptions) -> Option<&'static str> {
    let is_matrix = instance.network().is_none();
    let on_earth = metres_a_unit(instance).is_some();
    let has_lines = !instance.network().is_some_and(Network::is_points);
    options.flight.reading_flag().or(first_given([
        ("--reach polygon", options.polygon_reach),
        ("--cover points", options.points && has_lines),
        ("--weight-column", options.weight_column.is_some()),
        ("--sites", !options.sites.is_empty()),
        ("--where", !options.sites_where.is_empty()),
        ("--routes-where", !options.routes_where.is_empty()),
        ("--route-column", options.route_column.is_some()),
        ("--waypoints", options.waypoints),
        ("--skip-invalid", options.skip_invalid),
        ("--radius", options.radius.is_some() && is_matrix),
        ("--candidates", options.candidates.is_some() && is_matrix),
        ("--earth", options.earth.is_some() && !on_earth),
        ("--planar", options.planar && on_earth),
        ("--edges", options.edges.is_some() && is_matrix),
        ("--edges geodesic", options.edges == Some(Edges::Geodesic) && !on_earth),
        ("--crs", options.crs.is_some()),
        ("--routes-crs", options.routes_crs.is_some()),
        ("--sites-crs", options.sites_crs.is_some()),
        ("--routes-layer", options.routes_layer.is_some()),
        ("--sites-layer", options.sites_layer.is_some()),
        ("--id-column", options.id_column.is_some()),
        ("--radius-column", options.radius_column.is_some()),
        ("--cost-column", options.cost_column.is_some()),
        ("--required-column", options.required_column.is_some()),
        ("--x-column", options.coordinate_columns.is_some()),
    ]))
}
