//! A result in each format that people and programs read.

mod csv;
mod cup;
mod defence;
mod format;
mod geojson;
mod gpx;
mod json;
mod kml;
mod legs;
mod page;
mod provenance;
mod rally;
mod shapes;
mod summary;
mod surroundings;
mod waypoint;

pub use format::Format;
pub(crate) use provenance::Provenance;
pub use rally::Rally;

use std::collections::HashMap;
use std::sync::OnceLock;

use serde_json::Value;

use super::Map;
use crate::error::{Error, Result};
use crate::io::{Background, Loaded};
use crate::model::{Cause, Earth, Hole, Instance, Network, Routes, Site, Spot};
use crate::plan::{self, Diversion, Mileposts, Remedy, RoutePart, Section};
use crate::questions::{Changes, Curve, Importance};
use crate::report::Report;
use crate::spelling::option;

/// Up to this many chosen sites and segments, finding what each site alone covers takes no time to
/// speak of, and the list is short enough to read.
const SMALL_PLAN: (usize, usize) = (200, 50_000);

/// A report with the instance it is of, and all that [`plan`] adds to it.
///
/// ```
/// use routecover::render::{Format, Solution};
/// use routecover::{Instance, Network, Settings, Site};
///
/// let network = Network::new([[0.0, 0.0], [4.0, 0.0]], [[0, 1]])?;
/// let instance = Instance::new(network, [Site::new("depot", [2.0, 1.0], 2.5)?])?;
/// let report = routecover::solve(&instance, &Settings::default())?;
/// let solution = Solution::new(&instance, &report)?;
/// assert!(solution.render(Format::Text)?.starts_with("Optimal"));
/// assert!(solution.render(Format::GeoJson)?.contains("depot"));
/// # Ok::<(), routecover::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Solution<'a> {
    instance: &'a Instance,
    report: &'a Report,
    source: Option<&'a Loaded>,
    curve: Option<&'a Curve>,
    backgrounds: Vec<&'a Background>,
    changes: Option<&'a Changes>,
    importance: Option<&'a [Importance]>,
    title: String,
    details: bool,
    rally: Rally,
    gaps: Vec<RoutePart>,
    remedy: Option<Remedy>,
    sole: OnceLock<Vec<Vec<RoutePart>>>,
    legs: OnceLock<Vec<Diversion>>,
    mileposts: OnceLock<Mileposts>,
    numbers: OnceLock<HashMap<usize, usize>>,
    provenance: Provenance,
}

impl<'a> Solution<'a> {
    /// Fails if the report is of another instance.
    pub fn new(instance: &'a Instance, report: &'a Report) -> Result<Self> {
        Ok(Self {
            instance: report.subject(instance),
            report,
            source: None,
            curve: None,
            backgrounds: Vec::new(),
            changes: None,
            importance: None,
            title: String::new(),
            details: false,
            rally: Rally::default(),
            gaps: plan::gaps(instance, report)?,
            remedy: plan::remedy_until(instance, report, &report.stop.with_grace())?,
            sole: OnceLock::new(),
            legs: OnceLock::new(),
            mileposts: OnceLock::new(),
            numbers: OnceLock::new(),
            provenance: Provenance::default(),
        })
    }

    /// The numbers by which the map calls the chosen candidates.
    fn numbers(&self) -> &HashMap<usize, usize> {
        let chosen = self.report.sites().iter().copied();
        let number = |routes| super::wording::candidate_numbers(routes, chosen);
        self.numbers.get_or_init(|| self.instance.routes().map(number).unwrap_or_default())
    }

    /// Adds what was read: the notes go into JSON, and the sites' attributes into the other files.
    pub fn source(self, source: &'a Loaded) -> Self {
        Self { source: Some(source), ..self }
    }

    /// Adds the instance's curve: as a table to text and JSON, and as a plot to the maps.
    pub fn curve(self, curve: &'a Curve) -> Self {
        Self { curve: Some(curve), ..self }
    }

    /// Adds a layer under the routes of the maps, over any earlier one.
    pub fn background(mut self, background: &'a Background) -> Self {
        self.backgrounds.push(background);
        self
    }

    /// Adds how the plan differs from an earlier one.
    pub fn changes(self, changes: &'a Changes) -> Self {
        Self { changes: Some(changes), ..self }
    }

    /// Adds the importance of each site.
    pub fn importance(self, importance: &'a [Importance]) -> Self {
        Self { importance: Some(importance), ..self }
    }

