//! Importance, keeping old sites and shares against brute force.

use std::time::Duration;

use proptest::prelude::*;
use routecover::questions::{self, Importance, Role};
use routecover::verify::{Check, verify_answer};
use routecover::{Certificate, Engine, Instance, Network, Question, Settings, Site, Status, solve};

use crate::backup::is_backed_up;
use crate::random::{Dice, Sample, bits, config};
use crate::scene::{Kind, Scene};
use crate::{confirmed, engines, is_close, large_matrix};

fn settings() -> Settings {
    Settings::default().threads(1).allow_gaps(true)
}

/// Every plan with its cost.
fn plans(sample: &Sample, spares: usize) -> Vec<(u32, f64)> {
    let sets = (0..1 << sample.costs.len()).filter(|&set| is_backed_up(sample, set, spares, true));
    sets.map(|set| (set, sample.cost(set))).collect()
}

fn least(costs: impl Iterator<Item = f64>) -> f64 {
    costs.fold(f64::INFINITY, f64::min)
}

#[track_caller]
fn assert_importance(found: &Importance, best: f64, [without, with]: [f64; 2]) {
    for (range, expected) in [(found.cost_without, without), (found.cost_with, with)] {
        let is_right =
            range.exact().is_some_and(|cost| cost == expected || is_close(cost, expected, 2e-9));
        assert!(is_right, "{found:?} for {without} and {with}");
    }
    let role = match [without, with].map(|cost| (cost - best) / best.max(f64::MIN_POSITIVE)).into()
    {
        (3e-9.., _) => Role::Every,
        (_, 3e-9..) => Role::None,
        (..1e-10, ..1e-10) => Role::Some,
        _ => return,
    };
    assert_eq!(found.role, role, "{found:?} beside {best}");
}

/// Compares with one solve for each site and each side.
fn compare_with_solving_again(instance: &Instance) {
    let strict = Settings::default().threads(1);
    let report = solve(instance, &strict).unwrap();
    let found = questions::importance(instance, &report, &Settings::default().threads(2)).unwrap();
    for (id, found) in instance.ids().zip(&found) {
        let changed = [instance.clone().exclude([id]), instance.clone().require([id])];
        let costs = changed.map(|changed| {
            solve(&changed.unwrap(), &strict).unwrap().cost().unwrap_or(f64::INFINITY)
        });
        assert_importance(found, report.cost().unwrap(), costs);
    }
    assert_eq!(found.len(), report.cost().map_or(0, |_| instance.ids().len()));
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn importance_is_what_brute_force_says(seed: u64, spares in 0..2usize) {
        let sample = Sample::new(&mut Dice::new(seed));
        let (instance, plans) = (sample.instance(), plans(&sample, spares));
        let report = questions::backup(&instance, spares, &settings()).unwrap();
        let found = questions::importance(&instance, &report, &settings()).unwrap();
        let hasty = questions::importance(&instance, &report, &settings().time_limit(Duration::ZERO)).unwrap();
        prop_assert_eq!(found.len(), sample.costs.len());
        for (site, (found, hasty)) in found.iter().zip(hasty).enumerate() {
            let costs = [0, 1].map(|bit| least(plans.iter().filter(|plan| plan.0 >> site & 1 == bit).map(|plan| plan.1)));
            assert_importance(found, costs[0].min(costs[1]), costs);
            prop_assert!([found.role, Role::Unknown].contains(&hasty.role));
            for (range, cost) in [hasty.cost_without, hasty.cost_with].into_iter().zip(costs) {
                prop_assert!(range.low <= cost * (1.0 + 2e-9) && cost <= range.high * (1.0 + 2e-9), "{hasty:?}");
            }
        }
    }

    #[test]
    fn no_cheapest_plan_keeps_more_old_sites(seed: u64, spares in 0..2usize, old_bits: u32) {
        let sample = Sample::new(&mut Dice::new(seed));
        let (instance, plans) = (sample.instance(), plans(&sample, spares));
        let Some(sites) = instance.sites() else { return Ok(()) };
        let is_alone = |site: &Site| sites.iter().filter(|other| other.center() == site.center()).count() == 1;
        let old = bits((0..sites.len()).filter(|&site| old_bits >> site & 1 == 1 && is_alone(&sites[site])));
        let renamed = |site: usize| Site::new(format!("old {site}"), sites[site].center(), 1.0).unwrap();
        let given: Vec<Site> = (0..sites.len()).filter(|site| old >> site & 1 == 1).map(renamed).collect();
        let first = questions::backup(&instance, spares, &settings()).unwrap();
        let (report, changes) = questions::keep(&instance, first, &given, &settings()).unwrap();
        let verdict = verify_answer(&instance, Question::Backup(spares), report.certificate()).unwrap();
        prop_assert_eq!((verdict.status(), verdict.cost().is_some()), (Status::Optimal, true));
        let chosen = bits(report.sites().iter().copied());
        prop_assert_eq!([changes.kept, changes.added].map(|sites| bits(sites.into_iter())), [chosen & old, chosen & !old]);
        prop_assert_eq!(changes.dropped.len() as u32, (old & !chosen).count_ones());
        let best = least(plans.iter().map(|plan| plan.1));
        let most = plans.iter().filter(|plan| plan.1 <= best * (1.0 + 1e-15)).map(|plan| (plan.0 & old).count_ones()).max();
        // Only costs that differ in their eighth digit can leave it open.
        let is_fine = plans.iter().any(|plan| best * (1.0 + 1e-15) < plan.1 && plan.1 < best * (1.0 + 1e-6));
        prop_assert!(is_fine || (changes.is_most && Some((chosen & old).count_ones()) == most), "{sample:?}");
    }

    #[test]
    fn a_share_costs_what_brute_force_says(seed: u64, share in prop::sample::select(&[0.13, 0.5, 0.77, 0.95][..])) {
        let sample = Sample::new(&mut Dice::new(seed));
        let pieces = sample.weighed();
        let total: f64 = pieces.iter().map(|piece| piece.1).sum();
        let covered = |set: u32| pieces.iter().filter(|piece| piece.0 & set != 0).map(|piece| piece.1).sum::<f64>();
        let sets = || (0..1 << sample.costs.len()).filter(|&set| crate::backup::has_required(&sample, set));
        // The pieces are measured without the reaches' tolerance, which near a tangent is long.
        let [low, high] = [-1e-4, 1e-4].map(|by| least(sets().filter(|&set| covered(set) >= (share + by) * total).map(|set| sample.cost(set))));
        for engine in engines() {
            let report = confirmed(&sample.instance(), Question::Share(share), engine, false);
            let cost = report.cost().unwrap_or(f64::INFINITY);
            prop_assert!(report.status() != Status::Feasible && low <= cost * (1.0 + 2e-9) && cost <= high * (1.0 + 2e-9), "{cost} for {low} to {high} in {sample:?}");
            prop_assert_eq!(report.cost().is_some(), report.covered_share().unwrap() >= share * (1.0 - 1e-9));
        }
    }
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn importance_holds_where_cuts_and_branches_are_needed(seed: u64) {
        compare_with_solving_again(&large_matrix(&mut Dice::new(seed)));
    }

    #[test]
    fn importance_holds_for_an_area(seed: u64) {
        let mut dice = Dice::new(seed);
        let square = vec![[0.0, 0.0], [9.0, 0.0], [9.0, 9.0], [0.0, 9.0]];
        let site = |id: usize| {
            let center = [id % 4, id / 4].map(|step| 3.0 * step as f64 + dice.between(-0.7, 0.7));
            Site::new(id.to_string(), center, dice.between(3.0, 4.5)).unwrap().with_cost(dice.pick(&[1.0, 2.0, 3.0])).unwrap()
        };
        let sites: Vec<Site> = (0..16).map(site).collect();
        compare_with_solving_again(&Instance::new(Network::of_areas(None, [vec![square]]).unwrap(), sites).unwrap());
    }

    #[test]
    fn a_share_in_winds_is_the_least_budget_that_covers_it(seed: u64) {
        let instance = Scene::new(Kind::Wind, &mut Dice::new(seed)).instance();
        let report = confirmed(&instance, Question::Share(0.6), Engine::Search, false);
        let covers = |&cost: &f64| questions::budget(&instance, cost, &settings()).unwrap().covered_share() >= Some(0.6);
        prop_assert_eq!(report.cost(), (0..30).map(f64::from).find(covers));
    }
}

