//! Examples that are made to show one method at work.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::{polar, polygon, spider};
use crate::error::Result;
use crate::model::{Instance, SetCover};

/// A loop of five legs, with a site at each corner and one that reaches three legs.
pub(super) fn circuit() -> Result<Instance> {
    let corners = [[0.0, 0.0], [6.0, 0.0], [8.0, 5.0], [3.0, 9.0], [-2.0, 5.0]];
    let discs = [
        [0.0, -0.5, 6.2, 3.0],
        [6.5, 0.0, 6.6, 4.0],
        [8.5, 5.0, 7.0, 4.0],
        [3.0, 9.5, 6.8, 4.0],
        [-2.5, 5.0, 6.9, 3.0],
        [4.0, -1.0, 8.5, 6.5],
    ];
    polygon(&corners, discs)
}

/// The star of Figure 2, with a site that holds three of its tips and one that holds four.
pub(super) fn fixing() -> Result<Instance> {
    let at = |distance, legs: f64| polar(distance, FRAC_PI_2 + legs * TAU / 5.0);
    let disc = |[x, y]: [f64; 2], radius, cost| [x, y, radius, cost];
    let tips = [0.0, 1.0, 2.0, 3.0, 4.0];
    let pairs = tips.map(|leg| disc(at(0.62, leg - 0.5), 0.63, 2.0));
    let large = [disc(at(0.5, 0.0), 1.0, 5.0), disc(at(0.25, 2.5), 1.15, 5.0)];
    spider(&tips.map(|leg| at(1.0, leg)), pairs.into_iter().chain(large))
}

/// Rings of three and of four sites, and a band of five. The last site is forced.
pub(super) fn parts() -> Result<Instance> {
    let rings: [&[usize]; 7] = [&[0, 1], &[1, 2], &[0, 2], &[3, 4], &[4, 5], &[5, 6], &[3, 6]];
    let band: [&[usize]; 3] = [&[7, 8], &[8, 9, 10], &[10, 11]];
    let forced: [&[usize]; 1] = [&[12]];
    let rows = rings.into_iter().chain(band).chain(forced).map(<[usize]>::to_vec);
    let costs = [2.0, 2.0, 2.0, 1.0, 2.0, 2.0, 2.0, 1.0, 3.0, 2.0, 3.0, 2.0, 1.0];
    Ok(SetCover::new(rows, costs)?.into())
}
