//! Going through the cells of a region for the points that too few sites reach.

use super::cell::Cell;
use super::layer::{Layer, Near, Reached, Seen, Sites};
use super::part::{Part, View};
use super::piece::{Linear, Piece};
use super::{Place, may_meet};
use crate::geometry::bubbles::Bubble;
use crate::geometry::rim::Rim;
use crate::model::SiteId;

/// Where a point needs several sites, a cell is cut in at most so many ways. With more rims it is halved first.
const MOST_WAYS: f64 = 100.0;

/// The pieces of a cell whose middles are tried.
const PROBES: usize = 3;

/// A question about the holes that some sites leave, in one wind.
pub(crate) struct Scan<'a> {
    chosen: Sites<'a>,
    need: usize,
    /// Where gaps are allowed, a hole counts only within the core of one of these.
    others: Option<Sites<'a>>,
    /// Holes outside it may be passed over.
    bounds: Option<Bubble>,
    /// Half a usual radius.
    pub(super) small: f64,
}

/// What a cell has of the chosen sites, the region and the other sites.
#[derive(Clone, Default)]
pub(super) struct Contents<'a> {
    pub(super) chosen: Seen<'a>,
    pub(super) region: Seen<'a>,
    others: Seen<'a>,
}

impl<'a> Scan<'a> {
    /// For the points that fewer than `need` of the sites that are `chosen` reach.
    pub(crate) fn new(
        reached: &'a Reached<'a>,
        is_chosen: &'a dyn Fn(SiteId) -> bool,
        need: usize,
    ) -> Self {
        let bubbles = reached.locator.bubbles();
        let mut radii: Vec<f64> =
            bubbles.iter().step_by(bubbles.len() / 100 + 1).map(|bubble| bubble.outer).collect();
        radii.sort_unstable_by(f64::total_cmp);
        let size = reached.region.size();
        let small = radii.get(radii.len() / 2).map_or(size, |radius| radius.min(size)) / 2.0;
        Self {
            chosen: Sites { reached, rim: Rim::Reach, is_wanted: is_chosen },
            need,
            others: None,
            bounds: None,
            small,
        }
    }

    /// Allows gaps: only the points count that one of the `other` sites could still serve.
    pub(crate) fn with_gaps(
        self,
        reached: &'a Reached<'a>,
        is_other: &'a dyn Fn(SiteId) -> bool,
    ) -> Self {
        Self { others: Some(Sites { reached, rim: Rim::Core, is_wanted: is_other }), ..self }
    }

    /// Looks only where a site may reach.
    pub(crate) fn around(self, site: SiteId) -> Self {
        Self { bounds: Some(self.chosen.reached.locator.reaches.bubble(site)), ..self }
    }

    /// Up to `most` points of the holes, about one for each stretch of a usual radius. None if there is no hole.
    pub(crate) fn holes(&self, most: usize) -> Vec<Place> {
        let mut points = Vec::new();
        for root in self.roots() {
            self.find(root, &Contents::default(), most, &mut points);
        }
        points
    }

