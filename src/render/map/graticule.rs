//! Meridians and parallels.

use super::clip;
use super::frame::{Bounds, Frame, WIDTH, round_size};
use super::labels::{self, Label};
use super::layer::Mark;
use super::projection::{Figure, Kind, Projection, RADIUS};
use crate::render::Point;
use crate::render::earth::normalized;
use crate::render::text::number;

/// Points on each line at which its label is tried.
const SAMPLES: usize = 240;

/// A line that spans fewer degrees than this hardly bends, and is drawn through every tenth point.
const SHORT: f64 = 20.0;

/// Lines of each kind, at least, from the middle of a regional map to its furthest drawn point.
const LINES: f64 = 6.0;

/// Degrees from the middle of a regional map beyond which no line is drawn.
const FURTHEST: f64 = 85.0;

/// The lines, and a label where each enters the frame.
pub(super) fn draw(projection: &Projection, frame: &Frame, margin: f64) -> (Vec<Mark>, Vec<Label>) {
    let mut marks = Vec::new();
    let mut labels = Vec::new();
    let Some(window) = window(projection, frame, WIDTH / frame.scale, FURTHEST) else {
        return (marks, labels);
    };
    let half = [WIDTH, frame.height].map(|size| (size / 2.0 + margin) / frame.scale);
    let view = [0, 1].map(|axis| [-1.0, 1.0].map(|way| frame.middle[axis] + way * half[axis]));
    for axis in 0..2 {
        let [low, high] = window[axis];
        let [from, to] = window[1 - axis];
        let step = match (high - low) / (2.0 * LINES) {
            14.0.. => 30.0,
            limit => round_size(limit.max(1e-6)),
        };
        for index in (low / step).ceil() as i64..=(high / step).floor() as i64 {
            let mut place = [index as f64 * step; 2];
            let sample = |sample: usize| {
                place[1 - axis] = from + (to - from) * sample as f64 / SAMPLES as f64;
                projection.point(&place)
            };
            let line: Vec<Point> = (0..=SAMPLES).map(sample).collect();
            let mut pixels = line.iter().map(|&point| frame.pixel(point));
            let has_room = |&[x, y]: &Point| {
                frame.holds([x - 2.0, y - 14.0]) && frame.holds([x + 48.0, y + 2.0])
            };
            if let Some(at) = pixels.find(has_room) {
                labels.push(Label::new(
                    labels::Kind::Grid,
                    at,
                    &name(axis, normalized(&place)[axis]),
                ));
            }
            let stride = if to - from < SHORT { 10 } else { 2 };
            let line: Vec<Point> = line.into_iter().step_by(stride).collect();
            let parts = clip::line(&line, view);
            marks.extend((!parts.is_empty()).then(|| Mark::new(frame.path(&Figure::Lines(parts)))));
        }
    }
    (marks, labels)
}

/// The ranges of longitude and latitude that hold all within some `metres` of the frame's middle,
/// as far as so many `degrees` from the projection's.
pub(super) fn window(
    projection: &Projection,
    frame: &Frame,
    metres: f64,
    degrees: f64,
) -> Option<Bounds> {
    let [longitude, latitude] = match projection.kind {
        Kind::Flat { .. } => return None,
        Kind::World { meridian, .. } => {
            return Some([[meridian - 180.0, meridian + 180.0], [-90.0, 90.0]]);
        }
        Kind::Region { center, .. } => center,
    };
    let metres = frame.middle[0].hypot(frame.middle[1]) + metres;
    let north = (metres / RADIUS).to_degrees().min(degrees);
    let east = if latitude.abs() + north >= 90.0 {
        180.0
    } else {
        (north.to_radians().sin() / latitude.to_radians().cos()).asin().to_degrees()
    };
    let latitudes = [(latitude - north).max(-90.0), (latitude + north).min(90.0)];
    Some([[longitude - east, longitude + east], latitudes])
}

fn name(axis: usize, degrees: f64) -> String {
    let side = match degrees.abs() {
        0.0 | 180.0 => "",
        _ => [["E", "W"], ["N", "S"]][axis][usize::from(degrees < 0.0)],
    };
    format!("{}°{side}", number(degrees.abs()))
}
