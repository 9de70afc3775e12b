//! A site's id, radius, cost and whether it is required, from its attributes.

use std::borrow::Cow;
use std::collections::BTreeSet;

use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer};
use crate::io::table::header::{Header, Role};
use crate::io::table::number::{self, Mark};
use crate::io::table::units::Unit;
use crate::io::text::{clip, list};
use crate::io::{Length, ReadOptions};

const ID: Role = Role {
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
const SERIAL: Role = Role { what: "id", names: &["gisid", "objectid", "fid", "gid"], word: None };
const RADIUS: Role = Role {
    what: "radius",
    names: &[
        "routecoverradius",
        "radius",
        "reach",
        "range",
        "gliderange",
        "rayon",
        "reichweite",
        "raggio",
        "raio",
    ],
    word: Some("radius"),
};
const RADIUS_UNIT: Role =
    Role { what: "radius", names: &["radiusunit", "radiusunits", "unit", "units"], word: None };
const COST: Role = Role {
    what: "cost",
    names: &[
        "routecovercost",
        "cost",
        "costs",
        "price",
        "cout",
        "kosten",
        "coste",
        "costo",
        "custo",
        "prix",
        "preis",
    ],
    word: Some("cost"),
};
/// A weight is often a demand, so it counts only where nothing else is a cost.
const WEIGHT: Role = Role { what: "cost", names: &["weight"], word: None };
const REQUIRED: Role = Role {
    what: "required",
    names: &["required", "isrequired", "mandatory", "existing", "isexisting", "obligatoire"],
    word: None,
};

const YES: [&str; 11] = ["yes", "y", "true", "t", "1", "x", "oui", "ja", "si", "vrai", "wahr"];
const NO: [&str; 10] = ["no", "n", "false", "f", "0", "-", "non", "nein", "faux", "falsch"];
/// Codes that may stand beside a cost, each with the sign that may stand for it.
const CURRENCIES: [(&str, &str); 12] = [
    ("usd", "$"),
    ("eur", "€"),
    ("gbp", "£"),
    ("chf", ""),
    ("cad", "$"),
    ("aud", "$"),
    ("nzd", "$"),
    ("jpy", "¥"),
    ("cny", "¥"),
    ("inr", "₹"),
    ("brl", "$"),
    ("kr", ""),
];

enum Radius {
    Given(Length),
    Column(usize, Mark, Option<Unit>),
}

/// Where a layer keeps each fact about its sites.
pub(in crate::io) struct Columns<'a> {
    names: &'a [String],
    id: Option<usize>,
    radius: Radius,
    /// Where each radius has its unit in a column of its own.
    radius_unit: Option<usize>,
    cost: Option<(usize, Mark)>,
    required: Option<usize>,
}

impl<'a> Columns<'a> {
    pub(in crate::io) fn find(layer: &'a Layer, options: &ReadOptions) -> Result<Self> {
        let names = layer.columns.as_slice();
        let sites = || {
            layer.features.iter().filter(|feature| feature.is_site() || feature.parts.is_empty())
        };
        // In a mixed file, a column may belong to the routes alone.
        let filled = |column: usize| sites().any(|site| site.text(column).is_some());
        let find = |role: Role, chose: &Option<String>| role.find(names, chose.as_deref(), filled);
        let first = |role: Role| role.matches(names, filled).first().copied();
        let mark = |column: usize| layer.mark_of(column, options.decimal_mark);

        let id = match &options.id_column {
            Some(_) => find(ID, &options.id_column)?,
            None => first(ID)
                .or_else(|| first(SERIAL).filter(|_| sites().all(|site| site.id.is_none()))),
        };
        let radius = match options.radius {
            Some(radius) => Radius::Given(radius),
            None => {
                let column =
                    find(RADIUS, &options.radius_column)?.ok_or_else(|| no_radius(names))?;
                Radius::Column(column, mark(column), Header::new(&names[column]).unit()?)
            }
        };
        let cost = find(COST, &options.cost_column)?.or_else(|| first(WEIGHT));
        let required = find(REQUIRED, &options.required_column)?;
        let names_a_unit = |column: usize| {
            sites().any(|site| site.text(column).is_some_and(|text| Unit::named(&text).is_some()))
        };
        let radius_unit = RADIUS_UNIT.matches(names, names_a_unit).first().copied();
        if let Some(column) = cost {
            check_one_currency(sites().filter_map(|site| site.text(column)))?;
        }
        Ok(Self {
            names,
            id,
            radius,
            radius_unit,
            cost: cost.map(|column| (column, mark(column))),
            required,
        })
    }

