//! The chosen sites as the waypoints of GPX 1.1.

use std::fmt::Write;

use super::Solution;
use super::waypoint;
use crate::error::Result;
use crate::model::Routes;
use crate::render::answer;
use crate::render::text::xml;

pub(super) fn write(solution: &Solution, routes: &Routes) -> Result<String> {
    let mut gpx = format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<gpx version="1.1" creator="routecover" xmlns="http://www.topografix.com/GPX/1/1" xmlns:plan="urn:routecover:plan:1">
<metadata><name>{}</name><desc>{}</desc></metadata>
"#,
        xml(solution.heading()),
        xml(&answer::headline(solution.instance, solution.report).join(" ")),
    );
    for point in waypoint::chosen(solution, routes)? {
        // The schema leaves 180 out of the range of longitudes.
        let longitude = if point.longitude == 180.0 { -180.0 } else { point.longitude };
        let elevation = point.elevation().map(|metres| format!("<ele>{metres:.1}</ele>"));
        let facts =
            point.facts().map(|(name, value)| format!("<plan:{name}>{value}</plan:{name}>"));
        let _ = writeln!(
            gpx,
            r#"<wpt lat="{}" lon="{longitude}">{}<name>{}</name><desc>{}</desc><extensions>{}</extensions></wpt>"#,
            point.latitude,
            elevation.unwrap_or_default(),
            xml(point.site.id()),
            xml(&point.description()),
            facts.collect::<String>(),
        );
    }
    Ok(gpx + "</gpx>\n")
}
