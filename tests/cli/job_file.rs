//! Flags from a TOML file.

use crate::{Desk, THREE_SITES, assert_has};

/// The job lies in a folder beside the instance.
fn with_job(job: &str) -> Desk {
    let desk = Desk::with_sites(&THREE_SITES);
    std::fs::create_dir(desk.path().join("job")).unwrap();
    desk.with("job/a.toml", &format!("routes = '../in.json'\n{job}"))
}

#[test]
fn solve_audit_and_verify_share_a_job() {
    let desk = with_job(
        "require = ['mid']\ntime_limit = 60\nno-structure = true\ndetails = false\n\
         output = ['plan.txt', 'plan.json']\ncertificate = 'proof.json'",
    );
    assert_eq!(desk.json("solve --job job/a.toml", 0)["cost"], 3.0);
    let written =
        || ["job/plan.txt", "job/plan.json", "job/proof.json"].map(|file| desk.read(file));
    let before = written();
    let (_, notes) = desk.run("audit --job=job/a.toml", 0);
    assert_has(&notes, &["`audit` does not use no-structure, output, certificate"]);
    assert_eq!(written(), before);
    assert_eq!(desk.json("-v verify --job job/a.toml", 0)["cost"], 3.0);
    desk.run("verify in.json --certificate job/proof.json", 1);
}

#[test]
fn the_command_line_overrules_the_job() {
    let desk = with_job("radius = 1\nrequire = ['west', 'east']").with("other.txt", crate::MATRIX);
    desk.run("solve --job job/a.toml", 3);
    let plan = desk.json("solve --radius 9 --job job/a.toml --require mid", 0);
    assert_eq!(plan["sites"], serde_json::json!(["mid"]));
    assert_has(&desk.run("solve other.txt --job job/a.toml", 2).1, &["other.txt"]);
}

#[test]
fn an_audit_leaves_out_the_jobs_question() {
    let desk = with_job("budget = 1\ncertificate = 'proof.json'");
    assert_eq!(desk.json("solve --job job/a.toml", 0)["cost"], 1.0);
    desk.run("verify --job job/a.toml", 0);
    assert_eq!(desk.json("audit --job job/a.toml", 0)["covered_share"], 1.0);
}

#[test]
fn a_job_is_read_as_windows_saves_it() {
    let desk = with_job("");
    let text = "\u{feff}routes = 'in.json'\r\ncost = 2.5\r\n";
    for bytes in [text.into(), Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes))] {
        std::fs::write(desk.path().join("b.toml"), bytes).unwrap();
        assert_eq!(desk.json("solve --job b.toml", 0)["cost"], 5.0);
    }
}

#[test]
fn a_faulty_job_is_refused_with_the_place() {
    for (job, parts) in [
        ("raduis = 3", ["raduis", "no flag has that name"]),
        ("job = 'a.toml'", ["job", "no flag has that name"]),
        ("[solve]\nradius = 3", ["solve", "no flag has that name"]),
        ("allow-gaps = 'yes'", ["allow-gaps", "true or false"]),
        ("radius = true", ["radius", "a number"]),
        ("radius = 2km", ["line 2", "not TOML"]),
        (r#"sites = "C:\data\s.csv""#, ["line 2", "single quotes"]),
        (r#"sites = "C:\temp\new.csv""#, ["sites", "single quotes"]),
    ] {
        let (_, error) = with_job(job).run("solve --job job/a.toml", 2);
        assert_has(&error, &["a.toml", parts[0], parts[1]]);
    }
    let (_, error) = with_job("").run("solve --job job/a.toml --certificate job/a.toml", 2);
    assert_has(&error, &["would overwrite"]);
    assert_has(&Desk::new().run("solve --job none.toml", 2).1, &["none.toml", "cannot read"]);
}
