//! GeoPackage: feature tables in an SQLite database.

use rusqlite::config::DbConfig;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB, OptionalExtension};
use serde_json::Value;
use std::io::Read;

use super::Input;
use crate::error::{Error, Result};
use crate::io::guard::damaged;
use crate::io::layer::{Feature, Layer, Stated};
use crate::io::memory_estimate;
use crate::io::path::with_suffix;
use crate::io::table::well_known;

/// Where SQLite's header gives the journal mode, in two bytes.
const JOURNAL_MODE: usize = 18;

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let source = input.source;
    let log = with_suffix(&source.name, "-wal");
    let hint = (source.on_disk && log.metadata().is_ok_and(|log| log.len() > 0)).then(|| {
        format!(
            "{} holds edits that are not in the GeoPackage yet and were not read; close the program \
             that has it open",
            log.display()
        )
    });
    memory_estimate::for_bytes(2 * source.bytes.len() as u64)?;
    let database = open(&source.bytes).map_err(unreadable)?;
    let tables = tables(&database).map_err(unreadable)?;
    let layers = tables.into_iter().map(|(table, geometry, system)| {
        let mut layer = Layer::new("feature", Stated::Nothing);
        layer.fault = fill(&mut layer, &database, &table, &geometry, system).err();
        layer.name = Some(table);
        layer.hints.extend(hint.clone());
        layer
    });
    Ok(layers.collect())
}

fn unreadable(error: rusqlite::Error) -> Error {
    damaged("GeoPackage", error)
}

/// Opens a copy in memory, so that SQLite leaves no files beside the input. Memory has no
/// write-ahead log, so the copy's header must not ask for one.
fn open(bytes: &[u8]) -> rusqlite::Result<Connection> {
    let head = bytes.get(..JOURNAL_MODE);
    let rest = bytes.get(JOURNAL_MODE + 2..);
    let copy = head.unwrap_or_default().chain(&[1, 1][..]).chain(rest.unwrap_or_default());
    let mut database = Connection::open_in_memory()?;
    database.deserialize_read_exact(MAIN_DB, copy, bytes.len(), true)?;
    // A view is a query of the file's own, and need never end.
    database.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_VIEW, false)?;
    database.set_db_config(DbConfig::SQLITE_DBCONFIG_TRUSTED_SCHEMA, false)?;
    Ok(database)
}

/// Each feature table's name, geometry column and coordinate system.
fn tables(database: &Connection) -> rusqlite::Result<Vec<(String, String, i64)>> {
    let query = "SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns ORDER BY 1";
    database.prepare(query)?.query_map([], |row| row.try_into())?.collect()
}

fn fill(
    layer: &mut Layer,
    database: &Connection,
    table: &str,
    geometry: &str,
    system: i64,
) -> Result<()> {
    layer.stated = stated(database, system).map_err(unreadable)?;
    let query = format!("SELECT * FROM \"{}\"", table.replace('"', "\"\""));
    let mut statement = database.prepare(&query).map_err(|error| {
        Error::input(format!("the layer is missing, or is a view and not a table: {error}"))
    })?;
    let names = statement.column_names();
    let columns: Vec<Option<usize>> = names
        .map(|name| (!name.eq_ignore_ascii_case(geometry)).then(|| layer.column(name)))
        .collect();
    let mut rows = statement.query([]).map_err(unreadable)?;
    while let Some(row) = rows.next().map_err(unreadable)? {
        let mut feature = Feature { number: layer.features.len() + 1, ..Feature::default() };
        for (index, &column) in columns.iter().enumerate() {
            match (column, row.get_ref(index).map_err(unreadable)?) {
                (Some(column), value) => feature.cells.push((column, json(value))),
                (None, ValueRef::Blob(blob)) => {
                    feature.set_parts(well_known::from_geopackage(blob));
                }
                (None, _) => {}
            }
        }
        layer.features.push(feature);
        // Whenever the features have doubled, there must be room for as many again.
        if layer.features.len().is_power_of_two() {
            memory_estimate::for_features(layer.features.len(), columns.len(), 0)?;
        }
    }
    Ok(())
}

fn json(value: ValueRef) -> Value {
    match value {
        ValueRef::Integer(number) => number.into(),
        ValueRef::Real(number) => number.into(),
        ValueRef::Text(text) => String::from_utf8_lossy(text).into(),
        ValueRef::Null | ValueRef::Blob(_) => Value::Null,
    }
}

/// An `srs_id` is only a key into the file's own table. The standard keeps 0 for degrees on an
/// unknown datum, which writers also use for data of no system at all, and -1 for the latter.
fn stated(database: &Connection, system: i64) -> rusqlite::Result<Stated> {
    let query = "SELECT organization, organization_coordsys_id, definition \
                 FROM gpkg_spatial_ref_sys WHERE srs_id = ?1 AND srs_id > 0";
    let found: Option<(String, i64, String)> =
        database.query_row(query, [system], |row| row.try_into()).optional()?;
    let Some((organization, code, definition)) = found else { return Ok(Stated::Nothing) };
    let code = format!("{organization}:{code}");
    Ok(Stated::Crs(if crate::io::crs::is_known(&code) { code } else { definition }))
}
