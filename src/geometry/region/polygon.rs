//! A polygon with straight or geodesic sides, as seen from a cell.

use std::collections::BTreeMap;

use geographiclib_rs::InverseGeodesic;

use super::Place;
use super::cell::{Cell, Frame};
use super::part::View;
use super::piece::Linear;
use super::segment::Segment;
use crate::geometry::geodesic::surface;
use crate::model::{Earth, Lists};

/// The fewest metres in a degree of latitude.
const DEGREE: f64 = 110_000.0;

/// With more sides near a cell, those that are this many times smaller than it are not measured.
const MOST_SIDES: usize = 8;

pub(super) struct Polygon {
    pub(super) sides: Vec<Segment>,
    /// If its sides are geodesics.
    earth: Option<Earth>,
    /// The least and the greatest first coordinate, and the sides over each of some equal strips between those.
    range: [f64; 2],
    strips: Lists,
}

impl Polygon {
    /// A side that is there twice is no border, and is left out.
    pub(super) fn new(earth: Option<Earth>, rings: &[Vec<Place>]) -> Self {
        let mut odd = BTreeMap::new();
        for [a, b] in rings.iter().flat_map(|ring| crate::model::sides(ring)) {
            let mut key = [a, b].map(|end| end.map(|x| (x + 0.0).to_bits()));
            key.sort_unstable();
            if a != b && odd.remove(&key).is_none() {
                odd.insert(key, [a, b]);
            }
        }
        let sides: Vec<Segment> =
            odd.into_values().flat_map(|ends| Segment::pieces(earth, ends)).collect();
        let xs = || rings.iter().flatten().map(|corner| corner[0]);
        let range = [xs().fold(f64::MAX, f64::min), xs().fold(f64::MIN, f64::max)];
        let mut polygon = Self { sides, earth, range, strips: Lists::default() };
        let mut strips = vec![Vec::new(); polygon.sides.len().isqrt() + 1];
        for (number, side) in (0..).zip(&polygon.sides) {
            let [a, b] = side.places.map(|end| polygon.strip(end[0], strips.len()));
            strips[a.min(b)..=a.max(b)].iter_mut().for_each(|strip| strip.push(number));
        }
        polygon.strips = strips.into_iter().collect();
        polygon
    }

    /// What lies within a `width` of it, or deeper in it than a width below zero. The sides that were `near` a larger
    /// cell become those near this one. `is_round` says that the first coordinate is a longitude.
    pub(super) fn view(
        &self,
        cell: &Cell,
        is_round: bool,
        width: f64,
        near: Option<&[u32]>,
    ) -> (View, Vec<u32>) {
        // The turns of longitude in which it may meet the cell.
        let turns = [
            self.range[0] - cell.halves[0] - width.abs(),
            self.range[1] + cell.halves[0] + width.abs(),
        ];
        let [first, last] =
            turns.map(|x| if is_round { (x - cell.middle[0]) / 360.0 } else { 0.0 });
        let frames: Vec<Frame> = match self.earth {
            Some(_) => vec![cell.frame],
            None => (first.ceil() as i32..=last.floor() as i32)
                .map(|turn| {
                    Frame::flat(
                        [cell.middle[0] + 360.0 * f64::from(turn), cell.middle[1]],
                        cell.halves,
                    )
                })
                .collect(),
        };
        let all = (0..self.sides.len() as u32).filter(|_| near.is_none());
        let mut kept: Vec<u32> = near.into_iter().flatten().copied().chain(all).collect();
        kept.retain(|&side| {
            frames.iter().any(|frame| self.sides[side as usize].may_meet(frame, width.abs()))
        });
        let is_fine = |frame: &Frame| 8.0 * frame.sag <= frame.radius;
        if !kept.is_empty() && !frames.iter().all(is_fine) {
            return (View::Unknown, kept);
        }
        let mut crossing = Vec::new();
        let mut is_in_band = false;
        let is_crowded = kept.len() > MOST_SIDES;
        kept.retain(|&number| {
            let side = &self.sides[number as usize];
            let count = crossing.len();
            for frame in frames.iter().filter(|frame| side.may_meet(frame, width.abs())) {
                let is_short = is_crowded && side.half_length * (MOST_SIDES as f64) < frame.radius;
                let verdict = if is_short {
                    None
                } else {
                    View::of(side.excess(frame, width.abs()), frame).verdict()
                };
                is_in_band |= verdict == Some(true);
                crossing.extend((verdict != Some(false)).then_some((side, frame)));
            }
            crossing.len() > count
        });
        let view = match crossing[..] {
            _ if is_in_band => View::Settled(width > 0.0),
            [] => View::Settled(self.contains(cell.middle, is_round)),
            [(side, frame)] if side.runs_past(frame, width.abs()) => {
                let left = side.leftward(frame);
                let farthest = left.slope.map(|slope| slope.signum() * left.value.signum());
                let is_inside = self.contains(cell.place(farthest), is_round);
                let sign = if is_inside { -left.value.signum() } else { left.value.signum() };
                let is_clear =
                    left.value.abs() + left.slope[0].abs() + left.slope[1].abs() > 2.0 * left.above;
                let outward = Linear {
                    value: sign * left.value - width,
                    slope: left.slope.map(|x| sign * x),
                    ..left
                };
                if is_clear { View::Line(outward) } else { View::Unknown }
            }
            _ => View::Unknown,
        };
        (view, kept)
    }

    /// By the sides that a ray to the north crosses.
    fn contains(&self, [x, y]: Place, is_round: bool) -> bool {
        let [first, last] = self.range.map(|end| if is_round { (end - x) / 360.0 } else { 0.0 });
        let holds = |&turn: &i32| {
            let x = x + 360.0 * f64::from(turn);
            let sides = self.strips[self.strip(x, self.strips.len())]
                .iter()
                .map(|&side| &self.sides[side as usize]);
            let over = sides.filter(|side| (side.places[0][0] > x) != (side.places[1][0] > x));
            over.filter(|side| self.is_north_of(side, [x, y])).count() % 2 == 1
        };
        // A ring of geodesics is the same in every turn, while a straight polygon may lie over itself.
        let count = (first.ceil() as i32..=last.floor() as i32).filter(holds).count();
        if self.earth.is_some() { count % 2 == 1 } else { count > 0 }
    }

    /// Of a side that has the point's first coordinate between its ends.
    fn is_north_of(&self, side: &Segment, [x, y]: Place) -> bool {
        let [a, b] = side.places;
        let Some(earth) = self.earth else {
            return y < a[1] + (x - a[0]) / (b[0] - a[0]) * (b[1] - a[1]);
        };
        let bulge = side.half_length / DEGREE;
        if y < a[1].min(b[1]) - bulge || y > a[1].max(b[1]) + bulge {
            return y < a[1];
        }
        let azimuth = |[x, y]: Place| {
            let (_, azimuth, _, _): (f64, f64, f64, f64) = surface(earth).inverse(a[1], a[0], y, x);
            azimuth.abs()
        };
        azimuth([x, y]) > azimuth(b)
    }

    fn strip(&self, x: f64, count: usize) -> usize {
        (((x - self.range[0]) / (self.range[1] - self.range[0]) * count as f64) as usize)
            .min(count - 1)
    }
}
