//! Set-cover matrices as text: OR-Library, by rows or by columns, and PACE hitting set.

mod tokens;

use tokens::Tokens;

use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Lists, SetCover};

/// Lines after the header whose shape suggests which OR-Library layout to try first.
const SAMPLED_LINES: usize = 32;
/// With this many columns, no file fits a layout by chance.
const NO_CHANCE: usize = 100;

type Layout = fn(&mut Tokens, [usize; 2]) -> Result<SetCover>;

/// Whether the text starts like a matrix: with two whole numbers, or with PACE's `p` line.
pub(in crate::io) fn is_matrix(text: &str) -> bool {
    let mut tokens = Tokens::new(text);
    is_pace(text) || (tokens.next_is_whole() && (tokens.next_is_whole() || tokens.at_end()))
}

fn is_pace(text: &str) -> bool {
    Tokens::new(text).word() == "p"
}

pub(in crate::io) fn parse(text: &str) -> Result<SetCover> {
    if is_pace(text) {
        return pace(&mut Tokens::new(text));
    }
    let mut tokens = Tokens::new(text);
    let size = [tokens.header_count("rows")?, tokens.header_count("columns")?];
    let (likely, other): (Layout, Layout) =
        if has_a_column_a_line(&tokens) { (by_columns, by_rows) } else { (by_rows, by_columns) };
    let error = match likely(&mut tokens.clone(), size) {
        Ok(problem) => return Ok(problem),
        Err(error) => error,
    };
    // A small file with a fault can fit the other layout by chance, but hardly line by line.
    let is_one_line = !tokens.rest().trim().contains(['\n', '\r']);
    let problem = other(&mut tokens, size).ok();
    problem.filter(|_| tokens.is_aligned() || is_one_line || size[1] >= NO_CHANCE).ok_or(error)
}

/// Whether each of the first lines is a cost, a count, and that many numbers.
fn has_a_column_a_line(tokens: &Tokens) -> bool {
    let lines = tokens.rest().split(['\n', '\r']).filter(|line| !line.trim().is_empty());
    lines.take(SAMPLED_LINES).all(|line| {
        let mut words = line.split_ascii_whitespace();
        words.nth(1).and_then(|count| count.parse().ok()) == Some(words.count())
    })
}

/// The costs, then for each row a count and its columns.
fn by_rows(tokens: &mut Tokens, [height, width]: [usize; 2]) -> Result<SetCover> {
    let costs = (1..=width).map(|column| tokens.cost(column)).collect::<Result<_>>()?;
    let mut rows = Lists::default();
    let mut row = Vec::new();
    for number in 1..=height {
        tokens.begin_record();
        let read = tokens.counted_list("column", width, &mut row);
        read.map_err(|error| tokens.locate(error.at(format_args!("row {number} of {height}"))))?;
        rows.push(row.drain(..));
    }
    finish(tokens, rows, costs)
}

/// For each column its cost, a count and its rows.
fn by_columns(tokens: &mut Tokens, [height, width]: [usize; 2]) -> Result<SetCover> {
    let mut costs = Vec::new();
    let mut columns = Lists::default();
    let mut column = Vec::new();
    for number in 1..=width {
        tokens.begin_record();
        costs.push(tokens.cost(number)?);
        let read = tokens.counted_list("row", height, &mut column);
        read.map_err(|error| tokens.locate(error.at(format_args!("column {number} of {width}"))))?;
        columns.push(column.drain(..));
    }
    finish(tokens, columns.transpose(height), costs)
}

/// `p hs VERTICES SETS`, then each set on a line. Every vertex costs 1.
fn pace(tokens: &mut Tokens) -> Result<SetCover> {
    if [tokens.word(), tokens.word()] != ["p", "hs"] {
        return Err(tokens.locate(Error::input("the header must be \"p hs VERTICES SETS\"")));
    }
    let width = tokens.header_count("vertices")?;
    let height = tokens.header_count("sets")?;
    let mut rows = Lists::default();
    let mut row = Vec::new();
    for number in 1..=height {
        let read = tokens.line_list("vertex", width, &mut row);
        read.map_err(|error| tokens.locate(error.at(format_args!("set {number} of {height}"))))?;
        rows.push(row.drain(..));
    }
    finish(tokens, rows, vec![1.0; width])
}

/// The rows are in range, ascending and without repeats already, so only the costs are validated.
fn finish(tokens: &mut Tokens, rows: Lists, costs: Vec<f64>) -> Result<SetCover> {
    if !tokens.at_end() {
        return Err(
            tokens.locate(Error::input("the file goes on after all that its header announces"))
        );
    }
    limits::check("matrix entries", rows.items().len(), limits::ENTRIES)?;
    Ok(SetCover { rows, ..SetCover::new([[0; 0]; 0], costs)? })
}
