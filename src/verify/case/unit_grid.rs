//! `unit-grid`: a lattice graph whose sites sit on vertices, reach their own edges whole, and reach
//! the midpoint of no other edge.

use std::collections::HashMap;

use crate::model::Network;
use crate::verify::rejection::{Checked, ensure};
use crate::verify::rows::Subject;
use crate::verify::space::Reading;

pub(super) fn check(subject: &Subject, odd: &[u32], reading: Reading) -> Checked {
    let space = super::space(subject)?;
    let network = space.network();
    ensure!(network.earth().is_none(), "the routes are on the Earth");
    ensure!(network.dimension() >= 2, "the dimension is 1");
    let vertices = lattice_points(network)?;
    let odd = subject.set_of(odd)?;
    let mut homes = Vec::with_capacity(odd.len());
    let mut residents = vec![0usize; vertices.len()];
    for (index, site) in (0..).zip(&space.routes.sites) {
        let Some(&home) = vertices.get(&key(site.center())) else {
            return Err(format!("{} is not on a vertex", subject.name(index)));
        };
        let is_odd = site.center().iter().filter(|&&x| x % 2.0 != 0.0).count() % 2 == 1;
        ensure!(is_odd == odd[index as usize], "{} has the wrong colour", subject.name(index));
        homes.push(home);
        residents[home] += 1;
    }
    let mut sites = Vec::new();
    for segment in 0..network.segment_count() {
        ensure!(
            is_unit_step(network.segment_ends(segment)),
            "segment {segment} is not a unit step"
        );
        let ends = network.segment(segment);
        let leg = space.leg(segment, reading.reach);
        sites.clear();
        leg.sites_at(0.5, |site| sites.push(site));
        if let Some(&site) = sites.iter().find(|&&site| !ends.contains(&homes[site as usize])) {
            let name = subject.name(site);
            return Err(format!("{name} reaches the midpoint of edge {segment}, not its own"));
        }
        let whole = sites.iter().filter(|&&site| {
            leg.reaches(site, 0.0) && leg.reaches(site, 1.0) && leg.holds_between(site, [0.0, 1.0])
        });
        ensure!(
            whole.count() == residents[ends[0]] + residents[ends[1]],
            "a site at an end of edge {segment} does not reach all of it"
        );
    }
    Ok(())
}

/// The index of each vertex by its coordinates.
fn lattice_points(network: &Network) -> Checked<HashMap<Vec<u64>, usize>> {
    let mut indices = HashMap::with_capacity(network.vertices().len());
    for (index, vertex) in network.vertices().enumerate() {
        ensure!(vertex.iter().all(|x| x.fract() == 0.0), "vertex {index} is not a lattice point");
        if let Some(earlier) = indices.insert(key(vertex), index) {
            return Err(format!("vertices {earlier} and {index} coincide"));
        }
    }
    Ok(indices)
}

/// Adding zero gives both zeros the same bits.
fn key(point: &[f64]) -> Vec<u64> {
    point.iter().map(|x| (x + 0.0).to_bits()).collect()
}

/// The ends are lattice points.
fn is_unit_step([start, end]: [&[f64]; 2]) -> bool {
    start.iter().zip(end).map(|(a, b)| (a - b).abs()).sum::<f64>() == 1.0
}
