//! The points that the fewest discs reach, found by going round each rim.
//!
//! The rims cut the ground into *faces*. Crossing a rim outwards loses a disc, so the strongest rows are those of the
//! faces that lie outside all their rims. A face is known by the sum of random numbers of its discs. The rims are
//! taken as circles in space, which on the Earth is off by centimetres, so a rare tiny face may be missed.

use std::collections::HashMap;
use std::f64::consts::TAU;

use rayon::prelude::*;

use super::Place;
use super::cell::Cell;
use super::layer::Reached;
use super::part::Part;
use crate::control::Stop;
use crate::geometry::Point;
use crate::geometry::geodesic::{curvature_radii, dot, geographic, minus};

/// The discs whose rims are gone round side by side.
const ROUND: usize = 1024;

/// A disc as a ball in space, and the circle in which that meets the ground.
struct Rim {
    center: Point,
    chord: f64,
    middle: Point,
    radius: f64,
    axes: [Point; 2],
}

/// An arc of a rim between two crossings.
struct Side {
    angles: [f64; 2],
    /// The face on its outside, and the discs there.
    face: u64,
    depth: usize,
    /// Whether the discs at both its ends lie beyond it.
    is_lowest: bool,
}

/// Where to look for a face: beside an arc of the rim at a place.
#[derive(Clone, Copy)]
struct Shore {
    place: u32,
    angles: [f64; 2],
    length: f64,
    is_inside: bool,
}

/// A point in each face that may have a row of its own, if each needs so many discs. With `has_gaps`, those are
/// also the faces that have no more than they need. Points may lie outside the region. `None` if stopped.
pub(crate) fn shallow_points(
    reached: &Reached,
    need: usize,
    has_gaps: bool,
    stop: &Stop,
) -> Option<Vec<Place>> {
    let places = 0..reached.locator.order().len() as u32;
    let rims: Vec<Option<Rim>> = places.clone().map(|place| Rim::of(reached, place)).collect();
    let walk = |place: u32| {
        let rim = rims[place as usize].as_ref().filter(|_| !stop.is_due())?;
        let mut others = Vec::new();
        reached.locator.bubble_tree().around(
            rim.center,
            rim.chord,
            |_| None,
            |places, _| {
                others.extend(
                    places
                        .filter(|&other| other != place)
                        .filter_map(|other| Some((key(other), rims[other as usize].as_ref()?))),
                );
            },
        );
        Some((rim, rim.sides(&others), others))
    };
    // For each face that may count, its longest side.
    let mut faces = HashMap::<u64, Shore>::new();
    let places: Vec<u32> = places.collect();
    for round in places.chunks(ROUND) {
        let sides_of = |&place: &u32| {
            let (rim, sides, _) = walk(place)?;
            let face = |side: Side| {
                let is_inside = has_gaps && side.depth < need;
                let length = rim.radius * (side.angles[1] - side.angles[0]);
                let face = side.face.wrapping_add(if is_inside { key(place) } else { 0 });
                (is_inside || side.is_lowest)
                    .then_some((face, Shore { place, angles: side.angles, length, is_inside }))
            };
            Some(sides.into_iter().filter_map(face).collect::<Vec<_>>())
        };
        for (face, side) in
            round.par_iter().filter_map(sides_of).collect::<Vec<_>>().into_iter().flatten()
        {
            faces
                .entry(face)
                .and_modify(|known| *known = if side.length > known.length { side } else { *known })
                .or_insert(side);
        }
    }
    let inner_faces = |&place: &u32| {
        let sides =
            walk(place).into_iter().flat_map(|walked| walked.1).filter(|side| side.depth >= need);
        sides
            .map(move |side| side.face.wrapping_add(key(place)))
            .filter(|face| faces.contains_key(face))
    };
    for face in places.par_iter().flat_map_iter(inner_faces).collect::<Vec<u64>>() {
        faces.remove(&face);
    }
    let mut sides: Vec<_> = faces.into_values().collect();
    sides.sort_unstable_by_key(|side| (side.place, side.angles[0].to_bits()));
    let points_of = |own: &[Shore]| {
        let (rim, _, others) = walk(own[0].place)?;
        let point = |&Shore { angles: [from, to], is_inside, .. }: &Shore| {
            rim.beside(from.midpoint(to), is_inside, &others)
        };
        Some(own.iter().map(point).collect::<Vec<Point>>())
    };
    let points: Vec<Vec<Point>> =
        sides.par_chunk_by(|a, b| a.place == b.place).filter_map(points_of).collect();
    let earth = reached.region.network.earth();
    let place = |point: Point| earth.map_or([point[0], point[1]], |earth| geographic(earth, point));
    (!stop.is_due()).then(|| points.into_iter().flatten().map(place).collect())
}

