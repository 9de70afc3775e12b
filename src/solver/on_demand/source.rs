//! What the solver asks of a problem whose rows are too many to list.

use crate::certificate::Witness;
use crate::control::Stop;
use crate::geometry::Point;
use crate::model::{Lists, SiteId};
use crate::random::Random;

/// In usual radii. A disc that meets so short a line nearly always holds one of its ends.
pub(crate) const LINE_LENGTH: f64 = 0.35;

/// The first place of a run of sites in the source's order, and the place after its last.
pub(crate) type Run = [u32; 2];

/// The row of a point that must be covered. It holds every site that may reach the point.
#[derive(Clone)]
pub(crate) struct WitnessRow {
    pub(crate) name: Witness,
    pub(crate) need: u32,
    pub(crate) runs: Box<[Run]>,
}

impl WitnessRow {
    /// The sum of its sites' values, given those summed over all earlier places.
    #[inline]
    pub(crate) fn activity(&self, sums: &[f64]) -> f64 {
        activity(&self.runs, sums)
    }
}

#[inline]
pub(crate) fn activity(runs: &[Run], sums: &[f64]) -> f64 {
    runs.iter().map(|&[first, end]| sums[end as usize] - sums[first as usize]).sum()
}

/// For each place and one more, the sum of the values before it.
pub(crate) fn running_sums(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sum = 0.0;
    let sums = values.map(|value| {
        sum += value;
        sum
    });
    std::iter::once(0.0).chain(sums).collect()
}

/// Rows with their sites listed, ascending.
#[derive(Default)]
pub(crate) struct ListedRows {
    pub(crate) lists: Lists<SiteId>,
    pub(crate) needs: Vec<u32>,
    pub(crate) names: Vec<Witness>,
    /// Whether a cover of these rows surely has no hole.
    pub(crate) is_complete: bool,
}

impl ListedRows {
    pub(crate) fn push(&mut self, sites: Vec<SiteId>, row: &WitnessRow) {
        self.lists.push(sites);
        self.needs.push(row.need);
        self.names.push(row.name);
    }
}

/// A picture of the problem as discs and straight lines. What covers it nearly always covers the problem.
pub(crate) struct Picture {
    /// A usual radius.
    pub(crate) unit: f64,
    /// Each site's centre and radius, by place.
    pub(crate) discs: Vec<(Point, f64)>,
    /// The ends of each line, and how far from it the points that it stands for may lie. None is longer than
    /// [`LINE_LENGTH`] units.
    pub(crate) lines: Vec<([Point; 2], f64)>,
    /// The discs that each line needs.
    pub(crate) need: usize,
}

/// Makes rows when they are asked for.
pub(crate) trait RowSource: Sync {
    /// All sites, in an order in which each row is a few runs.
    fn order(&self) -> &[SiteId];

    /// Whether so many sites reach each point that the rows of all would be too many.
    fn is_crowded(&self) -> bool;

    /// Some rows, spread over the problem, that fractions of the sites fall short of. The fractions are given
    /// as [`running_sums`] in the order.
    fn violated(&self, sums: &[f64], random: &mut Random, stop: &Stop) -> Vec<WitnessRow>;

    /// Rows that these sites fall short of. There are none if they are a cover.
    fn holes(&self, sites: &[SiteId], stop: &Stop) -> Vec<WitnessRow>;

    /// A cover made of these sites, and of more where they leave holes.
    fn completed(&self, sites: &[SiteId], stop: &Stop) -> Vec<SiteId>;

    /// All or nearly all undominated rows on some sites that hold a cover, unless they do not fit or `stop` is due.
    fn all_rows(&self, sites: &[SiteId], stop: &Stop) -> Option<ListedRows>;

    /// `None` unless there are only lines, and the reaches are discs that stay where they are.
    fn picture(&self) -> Option<Picture>;
}
