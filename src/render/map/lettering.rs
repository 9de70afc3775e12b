//! Which names a map shows, and from which zoom on.

use super::frame::{Frame, WIDTH};
use super::labels::{Label, Room};
use crate::render::Point;

/// Up to this many sites get their names before any town does.
const FEW_SITES: usize = 40;

/// Among more sites than this, a town finds no room unless its name may cover some.
const CROWD: usize = 400;

/// The most towns that are named, and the pixels between two of them.
const TOWNS: usize = 14;
const TOWN_SPACING: f64 = 70.0;

/// Square pixels of the frame for each site's name. More names would hide the map, so they wait for
/// the next zoom, which has four times the room.
const ROOM_A_NAME: f64 = 6_000.0;

/// The most sites' names at all zooms together.
const MOST_SITES: usize = 4_000;

#[derive(Default)]
pub(super) struct Lettering {
    pub(super) grid: Vec<Label>,
    pub(super) towns: Vec<Label>,
    /// Those that appear at each zoom: 1, 2, 4 and so on.
    pub(super) sites: Vec<Vec<Label>>,
}

/// The names that want a place, each list with the most important first.
pub(super) struct Names {
    pub(super) grid: Vec<Label>,
    pub(super) towns: Vec<Label>,
    pub(super) sites: Vec<Label>,
    /// Where the short gaps are, which no name may hide.
    pub(super) gaps: Vec<Point>,
}

impl Lettering {
    pub(super) fn new(names: Names, frame: &Frame, zooms: u32) -> Self {
        let dots: Vec<Point> = names.sites.iter().map(|label| label.at).chain(names.gaps).collect();
        let is_few = names.sites.len() <= FEW_SITES;
        let is_crowd = dots.len() > CROWD;
        let mut lettering = Self::default();
        let mut waiting = names.sites;
        waiting.truncate(MOST_SITES);
        for level in 0..zooms {
            let zoom = f64::from(1 << level);
            let mut room = Room::new(frame, zoom, &dots);
            if level == 0 && !is_few {
                let dots = if is_crowd { &[][..] } else { &dots };
                lettering.towns = towns(&names.towns, &mut Room::new(frame, zoom, dots));
            }
            let earlier = lettering.sites.iter().flatten().chain(&lettering.towns);
            earlier.for_each(|label| room.keep_off(label));
            let most = (WIDTH * frame.height * zoom * zoom / ROOM_A_NAME) as usize;
            let mut placed = Vec::new();
            waiting.retain(|label| {
                let found = (placed.len() < most).then(|| room.place(label)).flatten();
                found.map(|label| placed.push(label)).is_none()
            });
            lettering.sites.push(placed);
            if level == 0 {
                if is_few {
                    lettering.towns = towns(&names.towns, &mut room);
                }
                lettering.grid = names.grid.iter().filter_map(|label| room.place(label)).collect();
            }
        }
        lettering
    }
}

fn towns(towns: &[Label], room: &mut Room) -> Vec<Label> {
    let mut placed: Vec<Label> = Vec::new();
    for town in towns {
        let is_apart =
            |other: &Label| (0..2).any(|k| (other.at[k] - town.at[k]).abs() > TOWN_SPACING);
        if placed.len() < TOWNS && placed.iter().all(is_apart) {
            placed.extend(room.place(town));
        }
    }
    placed
}
