//! Chosen sites, holes and gaps as one table, which a spreadsheet opens without running anything in it.
//!
//! Every original column is kept, even an empty one, but a column of WKT is left empty.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::{Solution, total_length};
use crate::error::Result;
use crate::io::Loaded;
use crate::model::{Hole, Network};

/// A row's cells by column name.
pub(super) type Row = Vec<(String, Value)>;

/// The names of the columns that depend on the network.
pub(super) struct ColumnNames {
    axes: Vec<String>,
    unit: &'static str,
}

pub(super) fn write(solution: &Solution) -> Result<String> {
    let names = ColumnNames::new(solution.instance.network());
    let mut rows = site_rows(solution, &names)?;
    let gaps = gap_rows(solution, &names);
    let holes = hole_rows(solution, &names);
    let own = rows.iter().take(1).chain(holes.first()).chain(gaps.first()).flatten();
    let own: HashSet<String> = own.map(|(name, _)| name.clone()).collect();
    let originals = solution.source.map(Loaded::columns).unwrap_or_default();
    let heading = |name: &&str| {
        let mut column = (*name).to_owned();
        while own.contains(&column.to_lowercase())
            || (column != *name && originals.contains(&&*column))
        {
            column.insert_str(0, "source_");
        }
        column
    };
    let headings: Vec<String> = originals.iter().map(heading).collect();
    for (row, &site) in rows.iter_mut().zip(solution.report.sites()) {
        let properties = solution.properties(site);
        let values =
            originals.iter().map(|&name| properties.and_then(|all| all.get(name)).cloned());
        row.extend(headings.iter().zip(values).map(|(heading, value)| cell(heading, value)));
        let site = solution.instance.sites().map(|sites| &sites[site]);
        let elevation = site.and_then(|site| super::elevation(!names.unit.is_empty(), site));
        row.extend(elevation.map(|(name, height)| cell(name, height)));
    }
    rows.extend(holes.into_iter().chain(gaps));
    Ok(table(vec!["role", "id", "cost"], &rows))
}

impl ColumnNames {
    pub(super) fn new(network: Option<&Network>) -> Self {
        let named = |names: &[&str]| names.iter().map(|&name| name.to_owned()).collect();
        if network.and_then(Network::earth).is_some() {
            return Self { axes: named(&["longitude", "latitude"]), unit: "_m" };
        }
        let axes = match network.map_or(0, Network::dimension) {
            dimension @ ..=3 => named(&["x", "y", "z"][..dimension]),
            dimension => (1..=dimension).map(|axis| format!("x{axis}")).collect(),
        };
        Self { axes, unit: "" }
    }

    pub(super) fn place(&self, prefix: &str, point: &[f64]) -> Row {
        self.axes.iter().zip(point).map(|(axis, &x)| cell(&format!("{prefix}{axis}"), x)).collect()
    }

    fn length(&self, name: &str, value: impl Into<Value>) -> (String, Value) {
        cell(&format!("{name}{}", self.unit), value)
    }

    fn cause(&self, name: &str, value: Value) -> (String, Value) {
        if name.ends_with("distance") {
            self.length(name, value)
        } else {
            cell(name, joined(value))
        }
    }
}

fn cell(name: &str, value: impl Into<Value>) -> (String, Value) {
    (name.to_owned(), value.into())
}

fn site_rows(solution: &Solution, names: &ColumnNames) -> Result<Vec<Row>> {
    let instance = solution.instance;
    let sole = solution.sole_cover()?;
    let row = |(place, &index): (usize, &usize)| {
        let mut row = vec![
            cell("role", "site"),
            cell("id", instance.id(index)),
            cell("cost", instance.cost(index)),
        ];
        if let Some(site) = instance.sites().map(|sites| &sites[index]) {
            row.extend(names.place("", site.center()));
            row.push(names.length("radius", site.reach().radius()));
            row.push(names.length("sole_length", sole.map(|sole| total_length(&sole[place]))));
            if let Some(sole) = sole.filter(|_| instance.network().is_some_and(Network::is_points))
            {
                let (name, amount) = solution.sole_amount(&sole[place]);
                row.push(cell(name, amount));
            }
        }
        row.extend(
            solution.importance_of(index).into_iter().map(|(name, value)| cell(name, value)),
        );
        row
    };
    Ok(solution.report.sites().iter().enumerate().map(row).collect())
}

/// A hole has a site's columns too, by which the table is known when it is read back.
fn hole_rows(solution: &Solution, names: &ColumnNames) -> Vec<Row> {
    let area = if names.unit.is_empty() { "area" } else { "area_m2" };
    let row = |hole: &Hole| {
        let mut row = vec![cell("role", "hole")];
        row.extend(names.place("", &hole.point()));
        row.extend(["radius", "sole_length"].map(|name| names.length(name, Value::Null)));
        row.push(cell(area, hole.area()));
        let causes = solution.hole_causes(hole).into_iter();
        row.extend(causes.map(|(name, value)| names.cause(name, value)));
        row
    };
    solution.report.holes().iter().map(row).collect()
}

fn gap_rows(solution: &Solution, names: &ColumnNames) -> Vec<Row> {
    let empty = |row: &usize| vec![cell("role", "gap"), cell("row", row + 1)];
    let mut rows: Vec<Row> = solution.report.uncovered_rows().iter().map(empty).collect();
    for part in &solution.gaps {
        for section in part.sections() {
            let length = names.length("length", section.length());
            let about = vec![cell("role", "gap"), cell("route", part.route()), length];
            let ends = [names.place("start_", section.start()), names.place("end_", section.end())];
            let causes =
                solution.causes(section).into_iter().map(|(name, value)| names.cause(name, value));
            rows.push(
                [about, ends.concat(), causes.collect(), solution.mark_cells(section)].concat(),
            );
        }
    }
    rows
}

/// A list of names as one text.
fn joined(value: Value) -> Value {
    let names = value
        .as_array()
        .map(|names| names.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(" "));
    names.map_or(value, Value::String)
}

/// After those of the `header`, the columns are in order of first use.
pub(super) fn table<'a>(mut header: Vec<&'a str>, rows: &'a [Row]) -> String {
    let mut columns: HashMap<&str, usize> = header.iter().copied().zip(0..).collect();
    for (name, _) in rows.iter().flatten() {
        columns.entry(name).or_insert_with(|| {
            header.push(name);
            header.len() - 1
        });
    }
    let mut text = header.iter().map(|name| field(name)).collect::<Vec<_>>().join(",") + "\r\n";
    for row in rows {
        let mut fields = vec![String::new(); header.len()];
        for (name, value) in row {
            fields[columns[name.as_str()]] = match value {
                Value::Null => String::new(),
                Value::String(text) => field(text),
                other => field(&other.to_string()),
            };
        }
        text += &(fields.join(",") + "\r\n");
    }
    text
}

/// Whether a spreadsheet would run a cell.
pub(super) fn is_formula(text: &str) -> bool {
    let start = text.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
    let is_number = text.parse::<f64>().is_ok_and(f64::is_finite);
    start.starts_with(['=', '+', '-', '@']) && !is_number
}

/// An apostrophe keeps a spreadsheet from taking text for a formula. Where a semicolon or a tab is
/// the separator, the text after one starts a cell too.
fn field(text: &str) -> String {
    let guard = |part: &str| format!("{}{part}", if is_formula(part) { "'" } else { "" });
    let text: String = text.split_inclusive([';', '\t', '\r', '\n']).map(guard).collect();
    if text.contains([',', ';', '"', '\t', '\r', '\n']) {
        return format!("\"{}\"", text.replace('"', "\"\""));
    }
    text
}
