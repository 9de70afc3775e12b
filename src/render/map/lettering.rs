//! Which names a map shows, and at which zooms.
//!
//! The sites that alone cover most come first, and so do the longest routes. Labels keep off the routes, the dots
//! and each other, except among dense routes or at the closest zoom. A site whose id is a bare number goes by its
//! name.

use std::collections::BTreeMap;

use super::frame::{Frame, WIDTH};
use super::labels::{Kind, Label};
use super::room::{Licence, Obstacles, Room};
use super::route_names::{self, Course, Strand};
use crate::render::Point;

/// Up to this many sites get their names before any town does.
const FEW_SITES: usize = 40;

/// Among more sites than this, a town finds no room unless its name may cover some.
const CROWD: usize = 400;

/// The most towns that are named, and the pixels between two of them.
const TOWNS: usize = 14;
const TOWN_SPACING: f64 = 70.0;

/// Square pixels of the screen for each name of a site, and of a route. More names would hide the
/// map, so they wait for a closer look.
const ROOM_A_SITE: f64 = 6_000.0;
const ROOM_A_ROUTE: f64 = 30_000.0;

/// The most sites that are named.
const MOST_SITES: usize = 4_000;

/// The most names of routes at one zoom, and the most that are tried.
const MOST_ROUTE_NAMES: usize = 400;

/// The zooms at which a page lays its labels out anew.
pub(super) const PAGE_ZOOMS: [f64; 19] = [
    0.5, 0.6, 0.72, 0.85, 1.0, 1.2, 1.4, 1.7, 2.0, 2.5, 3.2, 4.0, 5.5, 8.0, 11.0, 16.0, 24.0, 40.0,
    64.0,
];

/// Labels of one kind that show at the same zooms.
pub(super) struct Lettering {
    pub(super) kind: Kind,
    /// From which zoom on, and up to which, where there is such a limit.
    pub(super) zooms: [Option<f64>; 2],
    pub(super) labels: Vec<Label>,
}

/// The names that want a place, each list with the most important first, and what they must not hide.
pub(super) struct Names {
    pub(super) grid: Vec<Label>,
    pub(super) towns: Vec<Label>,
    pub(super) sites: Vec<Label>,
    pub(super) routes: Vec<Strand>,
    /// Whether the routes are so many that a name may lie on them, if it has no other place.
    pub(super) is_dense: bool,
    /// Where the short gaps are.
    pub(super) gaps: Vec<Point>,
    /// Where the other sites are, unless they are mere specks.
    pub(super) candidates: Vec<Point>,
}

/// Lays the names out at each of some zooms. A label that stays where it was is listed once.
pub(super) fn arrange(names: &Names, frame: &Frame, zooms: &[f64]) -> Vec<Lettering> {
    let dots = names.sites.iter().map(|label| label.at).chain(names.gaps.iter().copied());
    let obstacles = Obstacles::new(&names.routes, dots.collect(), &names.candidates);
    let courses = route_names::courses(&names.routes);
    // Each label with the first level that shows it, and the first that does not.
    let mut shown: Vec<(Label, [usize; 2])> = Vec::new();
    let mut latest = BTreeMap::<(Kind, [u64; 2]), usize>::new();
    let mut named = Vec::new();
    for (level, &zoom) in zooms.iter().enumerate() {
        let next = zooms.get(level + 1).copied();
        let mut layout = Layout {
            names,
            obstacles: &obstacles,
            room: Room::new(frame, &obstacles, [zoom, next.unwrap_or(zoom)]),
            zoom,
            area: WIDTH * frame.height * zoom * zoom,
            placed: Vec::new(),
            named: &mut named,
        };
        layout.fill(&courses, level > 0 && next.is_none());
        for label in layout.placed {
            let key = (label.kind, label.at.map(f64::to_bits));
            match latest.get(&key).map(|&index| &mut shown[index]) {
                Some((earlier, [_, until])) if *until == level && *earlier == label => *until += 1,
                _ => {
                    latest.insert(key, shown.len());
                    shown.push((label, [level, level + 1]));
                }
            }
        }
    }
    let mut groups = BTreeMap::<(Kind, [usize; 2]), Vec<Label>>::new();
    for (label, levels) in shown {
        groups.entry((label.kind, levels)).or_default().push(label);
    }
    let limit = |level: usize| zooms.get(level).copied().filter(|_| level > 0);
    let group = |((kind, levels), labels): ((Kind, [usize; 2]), Vec<Label>)| Lettering {
        kind,
        zooms: levels.map(limit),
        labels,
    };
    groups.into_iter().map(group).collect()
}

