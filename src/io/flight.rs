//! How the options for wind and glide apply to an instance.

use super::options::ReadOptions;
use super::quantity::speed::Speed;
use super::quantity::units::Height;
use super::remarks::Remarks;
use super::terrain::settle_elevations;
use crate::error::{Error, Result};
use crate::model::{Demand, Glide, Instance, Routes, Terrain};
use crate::spelling::{first_given, option};

/// Gives an instance the winds, the glide and the terrain, in place of any that it has.
pub(super) fn apply(
    mut instance: Instance,
    terrain: Option<Terrain>,
    options: &ReadOptions,
    metres_a_unit: Option<f64>,
    remarks: &mut Remarks,
) -> Result<Instance> {
    let old = instance.glide();
    let terrain = terrain.or(instance.terrain().cloned());
    if options.clearance.is_some() && terrain.is_none() {
        let cause = format!("{} is for terrain; give {} too", option!(clearance), option!(terrain));
        return Err(Error::input(cause));
    }
    let is_bare = |height: Option<Height>| height.is_some_and(Height::is_bare);
    let bare = first_given([
        (option!(altitude), is_bare(options.altitude)),
        (option!(elevation), is_bare(options.elevation)),
        (option!(margin), is_bare(options.margin)),
        (option!(clearance), is_bare(options.clearance)),
        (option!(launch_elevation), is_bare(options.launch_elevation)),
    ]);
    let is_open = metres_a_unit.is_some()
        && options.unit_of_heights()?.is_some_and(|unit| unit.metres != 1.0);
    if let Some(option) = bare.filter(|_| is_open) {
        return Err(Error::input(format!(
            "{} is for the files alone, so {option} needs its own unit, as in 500ft or 150m",
            option!(height_unit)
        )));
    }
    if let Some(ratio) = options.glide_ratio.or(old.map(|glide| glide.ratio())) {
        instance.network().map_or(Ok(()), |network| network.refuse_region(option!(glide_ratio)))?;
        let margin = options.margin.map(|margin| margin.in_units(metres_a_unit)).transpose()?;
        let margin = margin.or(old.map(|glide| glide.margin())).unwrap_or(0.0);
        let clearance =
            options.clearance.map(|height| height.in_units(metres_a_unit)).transpose()?;
        let clearance = clearance.or(old.and_then(|glide| glide.clearance));
        let glide = Glide::new(ratio)?.with_margin(margin)?;
        let glide = clearance.map_or(Ok(glide), |clearance| glide.with_clearance(clearance))?;
        instance = with_heights(instance, options, metres_a_unit, remarks)?;
        instance = match (terrain, &mut instance.demand) {
            (Some(terrain), Demand::Routes(routes)) => {
                settle_elevations(routes, &terrain, glide, metres_a_unit, remarks)?;
                instance.with_glide_over(glide, terrain)?
            }
            _ => instance.with_glide(glide)?,
        };
    } else if let Some(option) = first_given([
        (option!(altitude_column), options.altitude_column.is_some()),
        (option!(elevation_column), options.elevation_column.is_some()),
        (option!(launch_elevation), options.launch_elevation.is_some()),
        (option!(height_unit), options.height_unit.is_some()),
        (option!(margin), options.margin.is_some()),
        (option!(altitude), options.altitude.is_some()),
        (option!(elevation), options.elevation.is_some()),
    ]) {
        return Err(Error::input(format!(
            "{option} is for a glide; give {} too",
            option!(glide_ratio)
        )));
    }
    let winds = if options.wind.is_empty() { instance.winds() } else { &options.wind }.to_vec();
    match (options.airspeed.map(Speed::metres_a_second).or(instance.airspeed()), winds.is_empty()) {
        (None, true) => Ok(instance),
        (None, false) => Err(Error::input(format!(
            "{} needs {}, as in {}",
            option!(wind),
            option!(airspeed),
            option!(airspeed = "60kt")
        ))),
        (Some(_), true) => Err(Error::input(format!(
            "{} is for a wind; give {} too",
            option!(airspeed),
            option!(wind)
        ))),
        (Some(airspeed), false) => {
            let strong = winds.iter().filter(|wind| wind.speed() >= airspeed);
            remarks.hints.extend(strong.map(|wind| {
                    format!("the wind {wind} is not below the airspeed, so a site is reached only from upwind")
                }));
            instance.with_winds(airspeed, winds)
        }
    }
}

/// Applies the heights that are the same for all.
fn with_heights(
    instance: Instance,
    options: &ReadOptions,
    metres_a_unit: Option<f64>,
    remarks: &mut Remarks,
) -> Result<Instance> {
    let Demand::Routes(Routes { mut network, mut sites, flight }) = instance.demand else {
        return Ok(instance);
    };
    if let Some(altitude) = options.altitude {
        let all = vec![altitude.in_units(metres_a_unit)?; network.vertices().len()];
        network = network.with_altitudes(all)?;
        remarks
            .notes
            .push(format!("every route's altitude is {altitude}, as {} says", option!(altitude)));
    }
    if let Some(elevation) = options.elevation {
        let height = elevation.in_units(metres_a_unit)?;
        sites = sites.into_iter().map(|site| site.with_elevation(height)).collect::<Result<_>>()?;
        remarks
            .notes
            .push(format!("every site's elevation is {elevation}, as {} says", option!(elevation)));
    }
    Ok(Instance { demand: Demand::Routes(Routes { network, sites, flight }) })
}