#[test]
fn a_stopped_solve_gives_way_to_a_cheaper_old_plan() {
    let instance = routecover::generate::Generator::new(routecover::generate::Family::Area, 300)
        .seed(1)
        .generate()
        .unwrap();
    let best = solve(&instance, &settings()).unwrap();
    let old: Vec<Site> =
        best.sites().iter().map(|&site| instance.sites().unwrap()[site].clone()).collect();
    let hasty = solve(&instance, &settings().time_limit(Duration::ZERO)).unwrap();
    assert!(hasty.cost() > best.cost());
    let (report, changes) = questions::keep(&instance, hasty, &old, &settings()).unwrap();
    assert_eq!((report.sites(), changes.is_most), (best.sites(), true));
    assert!(verify_answer(&instance, Question::Cheapest, report.certificate()).is_ok());
}

#[test]
fn two_sites_at_one_old_place_are_not_said_to_keep_most() {
    let site = |(id, y): (&str, f64)| Site::new(id, [2.0, y], 3.0).unwrap();
    let sites = [("a", 0.0), ("twin", 0.0), ("b", 1.0), ("c", -1.0)].map(site);
    let network = Network::new([[0.0, 0.0], [4.0, 0.0]], [[0, 1]]).unwrap();
    let instance = Instance::new(network, sites.clone()).unwrap();
    let first = questions::backup(&instance, 1, &settings()).unwrap();
    let (_, changes) = questions::keep(&instance, first, &sites[1..], &settings()).unwrap();
    assert!(changes.dropped.len() == 1 || !changes.is_most, "{changes:?}");
}

#[test]
fn a_share_is_rejected_with_too_few_sites_or_too_high_a_bound() {
    let instance =
        Instance::from(routecover::SetCover::new([[0], [0], [1], [2]], [3.0, 1.0, 2.0]).unwrap());
    let report = confirmed(&instance, Question::Share(0.75), Engine::Search, false);
    assert_eq!((report.sites(), report.cost()), (&[0, 1][..], Some(4.0)));
    let mut file = Vec::new();
    report.certificate().write_json(&mut file).unwrap();
    let rejected = |change: &dyn Fn(&mut serde_json::Value)| {
        let mut json: serde_json::Value = serde_json::from_slice(&file).unwrap();
        change(&mut json["claim"]["share"]);
        let forged = Certificate::from_json(json.to_string().as_bytes()).unwrap();
        verify_answer(&instance, Question::Share(0.75), &forged).unwrap_err().check()
    };
    assert_eq!(rejected(&|claim| claim["plan"] = serde_json::json!([[1, 2], 3.0])), Check::Cover);
    assert_eq!(rejected(&|claim| claim["below"]["budget"] = 5.0.into()), Check::Bound);
    assert_eq!(rejected(&|claim| claim["plan"] = serde_json::Value::Null), Check::Infeasibility);
}
