//! Parts of a cell that are bounded by straight lines. Points are offsets from the cell's centre.

use super::Point;

/// An affine function. As a half-plane, it is where that is not negative.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) constant: f64,
    pub(super) slope: Point,
}

impl Line {
    pub(super) fn value_at(&self, [x, y]: Point) -> f64 {
        self.constant + self.slope[0] * x + self.slope[1] * y
    }

    pub(super) fn at_least(self, least: f64) -> Self {
        Self { constant: self.constant - least, ..self }
    }

    pub(super) fn at_most(self, most: f64) -> Self {
        Self { constant: most - self.constant, slope: self.slope.map(|x| -x) }
    }
}

/// A union of convex parts, each of which is an intersection of half-planes.
#[derive(Clone)]
pub(super) struct Zone(pub(super) Vec<Vec<Line>>);

impl Zone {
    /// The whole cell, or nothing.
    pub(super) fn all_if(is_all: bool) -> Self {
        Self(if is_all { vec![Vec::new()] } else { Vec::new() })
    }

    pub(super) fn is_all(&self) -> bool {
        self.0.iter().any(Vec::is_empty)
    }

    pub(super) fn is_nothing(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn either(zones: impl Iterator<Item = Self>) -> Self {
        Self(zones.flat_map(|zone| zone.0).collect())
    }

    pub(super) fn both(self, other: Self) -> Self {
        let with_each = |part| other.0.iter().map(move |more| [part, &more[..]].concat());
        Self(self.0.iter().map(Vec::as_slice).flat_map(with_each).collect())
    }

    /// What it holds of a patch.
    pub(super) fn cut(&self, patch: &Patch) -> impl Iterator<Item = Patch> {
        self.0.iter().filter_map(|part| part.iter().try_fold(patch.clone(), Patch::clipped))
    }
}

/// The corners of a convex polygon, in order. There is at least one.
#[derive(Clone)]
pub(super) struct Patch(Vec<Point>);

impl Patch {
    pub(super) fn whole([x, y]: Point) -> Self {
        Self(vec![[-x, -y], [x, -y], [x, y], [-x, y]])
    }

    pub(super) fn middle(&self) -> Point {
        [0, 1].map(|k| self.0.iter().map(|corner| corner[k]).sum::<f64>() / self.0.len() as f64)
    }

    fn clipped(self, line: &Line) -> Option<Self> {
        if !self.0.iter().any(|&corner| line.value_at(corner) < 0.0) {
            return Some(self);
        }
        let mut corners = Vec::new();
        for (&a, &b) in self.0.iter().zip(self.0.iter().cycle().skip(1)) {
            let [here, next] = [a, b].map(|corner| line.value_at(corner));
            corners.extend((here >= 0.0).then_some(a));
            if (here < 0.0) != (next < 0.0) {
                corners.push([0, 1].map(|k| a[k] + here / (here - next) * (b[k] - a[k])));
            }
        }
        (!corners.is_empty()).then_some(Self(corners))
    }
}
