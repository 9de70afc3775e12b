//! The answer to each question, in a sentence or two.

use super::text::{number, significant};
use super::wording::{self, count};
use super::{audit, region};
use crate::model::{Instance, Network, Question};
use crate::plan;
use crate::report::{Coverage, LeastRadius, Report, Status};

/// Digits of a least radius, which is good to a millionth.
const RADIUS_DIGITS: usize = 7;

pub(super) fn headline(instance: &Instance, report: &Report) -> Vec<String> {
    let mut lines = match (report.question(), report.coverage(), report.least_radius()) {
        _ if report.audit().is_some() => {
            report.audit().map_or_else(Vec::new, |audit| audit::headline(instance, report, audit))
        }
        (Question::Budget(budget), Some(coverage), _) => {
            for_budget(instance, report, budget, coverage)
        }
        (Question::LeastRadius(budget), _, Some(least)) => {
            for_radius(instance, report, budget, least)
        }
        (Question::Budget(budget) | Question::LeastRadius(budget), ..) => {
            let what = if instance.required().next().is_some() {
                "the required sites"
            } else {
                "any site"
            };
            vec![format!("Infeasible: a budget of {} does not pay for {what}.", number(budget))]
        }
        (Question::Share(share), ..) => for_share(instance, report, share),
        (Question::Backup(spares), ..) => for_cover(instance, report, spares),
        _ => for_cover(instance, report, 0),
    };
    lines.extend(instance.network().and_then(region::describe));
    lines.extend(instance.routes().into_iter().flat_map(wording::conditions));
    lines
}

/// What the gaps, points or holes of a report are, for a heading and for a legend.
pub(super) fn gap_names(report: &Report, noun: &str) -> [String; 2] {
    match report.question() {
        Question::Backup(_) => {
            ["Too few sites reach".to_owned(), format!("{noun} that too few sites reach")]
        }
        Question::Budget(_) | Question::Share(_) => {
            ["Left uncovered".to_owned(), "Left uncovered".to_owned()]
        }
        _ => ["Out of reach".to_owned(), format!("{noun} that no site reaches")],
    }
}

/// What a budget covers, with its unit if it has one.
pub(super) fn amount(instance: &Instance, amount: f64) -> String {
    match instance.network() {
        Some(network) if network.weights().is_none() && !network.is_points() => {
            wording::length(network, amount)
        }
        _ => significant(amount, 7),
    }
}

/// A share as a percentage, which is 100 only if nothing is missing.
pub(super) fn percent(share: f64) -> String {
    format!("{:.2}%", if share < 1.0 - 1e-9 { (100.0 * share).min(99.99) } else { 100.0 })
}

/// The status and the chosen sites, up to the verb.
fn opening(instance: &Instance, report: &Report) -> String {
    let chosen = report.sites().len();
    format!(
        "{}: {chosen} of {} {}",
        if report.status() == Status::Optimal { "Optimal" } else { "Feasible" },
        count(instance.site_count(), "site"),
        if chosen == 1 { "covers" } else { "cover" },
    )
}

pub(super) fn everything(instance: &Instance) -> &'static str {
    match instance.network() {
        Some(network) if network.has_region() => "the whole region",
        Some(network) if network.is_points() => "every point",
        Some(_) => "every route",
        None => "every row",
    }
}

/// What a budget, a share or an audit measures.
pub(super) fn measured(instance: &Instance) -> &'static str {
    match instance.network() {
        Some(network) if network.weights().is_some() => "the weight",
        Some(network) if network.is_points() => "the points",
        Some(_) => "the routes",
        None => "the rows",
    }
}

/// How far from the bound a result is that a limit stopped.
fn stopped(report: &Report, bound: &str, side: &str) -> Option<String> {
    let gap = significant(100.0 * report.gap().filter(|_| report.status() == Status::Feasible)?, 3);
    Some(format!("Stopped early: the optimum is {bound}, so at most {gap}% {side}."))
}

