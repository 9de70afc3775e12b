//! The rings of one polygon: what is inside them, and how they divide a cell.

use super::Point;
use super::cell::Cell;
use super::foot::Foot;
use super::track::Track;
use super::zone::{Line, Zone};
use crate::verify::space::earth::Globe;

/// So many sides in a row share a range of the first coordinate.
const RUN: usize = 32;

/// No more sides than this divide a cell by their lines.
const MOST_LINES: usize = 4;

/// Degrees along the equator that are far longer than a few steps.
const HAIR: f64 = 1e-9;

/// Where to look for a point of a cell that is clear of all lines, in shares of half its sides.
const PROBES: [Point; 5] = [[0.0, 0.0], [0.9, 0.7], [-0.7, 0.9], [-0.9, -0.7], [0.7, -0.9]];

pub(super) struct Outline {
    pub(super) tracks: Vec<Track>,
    /// The least and the greatest first coordinate of each run.
    runs: Vec<[f64; 2]>,
}

impl Outline {
    pub(super) fn new(globe: Option<&Globe>, sides: impl Iterator<Item = [Point; 2]>) -> Self {
        let tracks: Vec<Track> = sides.map(|ends| Track::new(globe, ends)).collect();
        let runs = tracks.chunks(RUN).map(|run| hull(run.iter().flat_map(Track::sweep))).collect();
        Self { tracks, runs }
    }

    /// The least and the greatest first coordinate.
    pub(super) fn sweep(&self) -> [f64; 2] {
        hull(self.runs.iter().flatten().copied())
    }

    /// At least the sides that pass within `pad` of the line from south to north through a point.
    /// On the Earth that may be a few steps at most.
    fn across(&self, on_earth: bool, [x, y]: Point, pad: f64) -> impl Iterator<Item = &Track> {
        let (pad, turns): (f64, &[f64]) = match on_earth {
            true => (HAIR / y.to_radians().cos().abs(), &[0.0, -360.0, 360.0]),
            false => (pad, &[0.0]),
        };
        let meets = move |[west, east]: [f64; 2]| {
            turns.iter().any(|turn| west - pad <= x + turn && x + turn <= east + pad)
        };
        let runs = self.runs.iter().zip(self.tracks.chunks(RUN));
        runs.filter(move |run| meets(*run.0)).flat_map(|run| run.1)
    }

    /// It may be wrong within rounding of a side. No ring goes around a pole, so both are outside.
    pub(super) fn encloses(&self, globe: Option<&Globe>, point: Point) -> bool {
        let tracks = self.across(globe.is_some(), point, 0.0);
        tracks.filter(|track| track.passes_north_of(globe, point)).count() % 2 == 1
    }

    /// Whether a cell that is a point lies at most `limit` outside, or at least minus that inside.
    pub(super) fn has_within(&self, spot: &Cell, limit: f64) -> bool {
        let pad = limit.abs();
        let mut tracks = self.across(spot.globe.is_some(), spot.center, pad);
        match tracks.any(|track| track.is_near(spot, pad) && track.foot(spot).distance <= pad) {
            true => limit >= 0.0,
            false => self.encloses(spot.globe, spot.center),
        }
    }

    /// Holds all of the cell that is within the limit, or else all that is not. No other sides than
    /// those given come that near the cell.
    pub(super) fn zone(
        &self,
        cell: &Cell,
        near: &[u32],
        [limit, step]: [f64; 2],
        is_within: bool,
    ) -> Zone {
        let pad = limit.abs();
        if cell.is_too_large() || (near.len() > 2 * MOST_LINES && cell.radius > pad + step) {
            return Zone::all_if(true);
        }
        let tracks = near.iter().map(|&side| &self.tracks[side as usize]);
        let mut feet: Vec<(&Track, Foot)> = tracks.map(|track| (track, track.foot(cell))).collect();
        feet.retain(|(_, foot)| foot.distance <= cell.radius + pad);
        let crosses =
            |(track, foot): &(&Track, Foot)| foot.end.is_none() && track.ends_clear_of(cell, pad);
        let are_lines = feet.len() <= MOST_LINES && feet.iter().all(crosses);
        let feet: Vec<Foot> = feet.into_iter().map(|(_, foot)| foot).collect();
        let nearest = feet.iter().map(|foot| foot.distance).fold(f64::INFINITY, f64::min);
        // Otherwise the cell has points on both sides of the limit, wherever its centre is.
        if nearest + pad >= cell.radius {
            let is_inside = self.encloses(cell.globe, cell.center);
            let excess = if is_inside { -nearest } else { nearest } - limit;
            if excess.abs() > cell.radius {
                return Zone::all_if((excess < 0.0) == is_within);
            } else if !is_inside && nearest > cell.radius && feet.len() <= MOST_LINES {
                let zones = feet.iter().map(|foot| foot.zone(cell, limit, is_within));
                return match is_within {
                    true => Zone::either(zones),
                    false => zones.fold(Zone::all_if(true), Zone::both),
                };
            }
        }
        let margin = if is_within { -limit } else { limit };
        let faces = are_lines.then(|| self.faces(cell, &feet, [margin, step], is_within));
        faces.flatten().unwrap_or_else(|| Zone::all_if(true))
    }

    /// The faces inside, or else outside, into which sides without ends divide a cell, each less a
    /// margin. Crossing a side leads from one kind to the other.
    fn faces(
        &self,
        cell: &Cell,
        feet: &[Foot],
        [margin, step]: [f64; 2],
        is_inside: bool,
    ) -> Option<Zone> {
        let lines: Vec<(Line, f64)> =
            feet.iter().map(|foot| (foot.tangent(cell), foot.error(cell))).collect();
        let is_clear = |&probe: &Point| {
            lines.iter().all(|(line, error)| line.value_at(probe).abs() > error + step / 2.0)
        };
        let probes = PROBES.map(|[x, y]| [x * cell.half[0], y * cell.half[1]]);
        let probe = probes.into_iter().find(is_clear)?;
        let is_other = self.encloses(cell.globe, cell.moved_by(probe)) != is_inside;
        let face = |crossed: u32| {
            let half = |(bit, &(line, error)): (u32, &(Line, f64))| match (line.value_at(probe)
                > 0.0)
                == (crossed >> bit & 1 == 0)
            {
                true => line.at_least(margin - error),
                false => line.at_most(error - margin),
            };
            (0..).zip(&lines).map(half).collect()
        };
        let wanted = |crossed: &u32| (crossed.count_ones() % 2 == 1) == is_other;
        Some(Zone((0..1 << lines.len()).filter(wanted).map(face).collect()))
    }
}

fn hull(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)])
}
