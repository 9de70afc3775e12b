//! The result for people: the answer, the sites, the gaps, and how it was found.

use super::Solution;
use crate::error::Result;
use crate::model::{Question, Routes};
use crate::plan::RoutePart;
use crate::questions::CurvePoint;
use crate::render::text::{number, plain};
use crate::render::wording::{self, count};
use crate::render::{answer, region};
use crate::report::{Method, Report, Status};

/// The most that a list shows without details: a screenful in all.
const SITES: usize = 40;
const ROUTES: usize = 10;
const HOLES: usize = 10;
const SECTIONS: usize = 3;

pub(super) fn write(solution: &Solution) -> Result<String> {
    let blocks = [
        answer::headline(solution.instance, solution.report),
        filtered(solution),
        sites(solution)?,
        solution.changes_text(),
        solution.importance_text(),
        gaps(solution),
        curve(solution),
        method(solution.report),
    ];
    let blocks = blocks.iter().filter(|lines| !lines.is_empty()).map(|lines| lines.join("\n"));
    Ok(blocks.collect::<Vec<_>>().join("\n\n") + "\n")
}

impl Solution<'_> {
    /// The items to show, and a line for the others.
    pub(super) fn first<'i, T>(
        &self,
        items: &'i [T],
        most: usize,
        noun: &str,
    ) -> (&'i [T], Option<String>) {
        if self.details || items.len() <= most + 1 {
            return (items, None);
        }
        (
            &items[..most],
            Some(format!("and {}", count(items.len() - most, &format!("more {noun}")))),
        )
    }
}

fn filtered(solution: &Solution) -> Vec<String> {
    let lines = solution.source.iter().flat_map(|source| source.filtered());
    lines.map(|line| format!("{}.", plain(line))).collect()
}

fn sites(solution: &Solution) -> Result<Vec<String>> {
    let instance = solution.instance;
    let network = solution.instance.network();
    let (shown, more) = solution.first(solution.report.sites(), SITES, "site");
    if shown.is_empty() {
        return Ok(Vec::new());
    }
    let sole = instance.routes().zip(solution.sole_cover_if_wanted()?);
    let header =
        ["Site", "Cost", network.map_or("", |_| "Reach"), sole.map_or("", |_| "Alone covers")];
    let mut rows = vec![header.map(String::from)];
    for (place, &site) in shown.iter().enumerate() {
        let required = if instance.is_required(site) { " (required)" } else { "" };
        let reach = instance.routes().map(|r| wording::reach(r, &r.sites[site]));
        let name = solution.source.and_then(|source| source.name(instance.id(site)));
        let name = name.map(|name| format!(" ({})", plain(&name))).unwrap_or_default();
        rows.push([
            format!("{}{name}{required}", plain(instance.id(site))),
            number(instance.cost(site)),
            reach.unwrap_or_default(),
            sole.map(|(routes, sole)| wording::parts(&routes.network, &sole[place]))
                .unwrap_or_default(),
        ]);
    }
    let mut lines = Vec::new();
    for (row, line) in aligned(&rows).enumerate() {
        lines.push(line);
        if let Some((routes, sole)) = sole.filter(|_| solution.details && row > 0) {
            lines.extend(
                by_route(solution, routes, &sole[row - 1])
                    .into_iter()
                    .map(|line| format!("    {line}")),
            );
        }
    }
    lines.extend(more.map(|more| format!("  {more}")));
    Ok(lines)
}

pub(super) fn aligned(rows: &[[String; 4]]) -> impl Iterator<Item = String> {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    // A format width is limited, and a name past this length is better left to overflow anyway.
    let [a, b, c] = [0, 1, 2].map(|column| width(column).unwrap_or(0).min(60));
    rows.iter().map(move |[id, cost, reach, alone]| {
        format!("  {id:a$}  {cost:>b$}  {reach:>c$}  {alone}").trim_end().to_owned()
    })
}

/// A row for each budget, with a bar for its share.
fn curve(solution: &Solution) -> Vec<String> {
    const BAR: f64 = 30.0;
    let Some(curve) = solution.curve else { return Vec::new() };
    let row = |point: &CurvePoint| {
        let [covered, bound] = [point.coverage.covered, point.coverage.bound]
            .map(|value| answer::amount(solution.instance, value));
        let open = if point.status == Status::Optimal {
            String::new()
        } else {
            format!("  at most {bound}")
        };
        let share = answer::percent(point.coverage.share());
        let bar = "#".repeat((BAR * point.coverage.share()) as usize);
        [
            number(point.budget),
            point.sites.len().to_string(),
            covered,
            format!("{share:>7}  {bar}{open}"),
        ]
    };
    let header = ["Budget", "Sites", "Covered", "  Share"].map(String::from);
    aligned(&std::iter::once(header).chain(curve.points().iter().map(row)).collect::<Vec<_>>())
        .collect()
}

