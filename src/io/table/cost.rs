//! A site's cost.

use std::collections::BTreeSet;

use super::columns::{SiteFeatures, empty};
use super::header::{Header, Role, is_among, position};
use crate::error::{Error, Result};
use crate::io::layer::Feature;
use crate::io::options::ReadOptions;
use crate::io::quantity::number::{self, Mark};
use crate::io::text::list;
use crate::spelling::option;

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
/// Words of a column that may hold costs, but is not taken for them unasked.
const MONEY: &str = "price fee fees rent capex opex expense expenses kosten cout preis prix";
/// Columns of free text, in which some programs list a feature's attributes.
const PROSE: &str = "description desc cmt comment othertags";

pub(super) enum Cost {
    Given(f64),
    Column(usize, Mark),
}

impl Cost {
    pub(super) fn find(
        sites: &SiteFeatures,
        options: &ReadOptions,
        hints: &mut Vec<String>,
    ) -> Result<Self> {
        if let Some(cost) = options.cost {
            return Ok(Self::Given(cost));
        }
        let names = &sites.layer.columns;
        let named = sites.find(&COST, &options.cost_column, option!(cost_column))?;
        let Some(column) = named.or_else(|| sites.first(&WEIGHT)) else {
            hints.extend(overlooked(sites));
            return Ok(Self::Given(1.0));
        };
        let name = &names[column];
        if named.is_none() {
            hints.push(format!(
                "column {name:?} was taken as the cost; if it is none, give {}",
                option!(cost = "1")
            ));
        } else if options.cost_column.is_none()
            && Header::new(name).words.iter().any(|word| word == "per")
        {
            hints.push(format!(
                "column {name:?} was taken as a site's whole cost, though it names a rate"
            ));
        }
        let signs = sites.kept(column).map(|text| split_currency(&text).1);
        let codes = position(names, "currency").into_iter().flat_map(|column| sites.kept(column));
        check_one_currency(signs.collect())?;
        check_one_currency(codes.map(|code| code.to_lowercase()).collect())?;
        Ok(Self::Column(column, sites.layer.mark_of(column, options.decimal)))
    }

    pub(super) fn of(&self, feature: &Feature, names: &[String]) -> Result<f64> {
        match *self {
            Self::Given(cost) => Ok(cost),
            Self::Column(column, mark) => {
                let (text, mark) =
                    feature.numeral(column, mark).ok_or_else(|| empty("cost", &names[column]))?;
                number::parse("cost", &split_currency(&text).0, mark)
            }
        }
    }

    pub(super) fn describe(&self, names: &[String]) -> String {
        match *self {
            Self::Given(cost) => format!("cost {cost} each"),
            Self::Column(column, mark) => {
                format!("cost from column {:?}{}", names[column], mark.describe())
            }
        }
    }
}

/// A hint if the sites have no costs, but the file seems to mean them to.
fn overlooked(sites: &SiteFeatures) -> Option<String> {
    let names = &sites.layer.columns;
    let present = |column: usize| {
        sites.layer.counts != "feature" || sites.all().any(|site| site.value(column).is_some())
    };
    if let Some(&column) = COST.matches(names, present).first() {
        return Some(format!("column {:?} is empty, so every site costs 1", names[column]));
    }
    names.iter().enumerate().find_map(|(column, name)| {
        let words = Header::new(name).words;
        let is_money = words.iter().any(|word| is_among(MONEY, word))
            && sites.cells(column).any(|text| text.contains(|c: char| c.is_ascii_digit()));
        let mentions = || {
            sites.cells(column).any(|text| {
                Header::new(&text.replace(['(', '['], " ")).words.iter().any(|word| word == "cost")
            })
        };
        if is_money {
            Some(format!(
                "every site costs 1; if column {name:?} holds the costs, give it as {}",
                option!(cost_column)
            ))
        } else {
            (is_among(PROSE, &words.concat()) && mentions()).then(|| {
                format!("every site costs 1; the costs inside {name:?} need a column of their own")
            })
        }
    })
}

/// A cost's amount, and the sign or code of the currency beside it.
pub(super) fn split_currency(text: &str) -> (String, String) {
    if text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
        return (text.to_owned(), String::new());
    }
    let lower = text.to_lowercase();
    let coded = CURRENCIES
        .iter()
        .find_map(|(code, _)| lower.strip_prefix(code).or(lower.strip_suffix(code)));
    let is_sign = |c: char| c.is_whitespace() || matches!(c, '$' | '£' | '¥' | '₠'..='₿');
    let amount = coded.map_or(text, str::trim).trim_matches(is_sign);
    (amount.to_owned(), lower.replacen(&amount.to_lowercase(), "", 1).trim().to_owned())
}

fn check_one_currency(mut marks: BTreeSet<String>) -> Result<()> {
    marks.remove("");
    let are_all =
        |(code, sign): &(&str, &str)| marks.iter().all(|mark| mark == code || mark == sign);
    if marks.len() <= 1 || CURRENCIES.iter().any(are_all) {
        return Ok(());
    }
    Err(Error::input(format!("the costs are in {}; write them all in one currency", list(&marks))))
}
