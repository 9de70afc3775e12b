//! Routes, sites, reaches and gaps as the marks of a map, with less detail the more there are.

mod dots;
mod ground;
mod obstacles;
mod routes;

use std::collections::HashMap;

use super::frame::Frame;
use super::layer::{CHOSEN, GAP, HIGHLIGHTS, Layer, MUTED, Mark, SOLE, Style};
use super::projection::{Figure, Projection};
use super::{Highlight, Map};
use crate::error::{Error, Result};
use crate::model::{Network, Routes, Stretch};
use crate::plan::{self, RoutePart, Section};
use crate::render::text::plain;
use crate::render::{answer, region, wording};

/// Up to this many sites all show their reaches and names.
const FEW_SITES: usize = 40;
/// Where none is chosen, up to this many show their reaches.
const MOST_FAINT_REACHES: usize = 2_000;
/// More chosen sites than this are specks, whose reaches and details nobody could see.
const MOST_DETAILED: usize = 10_000;
/// Beyond this many marks in a layer, they are drawn thinner.
const CROWD: usize = 300;

pub(super) struct Painter<'a> {
    map: &'a Map<'a>,
    routes: &'a Routes,
    pub(super) projection: Projection<'a>,
    pub(super) frame: Frame,
    drawn: Vec<routes::Route<'a>>,
    chosen: &'a [usize],
    /// The number in the short label of each placed candidate that has one.
    numbers: HashMap<usize, usize>,
    /// For each chosen site what it alone covers. Empty if there are too many, or a region.
    sole: Vec<Vec<RoutePart>>,
    gaps: Vec<RoutePart>,
}

impl<'a> Painter<'a> {
    pub(super) fn new(map: &'a Map, routes: &'a Routes) -> Result<Self> {
        let marked = || map.highlights.iter().flat_map(|highlight| &highlight.sites);
        let mut stretches = map.highlights.iter().flat_map(|highlight| &highlight.stretches);
        if marked().any(|&site| site >= routes.sites.len())
            || stretches.any(|stretch| stretch.segment >= routes.network.segment_count())
        {
            return Err(Error::input("a highlight marks what the instance does not have"));
        }
        let mut chosen = &[][..];
        let mut sole = Vec::new();
        let mut gaps = Vec::new();
        if let Some(report) = map.report {
            chosen = report.sites();
            gaps = plan::gaps(map.instance, report)?;
            gaps = region::other_gaps(&routes.network, report, &gaps);
            if chosen.len() <= MOST_DETAILED && !routes.network.has_region() {
                sole = plan::sole_cover(map.instance, report)?;
            }
        }
        let projection = Projection::new(&routes.network);
        let drawn = routes::all(&routes.network, &projection);
        let few = if routes.sites.len() <= FEW_SITES { 0..routes.sites.len() } else { 0..0 };
        let labelled = chosen.iter().chain(marked()).copied().chain(few.clone());
        let numbers = crate::render::wording::candidate_numbers(routes, labelled);
        let framed = few.chain(chosen.iter().chain(marked()).copied()).take(MOST_DETAILED);
        let footprints = plan::footprints(routes, &framed.collect::<Vec<_>>()).concat();
        let reaches: Vec<Figure> =
            footprints.iter().flat_map(|site| projection.reaches(site, usize::MAX)).collect();
        let ground = ground::extent(&routes.network, &projection);
        let shown = drawn.iter().map(|route| &route.figure).chain(&ground);
        let frame = Frame::around(shown, reaches.iter());
        Ok(Self { map, routes, projection, frame, drawn, chosen, numbers, sole, gaps })
    }

    fn highlights(&self) -> impl Iterator<Item = (String, &Highlight, &'static str)> {
        let coloured = self.map.highlights.iter().zip(HIGHLIGHTS.into_iter().cycle());
        coloured
            .enumerate()
            .map(|(k, (highlight, colour))| (format!("mark-{k}"), highlight, colour))
    }

