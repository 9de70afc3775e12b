//! The chosen algorithm at work.

use std::collections::BTreeMap;

use super::findings::{Evidence, Findings};
use super::page::{Page, count, list, number};
use super::subject::Subject;
use crate::certificate::{Dual, Step, Witness};
use crate::control::Stop;
use crate::report::{Report, Stage, Status};
use crate::structure::{EasyMatrix, ForkFree, Solved};

/// Lines of a table of flows or distances.
const MOST_LINES: usize = 16;

/// The recursion's table makes sense only whole, so a larger one is left out.
const MOST_NODES: usize = 32;

pub(super) fn show(page: &mut Page, subject: &Subject, findings: &Findings, report: &Report) {
    let evidence = findings.first().map(|(_, evidence)| evidence);
    // The tables of the easy cases show the reported cover to be optimal, and nothing less.
    let shown = evidence.filter(|_| report.status() == Status::Optimal).and_then(|evidence| {
        match evidence {
            Evidence::Grid(_) | Evidence::Sides(_) => {
                cut(page, subject, &prices(subject, evidence)?, report)
            }
            Evidence::Path(_) | Evidence::Order(_) => {
                path(page, subject, &prices(subject, evidence)?, report)
            }
            Evidence::Forest(forest) => recursion(page, subject, forest)?,
            Evidence::Balanced => linear_program(page, report)?,
        }
        Some(())
    });
    if shown.is_none() {
        general(page, report);
    }
}

/// The dual solution of a cut or a shortest path: the points that have a price, in the path's order.
pub(super) fn prices(subject: &Subject, evidence: &Evidence) -> Option<Vec<(Witness, f64)>> {
    let (costs, never) = (&subject.matrix.costs, Stop::default());
    let of_routes = |solved: Solved| match solved.step {
        Step::Bound { dual } => Some(solved.rows.into_iter().zip(dual.values).collect()),
        _ => None,
    };
    let of_matrix = |easy: EasyMatrix| {
        let (_, Dual { rows, values }) = easy.solve_rows(&subject.matrix.rows, costs, &never)?;
        Some(rows.iter().map(|&row| subject.rows[row as usize]).zip(values).collect())
    };
    match evidence {
        Evidence::Grid(grid) => of_routes(grid.prove(costs, &never)?),
        Evidence::Path(path) => of_routes(path.prove(costs, &never)?),
        Evidence::Sides(sides) => of_matrix(EasyMatrix::Bipartite(sides.clone())),
        Evidence::Order(order) => of_matrix(EasyMatrix::ConsecutiveOnes(order.clone())),
        Evidence::Forest(_) | Evidence::Balanced => None,
    }
}

fn cut(page: &mut Page, subject: &Subject, flows: &[(Witness, f64)], report: &Report) {
    page.paragraph(
        "Let each site on one side send as much as it costs, and each on the other side take as \
         much as it costs. Flow passes between the sites of a row. This is the greatest flow:",
    );
    let lines = flows.iter().take(MOST_LINES).map(|&(row, flow)| {
        vec![subject.place(row), subject.few_sites(subject.sites_at(row)), number(flow)]
    });
    table(page, &["Row", "Sites", "Flow"], lines, flows.len());
    page.paragraph(&format!(
        "The total is {}. All of it passes through the sites of any cover, so no cover costs less. \
         The minimum cut is a set of sites that are used to the full and block every row: {}.",
        number(flows.iter().map(|flow| flow.1).sum()),
        subject.sites(report.sites().iter().copied()),
    ));
}

fn path(page: &mut Page, subject: &Subject, rises: &[(Witness, f64)], report: &Report) {
    page.paragraph(
        "Go along from one end. The distance to a point is the least cost of covering everything up \
         to it: over the sites that reach the point, the least sum of the site's cost and the \
         distance just before its interval. The distance rises at these points:",
    );
    let mut distance = 0.0;
    let lines = rises.iter().take(MOST_LINES).map(|&(point, rise)| {
        distance += rise;
        let sites = subject.sites_at(point);
        let chosen =
            sites.iter().copied().filter(|site| report.sites().binary_search(site).is_ok());
        let (chosen, sites) = (subject.few_sites(chosen), subject.few_sites(sites));
        vec![subject.place(point), sites, number(rise), number(distance), chosen]
    });
    table(page, &["Point", "Reached by", "Rise", "Distance", "Path takes"], lines, rises.len());
    page.paragraph(&format!(
        "The shortest path has length {}. The rises within a site's interval never add up to more \
         than it costs, so no cover is cheaper.",
        number(rises.iter().map(|rise| rise.1).sum()),
    ));
}

