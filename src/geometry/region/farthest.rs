//! The point of a region that is farthest from its nearest site.
//!
//! What a cell has of the region lies in convex pieces, and no point of a piece is further from a site than
//! its corners are. That bound errs by the square of the cell's size, so even a round border with a site at its
//! centre is soon settled.

use std::collections::BTreeMap;

use super::cell::Cell;
use super::layer::{Layer, Seen};
use super::piece::Piece;
use super::scan::{each_of, within};
use super::{Place, Region};
use crate::geometry::distance;

/// A cell within this share of the region's size lists the parts near it, however many.
const SMALL: f64 = 1.0 / 256.0;

/// No geodesic is longer than its chord times this.
const ARC: f64 = 1.6;

/// A side of a piece strays from the geodesic between its ends by less than so many times the cell's sag.
const SAGS: f64 = 3.0;

impl Region<'_> {
    /// A point that is further from its `nearest` site than a `known` distance, if there is one. No point is
    /// further than what is `enough` for that. Discs are convex up to a radius.
    pub(crate) fn farthest<'s>(
        &self,
        nearest: impl Fn(Place) -> (&'s [f64], f64),
        mut known: f64,
        enough: impl Fn(f64) -> f64,
        convex_up_to: f64,
    ) -> Option<Place> {
        let mut found = None;
        // By bound, and then by age. Floats that are not negative order as their bits do.
        let mut open = BTreeMap::new();
        let mut count = 0u64;
        let mut next = Some((self.roots.clone(), Seen::default()));
        while let Some((cells, around)) = next {
            let mut best = None;
            for cell in cells {
                let seen = self.narrowed(&around, &cell, SMALL * self.size(), 1);
                let pieces = pieces(&seen);
                let Some(first) = pieces.first() else { continue };
                let point = cell.place(first.middle());
                let (site, away) = nearest(point);
                if away > known
                    && self.narrowed(&seen, &self.point(point), f64::INFINITY, 1).sure > 0
                {
                    (known, found) = (away, Some(point));
                }
                let mut bound = away + 2.0 * ARC * cell.frame.radius;
                if bound <= convex_up_to {
                    let corners = pieces.iter().flat_map(|piece| &piece.0);
                    let far = corners.map(|&at| distance(self.network, site, &cell.place(at)));
                    bound = far.fold(0.0, f64::max) + SAGS * cell.frame.sag;
                }
                if bound > enough(known) && cell.halves.iter().any(|&half| half > self.least_half())
                {
                    count += 1;
                    best = best.max(Some((bound.to_bits(), count)));
                    open.insert((bound.to_bits(), count), (cell, seen));
                }
            }
            // Going on down finds a far point early, which rules out most of the other cells.
            let is_open = |key: &(u64, u64)| f64::from_bits(key.0) > enough(known);
            let key = best.filter(is_open).or(open.keys().next_back().copied().filter(is_open));
            let entry: Option<(Cell, Seen)> = key.and_then(|key| open.remove(&key));
            next = entry.map(|(cell, seen)| (self.parts_of(&cell), seen));
        }
        found
    }
}

/// Convex pieces that hold all that a cell has of the region.
fn pieces(seen: &Seen) -> Vec<Piece> {
    let piece = |near: Option<_>| near.into_iter().try_fold(Piece::whole(), within);
    each_of(seen).filter_map(piece).collect()
}
