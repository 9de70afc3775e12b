//! The instances to run.

use std::path::{Path, PathBuf};

use crate::Result;
use crate::process::run;

pub struct Case {
    pub name: String,
    /// The file and the flags that say how to read it.
    pub input: Vec<String>,
    /// For a case from a list: its tier, and the folder that its files are named from.
    pub listed: Option<(String, PathBuf)>,
}

impl Case {
    /// The family, size and seed of a generated instance.
    fn recipe(name: &str) -> Option<(&str, usize, u64)> {
        let mut parts = name.splitn(3, '-');
        Some((parts.next()?, parts.next()?.parse().ok()?, parts.next()?.parse().ok()?))
    }

    fn generate(family: &str, sites: usize, seed: u64, scratch: &Path) -> Result<Self> {
        let name = format!("{family}-{sites}-{seed}");
        let file = scratch.join(format!("{name}.json")).display().to_string();
        run(
            Path::new("."),
            &[
                "generate",
                "--family",
                family,
                "-n",
                &sites.to_string(),
                "--seed",
                &seed.to_string(),
                "-o",
                &file,
            ],
        )?;
        Ok(Self { name, input: vec![file], listed: None })
    }

    fn read(input: Vec<String>) -> Self {
        let stem = input.first().and_then(|file| Path::new(file).file_stem());
        Self { name: stem.unwrap_or_default().to_string_lossy().into_owned(), input, listed: None }
    }

    /// The same family and seed with a tenth of the sites.
    pub fn tenth(&self, scratch: &Path) -> Result<Self> {
        let (family, sites, seed) =
            Self::recipe(&self.name).ok_or("this suite takes FAMILY-SITES-SEED")?;
        Self::generate(family, sites / 10, seed, scratch)
    }

    /// The cases of a table with the columns `name`, `tier` and `args`.
    fn list(path: &Path) -> Result<Vec<Self>> {
        let text = std::fs::read_to_string(path)?;
        let path = path.canonicalize()?;
        let folder = path.parent().ok_or("the list is in no folder")?;
        let mut lines = text.lines().map(|line| line.split('\t').collect::<Vec<_>>());
        let header = lines.next().unwrap_or_default();
        let case = |cells: Vec<&str>| {
            let cell = |column: &str| {
                let place = header.iter().position(|&name| name == column);
                place
                    .and_then(|place| cells.get(place).copied())
                    .ok_or(format!("a case has no {column}"))
            };
            let input = cell("args")?.split_whitespace().map(String::from).collect();
            Ok(Self {
                name: cell("name")?.into(),
                input,
                listed: Some((cell("tier")?.into(), folder.into())),
            })
        };
        lines.map(case).collect()
    }

    /// The folder in which to run.
    pub fn folder(&self) -> &Path {
        self.listed.as_ref().map_or(Path::new("."), |listed| &listed.1)
    }

    /// A tier, or the instances that differ only in a number or a seed.
    pub fn group(&self) -> &str {
        if let Some((tier, _)) = &self.listed {
            return tier;
        }
        self.name.split(['-', '_']).next().unwrap_or_default().trim_end_matches(char::is_numeric)
    }
}

pub fn resolve(names: &[String], only: &[String], scratch: &Path) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for name in names {
        let path = Path::new(name);
        if path.is_dir() {
            let mut files: Vec<_> =
                path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<Result<_>>()?;
            files.sort();
            // A folder may hold notes beside its instances.
            files.retain(|file| routecover::io::read(file, &Default::default()).is_ok());
            cases.extend(files.iter().map(|file| Case::read(vec![file.display().to_string()])));
        } else if path.extension().is_some_and(|extension| extension == "tsv") {
            let is_wanted = |case: &Case| {
                only.is_empty()
                    || only.iter().any(|word| *word == case.name || word == case.group())
            };
            cases.extend(Case::list(path)?.into_iter().filter(is_wanted));
        } else if path.is_file() {
            cases.push(Case::read(vec![name.clone()]));
        } else if let Some((family, sites, seed)) = Case::recipe(name) {
            cases.push(Case::generate(family, sites, seed, scratch)?);
        } else {
            cases.push(Case::read(name.split_whitespace().map(String::from).collect()));
        }
    }
    Ok(cases)
}
