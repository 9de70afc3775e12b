//! The page: the map, and under it the tables, the inputs and the proof.

use super::defence::Table;
use super::legs::Kind;
use super::{SMALL_PLAN, Solution, provenance};
use crate::error::Result;
use crate::model::Routes;
use crate::plan::{Diversion, Landing};
use crate::render::text::{number, xml};
use crate::render::{Map, answer, region, wording};
use crate::spelling::option;

/// Without details a table ends after so many rows, and says so.
const MOST_ROWS: usize = 2_000;

pub(super) fn write(solution: &Solution, map: &Map, routes: &Routes) -> Result<String> {
    let sections = [
        legs(solution, routes)?,
        gaps(solution, routes),
        sites(solution, routes),
        changes(solution),
        importance(solution),
        provenance::inputs(solution, routes),
        provenance::proof(solution),
    ];
    map.html_above(&sections.concat())
}

pub(super) fn paragraph(text: &str) -> String {
    format!("<p>{}</p>\n", xml(text))
}

/// A cell of text, which may wrap.
fn text(content: &str) -> String {
    format!("<td>{}</td>", xml(content))
}

/// A cell of figures, which may not.
fn figure(content: &str) -> String {
    format!(r#"<td class="n">{}</td>"#, xml(content))
}

/// The headings, each with whether its column has figures.
fn headings<'a>(names: impl IntoIterator<Item = (&'a str, bool)>) -> String {
    let heading = |(name, is_figure)| {
        format!("<th{}>{}</th>", if is_figure { r#" class="n""# } else { "" }, xml(name))
    };
    format!("<tr>{}</tr>", names.into_iter().map(heading).collect::<String>())
}

fn table(head: &str, rows: &[String]) -> String {
    format!("<table>\n<thead>{head}</thead>\n<tbody>\n{}\n</tbody>\n</table>\n", rows.join("\n"))
}

/// The items to show, and a paragraph on the others.
fn first<'i, T>(solution: &Solution, items: &'i [T]) -> (&'i [T], String) {
    let (shown, more) = solution.first(items, MOST_ROWS, "row");
    let note = |more| paragraph(&format!("… {more}, which {} shows.", option!(details = true)));
    (shown, more.map(note).unwrap_or_default())
}

fn site_name(solution: &Solution, site: usize) -> String {
    let id = solution.instance.id(site);
    if let Some(number) = solution.numbers().get(&site) {
        return format!("C{number} ({id})");
    }
    let name = solution.source.and_then(|source| source.name(id));
    name.map_or(id.to_owned(), |name| format!("{id} ({name})"))
}

fn legs(solution: &Solution, routes: &Routes) -> Result<String> {
    let heading = "<h2>Where to go</h2>\n";
    let Some(rows) = solution.legs_if_wanted(SMALL_PLAN.1)? else {
        let details = option!(details = true);
        let note = format!("For so large a plan this takes {details}, or a .legs.csv file.");
        return Ok(heading.to_owned() + &paragraph(&note));
    };
    if rows.is_empty() {
        return Ok(String::new());
    }
    let (rows, more) = first(solution, rows);
    let is_points = routes.network.is_points();
    let together = |a: &Diversion, b: &Diversion| {
        is_points || (a.route() == b.route() && a.wind() == b.wind())
    };
    let tables: String =
        rows.chunk_by(together).map(|rows| route(solution, routes, rows)).collect();
    Ok([heading, &paragraph(&key(routes)), &tables, &more].concat())
}

/// How to read the table.
fn key(routes: &Routes) -> String {
    let (best, arrival) = match routes.flight.glide {
        Some(_) => ("gives most height on arrival", " Arrival is the least height over the site."),
        None => ("is nearest", ""),
    };
    let north = if routes.network.earth().is_some() { "true north" } else { "the y axis" };
    let lines =
        if routes.network.has_region() { " The table is of the lines and borders." } else { "" };
    format!(
        "Both sites of a row are in reach from all of it, and the first {best}. The distance is the \
         greatest in the row, and the bearing is from that point, in degrees from {north}.{arrival}{lines}"
    )
}

/// The table of one route in one wind, or of all points.
fn route(solution: &Solution, routes: &Routes, rows: &[Diversion]) -> String {
    let network = &routes.network;
    let [km, metres] = if network.earth().is_some() { [", km", ", m"] } else { [""; 2] };
    let glides = Kind::Height.applies_to(routes);
    let wind = |row: &Diversion| row.wind().map(|wind| routes.flight.winds[wind].to_string());
    let has_parts = rows.iter().any(|row| row.part() > 1);
    let mut names: Vec<(String, bool)> = match network.is_points() {
        true => ["Point", "Wind"][..1 + usize::from(rows[0].wind().is_some())]
            .iter()
            .map(|&name| (name.to_owned(), false))
            .collect(),
        false => (has_parts.then(|| "Part".to_owned()).into_iter())
            .chain(["Legs".to_owned(), format!("From{km}"), format!("To{km}")])
            .map(|name| (name, true))
            .collect(),
    };
    for site in ["Go to", "Next best"] {
        names.extend([
            (site.into(), false),
            (format!("Distance{km}"), true),
            ("Bearing".into(), true),
        ]);
        names.extend(glides.then(|| (format!("Arrival{metres}"), true)));
    }
    let landing = |landing: Option<Landing>, otherwise: &str| {
        let width = 3 + usize::from(glides);
        let Some(landing) = landing else {
            return format!(r#"<td colspan="{width}" class="none">{otherwise}</td>"#);
        };
        let bearing =
            landing.bearing().map(|bearing| format!("{:03}°", bearing.round() as u32 % 360));
        let arrival = landing.arrival().map(|height| figure(&Kind::Height.shown(network, height)));
        text(&site_name(solution, landing.site()))
            + &figure(&Kind::Distance.shown(network, landing.distance()))
            + &figure(&bearing.unwrap_or_default())
            + &arrival.unwrap_or_default()
    };
    let line = |row: &Diversion| {
        let place = if network.is_points() {
            let name =
                row.route().map_or_else(|| wording::place(network, row.start()), String::from);
            text(&name) + &wind(row).map(|wind| text(&wind)).unwrap_or_default()
        } else {
            let [first, last] = row.legs();
            let legs = if first == last { first.to_string() } else { format!("{first}–{last}") };
            let marks = row.marks().map(|mark| Kind::Mark.shown(network, mark));
            let part = has_parts.then(|| row.part().to_string());
            part.into_iter().chain([legs]).chain(marks).map(|cell| figure(&cell)).collect()
        };
        let (class, next) =
            if row.best().is_some() { ("", "none") } else { (r#" class="gap""#, "") };
        let sites = landing(row.best(), "Gap: no site in reach") + &landing(row.next_best(), next);
        format!("<tr{class}>{place}{sites}</tr>")
    };
    // In the head, so that it is repeated on each printed page.
    let title = rows[0].route().map(String::from).into_iter();
    let title: Vec<_> = title.chain(wind(&rows[0]).map(|wind| format!("wind {wind}"))).collect();
    let mut head = headings(names.iter().map(|(name, is_figure)| (name.as_str(), *is_figure)));
    if !title.is_empty() && !network.is_points() {
        let (width, title) = (names.len(), xml(&title.join(", ")));
        head = format!(r#"<tr class="title"><th colspan="{width}">{title}</th></tr>{head}"#);
    }
    table(&head, &rows.iter().map(line).collect::<Vec<_>>())
}

fn gaps(solution: &Solution, routes: &Routes) -> String {
    let holes = solution.report.holes().iter();
    let holes = holes.map(|hole| ("Hole".to_owned(), region::hole(routes, hole)));
    let parts = region::other_gaps(&routes.network, solution.report, &solution.gaps);
    let sections = parts.iter().flat_map(|part| {
        part.sections().iter().map(|section| {
            let line = solution.mark_phrase(section) + &wording::gap(routes, section);
            (part.route().unwrap_or_default().to_owned(), line)
        })
    });
    let all: Vec<(String, String)> = holes.chain(sections).collect();
    if all.is_empty() {
        return String::new();
    }
    let (shown, more) = first(solution, &all);
    let row = |(name, line): &(String, String)| format!("<tr>{}{}</tr>", text(name), text(line));
    let [heading, _] = answer::gap_names(solution.report, "Gap");
    let head = headings([("Where", false), ("What", false)]);
    format!(
        "<h2>{heading}</h2>\n{}{more}",
        table(&head, &shown.iter().map(row).collect::<Vec<_>>())
    )
}

fn sites(solution: &Solution, routes: &Routes) -> String {
    let (shown, more) = first(solution, solution.report.sites());
    if shown.is_empty() {
        return String::new();
    }
    let network = &routes.network;
    let glides = Kind::Height.applies_to(routes);
    let row = |&index: &usize| {
        let site = &routes.sites[index];
        let elevation = site.elevation().filter(|_| glides);
        format!(
            "<tr>{}{}{}{}{}</tr>",
            text(&site_name(solution, index)),
            text(&wording::place(network, site.center())),
            figure(&wording::reach(routes, site)),
            figure(&number(site.cost())),
            elevation.map(|height| figure(&wording::height(network, height))).unwrap_or_default(),
        )
    };
    let names = [("Site", false), ("Place", false), ("Reach", true), ("Cost", true)];
    let head = headings(names.into_iter().chain(glides.then_some(("Elevation", true))));
    format!("<h2>Sites</h2>\n{}{more}", table(&head, &shown.iter().map(row).collect::<Vec<_>>()))
}

fn changes(solution: &Solution) -> String {
    let lines: String = solution.changes_text().iter().map(|line| paragraph(line.trim())).collect();
    if lines.is_empty() { lines } else { format!("<h2>Changes</h2>\n{lines}") }
}

fn importance(solution: &Solution) -> String {
    let Some(Table { lines, rows, more }) = solution.importance_table() else {
        return String::new();
    };
    let head = headings(rows[0].iter().map(String::as_str).zip([false, true, true, false]));
    let row = |[site, without, with, role]: &[String; 4]| {
        format!("<tr>{}{}{}{}</tr>", text(site), figure(without), figure(with), text(role))
    };
    let rows: Vec<String> = rows[1..].iter().map(row).collect();
    let table = if rows.is_empty() { String::new() } else { table(&head, &rows) };
    let lines: String = lines.iter().map(|line| paragraph(line.trim())).collect();
    let more = more.as_deref().map(paragraph).unwrap_or_default();
    format!("<h2>Importance</h2>\n{lines}{table}{more}")
}
