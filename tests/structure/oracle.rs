//! Definitions, by brute force, and a seeded runner.

use std::cell::RefCell;
use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use routecover::structure::{Cover, Obstruction};
use routecover::{Case, Engine, Instance, Settings};

/// Runs `test` on seeded values. It names what it met, and each of `outcomes` must come up.
pub fn check<S: Strategy>(
    cases: u32,
    outcomes: &[&str],
    values: S,
    test: impl Fn(S::Value) -> String,
) {
    let config = Config {
        cases,
        failure_persistence: None,
        rng_seed: RngSeed::Fixed(3),
        ..Config::default()
    };
    let seen = RefCell::new(BTreeMap::<String, u32>::new());
    let count = |value| {
        let outcome = test(value);
        *seen.borrow_mut().entry(outcome).or_default() += 1;
        Ok(())
    };
    TestRunner::new(config).run(&values, count).unwrap();
    let seen = seen.into_inner();
    for outcome in outcomes {
        assert!(seen.get(*outcome) >= Some(&3), "too few of {outcome:?} in {seen:?}");
    }
}

/// "yes", or the name of the obstruction.
pub fn outcome<T>(verdict: &Result<T, Obstruction>) -> String {
    let Err(obstruction) = verdict else { return "yes".to_owned() };
    format!("{obstruction:?}").chars().take_while(|c| c.is_alphabetic()).collect()
}

/// Ties, zeros, and twelve orders of magnitude.
pub fn cost() -> impl Strategy<Value = f64> {
    prop_oneof![
        4 => (1..5).prop_map(f64::from),
        1 => Just(0.0),
        2 => (-6.0..6.0).prop_map(|exponent| 10f64.powf(exponent)),
    ]
}

pub fn bits(mask: u32) -> impl Iterator<Item = usize> + Clone {
    (0..32).filter(move |bit| mask >> bit & 1 == 1)
}

pub fn mask(items: impl IntoIterator<Item = usize>) -> u32 {
    items.into_iter().fold(0, |mask, item| mask | 1 << item)
}

/// Asserts that `cover` is a cheapest set of sites that meets every row, or that there is none.
pub fn assert_optimal(cover: Option<Cover>, rows: &[u32], costs: &[f64]) {
    let covers = |sites: &u32| rows.iter().all(|row| row & sites != 0);
    let cost = |sites: u32| bits(sites).map(|site| costs[site]).sum::<f64>();
    let optimum = (0..1 << costs.len()).filter(covers).map(cost).reduce(f64::min);
    assert_eq!(cover.is_some(), optimum.is_some());
    if let Some((cover, optimum)) = cover.zip(optimum) {
        let sites = mask(cover.sites().iter().copied());
        assert!(covers(&sites), "{cover:?} is no cover");
        assert_eq!(cover.cost(), cost(sites));
        assert!(cover.cost() <= optimum * (1.0 + 1e-12), "{cover:?} against {optimum}");
    }
}

/// Solves, has the checker confirm the case and the bound, and returns the case.
pub fn proved_case(instance: &Instance) -> Case {
    let settings = Settings::default().engine(Engine::Search).threads(1);
    let report = routecover::solve(instance, &settings).unwrap();
    let verdict = routecover::verify::verify(instance, report.certificate()).unwrap();
    assert_eq!(verdict.status(), report.status());
    report.case()
}

/// A graph with the sites at each node, as masks.
pub struct Graph {
    pub sites: Vec<u32>,
    pub edges: Vec<[usize; 2]>,
}

impl Graph {
    /// The number of connected parts that the nodes in `within` form.
    pub fn parts(&self, within: impl Fn(usize) -> bool) -> usize {
        let mut labels: Vec<usize> = (0..self.sites.len()).collect();
        for &[a, b] in self.edges.iter().filter(|&&[a, b]| within(a) && within(b)) {
            let (old, new) = (labels[a], labels[b]);
            labels.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
        }
        (0..labels.len()).filter(|&node| within(node) && labels[node] == node).count()
    }

    pub fn is_forest(&self) -> bool {
        self.edges.len() + self.parts(|_| true) == self.sites.len()
    }

    pub fn degree(&self, node: usize) -> usize {
        self.edges.iter().filter(|edge| edge.contains(&node)).count()
    }

    pub fn pieces(&self, site: usize) -> usize {
        self.parts(|node| self.sites[node] >> site & 1 == 1)
    }

    /// In a forest, whether two of the sites fork.
    pub fn has_fork(&self, site_count: usize) -> bool {
        (0..site_count).flat_map(|a| (0..a).map(move |b| (a, b))).any(|(a, b)| {
            self.hull(a, b).into_iter().zip(self.hull(b, a)).any(|(first, second)| first && second)
        })
    }

    /// The smallest subtree that holds the nodes of `site` that are not `other`'s: what is left
    /// once all other leaves are plucked.
    fn hull(&self, site: usize, other: usize) -> Vec<bool> {
        let mut kept: Vec<bool> = self.sites.iter().map(|sites| sites >> site & 1 == 1).collect();
        loop {
            let mut degrees = vec![0; kept.len()];
            let inner = self.edges.iter().filter(|&&[a, b]| kept[a] && kept[b]);
            inner.flatten().for_each(|&node| degrees[node] += 1);
            let shared = |node: usize| self.sites[node] >> other & 1 == 1;
            match (0..kept.len()).find(|&node| kept[node] && shared(node) && degrees[node] < 2) {
                Some(leaf) => kept[leaf] = false,
                None => return kept,
            }
        }
    }
}

/// Asserts that the vertices are distinct, and each is joined to the next.
pub fn assert_is_path(vertices: &[usize], edges: &[[usize; 2]]) {
    assert_eq!(mask(vertices.iter().copied()).count_ones() as usize, vertices.len());
    for pair in vertices.windows(2) {
        assert!(edges.contains(&[pair[0], pair[1]]) || edges.contains(&[pair[1], pair[0]]));
    }
}

/// Asserts that `parents` roots the forest of these edges.
pub fn assert_roots(parents: &[Option<usize>], edges: &[[usize; 2]]) {
    let joined = |&[a, b]: &[usize; 2]| (parents[a] == Some(b)) != (parents[b] == Some(a));
    let proper = edges.iter().filter(|[a, b]| a != b);
    assert!(proper.clone().all(joined));
    assert_eq!(parents.iter().flatten().count(), proper.count());
}
