//! Each test's question, and its answer in words.

use super::findings::{Evidence, Verdict};
use super::page::{count, list, number};
use super::subject::Subject;
use crate::certificate::Witness;
use crate::model::Stretch;
use crate::report::Case;
use crate::structure::{Fork, Obstruction, Order, Submatrix};

pub(super) fn question(case: Case) -> &'static str {
    match case {
        Case::UnitGrid => {
            "Are the routes unit steps of a square lattice, with each site on a vertex and reaching \
             its own edges whole, but no other edge's midpoint?"
        }
        Case::Path => "Are the routes one simple path, which each site meets in one piece?",
        Case::ForkFree => {
            "Are the routes free of cycles, with each site meeting them in one piece and no two \
             sites forking? Two sites fork if a path between two points of the first alone meets a \
             path between two points of the second alone."
        }
        Case::Bipartite => {
            "Has each row at most two sites, and can the sites be put on two sides so that no row \
             has two from the same side?"
        }
        Case::ConsecutiveOnes => {
            "Can the rows be ordered so that each site's ones form an unbroken run, or the sites so \
             that each row's do?"
        }
        Case::Balanced | Case::General => {
            "Is the matrix free of odd cycles: square submatrices of odd order with two ones in each \
             row and column?"
        }
    }
}

pub(super) fn answer(subject: &Subject, verdict: &Verdict) -> String {
    match verdict {
        Verdict::Yes(evidence) => format!("Yes. {}", support(subject, evidence)),
        Verdict::No(obstruction) => format!("No: {}.", objection(subject, obstruction)),
        Verdict::Unknown => {
            "Unknown. The search for one can take exponential time, and it used up \
                             its budget with none found. The solver goes on as if there were one."
                .to_owned()
        }
    }
}

fn support(subject: &Subject, evidence: &Evidence) -> String {
    let sides = |sides: &[bool]| {
        let side = |which| subject.sites((0..sides.len()).filter(|&site| sides[site] == which));
        format!("On one side: {}. On the other: {}.", side(false), side(true))
    };
    match evidence {
        Evidence::Grid(grid) => format!(
            "Colour the sites like a chessboard, and every edge joins the two colours. {}",
            sides(grid.sides())
        ),
        Evidence::Path(path) => format!("Its vertices in order are {}.", numbers(path.vertices())),
        Evidence::Forest(forest) => {
            let parents = forest.parents();
            let roots = (0..parents.len()).filter(|&vertex| parents[vertex].is_none());
            let trees = count(roots.clone().count(), "tree");
            format!(
                "They form {trees}, rooted at {}.",
                list(roots.map(|root| subject.vertex(root)))
            )
        }
        Evidence::Sides(colors) => sides(colors),
        Evidence::Order(Order::Rows(rows)) => format!("Order the rows {}.", subject.row_list(rows)),
        Evidence::Order(Order::Columns(sites)) => {
            format!("Order the sites {}.", subject.sites(sites.iter().copied()))
        }
        Evidence::Balanced => {
            "It has none, so the linear program has a whole-number optimum.".into()
        }
    }
}

