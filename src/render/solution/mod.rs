//! A result in each format that people and programs read.

mod csv;
mod geojson;
mod json;
mod summary;

use std::path::Path;
use std::sync::OnceLock;

use serde_json::Value;

use super::Map;
use crate::error::{Error, Result};
use crate::io::Loaded;
use crate::model::Instance;
use crate::plan::{self, Remedy, RoutePart};
use crate::report::Report;

/// Up to this many chosen sites and segments, finding what each site alone covers takes no time to
/// speak of, and the list is short enough to read.
const SMALL_PLAN: (usize, usize) = (200, 50_000);

/// A way to write a [`Solution`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A summary for people: `.txt`.
    Text,
    /// The versioned result for scripts: `.json`.
    Json,
    /// The chosen sites, their reaches and the gaps, for a GIS: `.geojson`.
    GeoJson,
    /// The chosen sites and the gaps, for a spreadsheet: `.csv`.
    Csv,
    /// A [`Map`] as an image: `.svg`.
    Svg,
    /// A [`Map`] as a page: `.html`.
    Html,
}

impl Format {
    /// The format that a file's extension names, in any case.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        let extension = path.as_ref().extension().unwrap_or_default();
        match extension.to_string_lossy().to_ascii_lowercase().as_str() {
            "txt" => Ok(Self::Text),
            "json" => Ok(Self::Json),
            "geojson" => Ok(Self::GeoJson),
            "csv" => Ok(Self::Csv),
            "svg" => Ok(Self::Svg),
            "html" | "htm" => Ok(Self::Html),
            _ => Err(Error::input(
                "the name must end in .html, .svg, .geojson, .csv, .json or .txt, to say what to write",
            )
            .in_file(path)),
        }
    }

    /// Refuses an instance whose solution this format could not show, so that no solve is wasted.
    pub fn check(self, instance: &Instance) -> Result<()> {
        if matches!(self, Self::Text | Self::Json | Self::Csv) {
            return Ok(());
        }
        match super::map::routes(instance)?.network.dimension() {
            dimension if self == Self::GeoJson && dimension != 2 => Err(Error::input(format!(
                "GeoJSON needs dimension 2, not {dimension}; write .html, .svg or .csv instead"
            ))),
            _ => Ok(()),
        }
    }
}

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
    title: String,
    details: bool,
    gaps: Vec<RoutePart>,
    remedy: Option<Remedy>,
    sole: OnceLock<Vec<Vec<RoutePart>>>,
}

impl<'a> Solution<'a> {
    /// Fails if the report is of another instance.
    pub fn new(instance: &'a Instance, report: &'a Report) -> Result<Self> {
        Ok(Self {
            instance,
            report,
            source: None,
            title: String::new(),
            details: false,
            gaps: plan::gaps(instance, report)?,
            remedy: plan::remedy(instance, report)?,
            sole: OnceLock::new(),
        })
    }

    /// Adds what was read: the notes go into JSON, and the sites' attributes into GeoJSON and CSV.
    pub fn source(self, source: &'a Loaded) -> Self {
        Self { source: Some(source), ..self }
    }

    /// Sets the heading of maps.
    pub fn title(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// With `true`, text shortens no list, and text and JSON give what each site alone covers
    /// however large the plan. Otherwise that stops at 200 chosen sites or 50,000 edges.
    pub fn details(self, details: bool) -> Self {
        Self { details, ..self }
    }

    /// The content of a file in this format.
    pub fn render(&self, format: Format) -> Result<String> {
        format.check(self.instance)?;
        let map = || Map::new(self.instance).report(self.report).title(&self.title);
        match format {
            Format::Text => summary::write(self),
            Format::Json => json::write(self),
            Format::GeoJson => geojson::write(self, super::map::routes(self.instance)?),
            Format::Csv => csv::write(self),
            Format::Svg => map().svg(),
            Format::Html => map().html(),
        }
    }

    /// What each chosen site alone covers. Empty for a plain matrix.
    fn sole_cover(&self) -> Result<&[Vec<RoutePart>]> {
        if let Some(sole) = self.sole.get() {
            return Ok(sole);
        }
        let sole = plan::sole_cover(self.instance, self.report)?;
        Ok(self.sole.get_or_init(|| sole))
    }

    fn sole_cover_if_wanted(&self) -> Result<Option<&[Vec<RoutePart>]>> {
        let is_wanted = self.instance.network().is_some_and(|network| {
            let (chosen, segments) = (self.report.sites().len(), network.segment_count());
            self.details || (chosen <= SMALL_PLAN.0 && segments <= SMALL_PLAN.1)
        });
        is_wanted.then(|| self.sole_cover()).transpose()
    }

    fn properties(&self, site: usize) -> Option<&'a serde_json::Map<String, Value>> {
        self.source?.properties(self.instance.id(site))
    }
}

fn total_length(parts: &[RoutePart]) -> f64 {
    parts.iter().fold(0.0, |sum, part| sum + part.length())
}
