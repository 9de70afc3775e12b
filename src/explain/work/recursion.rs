//! The table of the recursion over a forest.

use std::collections::BTreeMap;

use crate::explain::page::{Page, count, list, number};
use crate::explain::solver::{self, RecursionTree};
use crate::explain::subject::Subject;
use crate::structure::ForkFree;

/// The table makes sense only whole, so a larger one is left out.
const MOST_NODES: usize = 32;

pub(super) fn show(page: &mut Page, subject: &Subject, forest: &ForkFree) -> Option<()> {
    let tree = solver::tree(forest, &subject.matrix.costs)?;
    let nodes = tree.parents.len();
    page.paragraph(&format!(
        "The vertices, with one or more points on each edge between two of them, make {}. For a \
         node v, f(v) is the least cost of covering v and all below it, and g(v, j) is the same \
         once site j covers v and is paid for. At each child c, j stops, which costs f(c), or it \
         goes on if it reaches c, which costs g(c, j). So g(v, j) is the sum of the cheaper choices, \
         and f(v) is the least cost(j) + g(v, j) over the sites that reach v.",
        count(nodes, "node"),
    ));
    if nodes <= MOST_NODES {
        let headings = ["Node", "Point", "Parent", "f", "cost(j) + g(v, j)"];
        page.listing(&headings, lines(subject, forest, &tree).into_iter(), nodes);
    }
    let roots = (0..nodes).filter(|&node| tree.parents[node] as usize == node);
    let roots: Vec<f64> = roots.map(|root| tree.f[root]).collect();
    let least = match roots.len() {
        1 => "f at the root".to_owned(),
        trees => format!("the sum of f at the {trees} roots"),
    };
    page.paragraph(&format!(
        "The least cost is {least}: {}. Following the best choices down from there gives a \
         cheapest cover.",
        subject.total(roots.iter().sum())
    ));
    Some(())
}

/// The table from the leaves up. The solver keeps only `f`, and `g` follows from it.
fn lines(subject: &Subject, forest: &ForkFree, tree: &RecursionTree) -> Vec<Vec<String>> {
    let RecursionTree { points, parents, f } = tree;
    let mut g: BTreeMap<(usize, usize), f64> = BTreeMap::new();
    let name = |node: usize| format!("n{}", parents.len() - node);
    let line = |node: usize| {
        let children = (node + 1..parents.len()).filter(|&child| parents[child] as usize == node);
        let mut sites = forest.sites_at(node).to_vec();
        sites.sort_unstable();
        let options = sites.iter().map(|&site| site as usize).map(|site| {
            let best = |child: usize| g.get(&(child, site)).map_or(f[child], |g| g.min(f[child]));
            let below: f64 = children.clone().map(best).sum();
            g.insert((node, site), below);
            let cost = number(subject.matrix.costs[site]);
            format!("{}: {cost} + {}", subject.site(site), number(below))
        });
        let parent = Some(parents[node] as usize).filter(|&parent| parent != node);
        let parent = parent.map_or("root".to_owned(), name);
        vec![name(node), subject.place(points[node]), parent, number(f[node]), list(options)]
    };
    (0..parents.len()).rev().map(line).collect()
}
