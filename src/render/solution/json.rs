//! The solution format, version 1.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{Solution, shapes, total_length};
use crate::error::{Error, Result};
use crate::model::{Hole, Network, Question, Stretch};
use crate::plan::{self, Remedy, RoutePart, Section};
use crate::questions::CurvePoint;
use crate::render::wording;
use crate::report::{Component, Coverage, Stage};

/// As `{"name", "rows", "columns", "seconds"}`.
impl Serialize for Stage {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { name, rows, columns, time } = self;
        json!({"name": name, "rows": rows, "columns": columns, "seconds": time.as_secs_f64()})
            .serialize(serializer)
    }
}

pub(super) fn write(solution: &Solution) -> Result<String> {
    let report = solution.report;
    let mut document = json!({
        "format": "routecover-solution",
        "version": 1,
        "status": report.status(),
        "cost": report.cost(),
        "lower_bound": report.lower_bound(),
        "proved_bound": report.proved_bound(),
        "lp_bound": report.lp_bound(),
        "gap": report.gap(),
        "sites": report.ids(),
        "case": report.case(),
        "nodes": report.nodes(),
        "stages": report.stages(),
    });
    add_answer(solution, &mut document);
    document["components"] = report.components().iter().map(component).collect();
    document["uncovered"] = report.uncovered().iter().map(|gap| stretch(solution, gap)).collect();
    document["uncovered_length"] = report.uncovered_length().into();
    let once = solution.instance.network().and_then(|n| plan::length_once(n, report.uncovered()));
    document["uncovered_length_once"] = once.unwrap_or(report.uncovered_length()).into();
    document["uncovered_rows"] = report.uncovered_rows().iter().map(|row| row + 1).collect();
    document["gaps"] = parts(solution, &solution.gaps);
    document["holes"] = report.holes().iter().map(|one| hole(solution, one)).collect();
    document["uncovered_area"] = report.uncovered_area().into();
    let is_points = solution.instance.network().is_some_and(Network::is_points);
    if is_points {
        document["uncovered_points"] = points(solution, &solution.gaps);
    }
    if let Some(routes) = solution.instance.routes().filter(|routes| routes.flight.has_obstacles())
    {
        let (low, zones) = plan::trespasses(routes);
        document["below_clearance"] = parts(solution, &low);
        document["zones_entered"] = zones.iter().map(|zone| zone.name()).collect();
    }
    document["remedy"] = match solution.remedy {
        Some(Remedy::Radius(radius)) => json!({ "radius": radius }),
        Some(Remedy::Factor(factor)) => json!({ "factor": factor }),
        Some(Remedy::Glide { climb, ratio }) => json!({ "climb": climb, "glide_ratio": ratio }),
        None => Value::Null,
    };
    document["sole_cover"] = solution.sole_cover_if_wanted()?.map_or(Value::Null, |sole| {
        let entry = |(id, alone): (&String, &Vec<RoutePart>)| {
            let mut entry = json!({"site": id, "length": total_length(alone), "routes": parts(solution, alone)});
            if is_points {
                entry["points"] = points(solution, alone);
            }
            entry
        };
        report.ids().iter().zip(sole).map(entry).collect()
    });
    document["input"] = input(solution);
    let text = serde_json::to_string_pretty(&document);
    Ok(text.map_err(|error| Error::internal(error.to_string()))? + "\n")
}

/// The keys of the other questions.
fn add_answer(solution: &Solution, document: &mut Value) {
    let report = solution.report;
    match report.question() {
        Question::Cheapest => {}
        Question::Backup(spares) => document["backup"] = spares.into(),
        Question::Budget(budget) | Question::LeastRadius(budget) => {
            document["budget"] = budget.into()
        }
        Question::Share(share) => document["share"] = share.into(),
    }
    if let Some([covered, total]) = report.covered {
        document["covered"] = covered.into();
        document["covered_share"] = report.covered_share().into();
        document["total"] = total.into();
    }
    solution.add_defence(document);
    if let Some(coverage) = report.coverage() {
        add_coverage(coverage, document);
        document["proved_covered_bound"] = coverage.proved_bound.into();
        document["total"] = coverage.total.into();
    }
    if let Some(least) = report.least_radius() {
        document["radius"] = least.radius.into();
        document["radius_bound"] = least.bound.into();
        document["proved_radius_bound"] = least.proved_bound.into();
    }
    let entry = |point: &CurvePoint| {
        let sites: Vec<&str> = point.sites.iter().map(|&site| solution.instance.id(site)).collect();
        let mut entry = json!({"budget": point.budget, "status": point.status, "cost": point.cost, "sites": sites});
        add_coverage(point.coverage, &mut entry);
        entry
    };
    if let Some(curve) = solution.curve {
        document["curve"] = curve.points().iter().map(entry).collect();
    }
}

