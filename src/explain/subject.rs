//! The instance being explained, and what its parts are called.

use super::page::{list, list_of, number};
use crate::certificate::Witness;
use crate::geometry::{Locator, Span, length, position, stretch};
use crate::model::{Instance, Network, SetCover, Stretch};
use crate::render::plain;
use crate::rows::undominated_rows;

/// Sites named in one cell of a table.
const SITES_A_CELL: usize = 5;

/// Decimals of a degree, about a metre.
const DEGREE_DECIMALS: i32 = 5;

pub(super) struct Subject<'a> {
    pub(super) instance: &'a Instance,
    /// The undominated rows. Required sites cost nothing here.
    pub(super) matrix: SetCover,
    /// What each of those rows stands for.
    pub(super) rows: Vec<Witness>,
    locator: Option<Locator<'a>>,
    /// Enough to tell the network's points apart.
    decimals: i32,
}

impl<'a> Subject<'a> {
    pub(super) fn new(instance: &'a Instance) -> crate::Result<Self> {
        let (matrix, rows) = undominated_rows(instance)?;
        let cost = |site| if instance.is_required(site) { 0.0 } else { instance.cost(site) };
        Ok(Self {
            instance,
            matrix: SetCover {
                rows: matrix.rows,
                costs: (0..instance.site_count()).map(cost).collect(),
            },
            rows,
            locator: instance.routes().map(Locator::all),
            decimals: instance.network().map_or(0, decimals),
        })
    }

    pub(super) fn site(&self, site: usize) -> String {
        plain(self.instance.id(site)).into_owned()
    }

    pub(super) fn sites(&self, sites: impl IntoIterator<Item = usize>) -> String {
        list(sites.into_iter().map(|site| self.site(site)))
    }

    /// A list short enough for a table.
    pub(super) fn few_sites(&self, sites: impl IntoIterator<Item = usize>) -> String {
        list_of(SITES_A_CELL, sites.into_iter().map(|site| self.site(site)))
    }

    /// A plain matrix's rows keep their numbers in the input, counted from 1.
    pub(super) fn row(&self, row: usize) -> String {
        match self.rows[row] {
            Witness::Row(input) => format!("r{}", input + 1),
            Witness::Point(..) => format!("r{}", row + 1),
        }
    }

    pub(super) fn row_list(&self, rows: &[usize]) -> String {
        list(rows.iter().map(|&row| self.row(row)))
    }

    pub(super) fn coordinates(&self, point: &[f64]) -> String {
        let unit = 10f64.powi(self.decimals);
        let rounded = point.iter().map(|x| (x * unit).round() / unit + 0.0);
        format!(
            "({})",
            list(rounded.map(|x| if x.abs() < 1e15 { x.to_string() } else { number(x) }))
        )
    }

    pub(super) fn vertex(&self, vertex: usize) -> String {
        let at = self.instance.network().map(|network| self.coordinates(network.vertex(vertex)));
        format!("vertex {vertex} at {}", at.unwrap_or_default())
    }

    pub(super) fn edge(&self, edge: usize) -> String {
        let Some(network) = self.instance.network() else { return String::new() };
        let [start, end] = network.segment_ends(edge).map(|end| self.coordinates(end));
        let route = network.route_name(edge).map(|name| format!(" of {}", plain(name)));
        format!("the edge{} from {start} to {end}", route.unwrap_or_default())
    }

    /// The coordinates of a point, or the number of an input row.
    pub(super) fn place(&self, witness: Witness) -> String {
        match (witness, self.instance.network()) {
            (Witness::Point(segment, at), Some(network)) => {
                self.coordinates(&position(network, segment as usize, at))
            }
            (Witness::Row(row) | Witness::Point(row, _), _) => format!("r{}", row + 1),
        }
    }

    /// The sites that reach a point, or that an undominated input row holds.
    pub(super) fn sites_at(&self, witness: Witness) -> Vec<usize> {
        match witness {
            Witness::Point(segment, at) => {
                let spans = self.spans(segment).into_iter();
                let holding = spans.filter(|span| (span.from..=span.to).contains(&at));
                holding.map(|span| span.site as usize).collect()
            }
            Witness::Row(_) => {
                let row = self.rows.iter().position(|&row| row == witness);
                row.iter()
                    .flat_map(|&row| &self.matrix.rows[row])
                    .map(|&site| site as usize)
                    .collect()
            }
        }
    }

    /// The piece of route around a point, up to where a reach begins or ends.
    pub(super) fn piece_at(&self, witness: Witness) -> Option<Stretch> {
        let Witness::Point(segment, at) = witness else { return None };
        let cuts = self.spans(segment).into_iter().flat_map(|span| [span.from, span.to]);
        let range = cuts.fold([0.0f64, 1.0], |[from, to], cut| match cut <= at {
            true => [from.max(cut), to],
            false => [from, to.min(cut)],
        });
        Some(stretch(self.instance.network()?, segment as usize, range))
    }

    fn spans(&self, segment: u32) -> Vec<Span> {
        let spans = |locator: &Locator| locator.spans_of(segment as usize, |_| true);
        self.locator.as_ref().map(spans).unwrap_or_default()
    }
}

/// Gives a segment of average length three significant digits.
fn decimals(network: &Network) -> i32 {
    if network.earth().is_some() {
        return DEGREE_DECIMALS;
    }
    let count = network.segment_count();
    let total: f64 = (0..count).map(|segment| length(network, segment)).sum();
    if total > 0.0 { (2 - (total / count as f64).log10().floor() as i32).max(2) } else { 6 }
}
