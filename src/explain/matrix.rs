//! The covering matrix in print, with the offending submatrix marked.

use super::findings::Findings;
use super::page::{Page, count, number};
use super::subject::Subject;
use crate::structure::{Obstruction, Submatrix};

/// The most rows and columns that are printed.
const MOST_ROWS: usize = 24;
const MOST_COLUMNS: usize = 16;

/// Longer ids do not fit above a column, and get a key below the matrix.
const LONGEST_HEADING: usize = 6;

fn fits(rows: usize, columns: usize) -> bool {
    rows <= MOST_ROWS && columns <= MOST_COLUMNS
}

/// Whether the whole matrix is.
pub(super) fn is_printed(subject: &Subject) -> bool {
    fits(subject.rows.len(), subject.matrix.costs.len())
}

pub(super) fn print(page: &mut Page, subject: &Subject, findings: &Findings) {
    let height = subject.rows.len();
    let width = subject.matrix.costs.len();
    let unordered = findings.obstructions().find_map(|obstruction| match obstruction {
        Obstruction::NotConsecutive { down, .. } => Some((down, "a part whose rows have no order")),
        _ => None,
    });
    let marked = findings.odd_cycle().map(|odd| (odd, "an odd cycle")).or(unordered);
    let rows = count(height, "row");
    let ones = count(subject.matrix.rows.items().len(), "one");
    let size = format!("It has {rows}, {} and {ones}.", count(width, "column"));
    match marked {
        _ if height == 0 => page.paragraph("It has no rows."),
        _ if is_printed(subject) => {
            let key = marked.map(|(_, what)| format!(" Brackets mark {what}.")).unwrap_or_default();
            page.paragraph(&format!("{size}{key}"));
            let whole = Submatrix { rows: (0..height).collect(), columns: (0..width).collect() };
            grid(page, subject, &whole, marked.map(|(part, _)| part));
        }
        Some((part, what)) if fits(part.rows.len(), part.columns.len()) => {
            page.paragraph(&format!("{size} That is too large to print, so here is {what} alone."));
            grid(page, subject, part, Some(part));
        }
        _ => page.paragraph(&format!("{size} That is too large to print.")),
    }
}

fn grid(page: &mut Page, subject: &Subject, shown: &Submatrix, marked: Option<&Submatrix>) {
    let names: Vec<String> = shown.columns.iter().map(|&site| subject.site(site)).collect();
    let keyed = names.iter().any(|name| name.chars().count() > LONGEST_HEADING);
    let letters = || ('A'..).map(String::from).take(names.len());
    let headings: Vec<String> = if keyed { letters().collect() } else { names.clone() };
    let line = |label: &str, cells: Vec<String>, note: String| {
        [vec![label.to_owned()], cells, vec![note]].concat()
    };
    let padded = |cells: Vec<String>| cells.iter().map(|cell| format!(" {cell}")).collect();
    let mut lines = vec![line("", padded(headings), String::new())];
    for &row in &shown.rows {
        let cells = shown.columns.iter().map(|&site| {
            let entry = if subject.matrix.rows[row].contains(&(site as u32)) { '1' } else { '.' };
            match marked
                .is_some_and(|part| part.rows.contains(&row) && part.columns.contains(&site))
            {
                true => format!("[{entry}]"),
                false => format!(" {entry} "),
            }
        });
        lines.push(line(&subject.row(row), cells.collect(), subject.where_is(row)));
    }
    let costs = shown.columns.iter().map(|&site| number(subject.matrix.costs[site])).collect();
    let is_waived = |&site: &usize| subject.matrix.costs[site] != subject.instance.cost(site);
    let note = if shown.columns.iter().any(is_waived) { " (0 if required)" } else { "" };
    lines.push(line("cost", padded(costs), note.to_owned()));
    page.table(&lines, 1);
    if keyed {
        let key: Vec<Vec<String>> =
            letters().zip(&names).map(|(letter, name)| vec![letter, name.clone()]).collect();
        page.table(&key, 2);
    }
}
