//! Reaches and gaps for programs that join points by straight lines.

use crate::model::Site;
use crate::plan::Section;
use crate::render::Point;
use crate::render::earth::{Globe, split_line};

/// Metres between the points of a geodesic.
const STEP: f64 = 5e4;

/// Corners of a disc. Its sides then stray by 0.02% of the radius.
const CORNERS: usize = 180;

/// A reach on the Earth as polygons, cut at the antimeridian.
pub(super) fn disc(site: &Site, globe: &Globe) -> Vec<Vec<Vec<Point>>> {
    globe.disc(site.center(), site.reach().extent(), CORNERS)
}

/// A section as lines, cut at the antimeridian. None if it is a single point.
pub(super) fn lines(section: &Section, globe: Option<&Globe>) -> Vec<Vec<Point>> {
    let mut line: Vec<Point> = Vec::new();
    for (stretch, entry) in &section.steps {
        let (start, end) = (&stretch.ends[*entry], &stretch.ends[1 - entry]);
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
