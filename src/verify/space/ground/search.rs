//! That the chosen sites reach every point of the region, in one wind.
//!
//! A cell is halved until it is clear, or a point of it is shown to be bare. What the chosen sites may
//! leave of a cell is enclosed in patches. The cell is clear if no piece of the region can meet those,
//! or, where gaps are allowed, no unchosen site can. Every bound errs towards a larger patch.
//!
//! Straight distances in space first set aside the figures that miss the cell or hold all of it. A polygon with
//! no side near is settled by counting the sides that pass north of the cell's centre. Each other rim is enclosed
//! between two straight lines, which cut the cell into convex patches. For a need of `k`, any `k − 1` sites are
//! excused in turn. A disc within a chosen disc is settled by the distance between their centres, since their
//! rims may run together all the way round. That serves an unchosen twin, and the round end of a buffer.
//!
//! The lines err by the square of a cell's size, so rims that touch or meet in a point cost a few cells for each
//! halving. Curved borders that run a hair apart for a long way cost more.

use super::Point;
use super::cell::Cell;
use super::figure::{Figure, Form, Meeting};
use super::zone::{Patch, Zone};
use crate::verify::space::earth::Globe;

/// A cell is cleared with the outlines so many steps out, which leaves a quarter for rounding.
const CLEARED: f64 = 2.75;

/// A point is bare under the outlines so many steps out. So every cell well below a step is decided.
const BARE: f64 = 2.25;

/// No more chosen sites cut one cell, and none cuts more patches.
const MOST_CUTS: usize = 32;
const MOST_PATCHES: usize = 64;

/// So many figures are few enough to be measured in any cell. More wait until it is this share of their size.
const FEW: usize = 6;
const SMALL: f64 = 1.0 / 16.0;

/// A cell counts as so many quick looks at a figure. The search may take a number of those, and
/// more for each figure and side.
const CELL_WORK: usize = 64;
const LEAST_WORK: usize = 1 << 28;
const WORK_EACH: usize = 1 << 15;

pub(super) enum Fault {
    /// Too few chosen sites reach this point: so many.
    Bare(Point, usize),
    /// The work ran out here.
    Undecided(Point),
}

/// A figure that may meet a cell.
pub(super) struct Active<'a> {
    figure: &'a Figure<'a>,
    /// The figures of one site are neighbours in a list.
    site: u32,
    near: Box<[u32]>,
}

impl<'a> Active<'a> {
    pub(super) fn new(site: u32, figure: &'a Figure<'a>) -> Self {
        Self { figure, site, near: figure.all_sides() }
    }
}

/// What is left to settle in a cell.
pub(super) struct Open<'a> {
    /// How many more chosen sites each point needs, besides those that hold the whole cell.
    pub(super) need: usize,
    pub(super) chosen: Vec<Active<'a>>,
    pub(super) region: Vec<Active<'a>>,
    /// Where gaps are allowed, a point needs nothing unless one of these reaches it.
    pub(super) unchosen: Option<Vec<Active<'a>>>,
}

impl<'a> Open<'a> {
    fn figures(&self) -> impl Iterator<Item = &Active<'a>> {
        self.chosen.iter().chain(&self.region).chain(self.unchosen.iter().flatten())
    }

    fn weight(&self) -> usize {
        self.figures().map(|active| 1 + active.near.len()).sum()
    }

    fn sites(&self) -> impl Iterator<Item = &[Active<'a>]> {
        self.chosen.chunk_by(|a, b| a.site == b.site)
    }

    /// What a quick look leaves open in a part of its cell.
    fn narrowed(&self, cell: &Cell) -> Option<Self> {
        let mut need = self.need;
        let mut chosen = Vec::new();
        for figures in self.sites() {
            let before = chosen.len();
            for active in figures {
                match active.figure.meets(cell, &active.near, CLEARED) {
                    Meeting::Apart => {}
                    Meeting::Partly(near) => chosen.push(Active { near, ..*active }),
                    Meeting::Whole if need == 1 => return None,
                    Meeting::Whole => {
                        need -= 1;
                        chosen.truncate(before);
                        break;
                    }
                }
            }
        }
        let region = demanding(&self.region, cell)?;
        let unchosen = match &self.unchosen {
            Some(list) => Some(demanding(list, cell)?),
            None => None,
        };
        Some(Self { need, chosen, region, unchosen })
    }
}