/// A random number for each place.
fn key(place: u32) -> u64 {
    let mixed = (u64::from(place) + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ (mixed >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb)
}

impl Rim {
    fn of(reached: &Reached, place: u32) -> Option<Self> {
        let [Part::Capsule { segment, width, .. }] = reached.parts(place) else { return None };
        let network = reached.region.network;
        let frame = Cell::new(network, segment.places[0], [0.0; 2]).frame;
        let (chord, drop) = network.earth().map_or((*width, 0.0), |earth| {
            let [along, across] = curvature_radii(earth, segment.places[0][1].to_radians().sin());
            let radius = (along * across).sqrt();
            let chord = 2.0 * radius * (width / (2.0 * radius)).sin();
            (chord, chord * chord / (2.0 * radius))
        });
        let middle = minus(frame.point, frame.up().map(|x| x * drop));
        let axes = frame.axes;
        Some(Self {
            center: frame.point,
            chord,
            middle,
            radius: (chord * chord - drop * drop).sqrt(),
            axes,
        })
    }

    /// Its arcs, anticlockwise.
    fn sides(&self, others: &[(u64, &Self)]) -> Vec<Side> {
        let (mut face, mut depth) = (0u64, 0);
        // The angle of each crossing, its disc, and whether that begins there.
        let mut crossings = Vec::new();
        for &(key, other) in others {
            let offset = minus(other.center, self.middle);
            let [x, y] = self.axes.map(|axis| dot(axis, offset));
            let cos = (self.radius.powi(2) + dot(offset, offset) - other.chord.powi(2))
                / (2.0 * self.radius * (x * x + y * y).sqrt());
            // Of two discs that are the same, neither holds the other's rim from outside.
            let is_twin = other.center == self.center && other.chord <= self.chord;
            let mut holds_start = cos <= -1.0 && !is_twin;
            if cos.abs() < 1.0 && !is_twin {
                let [from, to] =
                    [-1.0, 1.0].map(|side| (y.atan2(x) + side * cos.acos()).rem_euclid(TAU));
                crossings.extend([(from, key, true), (to, key, false)]);
                holds_start = to < from;
            }
            if holds_start {
                (face, depth) = (face.wrapping_add(key), depth + 1);
            }
        }
        crossings.sort_unstable_by_key(|crossing| crossing.0.to_bits());
        let Some(&(first, _, begins_first)) = crossings.first() else {
            return vec![Side { angles: [0.0, TAU], face, depth, is_lowest: true }];
        };
        let ends = crossings
            .iter()
            .skip(1)
            .map(|crossing| (crossing.0, crossing.2))
            .chain([(first + TAU, begins_first)]);
        let side = |(&(from, key, begins), (to, next_begins)): (&(f64, u64, bool), (f64, bool))| {
            (face, depth) = if begins {
                (face.wrapping_add(key), depth + 1)
            } else {
                (face.wrapping_sub(key), depth.max(1) - 1)
            };
            Side { angles: [from, to], face, depth, is_lowest: !begins && next_begins }
        };
        crossings.iter().zip(ends).map(side).collect()
    }

    /// A point just off it, half as far as the nearest other rim is.
    fn beside(&self, angle: f64, is_inside: bool, others: &[(u64, &Self)]) -> Point {
        let (sin, cos) = angle.sin_cos();
        let at = |radius: f64| -> Point {
            std::array::from_fn(|axis| {
                self.middle[axis] + radius * (cos * self.axes[0][axis] + sin * self.axes[1][axis])
            })
        };
        let point = at(self.radius);
        let clearance = |other: &Self| {
            let offset = minus(point, other.center);
            (dot(offset, offset).sqrt() - other.chord).abs()
        };
        let others = others
            .iter()
            .map(|other| other.1)
            .filter(|other| other.center != self.center || other.chord != self.chord);
        let room = others.map(clearance).fold(self.radius / 100.0, f64::min) / 2.0;
        at(self.radius + if is_inside { -room } else { room })
    }
}
