//! From the input to its rows, and what cannot be covered.

use super::Run;
use crate::error::{ErrorKind, Result};
use crate::geometry::region::{Place, Region};
use crate::geometry::{Gap, Locator, Spans};
use crate::model::{Demand, SiteId};
use crate::report::{Case, Component, Method};
use crate::rows::{Rows, Undominated, greedy, is_crowded, open_points};
use crate::solver::{Answer, Problem};

/// How the hint begins that the rows did not fit in memory.
pub(super) const ONLY_GREEDY: &str = "the plan is only a greedy one";

/// Rows are made on demand if the number of sites, times those that reach a point, is at least the second of these.
/// Under a time limit that is so much for each second, but no less than the first.
const CROWDED_SIZES: [f64; 2] = [1e6, 5e6];
const SIZE_A_SECOND: f64 = 3e5;

#[derive(Default)]
pub(crate) struct Model<'a> {
    /// For routes.
    pub(super) spans: Option<Spans<'a>>,
    /// The ranges of legs that too few sites reach, in order. None are listed if the run was
    /// stopped first.
    pub(super) gaps: Vec<Gap>,
    /// For a matrix, the rows with too few ones.
    pub(super) short_rows: Vec<usize>,
    /// The areas and buffers, and a wind with a point of them that too few sites reach.
    pub(super) region: Option<Region<'a>>,
    pub(super) hole: Option<(usize, Place)>,
    /// Whether so many sites reach each point that their rows would be too many.
    pub(super) is_crowded: bool,
    /// If the rows are made on demand, a cover of the legs to start from.
    pub(super) first_cover: Option<Vec<SiteId>>,
}

impl<'a> Model<'a> {
    pub(crate) fn new(run: &Run<'a>) -> Self {
        match &run.instance.demand {
            Demand::Routes(routes) => {
                let locator = Locator::all(routes);
                let seconds = run.stop.time_left().map_or(f64::MAX, |left| left.as_secs_f64());
                let size = (SIZE_A_SECOND * seconds).clamp(CROWDED_SIZES[0], CROWDED_SIZES[1]);
                let crowds =
                    || run.settings.on_demand.unwrap_or_else(|| is_crowded(&locator, size));
                let is_crowded = run.strategy.allows_on_demand && crowds();
                let region = Region::of(&routes.network);
                if is_crowded || region.is_some() {
                    let hole = region
                        .as_ref()
                        .and_then(|region| open_points(region, &locator, run.need, None, 1).pop());
                    let spans = Spans::unstored(locator);
                    let (cover, gaps) = greedy::cover(&spans, run.need, &[]);
                    let (spans, first_cover) = (Some(spans), Some(cover));
                    return Self {
                        spans,
                        gaps,
                        region,
                        hole,
                        is_crowded,
                        first_cover,
                        ..Self::default()
                    };
                }
                let spans = Spans::new(locator, &run.stop);
                let gaps = spans.gaps(run.need, &run.stop).unwrap_or_default();
                Self { gaps, spans: Some(spans), ..Self::default() }
            }
            Demand::Matrix { problem, .. } => {
                let is_short = |&row: &usize| problem.rows[row].len() < run.need;
                let short_rows = (0..problem.rows.len()).filter(is_short).collect();
                Self { short_rows, ..Self::default() }
            }
        }
    }

    pub(crate) fn has_gaps(&self) -> bool {
        !self.gaps.is_empty() || !self.short_rows.is_empty() || self.hole.is_some()
    }

    /// The undominated rows. `None` if stopped, or if they do not fit in memory and any cover is better
    /// than none.
    pub(crate) fn rows(&mut self, run: &mut Run) -> Result<Option<Problem>> {
        let rows = match (&run.instance.demand, &self.spans) {
            (Demand::Matrix { problem, .. }, _) => {
                Ok(Some(Rows::of_matrix(&problem.rows, run.need)))
            }
            (_, Some(spans)) => Rows::cut(spans, run.need, self.has_gaps(), &run.stop),
            (_, None) => Ok(None),
        };
        let takes_any_cover = run.stop.deadline.is_some() || run.settings.threshold.is_some();
        let rows = match rows {
            Ok(Some(rows)) => rows,
            Err(error) if error.kind() == ErrorKind::Limit && takes_any_cover => {
                run.hints.push(format!("{ONLY_GREEDY}: {error}"));
                return Ok(None);
            }
            other => return other.map(|_| None),
        };
        let width = run.instance.site_count();
        self.spans.iter_mut().for_each(Spans::release);
        run.stages.end("model", rows.emitted, width);
        let Undominated { matrix, needs, names } = rows.into_undominated(width, &run.stop);
        run.stages.end_with("dominated-rows", &matrix);
        run.row_names = names;
        run.row_needs = needs.clone();
        Ok(Some(Problem::new(matrix, needs, run.costs.values.clone())))
    }

    /// A cover of the routes without their rows. It also finds the gaps.
    pub(crate) fn cover_greedily(&mut self, run: &mut Run) -> Answer {
        let Some(spans) = &self.spans else { return Answer::unproved(Vec::new()) };
        let (cover, gaps) = greedy::cover(spans, run.need, &[]);
        self.gaps = gaps;
        let columns = run.instance.site_count();
        run.stages.end("heuristic", 0, columns);
        let component = Component {
            case: Case::General,
            method: Method::Heuristic,
            rows: 0,
            columns,
            nodes: 0,
        };
        let cover = greedy::without_spare_sites(spans.locator.routes, cover, run.need, &run.stop);
        Answer { components: vec![component], ..Answer::unproved(cover) }
    }
}
