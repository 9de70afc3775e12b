//! From an instance to its undominated rows.

pub(crate) mod greedy;
mod on_demand;
mod pieces;
mod subsets;
mod takings;

pub(crate) use on_demand::{Demands, RouteRows, is_crowded, open_points};
pub(crate) use pieces::{Detail, Pieces};
pub(crate) use takings::Tariff;

use std::ops::Range;

use rayon::prelude::*;

use crate::certificate::Witness;
use crate::control::Stop;
use crate::error::Result;
use crate::geometry::{Event, Shortfall, Span, Spans, append, clip, sweep};
use crate::model::{Demand, Instance, Lists, Matrix, SiteId};
use crate::solver::presolve::undominated_on;
use crate::{limits, memory};
use subsets::SubsetIndex;

/// Fewer spans than this are not worth a thread of their own.
const SPANS_A_THREAD: usize = 10_000;

/// Pieces between two looks at the stop signal.
const PIECES_A_CHECK: usize = 64;

/// What a solve holds for each entry at most: the matrix by rows and by columns, and its cores.
const BYTES_AN_ENTRY: u64 = 20;

/// Rows over an instance's sites, each with the point or the input row that it stands for. Points
/// that no site reaches have no row.
#[derive(Default)]
pub(crate) struct Rows {
    lists: Lists<SiteId>,
    needs: Vec<u32>,
    names: Vec<Witness>,
    /// The rows there were before any was found to be dominated.
    pub(crate) emitted: usize,
}

/// The rows that no other dominates, in the order of the matrix.
#[derive(Default)]
pub(crate) struct Undominated {
    pub(crate) matrix: Matrix,
    pub(crate) needs: Vec<u32>,
    pub(crate) names: Vec<Witness>,
}

impl Rows {
    /// The locally minimal pieces of the legs, which each `need` so many sites. A piece that holds an
    /// earlier one is counted but never written out, which saves most of the time and memory. `None` if
    /// stopped.
    ///
    /// If the routes have gaps, a point needs no more sites than hold it in their cores.
    pub(crate) fn cut(
        spans: &Spans,
        need: usize,
        has_gaps: bool,
        stop: &Stop,
    ) -> Result<Option<Self>> {
        let counts = (0..spans.len()).map(|leg| spans.count_of(leg));
        let total: usize = counts.clone().sum();
        let share = total.div_ceil(rayon::current_num_threads()).max(SPANS_A_THREAD);
        let mut starts = vec![0];
        let mut count = 0;
        for (leg, spans) in counts.enumerate() {
            if count >= share * starts.len() {
                starts.push(leg);
            }
            count += spans;
        }
        starts.push(spans.len());
        let parts = starts
            .par_windows(2)
            .map(|ends| Self::cut_range(spans, ends[0]..ends[1], need, has_gaps, stop));
        let Some(parts) = parts.collect::<Result<Option<Vec<Self>>>>()? else { return Ok(None) };
        let entries = parts.iter().map(|part| part.lists.items().len()).sum();
        check_entries(entries, entries)?;
        Ok(parts.into_iter().reduce(Self::followed_by))
    }

    fn cut_range(
        spans: &Spans,
        legs: Range<usize>,
        need: usize,
        has_gaps: bool,
        stop: &Stop,
    ) -> Result<Option<Self>> {
        let width = spans.locator.routes.sites.len();
        let mut index = SubsetIndex::new(width);
        let mut rows = Self::default();
        let mut short = Self::default();
        let mut active = Vec::new();
        let mut slots = vec![0; width];
        let mut entries = 0;
        let mut checked = 0;
        let mut outcome = Ok(());
        for leg in legs {
            let mut halted = stop.is_due();
            let mut here = spans.of(leg);
            if has_gaps {
                let mut excused = Vec::new();
                for shortfall in spans.locator.excused(leg, &here, need) {
                    short.add_short(leg, &here, shortfall);
                    append(&mut excused, shortfall.range);
                }
                if !excused.is_empty() {
                    here = clip(&here, &excused).into();
                }
            }
            sweep(&here, |event| match event {
                Event::Enter(site) => {
                    index.activate(site);
                    slots[site] = active.len();
                    active.push(site);
                }
                Event::Leave(site) => {
                    index.deactivate(site);
                    let slot = slots[site];
                    active.swap_remove(slot);
                    if let Some(&moved) = active.get(slot) {
                        slots[moved] = slot;
                    }
                }
                Event::Piece([from, to]) if !active.is_empty() && !halted => {
                    rows.emitted += 1;
                    if !index.holds_a_row() {
                        entries += active.len();
                        if entries > checked {
                            checked = entries + entries / 4;
                            outcome =
                                check_entries(entries, checked * rayon::current_num_threads());
                        }
                        index.keep(&active);
                        rows.needs.push(need.min(active.len()) as u32);
                        rows.names.push(Witness::Point(leg as u32, (from + to) / 2.0));
                    }
                    halted = outcome.is_err()
                        || (rows.emitted.is_multiple_of(PIECES_A_CHECK) && stop.is_due());
                }
                Event::Piece(_) => {}
            });
            if halted {
                return outcome.map(|()| None);
            }
        }
        rows.lists = index.into_rows();
        Ok(Some(rows.followed_by(short)))
    }

