//! That what `explain` says is true of the instance at hand.

use std::time::Duration;

use proptest::prelude::*;
use routecover::explain::{Explanation, example};
use routecover::{Case, Fixing, Instance, Network, SetCover, Settings, Site};
use serde_json::Value;

use crate::explanations::{explain, prose};
use crate::oracle::{bits, mask};
use crate::random::{Dice, Sample, config};

fn one_line(explanation: &Explanation) -> String {
    explanation.to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn assert_says(text: &str, phrases: &[&str]) {
    for phrase in phrases {
        assert!(text.contains(phrase), "no {phrase:?} in: {text}");
    }
}

fn with_a_gap() -> Instance {
    let network = Network::new([[0.0, 0.0], [10.0, 0.0]], [[0, 1]]).unwrap();
    let sites = [("a", 1.0, 3.0), ("b", 9.0, 2.0)];
    Instance::new(network, sites.map(|(id, x, r)| Site::new(id, [x, 0.0], r).unwrap())).unwrap()
}

#[test]
fn a_gap_rules_out_the_cases_of_the_routes() {
    let instance = with_a_gap();
    let explanation = Explanation::new(&instance, &Settings::default().allow_gaps(true)).unwrap();
    assert_eq!(explanation.case(), Case::Bipartite);
    assert_eq!(explanation.to_json()["tests"]["path"]["witness"]["kind"], "gap");
    let text = one_line(&explanation);
    assert_says(&text, &["that any site reaches", "only because of a gap", "Every row has one"]);
    assert!(!text.contains("link") && !text.contains("row of two"), "{text}");
    assert_says(
        &prose(&instance),
        &["as general. If gaps were allowed, the case would be bipartite"],
    );
}

#[test]
fn a_gap_over_several_edges_is_named_once() {
    let corners = [[0.0, 0.0], [4.0, 0.0], [4.0, 3.0]];
    let unreached = |edges: &[[usize; 2]]| {
        prose(&Instance::new(Network::new(corners, edges.to_vec()).unwrap(), []).unwrap())
    };
    assert!(unreached(&[[0, 1], [1, 2]]).ends_with("the routes from (0, 0) to (4, 3)."));
    assert!(unreached(&[[0, 1], [1, 2], [2, 0]]).ends_with("all round a loop at (0, 0)."));
}

#[test]
fn a_solver_that_made_no_test_is_not_said_to_have_used_one() {
    let instance = example("bipartite").unwrap();
    let settings = Settings::default();
    for settings in [settings.clone().use_structure(false), settings.time_limit(Duration::ZERO)] {
        let explanation = Explanation::new(&instance, &settings).unwrap();
        assert_eq!(explanation.case(), Case::General);
        let text = one_line(&explanation);
        assert!(text.contains("kept the solver from") && !text.contains("flow"), "{text}");
    }
}

#[test]
fn the_unit_grid_test_states_its_rule_for_the_radius() {
    let network = Network::new([[0.0, 0.0], [1.0, 0.0]], [[0, 1]]).unwrap();
    for (radius, fault) in [
        (2.0, "radius 2, which is not less than √(5/4)"),
        (0.999999998, "radius 0.999999998, which is less than 1"),
        (1.118033988, "radius 1.118033988, which the allowance"),
    ] {
        let site = Site::new("a", [0.0, 0.0], radius).unwrap();
        let text = prose(&Instance::new(network.clone(), [site]).unwrap());
        assert_says(&text, &["at least 1 and less than √(5/4)", fault]);
    }
}

#[test]
fn figure_2_rounds_its_bound_up_and_shows_its_cut() {
    let sum = "x(s1) + x(s2) + x(s3) + x(s4) + x(s5)";
    let (halved, rounded) = (format!("halved {sum} ≥ 2.5"), format!("rounded up {sum} ≥ 3"));
    let text = prose(&example("figure-2").unwrap());
    assert_says(&text, &["least cost is 2.5.", "rounds up to 3.", &halved, &rounded]);
    assert_says(&text, &["even fractions cost at least 3. The cut has raised the bound."]);
}

#[test]
fn a_fork_free_tree_shows_its_fractional_bound() {
    let instance = example("fork-free-unbalanced").unwrap();
    assert_says(&prose(&instance), &["least cost is 1.5.", "rounds up to 2."]);
    assert!((explain(&instance).to_json()["lp_bound"].as_f64().unwrap() - 1.5).abs() < 1e-9);
}

#[test]
fn a_cut_is_shown_only_where_it_helps_and_can_be_read() {
    assert!(!prose(&example("figure-2-13").unwrap()).contains("A cut"));
    let triangle = SetCover::new([[0, 1], [1, 2], [2, 0]], [1.0, 1.0, 5.0]).unwrap();
    let text = prose(&triangle.into());
    assert!(!text.contains("A cut") && !text.contains("rounds up to"), "{text}");
}

#[test]
fn the_fractions_are_printed() {
    assert_says(&prose(&example("figure-3").unwrap()), &["is 2.6666667.", "1 1/3 1 0.33333333"]);
}

#[test]
fn the_worked_fixing_is_that_of_reduce() {
    let instance = example("fixing").unwrap();
    let kept = |fixing| {
        let settings = Settings::default().threads(1).fixing(fixing).upper_bound(6.0);
        routecover::reduce(&instance, &settings)
            .unwrap()
            .instance()
            .ids()
            .collect::<Vec<_>>()
            .join(", ")
    };
    assert_eq!(kept(Fixing::ReducedCost), "s1, s2, s3, s4, s5, s7");
    let left = format!("Left for the search: {}.", kept(Fixing::Full));
    assert_says(&prose(&instance), &["above 6: s6.", "rises from 6 to", "s7 is fixed", &left]);
}

#[test]
fn each_part_is_given_its_case() {
    let text = prose(&example("parts").unwrap());
    assert_says(&text, &["3 parts", "4 4 bipartite", "3 3 general", "3 5 consecutive-ones"]);
}

#[test]
fn the_cost_of_required_sites_is_added_in_plain_sight() {
    let text = prose(&example("fork-free").unwrap().require(["s5"]).unwrap());
    assert_says(
        &text,
        &["f at the root: 4 (10 with what is required)", "costs 10, which is 6 for"],
    );
}

/// The number that follows a phrase, with the required sites where they are added.
fn total_after(text: &str, phrase: &str) -> Option<f64> {
    let words: Vec<&str> = text.split_once(phrase)?.1.split(' ').take(3).collect();
    let word = if words.get(2) == Some(&"with") { words[1] } else { words[0] };
    Some(word.trim_matches(['(', '.', ',']).parse().unwrap())
}

fn check_cut(cut: &Value, covers: &[u32]) {
    let list = |name: &str| cut[name].as_array().unwrap().iter();
    let sites = list("sites").map(|id| id.as_str().unwrap().parse::<u32>().unwrap() - 1);
    let terms: Vec<_> = sites.zip(list("coefficients").map(|n| n.as_u64().unwrap())).collect();
    for cover in covers {
        let taken = terms.iter().filter(|(site, _)| cover >> site & 1 == 1);
        assert!(taken.map(|term| term.1).sum::<u64>() >= cut["at_least"].as_u64().unwrap());
    }
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn explain_and_solve_name_the_same_case(seed: u64, allow_gaps: bool, varied: bool) {
        let dice = &mut Dice::new(seed);
        let sample = Sample::new(dice);
        let instance = if varied { sample.variant(dice) } else { sample.instance() };
        let settings = Settings::default().threads(1).allow_gaps(allow_gaps);
        let report = routecover::solve(&instance, &settings).unwrap();
        let json = Explanation::new(&instance, &settings).unwrap().to_json();
        prop_assert_eq!(&json["case"], &report.case().to_string());
        let mut tests = json["tests"].as_object().unwrap().iter();
        let first = tests.find(|(_, test)| test["verdict"] == "yes" && report.cost().is_some());
        prop_assert_eq!(&json["case"], first.map_or("general", |(case, _)| case));
    }

    #[test]
    fn the_worked_fixing_keeps_every_cheapest_cover(seed: u64) {
        let dice = &mut Dice::new(seed);
        let rows: Vec<Vec<usize>> = (0..10).map(|_| (0..3).map(|_| dice.below(8)).collect()).collect();
        let costs: Vec<f64> = (0..8).map(|_| dice.pick(&[1.0, 2.0, 2.5, 3.0, 5.0])).collect();
        let text = prose(&SetCover::new(rows.clone(), costs.clone()).unwrap().into());
        let cost = |cover: u32| bits(cover).map(|site| costs[site]).sum::<f64>();
        let covers = (0..256).filter(|cover| rows.iter().all(|row| mask(row.clone()) & cover != 0));
        let optimum = covers.clone().map(cost).fold(f64::INFINITY, f64::min);
        if let Some((_, left)) = text.split_once("Left for the search: ") {
            let left = left.split('.').next().unwrap().split(", ");
            let left = mask(left.map(|id| id.parse::<usize>().unwrap() - 1));
            prop_assert!(covers.filter(|&cover| cost(cover) == optimum).all(|cover| cover & !left == 0));
        }
    }

    #[test]
    fn every_figure_agrees_with_brute_force(seed: u64) {
        let sample = Sample::new(&mut Dice::new(seed));
        let (instance, optimum) = (sample.instance(), sample.optimum(true).unwrap());
        let settings = Settings::default().threads(1).allow_gaps(true);
        let explanation = Explanation::new(&instance, &settings).unwrap();
        let (text, json) = (one_line(&explanation), explanation.to_json());
        let optima = ["cut, and cost ", "shortest path: ", "the root: ", " roots: ",
            "So the least cost is ", "program's least cost is ", "The cover below costs ",
            "best total, which is "];
        for total in optima.iter().filter_map(|phrase| total_after(&text, phrase)) {
            prop_assert!((total - optimum).abs() <= 1e-7 * optimum, "{}", text);
        }
        let bounds = ["its least cost is ", "rounds up to ", "even fractions cost at least "];
        for bound in bounds.iter().filter_map(|phrase| total_after(&text, phrase)) {
            prop_assert!(bound <= optimum * (1.0 + 1e-7), "{}", text);
        }
        let is_balanced = json["tests"]["balanced"]["verdict"] == "yes";
        prop_assert_eq!(text.contains("That is a linear program"), !is_balanced, "{}", text);
        prop_assert_eq!(json["cut"].is_null(), is_balanced);
        if !is_balanced {
            check_cut(&json["cut"], &sample.covers(true));
        }
    }
}
