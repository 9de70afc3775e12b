//! A scene as one page, whose policy lets it load nothing.

use super::frame::WIDTH;
use super::layer::Layer;
use super::scene::{Medium, Scene};
use super::{Map, svg};
use crate::error::Result;
use crate::render::text::xml_lines;

const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = include_str!("page.js");
const PRINTING: &str = include_str!("print.js");

impl Map<'_> {
    /// The page, with some HTML under the map.
    pub(in crate::render) fn html_above(&self, record: &str) -> Result<String> {
        Ok(page(&Scene::new(self, Medium::Page)?, &self.text, record))
    }
}

fn page(scene: &Scene, text: &str, record: &str) -> String {
    let (link, record) = match record {
        "" => ("", String::new()),
        _ => (
            r##"<a id="down" href="#record">Tables, inputs and proof</a>"##,
            format!("<article id=\"record\">\n{record}</article>\n"),
        ),
    };
    let title = xml_lines(if scene.title.is_empty() { "Routes and sites" } else { scene.title });
    let paragraph = |line: &String| format!("<p>{}</p>\n", xml_lines(line));
    let summary: String = scene.summary.iter().map(paragraph).collect();
    let legend: String = scene.legend().map(legend_entry).collect();
    let panel =
        if text.is_empty() { String::new() } else { format!("<pre>{}</pre>", xml_lines(text)) };
    let drawing = svg::drawing(scene);
    let height = scene.frame.height;
    let (pixel, holds) = scene.pixel;
    let credit = scene.credit;
    let charts: String = scene.charts.iter().map(|chart| chart.element(None)).collect();
    let has_image = scene.layers.iter().any(|layer| layer.image.is_some());
    let images = if has_image { " img-src data:;" } else { "" };
    let unit = if scene.network.earth().is_some() { "m" } else { "" };
    format!(
        r#"<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none';{images} style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>{title}</title>
<style>
{STYLE}</style>
</head>
<body>
<div id="screen">
<aside>
<h1>{title}</h1>
{summary}{link}<div id="legend">
{legend}</div>
{panel}<div id="lists"></div>
</aside>
<div id="stack">
<main tabindex="0" aria-label="Map. The arrow keys pan, and plus and minus zoom.">
<div id="sheet"><svg id="map" viewBox="0 0 {WIDTH} {height}" data-pixel="{pixel:e}" data-unit="{unit}">
{drawing}</svg></div>
<nav><button id="in" title="Zoom in">+</button><button id="out" title="Zoom out">−</button><button id="fit" title="Show everything">Fit</button></nav>
<div id="scale"><span id="length"></span>{holds}<div id="bar"></div></div>
<small id="credit">{credit}</small>
<div id="tip" hidden></div>
</main>
<div id="charts">{charts}</div>
</div>
</div>
{record}<script>
{SCRIPT}</script>
<script>
{PRINTING}</script>
</body>
</html>
"#
    )
}

fn legend_entry(layer: &Layer) -> String {
    let name = &layer.name;
    let swatch = layer.style.swatch();
    let caption = xml_lines(&layer.caption);
    format!(
        r#"<label><input type="checkbox" value="{name}" checked><svg width="24" height="16" overflow="visible">{swatch}</svg>{caption}</label>
"#
    )
}