/// Those that may meet the cell, if there are any. One that holds it stands for all.
fn demanding<'a>(list: &[Active<'a>], cell: &Cell) -> Option<Vec<Active<'a>>> {
    let mut kept = Vec::new();
    for active in list {
        match active.figure.meets(cell, &active.near, -CLEARED) {
            Meeting::Apart => {}
            Meeting::Partly(near) => kept.push(Active { near, ..*active }),
            Meeting::Whole => return Some(vec![Active { near: Box::default(), ..*active }]),
        }
    }
    (!kept.is_empty()).then_some(kept)
}

/// What the chosen sites may leave of a cell.
struct Left<'a> {
    cell: &'a Cell<'a>,
    need: usize,
    /// For some of the sites, a figure and all that the site may miss.
    misses: Vec<(&'a Figure<'a>, Zone)>,
    patches: Vec<Patch>,
}

impl<'a> Left<'a> {
    fn new(cell: &'a Cell<'a>, open: &Open<'a>) -> Self {
        let mut need = open.need;
        let mut misses = Vec::new();
        for figures in open.sites() {
            let mut miss = Zone::all_if(true);
            for active in figures {
                let zone = active.figure.zone(cell, &active.near, CLEARED, false).0;
                if zone.is_nothing() || miss.0.len() <= FEW {
                    miss = miss.both(zone);
                }
            }
            if miss.is_nothing() {
                need = need.saturating_sub(1);
            } else if !miss.is_all() && misses.len() < MOST_CUTS {
                misses.push((figures[0].figure, miss));
            }
        }
        let patches = patches(cell, misses.iter().map(|miss| &miss.1), need);
        Self { cell, need, misses, patches }
    }

    /// Drops figures from the end of a list until one may meet what is left within a zone. Returns
    /// an offset at which it may.
    fn first_met(&self, list: &mut Vec<Active>, within: &Zone) -> Option<Point> {
        let cell = self.cell;
        while let Some(Active { figure, near, .. }) = list.last() {
            let is_round = matches!(figure.form, Form::Center(..) | Form::Segment(_));
            if is_round && list.len() > FEW && cell.radius > figure.step.max(SMALL * figure.rim) {
                return self.patches.first().map(Patch::middle);
            }
            let (zone, disc) = figure.zone(cell, near, -CLEARED, true);
            let zone = zone.both(within.clone());
            let meet = |patches: &[Patch]| {
                patches.iter().find_map(|patch| zone.cut(patch).next()).map(|part| part.middle())
            };
            let mut met = meet(&self.patches);
            // Rims that run together all the way round are too close for any lines to part.
            if let Some(disc) = disc.filter(|_| met.is_some()) {
                let is_other = |miss: &&(&Figure, Zone)| !miss.0.swallows(cell, disc, CLEARED);
                let others: Vec<_> = self.misses.iter().filter(is_other).collect();
                if others.len() < self.misses.len() {
                    let need = self.need.saturating_sub(self.misses.len() - others.len());
                    met = meet(&patches(cell, others.iter().map(|miss| &miss.1), need));
                }
            }
            if met.is_some() {
                return met;
            }
            list.pop();
        }
        None
    }
}

