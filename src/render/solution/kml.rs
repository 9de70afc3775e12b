//! Chosen sites, reaches, holes and gaps as KML 2.2, in a folder each.

use super::waypoint::{self, Waypoint};
use super::{Solution, shapes};
use crate::error::Result;
use crate::model::{Hole, Routes, Site};
use crate::plan::{self, RoutePart, Section};
use crate::render::earth::{Globe, normalized};
use crate::render::text::xml;
use crate::render::{Point, answer, region, wording};

/// The map's colours, which KML writes as alpha, blue, green and red.
const STYLES: &str = r#"<Style id="site"><IconStyle><color>ffc87016</color></IconStyle></Style>
<Style id="reach"><LineStyle><color>c0c87016</color></LineStyle><PolyStyle><color>30c87016</color></PolyStyle></Style>
<Style id="gap"><IconStyle><color>ff2b24e3</color></IconStyle><LineStyle><color>ff2b24e3</color><width>5</width></LineStyle></Style>"#;

const HOLE_STYLE: &str = r#"
<Style id="hole"><IconStyle><color>ff2b24e3</color></IconStyle><LineStyle><color>ff2b24e3</color><width>2</width></LineStyle><PolyStyle><color>802b24e3</color></PolyStyle></Style>"#;

/// The elements of a placemark that programs show as attributes.
const OWN_NAMES: [&str; 2] = ["name", "description"];

/// Names and values.
type Data = Vec<(String, String)>;

pub(super) fn write(solution: &Solution, routes: &Routes) -> Result<String> {
    let points = waypoint::chosen(solution, routes)?;
    let footprints = points.iter().zip(plan::footprints(routes, solution.report.sites()));
    let globe = Globe::new(super::earth_of(routes)?);
    let gaps = solution.gaps.iter().flat_map(|part| part.sections().iter().map(move |s| (part, s)));
    let holes = solution.report.holes();
    let hole_style = if holes.is_empty() { "" } else { HOLE_STYLE };
    let folders = [
        folder("Chosen sites", points.iter().map(site)),
        folder("Reaches", footprints.map(|(point, footprints)| reach(point, &footprints, &globe))),
        folder("Holes", holes.iter().map(|one| hole(one, routes))),
        folder("Gaps", gaps.map(|(part, section)| gap(part, section, routes, &globe))),
    ];
    Ok(format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2">
<Document>
<name>{}</name>
<description>{}</description>
{STYLES}{hole_style}
{}</Document>
</kml>
"#,
        xml(solution.heading()),
        html(&answer::headline(solution.instance, solution.report).join(" ")),
        folders.concat(),
    ))
}

fn folder(name: &str, placemarks: impl Iterator<Item = String>) -> String {
    match placemarks.collect::<String>() {
        content if content.is_empty() => content,
        content => format!("<Folder>\n<name>{name}</name>\n{content}</Folder>\n"),
    }
}

fn site(point: &Waypoint) -> String {
    let mut data = Data::new();
    for (name, value) in point.attributes().filter(|(name, _)| !name.starts_with("routecover_")) {
        let mut name = name.to_owned();
        if OWN_NAMES.iter().any(|own| own.eq_ignore_ascii_case(&name)) {
            while point.attribute(&name).is_some() {
                name.insert_str(0, "source_");
            }
        }
        data.push((name, value));
    }
    data.push(("routecover_id".to_owned(), point.site.id().to_owned()));
    data.extend(point.facts().map(|(name, value)| (name.to_owned(), value.to_string())));
    let text = point.description();
    let place = [point.longitude, point.latitude];
    placemark("site", &point.label, &text, data, &[pin(place)])
}

fn polygon(rings: &[Vec<Point>]) -> String {
    let boundaries = rings.iter().enumerate().map(|(index, ring)| {
        let side = if index == 0 { "outerBoundaryIs" } else { "innerBoundaryIs" };
        format!("<{side}><LinearRing>{}</LinearRing></{side}>", coordinates(ring))
    });
    format!("<Polygon><tessellate>1</tessellate>{}</Polygon>", boundaries.collect::<String>())
}

fn reach(point: &Waypoint, footprints: &[Site], globe: &Globe) -> String {
    let polygons: Vec<String> = footprints
        .iter()
        .flat_map(|site| shapes::polygons(site, Some(globe)))
        .map(|rings| polygon(&rings))
        .collect();
    placemark("reach", &format!("Reach of {}", point.label), "", Data::new(), &polygons)
}

/// With a pin, by which a small one is found.
fn hole(hole: &Hole, routes: &Routes) -> String {
    let rings = shapes::outline(hole);
    let mut geometry = vec![pin(normalized(&hole.point()))];
    geometry.extend((!rings.is_empty()).then(|| polygon(&rings)));
    let data = vec![("routecover_area".to_owned(), hole.area().to_string())];
    placemark("hole", "Hole", &region::hole(routes, hole), data, &geometry)
}

fn gap(part: &RoutePart, section: &Section, routes: &Routes, globe: &Globe) -> String {
    let line = |line: &Vec<Point>| {
        format!("<LineString><tessellate>1</tessellate>{}</LineString>", coordinates(line))
    };
    let mut geometry: Vec<String> = shapes::lines(section, Some(globe)).iter().map(line).collect();
    if geometry.is_empty() {
        geometry.push(pin(normalized(section.start())));
    }
    let name = part.route().map_or("Gap".to_owned(), |route| format!("Gap on {route}"));
    let data = vec![("routecover_length".to_owned(), section.length().to_string())];
    placemark("gap", &name, &wording::gap(routes, section), data, &geometry)
}

fn placemark(role: &str, name: &str, text: &str, mut data: Data, geometry: &[String]) -> String {
    data.push(("routecover_role".to_owned(), role.to_owned()));
    let datum = |(name, value): &(String, String)| {
        format!(r#"<Data name="{}"><value>{}</value></Data>"#, xml(name), xml(value))
    };
    let description =
        (!text.is_empty()).then(|| format!("<description>{}</description>", html(text)));
    let geometry = match geometry {
        [one] => one.clone(),
        parts => format!("<MultiGeometry>{}</MultiGeometry>", parts.concat()),
    };
    format!(
        "<Placemark><name>{}</name>{}<styleUrl>#{role}</styleUrl><ExtendedData>{}</ExtendedData>\
         {geometry}</Placemark>\n",
        xml(name),
        description.unwrap_or_default(),
        data.iter().map(datum).collect::<String>(),
    )
}

/// Google Earth shows a description as HTML, so a user's text in one is escaped twice.
fn html(text: &str) -> String {
    xml(&xml(text))
}

fn pin([longitude, latitude]: Point) -> String {
    format!("<Point><coordinates>{longitude},{latitude}</coordinates></Point>")
}

/// To about a centimetre.
fn coordinates(points: &[Point]) -> String {
    let tuples: Vec<String> = points.iter().map(|[x, y]| format!("{x:.7},{y:.7}")).collect();
    format!("<coordinates>{}</coordinates>", tuples.join(" "))
}
