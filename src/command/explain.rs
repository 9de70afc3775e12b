//! `routecover explain`: which case applies, and why.

use std::path::{Path, PathBuf};

use super::flags::{self, Flags};
use super::{Exit, input, terminal};
use crate::error::Result;
use crate::explain::{Explanation, example, examples};
use crate::io;
use crate::model::Instance;
use crate::settings::Settings;
use crate::spelling::{Mention, option};

const EXAMPLES: &str = "\
Examples:
  routecover explain
  routecover explain --example figure-4 -o figure-4.svg
  routecover explain routes.geojson --sites sites.csv --radius 2.5km -o why.html";

const TIME_HELP: &str =
    "Stop the search for the answer after this long, and show the best cover so far [default: 60]";

/// Explain which easy case applies, why, and how the answer follows; alone, list the examples
#[derive(Debug, clap::Args)]
#[command(
    after_help = EXAMPLES,
    group = clap::ArgGroup::new("of_file").args(flags::of_input()).multiple(true).requires("file"),
    args = flags::named(&["allow_gaps", "time_limit"]),
    mut_arg("allow_gaps", |flag| flag.help("Leave out the points that no site reaches")),
    mut_arg("time_limit", |flag| flag.help(TIME_HELP)),
    mut_args = flags::hidden_if_question
)]
pub struct Args {
    #[arg(value_name = "FILE", help = input::FILE_HELP)]
    file: Option<PathBuf>,

    #[command(flatten)]
    flags: Flags,

    /// Explain a built-in example instead of FILE; `list` names them
    #[arg(long, value_name = "NAME", conflicts_with = "file", conflicts_with_all = flags::of_input())]
    example: Option<String>,

    /// Draw the instance with its witness: .svg, or .html for a page with the text; may be repeated
    #[arg(short, long, value_name = "FILE", value_parser = picture_path)]
    output: Vec<PathBuf>,

    /// Print the verdicts and witnesses as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Args) -> Result<Exit> {
    let options = args.flags.options()?;
    let settings = options.settings_to_explain()?;
    match (&args.file, args.example.as_deref()) {
        (Some(file), _) => {
            let job = input::read(file, options, &args.output)?;
            terminal::report_input(&job);
            explain(job.loaded().instance(), &settings, args)?;
        }
        (None, None | Some("list")) => {
            let given = [
                (Mention::of("output"), !args.output.is_empty()),
                (option!(allow_gaps = true), options.allow_gaps),
                (option!(time_limit), options.time_limit.is_some()),
            ];
            let unused = given.iter().filter(|(_, is_given)| *is_given);
            let hints = unused.map(|(flag, _)| flag.has_no_effect("the examples are only listed"));
            terminal::hint(&hints.collect::<Vec<_>>());
            list(args.json)?;
            if args.example.is_none() {
                terminal::note("for one of these, add --example NAME; for your own routes, a FILE");
            }
        }
        (None, Some(name)) => {
            explain(&example(name)?, &settings, args)?;
            let known = examples().filter(|example| example.0 == name);
            known.for_each(|(_, summary)| terminal::note(&format!("{name}: {summary}")));
        }
    }
    Ok(Exit::Success)
}

fn explain(instance: &Instance, settings: &Settings, args: &Args) -> Result<()> {
    let explanation = Explanation::new(instance, settings)?;
    let pictures = args.output.iter().map(|path| draw(&explanation, path));
    let pictures = pictures.collect::<Result<Vec<String>>>()?;
    if args.json {
        terminal::print_json(&explanation.to_json())?;
    } else {
        terminal::print(&explanation.to_string())?;
    }
    for (path, picture) in args.output.iter().zip(pictures) {
        io::write_atomically(path, |out| out.write_all(picture.as_bytes()))?;
        terminal::note(&format!("wrote {}", path.display()));
    }
    Ok(())
}

fn draw(explanation: &Explanation, path: &Path) -> Result<String> {
    let map = explanation.map()?;
    if has_extension(path, "svg") { map.svg() } else { map.html() }
}

fn list(json: bool) -> Result<()> {
    if json {
        let entry = |(name, summary)| serde_json::json!({"name": name, "summary": summary});
        return terminal::print_json(&examples().map(entry).collect::<Vec<_>>());
    }
    let lines = examples().map(|(name, summary)| format!("{name:22}{summary}\n"));
    terminal::print(&lines.collect::<String>())
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

fn picture_path(text: &str) -> Result<PathBuf, &'static str> {
    let is_picture =
        |path: &PathBuf| ["svg", "html", "htm"].iter().any(|end| has_extension(path, end));
    Some(PathBuf::from(text)).filter(is_picture).ok_or("the name must end in .svg or .html")
}
