//! Excel's `.xlsx`.

use std::collections::HashMap;
use std::io::Cursor;
use std::ops::Range;

use calamine::{Data, Reader, Xlsx};

use super::{Sheet, json, layers, unreadable};
use crate::error::Result;
use crate::io::layer::Layer;
use crate::io::read::Input;
use crate::io::read::archive::Archive;
use crate::io::read::xml::walk;

pub(in crate::io::read) fn read(archive: &mut Archive, input: &Input) -> Result<Vec<Layer>> {
    ["sharedStrings.xml", "styles.xml"].iter().try_for_each(|name| archive.check_room(name))?;
    let book = Xlsx::new(Cursor::new(&*input.source.bytes)).map_err(unreadable)?;
    let index = archive.text("workbook.xml")?.unwrap_or_default();
    let members = members(&index, &archive.text("workbook.xml.rels")?.unwrap_or_default())?;
    let is_stale =
        ["fullCalcOnLoad=\"1\"", "fullCalcOnLoad=\"true\""].iter().any(|flag| index.contains(flag));
    layers(book, input.options, |book, _, name, sheet| {
        if let Some(member) = members.get(name) {
            sheet.hidden_rows = hidden_rows(&archive.text(member)?.unwrap_or_default())?;
        }
        add_cells(book, name, is_stale, sheet)
    })
}

/// Reads cell by cell, for a rectangle around two far-off cells would fill the memory. Programs that
/// cannot compute leave a formula's value out, or make each one 0 and mark the workbook as stale.
fn add_cells(
    book: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    is_stale: bool,
    sheet: &mut Sheet,
) -> Result<()> {
    let mut reader = book.worksheet_cells_reader(name).map_err(unreadable)?;
    let mut zeros = Vec::new();
    let mut are_all_zero = true;
    while let Some(cell) = reader.next_cell_with_formula().map_err(unreadable)? {
        let value = Data::from(cell.value);
        sheet.add(cell.pos, json(&value))?;
        match (cell.formula, value) {
            (None, _) => {}
            (Some(formula), Data::Empty) => sheet.add_uncomputed(cell.pos, &formula)?,
            (Some(formula), Data::Float(0.0) | Data::Int(0)) if is_stale => {
                zeros.push((cell.pos, formula))
            }
            _ => are_all_zero = false,
        }
    }
    let mut lacking = zeros.iter().filter(|_| are_all_zero);
    lacking.try_for_each(|(place, formula)| sheet.add_uncomputed(*place, formula))
}

/// The name of the archive's member that holds each sheet.
fn members(index: &str, relations: &str) -> Result<HashMap<String, String>> {
    let mut targets = HashMap::new();
    let mut members = HashMap::new();
    walk(relations, |element, _| {
        targets.extend(element.attribute("Id").zip(element.attribute("Target")));
        Ok(())
    })?;
    walk(index, |element, _| {
        let target = element.attribute("id").and_then(|id| targets.get(&id)?.rsplit('/').next());
        members.extend(element.attribute("name").zip(target.map(String::from)));
        Ok(())
    })?;
    Ok(members)
}

fn hidden_rows(sheet: &str) -> Result<Vec<Range<usize>>> {
    let mut hidden = Vec::new();
    let mut number = 0usize;
    if ["hidden=\"1\"", "hidden=\"true\""].iter().any(|flag| sheet.contains(flag)) {
        walk(sheet, |element, _| {
            if element.name == "row" {
                number = element
                    .attribute("r")
                    .and_then(|r| r.parse().ok())
                    .unwrap_or(number.saturating_add(1));
                if matches!(element.attribute("hidden").as_deref(), Some("1" | "true")) {
                    hidden.push(number.saturating_sub(1)..number);
                }
            }
            Ok(())
        })?;
    }
    Ok(hidden)
}
