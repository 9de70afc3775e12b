//! The text from top to bottom: instance, tests, matrix, algorithm, answer.

use super::page::{Page, count, list, list_of, number};
use super::subject::Subject;
use super::{Explanation, matrix, verdicts, work};
use crate::model::{Demand, Earth, Routes};
use crate::report::{Case, Report, Status};

/// Sites named in the answer. `solve` lists them all.
const MOST_CHOSEN: usize = 40;

pub(super) fn tell(explanation: &Explanation) -> String {
    let Explanation { subject, findings, report } = explanation;
    let mut page = Page::default();
    page.heading("The instance");
    introduce(&mut page, subject);
    page.heading("The tests");
    page.paragraph(
        "Covering is hard in general, but some shapes of instance have a fast algorithm. The solver \
         takes the first of six that fits. Three look at the routes, and three at the matrix.",
    );
    for (number, (case, verdict)) in (1..).zip(&findings.0) {
        page.wrapped(0, &format!("{number}. {case}: {}", verdict.word()));
        page.wrapped(3, verdicts::question(*case));
        page.wrapped(3, &verdicts::answer(subject, verdict));
        page.gap();
    }
    page.heading("What follows");
    page.paragraph(consequence(explanation.case()));
    page.heading("The matrix");
    matrix::print(&mut page, subject, findings);
    if report.status() != Status::Infeasible {
        page.heading("The algorithm at work");
        work::show(&mut page, subject, findings, report);
    }
    page.heading("The answer");
    conclude(&mut page, subject, report);
    page.finish()
}

fn introduce(page: &mut Page, subject: &Subject) {
    let instance = subject.instance;
    let sites = format!("{}{}", count(instance.site_count(), "candidate site"), costs(subject));
    match &instance.demand {
        Demand::Routes(routes) => {
            page.paragraph(&format!(
                "{} There {} {sites}. The task is to choose the cheapest sites that together reach \
                 every point of the routes.",
                describe_network(routes),
                if instance.site_count() == 1 { "is" } else { "are" },
            ));
            page.paragraph(
                "The borders of the reaches cut the routes into pieces. Each piece gives a row of a \
                 0/1 matrix, with a one for each site that reaches it, and a cover must pick a one \
                 in every row. A row that has all the ones of another comes free with it, and is \
                 left out.",
            );
        }
        Demand::Matrix { problem, .. } => page.paragraph(&format!(
            "A 0/1 matrix of {}, whose columns are {sites}. The task is to choose the cheapest sites \
             that pick a one in every row. A row that has all the ones of another comes free with \
             it, and is left out.",
            count(problem.rows.len(), "row"),
        )),
    }
    let required = (0..instance.site_count()).filter(|&site| instance.is_required(site));
    if required.clone().next().is_some() {
        page.paragraph(&format!(
            "Required: {}. A required site is paid for in any case, so the algorithm treats it as \
             free and its cost is added at the end.",
            subject.sites(required)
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
    let (vertices, edges) = (network.vertices().len(), network.edges().len());
    let (vertices, edges) = (count(vertices, "vertex"), count(edges, "edge"));
    format!("The routes have {vertices} and {edges} {space}.")
}

fn costs(subject: &Subject) -> String {
    let costs = || subject.instance.costs();
    match costs().reduce(f64::min).zip(costs().reduce(f64::max)) {
        None => String::new(),
        Some((least, most)) if least == most => format!(" of cost {}", number(least)),
        Some((least, most)) => format!(" with costs from {} to {}", number(least), number(most)),
    }
}

fn consequence(case: Case) -> &'static str {
    match case {
        Case::UnitGrid => {
            "The case is unit-grid. An edge's midpoint can be reached only from its two ends, and a \
             site there covers the whole edge. So the task is to pick an end of every edge, and as \
             each edge joins the two colours, a minimum cut does that at least cost."
        }
        Case::Path => {
            "The case is path. Each site covers one interval of the way, so a cover is a chain of \
             intervals from one end to the other, and the cheapest chain is a shortest path."
        }
        Case::ForkFree => {
            "The case is fork-free. Without forks, some cheapest cover can be trimmed so that each \
             site keeps one connected part and no two parts overlap. The best such partition of a \
             tree follows from one pass from the leaves to the root."
        }
        Case::Bipartite => {
            "The case is bipartite. Take each row as a link between its two sites. The task is to \
             pick an end of every link, and as each link joins the two sides, a minimum cut does \
             that at least cost."
        }
        Case::ConsecutiveOnes => {
            "The case is consecutive-ones. With the rows in the right order each site covers one \
             interval of them, so a cover is a chain of intervals from the first row to the last, \
             and the cheapest chain is a shortest path."
        }
        Case::Balanced => {
            "The case is balanced. Allowing fractions of sites turns the task into a linear program, \
             which is quick to solve. Only an odd cycle can make fractions pay, and there is none."
        }
        Case::General => {
            "The case is general: no test succeeded. The solver bounds the cost from below by \
             allowing fractions of sites, rules out the sites that cannot be in a cheapest cover, \
             and searches among the rest."
        }
    }
}

fn conclude(page: &mut Page, subject: &Subject, report: &Report) {
    let Some(cost) = report.cost() else {
        page.paragraph(&format!("There is no cover. {}", describe_gaps(subject, report)));
        return;
    };
    let (sites, cost) = (count(report.sites().len(), "site"), number(cost));
    page.paragraph(&match report.status() {
        Status::Optimal => format!("The cheapest cover costs {cost}, and has {sites}."),
        _ => format!(
            "A limit stopped the solver. Its best cover costs {cost} and has {sites}, and no cover \
             costs less than {}.",
            number(report.lower_bound().unwrap_or(0.0))
        ),
    });
    let chosen = report.sites().iter().map(|&site| subject.site(site));
    page.paragraph(&format!("Chosen: {}.", list_of(MOST_CHOSEN, chosen)));
    if !report.uncovered().is_empty() || !report.uncovered_rows().is_empty() {
        page.paragraph(&describe_gaps(subject, report));
    }
}

fn describe_gaps(subject: &Subject, report: &Report) -> String {
    if subject.instance.network().is_none() {
        let rows = report.uncovered_rows().iter().map(|row| format!("r{}", row + 1));
        return format!("These rows have no site: {}.", list(rows));
    }
    let gaps = report.uncovered().iter().map(|gap| {
        format!("from {} to {}", subject.coordinates(gap.start()), subject.coordinates(gap.end()))
    });
    format!("No site reaches the routes {}.", list(gaps))
}
