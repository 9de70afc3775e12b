//! The shadows of the ground.
//!
//! A range of a leg is halved until its whole fan is clear, or some line across the fan is blocked all along. The fan
//! is cut across into pieces, and each half inherits only those that are still in doubt. The blocks' pyramids settle
//! the large pieces. Those of a few cells are settled exactly, so the edge of a shadow takes a few tries for each
//! halving, however steep the ground is.

use super::cells::{Cells, misses};
use super::ways::{Origin, Pair, Track, between, inner, norm};
use super::window::{Quad, Window};
use super::{Heed, SLACK, TOLERANCE};
use crate::geometry::append;
use crate::geometry::geodesic::{Interpolant, LEAST_RADIUS};
use crate::geometry::wind::Drift;
use crate::model::{Routes, Sheet, UNKNOWN};

/// A step of height in metres on the Earth, and as a share of the heights involved in the plane.
const EARTH_STEP: f64 = 1e-3;
const PLANE_STEP: f64 = 1e-7;

/// A step of doubt.
const DOUBT_STEP: f64 = 1e-5;

/// The pieces of a way are no shorter than this share of it.
const SHORTEST: f64 = 1e-12;

/// One way, from the site out to the track. Its shares run in that direction.
struct Ray {
    /// The share of the track.
    at: f64,
    offset: Pair,
    /// The glide's height over the site, and at the track.
    heights: [f64; 2],
    course: Interpolant<2>,
}

/// The fan between two rays.
struct Wedge<'a> {
    rays: [&'a Ray; 2],
    /// Bounds on the glides' height over the site.
    arrivals: [f64; 2],
    /// The length of its longer ray, and of its part of the track.
    long: f64,
    wide: f64,
    /// How far each coordinate of a piece may stray from a flat one, for each square of its size.
    straying: Pair,
}

#[derive(Clone, Copy)]
enum Verdict {
    Clear,
    Blocked,
    /// It says whether a shorter piece could settle more.
    Open(bool),
}

impl Verdict {
    /// That of a piece which either of two things may block.
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Blocked, _) | (_, Self::Blocked) => Self::Blocked,
            (Self::Open(one), Self::Open(other)) => Self::Open(one || other),
            (Self::Clear, verdict) | (verdict, Self::Clear) => verdict,
        }
    }
}

