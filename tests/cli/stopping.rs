//! Runs that end early.

use crate::{Desk, assert_has};

/// A folder with an instance that takes minutes to solve.
fn hard() -> Desk {
    let desk = Desk::new();
    desk.run("generate --family area -n 2500 -o in.json", 0);
    desk
}

#[test]
fn a_time_limit_gives_a_cover_and_a_bound() {
    let desk = hard();
    let result = desk.json("solve in.json --time-limit 0 -o plan.txt", 4);
    assert_eq!(result["status"], "feasible");
    assert!(result["lower_bound"].as_f64().unwrap() < result["cost"].as_f64().unwrap());
    assert_has(&desk.read("plan.txt"), &["Feasible", "Stopped early"]);
    assert_eq!(desk.json("reduce in.json --time-limit 0", 4)["complete"], false);
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_gives_the_best_cover_so_far() {
    use std::process::{Command, Stdio};

    let desk = hard();
    let child =
        desk.command("solve in.json --time-limit 600").stdout(Stdio::piped()).spawn().unwrap();
    let id = child.id().to_string();
    // SIGINT is the second bit of the mask of signals that the process catches.
    let catches_it = || {
        let status = std::fs::read_to_string(format!("/proc/{id}/status")).unwrap();
        assert!(!status.contains("zombie"), "it ended by itself");
        let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
        u64::from_str_radix(mask.trim(), 16).unwrap() & 2 != 0
    };
    while !catches_it() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    assert!(
        Command::new("sh").args(["-c", &format!("kill -INT {id}")]).status().unwrap().success()
    );
    assert_has(&crate::ended_with(child.wait_with_output().unwrap(), 4).0, &["Feasible"]);
}
