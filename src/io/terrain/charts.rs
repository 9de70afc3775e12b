//! A lattice's chart, and how much of the lattice it can serve.

use super::extent::{Extent, chord};
use super::fit;
use super::grid::{corners, in_steps};
use super::lattice::{Lattice, Tile, posts_of};
use super::mosaic::RIM;
use crate::error::{Error, Result};
use crate::io::crs::Frame;
use crate::io::layer::Point;
use crate::io::remarks::Remarks;
use crate::model::Chart;

/// In metres. A projected model must be usable at least this far from the routes.
const LEAST_REACH: f64 = 20_000.0;
/// A file is halved at most so often, to find the part of it that is near the routes.
const HALVINGS: usize = 8;

/// Some tiles of a lattice, with the chart for them.
pub(super) struct Charted {
    pub(super) chart: Chart,
    pub(super) tiles: Vec<Tile>,
    /// The box around their posts, and the one that holds a rim too.
    pub(super) bounds: [Extent; 2],
}

/// Of a projected lattice only what is within `reach` metres of the routes is kept, which may be nothing.
pub(super) fn chart(
    lattice: &Lattice,
    routes: &Extent,
    reach: f64,
    remarks: &mut Remarks,
) -> Result<Option<Charted>> {
    if !matches!(lattice.frame, Frame::Other(_)) {
        return Ok(Some(affine(lattice, routes.center())));
    }
    let name = &lattice.tiles[0].grid.name;
    let wanted = reach.max(LEAST_REACH);
    let mut reach = wanted;
    while reach >= LEAST_REACH {
        let tiles = tiles_near(lattice, routes, reach);
        let posts = posts_of(&tiles).widened([RIM as f64; 2]);
        let fitted = || fit::chart(|post| lattice.convert(post), &posts, routes.center()[0]);
        let charted = if tiles.is_empty() { Some(None) } else { fitted().map(Some) };
        let Some(charted) = charted else {
            reach /= 2.0;
            continue;
        };
        let is_whole = tiles.len() == lattice.tiles.len()
            && tiles.iter().all(|tile| tile.posts.size() == tile.grid.last());
        let cut = format!("more than {:.0} km from the routes", reach / 1000.0);
        if reach < wanted {
            remarks.hints.push(format!(
                "{}: its projection cannot be followed {cut}, so the ground there is unknown; {}",
                name.display(),
                REPROJECT
            ));
        } else if !is_whole {
            remarks.notes.push(format!("projected terrain {cut} is left out"));
        }
        return Ok(charted.map(|(chart, bounds)| Charted { chart, tiles, bounds: [bounds; 2] }));
    }
    let cause = "its projection cannot be followed to a centimetre over the routes, which are too \
        long or too near a pole";
    Err(Error::input(cause).advise(REPROJECT).in_file(name))
}

const REPROJECT: &str = "reproject it, as in `gdalwarp -t_srs EPSG:4326 -r max FILE terrain.tif`";

/// The chart of a lattice in the network's own coordinates, around the post nearest to a point.
fn affine(lattice: &Lattice, point: Point) -> Charted {
    let placement = &lattice.placement;
    let place = placement.post(point).map(f64::round);
    let (center, steps) = (placement.point(place), placement.steps);
    let chart = match placement.is_upright() {
        true => Chart::upright(center, place, [steps[0][0], steps[1][1]]),
        false => {
            let [by_x, by_y] = [[1.0, 0.0], [0.0, 1.0]].map(|axis| in_steps(steps, axis));
            Chart { center, scale: [1.0; 2], terms: vec![vec![place, by_y], vec![by_x]] }
        }
    };
    let turn = Extent([[center[0] - 180.0, -90.0], [center[0] + 180.0, 90.0]]);
    let bounds = [0, RIM].map(|rim| {
        let bounds = lattice.bounds(&posts_of(&lattice.tiles).widened([rim as f64; 2]));
        match lattice.frame {
            Frame::Degrees => Extent(bounds.0.map(|corner| turn.nearest(corner))),
            _ => bounds,
        }
    });
    Charted { chart, tiles: lattice.tiles.clone(), bounds }
}

/// The tiles that have posts near the routes, each cut to the box around all such posts.
fn tiles_near(lattice: &Lattice, routes: &Extent, reach: f64) -> Vec<Tile> {
    let part = |tile: &Tile| part_near(lattice, tile.posts, routes, reach, HALVINGS);
    let near: Vec<(&Tile, Extent)> =
        lattice.tiles.iter().filter_map(|tile| Some((tile, part(tile)?))).collect();
    let all = Extent::of(near.iter().flat_map(|(_, part)| part.0));
    let all = Extent([all.0[0].map(f64::floor), all.0[1].map(f64::ceil)]);
    let cut = |tile: &Tile| Extent(tile.posts.0.map(|corner| all.nearest(corner)));
    near.into_iter().map(|(tile, _)| Tile { posts: cut(tile), ..tile.clone() }).collect()
}

/// A box that holds those of some posts that are near the routes, and not many others.
fn part_near(
    lattice: &Lattice,
    posts: Extent,
    routes: &Extent,
    reach: f64,
    halvings: usize,
) -> Option<Extent> {
    let center = lattice.convert(posts.center());
    let spokes = corners(posts.0).map(|post| Some(chord(center?, lattice.convert(post)?)));
    let radius = spokes.into_iter().try_fold(0.0, |most: f64, spoke| Some(most.max(spoke?)));
    match center.map(|center| routes.distance(center, true)).zip(radius) {
        Some((away, radius)) if away > reach + 1.2 * radius => return None,
        Some((away, radius))
            if away + radius <= reach || radius <= reach / 8.0 || halvings == 0 =>
        {
            return Some(posts);
        }
        None if halvings <= HALVINGS / 2 => return None,
        _ => {}
    }
    let quarters = corners(posts.0).map(|corner| Extent::of([corner, posts.center()]));
    let parts = quarters.map(|quarter| part_near(lattice, quarter, routes, reach, halvings - 1));
    Some(Extent::of(parts.into_iter().flatten().flat_map(|part| part.0)))
        .filter(|all| !all.is_empty())
}