pub(super) struct Fan<'a> {
    track: &'a Track<'a>,
    /// The site, and the drift for each unit of the way through the air. Without one, each way is a point.
    site: Option<(&'a Origin, Pair)>,
    is_on_earth: bool,
    /// Each sheet, with the turn of longitude that suits it.
    sheets: Vec<(&'a Sheet, f64)>,
    ratio: f64,
    step: f64,
    /// How far above the ground a glide must be, and the doubt that the ground may have, if that matters.
    clearance: f64,
    doubt: Option<f64>,
}

impl<'a> Fan<'a> {
    /// `None` without terrain.
    pub(super) fn new(
        Routes { network, flight, .. }: &'a Routes,
        track: &'a Track,
        site: Option<(&'a Origin, Drift)>,
        steps: f64,
        heed: Heed,
    ) -> Option<Self> {
        let (terrain, glide) = flight.terrain.as_ref().zip(flight.glide)?;
        let is_on_earth = network.earth().is_some();
        let [low, high] = network.altitude_range().map(f64::abs);
        let heights = low.max(high) + glide.clearance().abs() + network.diameter() / glide.ratio;
        let step =
            if is_on_earth { EARTH_STEP } else { (PLANE_STEP * heights).max(f64::MIN_POSITIVE) };
        let longitude = site.map_or(track.place(0.0), |(origin, _)| origin.center)[0];
        let turn = |sheet: &Sheet| if is_on_earth { sheet.chart.turn(longitude) } else { 0.0 };
        Some(Self {
            track,
            site: site.map(|(origin, drift)| (origin, drift.vector())),
            is_on_earth,
            sheets: terrain.sheets().iter().map(|sheet| (sheet, turn(sheet))).collect(),
            ratio: glide.ratio,
            step,
            clearance: glide.clearance() - (TOLERANCE + steps) * step,
            doubt: (heed == Heed::All).then_some((TOLERANCE + steps) * DOUBT_STEP),
        })
    }

    /// The parts of a range from which the glide is blocked, in order.
    pub(super) fn shadows(&self, [from, to]: [f64; 2]) -> Vec<[f64; 2]> {
        let mut shadows = Vec::new();
        let whole = [if self.site.is_some() { 0.0 } else { 1.0 }, 1.0];
        let first = self.ray(from);
        let last = (from < to).then(|| self.ray(to));
        self.search([&first, last.as_ref().unwrap_or(&first)], vec![whole], &mut shadows);
        shadows
    }

    fn ray(&self, at: f64) -> Ray {
        let mut point = self.track.place(at);
        let altitude = self.track.altitude(at);
        let Some((origin, _)) = self.site else {
            let turns = ((self.track.place(0.0)[0] - point[0]) / 360.0).round();
            point[0] += if self.is_on_earth { 360.0 * turns } else { 0.0 };
            let course = Interpolant::of_powers(&[point]);
            return Ray { at, offset: [0.0; 2], heights: [altitude; 2], course };
        };
        let (offset, arc) = origin.way_to(point);
        let course = arc.map_or_else(
            || Interpolant::of_powers(&[origin.center, offset]),
            |arc| arc.in_degrees(),
        );
        Ray { at, offset, heights: [altitude - self.loss(offset), altitude], course }
    }

    /// The height that a glide loses from this offset.
    fn loss(&self, offset: Pair) -> f64 {
        let drift = self.site.map_or([0.0; 2], |site| site.1);
        let [square, along] = [inner(offset, offset), inner(offset, drift)];
        let root = (along * along + (1.0 - inner(drift, drift)) * square).sqrt();
        square / (along + root).max(f64::MIN_POSITIVE) / self.ratio
    }

    /// Adds the shadows between two rays, of whose wedge all but some `pieces` is clear.
    fn search(&self, [a, b]: [&Ray; 2], mut pieces: Vec<[f64; 2]>, shadows: &mut Vec<[f64; 2]>) {
        let wedge = self.wedge([a, b]);
        let mut open = Vec::new();
        while let Some([near, far]) = pieces.pop() {
            let is_long = (far - near) * wedge.long > far * wedge.wide && far - near > SHORTEST;
            match self.judge(&wedge, [near, far]) {
                Verdict::Clear => {}
                Verdict::Blocked => return append(shadows, [a.at, b.at]),
                Verdict::Open(true) if is_long => {
                    pieces.extend([[near, near.midpoint(far)], [near.midpoint(far), far]])
                }
                Verdict::Open(_) => open.push([near, far]),
            }
        }
        let middle = a.at.midpoint(b.at);
        if open.is_empty() {
            return;
        }
        if middle == a.at || middle == b.at || self.track.is_point() {
            append(shadows, [a.at, b.at]);
        } else {
            let middle = self.ray(middle);
            self.search([a, &middle], open.clone(), shadows);
            self.search([&middle, b], open, shadows);
        }
    }

    fn wedge<'r>(&self, [a, b]: [&'r Ray; 2]) -> Wedge<'r> {
        // The height over the site is concave along the track.
        let lowest = a.heights[0].min(b.heights[0]);
        let middle =
            a.heights[1].midpoint(b.heights[1]) - self.loss(between([a.offset, b.offset], 0.5));
        let long = norm(a.offset).max(norm(b.offset));
        let wide = (b.at - a.at) * self.track.length;
        let mut straying = [0.0; 2];
        if self.is_on_earth {
            // In degrees or on a map, a geodesic bends by less than this for each metre.
            let latitude = a.course.at(1.0)[1].abs().to_radians() + (long + wide) / LEAST_RADIUS;
            let (sin, cos) = latitude.min(89.99f64.to_radians()).sin_cos();
            let bend = (2.0 * sin / cos + 4.0) / LEAST_RADIUS;
            straying = [cos, 1.0].map(|circle| (bend / 8.0 / (circle * LEAST_RADIUS)).to_degrees());
        }
        Wedge { rays: [a, b], arrivals: [lowest, 2.0 * middle - lowest], long, wide, straying }
    }

    fn judge(&self, wedge: &Wedge, piece: [f64; 2]) -> Verdict {
        let corners = wedge.rays.map(|ray| piece.map(|share| ray.course.at(share)));
        let size = (piece[1] - piece[0]) * wedge.long + piece[1] * wedge.wide;
        let error = wedge.straying.map(|straying| straying * size * size);
        // The highest that the ground may be at each corner, under the lowest glides and under the highest.
        let [lower, upper] = wedge.arrivals.map(|arrival| {
            let at = |ray: &Ray, share: f64| {
                arrival + share * (ray.heights[1] - arrival) - self.clearance
            };
            wedge.rays.map(|ray| piece.map(|share| at(ray, share)))
        });
        let slack = SLACK * self.step;
        let least = lower.as_flattened().iter().fold(f64::MAX, |least, &x| least.min(x));
        let most = upper.as_flattened().iter().fold(f64::MIN, |most, &x| most.max(x));
        let mut heights = Verdict::Clear;
        let mut is_known = self.doubt.is_none();
        // The sheets that may know some of the piece: those in a window, and whether there are others.
        let (mut partial, mut has_others) = (Vec::new(), false);
        for &(sheet, turn) in &self.sheets {
            let corners = corners.map(|ends| ends.map(|[x, y]| [x + turn, y]));
            if misses(sheet, corners, error) {
                continue;
            }
            let Some(cells) = Cells::under(sheet, corners, error) else {
                (heights, has_others) = (heights.or(Verdict::Open(true)), true);
                continue;
            };
            let [lowest, highest] = cells.height_range();
            if lowest > most - slack {
                return Verdict::Blocked;
            }
            if highest > least + slack {
                heights = heights.or(cells.window().map_or(Verdict::Open(true), |window| {
                    judge_heights(&window, [lower, upper], 2.0 * (highest - lowest), slack)
                }));
            }
            is_known |= lowest > f64::from(UNKNOWN);
            if !is_known && highest > f64::from(UNKNOWN) {
                let window = cells.window();
                has_others |= window.is_none();
                partial.extend(window.map(|window| window.doubts()));
            }
        }
        let doubt = self.doubt.filter(|_| !is_known);
        doubt.map_or(heights, |doubt| heights.or(judge_doubts(&partial, has_others, doubt)))
    }
}

