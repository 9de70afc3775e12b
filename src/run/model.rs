//! From the input to its rows, and what cannot be covered.

use rayon::prelude::*;

use super::Run;
use crate::error::Result;
use crate::geometry::{Locator, Span, Spans, gaps};
use crate::model::Demand;
use crate::report::{Case, Component, Method};
use crate::rows::Rows;
use crate::solver::Answer;
use crate::solver::presolve::Subproblem;

/// Segments that a hasty cover looks at side by side, before it chooses sites for them.
const HASTY_ROUND: usize = 256;

#[derive(Default)]
pub(crate) struct Model<'a> {
    /// For routes.
    pub(super) spans: Option<Spans<'a>>,
    /// The ranges of segments that no site reaches, in order. None are listed if the run was
    /// stopped first.
    pub(super) gaps: Vec<(usize, [f64; 2])>,
    /// For a matrix, the rows without a one.
    pub(super) empty_rows: Vec<usize>,
}

impl<'a> Model<'a> {
    pub(crate) fn new(run: &Run<'a>) -> Self {
        match &run.instance.demand {
            Demand::Routes(routes) => {
                let spans = Spans::new(Locator::all(routes), &run.stop);
                let gaps = spans.gaps(&run.stop).unwrap_or_default();
                Self { gaps, spans: Some(spans), ..Self::default() }
            }
            Demand::Matrix { problem, .. } => {
                let empty = problem.rows.iter().enumerate().filter(|(_, row)| row.is_empty());
                Self { empty_rows: empty.map(|(row, _)| row).collect(), ..Self::default() }
            }
        }
    }

    pub(crate) fn has_gaps(&self) -> bool {
        !self.gaps.is_empty() || !self.empty_rows.is_empty()
    }

    /// The undominated rows, or `None` if stopped.
    pub(crate) fn rows(&mut self, run: &mut Run) -> Result<Option<Subproblem>> {
        let width = run.instance.site_count();
        let rows = match (&run.instance.demand, &self.spans) {
            (Demand::Routes(_), Some(spans)) => {
                Rows::cut(spans, width, self.has_gaps(), &run.stop)?
            }
            (Demand::Routes(_), None) => None,
            (Demand::Matrix { problem, .. }, _) => Some(Rows::of_matrix(&problem.rows)),
        };
        let Some(rows) = rows else { return Ok(None) };
        self.spans.iter_mut().for_each(Spans::release);
        run.stages.end("model", rows.emitted, width);
        let (matrix, names) = rows.into_undominated(width, &run.stop);
        run.stages.end_with("dominated-rows", &matrix);
        run.row_names = names;
        Ok(Some(Subproblem::whole(matrix, run.costs.values.clone())))
    }

    /// Any cover of the routes, when there is no time for a model. It also finds the gaps.
    pub(crate) fn cover_in_haste(&mut self, run: &mut Run) -> Answer {
        let (Some(routes), Some(spans)) = (run.instance.routes(), &self.spans) else {
            return Answer::unproved(Vec::new());
        };
        let mut chosen: Vec<bool> = routes.sites.iter().map(|site| site.is_required()).collect();
        let count = spans.len();
        self.gaps.clear();
        for first in (0..count).step_by(HASTY_ROUND) {
            let spans_of = |segment| spans.enough_of(segment, |site| chosen[site as usize]);
            let round: Vec<_> =
                (first..count.min(first + HASTY_ROUND)).into_par_iter().map(spans_of).collect();
            for (segment, spans) in (first..).zip(round) {
                for gap in gaps(spans.iter().filter(|span| chosen[span.site as usize])) {
                    bridge(gap, &spans, |site| chosen[site as usize] = true);
                }
                self.gaps.extend(gaps(&*spans).into_iter().map(|gap| (segment, gap)));
            }
        }
        let columns = chosen.len();
        let cover = (0..).zip(chosen).filter(|(_, chosen)| *chosen).map(|(site, _)| site).collect();
        run.stages.end("heuristic", 0, columns);
        let component = Component {
            case: Case::General,
            method: Method::Heuristic,
            rows: 0,
            columns,
            nodes: 0,
        };
        Answer { components: vec![component], ..Answer::unproved(cover) }
    }
}

/// Covers all that can be covered of a range, each time with the span that gets furthest.
fn bridge([mut here, end]: [f64; 2], spans: &[Span], mut choose: impl FnMut(u32)) {
    let mut spans: Vec<&Span> =
        spans.iter().filter(|span| span.to > here && span.from < end).collect();
    spans.sort_unstable_by(|a, b| b.from.total_cmp(&a.from));
    while let Some(next) = spans.last().filter(|_| here < end) {
        here = here.max(next.from);
        let started = spans.partition_point(|span| span.from > here);
        if let Some(best) = spans
            .drain(started..)
            .max_by(|a, b| a.to.total_cmp(&b.to))
            .filter(|best| best.to > here)
        {
            choose(best.site);
            here = best.to;
        }
    }
}
