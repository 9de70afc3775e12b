//! The altitude along a route, the ground under it, and which site serves where.

use std::collections::BTreeMap;

use super::{Chart, PLOT};
use crate::geometry::{self, Locator, distance, length, position};
use crate::model::{Id, Routes, SiteId};
use crate::render::map::labels::CHARACTER_WIDTH;
use crate::render::map::layer::{CHOSEN, GAP, GROUND, HIGHLIGHTS, MUTED};
use crate::render::map::projection::range;
use crate::render::{Point, wording};

/// So many routes get a profile, the longest first.
const MOST_PROFILES: usize = 4;

/// Places along each part of an assignment at which its site's nearest one is sought.
const SAMPLES: u32 = 16;

/// A route passes a site again once it has gone away and come back by this share of its length.
const ANOTHER_PASS: f64 = 0.05;

/// The ground is drawn from about so many places along a route.
const GROUND_SAMPLES: f64 = 900.0;

const COLOURS: [&str; 4] = [CHOSEN, HIGHLIGHTS[0], HIGHLIGHTS[2], HIGHLIGHTS[1]];
const BAND_HEIGHT: f64 = 20.0;

/// A length of route that one site serves, or none.
struct Assignment {
    site: Option<SiteId>,
    /// Distances along the route, each with its altitude.
    line: Vec<Point>,
    /// A closed task passes its home field twice.
    passes: Vec<Pass>,
}

/// A part of an assignment in which the route nears the site and leaves it again.
struct Pass {
    /// The distance along the route at which it starts.
    start: f64,
    nearest: Sample,
    /// Since the nearest.
    farthest: Sample,
}

#[derive(Clone, Copy)]
struct Sample {
    along: f64,
    /// How far the site is from there.
    away: f64,
}

impl Assignment {
    /// Takes in the next sample. A change of less than the `margin` starts no other pass.
    fn observe(&mut self, sample: Sample, margin: f64) {
        let from = |start| Pass { start, nearest: sample, farthest: sample };
        match self.passes.last_mut() {
            None => self.passes.push(from(sample.along)),
            Some(pass) if pass.farthest.away - pass.nearest.away.max(sample.away) > margin => {
                let start = pass.farthest.along;
                self.passes.push(from(start));
            }
            Some(pass) if sample.away < pass.nearest.away => *pass = from(pass.start),
            Some(pass) if sample.away > pass.farthest.away => pass.farthest = sample,
            Some(_) => {}
        }
    }

    /// The part of its line between two distances along the route.
    fn between(&self, [from, to]: [f64; 2]) -> Vec<Point> {
        let mut line = Vec::new();
        for piece in self.line.chunks_exact(2) {
            let [a, b] = [piece[0], piece[1]];
            let at = |along: f64| [along, a[1] + (b[1] - a[1]) * (along - a[0]) / (b[0] - a[0])];
            if a[0] <= to && b[0] >= from {
                line.push(if a[0] < from { at(from) } else { a });
                line.push(if b[0] > to { at(to) } else { b });
            }
        }
        line
    }
}

/// Nothing unless the reaches follow from a glide along routes.
pub(in crate::render::map) fn profiles(routes: &Routes, chosen: &[usize]) -> Vec<Chart> {
    let network = &routes.network;
    if routes.flight.glide.is_none() || network.is_points() {
        return Vec::new();
    }
    let mut by_name: BTreeMap<Option<&str>, (f64, Vec<usize>)> = BTreeMap::new();
    for edge in 0..network.edges().len() {
        let route = by_name.entry(network.route_name(edge)).or_default();
        route.0 += length(network, edge);
        route.1.push(edge);
    }
    let mut longest: Vec<_> = by_name.into_iter().collect();
    longest.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));
    let serving = if chosen.is_empty() {
        Locator::all(routes)
    } else {
        Locator::new(routes, chosen.iter().map(|&site| SiteId::new(site)))
    };
    let by = if chosen.is_empty() { "candidates" } else { "sites" };
    let others = longest.len().saturating_sub(MOST_PROFILES);
    let chart = |(rank, (name, (total, edges))): (usize, (Option<&str>, Route))| {
        let in_wind = |wind| assignments(routes, &serving, wind, &edges, total);
        let winds: Vec<_> = (0..routes.wind_count()).map(in_wind).collect();
        let name = name.map_or("the routes".to_owned(), |name| format!("“{name}”"));
        let more = (others > 0 && rank + 1 == MOST_PROFILES)
            .then(|| format!(" ({} not shown)", wording::count(others, "shorter route")));
        draw(
            routes,
            &format!(
                "Altitude along {name}, and the {by} that serve it{}",
                more.unwrap_or_default()
            ),
            total,
            &winds,
            &ground(routes, &edges, total),
        )
    };
    longest.into_iter().take(MOST_PROFILES).enumerate().map(chart).collect()
}

