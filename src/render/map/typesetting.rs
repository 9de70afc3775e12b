//! Labels as SVG. Their offsets are in ems, so that a page keeps them as it zooms.

use std::fmt::Write;

use super::labels::{FONT_SIZE, Kind, Label};
use super::layer::{INK, MUTED, PAPER, QUIET, TOWN};
use super::lettering::Lettering;
use crate::render::text::xml_lines;

/// Pixels from the baseline to the bottom of a label.
const DESCENT: f64 = 2.0;

/// Pixels from a chosen site to the start of the line that leads to its label.
const LEADER_GAP: f64 = 5.0;

pub(super) fn group(Lettering { kind, zooms, labels }: &Lettering) -> String {
    let halo = format!(r#"stroke="{PAPER}" stroke-width="3" paint-order="stroke""#);
    let look = match kind {
        Kind::Grid => format!(r#"fill="{MUTED}" opacity="0.8" {halo}"#),
        Kind::Town => format!(r#"fill="{TOWN}" font-style="italic" {halo}"#),
        Kind::Route => format!(r#"fill="{INK}" font-style="italic" {halo}"#),
        Kind::Minor => format!(r#"fill="{QUIET}" {halo}"#),
        Kind::Site => format!(r#"fill="{INK}" font-weight="600" {halo}"#),
    };
    let mut svg = format!(r#"<g class="labels" font-size="{FONT_SIZE}" {look}"#);
    for (name, zoom) in ["zoom", "until"].into_iter().zip(zooms) {
        svg.extend(zoom.map(|zoom| format!(r#" data-{name}="{zoom}""#)));
    }
    svg += ">\n";
    if *kind == Kind::Town {
        let dots: String =
            labels.iter().map(|Label { at: [x, y], .. }| format!("M{x} {y}h0")).collect();
        let _ =
            writeln!(svg, r#"<path class="towns" d="{dots}" stroke="{TOWN}" stroke-width="4"/>"#);
    }
    svg.extend(labels.iter().map(text));
    svg.extend(labels.iter().filter(|label| label.has_leader()).map(leader));
    svg + "</g>\n"
}

fn text(label: &Label) -> String {
    let Label { at: [x, y], offset: [along, _], angle, .. } = *label;
    let side = match along {
        0.0 => r#" text-anchor="middle""#.to_owned(),
        ..0.0 => format!(r#" dx="{}" text-anchor="end""#, ems(along)),
        _ => format!(r#" dx="{}""#, ems(along)),
    };
    let down = ems(label.bounds()[1][1] - DESCENT);
    let turn = (angle != 0.0).then(|| format!(r#" transform="rotate({angle} {x} {y})""#));
    let (turn, text) = (turn.unwrap_or_default(), xml_lines(&label.text));
    format!("<text x=\"{x}\" y=\"{y}\"{side} dy=\"{down}\"{turn}>{text}</text>\n")
}

fn leader(&Label { at: [x, y], offset, kind, .. }: &Label) -> String {
    let (gap, colour) = if kind == Kind::Site { (LEADER_GAP, INK) } else { (2.0, QUIET) };
    let length = offset[0].hypot(offset[1]);
    let [[x1, y1], [x2, y2]] = [gap, length - 1.0].map(|far| offset.map(|x| ems(x * far / length)));
    format!(
        r#"<line transform="translate({x} {y})" x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" stroke="{colour}" stroke-width="0.8" vector-effect="non-scaling-stroke"/>
"#
    )
}

fn ems(pixels: f64) -> String {
    format!("{}em", (100.0 * pixels / FONT_SIZE).round() / 100.0)
}
