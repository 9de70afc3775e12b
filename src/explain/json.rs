//! The explanation for scripts.
//!
//! Sites are ids. Vertices and edges are counted from 0. A row is its number in a plain matrix,
//! counted from 1, or `[segment, share of the way along it]` on routes.

use serde_json::{Map, Value, json};

use super::Explanation;
use super::cut::OddCycleCut;
use super::findings::{Evidence, Recognition};
use super::subject::Subject;
use super::verdicts::answer;
use crate::certificate::Witness;
use crate::model::Stretch;
use crate::structure::{Obstruction, Order, Submatrix};

pub(super) fn document(explanation: &Explanation) -> Value {
    let Explanation { subject, findings, fractions } = explanation;
    let report = &subject.report;
    let fractions = fractions.as_ref().map(|lp| lp.value + subject.required_cost);
    let tests = findings.0.iter().map(|(case, verdict)| {
        let witness = match verdict {
            Recognition::Yes(evidence) => support(subject, evidence),
            Recognition::No(obstruction) => objection(subject, obstruction),
            Recognition::Gap(gap) => {
                json!({"kind": "gap", "segment": gap.segment(), "range": gap.range()})
            }
            Recognition::Unknown => Value::Null,
        };
        let mut test = json!({"verdict": verdict.word(), "reason": answer(subject, verdict)});
        test["witness"] = witness;
        (case.to_string(), test)
    });
    let mut document = json!({
        "case": explanation.case(),
        "status": report.status(),
        "cost": report.cost(),
        "lower_bound": report.lower_bound(),
        "lp_bound": fractions.or(report.lp_bound()),
        "sites": report.ids(),
    });
    document["tests"] = tests.collect::<Map<_, _>>().into();
    document["cut"] = explanation.cut().map_or(Value::Null, |cut| inequality(subject, &cut));
    document
}

fn inequality(subject: &Subject, cut: &OddCycleCut) -> Value {
    let (sites, coefficients): (Vec<usize>, Vec<usize>) = cut.terms().unzip();
    json!({
        "rows": rows(subject, &cut.cycle.rows),
        "sites": ids(subject, sites),
        "coefficients": coefficients,
        "at_least": cut.at_least(),
    })
}

fn support(subject: &Subject, evidence: &Evidence) -> Value {
    let coloring = |sides: &[bool]| {
        let side = |which| ids(subject, (0..sides.len()).filter(|&site| sides[site] == which));
        json!({"kind": "two-coloring", "sides": [side(false), side(true)]})
    };
    match evidence {
        Evidence::Grid(grid) => coloring(grid.sides()),
        Evidence::Path(path) => json!({"kind": "vertex-order", "vertices": path.vertices()}),
        Evidence::Loop(cycle) => json!({"kind": "vertex-order", "vertices": cycle.vertices()}),
        Evidence::Forest(forest) => json!({"kind": "rooted-forest", "parents": forest.parents()}),
        Evidence::Sides(sides) => coloring(sides),
        Evidence::Order(Order::Rows(order)) => {
            json!({"kind": "row-order", "rows": rows(subject, order)})
        }
        Evidence::Order(Order::Columns(order)) => {
            json!({"kind": "site-order", "sites": ids(subject, order.iter().copied())})
        }
        Evidence::Balanced => json!({"kind": "no-odd-submatrix"}),
    }
}

fn objection(subject: &Subject, obstruction: &Obstruction) -> Value {
    let id = |site: &usize| subject.instance.id(*site);
    match obstruction {
        Obstruction::NoGeometry => json!({"kind": "no-geometry"}),
        Obstruction::Region => json!({"kind": "region"}),
        Obstruction::SeveralWinds => json!({"kind": "several-winds"}),
        Obstruction::NoLattice => json!({"kind": "no-lattice"}),
        Obstruction::OffLattice { vertex } => json!({"kind": "off-lattice", "vertex": vertex}),
        Obstruction::RepeatedVertex { vertices } => {
            json!({"kind": "repeated-vertex", "vertices": vertices})
        }
        Obstruction::NotUnitEdge { edge } => json!({"kind": "not-unit-edge", "edge": edge}),
        Obstruction::IsolatedVertex { vertex } => {
            json!({"kind": "isolated-vertex", "vertex": vertex})
        }
        Obstruction::SiteOffVertex { site } => json!({"kind": "site-off-vertex", "site": id(site)}),
        Obstruction::Radius { site } => json!({"kind": "radius", "site": id(site)}),
        Obstruction::ShortReach { site, edge } => {
            json!({"kind": "short-reach", "site": id(site), "edge": edge})
        }
        Obstruction::LongReach { site, edge } => {
            json!({"kind": "long-reach", "site": id(site), "edge": edge})
        }
        Obstruction::Cycle { vertices, edges } => {
            json!({"kind": "cycle", "vertices": vertices, "edges": edges})
        }
        Obstruction::Junction { vertex } => json!({"kind": "junction", "vertex": vertex}),
        Obstruction::LooseEnd { vertex } => json!({"kind": "loose-end", "vertex": vertex}),
        Obstruction::Disconnected { vertices } => {
            json!({"kind": "disconnected", "vertices": vertices})
        }
        Obstruction::SplitReach { site, pieces } => {
            json!({"kind": "split-reach", "site": id(site), "pieces": stretches(pieces)})
        }
        Obstruction::Fork(fork) => json!({
            "kind": "fork",
            "sites": ids(subject, fork.sites),
            "paths": fork.paths,
            "stretches": stretches(&fork.stretches),
            "meeting": fork.meeting,
        }),
        Obstruction::TooLarge => Value::Null,
        Obstruction::WideRow { row } => json!({
            "kind": "wide-row",
            "row": rows(subject, &[*row])[0],
            "sites": ids(subject, subject.sites_of(*row)),
        }),
        Obstruction::OddSubmatrix(odd) => json!({
            "kind": "odd-submatrix",
            "rows": rows(subject, &odd.rows),
            "sites": ids(subject, odd.columns.iter().copied()),
        }),
        Obstruction::NotConsecutive { down, across } => {
            json!({"kind": "not-consecutive", "down": part(subject, down), "across": part(subject, across)})
        }
    }
}

fn ids(subject: &Subject, sites: impl IntoIterator<Item = usize>) -> Value {
    sites.into_iter().map(|site| subject.instance.id(site)).collect()
}

fn rows(subject: &Subject, rows: &[usize]) -> Value {
    let name = |&row: &usize| match subject.rows[row] {
        Witness::Row(row) => json!(row + 1),
        Witness::Point(segment, at) => json!([segment, at]),
        Witness::Place(wind, x, y) => json!([wind, x, y]),
    };
    rows.iter().map(name).collect()
}

fn part(subject: &Subject, part: &Submatrix) -> Value {
    json!({"rows": rows(subject, &part.rows), "sites": ids(subject, part.columns.iter().copied())})
}

fn stretches(groups: &[Vec<Stretch>]) -> Value {
    let one = |stretch: &Stretch| json!({"segment": stretch.segment(), "range": stretch.range()});
    groups.iter().map(|group| group.iter().map(one).collect::<Value>()).collect()
}