fn assignments(
    routes: &Routes,
    serving: &Locator,
    wind: usize,
    edges: &[usize],
    total: f64,
) -> Vec<Assignment> {
    let network = &routes.network;
    let mut assignments = Vec::<Assignment>::new();
    let mut flown = 0.0;
    for &edge in edges {
        let size = length(network, edge);
        let [start, end] = network.segment_altitudes(edge);
        let point = |at: f64| [flown + at * size, start + at * (end - start)];
        let spans = serving.spans_of(wind * network.segment_count() + edge, |_| true);
        for (site, [from, to]) in
            geometry::assignments(&spans, assignments.last().and_then(|assignment| assignment.site))
        {
            if assignments.last().is_none_or(|assignment| assignment.site != site) {
                assignments.push(Assignment { site, line: Vec::new(), passes: Vec::new() });
            }
            let Some(assignment) = assignments.last_mut() else { continue };
            assignment.line.extend([from, to].map(point));
            let Some(center) = site.map(|site| routes.sites[site].center()) else {
                continue;
            };
            for at in
                (0..=SAMPLES).map(|step| from + (to - from) * f64::from(step) / f64::from(SAMPLES))
            {
                let away = distance(network, center, &position(network, edge, at));
                assignment.observe(Sample { along: point(at)[0], away }, ANOTHER_PASS * total);
            }
        }
        flown += size;
    }
    assignments
}

/// The ground under some edges as distances with heights, in a line for each part of it that is known.
fn ground(routes: &Routes, edges: &[usize], total: f64) -> Vec<Vec<Point>> {
    let (network, Some(terrain)) = (&routes.network, &routes.flight.terrain) else {
        return Vec::new();
    };
    let mut samples = Vec::new();
    let mut flown = 0.0;
    for &edge in edges {
        let size = length(network, edge);
        let count = (GROUND_SAMPLES * size / total).ceil().max(1.0);
        samples.extend((0..=count as usize).map(|step| step as f64 / count).map(|at| {
            let place = position(network, edge, at);
            Some([flown + at * size, terrain.height([place[0], place[1]]).ok()??])
        }));
        flown += size;
    }
    let known = samples.split(Option::is_none).filter(|line| !line.is_empty());
    known.map(|line| line.iter().flatten().copied().collect()).collect()
}

