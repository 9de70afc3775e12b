//! What says where a map is: the sea, the land, borders and towns.

mod atlas;
#[cfg(test)]
mod tests;

use super::frame::{Bounds, Frame, WIDTH};
use super::labels::{self, Label};
use super::layer::{BORDER, Layer, Mark, SEA, Style};
use super::projection::{Kind, Projection, RADIUS, range};
use super::{clip, graticule};
use crate::geometry::distance;
use crate::model::Network;
use crate::render::Point;
use crate::render::text::significant;
use atlas::ATLAS;

/// The coasts are good to about 2 km. With fewer metres to a pixel than this, they would mislead.
const FINEST_PIXEL: f64 = 40.0;

/// With more metres to a pixel than this, provinces are clutter.
const COARSEST_PROVINCES: f64 = 12_000.0;

/// A side that is longer than this many pixels is halved, so that it bends with the projection.
const LONGEST_SIDE: f64 = 16.0;
const MOST_HALVINGS: u32 = 20;

/// How much of the Earth to draw.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// Pixels around the frame.
    pub(super) margin: f64,
    /// Pixels between the points of a line, at least.
    pub(super) grain: f64,
}

pub(super) struct Basemap<'a> {
    projection: &'a Projection<'a>,
    frame: &'a Frame,
    grain: f64,
    /// In pixels.
    view: Bounds,
    /// Longitudes and latitudes that hold the view.
    window: Bounds,
}

impl<'a> Basemap<'a> {
    /// `None` off the Earth.
    pub(super) fn new(
        projection: &'a Projection,
        frame: &'a Frame,
        extent: Extent,
    ) -> Option<Self> {
        let view = frame.with_margin(extent.margin);
        let grain = extent.grain;
        let corner = view[0][1].hypot(view[1][1]) / frame.scale;
        let window = graticule::window(projection, frame, corner, 180.0)?;
        Some(Self { projection, frame, grain, view, window })
    }

    /// From the bottom up. None on a map of a few streets.
    pub(super) fn layers(&self) -> Vec<Layer> {
        let metres = 1.0 / self.frame.scale;
        if self.is_too_close() {
            return Vec::new();
        }
        let layer = |caption: &str, style, path: String| {
            Layer::new(
                "base",
                caption,
                style,
                Vec::from_iter((!path.is_empty()).then(|| Mark::new(path))),
            )
        };
        let provinces = if metres < COARSEST_PROVINCES { &ATLAS.provinces[..] } else { &[] };
        vec![
            layer("", Style::Area { colour: SEA, opacity: 1.0, rim: 0.0 }, self.ring(&self.sea())),
            layer("", Style::Land, ATLAS.land.iter().map(|ring| self.land(ring)).collect()),
            layer("", Style::Line { colour: BORDER, width: 0.5 }, self.lines(provinces)),
            layer("", Style::Line { colour: BORDER, width: 1.1 }, self.lines(&ATLAS.borders)),
        ]
    }

    /// The towns in the frame, the most important first.
    pub(super) fn towns(&self) -> impl Iterator<Item = Label> {
        let placed = ATLAS.towns.iter().map(|(place, name)| (self.pixel(*place), name));
        let seen = placed.filter(|(at, _)| self.frame.holds(*at) && !self.is_too_close());
        seen.map(|(at, name)| Label::new(labels::Kind::Town, at, name))
    }

    /// Names the town nearest to a regional map's middle, for a map that shows none.
    pub(super) fn whereabouts(&self, network: &Network) -> Option<String> {
        let Kind::Region { center, .. } = self.projection.kind else { return None };
        let away = |place: &Point| self.projection.point(place).iter().map(|x| x * x).sum::<f64>();
        let (place, name) = ATLAS.towns.iter().min_by(|a, b| away(&a.0).total_cmp(&away(&b.0)))?;
        let [east, north] = self.projection.point(place);
        let kilometres = distance(network, &center, place) / 1e3;
        let eighth = ((-east).atan2(-north).to_degrees() / 45.0).round().rem_euclid(8.0) as usize;
        let sides = [
            "north",
            "north-east",
            "east",
            "south-east",
            "south",
            "south-west",
            "west",
            "north-west",
        ];
        let stop = if name.ends_with('.') { "" } else { "." };
        Some(match kilometres {
            ..5.0 => format!("Around {name}{stop}"),
            _ => format!(
                "About {} km {} of {name}{stop}",
                significant(kilometres.round(), 2),
                sides[eighth]
            ),
        })
    }

