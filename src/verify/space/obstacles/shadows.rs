//! The shadows that fences cast on a leg.
//!
//! All is drawn on a map with the site at its origin: the plane itself, or a stereographic one. There every way is
//! straight, the scale is the same in all directions, and any other geodesic is within a *sag* of its chord.
//!
//! For a piece of length `c`, at most `ρ` from the site, that sag is about `ρ c² / 8R²`. A fan is clear if every
//! side keeps off its triangle. It is blocked if one side blocks its first way and its last, or if sides between
//! it and the site fill all its directions.

use super::fences::Fences;
use super::way::{FARTHEST, Way, Ways};
use super::{ALLOWANCE, Clear, Inquiry, Undecided};
use crate::verify::space::banded::united;
use crate::verify::space::earth::TIGHTEST_BEND;
use crate::verify::space::flat::{
    Point, Side, cross, distance, separation, separation_from_triangle,
};

/// The radius of the map's sphere. On the ellipsoid its scale is then off by under 0.1% within 3,000 km.
const RADIUS: f64 = 6.371e6;

/// A piece of a side is halved until it is known to this share of a step.
const FINEST: f64 = 0.02;

const SITE: Point = [0.0; 2];

/// A piece of a side or of the leg.
#[derive(Clone, Copy)]
struct Piece {
    ends: [Way; 2],
    chord: Side,
    sag: f64,
    /// The least and the greatest scale of the map along it.
    scales: [f64; 2],
    /// No point of it is nearer to the site. It matters only where there is no bound on the sag.
    nearest: f64,
}

impl Piece {
    fn new(ways: &Ways, ends: [Way; 2]) -> Self {
        let flat = Self {
            ends,
            chord: ends.map(|end| end.offset),
            sag: 0.0,
            scales: [1.0; 2],
            nearest: 0.0,
        };
        let Some(globe) = ways.globe() else { return flat };
        if ends[0].length.max(ends[1].length) > FARTHEST {
            let length = globe.distance(&ends[0].point, ends[1].point);
            let nearest = (ends[0].length + ends[1].length - length) / 2.0;
            return Self { sag: f64::INFINITY, nearest, ..flat };
        }
        let chord @ [a, b] = ends.map(|end| {
            let half_angle = (end.length / (2.0 * RADIUS)).max(1e-20);
            end.offset.map(|x| x * (half_angle.tan() / half_angle))
        });
        // On a sphere it is an arc of a circle, whose curvature is under half of farthest / R².
        let farthest = a[0].hypot(a[1]).max(b[0].hypot(b[1]));
        let sag = farthest * ((a[0] - b[0]).hypot(a[1] - b[1]) / TIGHTEST_BEND).powi(2) / 8.0;
        let radii = [(distance(SITE, chord) - sag).max(0.0), farthest];
        let scales = radii.map(|radius| 1.0 + (radius / (2.0 * RADIUS)).powi(2));
        Self { chord, sag, scales, ..flat }
    }

    fn halves(&self, ways: &Ways) -> [Self; 2] {
        let [a, b] = self.ends;
        let middle = match ways.globe() {
            None => [0, 1].map(|k| a.point[k].midpoint(b.point[k])),
            Some(globe) => {
                let (length, [azimuth, _]) = globe.course(a.point, b.point);
                globe.travel(a.point, azimuth, length / 2.0).0
            }
        };
        let middle = ways.towards(middle);
        [[a, middle], [middle, b]].map(|ends| Self::new(ways, ends))
    }
}