    fn find<'s>(
        &'s self,
        cell: &Cell,
        around: &Contents<'s>,
        most: usize,
        points: &mut Vec<Place>,
    ) {
        let count = points.len();
        let Some(contents) = self.narrowed(around, cell).filter(|_| count < most) else { return };
        let pieces = self.open_pieces(&contents, |line| line);
        let is_small = cell.frame.radius <= self.small || most == 1;
        if is_small || self.is_least(cell) {
            points.extend(self.probe(cell, &contents, &pieces).map(|(point, _)| point));
        }
        if pieces.is_empty() || self.is_least(cell) {
            return;
        }
        for quarter in self.quarters(cell) {
            if is_small && points.len() > count {
                return;
            }
            self.find(&quarter, &contents, most, points);
        }
    }

    pub(super) fn roots(&self) -> &[Cell] {
        &self.chosen.reached.region.roots
    }

    pub(super) fn quarters(&self, cell: &Cell) -> [Cell; 4] {
        cell.quarters(self.chosen.reached.region.network)
    }

    /// Whether a cell is so small that a hole which its probes miss is within the band.
    pub(super) fn is_least(&self, cell: &Cell) -> bool {
        cell.half <= self.chosen.reached.region.least_half()
    }

    /// `None` if the cell is covered, or nothing of it has to be.
    pub(super) fn narrowed<'s>(
        &'s self,
        around: &Contents<'s>,
        cell: &Cell,
    ) -> Option<Contents<'s>> {
        if self.bounds.is_some_and(|bounds| !may_meet(&bounds, cell)) {
            return None;
        }
        let chosen = self.chosen.narrowed(&around.chosen, cell, self.small, self.need);
        if chosen.sure >= self.need {
            return None;
        }
        let region = self.chosen.reached.region.narrowed(&around.region, cell, self.small / 8.0, 1);
        if region.is_empty() {
            return None;
        }
        let others = match &self.others {
            Some(others) => others.narrowed(&around.others, cell, self.small / 8.0, 1),
            None => Seen { sure: 1, near: None },
        };
        (!others.is_empty()).then_some(Contents { chosen, region, others })
    }

    /// Convex pieces that hold all that the cell may have of holes, if each outline is taken as `line` makes it.
    pub(super) fn open_pieces(
        &self,
        contents: &Contents,
        line: fn(Linear) -> Linear,
    ) -> Vec<Piece> {
        let Contents { chosen, region, others } = contents;
        let sites: Vec<&[Near]> =
            chosen.near.iter().flat_map(|near| near.chunk_by(|a, b| a.place == b.place)).collect();
        let spare = self.need - 1 - chosen.sure;
        let mut pieces = Vec::new();
        match &others.near {
            Some(cores) if others.sure == 0 => {
                for core in cores {
                    // A site that has the very same disc holds all of this core, however near their rims are.
                    let (twins, rest): (Vec<_>, Vec<_>) =
                        sites.iter().partition(|site| holds(site[0].part, core.part));
                    if let Some((piece, spare)) =
                        within(&Piece::whole(), core, line).zip(spare.checked_sub(twins.len()))
                    {
                        add_short(piece, &rest, spare, line, &mut pieces);
                    }
                }
            }
            _ => add_short(Piece::whole(), &sites, spare, line, &mut pieces),
        }
        match &region.near {
            Some(parts) if region.sure == 0 => pieces
                .iter()
                .flat_map(|piece| parts.iter().filter_map(move |part| within(piece, part, line)))
                .collect(),
            _ => pieces,
        }
    }

    /// The middle of one of the largest pieces that is truly in a hole, and the sites that reach it.
    pub(super) fn probe<'s>(
        &'s self,
        cell: &Cell,
        contents: &Contents<'s>,
        pieces: &[Piece],
    ) -> Option<(Place, usize)> {
        let mut pieces: Vec<(f64, &Piece)> =
            pieces.iter().map(|piece| (piece.area(), piece)).collect();
        pieces.sort_by(|a, b| b.0.total_cmp(&a.0));
        pieces.iter().take(PROBES).find_map(|(_, piece)| {
            let point = cell.place(piece.middle());
            Some((
                point,
                self.narrowed(contents, &self.chosen.reached.region.point(point))?.chosen.sure,
            ))
        })
    }
}

fn within(piece: &Piece, near: &Near, line: fn(Linear) -> Linear) -> Option<Piece> {
    match near.view {
        View::Line(shape) => piece.within(&line(shape)),
        _ => Some(piece.clone()),
    }
}

/// Adds pieces that hold all of one that at most `spare` of these sites reach.
fn add_short(
    piece: Piece,
    sites: &[&[Near]],
    spare: usize,
    line: fn(Linear) -> Linear,
    pieces: &mut Vec<Piece>,
) {
    let ways: f64 = (0..spare.min(sites.len()))
        .map(|taken| (sites.len() - taken) as f64 / (taken + 1) as f64)
        .product();
    if sites.len() <= spare || ways > MOST_WAYS {
        return pieces.push(piece);
    }
    let outside = |piece: Piece, site: &&[Near]| {
        site.iter().try_fold(piece, |piece, near| match near.view {
            View::Line(shape) => piece.without(&line(shape)),
            _ => Some(piece),
        })
    };
    if spare == 0 {
        return pieces.extend(sites.iter().try_fold(piece, outside));
    }
    add_short(piece.clone(), &sites[1..], spare - 1, line, pieces);
    outside(piece, &sites[0])
        .into_iter()
        .for_each(|piece| add_short(piece, &sites[1..], spare, line, pieces));
}

/// Whether one disc has the centre of another, and no less of a radius.
fn holds(one: &Part, other: &Part) -> bool {
    match (one, other) {
        (
            Part::Capsule { segment: a, width: larger, .. },
            Part::Capsule { segment: b, width: smaller, .. },
        ) => a.places == b.places && larger >= smaller,
        _ => false,
    }
}