/// They hold every point of the cell that lies in all but fewer than `need` of the zones.
fn patches<'z>(cell: &Cell, misses: impl Iterator<Item = &'z Zone>, need: usize) -> Vec<Patch> {
    // Each comes with the number of sites that may yet reach it.
    let mut open =
        Vec::from_iter(need.checked_sub(1).map(|spare| (Patch::whole(cell.half), spare)));
    for miss in misses {
        if open.len() > MOST_PATCHES {
            break;
        }
        for (patch, spare) in std::mem::take(&mut open) {
            open.extend(miss.cut(&patch).map(|part| (part, spare)));
            open.extend(spare.checked_sub(1).map(|spare| (patch, spare)));
        }
    }
    open.into_iter().map(|(patch, _)| patch).collect()
}

pub(super) struct Search<'a> {
    globe: Option<&'a Globe>,
    need: usize,
    /// A side of a cell is not halved below this, in the coordinates.
    shortest: f64,
    work_left: usize,
}

impl<'a> Search<'a> {
    /// The box holds the region, and no step is shorter than `step` in the coordinates.
    pub(super) fn run(
        globe: Option<&'a Globe>,
        corners: [Point; 2],
        step: f64,
        open: &Open,
    ) -> Result<(), Fault> {
        let work_left = WORK_EACH.saturating_mul(open.weight()).saturating_add(LEAST_WORK);
        Self { globe, need: open.need, shortest: step / 16.0, work_left }.visit(corners, open)
    }

    fn visit(&mut self, corners: [Point; 2], parent: &Open) -> Result<(), Fault> {
        let cell = Cell::new(self.globe, corners);
        let Some(mut open) = parent.narrowed(&cell) else { return Ok(()) };
        let Some(offset) = doubt(&cell, &mut open) else { return Ok(()) };
        self.probe(&open, cell.moved_by(offset))?;
        let undecided = || Fault::Undecided(cell.center);
        let work = CELL_WORK + open.weight();
        self.work_left = self.work_left.checked_sub(work).ok_or_else(undecided)?;
        let is_flat = |active: &Active| matches!(active.figure.form, Form::Flat(..));
        let sizes = if open.figures().any(is_flat) { cell.half } else { cell.lengths };
        let axes = (0..2).filter(|&k| 2.0 * cell.half[k] > self.shortest);
        let axis = axes.max_by(|&a, &b| sizes[a].total_cmp(&sizes[b])).ok_or_else(undecided)?;
        for end in [1, 0] {
            let mut part = corners;
            part[end][axis] = cell.center[axis];
            self.visit(part, &open)?;
        }
        Ok(())
    }

    /// Fails if the point is bare. Only the figures that raised the doubt are asked for a demand.
    fn probe(&self, open: &Open, point: Point) -> Result<(), Fault> {
        let spot = Cell::at(self.globe, point);
        let demands = |list: &Vec<Active>| {
            list.last().is_some_and(|last| last.figure.has_within(&spot, -BARE))
        };
        if !open.unchosen.iter().chain([&open.region]).all(demands) {
            return Ok(());
        }
        let reaches =
            |site: &&[Active]| site.iter().any(|active| active.figure.has_within(&spot, BARE));
        match open.sites().filter(reaches).take(open.need).count() {
            count if count < open.need => Err(Fault::Bare(point, self.need - open.need + count)),
            _ => Ok(()),
        }
    }
}

/// An offset at which the cell may be bare, unless it is clear. Drops figures that demand nothing of it.
fn doubt(cell: &Cell, open: &mut Open) -> Option<Point> {
    let left = Left::new(cell, open);
    left.patches.first()?;
    let offset = left.first_met(&mut open.region, &Zone::all_if(true))?;
    let Some(unchosen) = &mut open.unchosen else { return Some(offset) };
    let zone = |active: &Active| active.figure.zone(cell, &active.near, -CLEARED, true).0;
    let is_few = open.region.len() <= FEW;
    let region =
        if is_few { Zone::either(open.region.iter().map(zone)) } else { Zone::all_if(true) };
    left.first_met(unchosen, &region)
}
