//! Candidates on a square grid, kept where they reach a route, an area or a buffer.
//!
//! On the Earth its lines are meridians and parallels, so its cells narrow towards the poles.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use super::cells::Cells;
use super::{along, check_count};
use crate::error::{Error, Result};
use crate::io::borders::{Border, crossing, size_of_areas};
use crate::io::review::reaching_lines;
use crate::model::{Network, Routes, Site};

/// Metres in a degree of the equator, and the fewest and most in a degree of any arc.
const EQUATOR_DEGREE: f64 = 111_319.5;
const MERIDIAN_DEGREE: [f64; 2] = [110_574.0, 111_694.0];
/// This share of a distance covers all rounding.
const ROUNDING: f64 = 1e-3;
/// The routes are sampled so often in a radius, which leaves few points that need an exact test.
const SAMPLES_A_RADIUS: f64 = 4.0;
/// Spacings tried for a count. Each corrects the last by the ratio of areas, which settles quickly.
const ROUNDS: usize = 8;
/// A count this close to the one asked for, as a share of it, is good enough.
const CLOSE_ENOUGH: f64 = 0.02;

/// The grid whose count is the closest found to `count`.
pub(super) fn about(network: &Network, radius: f64, count: usize) -> Result<Vec<Vec<f64>>> {
    let wanted = check_count(count as f64, 2)? as f64;
    let reach = radius + network.buffers().unwrap_or_default().iter().copied().fold(0.0, f64::max);
    let most_area =
        reach * (2.0 * along::total_length(network) + PI * reach) + size_of_areas(network);
    let mut spacing = (most_area / wanted).sqrt();
    let mut best: Option<Vec<Vec<f64>>> = None;
    for _ in 0..ROUNDS {
        let points = every(network, radius, spacing)?;
        let miss = points.len().abs_diff(count);
        spacing *= (points.len() as f64 / wanted).sqrt().max(0.25);
        if best.as_ref().is_none_or(|best| miss < best.len().abs_diff(count)) {
            best = Some(points);
        }
        if miss as f64 <= CLOSE_ENOUGH * wanted {
            break;
        }
    }
    Ok(best.unwrap_or_default())
}

/// The points of the grid with this spacing that are within `radius` of what must be covered.
pub(super) fn every(network: &Network, radius: f64, spacing: f64) -> Result<Vec<Vec<f64>>> {
    if network.dimension() != 2 {
        return Err(Error::input("a grid of candidates needs a network of dimension 2"));
    }
    let grid = Grid::new(network, &along::every(network, radius.max(spacing))?, spacing);
    let mut cells = Cells::default();
    match network.buffers() {
        None => add_near(&grid, network, radius, spacing, &mut cells)?,
        Some(_) => by_buffer(network)?.iter().try_for_each(|(buffer, lines)| {
            add_near(&grid, lines, radius + buffer, spacing, &mut cells)
        })?,
    }
    Border::all(network).iter().for_each(|border| grid.add_inside(border, &mut cells));
    check_count(cells.len() as f64, 2)?;
    Ok(cells.iter().map(|cell| grid.point(cell).to_vec()).collect())
}

/// Each buffer, with a network of the segments that have it.
fn by_buffer(network: &Network) -> Result<Vec<(f64, Network)>> {
    let mut groups = BTreeMap::<u64, Vec<usize>>::new();
    for segment in 0..network.segment_count() {
        groups.entry(network.buffer(segment).to_bits()).or_default().push(segment);
    }
    let lines = |(buffer, segments): (u64, Vec<usize>)| {
        let mut used: Vec<usize> = segments.iter().flat_map(|&s| network.segment(s)).collect();
        used.sort_unstable();
        used.dedup();
        let vertices = used.iter().map(|&vertex| network.vertex(vertex));
        let renumbered = |vertex: usize| used.partition_point(|&other| other < vertex);
        let edges = segments.iter().map(|&segment| network.segment(segment).map(renumbered));
        let lines = match network.earth() {
            Some(earth) => Network::on_earth(earth, vertices, edges),
            None => Network::new(vertices, edges),
        };
        Ok((f64::from_bits(buffer), lines?))
    };
    groups.into_iter().map(lines).collect()
}

/// Adds the grid points within `radius` of a segment to those that are `sure`.
fn add_near(
    grid: &Grid,
    network: &Network,
    radius: f64,
    spacing: f64,
    sure: &mut Cells,
) -> Result<()> {
    // Every point of a route is within half a stride of a sample.
    let stride = (radius / SAMPLES_A_RADIUS).max(spacing);
    let mut possible = Cells::default();
    let mut checked = 0;
    for sample in along::every(network, stride)? {
        let distances = [radius * (1.0 - ROUNDING), (radius + stride / 2.0) * (1.0 + ROUNDING)];
        grid.add_cells(&sample, grid.radius(distances[1], MERIDIAN_DEGREE[0]), &mut possible)?;
        grid.add_cells(&sample, grid.radius(distances[0], MERIDIAN_DEGREE[1]), sure)?;
        // A cell is small beside the site that it becomes, so looking now and then is enough.
        if possible.len() > checked + checked / 8 {
            checked = check_count(possible.len() as f64, 2)?;
        }
    }
    check_count(possible.len() as f64, 2)?;
    let doubtful: Vec<[i64; 2]> = possible.iter().filter(|&cell| !sure.has(cell)).collect();
    let sites = doubtful.iter().map(|&cell| Site::new("", grid.point(cell), radius));
    let routes = Routes::plain(network.clone(), sites.collect::<Result<_>>()?);
    for [row, column] in
        reaching_lines(&routes, 0..doubtful.len()).into_iter().map(|site| doubtful[site])
    {
        sure.add(row, [column, column + 1]);
    }
    check_count(sure.len() as f64, 2).map(drop)
}