    /// Sets the heading of maps, KML and GPX.
    pub fn title(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// With `true`, text shortens no list, and text and JSON give what each site alone covers
    /// however large the plan. Otherwise that stops at 200 chosen sites or 50,000 edges. The same goes for
    /// the [table of legs](plan::diversions), which in JSON stops at 2,000 edges.
    pub fn details(self, details: bool) -> Self {
        Self { details, ..self }
    }

    /// Sets the altitude of rally points, and the mission that they go with.
    pub fn rally(self, rally: Rally) -> Self {
        Self { rally, ..self }
    }

    /// Sets what the page says of how the result was asked for.
    pub(crate) fn provenance(self, provenance: Provenance) -> Self {
        Self { provenance, ..self }
    }

    /// What to tell the person who will load a file of this format.
    pub fn hints(&self, format: Format) -> Vec<String> {
        match format {
            Format::Plan | Format::Waypoints | Format::Ral => rally::hints(self, format),
            Format::Cup => cup::hints(self),
            _ => Vec::new(),
        }
    }

    /// The content of a file in this format.
    pub fn render(&self, format: Format) -> Result<String> {
        format.check(self.instance)?;
        let count = self.instance.site_count();
        let of_curve =
            self.curve.iter().flat_map(|curve| curve.points()).flat_map(|point| &point.sites);
        let changed =
            self.changes.iter().flat_map(|changes| changes.kept.iter().chain(&changes.added));
        if of_curve.chain(changed).any(|&site| site >= count)
            || self.importance.is_some_and(|all| all.len() > count)
        {
            return Err(Error::input(
                "the curve, the changes or the importance is of another instance",
            ));
        }
        let map = Map::new(self.instance).report(self.report).title(&self.title).names(self.source);
        let map = self.curve.into_iter().fold(map, Map::curve);
        let map = self.backgrounds.iter().copied().fold(map, Map::background);
        let routes = || super::map::routes(self.instance);
        match format {
            Format::Text => summary::write(self),
            Format::Json => json::write(self),
            Format::GeoJson => geojson::write(self, routes()?),
            Format::Csv => csv::write(self),
            Format::Legs => legs::csv(self, routes()?),
            Format::Svg => map.svg(),
            Format::Html => page::write(self, &map, routes()?),
            Format::Kml => kml::write(self, routes()?),
            Format::Gpx => gpx::write(self, routes()?),
            Format::Cup => cup::write(self, routes()?),
            Format::Plan => rally::plan(self, routes()?),
            Format::Waypoints => Ok(rally::waypoints(self, routes()?)),
            Format::Ral => Ok(rally::ral(self, routes()?)),
        }
    }

    fn heading(&self) -> &str {
        if self.title.is_empty() { "Chosen sites" } else { &self.title }
    }

    /// What each chosen site alone covers. Empty for a plain matrix, and none for a region, of which
    /// lengths would tell little.
    fn sole_cover(&self) -> Result<Option<&[Vec<RoutePart>]>> {
        if self.instance.network().is_some_and(Network::has_region) {
            return Ok(None);
        }
        if let Some(sole) = self.sole.get() {
            return Ok(Some(sole));
        }
        let sole = plan::sole_cover(self.instance, self.report)?;
        Ok(Some(self.sole.get_or_init(|| sole)))
    }

    fn sole_cover_if_wanted(&self) -> Result<Option<&[Vec<RoutePart>]>> {
        let is_wanted = self.instance.network().is_some_and(|network| {
            let chosen = self.report.sites().len();
            let segments = network.segment_count();
            // Past a limit there is no time to look at each segment in many winds.
            let winds = self
                .instance
                .routes()
                .filter(|_| self.report.stop.is_due())
                .map_or(1, Routes::wind_count);
            self.details || (chosen <= SMALL_PLAN.0 && winds * segments <= SMALL_PLAN.1)
        });
        if is_wanted { self.sole_cover() } else { Ok(None) }
    }

    /// The winds in which a gap opens, the sites that reach it, and what is in the way, where those can differ.
    fn causes(&self, gap: &Section) -> Vec<(&'static str, Value)> {
        let mut keys = self.causes_of(gap.winds(), gap.reached_by());
        let causes = gap.causes();
        if !causes.is_empty() {
            keys.push(("causes", causes.into_iter().map(Cause::name).collect()));
            keys.extend(self.instance.glide().map(|_| ("climb", gap.climb().into())));
        }
        keys.extend(self.nearest(gap.worst()));
        keys
    }

    fn hole_causes(&self, hole: &Hole) -> Vec<(&'static str, Value)> {
        [self.causes_of(hole.winds(), hole.reached_by()), self.nearest(hole.nearest())].concat()
    }

    /// In an audit, the site that is nearest to a gap or a hole.
    fn nearest(&self, spot: Option<&Spot>) -> Vec<(&'static str, Value)> {
        let keys = |spot: &Spot| {
            let site = self.instance.id(spot.site());
            vec![("nearest_site", site.into()), ("nearest_distance", spot.distance().into())]
        };
        spot.map(keys).unwrap_or_default()
    }

    fn causes_of(&self, winds: &[usize], reached_by: usize) -> Vec<(&'static str, Value)> {
        let routes = self.instance.routes().filter(|_| !winds.is_empty());
        let winds =
            routes.map(|routes| ("winds", super::wording::wind_names(routes, winds).into()));
        let sites = (reached_by > 0).then(|| ("reached_by", reached_by.into()));
        winds.into_iter().chain(sites).collect()
    }

    /// What a site alone covers, as a name and a number: its length, or how many points it is.
    fn sole_amount(&self, parts: &[RoutePart]) -> (&'static str, Value) {
        match self.instance.network().is_some_and(|network| network.is_points()) {
            true => ("sole_points", parts.iter().map(RoutePart::count).sum::<usize>().into()),
            false => ("sole_length", total_length(parts).into()),
        }
    }

    fn properties(&self, site: usize) -> Option<&'a serde_json::Map<String, Value>> {
        self.source?.properties(self.instance.id(site))
    }
}

/// The surface of routes that a format needs in longitude and latitude.
fn earth_of(routes: &Routes) -> Result<Earth> {
    routes.network.earth().ok_or_else(|| {
        Error::input(format!(
            "KML, GPX, .cup and rally points need longitudes and latitudes, and these routes have \
             plain coordinates; name their system with {}, or write .geojson or .csv instead",
            option!(crs)
        ))
    })
}

/// A site's elevation, under the name that outranks any other column when a plan is read back.
fn elevation(is_on_earth: bool, site: &Site) -> Option<(&'static str, f64)> {
    let name = if is_on_earth { "routecover_elevation_m" } else { "routecover_elevation" };
    Some((name, site.elevation()?))
}

fn total_length(parts: &[RoutePart]) -> f64 {
    parts.iter().fold(0.0, |sum, part| sum + part.length())
}