/// The parts of a range whose ways keep off every fence.
pub(super) fn clear(fences: &Fences, ways: &Ways, range: [f64; 2], inquiry: &mut Inquiry) -> Clear {
    let first = ways.at_share(range[0]);
    let ends = [first, if range[0] == range[1] { first } else { ways.at_share(range[1]) }];
    let sides = fences.near_fan(ways, ends, ways.length * (range[1] - range[0]));
    let piece = |side: Side| Piece::new(ways, side.map(|corner| ways.towards(corner)));
    let mut fans = vec![(range, ends, Vec::from_iter(sides.into_iter().map(piece)))];
    let mut found = Vec::new();
    while let Some(([from, to], [a, b], pieces)) = fans.pop() {
        inquiry.spend(from)?;
        let fan = Fan { ways, front: Piece::new(ways, [a, b]), at: from, step: fences.step() };
        let middle = from.midpoint(to);
        match fan.sift(pieces, inquiry)? {
            None if inquiry.needs_all => return Ok(Vec::new()),
            None => {}
            Some(near) if near.is_empty() => found.push([from, to]),
            Some(_) if from == to => return Err(Undecided(from)),
            // No share lies between two neighbouring numbers.
            Some(near) if middle == from || middle == to => {
                fans.extend([([to; 2], [b; 2], near.clone()), ([from; 2], [a; 2], near)]);
            }
            Some(near) => {
                let way = ways.at_share(middle);
                fans.extend([
                    ([middle, to], [way, b], near.clone()),
                    ([from, middle], [a, way], near),
                ]);
            }
        }
    }
    Ok(found)
}

struct Fan<'a> {
    ways: &'a Ways<'a>,
    /// The piece of the leg from which its ways start.
    front: Piece,
    at: f64,
    step: f64,
}

impl Fan<'_> {
    /// The pieces that may block some way, or `None` if all ways are blocked.
    fn sift(
        &self,
        mut pieces: Vec<Piece>,
        inquiry: &mut Inquiry,
    ) -> Result<Option<Vec<Piece>>, Undecided> {
        let Piece { chord: [a, b], ends, sag, .. } = self.front;
        if sag.is_infinite() {
            return Ok(Some(pieces));
        }
        let [wide, narrow] = [inquiry.strict, inquiry.loose].map(|k| (ALLOWANCE - k) * self.step);
        let longest = ends[0].length.max(ends[1].length);
        let mut near = Vec::new();
        while let Some(piece) = pieces.pop() {
            inquiry.spend(self.at)?;
            let [least, greatest] = piece.scales;
            let gap = separation_from_triangle(piece.chord, [SITE, a, b]);
            if piece.nearest > longest + narrow || gap > narrow * greatest + sag + piece.sag {
                continue;
            }
            // The points whose ways pass within some distance of a chord are a convex set.
            let berth = wide * least - sag - piece.sag;
            if [a, b].into_iter().all(|end| separation([SITE, end], piece.chord) <= berth) {
                return Ok(None);
            }
            if piece.sag + wide * (greatest - least) > sag.max(FINEST * self.step) {
                pieces.extend(piece.halves(self.ways));
            } else {
                near.push(piece);
            }
        }
        Ok((!self.is_screened(&near)).then_some(near))
    }

    /// Whether pieces that lie before the leg fill all the directions of the fan between them. Each fills those
    /// between its ends, so the thousand sides of a circle cost no halving.
    fn is_screened(&self, pieces: &[Piece]) -> bool {
        let Piece { chord: chord @ [a, b], sag, .. } = self.front;
        let turn = cross(chord, SITE);
        let width = (a[0] - b[0]).hypot(a[1] - b[1]);
        let is_before = |point: Point, margin: f64| {
            cross(chord, point) * turn.signum() > (sag + margin + self.step) * width
        };
        if pieces.is_empty() || !is_before(SITE, 0.0) {
            return false;
        }
        let angle = |point: Point| cross([SITE, a], point).atan2(a[0] * point[0] + a[1] * point[1]);
        let directions = |[p, q]: Side| [angle(p).min(angle(q)), angle(p).max(angle(q))];
        let screens = pieces.iter().filter(|piece| {
            piece.chord.iter().all(|&end| is_before(end, piece.sag))
                && distance(SITE, piece.chord) > piece.sag + self.step
        });
        let filled = screens.map(|piece| directions(piece.chord));
        let filled = filled.filter(|[from, to]| to - from < std::f64::consts::PI);
        let [first, last] = directions(chord);
        united(filled.collect()).iter().any(|&[from, to]| from <= first && last <= to)
    }
}
