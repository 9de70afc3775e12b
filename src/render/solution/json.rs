//! The solution format, version 1.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{Solution, total_length};
use crate::error::{Error, Result};
use crate::model::Stretch;
use crate::plan::{self, Remedy, RoutePart, Section};
use crate::report::{Component, Stage};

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
    document["components"] = report.components().iter().map(component).collect();
    document["uncovered"] = report.uncovered().iter().map(|gap| stretch(solution, gap)).collect();
    document["uncovered_length"] = report.uncovered_length().into();
    let once = solution.instance.network().and_then(|n| plan::length_once(n, report.uncovered()));
    document["uncovered_length_once"] = once.unwrap_or(report.uncovered_length()).into();
    document["uncovered_rows"] = report.uncovered_rows().iter().map(|row| row + 1).collect();
    document["gaps"] = parts(&solution.gaps);
    document["remedy"] = match solution.remedy {
        Some(Remedy::Radius(radius)) => json!({ "radius": radius }),
        Some(Remedy::Factor(factor)) => json!({ "factor": factor }),
        None => Value::Null,
    };
    document["sole_cover"] = solution.sole_cover_if_wanted()?.map_or(Value::Null, |sole| {
        let entry = |(id, alone): (&String, &Vec<RoutePart>)| {
            json!({"site": id, "length": total_length(alone), "routes": parts(alone)})
        };
        report.ids().iter().zip(sole).map(entry).collect()
    });
    document["input"] = input(solution);
    let text = serde_json::to_string_pretty(&document);
    Ok(text.map_err(|error| Error::internal(error.to_string()))? + "\n")
}

fn component(component: &Component) -> Value {
    let Component { case, method, rows, columns, nodes } = component;
    json!({"case": case, "method": method, "rows": rows, "columns": columns, "nodes": nodes})
}

fn stretch(solution: &Solution, stretch: &Stretch) -> Value {
    json!({
        "segment": stretch.segment(),
        "route": solution.instance.network().and_then(|n| n.route_name(stretch.segment())),
        "range": stretch.range(),
        "start": stretch.start(),
        "end": stretch.end(),
        "length": stretch.length(),
    })
}

fn parts(parts: &[RoutePart]) -> Value {
    let section = |s: &Section| json!({"start": s.start(), "end": s.end(), "length": s.length()});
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
        "notes": solution.source.map_or(&[][..], |source| source.notes()),
        "hints": solution.source.map_or(&[][..], |source| source.hints()),
    })
}
