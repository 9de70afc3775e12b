//! Everything on a map, in layers from the bottom up.

use super::background::View;
use super::base::{Basemap, Extent};
use super::chart::{self, Chart};
use super::frame::Frame;
use super::labels::Kind;
use super::layer::{Layer, MUTED, Style};
use super::lettering::{self, Lettering, Names, PAGE_ZOOMS};
use super::painter::Painter;
use super::{Map, graticule, reach};
use crate::error::{Error, Result};
use crate::model::{Network, Routes};
use crate::plan;
use crate::render::{answer, wording};

/// What a scene is laid out for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Medium {
    Image,
    /// It can be moved, enlarged and pointed at.
    Page,
}

pub(super) struct Scene<'a> {
    pub(super) network: &'a Network,
    pub(super) title: &'a str,
    pub(super) summary: Vec<String>,
    pub(super) frame: Frame,
    pub(super) layers: Vec<Layer>,
    pub(super) lettering: Vec<Lettering>,
    pub(super) charts: Vec<Chart>,
    /// Where the base map comes from, if there is one.
    pub(super) credit: &'static str,
    /// The length of a pixel, and where on the map that holds.
    pub(super) pixel: (f64, &'static str),
}

impl<'a> Scene<'a> {
    pub(super) fn new(map: &'a Map, medium: Medium) -> Result<Self> {
        let routes =
            super::routes(map.report.map_or(map.instance, |report| report.subject(map.instance)))?;
        let mut charts = chart::profiles(routes, map.report.map_or(&[], |report| report.sites()));
        charts.extend(map.curve.map(|curve| chart::curve(map.instance, curve, map.report)));
        let space = (routes.network.dimension(), routes.network.earth().is_some());
        if map.backgrounds.iter().any(|background| (2, background.is_on_earth) != space) {
            return Err(Error::input("a background was read for another instance"));
        }
        let painter = Painter::new(map, routes)?;
        let (extent, zooms) = match medium {
            Medium::Image => (Extent { margin: 4.0, grain: 1.2 }, &[1.0][..]),
            Medium::Page => (Extent { margin: 500.0, grain: 0.7 }, &PAGE_ZOOMS[..]),
        };
        let (grid, grid_labels) =
            graticule::draw(&painter.projection, &painter.frame, extent.margin);
        let base = Basemap::new(&painter.projection, &painter.frame, extent);
        let mut layers: Vec<Layer> = base.iter().flat_map(Basemap::layers).collect();
        let towns = base.iter().flat_map(Basemap::towns).collect();
        let names = Names {
            grid: grid_labels,
            towns,
            sites: painter.site_labels(),
            routes: painter.strands(),
            is_dense: painter.is_dense(),
            gaps: painter.gap_pixels(),
            candidates: painter.candidate_pixels(),
        };
        let lettering = lettering::arrange(&names, &painter.frame, zooms);
        let mut summary = summary(map, routes)?;
        let unnamed =
            base.as_ref().filter(|_| lettering.iter().all(|group| group.kind != Kind::Town));
        summary.extend(unnamed.and_then(|base| base.whereabouts(&routes.network)));
        let credit = match (&base, layers.is_empty()) {
            (None, _) => "",
            (_, true) => "Town from Natural Earth",
            (_, false) => "Coasts (good to a few km), borders and towns from Natural Earth",
        };
        layers.extend(painter.relief_layer());
        let view = View::new(&painter.projection, &painter.frame, base.as_ref(), extent);
        layers.extend(view.layers(&map.backgrounds));
        layers.push(Layer::new("grid", "", Style::Line { colour: MUTED, width: 0.2 }, grid));
        layers.push(painter.zone_layer(extent.margin));
        layers.extend(painter.reach_layers());
        layers.extend(painter.region_layers());
        // Candidates that were placed along a route would break it into dashes.
        let is_under = |layer: &Layer| layer.name == "candidates" && painter.has_placed();
        let (under, dots): (Vec<_>, Vec<_>) = painter.dot_layers().into_iter().partition(is_under);
        layers.extend(under);
        layers.push(painter.route_layer());
        layers.push(painter.hole_layer());
        layers.extend(painter.stretch_layers());
        for layer in dots {
            layers.extend(layer.casing());
            layers.push(layer);
        }
        layers.retain(|layer| !layer.marks.is_empty() || layer.image.is_some());
        if map.report.is_some_and(|report| report.audit().is_some()) {
            for Layer { caption, .. } in &mut layers {
                *caption = caption.replace("Chosen site", "Site").replace("chosen site", "site");
            }
        }
        // Only a pointer brings this one to light.
        layers.retain(|layer| medium == Medium::Page || layer.name != "sole");
        let (scale, holds) = painter.projection.scale();
        Ok(Self {
            network: &routes.network,
            title: &map.title,
            summary,
            layers,
            lettering,
            charts,
            credit,
            pixel: (1.0 / (scale * painter.frame.scale), holds),
            frame: painter.frame,
        })
    }

    /// The layers that the legend names, the topmost first.
    pub(super) fn legend(&self) -> impl Iterator<Item = &Layer> {
        self.layers.iter().rev().filter(|layer| !layer.caption.is_empty())
    }
}

fn summary(map: &Map, routes: &Routes) -> Result<Vec<String>> {
    let network = &routes.network;
    let mut lines = Vec::new();
    if let Some(report) = map.report {
        lines = answer::headline(map.instance, report);
        lines.extend(plan::remedy(map.instance, report)?.map(|r| wording::remedy(network, r)));
    }
    lines.extend(reach::sentence(routes, map.report.map_or(&[], |report| report.sites())));
    if network.dimension() > 2 {
        lines.push(format!("A flat view of {} dimensions.", network.dimension()));
    }
    Ok(lines)
}
