//! The table of where to go from each stretch, as JSON and as CSV, and the marks of gaps.

use serde_json::Value;

use super::csv::{self, Row};
use super::{SMALL_PLAN, Solution};
use crate::dispatch::on_threads;
use crate::error::Result;
use crate::model::{Network, Routes};
use crate::plan::{self, Diversion, Landing, Mileposts, Section};
use crate::render::text::significant;
use crate::settings::Settings;

/// Up to so many segments in all winds, the table takes no time to speak of, and a solve's JSON has it.
const FEW_LEGS: usize = 100;

/// What a column holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Plain,
    /// Only with winds.
    Wind,
    /// A length along a route.
    Mark,
    Distance,
    Bearing,
    /// Only for a glide.
    Height,
}

const COLUMNS: [(&str, Kind); 18] = [
    ("route", Kind::Plain),
    ("part", Kind::Plain),
    ("first_leg", Kind::Plain),
    ("last_leg", Kind::Plain),
    ("wind", Kind::Wind),
    ("from", Kind::Mark),
    ("to", Kind::Mark),
    ("status", Kind::Plain),
    ("site", Kind::Plain),
    ("distance", Kind::Distance),
    ("farthest_at", Kind::Mark),
    ("bearing", Kind::Bearing),
    ("arrival_height", Kind::Height),
    ("next_site", Kind::Plain),
    ("next_distance", Kind::Distance),
    ("next_farthest_at", Kind::Mark),
    ("next_bearing", Kind::Bearing),
    ("next_arrival_height", Kind::Height),
];

impl Kind {
    pub(super) fn applies_to(self, routes: &Routes) -> bool {
        match self {
            Self::Wind => !routes.flight.winds.is_empty(),
            Self::Height => routes.flight.glide.is_some(),
            _ => true,
        }
    }

    /// A column's name with its unit. In the plane a bare `from` would be read back as the id of a site.
    fn heading(self, network: &Network, name: &str) -> String {
        let unit = match (self, network.earth()) {
            (Self::Mark | Self::Distance, Some(_)) => "_km",
            (Self::Height, Some(_)) => "_m",
            (Self::Mark, None) => "_mark",
            (Self::Bearing, _) => "_deg",
            _ => "",
        };
        format!("{name}{unit}")
    }

    /// A number for people. On the Earth a length is in kilometres, to the metre.
    pub(super) fn shown(self, network: &Network, value: f64) -> String {
        match (self, network.earth()) {
            (Self::Bearing, _) => format!("{:.1}", (10.0 * value).round() % 3600.0 / 10.0),
            (Self::Height, Some(_)) => format!("{value:.1}"),
            (_, Some(_)) => format!("{:.3}", value / 1e3),
            (_, None) => significant(value, 7),
        }
    }

    fn cell(self, network: &Network, name: &str, value: Value) -> (String, Value) {
        let number = value.as_f64().filter(|_| self != Self::Plain);
        (self.heading(network, name), number.map_or(value, |x| self.shown(network, x).into()))
    }
}