fn for_cover(instance: &Instance, report: &Report, spares: usize) -> Vec<String> {
    let missed = missed(instance, report);
    let demand = if missed.is_some() { "all that can be covered" } else { everything(instance) };
    let backup = match (spares, &missed) {
        (0, _) => String::new(),
        (_, Some(_)) => format!(", up to {} times", spares + 1),
        (1, None) => " even if any 1 closes".to_owned(),
        (_, None) => format!(" even if any {spares} close"),
    };
    let mut lines = Vec::from_iter(report.cost().map(|cost| {
        format!("{} {demand}{backup}, at cost {}.", opening(instance, report), number(cost))
    }));
    lines.extend(
        report
            .lower_bound()
            .and_then(|bound| stopped(report, &format!("at least {}", number(bound)), "less")),
    );
    let label = if report.status() == Status::Infeasible { "Infeasible" } else { "Gaps" };
    lines.extend(missed.map(|missed| match (spares, instance.network()) {
        (0, Some(_)) => format!("{label}: no site reaches {missed}."),
        (0, None) => format!("{label}: no site covers {missed}."),
        _ => format!("{label}: fewer than {} sites reach {missed}.", spares + 1),
    }));
    lines.extend(instance.network().and_then(|network| shared_gaps(network, report)));
    lines
}

fn for_share(instance: &Instance, report: &Report, wanted: f64) -> Vec<String> {
    let [covered, total] = report.covered.unwrap_or_default().map(|value| amount(instance, value));
    let share = percent(report.covered_share().unwrap_or(0.0));
    let figures = format!("{share} of {} ({covered} of {total})", measured(instance));
    let wanted = significant(100.0 * wanted, 9);
    let Some((cost, bound)) = report.cost().zip(report.lower_bound()) else {
        return vec![format!(
            "Infeasible: all sites together cover {figures}, which is less than {wanted}%."
        )];
    };
    let first = format!(
        "{} {figures}, at cost {}, where {wanted}% is asked for.",
        opening(instance, report),
        number(cost)
    );
    std::iter::once(first)
        .chain(stopped(report, &format!("at least {}", number(bound)), "less"))
        .collect()
}

fn for_budget(
    instance: &Instance,
    report: &Report,
    budget: f64,
    coverage: Coverage,
) -> Vec<String> {
    let [covered, total, bound] =
        [coverage.covered, coverage.total, coverage.bound].map(|value| amount(instance, value));
    let what = measured(instance);
    let share = percent(coverage.share());
    let cost = number(report.cost().unwrap_or(0.0));
    let first = format!(
        "{} {share} of {what} ({covered} of {total}), at cost {cost} of a budget of {}.",
        opening(instance, report),
        number(budget)
    );
    std::iter::once(first).chain(stopped(report, &format!("at most {bound}"), "more")).collect()
}

fn for_radius(
    instance: &Instance,
    report: &Report,
    budget: f64,
    least: LeastRadius,
) -> Vec<String> {
    let unit = if instance.network().and_then(Network::earth).is_some() { " m" } else { "" };
    let [radius, bound] = [wording::rounded_up(least.radius, RADIUS_DIGITS), least.bound]
        .map(|value| significant(value, RADIUS_DIGITS));
    let first = format!(
        "{} {} at a radius of {radius}{unit}, at cost {} of a budget of {}.",
        opening(instance, report),
        everything(instance),
        number(report.cost().unwrap_or(0.0)),
        number(budget),
    );
    std::iter::once(first)
        .chain(stopped(report, &format!("at least {bound}{unit}"), "less"))
        .collect()
}

pub(super) fn shared_gaps(network: &Network, report: &Report) -> Option<String> {
    report.holes().is_empty().then_some(())?;
    let once = measure(network, plan::length_once(network, report.uncovered())?);
    Some(format!(
        "That is summed over routes that share edges. Counting each edge once, it is {once}."
    ))
}

/// A length that reads well in a sentence.
fn measure(network: &Network, size: f64) -> String {
    format!(
        "{}{}",
        wording::length(network, size),
        if network.earth().is_some() { "" } else { " units" }
    )
}

pub(super) fn missed(instance: &Instance, report: &Report) -> Option<String> {
    let rows = report.uncovered_rows().len();
    let Some(network) = instance.network() else { return (rows > 0).then(|| count(rows, "row")) };
    let is_beside = region::is_beside_holes(network, report);
    let stretches = report.uncovered().iter().filter(|stretch| is_beside(stretch.segment()));
    let (number, length) = stretches.fold((0, 0.0), |(n, sum), gap| (n + 1, sum + gap.length()));
    let lines = match length > 0.0 {
        true => Some(format!("{} of the routes", measure(network, length))),
        false => (number > 0).then(|| count(number, "point")),
    };
    let holes = (!report.holes().is_empty()).then(|| {
        let size = region::size(network, report.uncovered_area());
        format!("{size} in {}", count(report.holes().len(), "hole"))
    });
    holes.into_iter().chain(lines).reduce(|holes, lines| format!("{holes}, and {lines}"))
}
