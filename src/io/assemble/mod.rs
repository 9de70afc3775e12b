//! From layers of features to one instance.

pub(super) mod adjust;
mod areas;
mod buffers;
mod builder;
mod choose;
mod datum;
mod edges;
mod filter;
mod fixes;
mod ground;
mod grouping;
mod height_column;
mod heights;
mod ids;
mod interior;
mod invalid;
mod outlines;
mod points;
mod polygons;
mod routes;
mod sites;
mod swap;
mod take;
mod warnings;
mod waypoints;
mod weights;
pub(super) mod zones;

pub(super) use ids::Ids;

use super::attributes::Attributes;
use super::crs::{Bends, Frame, Frames};
use super::layer::Layer;
use super::memory_estimate;
use super::options::ReadOptions;
use super::remarks::Remarks;
use super::table::nested;
use super::terrain::{self, Setting};
use crate::error::Result;
use crate::model::{Instance, Terrain};

pub(super) struct Assembled {
    pub(super) instance: Instance,
    pub(super) attributes: Attributes,
    /// The instance's unit of length, if it is known.
    pub(super) metres_a_unit: Option<f64>,
    /// The edges on which it may matter that they are geodesics, if the options left that open.
    pub(super) bends: Option<Bends>,
    pub(super) terrain: Option<Terrain>,
    /// How the routes' coordinates were converted, if they are on the Earth.
    pub(super) frame: Frame,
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

    check_memory(&routes, &site_layers, options)?;

    let frames = Frames::settle(&routes, &site_layers, apart, options, remarks)?;
    if has_third {
        heights::check_unit(&routes, &frames[0].routes, frames[0].metres_a_unit)?;
    }
    let terrain = read_terrain(&routes, &site_layers, &frames, options, remarks)?;
    let mut site_remarks = Remarks::default();
    let sites =
        sites::read(&mut site_layers, &frames, terrain.as_ref(), options, &mut site_remarks)?;
    let read = |remarks: &mut Remarks| {
        routes::read(&routes, &sites, &frames[0], terrain.as_ref(), options, remarks)
    };
    let (network, bends) = edges::network(&routes, &site_layers, &frames, options, remarks, read)?;

    warnings::report_routes(&routes, shared, options, remarks);
    remarks.notes.append(&mut site_remarks.notes);
    remarks.hints.append(&mut site_remarks.hints);
    for (file, layer) in site_layers.iter().enumerate() {
        warnings::report_sites(layer, options, remarks);
        remarks.hints.extend(swap::hint(&network, &sites.of_files[file], layer, &frames[file]));
    }
    remarks.drop_repeats();
    Ok(Assembled {
        instance: Instance::new(network, sites.of_files.into_iter().flatten())?,
        attributes: sites.attributes,
        metres_a_unit: frames[0].metres_a_unit,
        bends,
        terrain,
        frame: frames[0].routes.clone(),
    })
}

/// The terrain under the routes. Those that only name their ends lie among the sites.
fn read_terrain(
    routes: &Layer,
    sites: &[Layer],
    frames: &[Frames],
    options: &ReadOptions,
    remarks: &mut Remarks,
) -> Result<Option<Terrain>> {
    let Frames { routes: frame, metres_a_unit, .. } = &frames[0];
    let of_routes = edges::lines(routes, options).flatten().map(|&point| frame.convert(point));
    let of_sites =
        sites.iter().zip(frames).filter(|_| routes.ends.is_some()).flat_map(|(layer, own)| {
            layer.features.iter().flat_map(sites::points).map(|point| own.sites.convert(point))
        });
    let setting = Setting { frame, metres_a_unit: *metres_a_unit, glide: None };
    terrain::read(of_routes.chain(of_sites).flatten(), &setting, options, remarks)
}

/// Refuses layers that cannot become an instance in the memory that is left.
fn check_memory(routes: &Layer, sites: &[Layer], options: &ReadOptions) -> Result<()> {
    let lines = edges::lines(routes, options);
    let vertices = lines.map(<[_]>::len).sum::<usize>() + routes.features.len();
    let features = sites.iter().flat_map(|layer| &layer.features);
    let sites: usize = features.filter(|f| f.is_site()).map(|feature| feature.parts.len()).sum();
    memory_estimate::for_assembly(sites, vertices)
}