impl Solution<'_> {
    pub(super) fn legs(&self) -> Result<&[Diversion]> {
        if let Some(legs) = self.legs.get() {
            return Ok(legs);
        }
        let (instance, report) = (self.instance, self.report);
        // The process's shared threads do not survive a fork.
        let threads = Settings::default().threads(usize::from(self.leg_count() <= FEW_LEGS));
        let legs = on_threads(instance, &threads, || plan::diversions(instance, report))?;
        Ok(self.legs.get_or_init(|| legs))
    }

    /// The table, unless it is of a solve with many sites or `most` legs, and no details are asked for.
    pub(super) fn legs_if_wanted(&self, most: usize) -> Result<Option<&[Diversion]>> {
        let is_small = self.report.sites().len() <= SMALL_PLAN.0 && self.leg_count() <= most;
        let is_wanted = is_small || self.details || self.report.audit().is_some();
        is_wanted.then(|| self.legs()).transpose()
    }

    fn leg_count(&self) -> usize {
        self.instance.routes().map_or(0, Routes::leg_count)
    }

    /// Where along its route a section starts and ends. Points have no marks.
    pub(super) fn marks(&self, section: &Section) -> Option<[f64; 2]> {
        let network = self.instance.network().filter(|network| !network.is_points())?;
        Some(self.mileposts.get_or_init(|| Mileposts::new(network)).of(section))
    }

    /// The same, under the names that JSON has.
    pub(super) fn named_marks(
        &self,
        section: &Section,
    ) -> impl Iterator<Item = (&'static str, f64)> {
        ["from", "to"].into_iter().zip(self.marks(section).into_iter().flatten())
    }

    /// The same as cells of a table.
    pub(super) fn mark_cells(&self, section: &Section) -> Row {
        let cell = |(name, mark): (&str, f64)| {
            Some(Kind::Mark.cell(self.instance.network()?, name, mark.into()))
        };
        self.named_marks(section).filter_map(cell).collect()
    }

    /// The same as the opening of a line.
    pub(super) fn mark_phrase(&self, section: &Section) -> String {
        let phrase = |(network, marks): (&Network, [f64; 2])| {
            let [from, to] = marks.map(|mark| Kind::Mark.shown(network, mark));
            let way = if marks[1] < marks[0] { "through the start to" } else { "to" };
            format!("{} {from} {way} {to}: ", if network.earth().is_some() { "km" } else { "mark" })
        };
        self.instance.network().zip(self.marks(section)).map(phrase).unwrap_or_default()
    }

    /// In the order of [`COLUMNS`].
    fn values(&self, row: &Diversion) -> Vec<Value> {
        let landing = |landing: Option<Landing>| -> [Value; 5] {
            let Some(landing) = landing else { return Default::default() };
            [
                self.instance.id(landing.site()).into(),
                landing.distance().into(),
                landing.mark().into(),
                landing.bearing().into(),
                landing.arrival().into(),
            ]
        };
        let stretch = [
            row.route().into(),
            row.part().into(),
            row.legs()[0].into(),
            row.legs()[1].into(),
            row.wind().map(|wind| self.instance.winds()[wind].to_string()).into(),
            row.marks()[0].into(),
            row.marks()[1].into(),
            if row.best().is_some() { "covered" } else { "gap" }.into(),
        ];
        [&stretch[..], &landing(row.best()), &landing(row.next_best())].concat()
    }
}

pub(super) fn json(solution: &Solution) -> Result<Value> {
    let entry = |row: &Diversion| {
        let names = COLUMNS.iter().map(|(name, _)| *name);
        let mut entry: Value = names.zip(solution.values(row)).collect();
        entry["start"] = row.start().into();
        entry["end"] = row.end().into();
        entry
    };
    Ok(solution
        .legs_if_wanted(FEW_LEGS)?
        .map_or(Value::Null, |rows| rows.iter().map(entry).collect()))
}

pub(super) fn csv(solution: &Solution, routes: &Routes) -> Result<String> {
    let network = &routes.network;
    let names = csv::ColumnNames::new(Some(network));
    let cells = |row: &Diversion| -> Row {
        let values = COLUMNS.iter().zip(solution.values(row));
        let values = values.filter(|((_, kind), _)| kind.applies_to(routes));
        let mut cells: Row =
            values.map(|((name, kind), value)| kind.cell(network, name, value)).collect();
        cells.extend([names.place("start_", row.start()), names.place("end_", row.end())].concat());
        for (column, landing) in [("site_name", row.best()), ("next_site_name", row.next_best())] {
            let id = landing.map(|landing| solution.instance.id(landing.site()));
            let name = solution.source.zip(id).and_then(|(source, id)| source.name(id));
            cells.extend(name.map(|name| (column.to_owned(), name.into())));
        }
        cells
    };
    let columns = COLUMNS.iter().filter(|(_, kind)| kind.applies_to(routes));
    let header: Vec<String> = columns.map(|(name, kind)| kind.heading(network, name)).collect();
    let rows: Vec<Row> = solution.legs()?.iter().map(cells).collect();
    Ok(csv::table(header.iter().map(String::as_str).collect(), &rows))
}
