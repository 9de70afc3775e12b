//! The manual's commands run and print what it says, its links lead somewhere, and its flags exist.
//!
//! Each page has its own copy of `examples/data`. In a block marked `sh`, every line that starts with
//! `routecover` is run there, and must not fail. A block marked `text` right after it shows lines of what they
//! printed, in order; `...` stands for what is left out. A block whose first line is `# NAME.toml` is that file.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Desk;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

fn pages() -> Vec<(PathBuf, String)> {
    let mut paths = files_in(&root().join("docs"));
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "md"));
    let others = ["README.md", "CONTRIBUTING.md", "CHANGELOG.md", "python/README.md"];
    paths.extend(others.map(|name| root().join(name)));
    paths.into_iter().map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// Runs a page's commands. Returns their number, or the first fault.
fn run_commands(page: &str) -> Result<usize, String> {
    let desk = Desk::new();
    for file in files_in(&root().join("examples/data")) {
        fs::copy(&file, desk.path().join(file.file_name().unwrap())).unwrap();
    }
    let (mut count, mut printed) = (0, None::<String>);
    let parts: Vec<&str> = page.split("```").collect();
    for pair in parts.chunks_exact(2) {
        let (language, block) = pair[1].split_once('\n').unwrap();
        match (language, printed.take().filter(|_| pair[0].trim().is_empty())) {
            ("sh", _) => {
                let block = block.replace("\\\n", "");
                for line in block.lines().filter(|line| line.starts_with("routecover ")) {
                    printed.get_or_insert_default().push_str(&run_line(&desk, line)?);
                    count += 1;
                }
            }
            ("text", Some(printed)) => find_in_order(block, &printed)?,
            ("toml", _) => {
                let name = block.lines().next().and_then(|line| line.strip_prefix("# "));
                name.iter().for_each(|name| fs::write(desk.path().join(name), block).unwrap());
            }
            _ => {}
        }
    }
    Ok(count)
}

fn run_line(desk: &Desk, line: &str) -> Result<String, String> {
    let words = shlex::split(line).ok_or(format!("a quote is open in `{line}`"))?;
    let output = desk.command("").args(&words[1..]).output().unwrap();
    let [errors, out] = [output.stderr, output.stdout].map(|text| String::from_utf8(text).unwrap());
    match output.status.code() {
        Some(0 | 3 | 4) => Ok(errors + &out),
        _ => Err(format!("`{line}` failed:\n{errors}{out}")),
    }
}

/// The spacing of columns may differ.
fn find_in_order(shown: &str, printed: &str) -> Result<(), String> {
    let squeezed = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
    let mut lines = printed.lines().map(squeezed);
    for wanted in shown.lines().map(squeezed).filter(|line| !line.is_empty() && line != "...") {
        let start = wanted.strip_suffix("...");
        if !lines.any(|line| start.map_or(line == wanted, |start| line.starts_with(start))) {
            return Err(format!("no line `{wanted}` in:\n{printed}"));
        }
    }
    Ok(())
}

#[test]
fn every_command_runs_and_prints_what_is_shown() {
    let results = pages().into_iter().map(|(path, page)| (path, run_commands(&page)));
    let (mut count, mut faults) = (0, String::new());
    for (path, result) in results {
        match result {
            Ok(commands) => count += commands,
            Err(fault) => faults += &format!("{}: {fault}\n", path.display()),
        }
    }
    assert!(faults.is_empty() && count > 30, "{count} commands ran.\n{faults}");
}

#[test]
fn a_wrong_command_or_output_is_found() {
    let page = |command: &str, shown: &str| {
        run_commands(&format!("```sh\nroutecover {command}\n```\n\n```text\n{shown}\n```\n"))
    };
    let solve = "solve corridors.geojson --sites airfields.csv";
    assert_eq!(page(solve, "Optimal: 16 of ...\n..."), Ok(1));
    assert!(page(solve, "Optimal: 17 of ...").is_err() && page("solve none.csv", "").is_err());
}

#[test]
fn every_link_leads_somewhere_and_every_page_is_in_the_book() {
    let has_heading = |page: &str, anchor: &str| {
        let kept = |c: char| c.is_alphanumeric() || " -_".contains(c);
        let slug =
            |line: &str| line.trim().to_lowercase().replace(|c| !kept(c), "").replace(' ', "-");
        let headings = page.lines().filter(|line| line.starts_with('#'));
        headings.map(|line| slug(line.trim_start_matches('#'))).any(|slug| slug == anchor)
    };
    let docs = root().join("docs");
    let contents = fs::read_to_string(docs.join("SUMMARY.md")).unwrap() + "(SUMMARY.md)";
    let mut faults = Vec::new();
    for (path, page) in pages() {
        let in_book =
            path.strip_prefix(&docs).ok().map(|name| name.to_string_lossy().replace('\\', "/"));
        faults.extend(in_book.clone().filter(|name| !contents.contains(&format!("({name})"))));
        let links = page.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.starts_with("http")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            // The built book holds nothing else.
            let stays = in_book
                .as_ref()
                .is_none_or(|name| link.matches("../").count() <= name.matches('/').count());
            let has_anchor = || has_heading(&fs::read_to_string(&target).unwrap(), anchor);
            if !(stays && target.exists() && (anchor.is_empty() || has_anchor())) {
                faults.push(format!("{}: {link}", path.display()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_flag_that_the_book_names_exists() {
    let desk = Desk::new();
    let commands = ["solve", "explain", "verify", "generate"];
    let help = commands.map(|command| desk.run(&format!("{command} --help"), 0).0).concat();
    let flag = |rest: &str| {
        let name = rest.split(|c: char| !c.is_ascii_lowercase() && c != '-').next();
        format!("--{}", name.unwrap_or_default())
    };
    let aliases = routecover::job::Options::all().into_iter().filter_map(|option| option.alias);
    let known: Vec<String> = help.split("--").chain(aliases).map(flag).collect();
    let is_for_users = |path: &Path| {
        ["how-to", "reference", "guide.md"]
            .iter()
            .any(|part| path.starts_with(root().join("docs").join(part)))
    };
    for (path, page) in pages().into_iter().filter(|page| is_for_users(&page.0)) {
        let unknown: Vec<String> =
            page.split("`--").skip(1).map(flag).filter(|flag| !known.contains(flag)).collect();
        assert!(unknown.is_empty(), "{}: {unknown:?}", path.display());
    }
}
