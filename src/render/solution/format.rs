//! The formats of a solution, their extensions, and what each can show.

use std::path::Path;

use crate::error::{Error, Result};
use crate::model::Instance;
use crate::render::map;

/// A way to write a [`Solution`](super::Solution).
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
    /// A [`Map`](map::Map) as an image: `.svg`.
    Svg,
    /// A [`Map`](map::Map) as a page: `.html`.
    Html,
    /// The chosen sites, their reaches and the gaps, for Google Earth: `.kml`.
    Kml,
    /// The chosen sites as waypoints, for a GPS receiver: `.gpx`.
    Gpx,
    /// The chosen sites as waypoints, for SeeYou and glide computers: `.cup`.
    Cup,
    /// [Rally](super::Rally) points for QGroundControl: `.plan`.
    Plan,
    /// [Rally](super::Rally) points for the rally list of Mission Planner, and for MAVProxy: `.waypoints`.
    Waypoints,
    /// [Rally](super::Rally) points for Mission Planner's older menu: `.ral`.
    Ral,
    /// The [site to go to](crate::plan::diversions) from each stretch, for a spreadsheet: `.legs.csv`.
    Legs,
}

const EXTENSIONS: [(&str, Format); 12] = [
    ("html", Format::Html),
    ("svg", Format::Svg),
    ("geojson", Format::GeoJson),
    ("csv", Format::Csv),
    ("kml", Format::Kml),
    ("gpx", Format::Gpx),
    ("cup", Format::Cup),
    ("plan", Format::Plan),
    ("waypoints", Format::Waypoints),
    ("ral", Format::Ral),
    ("json", Format::Json),
    ("txt", Format::Text),
];

impl Format {
    /// The format that a file's extension names, in any case.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        if path.as_ref().to_string_lossy().to_lowercase().ends_with(".legs.csv") {
            return Ok(Self::Legs);
        }
        let extension = path.as_ref().extension().unwrap_or_default().to_ascii_lowercase();
        let mut known = EXTENSIONS.into_iter().chain([("htm", Self::Html)]);
        known.find(|(name, _)| extension == *name).map(|(_, format)| format).ok_or_else(|| {
            let [names @ .., last] = EXTENSIONS.map(|(name, _)| name);
            let names = names.join(", .");
            Error::input(format!("the name must end in .{names} or .{last}, to say what to write"))
                .in_file(path)
        })
    }

    /// Refuses an instance whose solution this format could not show, so that no solve is wasted.
    pub fn check(self, instance: &Instance) -> Result<()> {
        if matches!(self, Self::Text | Self::Json | Self::Csv) {
            return Ok(());
        }
        let routes = map::routes(instance)?;
        match (self, routes.network.dimension()) {
            (Self::Svg | Self::Html | Self::Legs, _) | (Self::GeoJson, 2) => Ok(()),
            (Self::GeoJson, dimension) => Err(Error::input(format!(
                "GeoJSON needs dimension 2, not {dimension}; write .html, .svg or .csv instead"
            ))),
            _ => super::earth_of(routes).map(|_| ()),
        }
    }
}
