//! Candidates on a square grid, kept where they reach a route.

use std::collections::HashSet;
use std::f64::consts::PI;

use super::{along, check_count};
use crate::error::{Error, Result};
use crate::io::review::reaching;
use crate::model::{Network, Routes, Site};

/// Metres in a degree of the equator, and the fewest and most in a degree of latitude.
const EQUATOR_DEGREE: f64 = 111_319.5;
const MERIDIAN_DEGREE: [f64; 2] = [110_574.0, 111_694.0];
/// Spacings tried for a count. Each corrects the last by the ratio of areas, which settles quickly.
const ROUNDS: usize = 8;
/// A count this close to the one asked for, as a share of it, is good enough.
const CLOSE_ENOUGH: f64 = 0.02;

/// The grid whose count is the closest found to `count`.
pub(super) fn about(network: &Network, radius: f64, count: usize) -> Result<Vec<Vec<f64>>> {
    let wanted = check_count(count as f64, 2)? as f64;
    let most_area = radius * (2.0 * along::total_length(network) + PI * radius);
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

/// The points of the grid with this spacing that are within `radius` of a route.
pub(super) fn every(network: &Network, radius: f64, spacing: f64) -> Result<Vec<Vec<f64>>> {
    if network.dimension() != 2 {
        return Err(Error::input("a grid of candidates needs a network of dimension 2"));
    }
    // Every point of a route is within half a stride of a sample.
    let stride = radius.max(spacing);
    let samples = along::every(network, stride)?;
    let grid = Grid::new(network, &samples, spacing);
    let mut cells = HashSet::new();
    let mut checked = 0;
    for sample in &samples {
        grid.add_cells_near(sample, radius + stride / 2.0, &mut cells)?;
        // A cell is small beside the site that it becomes, so looking now and then is enough.
        if cells.len() > checked + checked / 8 {
            checked = check_count(cells.len() as f64, 2)?;
        }
    }
    check_count(cells.len() as f64, 2)?;
    let mut cells = Vec::from_iter(cells);
    cells.sort_unstable();
    let sites = cells.into_iter().map(|cell| Site::new("", grid.point(cell), radius));
    let routes = Routes::plain(network.clone(), sites.collect::<Result<_>>()?);
    let kept = reaching(&routes, 0..routes.sites.len());
    Ok(kept.into_iter().map(|site| routes.sites[site].center().to_vec()).collect())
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

    /// Adds, as `[row, column]`, at least the grid points within `distance` of `center`.
    fn add_cells_near(
        &self,
        center: &[f64],
        distance: f64,
        cells: &mut HashSet<[i64; 2]>,
    ) -> Result<()> {
        let [x, y] = [center[0], center[1]];
        let [across, up] = match self.turn {
            None => [[x - distance, x + distance], [y - distance, y + distance]],
            Some(_) => {
                let rise = distance / MERIDIAN_DEGREE[0];
                let half = (rise / (y.abs() + rise).min(90.0).to_radians().cos()).min(180.0);
                [[x - half, x + half], [(y - rise).max(-90.0), (y + rise).min(90.0)]]
            }
        };
        let lines = |[low, high]: [f64; 2], step: f64| [(low / step).ceil(), (high / step).floor()];
        let columns = lines(across, self.steps[0]);
        let rows = lines(up, self.steps[1]);
        check_count((columns[1] - columns[0] + 1.0) * (rows[1] - rows[0] + 1.0), 2)?;
        for row in rows[0] as i64..=rows[1] as i64 {
            let columns = columns[0] as i64..=columns[1] as i64;
            cells.extend(
                columns
                    .map(|column| [row, self.turn.map_or(column, |turn| column.rem_euclid(turn))]),
            );
        }
        Ok(())
    }

    fn point(&self, [row, column]: [i64; 2]) -> [f64; 2] {
        let [x, y] = [column as f64 * self.steps[0], row as f64 * self.steps[1]];
        match self.turn {
            Some(_) => [if x > 180.0 { x - 360.0 } else { x }, y.clamp(-90.0, 90.0)],
            None => [x, y],
        }
    }
}
