//! Backup, budget and least radius, beside HiGHS on the same models.

use crate::case::Case;
use crate::process::{Run, baseline, median, once};
use crate::{Result, geometric_mean, header, short};

/// A question's name, and the keys of the lower and the upper end of its answer.
const QUESTIONS: [(&str, [&str; 2]); 3] = [
    ("backup", ["lower_bound", "cost"]),
    ("budget", ["covered", "covered_bound"]),
    ("least radius", ["radius_bound", "radius"]),
];

/// The case with one spare site, or with half the cost of the cheapest cover as a budget. For the least
/// radius that cover is the one at the least radius that reaches everything, so that the budget decides.
fn ask(case: &Case, question: &str) -> Result<Case> {
    let with = |case: &Case, flags: &[&str]| {
        let input = case
            .input
            .iter()
            .map(String::as_str)
            .chain(flags.iter().copied())
            .map(String::from)
            .collect();
        Case { name: case.name.clone(), input, listed: case.listed.clone() }
    };
    let half = |case: &Case| {
        once("solve", case, &[]).map(|run| (run.number("cost") / 2.0).floor().to_string())
    };
    Ok(match question {
        "backup" => with(case, &["--backup", "1"]),
        "budget" => with(case, &["--budget", &half(case)?]),
        _ => {
            let mut open = with(case, &[]);
            open.input.retain(|argument| argument != "--allow-gaps");
            if let Some(at) = open.input.iter().position(|argument| argument == "--radius") {
                open.input.drain(at..at + 2);
            }
            let least =
                once("solve", &open, &["--budget", "1e15", "--least-radius"])?.number("radius");
            with(
                &open,
                &[
                    "--budget",
                    &half(&with(&open, &["--radius", &least.to_string()]))?,
                    "--least-radius",
                ],
            )
        }
    })
}

pub fn compare(cases: &[Case], cap: f64) -> Result<()> {
    header(&["Network", "Question", "Seconds", "Gap", "HiGHS seconds", "HiGHS gap", "Ratio"]);
    let mut ratios = [(); 3].map(|()| Vec::new());
    let limit = cap.to_string();
    for case in cases {
        for ((question, keys), ratios) in QUESTIONS.into_iter().zip(&mut ratios) {
            let case = ask(case, question)?;
            let ours = median("solve", &case, &["--threads", "1", "--time-limit", &limit])?;
            let theirs = baseline(&case, "1", cap)?;
            let [[low, high], [their_low, their_high]] =
                [&ours, &theirs].map(|run| keys.map(|key| run.number(key)));
            if low.max(their_low) > high.min(their_high) * (1.0 + 1e-6) {
                return Err(format!("{}: the answers on {question} disagree", case.name).into());
            }
            let cells = |run: &Run| {
                let gap = if run.is_optimal() {
                    0.0
                } else {
                    1.0 - run.number(keys[0]) / run.number(keys[1])
                };
                format!(
                    "{}{} | {:.2}%",
                    if run.is_optimal() { "" } else { "≥ " },
                    short(run.seconds),
                    100.0 * gap
                )
            };
            let ratio = theirs.seconds / ours.seconds;
            let sign = if ours.is_optimal() && !theirs.is_optimal() { "≥ " } else { "" };
            println!(
                "| {} | {question} | {} | {} | {sign}{} |",
                case.name,
                cells(&ours),
                cells(&theirs),
                short(ratio)
            );
            ratios.push(ratio);
        }
    }
    println!();
    for ((question, _), ratios) in QUESTIONS.iter().zip(&ratios).filter(|_| cases.len() > 1) {
        println!("- Geometric mean, {question}: {}", short(geometric_mean(ratios)));
    }
    Ok(())
}
