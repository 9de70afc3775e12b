//! Answering a job's question, and saving the answer.

use std::path::Path;

use super::Job;
use crate::error::Result;
use crate::io::{Length, read_old_sites, write_atomically};
use crate::model::Question;
use crate::questions::{self, Changes, Curve, Importance};
use crate::render::{Format, Rally, Solution, number};
use crate::report::{Method, Report, Status};
use crate::settings::Settings;
use crate::spelling::option;

/// A proved bound within this share of the lower bound proves it.
const PROOF_TOLERANCE: f64 = 1e-9;

/// The plan, and what else was asked for.
#[derive(Debug)]
pub struct Answer {
    report: Report,
    curve: Option<Curve>,
    changes: Option<Changes>,
    importance: Option<Vec<Importance>>,
    hints: Vec<String>,
}

impl Job {
    /// Answers the question. With a curve and no budget, the plan is the full cover at which the
    /// curve ends. With both, the budget has a third of the time. Keeping old sites and their importance
    /// each get as much as the plan.
    pub fn answer(&self, settings: &Settings) -> Result<Answer> {
        let instance = self.loaded.instance();
        let question = self.options.question();
        let with_time = |parts: u32| match self.time_left() {
            Some(left) => settings.clone().time_limit(left / parts),
            None => settings.clone(),
        };
        let old = self.options.keep.as_deref();
        let old = old.map(|file| read_old_sites(file, instance, &self.options.read)).transpose()?;
        let weighs = u32::from(self.options.importance);
        let (mut report, curve) = if self.options.is_audit {
            (questions::audit(instance, self.options.spares(), settings)?, None)
        } else if !self.options.curve {
            let parts = 1 + weighs + u32::from(old.is_some());
            (questions::answer(instance, question, &with_time(parts))?, None)
        } else if question == Question::Cheapest {
            let curve = questions::curve(instance, settings)?;
            (curve.full_cover().clone(), Some(curve))
        } else {
            let report = questions::answer(instance, question, &with_time(3))?;
            (report, Some(questions::curve(instance, &with_time(1))?))
        };
        let mut changes = None;
        if let Some(old) = old {
            let kept = questions::keep(instance, report, &old, &with_time(1 + weighs))?;
            (report, changes) = (kept.0, Some(kept.1));
        }
        let importance = self
            .options
            .importance
            .then(|| questions::importance(instance, &report, &with_time(1)));
        let mut hints = report.hints().to_vec();
        hints.extend(self.false_upper_bound(&report));
        hints.extend(changes.as_ref().and_then(missing_sites));
        Ok(Answer { report, curve, changes, importance: importance.transpose()?, hints })
    }

    /// The answer, ready to be rendered in any format.
    pub fn solution<'a>(&'a self, answer: &'a Answer) -> Result<Solution<'a>> {
        let solution = Solution::new(self.loaded.instance(), &answer.report)?;
        let solution = solution.source(&self.loaded).details(self.options.details);
        let solution = self.backgrounds.iter().fold(solution, Solution::background);
        let solution = answer.changes.iter().fold(solution, Solution::changes);
        let solution =
            answer.importance.as_deref().into_iter().fold(solution, Solution::importance);
        let solution = solution.provenance(self.provenance());
        Ok(answer.curve.iter().fold(solution, Solution::curve))
    }

    /// How to write rally points in these formats. A plan that is written from a plan keeps its mission.
    pub fn rally(&self, altitude: Option<Length>, formats: &[Format]) -> Result<Rally> {
        let rally = altitude.into_iter().try_fold(Rally::default(), Rally::altitude)?;
        // What is no plan, or cannot be read twice, gives a file without a mission, and a hint.
        let input = self.main_file.as_ref().filter(|file| file.is_file());
        let input = input.filter(|_| formats.contains(&Format::Plan));
        let text = input.and_then(|file| std::fs::read_to_string(file).ok());
        Ok(text.and_then(|text| rally.clone().mission(&text).ok()).unwrap_or(rally))
    }

    fn false_upper_bound(&self, report: &Report) -> Option<String> {
        let promised = self.options.upper_bound?;
        (promised < report.lower_bound()?).then(|| {
            let option = option!(upper_bound);
            format!("no cover costs {} or less, so {option} was ignored", number(promised))
        })
    }
}

fn missing_sites(changes: &Changes) -> Option<String> {
    let first = changes.missing.first()?;
    Some(format!(
        "no site to choose stands at {} of the old sites' places, such as that of {first:?}; to make them \
         candidates, give their file to {} too",
        changes.missing.len(),
        option!(sites)
    ))
}

impl Answer {
    /// The plan.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// What the user should know of how it was found.
    pub fn hints(&self) -> &[String] {
        &self.hints
    }

    /// The plan's status, which is optimal only if no limit left open anything else that was asked.
    pub fn status(&self) -> Status {
        let mut points = self.curve.iter().flat_map(Curve::points);
        let mut costs =
            self.importance.iter().flatten().flat_map(|site| [site.cost_without, site.cost_with]);
        let is_open = points.any(|point| point.status != Status::Optimal)
            || costs.any(|cost| cost.exact().is_none())
            || self.changes.as_ref().is_some_and(|changes| !changes.is_most);
        match self.report.status() {
            Status::Optimal if is_open => Status::Feasible,
            status => status,
        }
    }

    /// Writes this answer's `solution`, and returns the hints for whoever will load the file. A device
    /// would load an empty list of points in place of the one that it has, so none is written.
    pub fn save(&self, solution: &Solution, path: &Path, format: Format) -> Result<Vec<String>> {
        let text = solution.render(format)?;
        let is_for_a_device = matches!(
            format,
            Format::Plan | Format::Waypoints | Format::Ral | Format::Cup | Format::Gpx
        );
        if is_for_a_device && self.report.sites().is_empty() {
            let earlier =
                if path.is_file() { "; the file of that name is an earlier one" } else { "" };
            let hint = format!("no site is chosen, so {} is not written{earlier}", path.display());
            return Ok(vec![hint]);
        }
        write_atomically(path, |out| out.write_all(text.as_bytes()))?;
        Ok(solution.hints(format))
    }

    /// Writes the certificate, and returns a warning if it proves less than the solver found.
    pub fn save_certificate(&self, path: &Path) -> Result<Option<String>> {
        write_atomically(path, |out| self.report.certificate().write_json(out))?;
        Ok(self.shortfall())
    }

    fn shortfall(&self) -> Option<String> {
        let report = &self.report;
        let of_cover = report.proved_bound().zip(report.lower_bound());
        let of_budget = report.coverage().map(|coverage| (coverage.proved_bound, coverage.bound));
        let of_radius = report.least_radius().map(|least| (least.proved_bound, least.bound));
        let (proved, bound) = of_cover.or(of_budget).or(of_radius)?;
        ((proved - bound).abs() > bound * PROOF_TOLERANCE).then(|| {
            let why = if report.components().iter().any(|part| part.method == Method::Highs) {
                let search = option!(engine = "search");
                format!(
                    "HiGHS did part of the work, and gives no proof. Use {search} for a full one"
                )
            } else {
                "the proof outgrew the memory, so the rest of the search was not recorded".into()
            };
            format!(
                "the certificate proves a bound of {}, not {}: {why}",
                number(proved),
                number(bound)
            )
        })
    }
}
