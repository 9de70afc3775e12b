//! A site's id, name, radius, cost and whether it is required, from its attributes.
//!
//! A column that is empty for every site does not count. Otherwise an empty radius or cost is an error.

use std::borrow::Cow;
use std::collections::HashSet;

use super::cost::Cost;
use super::header::{Header, Role, is_among, position};
use super::radius::Radius;
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer};
use crate::io::options::ReadOptions;
use crate::io::quantity::number;
use crate::io::quantity::units::Length;
use crate::io::text::clip;
use crate::spelling::{Mention, option};

pub(super) const ID: Role = Role {
    what: "id",
    names: &[
        "routecoverid",
        "id",
        "siteid",
        "name",
        "sitename",
        "site",
        "nom",
        "nombre",
        "nome",
        "ident",
        "identifier",
        "icao",
        "code",
        "label",
        "title",
    ],
    word: Some("name"),
};
/// Serial numbers that GIS programs add. They rank below a feature's own id.
pub(super) const SERIAL: Role =
    Role { what: "id", names: &["gisid", "objectid", "fid", "gid"], word: None };
const REQUIRED: Role = Role {
    what: "required",
    names: &["required", "isrequired", "mandatory", "existing", "isexisting", "obligatoire"],
    word: None,
};

const YES: &str = "yes y true t 1 x oui ja si vrai wahr required mandatory existing";
const NO: &str = "no n false f 0 - non nein faux falsch candidate optional";
pub(super) const NAME: Role = Role {
    what: "name",
    names: &["name", "sitename", "nom", "nombre", "nome", "title", "label"],
    word: Some("name"),
};
/// Words in the name of a column that could serve as the id.
const KEYS: &str = "id ident identifier icao iata code ref key name number no fid gid objectid";

/// The features of a layer that are sites, or would be if they had coordinates. In a mixed file, a
/// column may belong to the routes alone.
pub(super) struct SiteFeatures<'a> {
    pub(super) layer: &'a Layer,
}

impl<'a> SiteFeatures<'a> {
    pub(super) fn all(&self) -> impl Iterator<Item = &'a Feature> + use<'a> {
        self.layer.features.iter().filter(|feature| feature.is_site() || feature.parts.is_empty())
    }

    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
        self.all().filter_map(move |site| site.text(column))
    }

    /// The cells of the sites that no filter removed.
    pub(super) fn kept(&self, column: usize) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
        self.all().filter(|site| !site.removed).filter_map(move |site| site.text(column))
    }

    pub(super) fn fill(&self, column: usize) -> bool {
        self.cells(column).next().is_some()
    }

    pub(super) fn first(&self, role: &Role) -> Option<usize> {
        role.matches(&self.layer.columns, |column| self.fill(column)).first().copied()
    }

    /// The column that the user `chose` with the `option`, else the usual one. Of several files, only some may have
    /// the chosen column.
    pub(super) fn find(
        &self,
        role: &Role,
        chose: &Option<String>,
        option: Mention,
    ) -> Result<Option<usize>> {
        match chose.as_ref().and_then(|name| position(&self.layer.columns, name)) {
            Some(column) => Ok(Some(column)),
            None => role.find(&self.layer.columns, |column| self.fill(column), option),
        }
    }
}

/// Where a layer keeps each fact about its sites.
pub(in crate::io) struct Columns<'a> {
    names: &'a [String],
    id: Option<usize>,
    /// The column of names, unless they are the ids.
    pub(in crate::io) name: Option<usize>,
    radius: Radius,
    cost: Cost,
    required: Option<usize>,
}