fn gaps(solution: &Solution) -> Vec<String> {
    let [heading, _] = answer::gap_names(solution.report, "Gap");
    let Some(routes) = solution.instance.routes() else {
        let (shown, more) = solution.first(solution.report.uncovered_rows(), SITES, "row");
        let rows: Vec<String> = shown.iter().map(|row| (row + 1).to_string()).chain(more).collect();
        let heading =
            if solution.report.question() == Question::Cheapest { "Empty rows" } else { &heading };
        return Vec::from_iter(
            (!rows.is_empty()).then(|| format!("{heading}: {}.", rows.join(", "))),
        );
    };
    if solution.gaps.is_empty() && solution.report.holes().is_empty() {
        return Vec::new();
    }
    let mut lines = vec![format!("{heading}:")];
    let (holes, more) = solution.first(solution.report.holes(), HOLES, "hole");
    let holes = holes.iter().map(|hole| format!("a hole of {}", region::hole(routes, hole)));
    let others = region::other_gaps(&routes.network, solution.report, &solution.gaps);
    let all = holes.chain(more).chain(by_route(solution, routes, &others));
    lines.extend(all.map(|line| format!("  {line}")));
    if let Some(remedy) = solution.remedy {
        lines.extend([String::new(), wording::remedy(&routes.network, remedy)]);
    }
    lines
}

fn by_point(solution: &Solution, routes: &Routes, parts: &[RoutePart]) -> Vec<String> {
    let points: Vec<_> = parts
        .iter()
        .flat_map(|part| part.sections().iter().map(move |point| (part, point)))
        .collect();
    let (shown, more) = solution.first(&points, ROUTES, "point");
    let line = |&(part, point): &(&RoutePart, _)| {
        part.route().map(|name| format!("{}: ", plain(name))).unwrap_or_default()
            + &wording::gap(routes, point)
    };
    shown.iter().map(line).chain(more).collect()
}

fn by_route(solution: &Solution, routes: &Routes, parts: &[RoutePart]) -> Vec<String> {
    let network = &routes.network;
    if network.is_points() {
        return by_point(solution, routes, parts);
    }
    let (shown, more) = solution.first(parts, ROUTES, "route");
    let mut lines = Vec::new();
    for part in shown {
        let most = if parts.len() == 1 { ROUTES } else { SECTIONS };
        let (sections, more) = solution.first(part.sections(), most, "stretch");
        let sections = sections.iter().map(|section| wording::gap(routes, section)).chain(more);
        let name = part.route().map(plain).or((parts.len() > 1).then_some("unnamed routes".into()));
        let indent = if name.is_some() { "  " } else { "" };
        lines.extend(
            name.map(|name| format!("{name}: {}", wording::length(network, part.length()))),
        );
        lines.extend(sections.map(|line| format!("{indent}{line}")));
    }
    lines.into_iter().chain(more).collect()
}

fn method(report: &Report) -> Vec<String> {
    if report.status() == Status::Infeasible {
        return Vec::new();
    }
    let mut used: Vec<(Method, usize)> = Vec::new();
    for component in report.components() {
        match used.iter_mut().find(|(method, _)| *method == component.method) {
            Some((_, parts)) => *parts += 1,
            None => used.push((component.method, 1)),
        }
    }
    let phrase = |&(method, parts): &(Method, usize)| match report.components().len() {
        1 => name(method).to_owned(),
        _ if report.least_radius().is_some() => {
            format!("{} at {parts} of the radii tried", name(method))
        }
        _ => format!("{} on {}", name(method), count(parts, "part")),
    };
    let methods = used.iter().map(phrase).collect::<Vec<_>>().join(", ");
    let methods = if methods.is_empty() { "reductions alone" } else { &methods };
    let nodes = match report.nodes() {
        0 => String::new(),
        nodes => format!(" ({})", count(nodes as usize, "node")),
    };
    let seconds: f64 = report.stages().iter().map(|stage| stage.time.as_secs_f64()).sum();
    vec![format!("Case: {}. Method: {methods}{nodes}. Time: {seconds:.3} s.", report.case())]
}

fn name(method: Method) -> &'static str {
    match method {
        Method::MinimumCut => "minimum cut",
        Method::ShortestPath => "shortest path",
        Method::TreeRecursion => "tree recursion",
        Method::LinearProgram => "linear program",
        Method::Search => "branch and bound",
        Method::Highs => "HiGHS",
        Method::Heuristic => "heuristics",
    }
}