fn add_coverage(coverage: Coverage, entry: &mut Value) {
    entry["covered"] = coverage.covered.into();
    entry["covered_bound"] = coverage.bound.into();
    entry["covered_share"] = coverage.share().into();
}

fn component(component: &Component) -> Value {
    let Component { case, method, rows, columns, nodes } = component;
    json!({"case": case, "method": method, "rows": rows, "columns": columns, "nodes": nodes})
}

fn stretch(solution: &Solution, stretch: &Stretch) -> Value {
    let entry = json!({
        "segment": stretch.segment(),
        "route": solution.instance.network().and_then(|n| n.route_name(stretch.segment())),
        "range": stretch.range(),
        "start": stretch.start(),
        "end": stretch.end(),
        "length": stretch.length(),
    });
    with_causes(solution, entry, &stretch.clone().into())
}

fn hole(solution: &Solution, hole: &Hole) -> Value {
    let winds = solution.instance.routes().map(|routes| wording::wind_names(routes, hole.winds()));
    json!({
        "polygon": shapes::outline(hole),
        "area": hole.area(),
        "point": hole.point(),
        "winds": winds,
        "reached_by": hole.reached_by(),
    })
}

/// Adds to a gap's entry what [`Solution::causes`] has to say.
fn with_causes(solution: &Solution, mut entry: Value, gap: &Section) -> Value {
    solution.causes(gap).into_iter().for_each(|(key, value)| entry[key] = value);
    entry
}

fn points(solution: &Solution, parts: &[RoutePart]) -> Value {
    let stretches = parts.iter().flat_map(RoutePart::sections).flat_map(Section::stretches);
    let mut stretches: Vec<&Stretch> = stretches.collect();
    stretches.sort_by_key(|stretch| stretch.segment());
    let point = |stretch: &Stretch| {
        let name = solution.instance.network().and_then(|n| n.route_name(stretch.segment()));
        with_causes(
            solution,
            json!({"index": stretch.segment(), "name": name, "position": stretch.start()}),
            &stretch.clone().into(),
        )
    };
    stretches.into_iter().map(point).collect()
}

fn parts(solution: &Solution, parts: &[RoutePart]) -> Value {
    let section = |s: &Section| {
        with_causes(solution, json!({"start": s.start(), "end": s.end(), "length": s.length()}), s)
    };
    let part = |part: &RoutePart| {
        let mut entry = json!({"route": part.route(), "length": part.length()});
        entry["sections"] = part.sections().iter().map(section).collect();
        entry
    };
    parts.iter().map(part).collect()
}

fn input(solution: &Solution) -> Value {
    let network = solution.instance.network();
    json!({
        "sites": solution.instance.site_count(),
        "vertices": network.map(|network| network.vertices().len()),
        "edges": network.map(|network| network.edges().len()),
        "length_unit": network.and_then(|network| network.earth()).map(|_| "m"),
        "winds": solution.instance.winds().iter().map(ToString::to_string).collect::<Vec<_>>(),
        "glide": solution.instance.glide().map(|glide| {
            let is_checked = solution.instance.terrain().is_some();
            let mut entry = json!({"ratio": glide.ratio(), "margin": glide.margin(), "terrain_checked": is_checked});
            if is_checked {
                entry["clearance"] = glide.clearance().into();
            }
            entry
        }),
        "notes": solution.source.map_or(&[][..], |source| source.notes()),
        "hints": solution.source.map_or(&[][..], |source| source.hints()),
    })
}
