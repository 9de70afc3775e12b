//! Reaches, gaps and holes for programs that join points by straight lines.

use crate::model::{Hole, Shape, Site};
use crate::plan::Section;
use crate::render::earth::{Globe, area, split_line};
use crate::render::{Point, outline};

/// Metres between the points of a geodesic.
pub(super) const STEP: f64 = 5e4;

/// Corners of a disc. Its sides then stray by 0.02% of the radius.
const CORNERS: usize = 180;

/// A reach in still air as polygons: each a closed anticlockwise ring, and then its holes. A disc on
/// the Earth is cut at the antimeridian.
pub(super) fn polygons(site: &Site, globe: Option<&Globe>) -> Vec<Vec<Vec<Point>>> {
    let center = site.center();
    match (&site.reach().0, globe) {
        (Shape::Area(area), _) => {
            area.polygons.iter().flat_map(|polygon| with_holes(&polygon.rings)).collect()
        }
        (_, Some(globe)) => globe.disc(center, site.reach().extent(), CORNERS),
        (shape, None) => {
            let corners = outline::corners(shape, &[vec![1.0, 0.0], vec![0.0, 1.0]]);
            let ring =
                corners.iter().chain(corners.first()).map(|[x, y]| [center[0] + x, center[1] + y]);
            Vec::from_iter((corners.len() >= 3).then(|| vec![ring.collect()]))
        }
    }
}

/// A hole's rings, closed. None if it is too small to have an outline.
pub(super) fn outline(hole: &Hole) -> Vec<Vec<Point>> {
    let rings = hole.rings().iter().filter(|ring| ring.len() >= 3);
    rings.map(|ring| [&ring[..], &ring[..1]].concat()).collect()
}

/// Sorts rings into outer ones and their holes, by how many lie around each.
pub(super) fn with_holes(rings: &[Vec<Point>]) -> Vec<Vec<Vec<Point>>> {
    let mut rings: Vec<Vec<Point>> =
        rings.iter().map(|ring| [&ring[..], &ring[..1]].concat()).collect();
    rings.sort_by_cached_key(|ring| std::cmp::Reverse(area(ring).abs().to_bits()));
    // Each ring's polygon, and whether it is a hole.
    let mut polygons = Vec::<Vec<Vec<Point>>>::new();
    let mut homes = Vec::<(usize, bool)>::new();
    for (index, ring) in rings.iter().enumerate() {
        let point = [0, 1].map(|k| ring[0][k].midpoint(ring[1][k]));
        let around =
            (0..index).rev().find(|&other| holds(&rings[other], point)).map(|other| homes[other]);
        let (home, is_hole) = match around {
            Some((home, false)) => (home, true),
            _ => (polygons.len(), false),
        };
        let mut ring = ring.clone();
        if (area(&ring) < 0.0) != is_hole {
            ring.reverse();
        }
        polygons.resize(polygons.len().max(home + 1), Vec::new());
        polygons[home].push(ring);
        homes.push((home, is_hole));
    }
    polygons
}

fn holds(ring: &[Point], [x, y]: Point) -> bool {
    let passes = |side: &&[Point]| {
        let [ax, ay] = side[0];
        let [bx, by] = side[1];
        (ay > y) != (by > y) && x < ax + (y - ay) / (by - ay) * (bx - ax)
    };
    ring.windows(2).filter(passes).count() % 2 == 1
}

/// A section as lines, cut at the antimeridian. None if it is a single point.
pub(super) fn lines(section: &Section, globe: Option<&Globe>) -> Vec<Vec<Point>> {
    let mut line: Vec<Point> = Vec::new();
    for (stretch, entry) in &section.steps {
        let start = &stretch.ends[*entry];
        let end = &stretch.ends[1 - entry];
        match globe {
            Some(globe) => line.extend(globe.line(start, end, STEP)),
            None => line.extend([start, end].map(|place| [place[0], place[1]])),
        }
    }
    line.dedup();
    match globe {
        Some(_) => split_line(&line),
        None => Vec::from_iter((line.len() > 1).then_some(line)),
    }
}
