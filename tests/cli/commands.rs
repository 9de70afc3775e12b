//! Usage, streams, and the commands beside `solve`.

use std::fs::File;
use std::process::Stdio;

use crate::{Desk, THREE_SITES, assert_has, ended_with};

#[test]
fn help_has_examples_and_shells_have_completions() {
    let desk = Desk::new();
    for command in
        ["", "solve", "explain", "verify", "reduce", "generate", "convert", "completions"]
    {
        assert_has(&desk.run(&format!("{command} --help"), 0).0, &["Examples:"]);
    }
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert_has(&desk.run(&format!("completions {shell}"), 0).0, &["allow-gaps"]);
    }
}

#[test]
fn the_short_help_fits_a_screen_and_the_long_one_has_every_option() {
    let desk = Desk::new();
    for command in ["solve", "audit", "verify", "explain", "reduce", "convert"] {
        let (help, _) = desk.run(&format!("{command} -h"), 0);
        assert!(help.lines().count() <= if command == "solve" { 24 } else { 36 }, "{help}");
        assert_has(&help, &["--sites", "--radius", "--job"]);
    }
    let (help, _) = desk.run("solve --help", 0);
    for option in routecover::job::Options::all() {
        assert_has(&help, &[&format!("--{}", option.name.replace('_', "-"))]);
    }
}

#[test]
fn each_command_has_a_man_page_with_all_its_flags() {
    let desk = Desk::new();
    desk.run("man share/man1", 0);
    assert_has(&desk.read("share/man1/routecover.1"), &[".TH routecover 1", r"routecover\-audit"]);
    assert_has(&desk.read("share/man1/routecover-solve.1"), &[r"\-\-job", r"\-\-least\-radius"]);
}

#[test]
fn bad_usage_and_bad_input_exit_with_2_and_name_the_cause() {
    let desk = Desk::with_sites(&THREE_SITES);
    for (line, cause) in [
        ("solve missing.json", "missing.json"),
        ("solve in.json --time-limit -1", "seconds"),
        ("solve in.json --time-limit nan", "seconds"),
        ("solve in.json --gap 2", "gap"),
        ("solve in.json --threads 99999", "threads"),
        ("reduce in.json --upper-bound -1", "upper bound"),
        ("reduce in.json -o model.pdf", ".mps"),
        ("generate -n 0", "at least 1"),
        ("generate -n 9999999999", "limit"),
        ("generate -n 5 --radii 0.3 0.2", "radii"),
    ] {
        assert_has(&desk.run(line, 2).1, &["error:", cause]);
    }
}

#[test]
fn no_color_wins() {
    let desk = Desk::new();
    let errors = |no_color: &str| {
        let mut command = desk.command("generate -n 0");
        ended_with(
            command.env("CLICOLOR_FORCE", "1").env("NO_COLOR", no_color).output().unwrap(),
            2,
        )
        .1
    };
    assert!(errors("").contains('\u{1b}') && !errors("1").contains('\u{1b}'));
}

#[test]
fn a_closed_pipe_changes_nothing_else() {
    let desk = Desk::with_sites(&[("west", 1.0, 2.0)]);
    let closed = || Stdio::from(std::io::pipe().unwrap().1);
    let generated = desk.command("generate --family grid -n 9000").stdout(closed()).output();
    assert_eq!(ended_with(generated.unwrap(), 0).1, "");
    let solved =
        desk.command("solve in.json -o plan.csv").stdout(closed()).stderr(closed()).status();
    assert_eq!(solved.unwrap().code(), Some(3));
    assert_has(&desk.read("plan.csv"), &["gap"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_exits_with_1() {
    let full = File::options().write(true).open("/dev/full").unwrap();
    let output = Desk::new().command("generate -n 5").stdout(full).output().unwrap();
    assert_has(&ended_with(output, 1).1, &["cannot write"]);
}

#[test]
fn a_generated_instance_is_solved_from_standard_input() {
    let desk = Desk::new();
    for (family, case) in
        [("grid", "unit-grid"), ("path", "path"), ("tree", "fork-free"), ("cycle", "cycle")]
    {
        let generate = format!("generate --family {family} -n 100 --seed 4");
        desk.run(&format!("{generate} -o in.json"), 0);
        assert_eq!(desk.run(&generate, 0).0, desk.read("in.json"));
        let input = File::open(desk.path().join("in.json")).unwrap();
        let (text, _) = ended_with(desk.command("solve -").stdin(input).output().unwrap(), 0);
        assert_has(&text, &[&format!("Case: {case}.")]);
    }
}

#[test]
fn reduce_shows_its_stages_and_leaves_a_model_with_the_same_optimum() {
    let desk = Desk::new();
    desk.run("generate -n 200 -o in.json", 0);
    let (table, _) = desk.run("reduce in.json -o small.json --threads 1", 0);
    assert_has(
        &table,
        &["model", "dominated-rows", "reduced-cost", "strong-fixing", "n  time |", "of 200"],
    );
    assert!(desk.json("reduce in.json", 0)["kept"].as_array().unwrap().len() < 200);
    assert_eq!(desk.json("solve small.json", 0)["sites"], desk.json("solve in.json", 0)["sites"]);
    assert_has(
        &Desk::with_sites(&[("west", 1.0, 2.0)]).run("reduce in.json", 3).0,
        &["Infeasible"],
    );
}

#[test]
fn the_command_tells_of_the_epsg_terms() {
    for line in ["--help", "notice"] {
        assert_has(&Desk::new().run(line, 0).0, &["IOGP", "https://epsg.org/terms-of-use.html"]);
    }
}

#[test]
fn each_v_logs_more_on_standard_error() {
    let route = r#"{"type": "LineString", "coordinates": [[10, 50], [10.1, 50]]}"#;
    let desk = Desk::new().with("in.geojson", route);
    let convert = "convert in.geojson --candidates 3 --radius 5km -o out.json";
    let [quiet, steps, details] =
        ["", "-v", "-vv"].map(|flag| desk.run(&format!("{convert} {flag}"), 0));
    assert!(!quiet.1.contains("io::"), "{}", quiet.1);
    assert_has(&steps.1, &["io::load: in.geojson: read 61 bytes", "3 sites and 1 segment"]);
    assert!(!steps.1.contains("feature"), "{}", steps.1);
    assert_has(&details.1, &["read 61 bytes", "in.geojson: 1 feature"]);
    assert_eq!(details.0, quiet.0);
}

#[cfg(windows)]
#[test]
fn an_output_that_another_program_holds_is_refused_before_the_solve() {
    use std::os::windows::fs::OpenOptionsExt;

    const SHARE_READING: u32 = 1;
    let desk = Desk::with_sites(&THREE_SITES).with("plan.csv", "old");
    let path = desk.path().join("plan.csv");
    let held = std::fs::File::options().read(true).share_mode(SHARE_READING).open(path).unwrap();
    let (out, error) = desk.run("solve in.json -o plan.csv", 2);
    assert!(out.is_empty() && error.contains("another program has it open"), "{error}");
    drop(held);
    desk.run("solve in.json -o plan.csv", 0);
    assert_has(&desk.read("plan.csv"), &["west"]);
}

#[cfg(any(windows, target_os = "macos"))]
#[test]
fn names_that_differ_in_case_are_one_file() {
    let desk = Desk::with_sites(&THREE_SITES);
    assert_has(&desk.run("solve in.json -o IN.json", 2).1, &["would overwrite"]);
    assert_has(&desk.run("solve in.json -o a.json --certificate A.json", 2).1, &["both"]);
}
