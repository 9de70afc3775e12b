//! The text from top to bottom: instance, tests, matrix, fractions, algorithm, answer.

use super::page::{Page, count, list, list_of, number};
use super::subject::Subject;
use super::{Explanation, matrix, verdicts, work};
use crate::model::{Demand, Earth, Network, Routes, Shape, Wind};
use crate::plan::{self, RoutePart};
use crate::render::plain;
use crate::render::wording;
use crate::report::{Case, Status};

/// Sites named in the answer. `solve` lists them all.
const MOST_CHOSEN: usize = 40;

pub(super) fn tell(explanation: &Explanation) -> String {
    let Explanation { subject, findings, fractions } = explanation;
    let mut page = Page::default();
    page.heading("The instance");
    introduce(&mut page, subject);
    page.heading("The tests");
    let mut preamble = "Covering is hard in general, but some shapes of instance have a fast \
                        algorithm. The solver takes the first of six that fits. Three look at the \
                        routes, and three at the matrix."
        .to_owned();
    if !subject.report.uncovered().is_empty() {
        preamble += " The first three also need every point to be in some site's reach.";
    }
    page.paragraph(&preamble);
    for (number, (case, verdict)) in (1..).zip(&findings.0) {
        page.wrapped(0, &format!("{number}. {case}: {}", verdict.word()));
        page.wrapped(3, verdicts::question(*case));
        page.wrapped(3, &verdicts::answer(subject, verdict));
        page.gap();
    }
    page.heading("What follows");
    page.paragraph(&what_follows(explanation));
    page.heading("The matrix");
    matrix::print(&mut page, subject, findings);
    if let Some(fractions) = fractions {
        page.heading("Fractions");
        fractions.tell(&mut page, subject);
    }
    if let Some(cut) = explanation.cut() {
        page.heading("A cut");
        cut.tell(&mut page, subject, fractions.as_ref());
    }
    if subject.report.status() != Status::Infeasible {
        page.heading("The algorithm at work");
        work::show(&mut page, explanation);
    }
    page.heading("The answer");
    conclude(&mut page, subject);
    page.finish()
}

fn introduce(page: &mut Page, subject: &Subject) {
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
        "The routes have {vertices} and {edges} {space}. Vertices are counted from 0, and places \
         are given{order} in rounded numbers."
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

fn what_follows(explanation: &Explanation) -> String {
    let subject = &explanation.subject;
    let case = explanation.case();
    let first = explanation.findings.first().map_or(Case::General, |(case, _)| case);
    if subject.report.status() == Status::Infeasible {
        return format!(
            "No cover exists, so the solver stops before its tests, and reports the case as \
             {case}. If gaps were allowed, the case would be {first}."
        );
    }
    if case != first {
        return format!(
            "The first test that succeeds is {first}. But a limit or a setting kept the solver from \
             finding that, so it reports the case as {case}."
        );
    }
    let mut text = consequence(case).to_owned();
    if case == Case::Bipartite {
        let has_rows_of = |sites: usize| subject.matrix.rows.iter().any(|row| row.len() == sites);
        text += match [1, 2].map(has_rows_of) {
            [false, false] => " The matrix has no rows, so there is nothing to pick.",
            [true, false] => " Every row has one site, and so forces it.",
            [true, true] => " A row of one site forces it.",
            [false, true] => "",
        };
        if has_rows_of(2) {
            text += " Take each row of two sites as a link between them. The task is to pick an end \
                     of every link, and as each link joins the two sides, a minimum cut does that \
                     at least cost.";
        }
    }
    text
}

fn consequence(case: Case) -> &'static str {
    match case {
        Case::UnitGrid => {
            "The case is unit-grid. An edge's midpoint can be reached only from its two ends, and a \
             site there covers the whole edge. So the task is to pick a site at an end of every edge, \
             and as each edge joins the two colours, a minimum cut does that at least cost."
        }
        Case::Path => {
            "The case is path. What a site covers is one interval of the way, so a cover holds a \
             chain of intervals from one end to the other, and the cheapest chain is a shortest path."
        }
        Case::ForkFree => {
            "The case is fork-free. Without forks, some cheapest cover can be trimmed so that each \
             site keeps one connected part and no two parts overlap. The best such partition of a \
             tree follows from one pass from the leaves to the root."
        }
        Case::Bipartite => "The case is bipartite.",
        Case::ConsecutiveOnes => {
            "The case is consecutive-ones. With the rows in the right order what a site covers is \
             one interval of them, so a cover holds a chain of intervals from the first row to the last, \
             and the cheapest chain is a shortest path."
        }
        Case::Balanced => {
            "The case is balanced. Allowing fractions of sites turns the task into a linear program, \
             which is quick to solve. Only an odd cycle can make fractions pay, and there is none."
        }
        Case::General => {
            "The case is general: no test succeeded. The solver then goes as far as it needs to \
             through these steps. It simplifies the matrix, bounds the cost from below by allowing \
             fractions of sites, raises that bound with cuts, rules out sites that cannot lead to a \
             cheaper cover than it has, and searches among the rest."
        }
    }
}

fn conclude(page: &mut Page, subject: &Subject) {
    let report = &subject.report;
    let Some(cost) = report.cost() else {
        page.paragraph(&format!("There is no cover. {}", describe_gaps(subject)));
        return;
    };
    let sites = count(report.sites().len(), "site");
    let mut cost = number(cost);
    if let Some(further) = subject.further_cost().filter(|_| subject.required_cost > 0.0) {
        let required = number(subject.required_cost);
        cost += &format!(", which is {required} for what is required and {} more", number(further));
    }
    let of = if subject.has_gaps() { " of all that can be covered" } else { "" };
    page.paragraph(&match report.status() {
        Status::Optimal => format!("A cheapest cover{of} costs {cost}. The one found has {sites}."),
        _ => format!(
            "A limit stopped the solver. Its best cover{of} has {sites} and costs {cost}. It has \
             shown that none costs less than {}.",
            number(report.lower_bound().unwrap_or(0.0))
        ),
    });
    let chosen = report.sites().iter().map(|&site| subject.site(site));
    page.paragraph(&format!("Chosen: {}.", list_of(MOST_CHOSEN, chosen)));
    if subject.has_gaps() {
        page.paragraph(&describe_gaps(subject));
    }
}

fn describe_gaps(subject: &Subject) -> String {
    if subject.instance.network().is_none() {
        let rows = subject.report.uncovered_rows().iter().map(|row| format!("r{}", row + 1));
        return format!("These rows have no site: {}.", list(rows));
    }
    let parts = plan::gaps(subject.instance, &subject.report).unwrap_or_default();
    let sections = parts.iter().flat_map(RoutePart::sections);
    let gaps = sections.map(|section| match subject.gap([section.start(), section.end()]) {
        place if section.stretches().len() > 1 && section.start() == section.end() => {
            format!("all round a loop {place}")
        }
        place => place,
    } + &subject.in_winds(section.winds()));
    let what = if subject.instance.network().is_some_and(Network::is_points) {
        "points"
    } else {
        "routes"
    };
    format!("No site reaches the {what} {}.", list(gaps))
}
