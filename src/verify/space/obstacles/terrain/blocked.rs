//! That every glide of a fan is too deep somewhere: along a line that crosses them all.
//!
//! A deep point is found on the first glide and on the last. The line between them meets every glide, and the
//! bounds of a patch, taken from below, must keep all of it too low or too doubtful.

use super::DOUBT_STEP;
use super::fan::{Descent, Fan};
use super::lattice::{Image, Lattice, Seen, View};
use super::window::{Field, Window};

/// A line over more cells than this is left to the halves of its fan.
const LONGEST: f64 = 2048.0;

impl Fan<'_> {
    /// Whether all is deeper than the limit, from a share of the first glide to a share of the last.
    pub(super) fn is_barred(&self, middle: &Descent, shares: [f64; 2], limit: f64) -> bool {
        let [first, last] = self.ends;
        // The line is the diagonal of a patch.
        let corners =
            std::array::from_fn(|corner| self.ends[corner % 2].offset(shares[corner / 2]));
        let stray = self.stray(shares);
        // A convex function is below its chord by at most twice as much as in the middle.
        let sag = (first.loss + last.loss - 2.0 * middle.loss).max(0.0) + 3.0 * self.loss_error();
        let levels = self.levels(shares);
        let rise = twist(levels) + shares[0].max(shares[1]) * sag + limit * self.scene.relief.step;
        let exceeds = |view: &View, field, floors| match view.image(corners, stray) {
            Seen::Outside => field == Field::Doubt,
            Seen::Partly => false,
            Seen::Whole(image) => stays_above(view.lattice, field, &image, floors),
        };
        let views = &self.scene.views;
        views.iter().any(|view| exceeds(view, Field::Height, [levels[0] + rise, levels[3] + rise]))
            || views.iter().all(|view| exceeds(view, Field::Doubt, [limit * DOUBT_STEP; 2]))
    }
}

/// Whether a field stays above a floor along the diagonal of an image. The floor is linear.
fn stays_above(lattice: &Lattice, field: Field, image: &Image, floors: [f64; 2]) -> bool {
    let error = [0, 1].map(|k| image.error[k] + twist(image.corners.map(|corner| corner[k])));
    let mut parts = vec![([image.corners[0], image.corners[3]], floors)];
    while let Some(([a, b], [from, to])) = parts.pop() {
        let part = Image { corners: [a, a, b, b], error };
        let length = (a[0] - b[0]).abs().max((a[1] - b[1]).abs());
        if let Some([low, high]) = lattice.heights_under(&part).map(|range| field.within(range)) {
            if low > from.max(to) {
                continue;
            } else if high <= from.max(to) {
                return false;
            }
        }
        if let Some(window) = Window::new(lattice, &part) {
            if window.least_along(field, [from, from, to, to]) > 0.0 {
                continue;
            }
            return false;
        }
        if !(0.5..=LONGEST).contains(&length) {
            return false;
        }
        let (middle, floor) = ([0, 1].map(|k| a[k].midpoint(b[k])), from.midpoint(to));
        parts.extend([([a, middle], [from, floor]), ([middle, b], [floor, to])]);
    }
    true
}

/// How far what is bilinear in four corners is from linear, along a diagonal.
fn twist([a, b, c, d]: [f64; 4]) -> f64 {
    ((a - b) - (c - d)).abs() / 4.0
}
