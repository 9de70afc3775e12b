//! The glides between two, and a bound on the depth of a patch of them.
//!
//! What is bilinear in a patch's corners lies in their tetrahedron, and so above one of its faces. Those stand in
//! for the patch, and err by the square of its size.
//!
//! The error holds the bending of geodesics in longitude and latitude, and that of the sheet's polynomial. A
//! pyramid of greatest heights clears most patches. A small one is cut along the cells and compared exactly, and
//! the error times the steepest slope is added.

use super::lattice::{Image, Seen, View};
use super::window::{self, Field, Mix, Window, blend};
use super::{DOUBT_STEP, Relief};
use crate::model::UNKNOWN;
use crate::verify::space::earth::{Ray, TIGHTEST_BEND};
use crate::verify::space::flat::Point;
use crate::verify::space::obstacles::way::{FARTHEST, Way, Ways};

/// One glide. Its shares run from 0 on the leg to 1 at the site.
pub(super) struct Descent {
    /// The share of the leg at which it starts.
    pub(super) at: f64,
    pub(super) way: Way,
    /// On the Earth, the way from the site as if that had the longitude 0, and the site's latitude.
    ray: Option<(Ray, f64)>,
    /// The altitude less the clearance, and the height that it loses.
    top: f64,
    pub(super) loss: f64,
}

impl Descent {
    pub(super) fn new(relief: &Relief, ways: &Ways, at: f64) -> Self {
        let way = ways.at_share(at);
        let latitude = ways.site[1];
        let ray = ways.globe().map(|globe| (globe.ray([0.0, latitude], way.azimuth), latitude));
        let [start, end] = ways.altitudes;
        let top = start + at * (end - start) - relief.clearance;
        Self { at, way, ray, top, loss: ways.through_air(&way) / relief.ratio }
    }

    /// A point less the site, in the network's coordinates.
    pub(super) fn offset(&self, share: f64) -> Point {
        match &self.ray {
            Some((ray, latitude)) if share < 1.0 => {
                let [east, north] = ray.after((1.0 - share) * self.way.length);
                [east, north - latitude]
            }
            _ => self.way.offset.map(|x| (1.0 - share) * x),
        }
    }

    /// The highest ground that it clears there.
    pub(super) fn level(&self, share: f64) -> f64 {
        self.top - share * self.loss
    }
}

/// What lies between two shares of all the glides of a fan.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub(super) shares: [f64; 2],
    /// The offsets on the first and the last glide at the first share, and then at the second.
    pub(super) corners: [Point; 4],
}

impl Patch {
    /// One with no width.
    pub(super) fn along(descent: &Descent, shares: [f64; 2]) -> Self {
        let [from, to] = shares.map(|share| descent.offset(share));
        Self { shares, corners: [from, from, to, to] }
    }

    /// From its first glide to the last of another at the same shares.
    pub(super) fn up_to(&self, other: &Self) -> Self {
        let [own, others] = [self.corners, other.corners];
        Self { corners: [own[0], others[1], own[2], others[3]], ..*self }
    }

    /// Its first glide or its last.
    pub(super) fn edge(&self, which: usize) -> Self {
        Self { corners: [0, 0, 2, 2].map(|corner| self.corners[corner + which]), ..*self }
    }

    pub(super) fn has_halves(&self) -> bool {
        let [from, to] = self.shares;
        from.next_up() < to
    }
}

/// The sheets that the glides from a range of a leg to a site may meet.
pub(super) struct Scene<'a> {
    pub(super) relief: &'a Relief<'a>,
    pub(super) ways: &'a Ways<'a>,
    pub(super) views: Vec<View<'a>>,
}

impl<'a> Scene<'a> {
    pub(super) fn new(relief: &'a Relief, ways: &'a Ways, ends: [&Descent; 2]) -> Self {
        let longest = ends[0].way.length.max(ends[1].way.length);
        let extent = Metric::around(ways, longest).units.map(|unit| 1.01 * unit * longest);
        let on_earth = ways.globe().is_some();
        let views = relief.lattices.iter().map(|lattice| lattice.view(ways.site, on_earth));
        Self { relief, ways, views: views.filter(|view| view.may_meet(extent)).collect() }
    }

