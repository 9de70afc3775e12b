//! Charts that go under a map.

mod curve;
mod profile;

pub(super) use curve::curve;

pub(super) use profile::profiles;

use std::fmt::Write;

use super::frame::{WIDTH, round_size};
use super::layer::{GRID, INK, MUTED};
use crate::render::Point;
use crate::render::text::xml;

/// The left, right, top and bottom of the plot, in pixels.
const PLOT: [f64; 4] = [76.0, WIDTH - 28.0, 36.0, 216.0];

/// A picture as wide as the map.
pub(super) struct Chart {
    pub(super) height: f64,
    pub(super) svg: String,
    /// The least and the greatest x, then y.
    ranges: [Point; 2],
}

impl Chart {
    /// A title and a grid. `label` names a value on an axis.
    fn new(title: &str, ranges: [Point; 2], label: impl Fn(usize, f64) -> String) -> Self {
        let ranges = ranges
            .map(|[low, high]| [low, if high > low { high } else { low + low.abs().max(1.0) }]);
        let mut chart = Self { height: PLOT[3] + 30.0, svg: String::new(), ranges };
        chart.text([20.0, 20.0], title, r#"font-size="14" font-weight="700""#);
        let grey =
            |anchor: &str| format!(r#"font-size="11" fill="{MUTED}" text-anchor="{anchor}""#);
        for (axis, [low, high]) in ranges.into_iter().enumerate() {
            let step = round_size((high - low) / [5.0, 3.0][axis]);
            let ticks = (0..20).map(|tick| ((low / step).ceil() + f64::from(tick)) * step);
            for value in ticks.take_while(|&value| value <= high) {
                let [x, y] = chart.pixel([value; 2]);
                let (line, at, anchor) = match axis {
                    0 => ([[x, PLOT[2]], [x, PLOT[3]]], [x, PLOT[3] + 16.0], "middle"),
                    _ => ([[PLOT[0], y], [PLOT[1], y]], [PLOT[0] - 8.0, y + 4.0], "end"),
                };
                chart.path(&line, &format!(r#"stroke="{GRID}""#), "");
                chart.text(at, &label(axis, value), &grey(anchor));
            }
        }
        chart
    }

    fn pixel(&self, point: Point) -> Point {
        let [x, y] = [0, 1]
            .map(|k| (point[k] - self.ranges[k][0]) / (self.ranges[k][1] - self.ranges[k][0]));
        [PLOT[0] + x * (PLOT[1] - PLOT[0]), PLOT[3] - y * (PLOT[3] - PLOT[2])]
    }

    /// A line through pixels, with what hovering over it shows.
    fn path(&mut self, pixels: &[Point], attributes: &str, tip: &str) {
        let points: Vec<String> = pixels.iter().map(|[x, y]| format!("{x:.1} {y:.1}")).collect();
        let fill = if attributes.contains("fill=") { "" } else { r#" fill="none""# };
        let tip =
            if tip.is_empty() { String::new() } else { format!("<title>{}</title>", xml(tip)) };
        let _ = writeln!(
            self.svg,
            r#"<path d="M{}"{fill} {attributes}>{tip}</path>"#,
            points.join(" ")
        );
    }

    fn dot(&mut self, pixel: Point, colour: &str, tip: &str) {
        self.path(
            &[pixel; 2],
            &format!(r#"stroke="{colour}" stroke-width="8" stroke-linecap="round""#),
            tip,
        );
    }

    fn text(&mut self, [x, y]: Point, text: &str, attributes: &str) {
        let _ =
            writeln!(self.svg, r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{}</text>"#, xml(text));
    }

    /// The chart as an element, so many pixels down an image, or by itself on a page.
    pub(super) fn element(&self, top: Option<f64>) -> String {
        let Self { height, svg, .. } = self;
        let place = top
            .map(|top| format!(r#" y="{top}" width="{WIDTH}" height="{height}""#))
            .unwrap_or_default();
        format!("<svg{place} viewBox=\"0 0 {WIDTH} {height}\" fill=\"{INK}\">\n{svg}</svg>\n")
    }
}