/// The labels of one zoom.
struct Layout<'a> {
    names: &'a Names,
    obstacles: &'a Obstacles,
    room: Room<'a>,
    zoom: f64,
    /// Of the frame, in pixels of the screen.
    area: f64,
    placed: Vec<Label>,
    /// The names of routes, each after its route. At first they are those of the last zoom.
    named: &'a mut Vec<(usize, Label)>,
}

impl Layout<'_> {
    /// At the `closest` zoom a site has its last chance, and may lie on a route.
    fn fill(&mut self, courses: &[Course], closest: bool) {
        let names = self.names;
        let is_few = names.sites.len() <= FEW_SITES;
        if !is_few {
            self.towns();
        }
        self.sites(Kind::Site, closest);
        self.routes(courses);
        self.sites(Kind::Minor, closest);
        if is_few {
            self.towns();
        }
        let grid = names.grid.iter();
        self.placed
            .extend(grid.filter_map(|label| self.room.place(label.near(), Licence::Nothing)));
    }

    /// Those that fit beside their dots come first, so that no line to a label takes their room.
    fn sites(&mut self, kind: Kind, closest: bool) {
        let Self { names, room, placed, .. } = self;
        let most = placed.len() + ((self.area / ROOM_A_SITE) as usize).max(FEW_SITES);
        let mut waiting = Vec::new();
        for label in names.sites.iter().take(MOST_SITES).filter(|label| label.kind == kind) {
            if placed.len() >= most {
                return;
            }
            let mut found = room.place(label.near(), Licence::Nothing);
            if found.is_none() && names.is_dense {
                found = room.place(label.near(), Licence::Lines);
            }
            waiting.extend((found.is_none() && !names.is_dense).then_some(label));
            placed.extend(found);
        }
        for label in waiting.into_iter().take(most - placed.len()) {
            let mut found = room.place(label.far(), Licence::Nothing);
            if found.is_none() && closest {
                found = room.place(label.near(), Licence::Lines);
            }
            placed.extend(found);
        }
    }

    /// The names of the last zoom stay where they still fit. A name tells most where its route runs alone.
    fn routes(&mut self, courses: &[Course]) {
        let Self { names, obstacles, room, zoom, named, .. } = self;
        let most = ((self.area / ROOM_A_ROUTE) as usize).clamp(TOWNS, MOST_ROUTE_NAMES);
        named.retain(|(_, label)| {
            !label.has_leader() && room.place([label.clone()], Licence::Nothing).is_some()
        });
        let mut wishes: Vec<_> = courses.iter().map(|c| (c.route, c.wishes(*zoom))).collect();
        let mut tries = 0;
        // Every route is named once before any is named again.
        while !wishes.is_empty() {
            wishes.retain_mut(|(route, wishes)| {
                let has_turn = named.len() < most && tries < MOST_ROUTE_NAMES;
                let Some(wish) = has_turn.then(|| wishes.next()).flatten() else { return false };
                let own = || named.iter().filter(|(other, _)| other == route);
                if own().any(|(_, label)| wish.is_met_at(label.at)) {
                    return true;
                }
                tries += 1;
                let is_alone = |label: &&Label| !obstacles.is_shared(*route, label.at, *zoom);
                let mut place = |labels: Vec<Label>| {
                    let shared = if names.is_dense { &[][..] } else { &labels };
                    room.place(
                        labels.iter().filter(is_alone).chain(shared).cloned(),
                        Licence::Nothing,
                    )
                };
                let may_lead = !names.is_dense && own().next().is_none();
                let found =
                    place(wish.beside()).or_else(|| may_lead.then(|| place(wish.apart()))?);
                named.extend(found.map(|label| (*route, label)));
                true
            });
        }
        self.placed.extend(named.iter().map(|(_, label)| label.clone()));
    }

    fn towns(&mut self) {
        let names = self.names;
        let licence = match names.sites.len() + names.gaps.len() {
            0..=CROWD if !names.is_dense => Licence::Nothing,
            0..=CROWD => Licence::Lines,
            _ => Licence::LinesAndDots,
        };
        let mut placed: Vec<Label> = Vec::new();
        for town in &names.towns {
            let is_apart = |other: &Label| {
                (0..2).any(|k| (other.at[k] - town.at[k]).abs() * self.zoom > TOWN_SPACING)
            };
            if placed.len() < TOWNS && placed.iter().all(is_apart) {
                let clear = self.room.place(town.near(), Licence::Nothing);
                placed.extend(clear.or_else(|| match licence {
                    Licence::Nothing => self.room.place(town.far(), licence),
                    _ => self.room.place(town.near(), licence),
                }));
            }
        }
        self.placed.append(&mut placed);
    }
}
