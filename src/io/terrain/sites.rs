//! The sites' elevations, from the ground and compared with it.

use super::extent::Extent;
use crate::error::{Error, Result};
use crate::io::layer::Point;
use crate::io::quantity::units::Unit;
use crate::io::remarks::Remarks;
use crate::io::text::{counted, list};
use crate::model::{Glide, Routes, Site, Terrain};
use crate::spelling::option;

/// In metres. Elevation models and lists of airfields seldom differ by more.
pub(in crate::io) const FAR_OFF: f64 = 30.0;

/// Gives the sites that have no elevation the ground's, and leaves out those whose ground is unknown.
pub(in crate::io) fn settle_elevations(
    Routes { network, sites, .. }: &mut Routes,
    terrain: &Terrain,
    glide: Glide,
    metres_a_unit: Option<f64>,
    remarks: &mut Remarks,
) -> Result<()> {
    if network.dimension() != 2 {
        return Ok(());
    }
    let is_on_earth = network.earth().is_some();
    let routes = Extent::of_routes(network.vertices().map(point), is_on_earth);
    // No ground is read only to check a site that is out of reach even at sea level.
    let range = glide.range(network.altitude_range()[1], 0.0);
    let is_wanted = |site: &Site| {
        site.elevation().is_none() || routes.distance(point(site.center()), is_on_earth) <= range
    };
    let mut order: Vec<usize> = (0..sites.len()).filter(|&site| is_wanted(&sites[site])).collect();
    // From north to south each part of a file is decoded once.
    order.sort_by(|&a, &b| sites[b].center()[1].total_cmp(&sites[a].center()[1]));
    let mut grounds = vec![None; sites.len()];
    for site in order {
        grounds[site] = terrain.height(point(sites[site].center()))?;
    }
    remarks.hints.extend(hint_on_differences(sites, &grounds, metres_a_unit));

    let mut taken = 0;
    let mut unknown = Vec::new();
    for (site, ground) in std::mem::take(sites).into_iter().zip(grounds) {
        match (site.elevation(), ground) {
            (Some(_), _) => sites.push(site),
            (None, Some(ground)) => {
                taken += 1;
                sites.push(site.with_elevation(ground)?);
            }
            (None, None) if site.is_required() => {
                let cause = "it is required, but has no elevation, and its ground is unknown";
                return Err(Error::input(cause).at(format_args!("site {:?}", site.id())));
            }
            (None, None) => unknown.push(site),
        }
    }
    if taken > 0 {
        remarks.notes.push(format!("the elevation of {} is the ground's", counted(taken, "site")));
    }
    if !unknown.is_empty() {
        remarks.hints.push(format!(
            "left out {} with no elevation, where the ground is unknown: {}",
            counted(unknown.len(), "site"),
            list(unknown.iter().map(Site::id))
        ));
    }
    Ok(())
}

fn hint_on_differences(
    sites: &[Site],
    grounds: &[Option<f64>],
    metres_a_unit: Option<f64>,
) -> Option<String> {
    let unit = metres_a_unit?;
    // Each with its elevation and its ground, in metres.
    let compared = sites.iter().zip(grounds).filter_map(|(site, ground)| {
        Some((site.id(), [site.elevation()?, (*ground)?].map(|height| height * unit)))
    });
    let off = |[elevation, ground]: [f64; 2]| (elevation - ground).abs();
    let mut far: Vec<(&str, [f64; 2])> = compared.filter(|site| off(site.1) > FAR_OFF).collect();
    far.sort_by(|a, b| off(b.1).total_cmp(&off(a.1)));
    let &(worst, [elevation, ground]) = far.first()?;
    let mostly_fit = |factors: [f64; 2]| {
        let fits = |&&(_, heights): &&(&str, [f64; 2])| {
            off([0, 1].map(|k| heights[k] * factors[k])) < FAR_OFF.min(off(heights) / 4.0)
        };
        2 * far.iter().filter(fits).count() > far.len()
    };
    let advice = if mostly_fit([Unit::FOOT.metres, 1.0]) {
        format!("the elevations look like feet, which {} says", option!(height_unit = "ft"))
    } else if mostly_fit([1.0, Unit::FOOT.metres]) {
        format!("the terrain's heights look like feet, which {} says", option!(terrain_unit = "ft"))
    } else {
        "the elevations were used, so check them and the sites' places".into()
    };
    Some(format!(
        "the elevation of {} is more than {FAR_OFF} m from the ground ({}); {worst:?} is at \
         {elevation:.0} m and its ground at {ground:.0} m; {advice}",
        counted(far.len(), "site"),
        list(far.iter().map(|site| site.0))
    ))
}

fn point(place: &[f64]) -> Point {
    [place[0], place[1]]
}