    /// The depth of one point.
    pub(super) fn depth(&self, offset: Point, level: f64) -> f64 {
        let [mut height, mut doubt] = [f64::from(UNKNOWN), 1.0];
        for [own_height, own_doubt] in self.views.iter().filter_map(|view| view.ground_at(offset)) {
            height = height.max(own_height);
            doubt = doubt.min(own_doubt);
        }
        ((height - level) / self.relief.step).max(doubt / DOUBT_STEP)
    }
}

/// What holds within some distance of a site.
struct Metric {
    /// A unit of length is at most so much of each coordinate.
    units: Point,
    /// At unit speed, the coordinates of a geodesic have second derivatives of at most so many units of length.
    bend: f64,
    /// The distance, over R². At unit speed along the leg, neither a way's offset nor its point at a fixed share
    /// accelerates by more, on the surface. On a sphere they do by about 2/3 and 1/4 of it.
    curvature: f64,
}

impl Metric {
    fn around(ways: &Ways, distance: f64) -> Self {
        if ways.globe().is_none() {
            return Self { units: [1.0; 2], bend: 0.0, curvature: 0.0 };
        }
        let latitude = ways.site[1].abs().to_radians() + distance / TIGHTEST_BEND;
        let (sin, cos) = latitude.sin_cos();
        let is_bounded = latitude < std::f64::consts::FRAC_PI_2 && distance < FARTHEST;
        let cos = if is_bounded { cos } else { 1e-50 };
        Self {
            units: [cos, 1.0].map(|part| (part * TIGHTEST_BEND).recip().to_degrees()),
            bend: (1.1 * sin.abs() / cos + 0.03) / TIGHTEST_BEND,
            curvature: distance / (TIGHTEST_BEND * TIGHTEST_BEND),
        }
    }
}

/// No point of a patch is deeper.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub(super) depth: f64,
    /// Where that is about met, if the cells were looked at.
    pub(super) near: Option<Mix>,
}

impl Bound {
    const NONE: Self = Self::rough(f64::INFINITY);

    /// What is not a number bounds nothing.
    pub(super) const fn rough(depth: f64) -> Self {
        Self { depth: if depth.is_nan() { f64::INFINITY } else { depth }, near: None }
    }

    pub(super) fn or_deeper(self, other: Self) -> Self {
        if other.depth > self.depth { other } else { self }
    }
}

pub(super) struct Fan<'a> {
    pub(super) scene: &'a Scene<'a>,
    pub(super) ends: [&'a Descent; 2],
    /// Along the leg.
    width: f64,
    /// No way is longer than both ends, since a disc is convex.
    longest: f64,
    metric: Metric,
}

