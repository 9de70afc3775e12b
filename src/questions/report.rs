//! Checking a cover against the input, and writing the report.

use std::collections::HashMap;

use super::{Model, Run};
use crate::certificate::{Backup, CaseWitness, Claim, Proof, Witness};
use crate::control::Stop;
use crate::error::{Error, Result};
use crate::geometry::region::{Reached, draw_holes};
use crate::geometry::{Gap, Locator, Spans, stretches};
use crate::model::{Cause, Demand, OPTIMALITY_GAP, Routes, SiteId, converted};
use crate::plan;
use crate::report::{Report, Status};
use crate::rows::open_points;
use crate::solver::Answer;
use crate::structure::UnitGrid;

pub(crate) fn report(mut run: Run, model: Model, answer: Option<Answer>) -> Result<Report> {
    let stages = std::mem::take(&mut run.stages.list);
    let mut report = match answer.filter(|_| run.settings.allow_gaps || !model.has_gaps()) {
        Some(answer) => of_cover(&mut run, &model, answer)?,
        None => Report::new(run.instance, asked(&run, Claim::Infeasible(gap_witness(&model)))),
    };
    report.stages.splice(..0, stages);
    // A try at a radius asks only whether there is a hole.
    let is_drawn = model.has_gaps() && run.settings.threshold.is_none();
    if let (true, Some(region), Some(spans)) = (is_drawn, &model.region, &model.spans) {
        report.holes = draw_holes(region, &spans.locator, (run.need, model.hole), &run.stop);
    }
    report.uncovered =
        run.instance.routes().map(|routes| stretches(routes, model.gaps)).unwrap_or_default();
    if let Some(spans) = model.spans.as_ref().filter(|_| is_drawn) {
        plan::diagnose(&spans.locator, &mut report.uncovered, run.need, &run.stop.with_grace());
    }
    report.uncovered_rows = model.short_rows;
    report.hints = run.hints;
    if report.uncovered.iter().any(|gap| gap.causes().contains(&Cause::UnknownGround)) {
        report.hints.push(
            "unknown ground, which is never clear, causes a gap; give terrain that covers the glides and has no \
             voids there".into(),
        );
    }
    report.stop = run.stop;
    Ok(report)
}

/// In a hole, or in the middle of the widest gap, a checker has the most room.
fn gap_witness(model: &Model) -> Witness {
    let width = |gap: &&Gap| (gap.range[1] - gap.range[0]).to_bits();
    let hole = model.hole.map(|(wind, [x, y])| Witness::Place(wind as u32, x, y));
    hole.unwrap_or_else(|| match model.gaps.iter().max_by_key(width) {
        Some(&Gap { leg, range: [from, to], .. }) => Witness::Point(leg as u32, (from + to) / 2.0),
        None => Witness::Row(model.short_rows.first().map_or(0, |&row| row as u32)),
    })
}

fn of_cover(run: &mut Run, model: &Model, answer: Answer) -> Result<Report> {
    let mut cover = answer.cover;
    cover.sort_unstable();
    cover.dedup();
    check(run, model, &cover)?;
    let mut proof = Proof {
        unit: run.costs.unit,
        bound: answer.proved,
        borderline: Vec::new(),
        rows: run.row_names.clone(),
        steps: answer.steps,
    };
    proof.prune();
    proof.pack_if_long();
    proof.borderline = borderline(model, &proof.rows);
    let bounds =
        |cost: f64| [answer.bound, answer.proved].map(|bound| run.costs.to_real(bound).min(cost));
    let mut report = Report::of_sites(run.instance, &cover, |cost| {
        let [bound, proved] = bounds(cost);
        let claim = Claim::Cover {
            sites: converted(&cover),
            cost,
            allow_gaps: model.has_gaps(),
            unproved_bound: (bound > proved).then_some(bound),
            proof,
        };
        asked(run, claim)
    });
    let cost = report.cost.unwrap_or(0.0);
    let [bound, proved] = bounds(cost);
    if cost - bound <= OPTIMALITY_GAP * cost {
        report.status = Status::Optimal;
    }
    report.lower_bound = Some(bound);
    report.proved_bound = Some(proved);
    report.lp_bound = answer.lp_bound.map(|bound| run.costs.to_real(bound));
    report.stages = answer.stages;
    report.components = answer.components;
    report.certificate.case = std::mem::replace(&mut run.case, CaseWitness::General);
    Ok(report)
}

