//! The text from top to bottom: instance, tests, matrix, fractions, fixing, algorithm, answer.

use super::fixing::Fixings;
use super::page::{Page, count, list, list_of, number};
use super::subject::Subject;
use super::{Explanation, introduction, matrix, parts, verdicts, work};
use crate::model::Network;
use crate::plan::{self, RoutePart};
use crate::report::{Case, Status};

/// Sites named in the answer. `solve` lists them all.
const MOST_CHOSEN: usize = 40;

pub(super) fn tell(explanation: &Explanation) -> String {
    let Explanation { subject, findings, fractions } = explanation;
    let mut page = Page::default();
    page.heading("The instance");
    introduction::tell(&mut page, subject);
    page.heading("The tests");
    let mut preamble = "Covering is hard in general, but some shapes of instance have a fast \
                        algorithm. The solver takes the first of seven that fits. Three look at the \
                        routes, three at the matrix, and the last at the routes again."
        .to_owned();
    if !subject.report.uncovered().is_empty() {
        preamble += " Those of the routes also need every point to be in some site's reach.";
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
    if explanation.case() == Case::General {
        tell_general(&mut page, explanation);
    }
    if subject.report.status() != Status::Infeasible {
        page.heading("The algorithm at work");
        work::show(&mut page, explanation);
    }
    page.heading("The answer");
    conclude(&mut page, subject);
    page.finish()
}

/// What only the general case has need of.
fn tell_general(page: &mut Page, explanation: &Explanation) {
    let Explanation { subject, fractions, .. } = explanation;
    if let Some(fractions) = fractions {
        if let Some(cut) = explanation.cut().filter(|cut| cut.is_worth_telling(subject, fractions))
        {
            page.heading("A cut");
            cut.tell(page, subject, fractions);
        }
        if let Some(fixings) = Fixings::new(subject, fractions) {
            page.heading("Fixing");
            fixings.tell(page);
        }
    }
    if parts::are_known(&subject.report) {
        page.heading("After presolve");
        parts::tell(page, &subject.report);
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
        Case::Cycle => {
            "The case is cycle. What a site covers is one arc of the loop. Once any one site is \
             chosen, what is left to cover is a path, so the cheapest cover is the best of a few \
             shortest paths."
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
