//! Noticing that one file has its two coordinates in the other order.

use super::sites::places;
use crate::io::crs::Frames;
use crate::io::layer::{Layer, Point};
use crate::model::{Network, Shape, Site};

/// Route vertices that stand for the network.
const SAMPLE: usize = 16;
/// Swapping must bring the sites this many times closer. Chance seldom does.
const CLOSER: f64 = 4.0;
/// About so many metres make a degree of latitude.
const DEGREE: f64 = 111_000.0;

/// A hint if the routes are mostly out of reach, and far closer once coordinates are swapped.
pub(super) fn hint(
    network: &Network,
    sites: &[Site],
    layer: &Layer,
    frames: &Frames,
) -> Option<String> {
    let pair = |point: &[f64]| Point::try_from(point).ok();
    let stride = network.vertices().len().div_ceil(SAMPLE);
    let sample: Vec<Point> = network.vertices().step_by(stride).filter_map(pair).collect();
    let centers: Vec<Point> = sites.iter().filter_map(|site| pair(site.center())).collect();
    let on_earth = frames.earth.is_some();
    let distance = median_distance(&sample, &centers, on_earth);
    if sites.iter().any(|site| {
        site.reach().extent() >= distance && !matches!(site.reach().0, Shape::Unlimited)
    }) {
        return None;
    }
    let helps =
        |swapped: Vec<Point>| CLOSER * median_distance(&sample, &swapped, on_earth) < distance;
    let raw = layer.features.iter().flat_map(|feature| places(feature, &frames.sites));
    let axes = if helps(centers.iter().map(|&[x, y]| [y, x]).collect()) {
        if on_earth { "latitude and longitude" } else { "x and y" }
    } else if helps(raw.filter_map(|[x, y]| frames.sites.convert([y, x]).ok()).collect()) {
        "easting and northing"
    } else {
        return None;
    };
    Some(format!(
        "{}: {axes} look swapped, here or in the routes: the sites are far from the routes, and \
         close to them the other way round",
        layer.title()
    ))
}

/// The median over the sample of the rough distance to the nearest centre.
fn median_distance(sample: &[Point], centers: &[Point], on_earth: bool) -> f64 {
    let nearest = |&[x, y]: &Point| {
        let (turn, squeeze, unit) = if on_earth {
            (360.0, y.to_radians().cos(), DEGREE)
        } else {
            (f64::INFINITY, 1.0, 1.0)
        };
        let squares = centers.iter().map(|center| {
            let across = (center[0] - x).abs();
            (across.min((turn - across).abs()) * squeeze).powi(2) + (center[1] - y).powi(2)
        });
        squares.fold(f64::INFINITY, f64::min).sqrt() * unit
    };
    let mut distances: Vec<f64> = sample.iter().map(nearest).collect();
    distances.sort_unstable_by(f64::total_cmp);
    distances.get(distances.len() / 2).copied().unwrap_or(0.0)
}