/// The ground may be as high as `lower` for all glides, and as `upper` for some. It changes by at most `slope` in a cell.
fn judge_heights(
    window: &Window,
    [lower, upper]: [Quad<f64>; 2],
    slope: f64,
    slack: f64,
) -> Verdict {
    let error = slope * window.error;
    match window.highest(lower) {
        (rise, _) if rise + error <= slack => Verdict::Clear,
        (_, shares) if window.lowest_across(upper, shares) - error > -slack => Verdict::Blocked,
        _ => Verdict::Open(2.0 * error > slack),
    }
}

/// One sheet must know all of the piece, or none any of a line across it.
fn judge_doubts(windows: &[Window], has_others: bool, most: f64) -> Verdict {
    let (most, slack) = ([[most; 2]; 2], SLACK * DOUBT_STEP);
    let mut is_blocked = windows.is_empty();
    for window in windows {
        let (rise, shares) = window.highest(most);
        if rise + 2.0 * window.error <= slack {
            return Verdict::Clear;
        }
        is_blocked |=
            windows.iter().all(|any| any.lowest_across(most, shares) - 2.0 * any.error > -slack);
    }
    match windows {
        _ if has_others => Verdict::Open(true),
        _ if is_blocked => Verdict::Blocked,
        [only] => Verdict::Open(4.0 * only.error > slack),
        _ => Verdict::Open(true),
    }
}
