//! What `explain` says.

use routecover::explain::{Explanation, example, examples};
use routecover::generate::{Family, Generator};
use routecover::{Case, Engine, Instance, Network, SetCover, Settings, Site};

pub fn explain(instance: &Instance) -> Explanation<'_> {
    Explanation::new(instance, &Settings::default().engine(Engine::Search).threads(1)).unwrap()
}

/// The text on one line, so that a phrase is found wherever it wraps.
pub fn prose(instance: &Instance) -> String {
    explain(instance).to_string().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Leaves out what depends on the course of the search, or on which of equal covers it finds.
fn settled(explanation: &Explanation) -> String {
    let text = explanation.to_string();
    if explanation.case() != Case::General {
        return text;
    }
    let (before, work) = text.split_once("The algorithm at work\n").unwrap();
    let answer = work.split_once("The answer\n").unwrap().1.split_once(" The one found").unwrap().0;
    format!("{before}[the search]\n\nThe answer\n{answer}\n")
}

#[test]
fn the_examples_match_their_snapshots() {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../snapshots");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    for (name, _) in examples() {
        let instance = example(name).unwrap();
        let explanation = explain(&instance);
        assert_eq!(explanation.case(), explanation.report().case(), "{name}");
        settings.bind(|| insta::assert_snapshot!(name, settled(&explanation)));
    }
}

#[test]
fn the_general_case_shows_the_lp_bound_and_each_stage() {
    let instance = example("figure-7").unwrap();
    let text = prose(&instance);
    assert!(text.contains("That is a linear program, and its least cost is"), "{text}");
    for stage in explain(&instance).report().stages().iter().filter(|stage| stage.rows > 0) {
        assert!(text.contains(&format!("{} {}", stage.name, stage.rows)), "{text}");
    }
}

#[test]
fn every_verdict_but_unknown_has_a_witness() {
    for (name, _) in examples().filter(|example| example.0 != "figure-8") {
        let json = explain(&example(name).unwrap()).to_json();
        let tests = json["tests"].as_object().unwrap();
        let cases = "unit-grid path fork-free bipartite consecutive-ones balanced cycle";
        assert!(tests.keys().eq(cases.split(' ')), "{name}");
        assert!(tests.values().all(|test| test["witness"]["kind"].is_string()), "{name}");
    }
}

#[test]
fn a_large_instance_gets_a_summary() {
    for family in [Family::Grid, Family::Path, Family::Tree, Family::Cycle] {
        let instance = Generator::new(family, 2_500).generate().unwrap();
        let text = explain(&instance).to_string();
        assert!(text.lines().count() < 160 && text.contains("too large to print"), "{text}");
    }
}

#[test]
fn an_infeasible_instance_is_explained_with_its_gap() {
    let network = Network::new([[0.0], [4.0]], [[0, 1]]).unwrap();
    let routes = Instance::new(network.clone(), [Site::new("depot", [0.0], 1.0).unwrap()]).unwrap();
    assert!(
        prose(&routes).contains("There is no cover. No site reaches the routes from (1) to (4).")
    );
    assert!(prose(&Instance::new(network, []).unwrap()).contains("from (0) to (4)"));
    let matrix = Instance::from(SetCover::new([vec![0], vec![]], [1.0]).unwrap());
    assert!(prose(&matrix).contains("These rows have no site: r2."));
}

#[test]
fn sites_go_by_their_own_names_made_safe() {
    let network = Network::new([[0.0], [4.0]], [[0, 1]]).unwrap();
    let sites = [("Marché\n\u{1b}[2J", 1.0), ("Fire station 7", 3.0)];
    let sites = sites.map(|(id, at)| Site::new(id, [at], 1.5).unwrap());
    let text = prose(&Instance::new(network, sites).unwrap().require(["Fire station 7"]).unwrap());
    assert!(text.contains("Chosen: Marché\\u000a\\u001b[2J, Fire station 7."), "{text}");
    assert!(
        text.contains("Required: Fire station 7.") && text.contains("costs 2, which"),
        "{text}"
    );
}

#[test]
fn the_picture_shows_the_witness() {
    let captions = [
        ("figure-4", "an odd cycle"),
        ("figure-6", "s2 and its path of the fork"),
        ("monotone-staircase", "s1 meets the routes more than once"),
        ("unit-grid", "two-colouring"),
        ("cycle", "Where the loop is cut"),
    ];
    for (name, caption) in captions {
        assert!(
            explain(&example(name).unwrap()).map().unwrap().svg().unwrap().contains(caption),
            "{name}"
        );
    }
}

#[test]
fn the_picture_names_the_rows_and_vertices_that_the_text_cites() {
    let svg = explain(&example("figure-2").unwrap()).map().unwrap().svg().unwrap();
    for name in ["r1", "r2", "r3", "r4", "r5", "v0", "v2"] {
        assert!(svg.contains(&format!(">{name}<")), "{name}");
    }
    assert!(!svg.contains(">v4<"));
}
