//! Lost fixes: the points at 0,0 that a receiver logs while it does not know where it is.
//!
//! A route may truly go there. So such a point is left out only where it is both far from its
//! neighbours and far out of step with the other legs, and a hint says what was done.

use crate::error::Error;
use crate::geometry::cartesian;
use crate::io::layer::{Feature, Layer, Part, Point, Stated};
use crate::io::text::counted;
use crate::model::Earth;

pub(super) const ORIGIN: Point = [0.0, 0.0];

/// In metres. The nearest land is farther than this from 0° N, 0° E.
const FAR: f64 = 500e3;
/// A leg to 0,0 is out of step if it is longer than so many metres, and so many usual legs.
const OUT_OF_STEP: [(f64, f64); 2] = [(FAR, 5.0), (20e3, 1000.0)];

const REMEDY: &str = "if the route does go there, move the point by a hair";

/// Takes the lost fixes out of the layer's lines, which must not be planar.
pub(super) fn remove(layer: &mut Layer) {
    let is_suspect = |feature: &Feature| feature.lines().any(|line| line.contains(&ORIGIN));
    if !layer.features.iter().any(is_suspect) {
        return;
    }
    let judge = Judge::new(layer);
    let mut count = 0;
    let mut mended = Vec::new();
    let mut doubted = Vec::new();
    for (index, feature) in layer.features.iter_mut().enumerate().filter(|f| is_suspect(f.1)) {
        let verdicts: Vec<Fix> = feature.parts.iter().flat_map(|part| judge.part(part)).collect();
        if verdicts.contains(&Fix::Needed) {
            feature.refuse(Error::input(format!(
                "its point at 0,0 looks like a lost fix, and without it no leg is left; {REMEDY}"
            )));
            continue;
        }
        if verdicts.contains(&Fix::Doubtful) {
            doubted.push(index);
        }
        if verdicts.contains(&Fix::Lost) {
            count += verdicts.iter().filter(|&&fix| fix == Fix::Lost).count();
            mended.push(index);
            leave_out(feature, &verdicts);
        }
    }
    let places = |indices: &[usize]| layer.places(indices.iter().map(|&at| &layer.features[at]));
    let lost = (count > 0).then(|| {
        format!(
            "left out {} at 0,0, far from the rest, as a lost fix (the route at {}); {REMEDY}",
            counted(count, "point"),
            places(&mended)
        )
    });
    let kept = (!doubted.is_empty()).then(|| {
        format!(
            "a long leg to 0,0 is taken as flown (the route at {}); if that point is a lost fix, \
             remove it",
            places(&doubted)
        )
    });
    layer.hints.extend(lost.into_iter().chain(kept));
}

/// Removes the points that are lost, and their heights. There is a verdict for each point.
fn leave_out(feature: &mut Feature, verdicts: &[Fix]) {
    let mut of_heights = verdicts.iter();
    feature.heights.retain(|_| of_heights.next() != Some(&Fix::Lost));
    let mut of_bases = verdicts.iter();
    feature.bases.retain(|_| of_bases.next() != Some(&Fix::Lost));
    let mut rest = verdicts;
    for part in &mut feature.parts {
        let mut own = rest.split_off(..part.points().count()).unwrap_or_default().iter();
        if let Part::Line(points) = part {
            points.retain(|_| own.next() != Some(&Fix::Lost));
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Fix {
    Sound,
    /// Far from its neighbours, but not out of step.
    Doubtful,
    Lost,
    /// Lost, and the end of its line's only leg.
    Needed,
}

struct Judge {
    in_degrees: bool,
    /// For a line that has no other leg: the layer's median one.
    usual_leg: Option<f64>,
    /// For a line that has no other point: the layer's nearest one to 0,0.
    nearest: Option<Point>,
}

impl Judge {
    fn new(layer: &Layer) -> Self {
        let lines = || layer.features.iter().flat_map(Feature::lines);
        let fits = |&[x, y]: &Point| x.abs() <= 360.0 && y.abs() <= 90.0;
        let in_degrees = layer.stated == Stated::Degrees || lines().flatten().all(fits);
        let judge = Self { in_degrees, usual_leg: None, nearest: None };
        let others = lines().flatten().copied().filter(|&point| point != ORIGIN);
        let nearest =
            others.min_by(|&a, &b| judge.distance(a, ORIGIN).total_cmp(&judge.distance(b, ORIGIN)));
        Self { usual_leg: judge.median_leg(lines()), nearest, ..judge }
    }

    /// In metres along the chord, or in the units of a projection.
    fn distance(&self, a: Point, b: Point) -> f64 {
        if !self.in_degrees {
            return (a[0] - b[0]).hypot(a[1] - b[1]);
        }
        let [a, b] = [a, b].map(|point| cartesian(Earth::Sphere, &point));
        (a[0] - b[0]).hypot(a[1] - b[1]).hypot(a[2] - b[2])
    }

    /// Of the legs that the lines would have without their points at 0,0.
    fn median_leg<'a>(&self, lines: impl IntoIterator<Item = &'a [Point]>) -> Option<f64> {
        let mut lengths = Vec::new();
        for line in lines {
            let points = line.iter().filter(|&&point| point != ORIGIN);
            let legs = points.clone().zip(points.skip(1)).filter(|(a, b)| a != b);
            lengths.extend(legs.map(|(&a, &b)| self.distance(a, b)));
        }
        lengths.sort_unstable_by(f64::total_cmp);
        lengths.get(lengths.len() / 2).copied()
    }

    /// A verdict on each point.
    fn part(&self, part: &Part) -> Vec<Fix> {
        let mut verdicts = vec![Fix::Sound; part.points().count()];
        let Part::Line(line) = part else { return verdicts };
        let usual_leg = self.median_leg([line.as_slice()]).or(self.usual_leg);
        let mut others = line.iter().filter(|&&point| point != ORIGIN);
        let is_lone = others.next().is_some_and(|first| others.all(|other| other == first));
        let mut start = 0;
        for run in line.chunk_by(|a, b| a == b) {
            let end = start + run.len();
            if run[0] == ORIGIN {
                let neighbours = line[..start].last().into_iter().chain(line.get(end));
                let verdict = match self.run(&neighbours.copied().collect::<Vec<_>>(), usual_leg) {
                    Fix::Lost if is_lone => Fix::Needed,
                    verdict => verdict,
                };
                verdicts[start..end].fill(verdict);
            }
            start = end;
        }
        verdicts
    }

    /// The verdict on points at 0,0 that have these neighbours in their line.
    fn run(&self, neighbours: &[Point], usual_leg: Option<f64>) -> Fix {
        let neighbours = if neighbours.is_empty() { self.nearest.as_slice() } else { neighbours };
        // A line along the equator or the prime meridian was drawn there.
        let is_on_axis = |point: &Point| point.contains(&0.0);
        if neighbours.iter().all(is_on_axis) {
            return Fix::Sound;
        }
        let legs = neighbours.iter().map(|&point| self.distance(point, ORIGIN));
        let leg = legs.fold(f64::INFINITY, f64::min);
        let usual_leg = match *neighbours {
            [before, after] => Some(self.distance(before, after)),
            _ => usual_leg,
        };
        let is_out_of_step = |&(metres, times): &(f64, f64)| {
            leg > metres && usual_leg.is_some_and(|usual| leg > times * usual)
        };
        match OUT_OF_STEP.iter().any(is_out_of_step) {
            true => Fix::Lost,
            false if leg > FAR => Fix::Doubtful,
            false => Fix::Sound,
        }
    }
}
