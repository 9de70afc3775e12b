//! A zone's name, and the radius of one that is a point, from its attributes.

use super::columns::{ID, NAME, SERIAL, SiteFeatures};
use super::header::{Header, Role, is_among};
use super::radius::{RADIUS, Radius};
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer, Part};
use crate::io::options::ReadOptions;
use crate::io::quantity::units::Length;
use crate::io::text::list;

/// A site's id may be its name, so these are looked for apart, for the zones that have no name.
const CODE: Role =
    Role { what: "id", names: &["id", "identifier", "ident", "designator", "code"], word: None };
/// Words in the names of the columns that limit a zone in height or in time.
const LIMITS: &str = "lower upper floor ceiling alt altitude height active activation applicability \
    schedule hours";

/// Where a layer keeps each fact about its zones.
pub(in crate::io) struct ZoneColumns<'a> {
    layer: &'a Layer,
    /// The columns that may name a zone, the best first.
    names: Vec<usize>,
    /// With its column.
    radius: Option<(Radius, usize)>,
}

impl<'a> ZoneColumns<'a> {
    pub(in crate::io) fn find(
        layer: &'a Layer,
        options: &ReadOptions,
        hints: &mut Vec<String>,
    ) -> Result<Self> {
        let zones = SiteFeatures { layer };
        let has_point =
            |zone: &&Feature| zone.parts.iter().any(|part| matches!(part, Part::Point(_)));
        let fills = |column| zones.all().filter(has_point).any(|zone| zone.text(column).is_some());
        let radius = match RADIUS.matches(&layer.columns, fills)[..] {
            [] => None,
            [column] => {
                Some((Radius::in_column(&zones, column, &options.for_zones(), hints)?, column))
            }
            ref several => {
                return Err(Error::input(format!(
                    "the radius could be in any of the columns {}; keep one",
                    list(several.iter().map(|&column| &layer.columns[column]))
                )));
            }
        };
        let names = [NAME, CODE, ID, SERIAL].iter().filter_map(|role| zones.first(role)).collect();
        Ok(Self { layer, names, radius })
    }

    pub(in crate::io) fn name(&self, zone: &Feature) -> Option<String> {
        let name = self.names.iter().find_map(|&column| zone.text(column));
        let name = name.as_deref().or(zone.id.as_deref())?;
        let is_number = name.bytes().all(|byte| byte.is_ascii_digit());
        Some(if is_number { format!("zone {name}") } else { name.into() })
    }

    pub(in crate::io) fn radius(&self, zone: &Feature) -> Result<Option<Length>> {
        let radius = self.radius.as_ref().filter(|radius| zone.text(radius.1).is_some());
        radius.map_or(Ok(None), |radius| radius.0.of(zone, &self.layer.columns))
    }

    /// Says where the radii are from. A number without a unit is in the `bare` one.
    pub(in crate::io) fn describe_radius(&self, bare: &str) -> Option<String> {
        Some(self.radius.as_ref()?.0.describe(&self.layer.columns, bare))
    }

    /// Whether the file seems to say at which heights or times its zones hold.
    pub(in crate::io) fn has_limits(&self) -> bool {
        let mut words = self.layer.columns.iter().flat_map(|name| Header::new(name).words);
        words.any(|word| is_among(LIMITS, &word))
    }
}
