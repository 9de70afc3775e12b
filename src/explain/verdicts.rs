//! Each test's question, and its answer in words.

use super::findings::{Evidence, Recognition};
use super::page::{count, list};
use super::subject::Subject;
use crate::certificate::Witness;
use crate::model::Stretch;
use crate::report::Case;
use crate::structure::{Fork, Obstruction, Order, Submatrix};

pub(super) fn question(case: Case) -> &'static str {
    match case {
        Case::UnitGrid => {
            "Are the routes unit steps between distinct points of a square lattice, with every \
             vertex on an edge and every site on a vertex? And does each site reach its own edges \
             whole, but no other edge's midpoint? A ball is judged by its radius alone, which must \
             be at least 1 and less than √(5/4) = 1.118…, whatever edges are near it."
        }
        Case::Path => "Are the routes one simple path, which no site meets in more than one piece?",
        Case::ForkFree => {
            "Are the routes free of cycles, with no site meeting them in more than one piece and no \
             two sites forking? Two sites fork if a path between two points that only the first of \
             them reaches meets a path between two points that only the second reaches."
        }
        Case::Bipartite => {
            "Has each row at most two sites, and can the sites be put on two sides so that no row \
             has two from the same side?"
        }
        Case::ConsecutiveOnes => {
            "Can the rows be ordered so that each site's ones form an unbroken run, or the sites so \
             that each row's do?"
        }
        Case::Cycle => {
            "Are the routes one closed loop, which no site meets in more than one piece? Vertices \
             with the same coordinates count as one."
        }
        Case::Balanced | Case::General => {
            "Is the matrix free of odd cycles: square submatrices of odd order with two ones in each \
             row and column?"
        }
    }
}

pub(super) fn answer(subject: &Subject, verdict: &Recognition) -> String {
    match verdict {
        Recognition::Yes(evidence) => format!("Yes. {}", support(subject, evidence)),
        Recognition::No(obstruction) => format!("No: {}.", objection(subject, obstruction)),
        Recognition::Gap(gap) => format!(
            "No, but only because of a gap: no site reaches the routes {}.",
            subject.gap([gap.start(), gap.end()])
        ),
        Recognition::Unknown => {
            "Unknown. The test used up the time or the memory that it is allowed, and found nothing. \
             That counts as a no."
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
            "Colour the vertices like a chessboard, and every edge joins the two colours. That puts \
             the sites on two sides. {}",
            sides(grid.sides())
        ),
        Evidence::Path(path) => format!("Its vertices in order are {}.", numbers(path.vertices())),
        Evidence::Loop(cycle) => {
            format!("It goes round the vertices {}.", numbers(cycle.vertices()))
        }
        Evidence::Forest(forest) => {
            let parents = forest.parents();
            let roots = (0..parents.len()).filter(|&vertex| parents[vertex].is_none());
            let trees = count(roots.clone().count(), "tree");
            format!(
                "They form {trees}, rooted at {}.",
                list(roots.map(|root| subject.vertex(root)))
            )
        }
        Evidence::Sides(_) | Evidence::Order(_) if subject.rows.is_empty() => {
            "There is no row.".to_owned()
        }
        Evidence::Sides(colors) => sides(colors),
        Evidence::Order(Order::Rows(rows)) => format!("Order the rows {}.", subject.row_list(rows)),
        Evidence::Order(Order::Columns(sites)) => {
            format!("Order the sites {}.", subject.sites(sites.iter().copied()))
        }
        Evidence::Balanced => {
            "It has none, so fractions of sites cannot cover its rows for less than whole ones."
                .into()
        }
    }
}

fn objection(subject: &Subject, obstruction: &Obstruction) -> String {
    let site = |site: &usize| subject.site(*site);
    let vertex = |vertex: &usize| subject.vertex(*vertex);
    match obstruction {
        Obstruction::NoGeometry => "this is a plain matrix, without routes".to_owned(),
        Obstruction::Region => "there are areas or a buffer to cover".to_owned(),
        Obstruction::SeveralWinds => {
            "there are several winds, and a site meets the routes anew in each".to_owned()
        }
        Obstruction::NoLattice => {
            "a lattice needs a flat space of two or more dimensions".to_owned()
        }
        Obstruction::OffLattice { vertex } => off_lattice(subject, *vertex),
        Obstruction::RepeatedVertex { vertices: [a, b] } => {
            format!("vertex v{b} is at the same place as {}", vertex(a))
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
            format!(
                "site {} misses part of one of its own edges, {}",
                site(short),
                subject.edge(*edge)
            )
        }
        Obstruction::LongReach { site: long, edge } => {
            format!(
                "site {} reaches the midpoint of {}, which is not its own",
                site(long),
                subject.edge(*edge)
            )
        }
        Obstruction::Cycle { vertices, .. } => {
            format!("the routes have a cycle, through the vertices {}", numbers(vertices))
        }
        Obstruction::Junction { vertex: at } => format!("the routes branch at {}", vertex(at)),
        Obstruction::LooseEnd { vertex: at } => format!("the routes end at {}", vertex(at)),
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
        Obstruction::TooLarge => "the test does not fit in memory".to_owned(),
        Obstruction::WideRow { row } => {
            let at = subject.where_is(*row);
            let size = subject.sites_of(*row).count();
            let names = subject.sites(subject.sites_of(*row));
            format!("row {}{at} has {size} sites ({names})", subject.row(*row))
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
    format!("vertex v{vertex} has the coordinate {fraction:?}, which is not a whole number")
}

/// Shows the radius in full, as rounding could make it look within the range.
fn radius(subject: &Subject, site: usize) -> String {
    let radius = subject.instance.sites().and_then(|sites| sites[site].reach().radius());
    let radius = radius.unwrap_or_default();
    let fault = match radius {
        ..1.0 => "which is less than 1",
        _ if radius * radius < 1.25 => "which the allowance of one part in 10⁹ takes to √(5/4)",
        _ => {
            "which is not less than √(5/4), the distance to the nearest midpoint that another \
              edge of the lattice can have"
        }
    };
    format!("site {} has radius {radius}, {fault}", subject.site(site))
}

fn describe_fork(subject: &Subject, fork: &Fork) -> String {
    let [a, b] = fork.sites.map(|site| subject.site(site));
    let [first, second] = [0, 1].map(|side| {
        let path = &fork.paths[side];
        let stretches = &fork.stretches[side];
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
    list(vertices.iter().map(|vertex| format!("v{vertex}")))
}
