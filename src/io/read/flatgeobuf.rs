//! FlatGeobuf.

use flatgeobuf::packed_r_tree::PackedRTree;
use flatgeobuf::{FallibleStreamingIterator, FgbReader, Header};
use geozero::{ColumnValue, FeatureProperties, GeozeroGeometry, PropertyProcessor};
use serde_json::Value;

use super::Input;
use crate::error::{Error, Result};
use crate::io::crs::is_known;
use crate::io::guard::damaged;
use crate::io::layer::{Cells, Feature, Layer, Stated};
use crate::io::memory_estimate;
use crate::io::table::well_known;

/// Bytes before the header's size.
const MAGIC: usize = 8;

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let bytes = &*input.source.bytes;
    let reader = FgbReader::open(bytes).map_err(unreadable)?;
    let header = reader.header();
    let count =
        count_features(bytes, &header).ok_or_else(|| unreadable("its features do not fill it"))?;
    let mut layer = Layer::new("feature", system(&header).map_or(Stated::Nothing, Stated::Crs));
    let columns: Vec<usize> =
        header.columns().iter().flatten().map(|column| layer.column(column.name())).collect();
    memory_estimate::for_features(count, columns.len(), input.source.bytes.len())?;
    let mut features = reader.select_all_seq().map_err(unreadable)?;
    while let Some(found) = features.next().map_err(unreadable)? {
        let mut feature = Feature { number: layer.features.len() + 1, ..Feature::default() };
        if found.geometry().is_some() {
            feature.set_parts(well_known::collect(|parts| found.process_geom(parts)));
        }
        found
            .process_properties(&mut Properties(&columns, &mut feature.cells))
            .map_err(unreadable)?;
        layer.features.push(feature);
    }
    if layer.features.len() != count {
        return Err(unreadable("it has more features than its header says"));
    }
    Ok(vec![layer])
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    damaged("FlatGeobuf file", error)
}

/// Steps over the features by their sizes, for the reader claims the memory that each one names.
fn count_features(bytes: &[u8], header: &Header) -> Option<usize> {
    let after =
        |at: usize| Some(at + 4 + u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?) as usize);
    let claimed =
        usize::try_from(header.features_count()).ok().filter(|&count| count <= bytes.len())?;
    let index = match header.index_node_size() {
        size @ 2.. if claimed > 0 => PackedRTree::index_size(claimed, size),
        1 => return None,
        _ => 0,
    };
    let mut at = after(MAGIC)? + index;
    let mut count = 0;
    while at != bytes.len() {
        at = after(at)?;
        count += 1;
    }
    (count >= claimed).then_some(count)
}

fn system(header: &Header) -> Option<String> {
    let crs = header.crs()?;
    let code = (crs.code() != 0).then(|| format!("{}:{}", crs.org().unwrap_or("EPSG"), crs.code()));
    let code = code.or_else(|| Some(format!("{}:{}", crs.org()?, crs.code_string()?)));
    let wkt = crs.wkt().filter(|wkt| !wkt.is_empty()).map(String::from);
    if code.as_ref().is_some_and(|code| is_known(code)) { code } else { wkt.or(code) }
}

/// The layer's column for each of the file's, and the cells found so far.
struct Properties<'a>(&'a [usize], &'a mut Cells);

impl PropertyProcessor for Properties<'_> {
    fn property(
        &mut self,
        index: usize,
        _: &str,
        value: &ColumnValue,
    ) -> geozero::error::Result<bool> {
        let value = match *value {
            ColumnValue::String(text) | ColumnValue::Json(text) | ColumnValue::DateTime(text) => {
                text.into()
            }
            ColumnValue::Bool(truth) => truth.into(),
            ColumnValue::Binary(_) => Value::Null,
            // By way of its digits, a single-precision 0.1 stays 0.1.
            ref number => number.to_string().parse().map_or(Value::Null, Value::Number),
        };
        self.1.extend(self.0.get(index).map(|&column| (column, value)));
        Ok(false)
    }
}
