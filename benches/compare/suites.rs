//! The tables.

use std::collections::BTreeMap;
use std::path::Path;

use crate::case::Case;
use crate::plot::Point;
use crate::process::{Run, baseline, median, middle, once};
use crate::{Result, geometric_mean, header, short};

const ONE_THREAD: [&str; 2] = ["--threads", "1"];

/// Marks a figure that rests on a capped run.
fn at_least(capped: bool) -> &'static str {
    if capped { "≥ " } else { "" }
}

pub fn general(cases: &[Case], cap: f64) -> Result<Vec<Point>> {
    header(&[
        "Instance",
        "Seconds",
        "MB",
        "Nodes",
        "HiGHS seconds",
        "HiGHS MB",
        "HiGHS nodes",
        "Ratio",
    ]);
    let mut points = Vec::new();
    for case in cases {
        let ours = median("solve", case, &ONE_THREAD)?;
        let theirs = baseline(case, "1", cap)?;
        ours.agree(&theirs, case)?;
        let cells = |run: &Run| {
            format!("{} | {:.0} | {}", short(run.seconds), run.megabytes, run.json["nodes"])
        };
        let capped = !theirs.is_optimal();
        let sign = at_least(capped);
        let ratio = short(theirs.seconds / ours.seconds);
        println!("| {} | {} | {sign}{} | {sign}{ratio} |", case.name, cells(&ours), cells(&theirs));
        points.push(Point {
            name: case.name.clone(),
            group: case.group().to_owned(),
            ours: ours.seconds,
            theirs: theirs.seconds,
            capped,
        });
    }
    let mut groups: BTreeMap<&str, Vec<&Point>> = BTreeMap::new();
    points.iter().for_each(|point| groups.entry(&point.group).or_default().push(point));
    println!();
    for (group, points) in groups.into_iter().chain([("all", points.iter().collect())]) {
        let ratios: Vec<f64> = points.iter().map(|point| point.theirs / point.ours).collect();
        let sign = at_least(points.iter().any(|point| point.capped));
        println!("- Geometric mean, {group}: {sign}{}", short(geometric_mean(&ratios)));
    }
    Ok(points)
}

pub fn structure(cases: &[Case], cap: f64, scratch: &Path) -> Result<()> {
    header(&[
        "Instance",
        "Case",
        "Seconds",
        "MB",
        "Seconds at a tenth",
        "Growth",
        "HiGHS at a tenth",
        "Ratio",
    ]);
    for case in cases {
        let tenth = case.tenth(scratch)?;
        let full = median("solve", case, &ONE_THREAD)?;
        let small = median("solve", &tenth, &ONE_THREAD)?;
        let theirs = baseline(&tenth, "1", cap)?;
        small.agree(&theirs, &tenth)?;
        let kind = full.json["case"].as_str().unwrap_or_default();
        let sign = at_least(!theirs.is_optimal());
        let [seconds, at_tenth, growth, highs, ratio] = [
            full.seconds,
            small.seconds,
            full.seconds / small.seconds,
            theirs.seconds,
            theirs.seconds / small.seconds,
        ]
        .map(short);
        println!(
            "| {} | {kind} | {seconds} | {:.0} | {at_tenth} | {growth} | {sign}{highs} | {sign}{ratio} |",
            case.name, full.megabytes
        );
    }
    Ok(())
}

pub fn proof(cases: &[Case], scratch: &Path) -> Result<()> {
    header(&[
        "Instance",
        "Solve seconds",
        "With certificate",
        "Added",
        "Certificate MB",
        "Verify seconds",
        "Of the solve",
    ]);
    let file = scratch.join("certificate.json").display().to_string();
    let certificate = ["--certificate", &file];
    for case in cases {
        // In turns, so that a drift in the machine's speed falls on both.
        let pair = |_| {
            Ok((
                once("solve", case, &ONE_THREAD)?,
                once("solve", case, &[ONE_THREAD, certificate].concat())?,
            ))
        };
        let (plain, recorded) = (0..5).map(pair).collect::<Result<(Vec<Run>, Vec<Run>)>>()?;
        let plain = middle(plain).seconds;
        let recorded = middle(recorded).seconds;
        let checked = median("verify", case, &certificate)?;
        if !checked.is_optimal() {
            return Err(format!("{}: the certificate does not prove optimality", case.name).into());
        }
        let [solve, with, size, verify] =
            [plain, recorded, std::fs::metadata(&file)?.len() as f64 / 1e6, checked.seconds]
                .map(short);
        let added = 100.0 * (recorded / plain - 1.0);
        let share = 100.0 * checked.seconds / plain;
        println!(
            "| {} | {solve} | {with} | {added:.1}% | {size} | {verify} | {share:.0}% |",
            case.name
        );
    }
    Ok(())
}

pub fn threads(cases: &[Case]) -> Result<()> {
    header(&["Instance", "One thread", "Nodes", "Two threads", "Nodes", "Ratio"]);
    let mut ratios = Vec::new();
    for case in cases {
        let one = median("solve", case, &ONE_THREAD)?;
        let two = median("solve", case, &["--threads", "2"])?;
        one.agree(&two, case)?;
        ratios.push(one.seconds / two.seconds);
        let cells = |run: &Run| format!("{} | {}", short(run.seconds), run.json["nodes"]);
        println!(
            "| {} | {} | {} | {} |",
            case.name,
            cells(&one),
            cells(&two),
            short(one.seconds / two.seconds)
        );
    }
    println!("\nGeometric mean: {}", short(geometric_mean(&ratios)));
    Ok(())
}

pub fn gap(cases: &[Case], cap: f64) -> Result<()> {
    header(&["Instance", "Solver", "Seconds", "MB", "Cost", "Bound", "Gap"]);
    for case in cases {
        let show = |solver: &str, run: &Run| {
            let [cost, bound] =
                ["cost", "lower_bound"].map(|key| routecover::render::number(run.number(key)));
            let gap = 100.0 * run.number("gap");
            println!(
                "| {} | {solver} | {:.1} | {:.0} | {cost} | {bound} | {gap:.2}% |",
                case.name, run.seconds, run.megabytes
            );
        };
        let ours = once("solve", case, &["--threads", "2", "--time-limit", &cap.to_string()])?;
        show("routecover", &ours);
        if !ours.is_optimal() {
            let theirs = baseline(case, "2", cap)?;
            show("HiGHS", &theirs);
            ours.agree(&theirs, case)?;
        }
    }
    Ok(())
}

pub fn model(cases: &[Case], cap: f64) -> Result<()> {
    header(&[
        "Instance",
        "Rows",
        "Undominated",
        "Model seconds",
        "Detection seconds",
        "Of the run",
        "MB",
    ]);
    for case in cases {
        let run = median("solve", case, &["--threads", "1", "--time-limit", &cap.to_string()])?;
        let [rows, undominated] = ["model", "dominated-rows"].map(|stage| run.stage(stage, "rows"));
        let building =
            short(run.stage("model", "seconds") + run.stage("dominated-rows", "seconds"));
        let detection = run.stage("structure", "seconds");
        let share = 100.0 * detection / run.seconds;
        println!(
            "| {} | {rows} | {undominated} | {building} | {} | {share:.2}% | {:.0} |",
            case.name,
            short(detection),
            run.megabytes
        );
    }
    Ok(())
}
