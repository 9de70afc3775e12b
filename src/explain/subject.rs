//! The instance being explained, its solution, and what its parts are called.

use super::page::{list, list_of, number};
use super::solver::{self, Priced, SiteFinder};
use crate::certificate::Witness;
use crate::geometry::{length, position, stretch};
use crate::model::{Instance, Network, SetCover, Stretch};
use crate::render::plain;
use crate::report::Report;

/// Sites named in one cell of a table.
const SITES_A_CELL: usize = 5;

/// Decimals of a degree, about a metre.
const DEGREE_DECIMALS: i32 = 5;

pub(super) struct Subject<'a> {
    pub(super) instance: &'a Instance,
    pub(super) report: Report,
    pub(super) required_cost: f64,
    /// The undominated rows. Required sites cost nothing here.
    pub(super) matrix: SetCover,
    /// What each of those rows stands for.
    pub(super) rows: Vec<Witness>,
    reaches: SiteFinder<'a>,
    /// Enough to tell the network's points apart.
    decimals: i32,
}

impl<'a> Subject<'a> {
    pub(super) fn new(instance: &'a Instance, report: Report) -> crate::Result<Self> {
        let (lists, rows) = solver::rows(instance)?;
        let cost = |site| if instance.is_required(site) { 0.0 } else { instance.cost(site) };
        Ok(Self {
            instance,
            report,
            required_cost: instance.required().map(|site| instance.cost(site)).sum(),
            matrix: SetCover { rows: lists, costs: (0..instance.site_count()).map(cost).collect() },
            rows,
            reaches: SiteFinder::new(instance),
            decimals: instance.network().map_or(0, decimals),
        })
    }

    /// Whether some point, or some row of a plain matrix, has no site.
    pub(super) fn has_gaps(&self) -> bool {
        !self.report.uncovered().is_empty() || !self.report.uncovered_rows().is_empty()
    }

    /// What the cover found costs beyond the required sites.
    pub(super) fn further_cost(&self) -> Option<f64> {
        let costs = self.report.sites().iter().map(|&site| self.matrix.costs[site]);
        self.report.cost().map(|_| costs.fold(0.0, |sum, cost| sum + cost))
    }

    /// A cost that leaves out the required sites, and what it comes to with them.
    pub(super) fn total(&self, further: f64) -> String {
        if self.required_cost == 0.0 {
            return number(further);
        }
        format!(
            "{} ({} with what is required)",
            number(further),
            number(further + self.required_cost)
        )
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
            Witness::Point(..) | Witness::Place(..) => format!("r{}", row + 1),
        }
    }

    /// Words that place a row on the routes, if there are any.
    pub(super) fn where_is(&self, row: usize) -> String {
        let at = self.instance.network().map(|_| format!(" at {}", self.place(self.rows[row])));
        at.unwrap_or_default()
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
        format!("vertex v{vertex} at {}", at.unwrap_or_default())
    }

    pub(super) fn edge(&self, edge: usize) -> String {
        let Some(network) = self.instance.network() else { return String::new() };
        let [start, end] = network.segment_ends(edge).map(|end| self.coordinates(end));
        let route = network.route_name(edge).map(|name| format!(" of {}", plain(name)));
        format!("the edge{} from {start} to {end}", route.unwrap_or_default())
    }

    /// The coordinates of a point, or the number of an input row.
    pub(super) fn place(&self, witness: Witness) -> String {
        match (witness, self.instance.routes()) {
            (Witness::Point(leg, at), Some(routes)) => {
                let (wind, segment) = routes.leg(leg as usize);
                self.coordinates(&position(&routes.network, segment, at)) + &self.in_winds(&[wind])
            }
            (Witness::Place(wind, x, y), _) => {
                self.coordinates(&[x, y]) + &self.in_winds(&[wind as usize])
            }
            (Witness::Row(row) | Witness::Point(row, _), _) => format!("r{}", row + 1),
        }
    }

    /// Words that name some of several winds.
    pub(super) fn in_winds(&self, winds: &[usize]) -> String {
        let all = self.instance.winds();
        let name = |&wind: &usize| plain(&all[wind].to_string()).into_owned();
        if all.len() > 1 { format!(" in {}", list(winds.iter().map(name))) } else { String::new() }
    }

    /// Where a gap is, given its ends. If they print alike, they are named once.
    pub(super) fn gap(&self, ends: [&[f64]; 2]) -> String {
        match ends.map(|end| self.coordinates(end)) {
            [start, end] if start == end => format!("at {start}"),
            [start, end] => format!("from {start} to {end}"),
        }
    }

    pub(super) fn name(&self, priced: Priced) -> String {
        match priced {
            Priced::Point(point) => self.place(point),
            Priced::Row(row) => self.row(row),
        }
    }

    pub(super) fn sites_of(&self, row: usize) -> impl Iterator<Item = usize> {
        self.matrix.rows[row].iter().map(|&site| site as usize)
    }

    pub(super) fn sites_at(&self, priced: Priced) -> Vec<usize> {
        match priced {
            Priced::Point(Witness::Point(segment, at)) => {
                let reaches = self.reaches.along(segment).into_iter();
                let holding = reaches.filter(|&(_, [from, to])| (from..=to).contains(&at));
                holding.map(|(site, _)| site).collect()
            }
            Priced::Point(Witness::Row(_) | Witness::Place(..)) => Vec::new(),
            Priced::Row(row) => self.sites_of(row).collect(),
        }
    }

    /// The piece of route around a point, up to where a reach begins or ends.
    pub(super) fn piece_at(&self, priced: Priced) -> Option<Stretch> {
        let witness = match priced {
            Priced::Point(point) => point,
            Priced::Row(row) => self.rows[row],
        };
        let Witness::Point(segment, at) = witness else { return None };
        let cuts = self.reaches.along(segment).into_iter().flat_map(|(_, range)| range);
        let range = cuts.fold([0.0f64, 1.0], |[from, to], cut| match cut <= at {
            true => [from.max(cut), to],
            false => [from, to.min(cut)],
        });
        let routes = self.instance.routes()?;
        Some(stretch(&routes.network, routes.leg(segment as usize).1, range))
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
