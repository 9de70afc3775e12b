//! A scene as SVG.

use std::fmt::Write;

use super::frame::{WIDTH, round_size};
use super::labels::CHARACTER_WIDTH;
use super::layer::{GRID, INK, MUTED, PAPER};
use super::scene::Scene;
use super::typesetting;
use crate::render::text::{plain, xml, xml_lines};
use crate::render::wording;

const PADDING: f64 = 20.0;
const LINE_HEIGHT: f64 = 22.0;
const LONGEST_SCALE_BAR: f64 = 150.0;

/// The heading, the map, then the legend and the scale bar.
pub(super) fn image(scene: &Scene) -> String {
    let (heading, top) = heading(scene);
    let bottom = top + scene.frame.height;
    let (legend, height) = legend(scene, bottom + PADDING / 2.0);
    let (credit, mut height) = credit(scene, height);
    let mut charts = String::new();
    for chart in &scene.charts {
        charts += &chart.element(Some(height));
        height += chart.height;
    }
    let map_height = scene.frame.height;
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" width="{WIDTH}" height="{height}" font-family="system-ui, Helvetica, Arial, sans-serif" font-size="13" fill="{INK}">
<rect width="{WIDTH}" height="{height}" fill="#fff"/>
{heading}<svg y="{top}" width="{WIDTH}" height="{map_height}">
<rect width="{WIDTH}" height="{map_height}" fill="{PAPER}" stroke="{GRID}"/>
{}</svg>
{legend}{}{credit}{charts}</svg>
"##,
        drawing(scene),
        scale_bar(scene, bottom + PADDING),
    )
}

/// The layers and the labels, in the frame's pixels.
pub(super) fn drawing(scene: &Scene) -> String {
    let mut svg = String::new();
    svg += "<g stroke-linecap=\"round\" stroke-linejoin=\"round\" fill-rule=\"evenodd\">\n";
    for layer in &scene.layers {
        let _ = writeln!(svg, r#"<g data-layer="{}" {}>"#, layer.name, layer.style.attributes());
        svg += layer.image.as_deref().unwrap_or_default();
        for mark in &layer.marks {
            let site = mark.site.map(|site| format!(r#" data-site="{site}""#)).unwrap_or_default();
            let _ = write!(svg, r#"<path{site} d="{}""#, mark.path);
            let _ = match mark.tip.as_str() {
                "" => writeln!(svg, "/>"),
                tip => writeln!(svg, "><title>{}</title></path>", xml_lines(tip)),
            };
        }
        svg += "</g>\n";
    }
    svg.extend(scene.lettering.iter().map(typesetting::group));
    svg + "</g>\n"
}

/// The credit below the legend, and where it ends.
fn credit(scene: &Scene, top: f64) -> (String, f64) {
    let text = scene.credit;
    let y = top + 4.0;
    if text.is_empty() {
        return (String::new(), top);
    }
    let line =
        format!(r#"<text x="{PADDING}" y="{y}" font-size="11" fill="{MUTED}">{text}</text>"#);
    (line + "\n", y + PADDING / 2.0)
}

/// The title and the summary, and where they end.
fn heading(scene: &Scene) -> (String, f64) {
    let title =
        (!scene.title.is_empty()).then_some((scene.title, r#" font-size="19" font-weight="700""#));
    let summary = scene.summary.iter().map(|line| (line.as_str(), r#" font-size="14""#));
    let mut svg = String::new();
    let mut y = PADDING / 2.0;
    for (line, font) in title.into_iter().chain(summary) {
        y += LINE_HEIGHT;
        let _ = writeln!(svg, r#"<text x="{PADDING}" y="{y}"{font}>{}</text>"#, xml(line));
    }
    let end = if svg.is_empty() { 0.0 } else { y + 0.8 * PADDING };
    (svg, end)
}

/// The entries flow in rows that leave room for the scale bar. Returns where they end.
fn legend(scene: &Scene, top: f64) -> (String, f64) {
    let mut svg = String::new();
    let mut x = PADDING;
    let mut y = top + 4.0;
    for layer in scene.legend() {
        let caption = plain(&layer.caption);
        let width = (44.0 + caption.chars().count() as f64 * CHARACTER_WIDTH * 11.5).round();
        if x > PADDING && x + width > WIDTH - LONGEST_SCALE_BAR - 2.0 * PADDING {
            x = PADDING;
            y += LINE_HEIGHT;
        }
        let swatch = layer.style.swatch();
        let caption = xml_lines(&caption);
        let _ = writeln!(
            svg,
            r#"<g transform="translate({x} {y})">{swatch}<text x="30" y="12.5">{caption}</text></g>"#
        );
        x += width;
    }
    (svg, y + LINE_HEIGHT + PADDING / 2.0)
}

fn scale_bar(scene: &Scene, y: f64) -> String {
    let (pixel, holds) = scene.pixel;
    let length = round_size(LONGEST_SCALE_BAR * pixel);
    let right = WIDTH - PADDING;
    let width = length / pixel;
    format!(
        r#"<path d="M{right} {}v5h-{width:.1}v-5" fill="none" stroke="{INK}" stroke-width="1.5"/>
<text x="{right}" y="{y}" text-anchor="end" font-size="12">{}{holds}</text>
"#,
        y + 5.0,
        wording::length(scene.network, length),
    )
}