impl<'a> Fan<'a> {
    pub(super) fn new(scene: &'a Scene, ends: [&'a Descent; 2]) -> Self {
        let longest = ends[0].way.length.max(ends[1].way.length);
        let width = scene.ways.length * (ends[1].at - ends[0].at);
        Self { scene, ends, width, longest, metric: Metric::around(scene.ways, longest) }
    }

    pub(super) fn is_long(&self, patch: &Patch) -> bool {
        let [from, to] = patch.shares;
        self.longest * (to - from) > self.width * (1.0 - from)
    }

    pub(super) fn halves(&self, patch: &Patch) -> [Patch; 2] {
        let Patch { shares: [from, to], corners: [a, b, c, d] } = *patch;
        let middle = from.midpoint(to);
        let first = self.ends[0].offset(middle);
        let last = if self.width == 0.0 { first } else { self.ends[1].offset(middle) };
        [
            Patch { shares: [from, middle], corners: [a, b, first, last] },
            Patch { shares: [middle, to], corners: [first, last, c, d] },
        ]
    }

    pub(super) fn levels(&self, shares: [f64; 2]) -> [f64; 4] {
        std::array::from_fn(|corner| self.ends[corner % 2].level(shares[corner / 2]))
    }

    /// How far each coordinate may be from what is bilinear in the corners.
    pub(super) fn stray(&self, [from, to]: [f64; 2]) -> Point {
        let Metric { units, bend, curvature } = self.metric;
        if self.scene.ways.globe().is_none() {
            return [4.0 * f64::EPSILON * (self.longest + self.scene.ways.length); 2];
        }
        let rest = 1.0 - from.min(to);
        // Ways part faster near the site than in the plane, by at most 1 / sin 1.
        let [along, across] = [self.longest * (to - from), 1.2 * rest * self.width];
        let second =
            bend * (along * along + across * across) + curvature * rest * self.width.powi(2);
        units.map(|unit| unit * second / 8.0)
    }

    /// How far a glide's loss may be from that of an offset on the chord between the ends' offsets.
    pub(super) fn loss_error(&self) -> f64 {
        let Scene { relief, ways, .. } = self.scene;
        self.metric.curvature * self.width.powi(2) / (8.0 * (1.0 - ways.drift.share) * relief.ratio)
    }

    /// About the depth at a place in a patch. Nothing rests on it.
    pub(super) fn likely_depth(&self, patch: &Patch, near: Mix) -> f64 {
        let offset = [0, 1].map(|k| blend(patch.corners.map(|corner| corner[k]), near));
        self.scene.depth(offset, blend(self.levels(patch.shares), near))
    }

    /// It looks no closer once the depth is at most `enough`.
    pub(super) fn bound(&self, patch: &Patch, enough: f64) -> Bound {
        let step = self.scene.relief.step;
        // The loss is convex along the chord, so no glide is lower than what is bilinear in the corners.
        let levels = self.levels(patch.shares).map(|level| level - self.loss_error());
        let lowest = levels.into_iter().fold(f64::INFINITY, f64::min);
        let stray = self.stray(patch.shares);
        let shapes = if self.ends[0].at == self.ends[1].at { window::LINE } else { window::FACES };
        let mut bound = Bound::rough(0.0);
        let mut is_known = false;
        let mut partly_known = Vec::new();
        for view in &self.scene.views {
            let image: Image = match view.image(patch.corners, stray) {
                Seen::Outside => continue,
                Seen::Partly => return Bound::NONE,
                Seen::Whole(image) => image,
            };
            let Some([low, high]) = view.lattice.heights_under(&image) else { return Bound::NONE };
            if high == UNKNOWN {
                continue;
            }
            is_known |= low != UNKNOWN;
            let mut own = Bound::rough((f64::from(high) - lowest) / step);
            if (own.depth > enough || !is_known)
                && let Some(window) = Window::new(view.lattice, &image)
            {
                if own.depth > enough {
                    let (excess, near) = window.greatest(Field::Height, levels, shapes);
                    own = Bound { near: Some(near), ..Bound::rough(excess / step) };
                }
                partly_known.extend((!is_known).then_some(window));
            }
            bound = bound.or_deeper(own);
        }
        if is_known {
            return bound;
        }
        let doubts = shapes.iter().map(|shape| least_doubt(&partly_known, shape, enough));
        doubts.fold(bound, Bound::or_deeper)
    }
}

/// A bound on the least doubt of some sheets. What a cell of one leaves in doubt is put to the others, so
/// sheets that only meet cost no halving along the seam.
fn least_doubt(windows: &[Window], shape: &[Mix], enough: f64) -> Bound {
    let Some((window, others)) = windows.split_first() else {
        return Bound::rough(DOUBT_STEP.recip());
    };
    let spread = window.spread(Field::Doubt);
    let mut bound = Bound::rough(0.0);
    window.cut(shape, |cell, piece| {
        let (doubt, near) = window.extreme(Field::Doubt, [0.0; 4], cell, piece, 1.0);
        let mut own = Bound { near: Some(near), ..Bound::rough((doubt + spread) / DOUBT_STEP) };
        if own.depth > enough.max(bound.depth) && !others.is_empty() {
            let other = least_doubt(others, piece, enough);
            own = if other.depth < own.depth { other } else { own };
        }
        bound = bound.or_deeper(own);
    });
    bound
}
