//! `routecover verify`: checks a certificate against its input.

use std::path::{Path, PathBuf};

use routecover::verify::veripb::Export;
use routecover::verify::{Check, Verdict};
use routecover::{Case, Certificate, Engine, Instance, Result, Settings, Status, io};
use serde_json::json;

use super::input::Input;
use super::{Exit, output, terminal};

const EXAMPLES: &str = "\
Examples:
  routecover solve instance.json --certificate proof.json
  routecover verify instance.json --certificate proof.json
  routecover verify scp61.txt --certificate proof.json --veripb scp61 && veripb scp61.opb scp61.pbp

Give the input with the options that it was solved with.

Exit codes:
  0  optimality or infeasibility is proved
  1  the certificate is rejected
  2  the input or the certificate cannot be read
  4  the cover is valid, but the proved bound is lower than its cost";

pub const UNWANTED_GAPS: &str =
    "the cover leaves out the points that no site reaches; pass --allow-gaps to accept that";

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The certificate that `solve --certificate` wrote
    #[arg(long, value_name = "FILE")]
    certificate: PathBuf,

    /// Also write STEM.opb and STEM.pbp, with which VeriPB confirms the optimum
    #[arg(long, value_name = "STEM", value_parser = output::writable())]
    veripb: Option<PathBuf>,

    /// Accept a cover that leaves out the points that no site reaches
    // The plan of a curve is such a cover.
    #[arg(long, alias = "curve", overrides_with = "allow_gaps")]
    allow_gaps: bool,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    input: Input,
}

pub fn run(args: &Args) -> Result<Exit> {
    let exports = args.veripb.as_deref().map(export_paths);
    for path in exports.iter().flatten() {
        args.input.check_output(path)?;
        io::check_not_input(path, &args.certificate)?;
    }
    let loaded = args.input.load()?;
    terminal::report_input(&loaded);
    let certificate = Certificate::read(&args.certificate)?;
    let verdict = match loaded.verify(args.input.question(), &certificate) {
        Ok(verdict) if verdict.allows_gaps() && !args.allow_gaps => {
            return reject(Check::Cover, None, UNWANTED_GAPS, UNWANTED_GAPS, args.json);
        }
        Ok(verdict) => verdict,
        Err(why) => {
            return reject(why.check(), why.step(), why.message(), &why.to_string(), args.json);
        }
    };
    if args.json {
        terminal::print_json(&to_json(&verdict))?;
    } else {
        terminal::print(&verdict.to_string())?;
    }
    if let Some(paths) = &exports {
        export(loaded.instance(), &certificate, &verdict, paths)?;
    }
    Ok(if verdict.status() == Status::Feasible { Exit::Unproved } else { Exit::Success })
}

pub fn to_json(verdict: &Verdict) -> serde_json::Value {
    let mut document = json!({
        "accepted": true,
        "status": verdict.status(),
        "case": verdict.case(),
        "cost": verdict.cost(),
        "lower_bound": verdict.lower_bound(),
        "unproved_bound": verdict.unproved_bound(),
        "allow_gaps": verdict.allows_gaps(),
        "statement": verdict.to_string(),
    });
    if let Some(coverage) = verdict.coverage() {
        document["covered"] = coverage.covered.into();
        document["covered_bound"] = coverage.bound.into();
    }
    if let Some(least) = verdict.least_radius() {
        document["radius"] = least.radius.into();
        document["radius_bound"] = least.bound.into();
    }
    document
}

fn reject(
    check: Check,
    step: Option<usize>,
    reason: &str,
    text: &str,
    as_json: bool,
) -> Result<Exit> {
    if as_json {
        terminal::print_json(
            &json!({"accepted": false, "check": check, "step": step, "reason": reason}),
        )?;
    } else {
        terminal::print(&format!("Rejected: {text}"))?;
    }
    Ok(Exit::Rejected)
}

/// The stem is extended, so that a dot in it is kept.
fn export_paths(stem: &Path) -> [PathBuf; 2] {
    [".opb", ".pbp"].map(|extension| {
        let mut path = stem.as_os_str().to_owned();
        path.push(extension);
        path.into()
    })
}

fn export(
    instance: &Instance,
    certificate: &Certificate,
    verdict: &Verdict,
    [formula, proof]: &[PathBuf; 2],
) -> Result<()> {
    let solved_again;
    let certificate = if verdict.case() == Case::ForkFree {
        terminal::note("VeriPB has no rule for the fork-free recursion; solving again by search");
        let settings = Settings::default().engine(Engine::Search).use_structure(false);
        solved_again = routecover::solve(instance, &settings.allow_gaps(verdict.allows_gaps()))?;
        solved_again.certificate()
    } else {
        certificate
    };
    let export = Export::new(instance, certificate)?;
    io::write_atomically(formula, |out| export.write_formula(out))?;
    io::write_atomically(proof, |out| export.write_proof(out))?;
    terminal::note(&format!(
        "wrote {} and {} for VeriPB, with costs in units of {}",
        formula.display(),
        proof.display(),
        export.unit()
    ));
    Ok(())
}