/// A claim about a cover, as the answer to what was asked. That of a backup lists the rows that need less
/// than the others.
fn asked(run: &Run, claim: Claim) -> Claim {
    if run.need == 1 {
        return claim;
    }
    let key = |name: Witness| match name {
        Witness::Row(row) => (row, 0, None),
        Witness::Point(leg, at) => (leg, at.to_bits(), None),
        Witness::Place(wind, x, y) => (wind, x.to_bits(), Some(y.to_bits())),
    };
    let needs = run.row_names.iter().zip(&run.row_needs);
    let needs: HashMap<_, _> = needs
        .filter(|(_, need)| (**need as usize) < run.need)
        .map(|(&name, &need)| (key(name), need))
        .collect();
    let rows = if let Claim::Cover { proof, .. } = &claim { &proof.rows[..] } else { &[] };
    let short =
        (0..).zip(rows).filter_map(|(row, &name)| Some([row, *needs.get(&key(name))?])).collect();
    Claim::Backup(Box::new(Backup { spares: run.need as u32 - 1, short, claim }))
}

/// The error for a cover that does not do what it was found to.
pub(super) fn failed_check() -> Error {
    Error::internal(
        "the cover found fails its check against the input; please report this instance",
    )
}

/// The cover must give every point all the sites that it needs. This works from the input, and not
/// from the rows.
fn check(run: &Run, model: &Model, cover: &[SiteId]) -> Result<()> {
    let is_chosen = |site: SiteId| cover.binary_search(&site).is_ok();
    let covers = match &run.instance.demand {
        Demand::Routes(routes) if covers_unit_grid(run, routes, cover) => true,
        Demand::Routes(routes) => {
            let spans = Spans::unstored(Locator::new(routes, cover.iter().copied()));
            let left = spans.gaps(run.need, &Stop::default());
            left.is_some_and(|left| {
                left.chunk_by(|a, b| a.leg == b.leg).all(|left| are_excused(model, run.need, left))
            }) && covers_region(model, run.need, &spans.locator)
        }
        Demand::Matrix { problem, .. } => problem.rows.iter().all(|row| {
            row.iter().filter(|&&site| is_chosen(site.into())).count() >= run.need.min(row.len())
        }),
    };
    if covers && run.required.iter().all(|&site| is_chosen(site)) {
        return Ok(());
    }
    Err(failed_check())
}

/// On a large grid, finding the cover's spans would take longer than the rest of the solve.
fn covers_unit_grid(run: &Run, routes: &Routes, cover: &[SiteId]) -> bool {
    matches!(run.case, CaseWitness::UnitGrid { .. })
        && UnitGrid::of_balls(routes).is_some_and(|grid| grid.is_covered_by(cover))
}

/// Whether the `chosen` sites leave no hole that others could close.
fn covers_region(model: &Model, need: usize, chosen: &Locator) -> bool {
    let all = model.has_gaps().then(|| reaches(model));
    model
        .region
        .as_ref()
        .is_none_or(|region| open_points(region, chosen, need, all.as_deref(), 1).is_empty())
}

/// Those of all sites over the region, in each wind. None if there is no region.
fn reaches<'a>(model: &'a Model) -> Vec<Reached<'a>> {
    let both = model.region.iter().zip(&model.spans);
    both.flat_map(|(region, spans)| Reached::in_each_wind(region, &spans.locator)).collect()
}

/// Whether the ranges of one leg that a cover leaves short need no more sites than they have.
fn are_excused(model: &Model, need: usize, left: &[Gap]) -> bool {
    let Some(spans) = model.spans.as_ref().filter(|_| model.has_gaps()) else { return false };
    let leg = left[0].leg;
    let near = spans.locator.spans_near(leg, left.iter().map(|gap| gap.range));
    let excused = spans.locator.excused(leg, &near, need);
    left.iter().all(|gap| {
        let mut reached = gap.range[0];
        for short in excused.iter().filter(|short| short.depth <= gap.reached_by) {
            if short.range[0] <= reached {
                reached = reached.max(short.range[1]);
            }
        }
        reached >= gap.range[1]
    })
}

/// The pairs `[row, site]` in which the site only just reaches the row's point.
fn borderline(model: &Model, rows: &[Witness]) -> Vec<[u32; 2]> {
    let winds = reaches(model);
    let sites = |name| match (name, &model.spans) {
        (Witness::Place(wind, x, y), _) => winds[wind as usize].borderline([x, y]),
        (Witness::Point(segment, at), Some(spans)) => {
            spans.locator.borderline(segment as usize, at)
        }
        _ => Vec::new(),
    };
    let pairs = |(row, &name)| sites(name).into_iter().map(move |site| [row, site.into()]);
    (0..).zip(rows).flat_map(pairs).collect()
}
