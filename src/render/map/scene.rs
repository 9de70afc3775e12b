//! Everything on a map, in layers from the bottom up.

use super::frame::Frame;
use super::labels::{self, Label};
use super::layer::{GRID, Layer, Style};
use super::painter::Painter;
use super::{Map, graticule};
use crate::error::Result;
use crate::model::Network;
use crate::plan;
use crate::render::wording;

pub(super) struct Scene<'a> {
    pub(super) network: &'a Network,
    pub(super) title: &'a str,
    pub(super) summary: Vec<String>,
    pub(super) frame: Frame,
    pub(super) layers: Vec<Layer>,
    pub(super) grid_labels: Vec<Label>,
    pub(super) site_labels: Vec<Label>,
    /// The length of a pixel, and where on the map that holds.
    pub(super) pixel: (f64, &'static str),
}

impl<'a> Scene<'a> {
    pub(super) fn new(map: &'a Map) -> Result<Self> {
        let routes = super::routes(map.instance)?;
        let (painter, route_figures) = Painter::new(map, routes)?;
        let (grid, grid_labels) = graticule::draw(&painter.projection, &painter.frame);
        let mut layers =
            vec![Layer::new("grid", "", Style::Line { colour: GRID, width: 1.0 }, grid)];
        layers.extend(painter.reach_layers());
        layers.push(painter.route_layer(route_figures));
        layers.extend(painter.stretch_layers());
        for layer in painter.dot_layers() {
            layers.extend(layer.casing());
            layers.push(layer);
        }
        layers.retain(|layer| !layer.marks.is_empty());
        let (scale, holds) = painter.projection.scale();
        Ok(Self {
            network: &routes.network,
            title: &map.title,
            summary: summary(map, &routes.network)?,
            layers,
            grid_labels: labels::arrange(grid_labels, &painter.frame),
            site_labels: painter.site_labels(),
            pixel: (1.0 / (scale * painter.frame.scale), holds),
            frame: painter.frame,
        })
    }

    /// Leaves out what only a pointer brings to light.
    pub(super) fn still(mut self) -> Self {
        self.layers.retain(|layer| layer.name != "sole");
        self
    }

    /// The layers that the legend names, the topmost first.
    pub(super) fn legend(&self) -> impl Iterator<Item = &Layer> {
        self.layers.iter().rev().filter(|layer| !layer.caption.is_empty())
    }
}

fn summary(map: &Map, network: &Network) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    if let Some(report) = map.report {
        lines = wording::headline(map.instance, report);
        lines.extend(plan::remedy(map.instance, report)?.map(|r| wording::remedy(network, r)));
    }
    if network.dimension() > 2 {
        lines.push(format!("A flat view of {} dimensions.", network.dimension()));
    }
    Ok(lines)
}
