//! A piece of the region or of a reach, with its rim and its step.

use super::cell::Cell;
use super::foot::Foot;
use super::outline::Outline;
use super::track::Track;
use super::zone::Zone;
use super::{Point, chord};
use crate::verify::space::earth::TIGHTEST_BEND;

/// No two points of the Earth are farther apart, in metres.
const FARTHEST: f64 = 2.1e7;

/// The points within `rim` of a form.
pub(super) struct Figure<'a> {
    pub(super) form: Form<'a>,
    pub(super) rim: f64,
    pub(super) step: f64,
}

pub(super) enum Form<'a> {
    /// In the network's coordinates, and in space.
    Center(Point, [f64; 3]),
    Segment(&'a Track),
    /// Its sides are segments of the network.
    Area(&'a Outline),
    /// Its sides are straight in the coordinates, and it lies this far east of the cells.
    Flat(&'a Outline, f64),
}

/// How a figure meets a cell, as far as a quick look shows.
pub(super) enum Meeting {
    Apart,
    Whole,
    /// With the sides of a polygon that may be near.
    Partly(Box<[u32]>),
}

/// The points within a distance of a centre.
pub(super) type Disc = (Point, f64);

impl<'a> Figure<'a> {
    /// The distance from the form of the outline so many steps outside the rim.
    pub(super) fn limit(&self, steps: f64) -> f64 {
        self.rim + steps * self.step
    }

    pub(super) fn all_sides(&self) -> Box<[u32]> {
        match self.form {
            Form::Area(outline) | Form::Flat(outline, _) => {
                (0..outline.tracks.len() as u32).collect()
            }
            _ => Box::default(),
        }
    }

    /// The cell as the form measures it.
    fn view<'c>(&self, cell: &Cell<'c>) -> Cell<'c> {
        if let Form::Flat(_, shift) = self.form { cell.flattened(shift) } else { *cell }
    }

    /// Whether it holds a cell that is a point.
    pub(super) fn has_within(&self, spot: &Cell, steps: f64) -> bool {
        let limit = self.limit(steps);
        if let Form::Area(outline) | Form::Flat(outline, _) = self.form {
            return outline.has_within(&self.view(spot), limit);
        }
        match self.meets(spot, &[], steps) {
            Meeting::Apart => false,
            Meeting::Whole => true,
            Meeting::Partly(_) => self.foot(spot).is_some_and(|foot| foot.distance <= limit),
        }
    }

    /// Of a polygon's sides, only those given may be near.
    #[inline]
    pub(super) fn meets(&self, cell: &Cell, near: &[u32], steps: f64) -> Meeting {
        let limit = self.limit(steps);
        match self.form {
            Form::Center(_, position) => {
                let least = chord(position, cell.position);
                // No geodesic is longer than the arc of the tightest bend over its chord.
                let most = match cell.globe {
                    None => least,
                    Some(_) if least > TIGHTEST_BEND => FARTHEST,
                    Some(_) => least * (1.0 + (least / TIGHTEST_BEND).powi(2) / 20.0),
                };
                if limit < 0.0 || least - cell.radius > limit {
                    return Meeting::Apart;
                } else if most + cell.radius <= limit {
                    return Meeting::Whole;
                }
            }
            Form::Segment(track) if limit < 0.0 || !track.is_near(cell, limit) => {
                return Meeting::Apart;
            }
            Form::Segment(_) => {}
            Form::Area(outline) | Form::Flat(outline, _) => {
                let cell = self.view(cell);
                let is_near =
                    |&side: &u32| outline.tracks[side as usize].is_near(&cell, limit.abs());
                let near: Box<[u32]> = near.iter().copied().filter(is_near).collect();
                return match near.is_empty() {
                    false => Meeting::Partly(near),
                    true if outline.encloses(cell.globe, cell.center) => Meeting::Whole,
                    true => Meeting::Apart,
                };
            }
        }
        Meeting::Partly(Box::default())
    }

    fn foot(&self, cell: &Cell) -> Option<Foot> {
        match self.form {
            _ if cell.is_too_large() => None,
            Form::Center(center, _) => Some(Foot::at_point(center, cell)),
            Form::Segment(track) => Some(track.foot(cell)),
            _ => None,
        }
    }

    /// Holds all of the cell that the figure does, or else all that it does not. With it comes a
    /// disc that holds all that the figure has of the cell, if that is how it ends there.
    pub(super) fn zone(
        &self,
        cell: &Cell,
        near: &[u32],
        steps: f64,
        is_within: bool,
    ) -> (Zone, Option<Disc>) {
        let limit = self.limit(steps);
        if let Form::Area(outline) | Form::Flat(outline, _) = self.form {
            return (outline.zone(&self.view(cell), near, [limit, self.step], is_within), None);
        }
        let is_of_use = is_within || cell.radius <= limit;
        let Some(foot) = is_of_use.then(|| self.foot(cell)).flatten() else {
            return (Zone::all_if(true), None);
        };
        let end = foot.end.filter(|&(_, past)| past > 2.0 * cell.radius);
        (foot.zone(cell, limit, is_within), end.map(|(end, _)| (end, limit)))
    }

    /// Whether it is a disc that holds another.
    pub(super) fn swallows(&self, cell: &Cell, (center, radius): Disc, steps: f64) -> bool {
        let Form::Center(own, position) = self.form else { return false };
        let room = self.limit(steps) - radius;
        room >= 0.0 && {
            let spot = Cell::at(cell.globe, center);
            chord(position, spot.position) <= room && Foot::at_point(own, &spot).distance <= room
        }
    }
}
