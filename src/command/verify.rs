//! `routecover verify`: checks a certificate against its input.

use std::path::{Path, PathBuf};

use super::input::{self, Input};
use super::{Exit, flags, output, terminal};
use crate::certificate::Certificate;
use crate::error::Result;
use crate::io;
use crate::job::verdict_json;
use crate::model::Instance;
use crate::report::{Case, Status};
use crate::settings::{Engine, Settings};
use crate::verify::Verdict;
use crate::verify::veripb::Export;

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

const GAPS_HELP: &str = "Accept a cover that leaves out the points that no site reaches";

#[derive(Debug, clap::Args)]
#[command(
    after_help = EXAMPLES,
    args = flags::named(&["allow_gaps", "threads", "keep", "importance"]),
    // The plan of a curve is such a cover.
    mut_arg("allow_gaps", |flag| flag.help(GAPS_HELP).alias("curve").overrides_with("allow_gaps")),
    // These change which plan a certificate holds, or nothing of it.
    mut_arg("keep", |flag| flag.hide(true)),
    mut_arg("importance", |flag| flag.hide(true))
)]
pub struct Args {
    /// The certificate that `solve --certificate` wrote
    #[arg(long, value_name = "FILE")]
    certificate: PathBuf,

    /// Also write STEM.opb and STEM.pbp, with which VeriPB confirms the optimum
    #[arg(long, value_name = "STEM", value_parser = output::writable())]
    veripb: Option<PathBuf>,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    input: Input,
}

pub fn run(args: &Args) -> Result<Exit> {
    let options = args.input.flags.options()?;
    let exports = args.veripb.as_deref().map(export_paths);
    exports.iter().flatten().try_for_each(|path| io::check_not_input(path, &args.certificate))?;
    let job = input::read(&args.input.file, options, exports.iter().flatten())?;
    terminal::report_input(&job);
    let whole = exports.as_ref().map(|_| Certificate::read(&args.certificate)).transpose()?;
    let outcome = match &whole {
        Some(certificate) => job.verify(certificate),
        None => job.verify_file(&args.certificate)?,
    };
    match (&outcome, args.json) {
        (Ok(verdict), true) => terminal::print_json(&verdict_json(verdict)),
        (Ok(verdict), false) => terminal::print(&verdict.to_string()),
        (Err(refusal), true) => terminal::print_json(&refusal.to_json()),
        (Err(refusal), false) => terminal::print(&format!("Rejected: {refusal}")),
    }?;
    let Ok(verdict) = outcome else { return Ok(Exit::Rejected) };
    if let (Some(paths), Some(certificate)) = (&exports, &whole) {
        export(job.loaded().instance(), certificate, &verdict, paths)?;
    }
    Ok(if verdict.status() == Status::Feasible { Exit::Unproved } else { Exit::Success })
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
        solved_again = crate::solve(instance, &settings.allow_gaps(verdict.allows_gaps()))?;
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
