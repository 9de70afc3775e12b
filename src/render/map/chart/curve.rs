//! Coverage against budget.

use super::Chart;
use crate::model::{Instance, Question};
use crate::questions::Curve;
use crate::render::map::layer::{CHOSEN, HIGHLIGHTS, MUTED};
use crate::render::text::number;
use crate::render::{Point, answer, wording};
use crate::report::{Coverage, Report, Status};

/// Where a limit left a gap, a dashed line shows the bound. The budget of the `report` is marked.
pub(in crate::render::map) fn curve(
    instance: &Instance,
    curve: &Curve,
    report: Option<&Report>,
) -> Chart {
    let asked = report.and_then(|report| match (report.question(), report.coverage()) {
        (Question::Budget(budget), Some(coverage)) => Some((budget, coverage)),
        _ => None,
    });
    let most = curve
        .points()
        .iter()
        .map(|point| point.budget)
        .chain(asked.map(|asked| asked.0))
        .fold(0.0, f64::max);
    let label = |axis, value: f64| {
        if axis == 0 { number(value) } else { format!("{}%", number(100.0 * value)) }
    };
    let mut chart =
        Chart::new("The share covered, against the budget", [[0.0, most], [0.0, 1.0]], label);
    let line = |chart: &Chart, value: fn(Coverage) -> Coverage| -> Vec<Point> {
        curve
            .points()
            .iter()
            .map(|point| chart.pixel([point.budget, value(point.coverage).share()]))
            .collect()
    };
    if curve.points().iter().any(|point| point.status != Status::Optimal) {
        let bounds = line(&chart, |coverage| Coverage { covered: coverage.bound, ..coverage });
        chart.path(
            &bounds,
            &format!(r#"stroke="{MUTED}" stroke-width="1.5" stroke-dasharray="5 4""#),
            "No plan covers more",
        );
    }
    let pixels = line(&chart, |coverage| coverage);
    chart.path(&pixels, &format!(r#"stroke="{CHOSEN}" stroke-width="2""#), "");
    let tip = |budget: f64, coverage: Coverage| {
        format!(
            "{} covers {} ({})",
            number(budget),
            answer::amount(instance, coverage.covered),
            answer::percent(coverage.share())
        )
    };
    for (point, pixel) in curve.points().iter().zip(pixels) {
        chart.dot(
            pixel,
            CHOSEN,
            &format!(
                "{} with {}",
                tip(point.budget, point.coverage),
                wording::count(point.sites.len(), "site")
            ),
        );
    }
    if let Some((budget, coverage)) = asked {
        chart.dot(
            chart.pixel([budget, coverage.share()]),
            HIGHLIGHTS[0],
            &format!("This plan: {}", tip(budget, coverage)),
        );
    }
    chart
}
