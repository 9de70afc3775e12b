//! Maps. A projection flattens the instance, a scene lays it out in layers, and the image and the
//! page both show that scene.
//!
//! A region is drawn in an azimuthal equidistant projection, the world in Equal Earth, and more than two
//! dimensions from an angle.

mod background;
mod base;
mod chart;
mod clip;
mod frame;
mod graticule;
mod html;
mod labels;
mod layer;
mod lettering;
mod lines;
mod painter;
mod projection;
mod reach;
mod relief;
mod room;
mod route_names;
mod scene;
mod svg;
#[cfg(test)]
mod tests;
mod typesetting;

use crate::io::{Background, Loaded};
use crate::model::Routes;
use crate::questions::Curve;
use crate::{Error, Instance, Report, Result, Stretch};
use scene::{Medium, Scene};

/// Sites and stretches that a [`Map`] draws attention to, with a caption for its legend.
#[derive(Clone, Debug)]
#[must_use]
pub struct Highlight {
    caption: String,
    sites: Vec<usize>,
    stretches: Vec<Stretch>,
}

impl Highlight {
    /// A highlight of nothing yet.
    pub fn new(caption: impl Into<String>) -> Self {
        Self { caption: caption.into(), sites: Vec::new(), stretches: Vec::new() }
    }

    /// Marks these sites, given as indices into the instance, and their reaches.
    pub fn sites(self, sites: impl IntoIterator<Item = usize>) -> Self {
        Self { sites: sites.into_iter().collect(), ..self }
    }

    /// Marks these parts of the routes.
    pub fn stretches(self, stretches: Vec<Stretch>) -> Self {
        Self { stretches, ..self }
    }
}

/// A picture of routes and sites. A plain matrix has none, and gives an error.
///
/// Regions of the Earth are drawn in an azimuthal equidistant projection about their middle, and the
/// whole Earth in the Equal Earth projection, over coasts, borders and towns from Natural Earth.
/// More than two dimensions are seen from an angle.
///
/// ```
/// use routecover::render::{Highlight, Map};
/// use routecover::{Instance, Network, Site};
///
/// let network = Network::new([[0.0, 0.0], [4.0, 0.0]], [[0, 1]])?;
/// let instance = Instance::new(network, [Site::new("depot", [2.0, 1.0], 2.5)?])?;
/// let map = Map::new(&instance).title("One route").highlight(Highlight::new("Ours").sites([0]));
/// assert!(map.svg()?.contains("depot"));
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Map<'a> {
    instance: &'a Instance,
    report: Option<&'a Report>,
    source: Option<&'a Loaded>,
    curve: Option<&'a Curve>,
    backgrounds: Vec<&'a Background>,
    highlights: Vec<Highlight>,
    title: String,
    text: String,
    /// Points of the routes, with their names.
    points: Vec<(Vec<f64>, String)>,
}

impl<'a> Map<'a> {
    /// A map of the routes and the candidate sites.
    pub fn new(instance: &'a Instance) -> Self {
        let title = String::new();
        let text = String::new();
        Self {
            instance,
            report: None,
            source: None,
            curve: None,
            backgrounds: Vec::new(),
            highlights: Vec::new(),
            title,
            text,
            points: Vec::new(),
        }
    }

    /// Adds the result of solving the instance: the chosen sites and the gaps.
    pub fn report(self, report: &'a Report) -> Self {
        Self { report: Some(report), ..self }
    }

    /// Adds a plot of coverage against budget below the map.
    pub fn curve(self, curve: &'a Curve) -> Self {
        Self { curve: Some(curve), ..self }
    }

    /// Takes the sites' names from what was read.
    pub(super) fn names(self, source: Option<&'a Loaded>) -> Self {
        Self { source, ..self }
    }

    /// Adds a layer under the routes, over any earlier one. Only what is in view is drawn, and no
    /// finer than about a megabyte allows.
    pub fn background(mut self, background: &'a Background) -> Self {
        self.backgrounds.push(background);
        self
    }

    /// Adds a highlight. Each has its own colour.
    pub fn highlight(mut self, highlight: Highlight) -> Self {
        self.highlights.push(highlight);
        self
    }

    /// Marks and names the vertices and rows that an explanation cites.
    pub(crate) fn points(self, points: Vec<(Vec<f64>, String)>) -> Self {
        Self { points, ..self }
    }

    /// Sets the heading.
    pub fn title(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// Adds a panel of preformatted text to the page.
    pub fn text(self, text: &str) -> Self {
        Self { text: text.to_owned(), ..self }
    }

    /// The map as an SVG image.
    pub fn svg(&self) -> Result<String> {
        Ok(svg::image(&Scene::new(self, Medium::Image)?))
    }

    /// The map as one HTML page that needs no network.
    pub fn html(&self) -> Result<String> {
        self.html_above("")
    }
}

/// The routes that a map would show.
pub(super) fn routes(instance: &Instance) -> Result<&Routes> {
    instance.routes().ok_or_else(|| {
        Error::input("a plain matrix has no coordinates to map; write .csv or .json instead")
    })
}
