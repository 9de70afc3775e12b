//! The places along a route where its name could stand.

use super::clip::between;
use super::labels::{Kind, Label};
use super::lines::distance;
use crate::render::Point;

/// Pixels of a route for each time that it is named, and the most times.
const REPEAT: f64 = 650.0;
const MOST_REPEATS: usize = 24;

/// Places that are tried for each name, at most, and the pixels between two of them, at least.
const MOST_PLACES: usize = 41;
const STEP: f64 = 8.0;

/// Pixels from a route to its name. The second leaves room for a bend.
const GAPS: [f64; 2] = [4.0, 7.5];

/// A route as it is drawn, in pixels.
pub(super) struct Strand {
    pub(super) name: Option<String>,
    pub(super) lines: Vec<Vec<Point>>,
}

/// A named route, measured.
pub(super) struct Course<'a> {
    /// Its index among the strands.
    pub(super) route: usize,
    label: Label,
    /// The longest first.
    lines: Vec<Ruler<'a>>,
}

/// A line, and how far along it each of its points is.
struct Ruler<'a> {
    points: &'a [Point],
    marks: Vec<f64>,
}

/// The named routes, the longest first.
pub(super) fn courses(routes: &[Strand]) -> Vec<Course<'_>> {
    let mut courses = Vec::new();
    for (route, Strand { name, lines }) in routes.iter().enumerate() {
        let Some(name) = name.as_ref().filter(|_| !lines.is_empty()) else { continue };
        let mut lines: Vec<Ruler> = lines.iter().map(|line| Ruler::new(line)).collect();
        lines.sort_by(|a, b| b.length().total_cmp(&a.length()));
        courses.push(Course { route, label: Label::new(Kind::Route, [0.0; 2], name), lines });
    }
    courses.sort_by(|a, b| b.lines[0].length().total_cmp(&a.lines[0].length()));
    courses
}

impl Course<'_> {
    /// For each time that it is named at this zoom, the labels to try, from the middle of a stretch outward.
    pub(super) fn wishes(&self, zoom: f64) -> impl Iterator<Item = Vec<Label>> {
        let stretches = self.lines.iter().enumerate().flat_map(move |(index, line)| {
            let is_long_enough = index == 0 && line.length() * zoom > self.label.width() / 2.0;
            let times = (line.length() * zoom / REPEAT) as usize;
            let times = times.clamp(usize::from(is_long_enough), MOST_REPEATS);
            let length = line.length() / times as f64;
            (0..times).map(move |time| (line, (time as f64 + 0.5) * length, length))
        });
        stretches.take(MOST_REPEATS).map(move |(line, middle, length)| {
            let places = ((length * zoom / STEP) as usize).clamp(1, MOST_PLACES);
            let step = 0.9 * length / places as f64;
            let way = |place: usize| if place.is_multiple_of(2) { -step } else { step };
            let along = (0..places).map(|place| middle + way(place) * place.div_ceil(2) as f64);
            let labels: Vec<Label> = along.map(|along| self.label_at(line, along, zoom)).collect();
            let beside = |gap: f64| {
                labels.iter().flat_map(move |label| {
                    [-gap, gap].map(|across| Label { offset: [0.0, across], ..label.clone() })
                })
            };
            GAPS.into_iter().flat_map(beside).collect()
        })
    }

    /// Turned as the line runs there, but never upside down.
    fn label_at(&self, line: &Ruler, along: f64, zoom: f64) -> Label {
        let half = self.label.width() / 2.0 / zoom;
        let [from, to] = [along - half, along + half].map(|along| line.at(along));
        let angle = (to[1] - from[1]).atan2(to[0] - from[0]).to_degrees();
        let angle = (angle.round() + 90.0).rem_euclid(180.0) - 90.0;
        Label { at: line.at(along).map(|x| (x * 1e3).round() / 1e3), angle, ..self.label.clone() }
    }
}

impl<'a> Ruler<'a> {
    /// There must be two points at least.
    fn new(points: &'a [Point]) -> Self {
        let mut marks = vec![0.0];
        for (index, step) in points.windows(2).enumerate() {
            marks.push(marks[index] + distance(step[0], step[1]));
        }
        Self { points, marks }
    }

    fn length(&self) -> f64 {
        self.marks[self.marks.len() - 1]
    }

    fn at(&self, along: f64) -> Point {
        let next = self.marks.partition_point(|&mark| mark < along).clamp(1, self.marks.len() - 1);
        let [from, to] = [self.marks[next - 1], self.marks[next]];
        let share = (along - from) / (to - from).max(f64::MIN_POSITIVE);
        between(self.points[next - 1], self.points[next], share.clamp(0.0, 1.0))
    }
}