    fn is_too_close(&self) -> bool {
        1.0 / self.frame.scale < FINEST_PIXEL
    }

    /// The whole view, or the outline of the world, in pixels.
    fn sea(&self) -> Vec<Point> {
        match self.projection.kind {
            Kind::World { .. } => self.traced(&corners(self.window), true),
            _ => corners(self.view).to_vec(),
        }
    }

    fn land(&self, ring: &[Point]) -> String {
        self.rings(ring).iter().map(|ring| clip::path(ring, self.grain, true)).collect()
    }

    /// What a ring of longitudes and latitudes fills of the view, in pixels.
    pub(super) fn rings(&self, ring: &[Point]) -> Vec<Vec<Point>> {
        let seen = |pixels: &[Point]| clip::ring(pixels, self.view);
        let mut copies = self.copies(ring);
        if let Kind::World { .. } = self.projection.kind {
            let parts = copies.map(|ring| self.traced(&clip::ring(&ring, self.window), true));
            return parts.map(|part| seen(&part)).collect();
        }
        let Some(ring) = copies.next() else { return Vec::new() };
        let pixels = self.traced(&ring, true);
        // A ring around the point opposite the middle is turned inside out, and then runs the other
        // way round most of the map. Pixels count downward, which turns every ring once more.
        let turned_area = clip::area(&pixels) * clip::area(&ring).signum();
        match turned_area > (RADIUS * self.frame.scale).powi(2) {
            true => vec![seen(&pixels), seen(&self.sea())],
            false => vec![seen(&pixels)],
        }
    }

    fn ring(&self, pixels: &[Point]) -> String {
        clip::path(&clip::ring(pixels, self.view), self.grain, true)
    }

    fn lines(&self, lines: &[Vec<Point>]) -> String {
        let parts = lines.iter().flat_map(|line| self.parts(line));
        parts.map(|line| clip::path(&line, self.grain, false)).collect()
    }

    /// What is in view of a line of longitudes and latitudes, in pixels.
    pub(super) fn parts(&self, line: &[Point]) -> Vec<Vec<Point>> {
        let parts = self.copies(line).flat_map(|line| clip::line(&line, self.window));
        parts.flat_map(|line| clip::line(&self.traced(&line, false), self.view)).collect()
    }

    /// A figure, moved by each whole turn that may bring some of it into the window.
    fn copies(&self, points: &[Point]) -> impl Iterator<Item = Vec<Point>> {
        let [across, up] = [0, 1].map(|axis| range(points.iter().map(|point| point[axis])));
        let meets = |[a, b]: Point, [low, high]: Point| a < high && b > low;
        let turns = [-360.0, 0.0, 360.0].into_iter().filter(move |turn| {
            meets(across.map(|x| x + turn), self.window[0]) && meets(up, self.window[1])
        });
        turns.map(|turn| points.iter().map(|&[x, y]| [x + turn, y]).collect())
    }

    /// The pixels of a figure whose sides are straight in longitude and latitude.
    fn traced(&self, points: &[Point], is_ring: bool) -> Vec<Point> {
        let Some(&first) = points.first() else { return Vec::new() };
        let mut here = first;
        let mut pixels = vec![self.pixel(first)];
        let ahead = points[1..].iter().chain(is_ring.then_some(&first));
        let mut ahead: Vec<(Point, u32)> = ahead.rev().map(|&point| (point, 0)).collect();
        while let Some((next, halvings)) = ahead.pop() {
            let from = pixels[pixels.len() - 1];
            let to = self.pixel(next);
            let length = (to[0] - from[0]).hypot(to[1] - from[1]);
            // A side far from the view need only be short beside its distance.
            let room = (from[0].hypot(from[1]) - 4.0 * WIDTH) / 8.0;
            let is_wide = (next[0] - here[0]).abs().max((next[1] - here[1]).abs()) > 0.1;
            let is_long = length > LONGEST_SIDE.max(room) && (is_wide || length > WIDTH / 4.0);
            if is_long && halvings < MOST_HALVINGS {
                ahead.extend([next, clip::between(here, next, 0.5)].map(|to| (to, halvings + 1)));
            } else {
                pixels.push(to);
                here = next;
            }
        }
        pixels
    }

    fn pixel(&self, [longitude, latitude]: Point) -> Point {
        // Seen from one pole, the other has no direction.
        self.frame.pixel(self.projection.point(&[longitude, latitude.clamp(-89.99, 89.99)]))
    }
}

fn corners([[left, right], [low, high]]: Bounds) -> [Point; 4] {
    [[left, low], [right, low], [right, high], [left, high]]
}
