//! The chosen sites as the files of pilots and globes describe them.

use std::borrow::Cow;

use serde_json::Value;

use super::{Solution, total_length};
use crate::error::Result;
use crate::model::{Routes, Site};
use crate::render::earth::normalized;
use crate::render::text::{number, plain};
use crate::render::wording;

const FOOT: f64 = 0.3048;
const NAUTICAL_MILE: f64 = 1852.0;

pub(super) struct Waypoint<'a> {
    pub(super) site: &'a Site,
    pub(super) longitude: f64,
    pub(super) latitude: f64,
    /// Its name if its id is a bare number, or else that id.
    pub(super) label: Cow<'a, str>,
    name: Option<Cow<'a, str>>,
    /// The metres of route that no other chosen site covers, unless there is a region.
    sole_length: Option<f64>,
    /// Its reach and what it alone covers, in words.
    reach: String,
    alone: Option<String>,
    properties: Option<&'a serde_json::Map<String, Value>>,
}

pub(super) fn chosen<'a>(solution: &Solution<'a>, routes: &'a Routes) -> Result<Vec<Waypoint<'a>>> {
    let sole = solution.sole_cover()?;
    let waypoint = |(place, &index): (usize, &usize)| {
        let alone = sole.map(|sole| &sole[place][..]);
        let site = &routes.sites[index];
        let [longitude, latitude] = normalized(site.center());
        let sole_length = alone.map(total_length);
        let properties = solution.properties(index);
        let label = solution.source.map_or(site.id().into(), |source| source.label(site.id()));
        let name = solution.source.and_then(|source| source.name(site.id()));
        let reach = wording::reach(routes, site);
        let alone = alone.map(|alone| match routes.network.is_points() {
            true => wording::parts(&routes.network, alone),
            false => wording::length(&routes.network, total_length(alone)),
        });
        Waypoint { site, longitude, latitude, label, name, sole_length, reach, alone, properties }
    };
    Ok(solution.report.sites().iter().enumerate().map(waypoint).collect())
}

impl Waypoint<'_> {
    /// The attributes from the site's file that are not empty, as text.
    pub(super) fn attributes(&self) -> impl Iterator<Item = (&str, String)> {
        let cells = self.properties.into_iter().flatten().filter(|(_, value)| !value.is_null());
        let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        cells.map(move |(name, value)| (name.as_str(), text(value))).filter(|a| !a.1.is_empty())
    }

    /// The attribute of this name, in any case.
    pub(super) fn attribute(&self, name: &str) -> Option<String> {
        self.attributes().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|found| found.1)
    }

    /// The numbers that let the file be read again as sites, under the names that GeoJSON has.
    pub(super) fn facts(&self) -> impl Iterator<Item = (&'static str, f64)> {
        let facts = [
            ("routecover_cost", Some(self.site.cost())),
            ("routecover_radius", self.site.reach().radius()),
            ("routecover_sole_length", self.sole_length),
        ];
        facts
            .into_iter()
            .filter_map(|(name, value)| Some((name, value?)))
            .chain(super::elevation(true, self.site))
    }

    /// One line for people.
    pub(super) fn description(&self) -> String {
        format!(
            "{}Cost {}, reach {}{}.",
            self.name.as_ref().map(|name| format!("{}. ", plain(name))).unwrap_or_default(),
            number(self.site.cost()),
            self.reach,
            self.alone.as_ref().map(|alone| format!(", alone covers {alone}")).unwrap_or_default(),
        )
    }

    /// Whether it is a site of a file, and not a place that was only proposed.
    pub(super) fn is_from_a_file(&self) -> bool {
        self.properties.is_some()
    }

    /// Metres above the sea.
    pub(super) fn elevation(&self) -> Option<f64> {
        self.metres(&["elevation", "elev", "ele"])
    }

    /// The length in a column of one of these names. A glide computer trusts it, so it is given only
    /// where its unit is certain: from the cell, from the column's name, or from GPX's `ele`.
    pub(super) fn metres(&self, names: &[&str]) -> Option<f64> {
        let metres_in = |unit: &str| match unit {
            "m" | "metres" | "meters" => Some(1.0),
            "ft" | "feet" => Some(FOOT),
            "km" => Some(1000.0),
            "nm" => Some(NAUTICAL_MILE),
            // SeeYou's word for a statute mile.
            "ml" => Some(5280.0 * FOOT),
            _ => None,
        };
        self.attributes().find_map(|(column, cell)| {
            let column = column.to_lowercase();
            let cell = cell.to_lowercase();
            let rest = names.iter().find_map(|name| column.strip_prefix(name))?;
            let column_unit = match rest.trim_matches(|c: char| !c.is_alphanumeric()) {
                "" => (column == "ele").then_some(1.0),
                unit => Some(metres_in(unit)?),
            };
            let amount = cell.trim_end_matches(char::is_alphabetic);
            let unit = match &cell[amount.len()..] {
                "" => column_unit?,
                unit => metres_in(unit)?,
            };
            amount.trim().parse::<f64>().ok().filter(|x| x.is_finite()).map(|x| x * unit)
        })
    }
}