/// The first and the last of the grid's lines in a range.
fn lines([low, high]: [f64; 2], step: f64) -> [f64; 2] {
    [(low / step).ceil(), (high / step).floor()]
}

/// On the Earth the lines are parallels and meridians, and the cells are square at the routes'
/// latitude nearest the equator and narrower elsewhere.
struct Grid {
    steps: [f64; 2],
    /// On the Earth, the columns that make a full turn.
    turn: Option<i64>,
}

impl Grid {
    fn new(network: &Network, samples: &[Vec<f64>], spacing: f64) -> Self {
        if network.earth().is_none() {
            return Self { steps: [spacing; 2], turn: None };
        }
        let widest = samples.iter().map(|point| point[1].to_radians().cos()).fold(0.0, f64::max);
        let turn = (360.0 * EQUATOR_DEGREE * widest / spacing).ceil().max(1.0);
        Self { steps: [360.0 / turn, spacing / MERIDIAN_DEGREE[1]], turn: Some(turn as i64) }
    }

    /// A distance in the units of the coordinates, if on the Earth a degree is this long.
    fn radius(&self, distance: f64, degree: f64) -> f64 {
        if self.turn.is_some() { (distance / degree).min(180.0) } else { distance }
    }

    /// Adds the grid points within a radius of `center`. On the Earth that is an angle on a sphere.
    fn add_cells(&self, center: &[f64], radius: f64, cells: &mut Cells) -> Result<()> {
        let [x, y] = [center[0], center[1]];
        let most = if self.turn.is_some() { 90.0 } else { f64::MAX };
        let rows = lines([(y - radius).max(-most), (y + radius).min(most)], self.steps[1]);
        check_count((rows[1] - rows[0]).powi(2) / 2.0, 2)?;
        for row in rows[0] as i64..=rows[1] as i64 {
            let half = self.half_width(y, row as f64 * self.steps[1], radius);
            self.add_between(row, [x - half, x + half], cells);
        }
        Ok(())
    }

    /// Adds the grid points inside an area.
    fn add_inside(&self, border: &Border, cells: &mut Cells) {
        let mut crossings = Vec::new();
        for [a, b] in border.sides() {
            let [first, last] = lines([a[1].min(b[1]), a[1].max(b[1])], self.steps[1]);
            // One more each way, for rounding must not lose a crossing.
            for row in (first - 1.0) as i64..=(last + 1.0) as i64 {
                crossings.extend(crossing([a, b], row as f64 * self.steps[1]).map(|x| (row, x)));
            }
        }
        crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        for ends in crossings.chunks_exact(2) {
            self.add_between(ends[0].0, [ends[0].1, ends[1].1], cells);
        }
    }

    fn add_between(&self, row: i64, ends: [f64; 2], cells: &mut Cells) {
        let [first, last] = lines(ends, self.steps[0]).map(|line| line as i64);
        let count = last.saturating_sub(first).saturating_add(1);
        match self.turn {
            None => cells.add(row, [first, first.saturating_add(count)]),
            Some(turn) => {
                let first = first.rem_euclid(turn);
                let end = first.saturating_add(count.min(turn));
                cells.add(row, [first, end.min(turn)]);
                cells.add(row, [0, end - turn]);
            }
        }
    }

    /// How far a circle about a point at `y` reaches to each side on a `line` that crosses it.
    fn half_width(&self, y: f64, line: f64, radius: f64) -> f64 {
        if self.turn.is_none() {
            return (radius - (line - y)).max(0.0).sqrt() * (radius + (line - y)).max(0.0).sqrt();
        }
        let haversine = |degrees: f64| (degrees / 2.0).to_radians().sin().powi(2);
        let width = (y.to_radians().cos() * line.to_radians().cos()).max(f64::MIN_POSITIVE);
        let share = (haversine(radius) - haversine(line - y)) / width;
        2.0 * share.clamp(0.0, 1.0).sqrt().asin().to_degrees()
    }

    fn point(&self, [row, column]: [i64; 2]) -> [f64; 2] {
        let [x, y] = [column as f64 * self.steps[0], row as f64 * self.steps[1]];
        match self.turn {
            Some(_) => [if x > 180.0 { x - 360.0 } else { x }, y.clamp(-90.0, 90.0)],
            None => [x, y],
        }
    }
}
