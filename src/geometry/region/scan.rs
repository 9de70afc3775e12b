//! Going through the cells of a region for the points that too few sites reach.

use super::cell::Cell;
use super::layer::{Layer, Near, Reached, Seen, Sites};
use super::part::{Part, View};
use super::piece::Piece;
use super::{Place, may_meet};
use crate::geometry::bubbles::Bubble;
use crate::geometry::rim::Rim;
use crate::model::SiteId;

/// Where a point needs several sites, a cell is cut at most so often. If that is too few it is halved first.
const MOST_CUTS: usize = 4096;

/// Where more sites than this may miss a point, halving a cell is cheaper than cutting it, down to this share of a
/// small cell. Below that, rims that run together call for the cuts.
const FEW_SPARE: usize = 3;
const FINE: f64 = 1.0 / 256.0;

/// A cut that leaves this share of a piece runs along its side.
const ALL: f64 = 1.0 - 1e-12;

/// A small cell is first searched for so many of its parts, and then for this many times more, again and again. Beside
/// a hole, a border that runs along the cells' sides can take very long to clear, and need not be.
const FIRST_VISITS: usize = 1024;
const GROWTH: usize = 8;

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
        let mut open: Vec<_> =
            self.roots().iter().map(|&root| (root, Contents::default())).collect();
        let mut allowed = FIRST_VISITS;
        while points.is_empty() && !open.is_empty() {
            let mut postponed = Vec::new();
            while let Some((cell, around)) = open.pop().filter(|_| points.len() < most) {
                if cell.frame.radius <= self.small || self.is_least(&cell) {
                    let mut visits = allowed;
                    points.extend(self.find(&cell, &around, &mut visits));
                    postponed.extend((visits == 0).then_some((cell, around)));
                } else if let Some(contents) = self
                    .narrowed(&around, &cell)
                    .filter(|contents| !self.rough_pieces(&cell, contents).is_empty())
                {
                    open.extend(
                        self.parts_of(&cell).into_iter().map(|part| (part, contents.clone())),
                    );
                }
            }
            open = postponed;
            allowed = allowed.saturating_mul(GROWTH);
        }
        points
    }

    /// A point of a hole in a cell, unless it has none, or that takes more `visits` than are left.
    fn find<'s>(&'s self, cell: &Cell, around: &Contents<'s>, visits: &mut usize) -> Option<Place> {
        *visits = visits.checked_sub(1)?;
        let contents = self.narrowed(around, cell)?;
        let pieces = self.rough_pieces(cell, &contents);
        let point = self.probe(cell, &contents, &pieces).map(|(point, _)| point);
        if point.is_some() || pieces.is_empty() || self.is_least(cell) {
            return point;
        }
        self.parts_of(cell).iter().find_map(|part| self.find(part, &contents, visits))
    }

    pub(super) fn roots(&self) -> &[Cell] {
        &self.chosen.reached.region.roots
    }

    pub(super) fn parts_of(&self, cell: &Cell) -> Vec<Cell> {
        self.chosen.reached.region.parts_of(cell)
    }

    /// Whether a cell is so small that a hole which its probes miss is within the band.
    pub(super) fn is_least(&self, cell: &Cell) -> bool {
        cell.halves.iter().all(|&half| half <= self.chosen.reached.region.least_half())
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

    /// As [`open_pieces`](Self::open_pieces), or the whole cell if those would be too many.
    fn rough_pieces(&self, cell: &Cell, contents: &Contents) -> Vec<Piece> {
        let spare = self.need - 1 - contents.chosen.sure;
        let is_rough = spare > FEW_SPARE && cell.frame.radius > FINE * self.small;
        if is_rough { vec![Piece::whole()] } else { self.open_pieces(contents) }
    }

    /// Convex pieces that hold all that the cell may have of holes.
    pub(super) fn open_pieces(&self, contents: &Contents) -> Vec<Piece> {
        let Contents { chosen, region, others } = contents;
        let mut sites: Vec<&[Near]> =
            chosen.near.iter().flat_map(|near| near.chunk_by(|a, b| a.place == b.place)).collect();
        let spare = self.need - 1 - chosen.sure;
        // Where rims run side by side, a cut along the outermost settles all the others.
        let offset =
            |site: &[Near]| if let View::Line(line) = site[0].view { line.value } else { f64::MAX };
        sites.sort_by(|a, b| offset(a).total_cmp(&offset(b)));
        let mut cuts = MOST_CUTS;
        let mut short = Vec::new();
        add_short(Piece::whole(), &sites, spare, &mut cuts, &mut short);
        let mut pieces = Vec::new();
        for core in each_of(others).filter(|_| !short.is_empty()) {
            for part in each_of(region) {
                let asked = || [core, part].into_iter().flatten();
                let within = |piece: &Piece| {
                    asked().try_fold(piece.clone(), |piece, near| within(piece, near))
                };
                // A site that has the very same disc holds all of one, however near their rims are.
                let is_twin = |site: &&[Near]| asked().any(|near| holds(site[0].part, near.part));
                match sites.iter().copied().filter(is_twin).count() {
                    0 => pieces.extend(short.iter().filter_map(within)),
                    twins if twins <= spare => {
                        let rest: Vec<_> =
                            sites.iter().copied().filter(|site| !is_twin(site)).collect();
                        within(&Piece::whole()).into_iter().for_each(|piece| {
                            add_short(piece, &rest, spare - twins, &mut cuts, &mut pieces)
                        });
                    }
                    _ => {}
                }
            }
        }
        pieces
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

/// The parts of which a point must be in one, or `None` for all of the cell.
pub(super) fn each_of<'s>(seen: &'s Seen) -> impl Iterator<Item = Option<&'s Near<'s>>> {
    let near = seen.near.as_ref().filter(|_| seen.sure == 0);
    near.into_iter().flatten().map(Some).chain(near.is_none().then_some(None))
}

pub(super) fn within(piece: Piece, near: &Near) -> Option<Piece> {
    match near.view {
        View::Line(shape) => piece.within(&shape),
        _ => Some(piece),
    }
}

/// Adds pieces that hold all of one that at most `spare` of these sites reach.
fn add_short(
    mut piece: Piece,
    sites: &[&[Near]],
    spare: usize,
    cuts: &mut usize,
    pieces: &mut Vec<Piece>,
) {
    for (at, site) in sites.iter().enumerate().take(sites.len().saturating_sub(spare)) {
        let outside = site.iter().try_fold(piece.clone(), |piece, near| match near.view {
            View::Line(shape) => piece.without(&shape),
            _ => Some(piece),
        });
        if spare > 0 {
            if *cuts == 0 || outside.as_ref().is_some_and(|rest| rest.area() >= ALL * piece.area())
            {
                continue;
            }
            *cuts -= 1;
            add_short(piece, &sites[at + 1..], spare - 1, cuts, pieces);
        }
        let Some(rest) = outside else { return };
        piece = rest;
    }
    pieces.push(piece);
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
