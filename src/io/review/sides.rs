//! Sides of areas that go the long way round the Earth.
//!
//! In a whole instance a side is straight in its numbers, and certificates depend on that. So one
//! from 179° to −179° keeps its meaning, and gets a hint.

use crate::io::text::list;
use crate::model::{Polygon, Routes, Shape, Site};

pub(super) fn hint(routes: &Routes) -> Option<String> {
    routes.network.earth()?;
    let mut found = routes.sites.iter().filter_map(|site| Some((site.id(), long_side(site)?)));
    let (first, [from, to]) = found.next()?;
    let ids = list([first].into_iter().chain(found.map(|other| other.0)));
    Some(format!(
        "the area of {ids} has a side that goes the long way round the Earth, as from longitude \
         {from} to {to}; to cross the antimeridian, let the longitudes run on, as from 179 to 181"
    ))
}

/// The longitudes of a side that spans more than half a turn. A whole turn, and a side along a
/// pole, can mean only one thing.
fn long_side(site: &Site) -> Option<[f64; 2]> {
    let Shape::Area(area) = &site.reach().0 else { return None };
    let is_long = |[a, b]: &[[f64; 2]; 2]| {
        let span = (a[0] - b[0]).abs();
        let is_polar = a[1].abs() == 90.0 && a[1] == b[1];
        span > 180.0 && span != 360.0 && !is_polar
    };
    area.polygons.iter().flat_map(Polygon::sides).find(is_long).map(|[a, b]| [a[0], b[0]])
}
