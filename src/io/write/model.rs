//! Writing an instance for another solver.

use std::io::{self, Write};
use std::path::Path;

use super::{instance, lp, mps, or_library, write_atomically};
use crate::error::{Error, Result};
use crate::geometry::{Locator, gaps, position};
use crate::model::{Demand, Instance, Matrix, Routes};
use crate::rows::undominated_rows;
use crate::spelling::option;

/// Characters of an id on one comment line. Solvers limit lines, some to 255 characters.
const ID_WIDTH: usize = 200;

/// A format that [`write_model`] writes.
///
/// ```
/// use routecover::io::Format;
///
/// assert_eq!(Format::from_path("model.MPS"), Ok(Format::Mps));
/// assert!(Format::from_path("model.pdf").is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(hidden)]
pub enum Format {
    /// Free MPS: `.mps`.
    Mps,
    /// CPLEX LP: `.lp`.
    Lp,
    /// OR-Library, by rows: `.txt` or `.scp`.
    OrLibrary,
    /// Instance JSON: `.json`.
    Json,
}

impl Format {
    /// The format that a file's extension names, in any case.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self> {
        match crate::io::path::extension(path.as_ref()).as_str() {
            "mps" => Ok(Self::Mps),
            "lp" => Ok(Self::Lp),
            "txt" | "scp" => Ok(Self::OrLibrary),
            "json" => Ok(Self::Json),
            _ => Err(Error::input(
                "the extension must be .mps, .lp, .txt or .scp (OR-Library), or .json (instance)",
            )
            .in_file(path)),
        }
    }
}

/// Writes an instance, atomically, in the [`Format`] that the extension names.
///
/// JSON holds the instance itself. The others hold its undominated rows and one more row for each
/// required site, and refuse an instance that has no cover, or has areas or a buffer. Their column `j`, counted from 1, is
/// the `j`th site: MPS and LP name it `xj` and give its id in a comment, and OR-Library lists ids
/// other than the column numbers in a second file, whose name has `.ids` added.
///
/// ```
/// use routecover::{Instance, SetCover, io};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("model.lp");
/// let instance = Instance::from(SetCover::new([[0, 1], [1, 2]], [1.0, 3.0, 1.0])?);
/// io::write_model(&instance, &path)?;
/// assert!(std::fs::read_to_string(&path).unwrap().contains("x2 + x3 >= 1"));
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn write_model(instance: &Instance, path: impl AsRef<Path>) -> Result<()> {
    let path = path.as_ref();
    let matrix = || matrix_of(instance).map_err(|error| error.in_file(path));
    match Format::from_path(path)? {
        Format::Json => {
            instance::check_writable(instance)?;
            write_atomically(path, |out| instance::write_json(instance, out))
        }
        Format::Mps => {
            matrix().and_then(|m| write_atomically(path, |out| mps::write(instance, &m, out)))
        }
        Format::Lp => {
            matrix().and_then(|m| write_atomically(path, |out| lp::write(instance, &m, out)))
        }
        Format::OrLibrary => or_library::write_files(instance, &matrix()?, path),
    }
}

fn matrix_of(instance: &Instance) -> Result<Matrix> {
    let refusal = instance.network().and_then(|n| n.refuse_region("a set-cover matrix").err());
    if let Some(error) = refusal {
        return Err(error.advise("instance JSON holds them, so write .json"));
    }
    let unreached = match &instance.demand {
        Demand::Routes(routes) => first_gap(routes).map(|point| format!("the point {point:?}")),
        Demand::Matrix { problem, .. } => {
            problem.rows.iter().position(<[u32]>::is_empty).map(|row| format!("row {}", row + 1))
        }
    };
    if let Some(unreached) = unreached {
        return Err(Error::input(format!(
            "not written, because the instance is infeasible: no site reaches {unreached}; \
             `solve` lists all gaps, and {} leaves them out",
            option!(allow_gaps = true)
        )));
    }
    let mut rows = undominated_rows(instance)?.0;
    instance.required().for_each(|site| rows.push([site as u32]));
    Ok(Matrix::new(rows, instance.site_count()))
}

fn first_gap(routes: &Routes) -> Option<Vec<f64>> {
    let locator = Locator::all(routes);
    (0..routes.leg_count()).find_map(|leg| {
        let [from, to] = *gaps(&locator.spans_of(leg, |_| true)).first()?;
        Some(position(&routes.network, routes.leg(leg).1, (from + to) / 2.0))
    })
}

/// Comment lines that give each variable's id. A long id goes on in further lines.
pub(super) fn write_ids(instance: &Instance, comment: char, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{comment} Set cover from routecover. Each variable's site, as a JSON string:")?;
    for (number, id) in (1..).zip(instance.ids()) {
        for part in quoted(id).as_bytes().chunks(ID_WIDTH) {
            write!(out, "{comment} x{number} ")?;
            out.write_all(part)?;
            writeln!(out)?;
        }
    }
    Ok(())
}

/// A JSON string of printable ASCII, which no solver can take for anything but a comment's text.
pub(super) fn quoted(id: &str) -> String {
    let mut text = String::from('"');
    for unit in id.encode_utf16() {
        match u8::try_from(unit) {
            Ok(byte @ b' '..=b'~') if !b"\"\\".contains(&byte) => text.push(byte.into()),
            _ => text.push_str(&format!("\\u{unit:04x}")),
        }
    }
    text + "\""
}

/// The shortest text that reads back as the same cost.
pub(super) fn cost_text(cost: f64) -> String {
    let text = format!("{cost:?}");
    text.strip_suffix(".0").map_or_else(|| text.clone(), str::to_owned)
}

/// Writes items a few to a line, each line indented, with `joint` before all but the first.
pub(super) fn write_wrapped(
    out: &mut dyn Write,
    joint: &str,
    items: impl IntoIterator<Item = impl std::fmt::Display>,
) -> io::Result<()> {
    /// Six of the longest terms stay within 255 characters.
    const A_LINE: usize = 6;
    for (index, item) in items.into_iter().enumerate() {
        match index {
            0 => write!(out, " {item}")?,
            _ if index % A_LINE == 0 => write!(out, "\n {joint}{item}")?,
            _ => write!(out, " {joint}{item}")?,
        }
    }
    Ok(())
}