fn objection(subject: &Subject, obstruction: &Obstruction) -> String {
    let site = |site: &usize| subject.site(*site);
    let vertex = |vertex: &usize| subject.vertex(*vertex);
    match obstruction {
        Obstruction::NoGeometry => "this is a plain matrix, without routes".to_owned(),
        Obstruction::NoLattice => {
            "a lattice needs a flat space of two or more dimensions".to_owned()
        }
        Obstruction::OffLattice { vertex } => off_lattice(subject, *vertex),
        Obstruction::RepeatedVertex { vertices: [a, b] } => {
            format!("vertex {b} is at the same place as {}", vertex(a))
        }
        Obstruction::NotUnitEdge { edge } => {
            format!("{} is not one step along an axis", subject.edge(*edge))
        }
        Obstruction::IsolatedVertex { vertex: alone } => {
            format!("{} lies on no edge, so covering the edges need not cover it", vertex(alone))
        }
        Obstruction::SiteOffVertex { site: off } => {
            format!("site {} is not on a vertex", site(off))
        }
        Obstruction::Radius { site } => radius(subject, *site),
        Obstruction::ShortReach { site: short, edge } => {
            format!("site {} misses part of {}", site(short), subject.edge(*edge))
        }
        Obstruction::LongReach { site: long, edge } => {
            format!("site {} reaches the midpoint of {}", site(long), subject.edge(*edge))
        }
        Obstruction::Cycle { vertices, .. } => {
            format!("the routes have a cycle, through the vertices {}", numbers(vertices))
        }
        Obstruction::Junction { vertex: at } => format!("the routes branch at {}", vertex(at)),
        Obstruction::Disconnected { vertices: [a, b] } => {
            format!("no route leads from {} to {}", vertex(a), vertex(b))
        }
        Obstruction::SplitReach { site: split, pieces } => format!(
            "site {} meets the routes in {} separate pieces, around {}",
            site(split),
            pieces.len(),
            list(pieces.iter().filter_map(|piece| Some(middle(subject, piece.first()?))))
        ),
        Obstruction::Fork(fork) => describe_fork(subject, fork),
        Obstruction::WideRow { row } => {
            let sites = &subject.matrix.rows[*row];
            let names = subject.sites(sites.iter().map(|&site| site as usize));
            format!("row {} has {} sites ({names})", subject.row(*row), sites.len())
        }
        Obstruction::OddSubmatrix(odd) => {
            format!("{} form an odd cycle of order {}", part(subject, odd), odd.rows.len())
        }
        Obstruction::NotConsecutive { down, across } => format!(
            "no order of the rows works even for {}, and no order of the sites for {}",
            part(subject, down),
            part(subject, across)
        ),
    }
}

/// Shows the coordinate in full, as rounding could make it look whole.
fn off_lattice(subject: &Subject, vertex: usize) -> String {
    let point = subject.instance.network().map_or(&[][..], |network| network.vertex(vertex));
    let fraction = point.iter().find(|x| x.fract() != 0.0).copied().unwrap_or_default();
    format!("vertex {vertex} has the coordinate {fraction:?}, which is not a whole number")
}

fn radius(subject: &Subject, site: usize) -> String {
    let radius = subject.instance.sites().and_then(|sites| sites[site].reach().radius());
    let radius = radius.unwrap_or_default();
    let fault = match radius < 1.0 {
        true => "below 1 it misses part of its own edges",
        false => "from √(5/4) = 1.118… on, a ball can reach the midpoint of another edge",
    };
    format!("site {} has radius {}, and {fault}", subject.site(site), number(radius))
}

fn describe_fork(subject: &Subject, fork: &Fork) -> String {
    let [a, b] = fork.sites.map(|site| subject.site(site));
    let [first, second] = [0, 1].map(|side| {
        let (path, stretches) = (&fork.paths[side], &fork.stretches[side]);
        let ends = [(stretches.first(), path.first()), (stretches.last(), path.last())];
        let [from, to] =
            ends.map(|(stretch, outer)| tip(subject, stretch, outer).unwrap_or_default());
        format!("from {from} to {to}")
    });
    format!(
        "sites {a} and {b} fork. The path {first} has ends that {a} reaches and {b} does not, the \
         path {second} has ends that {b} reaches and {a} does not, and both pass through {}",
        subject.vertex(fork.meeting)
    )
}

/// The end of a stretch that points toward the vertex `outer` of its edge.
fn tip(subject: &Subject, stretch: Option<&Stretch>, outer: Option<&usize>) -> Option<String> {
    let stretch = stretch?;
    let [first, _] = subject.instance.network()?.segment(stretch.segment());
    Some(subject.coordinates(if first == *outer? { stretch.start() } else { stretch.end() }))
}

fn middle(subject: &Subject, stretch: &Stretch) -> String {
    let [from, to] = stretch.range();
    subject.place(Witness::Point(stretch.segment() as u32, (from + to) / 2.0))
}

fn part(subject: &Subject, part: &Submatrix) -> String {
    let sites = subject.sites(part.columns.iter().copied());
    format!("the rows {} with the sites {sites}", subject.row_list(&part.rows))
}

fn numbers(vertices: &[usize]) -> String {
    list(vertices.iter().map(usize::to_string))
}
