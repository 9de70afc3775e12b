//! The places along a route where its name could stand.

use super::clip::between;
use super::labels::{Kind, Label};
use super::lines::distance;
use crate::render::Point;

/// Pixels of a route for each time that it is named, and the most times.
const REPEAT: f64 = 480.0;
const MOST_REPEATS: usize = 24;

/// Places that are tried for each name, at most, and the pixels between two of them, at least.
const MOST_PLACES: usize = 41;
const STEP: f64 = 8.0;

/// A route of fewer pixels is not named.
const SHORTEST: f64 = 30.0;

/// Pixels from a route to its name, above and below. The last two leave room for a bend.
const GAPS: [f64; 4] = [-4.0, 4.0, -7.5, 7.5];

/// Bends that differ by fewer pixels are as good as each other.
const BEND: f64 = 2.0;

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

/// A stretch of a route that wants its name once.
pub(super) struct Wish<'a> {
    label: &'a Label,
    line: &'a Ruler<'a>,
    zoom: f64,
    /// How far along the line its middle is.
    middle: f64,
    length: f64,
}

impl Course<'_> {
    /// The route in stretches, fewer the smaller it is shown.
    pub(super) fn wishes(&self, zoom: f64) -> impl Iterator<Item = Wish<'_>> {
        let label = &self.label;
        let wishes = self.lines.iter().enumerate().flat_map(move |(index, line)| {
            let is_long_enough = index == 0 && line.length() * zoom > SHORTEST;
            let times = (line.length() * zoom / REPEAT) as usize;
            let times = times.clamp(usize::from(is_long_enough), MOST_REPEATS);
            let length = line.length() / times as f64;
            let middles = (0..times).map(move |time| (time as f64 + 0.5) * length);
            middles.map(move |middle| Wish { label, line, zoom, middle, length })
        });
        wishes.take(MOST_REPEATS)
    }
}

impl Wish<'_> {
    /// Whether a name of its route at this pixel will do for it.
    pub(super) fn is_met_at(&self, at: Point) -> bool {
        distance(self.line.at(self.middle), at) <= self.length / 2.0
    }

    /// Labels that run beside the line: where it is straightest, and then nearest the middle.
    pub(super) fn beside(&self) -> Vec<Label> {
        let mut labels: Vec<_> = self.places(MOST_PLACES).map(|along| self.turned(along)).collect();
        labels.sort_by_key(|(bend, _)| (bend / BEND) as u32);
        let beside = |(_, label): (f64, Label)| {
            GAPS.map(|across| Label { offset: [0.0, across], ..label.clone() })
        };
        labels.into_iter().flat_map(beside).collect()
    }

    /// Level labels, to which a line leads.
    pub(super) fn apart(&self) -> Vec<Label> {
        let labels = self.places(MOST_PLACES / 4).map(|along| self.level(along));
        let mut labels: Vec<Label> = labels.flat_map(|label| Vec::from_iter(label.far())).collect();
        labels.sort_by_key(|label| (distance(label.offset, [0.0; 2]) / STEP) as u32);
        labels
    }

    /// From the middle outward.
    fn places(&self, most: usize) -> impl Iterator<Item = f64> {
        let count = ((self.length * self.zoom / STEP) as usize).clamp(1, most);
        let step = 0.9 * self.length / count as f64;
        let way = move |place: usize| if place.is_multiple_of(2) { -step } else { step };
        (0..count).map(move |place| self.middle + way(place) * place.div_ceil(2) as f64)
    }

    fn level(&self, along: f64) -> Label {
        Label { at: self.line.at(along).map(|x| (x * 1e3).round() / 1e3), ..self.label.clone() }
    }

    /// A label turned as the line runs, but never upside down, after the pixels by which the two part.
    fn turned(&self, along: f64) -> (f64, Label) {
        let half = self.label.width() / 2.0;
        let [from, to] = [-half, half].map(|way| self.line.at(along + way / self.zoom));
        let angle = (to[1] - from[1]).atan2(to[0] - from[0]).to_degrees();
        let angle = (angle.round() + 90.0).rem_euclid(180.0) - 90.0;
        let label = Label { angle, ..self.level(along) };
        let bend = label.place(from, self.zoom)[1].abs();
        let overhang = 2.0 * half - distance(from, to) * self.zoom;
        (bend + overhang / 4.0, label)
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
