//! Terrain and zones: which ways from a leg to a site are clear.
//!
//! The ways from a range of shares form a *fan*. It is halved until a bound shows each part to be clear
//! under one outline, or blocked under another that is a little stricter. `docs/method/coverage.md` defines those.
//!
//! A part is decided to within a quarter of a step. A sample can show that one way is blocked, and never clears
//! any.

mod fences;
mod shadows;
mod terrain;
#[cfg(test)]
mod tests;
mod way;

use std::sync::OnceLock;

use super::banded::united;
use super::earth::Globe;
use super::{Leg, Measures, Space};
use crate::model::Routes;
use crate::verify::rejection::Checked;
use crate::verify::rows::describe_point;
use fences::Fences;
use terrain::Relief;
use way::Ways;

/// The outline 0 allows a way this many steps.
const ALLOWANCE: f64 = 4.0;

/// How far a band lies from its outline, in steps. The three do not meet. So every point of a range that
/// is found is clear by itself, and what is clear point by point is confirmed as a whole. A twentieth of a step
/// is left for rounding, out of the quarter by which an answer may be off.
const FOR_RANGES: [f64; 2] = [-0.2, -0.08];
const FOR_A_POINT: [f64; 2] = [-0.06, 0.06];
const FOR_A_WHOLE: [f64; 2] = [0.08, 0.2];

/// The bounds that one question about one site and one leg may take.
const MOST_WORK: usize = 1 << 23;

pub(super) struct Obstacles<'a> {
    fences: Option<Fences<'a>>,
    relief: Option<Relief<'a>>,
    most_work: usize,
    /// The first site, leg and share at which the work ran out.
    undecided: OnceLock<(u32, usize, f64)>,
}

/// What is asked of a fan, and the work that is left for it.
struct Inquiry {
    /// A way may be called blocked if it is under this outline, and clear if it is under the next.
    strict: f64,
    loose: f64,
    /// Whether the answer is of no use once any way is blocked.
    needs_all: bool,
    work: usize,
}

/// The work ran out at this share.
struct Undecided(f64);

/// Ranges of shares, in order.
type Clear = Result<Vec<[f64; 2]>, Undecided>;

impl Inquiry {
    fn spend(&mut self, at: f64) -> Result<(), Undecided> {
        self.work = self.work.checked_sub(1).ok_or(Undecided(at))?;
        Ok(())
    }
}

impl<'a> Obstacles<'a> {
    pub(super) fn new(
        routes: &'a Routes,
        measures: &Measures,
        globe: Option<&Globe>,
    ) -> Option<Self> {
        let flight = &routes.flight;
        let fences = flight.zones.as_deref().map(|zones| Fences::new(zones, globe));
        let over = flight.terrain.as_ref().zip(flight.glide);
        let relief = over.map(|(terrain, glide)| Relief::new(terrain, &glide, measures));
        let is_needed = fences.is_some() || relief.is_some();
        is_needed.then(|| Self { fences, relief, most_work: MOST_WORK, undecided: OnceLock::new() })
    }

    fn clear(&self, ways: &Ways, range: [f64; 2], inquiry: &mut Inquiry) -> Clear {
        let open = match &self.fences {
            Some(fences) => united(shadows::clear(fences, ways, range, inquiry)?),
            None => vec![range],
        };
        let Some(relief) = &self.relief else { return Ok(open) };
        let mut found = Vec::new();
        for part in open {
            found.extend(relief.clear(ways, part, inquiry)?);
        }
        Ok(united(found))
    }
}

impl Leg<'_> {
    /// Whether the way from a share to a site that is in range is clear.
    #[inline]
    pub(super) fn is_clear(&self, site: u32, at: f64) -> bool {
        self.obstacles.is_none() || !self.inquire(site, [at; 2], FOR_A_POINT, true).is_empty()
    }

    /// Whether the ways from two shares and all between them are.
    #[inline]
    pub(super) fn is_clear_between(&self, site: u32, [a, b]: [f64; 2]) -> bool {
        let range = [a.min(b), a.max(b)];
        self.obstacles.is_none() || self.inquire(site, range, FOR_A_WHOLE, true) == [range]
    }

    /// The parts of a range from which the ways are, in order.
    pub(super) fn clear_ranges(&self, site: u32, range: [f64; 2]) -> Vec<[f64; 2]> {
        self.inquire(site, range, FOR_RANGES, false)
    }

    /// Once the work has run out no verdict counts, so nothing more is looked at.
    fn inquire(
        &self,
        site: u32,
        range: [f64; 2],
        band: [f64; 2],
        needs_all: bool,
    ) -> Vec<[f64; 2]> {
        let Some(obstacles) = self.obstacles else { return vec![range] };
        if obstacles.undecided.get().is_some() {
            return Vec::new();
        }
        let [strict, loose] = band.map(|offset| self.rim().steps() + offset);
        let mut inquiry = Inquiry { strict, loose, needs_all, work: obstacles.most_work };
        obstacles.clear(&Ways::new(self, site), range, &mut inquiry).unwrap_or_else(
            |Undecided(at)| {
                obstacles.undecided.get_or_init(|| (site, self.index, at));
                Vec::new()
            },
        )
    }
}

impl Space<'_> {
    pub(in crate::verify) fn is_obstructed(&self) -> bool {
        self.obstacles.is_some()
    }

    /// That all terrain could be read, and that every way so far was decided.
    pub(in crate::verify) fn check_decided(&self) -> Checked {
        if let Some(terrain) = &self.routes.flight.terrain {
            terrain.check_read().map_err(|error| format!("the terrain cannot be read: {error}"))?;
        }
        match self.obstacles.as_ref().and_then(|obstacles| obstacles.undecided.get()) {
            None => Ok(()),
            Some(&(site, leg, at)) => Err(format!(
                "the limit of work was reached on the way to site {:?} from {}",
                self.routes.sites[site as usize].id(),
                describe_point(self, leg, at)
            )),
        }
    }

    /// A way that stays within a zone meets no fence, so its site is tested too.
    pub(in crate::verify) fn check_outside_zones(&self, site: u32) -> Checked {
        let site = &self.routes.sites[site as usize];
        let fences = self.obstacles.as_ref().and_then(|obstacles| obstacles.fences.as_ref());
        let zone = |fences: &Fences| {
            let zone =
                fences.zone_at([site.center()[0], site.center()[1]], self.globe.as_deref())?;
            Some(format!("site {:?} lies in the zone {:?}", site.id(), zone.name()))
        };
        fences.and_then(zone).map_or(Ok(()), Err)
    }
}
