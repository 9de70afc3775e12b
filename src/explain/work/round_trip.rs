//! One shortest path for each site that reaches the point where a loop is cut.

use crate::explain::fractions::exceeds;
use crate::explain::page::{MOST_LINES, Page, count, number};
use crate::explain::subject::Subject;
use crate::model::sum;
use crate::structure::Cycle;

pub(super) fn show(page: &mut Page, subject: &Subject, cycle: &Cycle) -> Option<()> {
    let costs = &subject.matrix.costs;
    let trials = cycle.trials(costs, MOST_LINES)?;
    let optimum = subject.further_cost()?;
    page.paragraph(&format!(
        "Cut the loop at {}, which only {} can reach; no point has fewer. Every cover holds one that \
         does. Take each in turn. What it leaves uncovered is a path, and the cheapest chain of \
         sites along that is a shortest path, as in the case path:",
        subject.place(trials.seam),
        count(trials.count, "site"),
    ));
    let cost = |sites: &[u32]| sum(sites.iter().map(|&site| costs[site as usize]));
    let lines = trials.chains.iter().map(|chain| {
        let (first, rest) = chain.split_at(1);
        let names = |sites: &[u32]| subject.few_sites(sites.iter().map(|&site| site as usize));
        vec![
            names(first),
            number(cost(first)),
            names(rest),
            number(cost(rest)),
            number(cost(chain)),
        ]
    });
    page.listing(&["Site", "Cost", "Chain round the rest", "Cost", "Total"], lines, trials.count);
    let least = trials.chains.iter().map(|chain| cost(chain)).fold(f64::INFINITY, f64::min);
    page.paragraph(&match exceeds(optimum, least) {
        true => format!(
            "The cheapest of these misses part of a vertical climb or descent. So each site that \
             reaches that part is taken in turn, and the loop is solved again. The best total is then {}.",
            subject.total(optimum)
        ),
        false => format!("No cover costs less than the best total, which is {}.", subject.total(optimum)),
    });
    Some(())
}
