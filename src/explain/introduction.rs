//! The instance in words.

use super::page::{Page, count, list, number};
use super::subject::Subject;
use crate::model::{Demand, Earth, Routes, Shape, Wind};
use crate::render::{plain, wording};
use crate::report::Status;

pub(super) fn tell(page: &mut Page, subject: &Subject) {
    let instance = subject.instance;
    let sites = format!("{}{}", count(instance.site_count(), "candidate site"), costs(subject));
    let skips_gaps = subject.has_gaps() && subject.report.status() != Status::Infeasible;
    let dominance = "A row that has all the ones of another comes free with it, and is left out; \
                     of equal rows, one stays.";
    match &instance.demand {
        Demand::Routes(routes) if routes.network.is_points() => {
            page.paragraph(&format!(
                "There are {} to cover, and {sites}. The task is to choose the cheapest sites that \
                 together reach every point{}.",
                count(routes.network.segment_count(), "point"),
                if skips_gaps { " that any site reaches" } else { "" },
            ));
            describe_reach(page, routes);
            page.paragraph(&format!(
                "Each point gives a row of a 0/1 matrix, with a one for each site that reaches it, and \
                 a cover must pick a one in every row. {dominance}"
            ));
        }
        Demand::Routes(routes) => {
            page.paragraph(&format!(
                "{} There {} {sites}. The task is to choose the cheapest sites that together reach \
                 every point of the routes{}.",
                describe_network(routes),
                if instance.site_count() == 1 { "is" } else { "are" },
                if skips_gaps { " that any site reaches" } else { "" },
            ));
            describe_reach(page, routes);
            page.paragraph(&format!(
                "The borders of the reaches cut the routes into pieces. Each piece{} gives a row of \
                 a 0/1 matrix, with a one for each site that reaches it, and a cover must pick a \
                 one in every row. {dominance}",
                if subject.has_gaps() { " that some site reaches" } else { "" },
            ));
        }
        Demand::Matrix { problem, .. } => page.paragraph(&format!(
            "The instance is a 0/1 matrix of {}, with a column for each of {sites}. The task is to \
             choose the cheapest sites that pick a one in every row{}. {}{dominance}",
            count(problem.rows.len(), "row"),
            if skips_gaps { " that has any" } else { "" },
            if subject.has_gaps() { "Rows without a one are set aside. " } else { "" },
        )),
    }
    let required = (0..instance.site_count()).filter(|&site| instance.is_required(site));
    if required.clone().next().is_some() {
        page.paragraph(&format!(
            "Required: {}. A required site is paid for in any case, so the work below counts it as \
             free, and adds what is required, {}, at the end.",
            subject.sites(required),
            number(subject.required_cost),
        ));
    }
}

fn describe_network(Routes { network, .. }: &Routes) -> String {
    let space = match (network.earth(), network.dimension()) {
        (Some(Earth::Sphere), _) => "on a sphere".to_owned(),
        (Some(Earth::Wgs84), _) => "on the Earth".to_owned(),
        (None, 1) => "on a line".to_owned(),
        (None, 2) => "in the plane".to_owned(),
        (None, dimension) => format!("in {dimension} dimensions"),
    };
    let vertices = network.vertices().len();
    let edges = network.edges().len();
    let vertices = count(vertices, "vertex");
    let edges = count(edges, "edge");
    let order = if network.earth().is_some() { " as longitude and latitude" } else { "" };
    format!(
        "The routes have {vertices} and {edges} {space}. Vertices are named from v0 on, and \
         places are given{order} in rounded numbers."
    )
}

/// What wind, glide, zones and areas do to a reach.
fn describe_reach(page: &mut Page, routes: &Routes) {
    let Routes { sites, flight, .. } = routes;
    if let Some(glide) = flight.glide {
        page.paragraph(&format!(
            "A site is reached by gliding: from {} times the height above it, less a margin of {}, or \
             from its radius if that is less. So its reach grows and shrinks with the altitude along \
             the routes. {}",
            number(glide.ratio()),
            number(glide.margin()),
            wording::terrain(routes),
        ));
    }
    if let Some(zones) = wording::zones(routes) {
        page.paragraph(&format!(
            "{zones} So a zone casts a shadow in which the site reaches nothing."
        ));
    }
    if !flight.winds.is_empty() {
        let shift = |wind: &Wind| {
            format!(
                "{} of it in {}",
                number(wind.speed() / flight.airspeed),
                plain(&wind.to_string())
            )
        };
        page.paragraph(&format!(
            "A wind carries the aircraft along while it flies to a site. That leaves each reach a \
             disc of the same radius, and moves it upwind by {}.{}",
            list(flight.winds.iter().map(shift)),
            if flight.winds.len() > 1 {
                " The plan must hold in each wind, so each gives rows of its own."
            } else {
                ""
            },
        ));
    }
    if sites.iter().any(|site| matches!(site.reach().0, Shape::Area(_))) {
        page.paragraph(
            "A reach that is a polygon may have bays, holes and several parts, so a site can meet one \
             edge several times. That can spoil the easy cases, but it is still set cover.",
        );
    }
}

fn costs(subject: &Subject) -> String {
    let costs = || subject.instance.costs();
    match costs().reduce(f64::min).zip(costs().reduce(f64::max)) {
        None => String::new(),
        Some((least, most)) if least == most => format!(" of cost {}", number(least)),
        Some((least, most)) => format!(" with costs from {} to {}", number(least), number(most)),
    }
}
