//! What the picture highlights and names.

use std::collections::HashSet;

use super::findings::{Evidence, Findings, Recognition};
use super::solver::{Priced, prices};
use super::subject::Subject;
use crate::certificate::Witness;
use crate::geometry::{position, stretch};
use crate::model::{Network, Stretch};
use crate::render::Highlight;
use crate::report::Case;
use crate::structure::{Obstruction, Submatrix};

/// More rows than this would be a blur.
const MOST_ROWS: usize = 1_000;

/// The share of an edge that marks a point, on each side of it.
const STUB: f64 = 0.05;

/// The place of each row and vertex whose name is a word of the text.
pub(super) fn cited(subject: &Subject, network: &Network, text: &str) -> Vec<(Vec<f64>, String)> {
    let of_row = |row: usize| {
        let Witness::Point(leg, at) = *subject.rows.get(row)? else { return None };
        Some(position(network, subject.instance.routes()?.leg(leg as usize).1, at))
    };
    let place = |name: &str| match name.split_at_checked(1)? {
        ("r", number) => of_row(number.parse::<usize>().ok()?.checked_sub(1)?),
        ("v", number) => network.vertices().nth(number.parse().ok()?).map(<[f64]>::to_vec),
        _ => None,
    };
    let mut seen = HashSet::new();
    let words = text.split([' ', '\n', ',', '.']).filter(|&word| seen.insert(word));
    words.filter_map(|name| Some((place(name)?, name.to_owned()))).collect()
}

/// For a grid, a path or a forest, its evidence. Otherwise the obstruction that ruled out the last case
/// of the matrix that was tried, passing over those that say little.
pub(super) fn highlights(
    subject: &Subject,
    network: &Network,
    findings: &Findings,
) -> Vec<Highlight> {
    if let Some(shown) =
        findings.first().and_then(|(_, evidence)| support(subject, network, evidence))
    {
        return vec![shown];
    }
    let tried =
        findings.0.iter().take_while(|(_, verdict)| !matches!(verdict, Recognition::Yes(_)));
    let shown = tried.map(|(case, verdict)| match verdict {
        Recognition::No(obstruction) => (*case, objection(subject, network, obstruction)),
        _ => (*case, Vec::new()),
    });
    // A lattice or a loop that fails only by a reach or an isolated vertex is a near miss, and worth showing.
    let (near_misses, shown): (Vec<_>, Vec<_>) =
        shown.partition(|(case, _)| matches!(case, Case::UnitGrid | Case::Cycle));
    let last = shown.into_iter().rfind(|(_, highlights)| !highlights.is_empty());
    let highlights = last.into_iter().chain(near_misses).flat_map(|(_, highlights)| highlights);
    highlights.chain(seam(subject, network, findings)).collect()
}

fn seam(subject: &Subject, network: &Network, findings: &Findings) -> Option<Highlight> {
    let (_, Evidence::Loop(cycle)) = findings.first()? else { return None };
    let Witness::Point(edge, at) = cycle.trials(&subject.matrix.costs, 0)?.seam else {
        return None;
    };
    let range = [at - STUB, at + STUB].map(|end| end.clamp(0.0, 1.0));
    Some(Highlight::new("Where the loop is cut").stretches(vec![stretch(
        network,
        edge as usize,
        range,
    )]))
}

fn support(subject: &Subject, network: &Network, evidence: &Evidence) -> Option<Highlight> {
    match evidence {
        Evidence::Grid(grid) => {
            let odd = (0..grid.sides().len()).filter(|&site| grid.sides()[site]);
            Some(Highlight::new("One side of the two-colouring").sites(odd))
        }
        Evidence::Path(_) => {
            let rises = prices(&subject.matrix, evidence)?.into_iter().map(|(point, _)| point);
            Some(Highlight::new("Where the distance rises").stretches(pieces(subject, rises)))
        }
        Evidence::Forest(forest) => {
            let roots = points(network, |vertex| forest.parents()[vertex].is_none());
            Some(Highlight::new("The root of a tree").stretches(roots))
        }
        _ => None,
    }
}

fn objection(subject: &Subject, network: &Network, obstruction: &Obstruction) -> Vec<Highlight> {
    let whole =
        |edges: &[usize]| edges.iter().map(|&edge| stretch(network, edge, [0.0, 1.0])).collect();
    let of_site = |site: usize, what: &str| {
        Highlight::new(format!("{} {what}", subject.instance.id(site))).sites([site])
    };
    let part = |caption: &str, Submatrix { rows, columns }: &Submatrix| {
        let pieces = pieces(subject, rows.iter().map(|&row| Priced::Row(row)));
        Highlight::new(caption).sites(columns.iter().copied()).stretches(pieces)
    };
    vec![match obstruction {
        Obstruction::IsolatedVertex { vertex } => Highlight::new("A vertex on no edge")
            .stretches(points(network, |other| other == *vertex)),
        Obstruction::Radius { site } => of_site(*site, "has a radius outside the unit-grid range"),
        Obstruction::ShortReach { site, edge } => {
            of_site(*site, "misses part of its own edge").stretches(whole(&[*edge]))
        }
        Obstruction::LongReach { site, edge } => {
            of_site(*site, "reaches another edge's midpoint").stretches(whole(&[*edge]))
        }
        Obstruction::Cycle { edges, .. } => Highlight::new("A cycle").stretches(whole(edges)),
        Obstruction::SplitReach { site, pieces } => {
            of_site(*site, "meets the routes more than once").stretches(pieces.concat())
        }
        Obstruction::Fork(fork) => {
            let paths = fork.sites.iter().zip(&fork.stretches);
            let path = |(&site, path): (_, &Vec<Stretch>)| {
                of_site(site, "and its path of the fork").stretches(path.clone())
            };
            return paths.map(path).collect();
        }
        Obstruction::OddSubmatrix(odd) => part("The sites and rows of an odd cycle", odd),
        Obstruction::NotConsecutive { down, .. } => part("Sites whose rows have no order", down),
        _ => return Vec::new(),
    }]
}

fn pieces(subject: &Subject, points: impl Iterator<Item = Priced>) -> Vec<Stretch> {
    points.take(MOST_ROWS).filter_map(|point| subject.piece_at(point)).collect()
}

/// The start of each segment at a vertex that is `wanted`.
fn points(network: &Network, wanted: impl Fn(usize) -> bool) -> Vec<Stretch> {
    let ends = (0..network.segment_count()).flat_map(|segment| [(segment, 0), (segment, 1)]);
    let ends = ends.filter(|&(segment, end)| wanted(network.segment(segment)[end]));
    let stubs = [[0.0, STUB], [1.0 - STUB, 1.0]];
    ends.take(MOST_ROWS).map(|(segment, end)| stretch(network, segment, stubs[end])).collect()
}
