//! The `explain` command.

use std::process::Command;

const FIGURE_6: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/figures/figure-6.json");

/// The exit code, and standard output followed by standard error.
fn explain(args: &[&str]) -> (i32, String) {
    let output =
        Command::new(env!("CARGO_BIN_EXE_routecover")).arg("explain").args(args).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap(),
    )
}

#[test]
fn a_file_and_its_example_get_the_same_explanation() {
    let (code, text) = explain(&["--example", "figure-6"]);
    assert_eq!(code, 0);
    let (text, _) = text.split_once("figure-6: two sites that fork").unwrap();
    assert!(text.contains("fork-free: no") && explain(&[FIGURE_6]).1.starts_with(text), "{text}");
}

#[test]
fn json_names_the_sites_of_a_fork() {
    let (_, text) = explain(&["--example", "figure-6", "--json"]);
    let json: serde_json::Value = serde_json::from_str(&text[..=text.rfind('}').unwrap()]).unwrap();
    assert_eq!(json["case"], "bipartite");
    assert_eq!(json["tests"]["fork-free"]["witness"]["sites"], serde_json::json!(["s1", "s2"]));
}

#[test]
fn the_list_names_every_example() {
    let (_, list) = explain(&["--example", "list"]);
    let names: Vec<&str> = list.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(names, routecover::explain::examples().map(|example| example.0).collect::<Vec<_>>());
    let (code, alone) = explain(&[]);
    assert!(code == 0 && alone.starts_with(&list) && alone.contains("--example NAME"), "{alone}");
}

#[test]
fn the_extension_chooses_the_picture() {
    let folder = tempfile::tempdir().unwrap();
    let [svg, html] =
        ["a.svg", "a.html"].map(|name| folder.path().join(name).display().to_string());
    assert_eq!(explain(&[FIGURE_6, "-o", &svg, "-o", &html]).0, 0);
    let [svg, html] = [svg, html].map(|path| std::fs::read_to_string(path).unwrap());
    assert!(svg.contains("<svg") && !svg.contains("<html"));
    assert!(html.contains("<html") && html.contains("What follows"));
}

#[test]
fn bad_usage_is_refused() {
    let refusals: [(&[&str], &str); 7] = [
        (&["--example", "figure-3", "-o", "matrix.svg"], "no routes to draw"),
        (&["--radius", "2"], "<FILE>"),
        (&[FIGURE_6, "--example", "path"], "cannot be used with"),
        (&["--example", "path", "--radius", "2"], "cannot be used with"),
        (&["--example", "figure-0"], "there is no example"),
        (&[FIGURE_6, "-o", "plan.csv"], ".svg or .html"),
        (&[FIGURE_6, "--time-limit", "nan"], "number of seconds"),
    ];
    for (args, message) in refusals {
        let (code, text) = explain(args);
        assert!(code == 2 && text.contains(message), "{args:?}: {text}");
    }
}
