//! `routecover explain`: which case applies, and why.

use std::path::{Path, PathBuf};
use std::time::Duration;

use routecover::explain::{Explanation, example, examples};
use routecover::{Instance, Result, Settings, io};

use super::input::Input;
use super::{Exit, terminal};

/// The arguments that are not the input's. The others go in its group, which clap leaves empty
/// where one set of arguments holds another.
const OWN: [&str; 5] = ["example", "output", "allow_gaps", "json", "time_limit"];

/// Explain which easy case applies, why, and how the answer follows
#[derive(Debug, clap::Args)]
#[command(
    mut_arg("file", |file| file.required(false).required_unless_present("example")),
    mut_args(|arg| if OWN.contains(&arg.get_id().as_str()) { arg } else { arg.group("Input") }),
    after_help = "Examples:
  routecover explain --example list
  routecover explain --example figure-4 -o figure-4.svg
  routecover explain routes.geojson --sites sites.csv --radius 2.5km -o why.html"
)]
pub struct Args {
    #[command(flatten)]
    input: Option<Input>,

    /// Explain a built-in example instead of FILE; `list` names them
    #[arg(long, value_name = "NAME", conflicts_with = "Input")]
    example: Option<String>,

    /// Draw the instance with its witness: .svg, or .html for a page with the text; may be repeated
    #[arg(short, long, value_name = "FILE", value_parser = picture_path)]
    output: Vec<PathBuf>,

    /// Leave out the points that no site reaches
    #[arg(long)]
    allow_gaps: bool,

    /// Print the verdicts and witnesses as JSON
    #[arg(long)]
    json: bool,

    /// Stop the search for the answer after this long, and show the best cover so far
    #[arg(long, value_name = "SECONDS", default_value = "60", value_parser = seconds)]
    time_limit: Duration,
}

pub fn run(args: &Args) -> Result<Exit> {
    match (&args.input, args.example.as_deref()) {
        (Some(input), _) => {
            args.output.iter().try_for_each(|path| input.check_output(path))?;
            let loaded = input.load_plain(
                "`explain` tests the easy cases, which hold for the cheapest cover alone",
            )?;
            terminal::report_input(&loaded);
            explain(loaded.instance(), args)?;
        }
        (None, None | Some("list")) => list(args.json)?,
        (None, Some(name)) => {
            explain(&example(name)?, args)?;
            let known = examples().filter(|example| example.0 == name);
            known.for_each(|(_, summary)| terminal::note(&format!("{name}: {summary}")));
        }
    }
    Ok(Exit::Success)
}

fn explain(instance: &Instance, args: &Args) -> Result<()> {
    // One thread tells the same story every time, and nobody asks for the proof.
    let settings = Settings::default().threads(1).proof_memory(0).time_limit(args.time_limit);
    let explanation = Explanation::new(instance, &settings.allow_gaps(args.allow_gaps))?;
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

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("it must be a number of seconds, at least zero")
}
