//! From layers of features to one instance.

pub(super) mod adjust;
mod areas;
mod choose;
mod doubts;
mod edges;
mod fixes;
mod grouping;
mod height_column;
mod heights;
mod ids;
mod interior;
mod points;
mod routes;
mod sift;
mod sites;
mod swap;
mod take;
mod waypoints;
mod weights;

pub(super) use ids::Ids;

use super::ReadOptions;
use super::crs::{Bends, Frames};
use super::layer::Layer;
use super::loaded::{Attributes, Remarks};
use super::room;
use super::table::nested;
use crate::error::Result;
use crate::model::Instance;

pub(super) struct Assembled {
    pub(super) instance: Instance,
    pub(super) attributes: Attributes,
    /// The instance's unit of length, if it is known.
    pub(super) metres_a_unit: Option<f64>,
    /// The edges on which it may matter that they are geodesics, if the options left that open.
    pub(super) bends: Option<Bends>,
}

/// Takes the routes from the `main` file's layers, and the sites from those of the `others`, if
/// there are any.
pub(super) fn assemble(
    mut main: Vec<Layer>,
    mut others: Vec<Vec<Layer>>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Assembled> {
    main.iter_mut().chain(others.iter_mut().flatten()).for_each(nested::unfold);
    let apart = !others.is_empty();
    let take::Taken { layer: routes, shared, has_third } =
        take::routes(&mut main, apart, options, remarks)?;
    let mut site_layers =
        take::sites(if apart { others } else { vec![main] }, apart, options, remarks)?;

    room::for_assembly(&routes, &site_layers)?;

    let frames = Frames::settle(&routes, &site_layers, apart, options, remarks)?;
    if has_third {
        heights::check_unit(&routes, &frames[0].routes, frames[0].metres_a_unit)?;
    }
    let mut site_remarks = Remarks::default();
    let sites = sites::read(&mut site_layers, &frames, options, &mut site_remarks)?;
    let read = |remarks: &mut Remarks| routes::read(&routes, &sites, &frames[0], options, remarks);
    let (network, bends) = edges::network(&routes, &site_layers, &frames, remarks, read)?;

    doubts::report_routes(&routes, shared, options, remarks);
    remarks.notes.append(&mut site_remarks.notes);
    remarks.hints.append(&mut site_remarks.hints);
    for (file, layer) in site_layers.iter().enumerate() {
        doubts::report_sites(layer, options, remarks);
        remarks.hints.extend(swap::hint(&network, &sites.of_files[file], layer, &frames[file]));
    }
    remarks.drop_repeats();
    Ok(Assembled {
        instance: Instance::new(network, sites.of_files.into_iter().flatten())?,
        attributes: sites.attributes,
        metres_a_unit: frames[0].metres_a_unit,
        bends,
    })
}