/// The plot shows the first wind. With several, each has a band below it.
fn draw(
    routes: &Routes,
    title: &str,
    total: f64,
    winds: &[Vec<Assignment>],
    ground: &[Vec<Point>],
) -> Chart {
    let network = &routes.network;
    let site = |assignment: &Assignment| assignment.site.map(|site| &routes.sites[site]);
    let grounds = winds[0].iter().filter_map(|assignment| site(assignment)?.elevation());
    let [low, high] = range(
        winds[0]
            .iter()
            .flat_map(|assignment| &assignment.line)
            .chain(ground.iter().flatten())
            .map(|point| point[1])
            .chain(grounds),
    );
    let heights = [low - 0.2 * (high - low), high + 0.05 * (high - low)];
    let label = |axis, value| {
        if axis == 0 { wording::length(network, value) } else { wording::height(network, value) }
    };
    let mut chart = Chart::new(title, [[0.0, total], heights], label);
    let clearance = routes.flight.glide.map_or(0.0, |glide| glide.clearance());
    for line in ground {
        let raised = |by: f64| {
            line.iter().map(|&[x, y]| chart.pixel([x, (y + by).min(heights[1])])).collect()
        };
        let [mut outline, lowest]: [Vec<Point>; 2] = [0.0, clearance].map(raised);
        outline.extend([outline.len() - 1, 0].map(|end| [outline[end][0], PLOT[3]]));
        chart.path(
            &outline,
            &format!(r#"fill="{GROUND}" fill-opacity="0.55""#),
            "The ground under the route",
        );
        chart.path(
            &lowest,
            &format!(r#"stroke="{GROUND}" stroke-dasharray="3 3""#),
            "The clearance",
        );
    }
    let mut order: Vec<SiteId> = Vec::new();
    let mut colour = |assignment: &Assignment| {
        let Some(site) = assignment.site else { return GAP };
        let known = order.iter().position(|&other| other == site);
        COLOURS[known.unwrap_or_else(|| (order.len(), order.push(site)).0) % COLOURS.len()]
    };
    let name = |assignment: &Assignment| site(assignment).map_or("no site", |site| site.id());
    let fits = |text: &str, ends: [Point; 2]| {
        ends[1][0] - ends[0][0] > text.chars().count() as f64 * CHARACTER_WIDTH * 12.0
    };
    for assignment in &winds[0] {
        let colour = colour(assignment);
        let pixels: Vec<Point> = assignment.line.iter().map(|&point| chart.pixel(point)).collect();
        for (index, pass) in assignment.passes.iter().enumerate() {
            let Some(ground) = site(assignment).and_then(|site| site.elevation()) else { break };
            let end = assignment.passes.get(index + 1).map_or(f64::INFINITY, |next| next.start);
            let above = assignment.between([pass.start, end]);
            let above: Vec<Point> = above.into_iter().map(|point| chart.pixel(point)).collect();
            let (Some(&first), Some(&last)) = (above.first(), above.last()) else { continue };
            let foot = chart.pixel([pass.nearest.along, ground]);
            chart.path(
                &[&above[..], &[foot]].concat(),
                &format!(r#"fill="{colour}" fill-opacity="0.13""#),
                "",
            );
            chart.dot(
                foot,
                colour,
                &format!("{}, at {}", name(assignment), wording::height(network, ground)),
            );
            if fits(name(assignment), [first, last]) {
                chart.text(
                    [foot[0], foot[1] + 17.0],
                    name(assignment),
                    r#"font-size="12" font-weight="600" text-anchor="middle""#,
                );
            }
        }
        chart.path(
            &pixels,
            &format!(r#"stroke="{colour}" stroke-width="3" stroke-linejoin="round""#),
            name(assignment),
        );
    }
    for (wind, assignments) in routes.flight.winds.iter().zip(winds).filter(|_| winds.len() > 1) {
        let y = chart.height + BAND_HEIGHT / 2.0 - 4.0;
        chart.text(
            [PLOT[0] - 8.0, y + 4.0],
            &wind.to_string(),
            &format!(r#"font-size="11" fill="{MUTED}" text-anchor="end""#),
        );
        for assignment in assignments {
            let ends = [assignment.line[0], assignment.line[assignment.line.len() - 1]]
                .map(|point| [chart.pixel(point)[0], y]);
            chart.path(
                &ends,
                &format!(r#"stroke="{}" stroke-width="16""#, colour(assignment)),
                name(assignment),
            );
            if fits(name(assignment), ends) {
                let middle = [ends[0][0].midpoint(ends[1][0]), y + 4.0];
                chart.text(
                    middle,
                    name(assignment),
                    r##"font-size="11" fill="#fff" text-anchor="middle""##,
                );
            }
        }
        chart.height += BAND_HEIGHT;
    }
    chart
}

/// A route's length, and its edges in order.
type Route = (f64, Vec<usize>);
