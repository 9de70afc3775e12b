//! From layers of features to one instance.

pub(super) mod adjust;
mod choose;
mod doubts;
mod edges;
mod grouping;
mod ids;
mod interior;
mod routes;
mod sift;
mod sites;
mod swap;
mod take;
mod waypoints;

pub(super) use ids::Ids;
use sift::Subject;

use super::ReadOptions;
use super::crs::{Bends, Frames};
use super::layer::{Feature, Layer};
use super::loaded::{Attributes, Remarks};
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
    others: Vec<Vec<Layer>>,
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Assembled> {
    let apart = !others.is_empty();
    let (routes, shared) = take::routes(&mut main, apart, options, remarks)?;
    let mut site_layers = take::sites(if apart { others } else { vec![main] }, apart, options)?;
    let subject = Subject {
        noun: "site",
        flag: "--where",
        filters: &options.sites_where,
        includes: Feature::is_site,
    };
    sift::filter(&mut site_layers, &subject, options, remarks)?;
    site_layers.iter_mut().try_for_each(doubts::check_system_column)?;

    let settle = |sites| Frames::settle(&routes, sites, apart, options, remarks);
    let each = site_layers.iter().map(Some).chain(site_layers.is_empty().then_some(None));
    let frames: Vec<Frames> = each.map(settle).collect::<Result<_>>()?;
    let mut site_remarks = Remarks::default();
    let sites = sites::read(&mut site_layers, &frames, options, &mut site_remarks)?;
    let read = |remarks: &mut Remarks| routes::read(&routes, &sites, &frames[0], options, remarks);
    let (network, bends) = edges::network(&routes, &site_layers, &frames, remarks, read)?;

    doubts::report(
        &routes,
        "routes",
        |f| !f.is_site() || f.has_line(),
        options.routes_layer.is_some(),
        remarks,
    );
    let has_ends = routes.ends.is_some();
    doubts::note_skipped(
        &routes,
        "without geometry",
        |line, site| !line && !site && !has_ends,
        remarks,
    );
    let why = "with points or polygons, which are not routes";
    doubts::note_skipped(&routes, why, |line, site| site && !line && !shared, remarks);
    remarks.notes.append(&mut site_remarks.notes);
    remarks.hints.append(&mut site_remarks.hints);
    for (file, layer) in site_layers.iter().enumerate() {
        doubts::report(layer, "sites", Feature::is_site, options.sites_layer.is_some(), remarks);
        doubts::note_skipped(layer, "without geometry", |line, site| !line && !site, remarks);
        doubts::note_skipped(
            layer,
            "with lines, which are not sites",
            |line, site| line && !site,
            remarks,
        );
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
