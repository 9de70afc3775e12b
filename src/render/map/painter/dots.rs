//! Sites, short gaps and small holes as dots, and the sites' names.

use std::borrow::Cow;
use std::collections::HashSet;

use super::{CROWD, FEW_SITES, Painter};
use crate::geometry::position;
use crate::plan::{RoutePart, Section};
use crate::render::map::labels::{Kind, Label};
use crate::render::map::layer::{CHOSEN, FAINT, GAP, INK, Layer, MUTED, Mark, Style};
use crate::render::map::projection::Figure;
use crate::render::text::{number, plain};
use crate::render::{Point, wording};

/// Beyond this many sites, candidates within a dot's width of each other are drawn as one.
const MOST_DISTINCT: usize = 100_000;
/// Candidates more pixels than this from the frame's corner are left out.
const OUT_OF_SIGHT: f64 = 3e3;
/// A gap shorter than this many pixels is marked by a dot.
const SHORT_GAP: f64 = 6.0;

impl Painter<'_> {
    /// The sites that are not chosen, without those far outside the frame or under another's dot.
    pub(super) fn candidates(&self) -> Vec<usize> {
        let mut taken = HashSet::new();
        let mut is_seen = |site: usize| {
            let [x, y] = self.site_pixel(site);
            let grain = if self.routes.sites.len() > MOST_DISTINCT { 0.5 } else { 1e3 };
            x.abs().max(y.abs()) < OUT_OF_SIGHT && taken.insert([x, y].map(|x| (x * grain) as i64))
        };
        let others = (0..self.routes.sites.len()).filter(|s| self.chosen.binary_search(s).is_err());
        others.filter(|&site| self.routes.sites.len() <= FEW_SITES || is_seen(site)).collect()
    }

    pub(in crate::render::map) fn dot_layers(&self) -> Vec<Layer> {
        let dots = |name: &str, caption: &str, colour, sizes: [f64; 2], sites: &[usize]| {
            let style = Style::Dot { colour, size: sizes[usize::from(sites.len() > CROWD)] };
            Layer::new(
                name,
                caption,
                style,
                sites.iter().map(|&site| self.site_dot(site)).collect(),
            )
        };
        // A highlight is a disc under the site's own dot, which still shows whether it is chosen.
        let mut layers = Vec::new();
        for (name, highlight, colour) in self.highlights() {
            layers.push(dots(&name, &highlight.caption, colour, [17.0, 6.0], &highlight.sites));
        }
        let worst = self.map.report.and_then(|report| report.audit()?.worst());
        let worst = worst.iter().map(|spot| self.dot(spot.place())).collect();
        layers.push(Layer::new(
            "worst",
            "Worst point",
            Style::Dot { colour: INK, size: 7.0 },
            worst,
        ));
        let points = self.map.points.iter().map(|(at, _)| self.dot(at)).collect();
        let style = Style::Dot { colour: INK, size: 6.0 };
        layers.push(Layer::new("points", "Vertex (v) or row (r) in the text", style, points));
        // A grid of placed ones would hide a background.
        let candidates = self.candidates();
        let is_grid = candidates.len() > CROWD && self.has_placed();
        let colour = if is_grid { FAINT } else { MUTED };
        layers.push(dots("candidates", "Candidate site", colour, [5.5, 2.4], &candidates));
        let caption =
            if self.has_placed() { "Chosen site (C: a placed candidate)" } else { "Chosen site" };
        layers.push(dots("chosen", caption, CHOSEN, [9.0, 5.0], self.chosen));
        let gaps = self.short_gaps().into_iter().map(|(tip, at)| Mark { tip, ..self.dot(&at) });
        layers.push(Layer::new("gaps", "", Style::Dot { colour: GAP, size: 9.0 }, gaps.collect()));
        let holes = self.small_holes().into_iter().map(|(tip, at)| Mark { tip, ..self.dot(&at) });
        layers.push(Layer::new(
            "holes",
            "",
            Style::Dot { colour: GAP, size: 7.0 },
            holes.collect(),
        ));
        layers
    }

    /// The tip and the middle of each gap too short to see, unless there are crowds of them.
    fn short_gaps(&self) -> Vec<(String, Vec<f64>)> {
        let mut short = self.gap_sections();
        short.retain(|(_, section)| section.length() * self.frame.scale < SHORT_GAP);
        let dot = |(tip, section): (String, &Section)| {
            let (stretch, _) = &section.steps[section.steps.len() / 2];
            let at = stretch.range[0].midpoint(stretch.range[1]);
            (tip, position(self.network(), stretch.segment, at).to_vec())
        };
        if short.len() > CROWD || self.network().is_points() {
            Vec::new()
        } else {
            short.into_iter().map(dot).collect()
        }
    }

    fn dot(&self, point: &[f64]) -> Mark {
        Mark::new(self.frame.path(&Figure::Dot(self.projection.point(point))))
    }

    /// Whether the plan has placed candidates.
    pub(in crate::render::map) fn has_placed(&self) -> bool {
        self.chosen.iter().any(|site| self.numbers.contains_key(site))
    }

    fn short_name(&self, site: usize) -> Option<Cow<'_, str>> {
        self.numbers.get(&site).map(|number| format!("C{number}").into())
    }

    fn site_pixel(&self, site: usize) -> Point {
        self.frame.pixel(self.projection.point(self.routes.sites[site].center()))
    }

    fn site_dot(&self, index: usize) -> Mark {
        let site = &self.routes.sites[index];
        let network = self.network();
        let name = self.short_name(index).or_else(|| self.map.source?.name(site.id()));
        let mut tip = format!(
            "{}{}\nCost {}, reach {}{}\n{}",
            plain(site.id()),
            name.map(|name| format!(" ({})", plain(&name))).unwrap_or_default(),
            number(site.cost()),
            wording::reach(self.routes, site),
            if site.is_required() { ", required" } else { "" },
            wording::place(network, site.center()),
        );
        if let Some(parts) = self.chosen.binary_search(&index).ok().and_then(|k| self.sole.get(k)) {
            tip += &format!("\nAlone covers {}", wording::parts(network, parts));
        }
        Mark { tip, site: Some(index), ..self.dot(site.center()) }
    }

    /// The marked sites, then the chosen ones by what they alone cover, then all of a few.
    pub(in crate::render::map) fn site_labels(&self) -> Vec<Label> {
        let alone = |k: usize| self.sole.get(k).into_iter().flatten().map(RoutePart::length).sum();
        let mut chosen: Vec<(f64, usize)> =
            self.chosen.iter().enumerate().map(|(k, &site)| (alone(k), site)).collect();
        chosen.sort_by(|a, b| b.0.total_cmp(&a.0));
        let marked = self.map.highlights.iter().map(|highlight| &highlight.sites);
        let marked = marked.filter(|sites| sites.len() <= FEW_SITES).flatten().copied();
        let all = (0..self.routes.sites.len()).filter(|_| self.routes.sites.len() <= FEW_SITES);
        let mut seen = HashSet::new();
        let sites = marked.chain(chosen.into_iter().map(|(_, site)| site)).chain(all);
        let label = |index: usize| {
            let site = &self.routes.sites[index];
            let is_minor = !self.chosen.is_empty() && self.chosen.binary_search(&index).is_err();
            let text = self.map.source.map_or(site.id().into(), |source| source.label(site.id()));
            let kind = if is_minor { Kind::Minor } else { Kind::Site };
            Label::new(kind, self.site_pixel(index), &self.short_name(index).unwrap_or(text))
        };
        let points = self.map.points.iter();
        let points = points.map(|(at, name)| {
            Label::new(Kind::Site, self.frame.pixel(self.projection.point(at)), name)
        });
        sites.filter(|&site| seen.insert(site)).map(label).chain(points).collect()
    }

    /// None where they are drawn as specks, or have labels of their own.
    pub(in crate::render::map) fn candidate_pixels(&self) -> Vec<Point> {
        let sites = Some(self.routes.sites.len()).filter(|&count| count > FEW_SITES);
        let sites = sites.map(|_| self.candidates()).filter(|sites| sites.len() <= CROWD);
        sites.into_iter().flatten().map(|site| self.site_pixel(site)).collect()
    }

    pub(in crate::render::map) fn gap_pixels(&self) -> Vec<Point> {
        let middles = self.short_gaps().into_iter().chain(self.small_holes());
        middles.map(|(_, middle)| self.frame.pixel(self.projection.point(&middle))).collect()
    }
}