    pub(super) fn reach_layers(&self) -> Vec<Layer> {
        let most = if self.chosen.is_empty() { MOST_FAINT_REACHES } else { FEW_SITES };
        let others = Some(self.candidates()).filter(|others| others.len() <= most);
        let others = self.reaches(&others.unwrap_or_default());
        let opacity = if others.len() <= FEW_SITES { 0.04 } else { 0.01 };
        let faint = Style::Area { colour: MUTED, opacity, rim: 0.35 };
        let opacity = if self.chosen.len() <= FEW_SITES { 0.1 } else { 0.05 };
        let chosen = Style::Area { colour: CHOSEN, opacity, rim: 0.55 };
        let caption = match (self.routes.flight.glide, self.routes.wind_count()) {
            (None, 1) => "Reach of a chosen site",
            (None, _) => "Reach of a chosen site in each wind",
            (Some(_), _) => "Reach of a chosen site, from the highest point in it",
        };
        let mut layers = vec![
            Layer::new("other-reaches", "Reach of a candidate", faint, others),
            Layer::new("reaches", caption, chosen, self.reaches(self.chosen)),
        ];
        for (name, highlight, colour) in self.highlights() {
            let style = Style::Area { colour, opacity: 0.03, rim: 0.9 };
            layers.push(Layer::new(&name, "", style, self.reaches(&highlight.sites)));
        }
        layers
    }

    fn reaches(&self, sites: &[usize]) -> Vec<Mark> {
        let sites = if sites.len() > MOST_DETAILED { &[] } else { sites };
        let mut marks = Vec::new();
        for (&site, footprints) in sites.iter().zip(plan::footprints(self.routes, sites)) {
            let figures =
                footprints.iter().flat_map(|still| self.projection.reaches(still, sites.len()));
            marks.extend(
                figures
                    .map(|figure| Mark { site: Some(site), ..Mark::new(self.frame.path(&figure)) }),
            );
        }
        marks
    }

    pub(super) fn stretch_layers(&self) -> Vec<Layer> {
        let line = |colour, marks: &[Mark]| Style::Line {
            colour,
            width: if marks.len() > CROWD { 1.2 } else { 5.0 },
        };
        let mut layers = Vec::new();
        for (name, highlight, colour) in self.highlights() {
            let marks: Vec<Mark> =
                highlight.stretches.iter().map(|s| self.stretches([s])).collect();
            let caption = if highlight.sites.is_empty() { &highlight.caption } else { "" };
            layers.push(Layer::new(&name, caption, line(colour, &marks), marks));
        }
        let sole = self.chosen.iter().zip(&self.sole).map(|(&site, parts)| {
            let stretches = parts.iter().flat_map(RoutePart::sections).flat_map(Section::stretches);
            Mark { site: Some(site), ..self.stretches(stretches) }
        });
        let style = Style::Line { colour: SOLE, width: 4.0 };
        layers.push(Layer::new(
            "sole",
            "Covered only by the site pointed at",
            style,
            sole.collect(),
        ));
        let gap =
            |(tip, section): (_, &Section)| Mark { tip, ..self.stretches(section.stretches()) };
        let gaps: Vec<Mark> = self.gap_sections().into_iter().map(gap).collect();
        let is_points = self.network().is_points();
        let style =
            if is_points { Style::Dot { colour: GAP, size: 5.0 } } else { line(GAP, &gaps) };
        let noun = if is_points { "Point" } else { "Gap" };
        let [_, caption] =
            self.map.report.map(|report| answer::gap_names(report, noun)).unwrap_or_default();
        layers.push(Layer::new("gaps", &caption, style, gaps));
        layers
    }

    fn stretches<'s>(&self, stretches: impl IntoIterator<Item = &'s Stretch>) -> Mark {
        let lines = stretches.into_iter().flat_map(|s| self.projection.line(s.start(), s.end()));
        Mark::new(self.frame.path(&Figure::Lines(lines.collect())))
    }

    /// Longest first, each with its tip.
    fn gap_sections(&self) -> Vec<(String, &Section)> {
        let mut sections = Vec::new();
        for part in &self.gaps {
            let route = part.route().map(|name| format!(" on {}", plain(name))).unwrap_or_default();
            let tip = |section| format!("Gap{route}\n{}", wording::gap(self.routes, section));
            sections.extend(part.sections().iter().map(|section| (tip(section), section)));
        }
        sections.sort_by_cached_key(|(_, section)| std::cmp::Reverse(section.length().to_bits()));
        sections
    }

    fn network(&self) -> &'a Network {
        &self.routes.network
    }
}