fn recursion(page: &mut Page, subject: &Subject, forest: &ForkFree) -> Option<()> {
    let solved = forest.prove(&subject.matrix.costs, &Stop::default())?;
    let Step::Tree { parents, values } = &solved.step else { return None };
    page.paragraph(&format!(
        "The vertices, and points on the edges between them, make {}. For a node v, f(v) is the \
         least cost of covering v and all below it, and g(v, j) is the same once site j covers v \
         and is paid for. At each child c, j either goes on or stops, so g(v, j) is the sum of the \
         lesser of g(c, j) and f(c). Then f(v) is the least cost(j) + g(v, j).",
        count(parents.len(), "node"),
    ));
    if parents.len() <= MOST_NODES {
        let lines = recursion_lines(subject, forest, &solved.rows, parents, values);
        let headings = ["Node", "Point", "Parent", "f", "cost(j) + g(v, j)"];
        table(page, &headings, lines.into_iter(), parents.len());
    }
    let roots = (0..parents.len()).filter(|&node| parents[node] as usize == node);
    page.paragraph(&format!(
        "The optimum is f at the root of each tree: {}. Following the best choices down from there \
         gives the sites.",
        list(roots.map(|root| number(values[root])))
    ));
    Some(())
}

/// The table from the leaves up. The solver keeps only `f`, and `g` follows from it.
fn recursion_lines(
    subject: &Subject,
    forest: &ForkFree,
    points: &[Witness],
    parents: &[u32],
    f: &[f64],
) -> Vec<Vec<String>> {
    let mut g: BTreeMap<(usize, usize), f64> = BTreeMap::new();
    let name = |node: usize| format!("n{}", parents.len() - node);
    let line = |node: usize| {
        let children = (node + 1..parents.len()).filter(|&child| parents[child] as usize == node);
        let mut sites = forest.sites_at(node).to_vec();
        sites.sort_unstable();
        let options = sites.iter().map(|&site| site as usize).map(|site| {
            let best = |child: usize| g.get(&(child, site)).map_or(f[child], |g| g.min(f[child]));
            let below: f64 = children.clone().map(best).sum();
            g.insert((node, site), below);
            let cost = number(subject.matrix.costs[site]);
            format!("{}: {cost} + {}", subject.site(site), number(below))
        });
        let parent = Some(parents[node] as usize).filter(|&parent| parent != node);
        let parent = parent.map_or("root".to_owned(), name);
        vec![name(node), subject.place(points[node]), parent, number(f[node]), list(options)]
    };
    (0..parents.len()).rev().map(line).collect()
}

fn linear_program(page: &mut Page, report: &Report) -> Option<()> {
    page.paragraph(&format!(
        "The simplex method finds a vertex of the linear program of cost {}. As the matrix is \
         balanced, that vertex takes each site wholly or not at all, so it is a cover.",
        number(report.cost()?)
    ));
    Some(())
}

fn general(page: &mut Page, report: &Report) {
    if let Some(bound) = report.lp_bound() {
        page.paragraph(&format!(
            "With fractions of sites allowed, the least cost is {}, so no cover costs less. If that \
             bound, recomputed with a site put in, exceeds the cost of a known cover, the site can \
             be fixed: ruled out for good.",
            number(bound)
        ));
    }
    let stages = report.stages();
    let before = std::iter::once(None).chain(stages.iter().map(Some));
    let lines = stages.iter().zip(before).map(|(stage, before)| {
        let left = |size: fn(&Stage) -> usize| match before.map(size) {
            Some(earlier) if earlier > size(stage) => {
                format!("{} (-{})", size(stage), earlier - size(stage))
            }
            _ => size(stage).to_string(),
        };
        let (rows, sites) = (left(|stage| stage.rows), left(|stage| stage.columns));
        vec![stage.name.to_owned(), rows, sites, purpose(stage.name).to_owned()]
    });
    table(page, &["Stage", "Rows", "Sites", "What it does"], lines, stages.len());
    page.paragraph(&describe_components(report));
}

fn purpose(stage: &str) -> &'static str {
    match stage {
        "model" => "builds the matrix",
        "dominated-rows" => "drops rows that come free with another",
        "structure" => "runs the tests above",
        "heuristic" => "finds a good cover and a bound",
        "search" => "solves what is left",
        "presolve" => "takes forced sites, drops replaceable ones",
        "reduced-cost" => "fixes sites by one linear program",
        "strong-fixing" => "fixes sites by a linear program for each",
        _ => "",
    }
}

fn describe_components(report: &Report) -> String {
    let mut kinds: BTreeMap<String, usize> = BTreeMap::new();
    for part in report.components() {
        *kinds.entry(format!("{} (by {})", part.case, part.method)).or_default() += 1;
    }
    if kinds.is_empty() {
        return "Nothing was left to search.".to_owned();
    }
    let parts = count(report.components().len(), "independent part");
    let kinds = list(kinds.iter().map(|(kind, number)| format!("{number} {kind}")));
    let search = match report.nodes() {
        0 => String::new(),
        nodes => format!(
            " The search took {}; at each it either proves that no cheaper cover lies there, or \
             splits the choices in two.",
            count(nodes as usize, "node")
        ),
    };
    format!("The solver worked on {parts}, each tested again: {kinds}.{search}")
}

/// A table of which `total` lines exist.
fn table(
    page: &mut Page,
    headings: &[&str],
    lines: impl Iterator<Item = Vec<String>>,
    total: usize,
) {
    let mut rows = vec![headings.iter().map(|&heading| heading.to_owned()).collect()];
    rows.extend(lines);
    match total + 1 - rows.len() {
        _ if total == 0 => rows.push(vec!["none".to_owned()]),
        0 => {}
        rest => rows.push(vec![format!("and {rest} more")]),
    }
    page.table(&rows, 2);
}
