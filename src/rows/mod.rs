//! From an instance to its undominated rows.

mod pieces;
mod shortage;
mod subsets;

pub(crate) use pieces::Pieces;
pub(crate) use shortage::Shortage;

use std::ops::Range;

use rayon::prelude::*;

use crate::certificate::Witness;
use crate::control::Stop;
use crate::error::Result;
use crate::geometry::{Event, Span, Spans, clip, sweep};
use crate::model::{Demand, Instance, Lists, Matrix};
use crate::solver::presolve::undominated;
use crate::{limits, memory};
use subsets::SubsetIndex;

/// Fewer spans than this are not worth a thread of their own.
const SPANS_A_THREAD: usize = 10_000;

/// Pieces between two looks at the stop signal.
const PIECES_A_CHECK: usize = 64;

/// What a solve holds for each entry at most: the matrix by rows and by columns, and its cores.
const BYTES_AN_ENTRY: u64 = 20;

/// The ranges of a leg that need no row, in order, given its spans.
type Excuse<'a> = &'a (dyn Fn(usize, &[Span]) -> Vec<[f64; 2]> + Sync);

/// Rows over an instance's sites, each with the point or the input row that it stands for. Points
/// that no site reaches have no row.
pub(crate) struct Rows {
    pub(crate) lists: Lists,
    pub(crate) names: Vec<Witness>,
    /// The rows there were before any was found to be dominated.
    pub(crate) emitted: usize,
}

impl Rows {
    /// The locally minimal pieces of the segments. A piece that holds an earlier one is counted but
    /// never written out, which saves most of the time and memory. `None` if stopped.
    ///
    /// If the routes have gaps, only the points in some site's core get rows.
    pub(crate) fn cut(
        spans: &Spans,
        width: usize,
        has_gaps: bool,
        stop: &Stop,
    ) -> Result<Option<Self>> {
        let excuse = |leg, here: &[Span]| {
            if has_gaps { spans.locator.excused(leg, here) } else { Vec::new() }
        };
        Self::cut_outside(spans, width, &excuse, stop)
    }

    /// The same for all but the ranges that are excused.
    pub(crate) fn cut_outside(
        spans: &Spans,
        width: usize,
        excuse: Excuse,
        stop: &Stop,
    ) -> Result<Option<Self>> {
        let counts = (0..spans.len()).map(|segment| spans.count_of(segment));
        let total: usize = counts.clone().sum();
        let share = total.div_ceil(rayon::current_num_threads()).max(SPANS_A_THREAD);
        let (mut starts, mut count) = (vec![0], 0);
        for (segment, spans) in counts.enumerate() {
            if count >= share * starts.len() {
                starts.push(segment);
            }
            count += spans;
        }
        starts.push(spans.len());
        let parts = starts
            .par_windows(2)
            .map(|ends| Self::cut_range(spans, ends[0]..ends[1], width, excuse, stop));
        let Some(parts) = parts.collect::<Result<Option<Vec<Self>>>>()? else { return Ok(None) };
        let entries = parts.iter().map(|part| part.lists.items().len()).sum();
        check_entries(entries, entries)?;
        Ok(parts.into_iter().reduce(|mut all, part| {
            part.lists.iter().for_each(|row| all.lists.push(row.iter().copied()));
            all.names.extend(part.names);
            all.emitted += part.emitted;
            all
        }))
    }

    fn cut_range(
        spans: &Spans,
        segments: Range<usize>,
        width: usize,
        excuse: Excuse,
        stop: &Stop,
    ) -> Result<Option<Self>> {
        let mut index = SubsetIndex::new(width);
        let (mut names, mut emitted, mut entries) = (Vec::new(), 0usize, 0);
        let (mut active, mut slots) = (Vec::new(), vec![0; width]);
        let (mut halted, mut checked, mut outcome) = (stop.is_due(), 0, Ok(()));
        for segment in segments {
            let mut here = spans.of(segment);
            let excused = excuse(segment, &here);
            if !excused.is_empty() {
                here = clip(&here, &excused).into();
            }
            sweep(&here, |event| match event {
                Event::Enter(site) => {
                    index.activate(site);
                    slots[site as usize] = active.len();
                    active.push(site);
                }
                Event::Leave(site) => {
                    index.deactivate(site);
                    let slot = slots[site as usize];
                    active.swap_remove(slot);
                    if let Some(&moved) = active.get(slot) {
                        slots[moved as usize] = slot;
                    }
                }
                Event::Piece([from, to]) if !active.is_empty() && !halted => {
                    emitted += 1;
                    if !index.holds_a_row() {
                        entries += active.len();
                        if entries > checked {
                            checked = entries + entries / 4;
                            outcome =
                                check_entries(entries, checked * rayon::current_num_threads());
                        }
                        index.keep(&active);
                        names.push(Witness::Point(segment as u32, (from + to) / 2.0));
                    }
                    halted = outcome.is_err()
                        || (emitted.is_multiple_of(PIECES_A_CHECK) && stop.is_due());
                }
                Event::Piece(_) => {}
            });
            if halted {
                return outcome.map(|()| None);
            }
        }
        Ok(Some(Self { lists: index.into_rows(), names, emitted }))
    }

    pub(crate) fn of_matrix(rows: &Lists) -> Self {
        Self {
            lists: rows.clone(),
            names: (0..rows.len() as u32).map(Witness::Row).collect(),
            emitted: rows.len(),
        }
    }

    /// The undominated rows as a matrix, and their names.
    pub(crate) fn into_undominated(self, width: usize, stop: &Stop) -> (Matrix, Vec<Witness>) {
        let kept = undominated(&self.lists, width, stop);
        let mut rows =
            Lists::with_room(kept.iter().map(|&row| self.lists[row as usize].len()).sum());
        for (index, &row) in kept.iter().enumerate() {
            rows.push(self.lists[row as usize].iter().copied());
            rows[index].sort_unstable();
        }
        drop(self.lists);
        (Matrix::new(rows, width), kept.iter().map(|&row| self.names[row as usize]).collect())
    }
}

/// The undominated rows of any instance, and their names.
pub(crate) fn undominated_rows(instance: &Instance) -> Result<(Matrix, Vec<Witness>)> {
    let (width, never) = (instance.site_count(), Stop::default());
    let rows = match &instance.demand {
        Demand::Routes(routes) => {
            let spans = Spans::all(routes);
            let has_gaps = spans.gaps(&never).is_some_and(|gaps| !gaps.is_empty());
            Rows::cut(&spans, width, has_gaps, &never)?
        }
        Demand::Matrix { problem, .. } => Some(Rows::of_matrix(&problem.rows)),
    };
    Ok(rows.map(|rows| rows.into_undominated(width, &never)).unwrap_or_default())
}

/// Refuses a matrix that has too many `entries`, or that could not be solved with as many as are `expected`.
fn check_entries(entries: usize, expected: usize) -> Result<()> {
    limits::check("matrix entries", entries, limits::ENTRIES)
        .and_then(|()| memory::check("the matrix", BYTES_AN_ENTRY * expected as u64))
        .map_err(|error| error.at("too many sites reach each point"))
}