    pub(in crate::io) fn id<'f>(&self, feature: &'f Feature) -> Option<Cow<'f, str>> {
        self.id.and_then(|column| feature.text(column)).or(feature.id.as_deref().map(Cow::from))
    }

    pub(in crate::io) fn radius(&self, feature: &Feature) -> Result<Length> {
        match self.radius {
            Radius::Given(radius) => Ok(radius),
            Radius::Column(column, mark, unit) => {
                let (text, mark) =
                    feature.numeral(column, mark).ok_or_else(|| self.empty("radius", column))?;
                match self.radius_unit.and_then(|column| feature.text(column)) {
                    Some(own) => Length::parse("radius", &format!("{text} {own}"), mark, unit),
                    None => Length::parse("radius", &text, mark, unit),
                }
            }
        }
    }

    pub(in crate::io) fn cost(&self, feature: &Feature) -> Result<f64> {
        let Some((column, mark)) = self.cost else { return Ok(1.0) };
        let (text, mark) =
            feature.numeral(column, mark).ok_or_else(|| self.empty("cost", column))?;
        number::parse("cost", &split_currency(&text).0, mark)
    }

    pub(in crate::io) fn is_required(&self, feature: &Feature) -> Result<bool> {
        let Some(text) = self.required.and_then(|column| feature.text(column)) else {
            return Ok(false);
        };
        let word = text.to_lowercase();
        match word.trim_end_matches(".0").trim_end_matches(",0") {
            word if YES.contains(&word) => Ok(true),
            word if NO.contains(&word) => Ok(false),
            _ => Err(Error::input(format!(
                "required is {:?}; it must be yes, no or empty",
                clip(&text)
            ))),
        }
    }

    /// Says which columns and units are used. A number without a unit is in the `bare` one.
    pub(in crate::io) fn describe(&self, bare: &str) -> String {
        let from = |column: usize| format!("from column {:?}", self.names[column]);
        let marked = |mark: Mark| if mark == Mark::Comma { " with decimal commas" } else { "" };
        let mut parts = Vec::from_iter(self.id.map(|column| format!("id {}", from(column))));
        parts.push(match self.radius {
            Radius::Given(radius) if radius.unit.is_none() => {
                format!("radius {radius} {bare} for all")
            }
            Radius::Given(radius) => format!("radius {radius} for all"),
            Radius::Column(column, mark, Some(unit)) => {
                format!("radius {} in {}{}", from(column), unit.symbol, marked(mark))
            }
            Radius::Column(column, mark, None) => {
                format!(
                    "radius {}{}, in {bare} unless a cell says otherwise",
                    from(column),
                    marked(mark)
                )
            }
        });
        let read = matches!(self.radius, Radius::Column(..));
        parts.extend(
            self.radius_unit.filter(|_| read).map(|column| format!("its unit {}", from(column))),
        );
        parts.push(match self.cost {
            Some((column, mark)) => format!("cost {}{}", from(column), marked(mark)),
            None => "cost 1 each".into(),
        });
        parts.extend(self.required.map(|column| format!("required {}", from(column))));
        parts.join("; ")
    }

    fn empty(&self, what: &str, column: usize) -> Error {
        Error::input(format!(
            "the {what} in column {:?} is empty; every site needs one",
            self.names[column]
        ))
    }
}

fn no_radius(columns: &[String]) -> Error {
    Error::input(format!(
        "the sites have no radius; give one with --radius, as in --radius 2.5km, or name its column \
         with --radius-column; the columns are {}",
        list(columns)
    ))
}

/// A cost's amount, and the sign or code of the currency beside it.
fn split_currency(text: &str) -> (String, String) {
    let lower = text.to_lowercase();
    let coded = CURRENCIES
        .iter()
        .find_map(|(code, _)| lower.strip_prefix(code).or(lower.strip_suffix(code)));
    let is_sign = |c: char| c.is_whitespace() || matches!(c, '$' | '£' | '¥' | '₠'..='₿');
    let amount = coded.map_or(text, str::trim).trim_matches(is_sign);
    (amount.to_owned(), lower.replacen(&amount.to_lowercase(), "", 1).trim().to_owned())
}

fn check_one_currency<'a>(costs: impl Iterator<Item = Cow<'a, str>>) -> Result<()> {
    let marks: BTreeSet<String> =
        costs.map(|text| split_currency(&text).1).filter(|mark| !mark.is_empty()).collect();
    let are_all =
        |(code, sign): &(&str, &str)| marks.iter().all(|mark| mark == code || mark == sign);
    if marks.len() <= 1 || CURRENCIES.iter().any(are_all) {
        return Ok(());
    }
    Err(Error::input(format!("the costs are in {}; write them all in one currency", list(&marks))))
}
