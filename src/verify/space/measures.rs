//! The sizes from which `docs/method/coverage.md` derives its steps and margins, taken from the raw input.

use crate::model::{Glide, Routes, Shape, Site};

/// Reaches are enlarged by one part in this many.
pub(super) const TOLERANCE_PARTS: f64 = 1e9;

/// The factor that enlarges them, where it need not be exact.
pub(super) const ENLARGEMENT: f64 = 1.0 + 1.0 / TOLERANCE_PARTS;

/// Beyond any distance between two points of an instance.
const BOUNDLESS: f64 = 1e102;

/// In the plane a step is this share of the lengths involved.
pub(super) const STEP_SHARE: f64 = 1e-13;

/// On the Earth, the step of a glide and the step of an area.
const STEP_METRES: f64 = 1e-7;
pub(super) const STEP_DEGREES: f64 = 1e-11;

/// The step of a height above terrain: in metres on the Earth, and as a share of the heights in the plane.
const HEIGHT_STEP_METRES: f64 = 1e-3;
const HEIGHT_STEP_SHARE: f64 = 1e-7;

/// What holds of the routes as a whole.
pub(in crate::verify) struct Measures {
    on_earth: bool,
    /// The sides of the box around the vertices, added up.
    diameter: f64,
    /// The highest altitude, and the greatest size of any.
    ceiling: f64,
    largest_altitude: f64,
    /// The greatest speed of a wind, over the airspeed.
    pub(in crate::verify) wind_ratio: f64,
}

impl Measures {
    pub(in crate::verify) fn of(routes: &Routes) -> Self {
        let network = &routes.network;
        let mut sides = vec![[f64::INFINITY, f64::NEG_INFINITY]; network.dimension()];
        for vertex in network.vertices() {
            for ([low, high], &coordinate) in sides.iter_mut().zip(vertex) {
                *low = low.min(coordinate);
                *high = high.max(coordinate);
            }
        }
        let altitudes = network.altitudes().unwrap_or(&[0.0]).iter().copied();
        let fastest = routes.flight.winds.iter().map(|wind| wind.speed()).reduce(f64::max);
        Self {
            on_earth: network.earth().is_some(),
            diameter: sides.iter().map(|[low, high]| high - low).sum(),
            ceiling: altitudes.clone().fold(f64::NEG_INFINITY, f64::max),
            largest_altitude: altitudes.map(f64::abs).fold(0.0, f64::max),
            wind_ratio: fastest.map_or(0.0, |speed| speed / routes.flight.airspeed),
        }
    }

    /// No disc from which a glide reaches the site has a larger radius.
    pub(super) fn widest_disc(&self, glide: &Glide, site: &Site) -> f64 {
        glide_range(glide, site, self.ceiling).min(reach_size(site)).max(0.0)
    }

    /// The step of a glide to the site.
    pub(super) fn glide_step(&self, glide: &Glide, site: &Site) -> f64 {
        if self.on_earth {
            return STEP_METRES;
        }
        let heights = self.largest_altitude + ground(site).abs() + glide.margin().abs();
        let flown = glide.ratio() * heights * (1.0 + self.wind_ratio);
        f64::MIN_POSITIVE.max(STEP_SHARE * (self.diameter + flown))
    }

    /// The step of a glide's height above terrain.
    pub(in crate::verify) fn height_step(&self, glide: &Glide) -> f64 {
        if self.on_earth {
            return HEIGHT_STEP_METRES;
        }
        let heights = self.largest_altitude + glide.clearance() + self.diameter / glide.ratio();
        f64::MIN_POSITIVE.max(HEIGHT_STEP_SHARE * heights)
    }

    /// The step of an area of this size.
    pub(super) fn area_step(&self, size: f64) -> f64 {
        if self.on_earth { STEP_DEGREES } else { STEP_SHARE * (self.diameter + size) }
    }

    /// A least radius may exceed its bound by this much, beyond its relative gap.
    pub(in crate::verify) fn radius_slack(&self) -> f64 {
        if self.on_earth { 1e-6 } else { f64::max(1e-12 * self.diameter, 1e-97) }
    }
}

/// How far a glide from this altitude to the site goes. It is negative from too low.
pub(super) fn glide_range(glide: &Glide, site: &Site, altitude: f64) -> f64 {
    glide.ratio() * (altitude - ground(site) - glide.margin())
}

fn ground(site: &Site) -> f64 {
    site.elevation().unwrap_or(0.0)
}

/// No point of the reach, before it is enlarged, differs from the site by more in any coordinate.
/// For a ball it is the radius.
pub(super) fn reach_size(site: &Site) -> f64 {
    match &site.reach().0 {
        &(Shape::Ball(radius) | Shape::L1(radius) | Shape::LInfinity(radius)) => radius,
        Shape::Ellipse(ellipse) => {
            let [first, second] = ellipse.semi_axes;
            let [east, north] = ellipse.offset;
            east.hypot(north) + first.max(second)
        }
        Shape::Polygon(corners) => {
            corners.iter().map(|[x, y]| x.abs().max(y.abs())).fold(0.0, f64::max)
        }
        Shape::Unlimited | Shape::Area(_) | Shape::Custom(_) => BOUNDLESS,
    }
}
