//! Scoring a solve by what the checker confirms.

use std::path::Path;

use routecover::render::number;

use crate::case::Case;
use crate::process::once;
use crate::{Result, header, short};

/// The time includes writing the certificate, and the gap is that to the bound which `verify` accepts.
pub fn race(cases: &[Case], cap: f64, scratch: &Path) -> Result<()> {
    header(&[
        "Network",
        "Cost",
        "Proved bound",
        "Gap",
        "Seconds",
        "MB",
        "Certificate MB",
        "Verify seconds",
    ]);
    let file = scratch.join("certificate.json").display().to_string();
    let certificate = ["--certificate", &file];
    let cap = cap.to_string();
    let mut gaps: Vec<(&str, f64)> = Vec::new();
    for case in cases {
        let flags = [&certificate[..], &["--threads", "1", "--time-limit", &cap]].concat();
        let solved = once("solve", case, &flags)?;
        let checked = once("verify", case, &certificate)?;
        let [cost, bound] = ["cost", "lower_bound"].map(|key| checked.number(key));
        let gap = if checked.is_optimal() { 0.0 } else { 1.0 - bound / cost };
        let size = std::fs::metadata(&file)?.len() as f64 / 1e6;
        let [seconds, size, checking] = [solved.seconds, size, checked.seconds].map(short);
        println!(
            "| {} | {} | {} | {:.2}% | {seconds} | {:.0} | {size} | {checking} |",
            case.name,
            number(cost),
            number(bound),
            100.0 * gap,
            solved.megabytes
        );
        gaps.push((case.group(), gap));
    }
    println!();
    for tier in gaps.chunk_by(|a, b| a.0 == b.0) {
        let percents = || tier.iter().map(|case| 100.0 * case.1);
        let proved = percents().filter(|&gap| gap == 0.0).count();
        let count = tier.len();
        let mean = percents().sum::<f64>() / count as f64;
        let worst = percents().fold(0.0, f64::max);
        println!(
            "- {}: {proved} of {count} proved, mean gap {mean:.2}%, worst {worst:.2}%",
            tier[0].0
        );
    }
    Ok(())
}