impl<'a> Columns<'a> {
    pub(in crate::io) fn find(
        layer: &'a Layer,
        options: &ReadOptions,
        hints: &mut Vec<String>,
    ) -> Result<Self> {
        let sites = SiteFeatures { layer };
        let chosen = options.id_column.as_ref().and_then(|name| position(&layer.columns, name));
        // The `owner.name` inside a feature does not outrank the feature's own id.
        let has_own_ids = sites.all().any(|site| site.id.is_some());
        let is_own = |&column: &usize| {
            !layer.is_unfolded(column) || !(has_own_ids || sites.first(&SERIAL).is_some())
        };
        let id = chosen.or_else(|| sites.first(&ID).filter(is_own));
        let id = id.or_else(|| sites.first(&SERIAL).filter(|_| !has_own_ids));
        hints.extend(id.and_then(|id| better_id(&sites, id)));
        let required = sites.find(&REQUIRED, &options.required_column, option!(required_column))?;
        if required.is_none() {
            hints.extend(unread_status(&sites));
        }
        Ok(Self {
            names: &layer.columns,
            id,
            name: sites.first(&NAME).filter(|&name| Some(name) != id),
            radius: Radius::find(&sites, options, hints)?,
            cost: Cost::find(&sites, options, hints)?,
            required,
        })
    }

    pub(in crate::io) fn id<'f>(&self, feature: &'f Feature) -> Option<Cow<'f, str>> {
        self.id.and_then(|column| feature.text(column)).or(feature.id.as_deref().map(Cow::from))
    }

    pub(in crate::io) fn radius(&self, feature: &Feature) -> Result<Option<Length>> {
        self.radius.of(feature, self.names)
    }

    pub(in crate::io) fn cost(&self, feature: &Feature) -> Result<f64> {
        self.cost.of(feature, self.names)
    }

    pub(in crate::io) fn has_costs(&self) -> bool {
        matches!(self.cost, Cost::Column(..))
    }

    pub(in crate::io) fn is_required(&self, feature: &Feature) -> Result<bool> {
        let Some(text) = self.required.and_then(|column| feature.text(column)) else {
            return Ok(false);
        };
        let word = text.to_lowercase();
        match word.trim_end_matches(".0").trim_end_matches(",0") {
            word if is_among(YES, word) => Ok(true),
            word if is_among(NO, word) => Ok(false),
            _ => Err(number::uncomputed("cell for required", &text).unwrap_or_else(|| {
                Error::input(format!(
                    "required is {:?}; it must be yes, no or empty, or required or candidate",
                    clip(&text)
                ))
            })),
        }
    }

    /// Says which columns and units are used. A number without a unit is in the `bare` one.
    pub(in crate::io) fn describe(&self, bare: &str) -> String {
        let from =
            |what: &str, column: usize| format!("{what} from column {:?}", self.names[column]);
        let mut parts = Vec::from_iter(self.id.map(|column| from("id", column)));
        parts.extend([self.radius.describe(self.names, bare), self.cost.describe(self.names)]);
        parts.extend(self.required.map(|column| from("required", column)));
        parts.join("; ")
    }
}

pub(super) fn empty(what: &str, column: &str) -> Error {
    Error::input(format!("the {what} in column {column:?} is empty; every site needs one"))
}

/// A hint if a column of another name calls some sites required, and the others candidates.
fn unread_status(sites: &SiteFeatures) -> Option<String> {
    let is_status = |&column: &usize| {
        let words = || sites.cells(column).map(|text| text.to_lowercase());
        words().all(|word| is_among("required candidate", &word))
            && words().any(|word| word == "required")
    };
    let name = &sites.layer.columns[(0..sites.layer.columns.len()).find(is_status)?];
    Some(format!(
        "no site is required; if column {name:?} says which are, give it as {}",
        option!(required_column)
    ))
}

/// A hint if the id column repeats itself and another does not.
fn better_id(sites: &SiteFeatures, id: usize) -> Option<String> {
    let distinct = |column: usize| sites.cells(column).collect::<HashSet<_>>().len();
    if distinct(id) == sites.cells(id).count() {
        return None;
    }
    let names = &sites.layer.columns;
    let count = sites.all().count();
    let is_key =
        |column: usize| Header::new(&names[column]).words.iter().any(|word| is_among(KEYS, word));
    let is_text =
        |column: usize| sites.cells(column).all(|text| text.starts_with(char::is_alphabetic));
    let unique = |fits: &dyn Fn(usize) -> bool| {
        (0..names.len()).find(|&column| fits(column) && distinct(column) == count)
    };
    let other = &names[unique(&is_key).or_else(|| unique(&is_text))?];
    Some(format!(
        "the ids in column {:?} repeat, but column {other:?} is unique; give {} to use it",
        names[id],
        option!(id_column = other)
    ))
}