    /// Adds the row of a range that needs all the sites that it has.
    fn add_short(&mut self, leg: usize, spans: &[Span], Shortfall { range, depth }: Shortfall) {
        let at = range[0].midpoint(range[1]);
        let sites = spans.iter().filter(|span| span.from <= at && at <= span.to);
        if depth > 0 {
            self.needs.push(depth.min(sites.clone().count()) as u32);
            self.lists.push(sites.map(|span| span.site));
            self.names.push(Witness::Point(leg as u32, at));
        }
    }

    fn followed_by(mut self, more: Self) -> Self {
        more.lists.iter().for_each(|row| self.lists.push(row.iter().copied()));
        self.needs.extend(more.needs);
        self.names.extend(more.names);
        self.emitted += more.emitted;
        self
    }

    /// A row with fewer sites than the `need` needs all of them.
    pub(crate) fn of_matrix(rows: &Lists, need: usize) -> Self {
        Self {
            lists: rows.clone().converted(),
            needs: rows.iter().map(|row| need.min(row.len()) as u32).collect(),
            names: (0..rows.len() as u32).map(Witness::Row).collect(),
            emitted: rows.len(),
        }
    }

    /// Once `stop` is due, dominated rows may be left.
    pub(crate) fn into_undominated(self, width: usize, stop: &Stop) -> Undominated {
        let threads = rayon::current_num_threads();
        let kept = undominated_on(threads, &self.lists, &self.needs, width, stop);
        let kept = || kept.iter().copied();
        let mut rows = Lists::with_room(kept().map(|row| self.lists[row].len()).sum());
        kept().for_each(|row| rows.push(self.lists[row].iter().copied()));
        drop(self.lists);
        let columns = rows.transpose(width);
        if !rows.iter().all(<[_]>::is_sorted) {
            // Transposing back is faster than sorting each row.
            drop(rows);
            rows = columns.transpose(kept().len());
        }
        Undominated {
            matrix: Matrix { rows, columns },
            needs: kept().map(|row| self.needs[row]).collect(),
            names: kept().map(|row| self.names[row]).collect(),
        }
    }
}

/// The undominated rows of any instance, and their names.
pub(crate) fn undominated_rows(instance: &Instance) -> Result<(Lists, Vec<Witness>)> {
    let never = Stop::default();
    let rows = match &instance.demand {
        Demand::Routes(routes) => {
            let spans = Spans::all(routes);
            let has_gaps = spans.gaps(1, &never).is_some_and(|gaps| !gaps.is_empty());
            Rows::cut(&spans, 1, has_gaps, &never)?.unwrap_or_default()
        }
        Demand::Matrix { problem, .. } => Rows::of_matrix(&problem.rows, 1),
    };
    let Undominated { matrix, names, .. } = rows.into_undominated(instance.site_count(), &never);
    Ok((matrix.rows.converted(), names))
}

/// Refuses a matrix that has too many `entries`, or that could not be solved with as many as are `expected`.
fn check_entries(entries: usize, expected: usize) -> Result<()> {
    limits::check("matrix entries", entries, limits::ENTRIES)
        .and_then(|()| memory::check("the matrix", BYTES_AN_ENTRY * expected as u64))
        .map_err(|error| error.at("too many sites reach each point"))
}
