//! Convex pieces of a cell, cut by straight lines.

use crate::model::sides;

/// A function on a cell, which lies between this plane less `below` and this plane plus `above`. The shape that it
/// stands for is where it is at most zero.
#[derive(Clone, Copy)]
pub(super) struct Linear {
    pub(super) value: f64,
    pub(super) slope: [f64; 2],
    pub(super) below: f64,
    pub(super) above: f64,
}

/// In local coordinates, anticlockwise.
#[derive(Clone)]
pub(super) struct Piece(pub(super) Vec<[f64; 2]>);

impl Linear {
    /// Whether the shape holds all of the cell, or none, if that is sure. At a point it always is.
    pub(super) fn settles(&self) -> Option<bool> {
        let spread = self.slope[0].abs() + self.slope[1].abs();
        let is_inside = self.value + spread + self.above <= 0.0;
        (is_inside || self.value - spread - self.below > 0.0).then_some(is_inside)
    }
}

impl Piece {
    pub(super) fn whole() -> Self {
        Self(vec![[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]])
    }

    /// What of it may be in a shape.
    pub(super) fn within(&self, shape: &Linear) -> Option<Self> {
        self.clipped(shape.value - shape.below, shape.slope)
    }

    /// What of it may be outside a shape.
    pub(super) fn without(&self, shape: &Linear) -> Option<Self> {
        self.clipped(-shape.value - shape.above, shape.slope.map(|x| -x))
    }

    /// Where a plane is at most zero.
    fn clipped(&self, value: f64, slope: [f64; 2]) -> Option<Self> {
        let height = |[u, v]: [f64; 2]| value + slope[0] * u + slope[1] * v;
        let mut corners = Vec::with_capacity(self.0.len() + 1);
        for [a, b] in sides(&self.0) {
            let [from, to] = [a, b].map(height);
            corners.extend((from <= 0.0).then_some(a));
            if (from <= 0.0) != (to <= 0.0) {
                corners.push([0, 1].map(|axis| a[axis] + from / (from - to) * (b[axis] - a[axis])));
            }
        }
        (!corners.is_empty()).then_some(Self(corners))
    }

    /// The mean of its corners.
    pub(super) fn middle(&self) -> [f64; 2] {
        [0, 1]
            .map(|axis| self.0.iter().map(|corner| corner[axis]).sum::<f64>() / self.0.len() as f64)
    }

    pub(super) fn area(&self) -> f64 {
        let [u, v] = self.0[0];
        sides(&self.0).map(|[a, b]| (a[0] - u) * (b[1] - v) - (a[1] - v) * (b[0] - u)).sum::<f64>()
            / 2.0
    }
}
