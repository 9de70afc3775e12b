//! Good covers where the reaches are discs: the chosen discs move from site to site over a picture of the
//! routes. A move costs the same however many sites there are.

mod annealing;
mod cells;
mod sites;
mod tree;

use super::best::Best;
use crate::control::Stop;
use crate::model::{Id, SiteId};
use crate::random::Random;
use crate::solver::tuning::discs::*;
use annealing::Annealing;
use cells::{Block, Cell, Disc, Hole};
use sites::{Site, Sites};
use tree::{KdTree, LANES, Point};

/// The most discs that a point may need.
const MOST_NEED: usize = 4;

/// The picture, in units of a usual radius and a usual cost.
pub(super) struct Discs {
    sites: Sites,
    /// Sites that are in every cover here, and never move.
    fixed: Vec<SiteId>,
    /// With the fixed discs entered.
    blocks: Vec<Block>,
    block_tree: KdTree,
    /// How far a cell reaches from its middle, and the widest margin of any.
    half_length: f32,
    margin: f32,
    need: usize,
}

impl Discs {
    /// `None` unless there is a picture, and nearly all sites cost the same. Where costs differ the good sites
    /// are rare, and a move to a site nearby does not find them.
    pub(super) fn new(best: &Best, required: &[SiteId]) -> Option<Self> {
        let usual_cost = usual_cost(best.costs)?;
        let picture = best.source.picture().filter(|picture| picture.need <= MOST_NEED)?;
        let origin = picture.lines.first()?.0[0];
        let scaled = |point: [f64; 3]| -> Point {
            std::array::from_fn(|axis| ((point[axis] - origin[axis]) / picture.unit) as f32)
        };
        let cell = |&(ends, margin): &([[f64; 3]; 2], f64)| {
            let ends = ends.map(scaled);
            let size = ends[0].iter().fold(1f32, |size, x| size.max(x.abs()));
            Cell::new(ends, (margin / picture.unit) as f32 + ROUNDING * size)
        };
        let cells: Vec<Cell> = picture.lines.iter().map(cell).collect();
        let site = |(&id, (center, radius)): (&SiteId, ([f64; 3], f64))| Site {
            id,
            disc: Disc { center: scaled(center), radius: (radius / picture.unit) as f32 },
            cost: (best.costs[id] / usual_cost) as f32,
        };
        let sites = Sites::new(best.source.order().iter().zip(picture.discs).map(site).collect());
        let mut fixed = required.to_vec();
        fixed.extend(SiteId::number(best.costs).filter(|site| *site.1 == 0.0).map(|site| site.0));
        let mut discs = Self::of_cells(sites, cells, picture.need)?;
        discs.leave_tight_cells(&best.cover(), &mut fixed)?;
        fixed.sort_unstable();
        fixed.dedup();
        for &site in &fixed {
            discs.enter_for_good(site);
        }
        Some(Self { fixed, ..discs })
    }

    /// One run, `growth` times as long as the shortest.
    pub(super) fn anneal(&self, best: &Best, growth: f64, random: Random, limit: &Stop) {
        match self.need {
            1 => Annealing::<1>::new(self, best, random).run(growth, limit),
            2 => Annealing::<2>::new(self, best, random).run(growth, limit),
            3 => Annealing::<3>::new(self, best, random).run(growth, limit),
            _ => Annealing::<MOST_NEED>::new(self, best, random).run(growth, limit),
        }
    }

    /// Whether some sites cost neither the usual nor nothing.
    pub(super) fn has_odd_costs(&self) -> bool {
        self.sites.all.iter().any(|site| site.cost != 1.0 && site.cost != 0.0)
    }

    fn of_cells(sites: Sites, mut cells: Vec<Cell>, need: usize) -> Option<Self> {
        let half_length = cells.iter().map(|cell| cell.half_length).reduce(f32::max)?;
        let margin = cells.iter().map(|cell| cell.margin).reduce(f32::max)?;
        let block_tree = KdTree::new(&mut cells, |cell| cell.middle);
        let blocks = cells.chunks(LANES).map(Block::new).collect();
        Some(Self { sites, fixed: Vec::new(), blocks, block_tree, half_length, margin, need })
    }

    /// The blocks that have a cell within a distance of a point.
    fn blocks_near(&self, point: Point, distance: f32) -> Vec<u32> {
        self.block_tree.leaves_near(point, distance + self.half_length)
    }

    fn enter_for_good(&mut self, site: SiteId) {
        let disc = self.sites.of(site).disc;
        for block in self.blocks_near(disc.center, disc.radius) {
            self.blocks[block as usize].enter(disc);
        }
    }

    /// Takes out the cells that even all discs leave a hole in: those at a gap, and those that the sites only
    /// just cover. The sites of a true `cover` that reach such a hole are `fixed`. `None` if no cell is left.
    fn leave_tight_cells(&mut self, cover: &[SiteId], fixed: &mut Vec<SiteId>) -> Option<()> {
        let chosen = Sites::new(cover.iter().map(|&site| *self.sites.of(site)).collect());
        let mut has_cells = false;
        for block in &mut self.blocks {
            for lane in 0..LANES {
                let cell = block.cell(lane);
                if cell.half_length < 0.0 {
                    continue;
                }
                let Some(hole) = hole_in(cell, self.need, &self.sites) else {
                    has_cells = true;
                    continue;
                };
                let near = chosen.near(cell.middle, cell.half_length);
                fixed.extend(near.filter(|site| hole.may_meet(site.disc)).map(|site| site.id));
                block.half_lengths[lane] = -1.0;
            }
        }
        has_cells.then_some(())
    }
}

/// The cost of nearly all sites, if they have one that is not zero.
fn usual_cost(costs: &[f64]) -> Option<f64> {
    let mut sorted = costs.to_vec();
    let median = *sorted.select_nth_unstable_by(costs.len() / 2, f64::total_cmp).1;
    let count = costs.iter().filter(|&&cost| cost == median).count();
    (median > 0.0 && count as f64 >= USUAL_SHARE * costs.len() as f64).then_some(median)
}

/// The least range of a cell that holds all that these sites together leave short.
fn hole_in(cell: Cell, need: usize, sites: &Sites) -> Option<Hole> {
    let mut block = Block::new(&[cell]);
    // The nearest few mostly settle it.
    let holds_all = |site: &&Site| block.reached(site.disc)[0][0] >= cell.half_length;
    if sites.around(cell.middle).iter().filter(holds_all).count() >= need {
        return None;
    }
    for site in sites.near(cell.middle, cell.half_length) {
        block.enter(site.disc);
    }
    let ranges = match need {
        1 => block.lacking::<1>().to_vec(),
        2 => block.lacking::<2>().to_vec(),
        3 => block.lacking::<3>().to_vec(),
        _ => block.lacking::<MOST_NEED>().to_vec(),
    };
    let ranges = ranges.iter().map(|[from, to]| [from[0], to[0]]).filter(|[from, to]| from < to);
    let range = ranges.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
    Some(Hole { cell, range, price: 0.0 })
}
