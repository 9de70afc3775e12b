//! The inputs that `package/routecover/_input.py` prepares, as the library takes them.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBool, PyFloat, PyInt};
use routecover::io::{Data, Table};
use routecover::{Instance, SetCover, explain};
use serde_json::Value;

use crate::errors::raised;

#[derive(FromPyObject)]
pub enum Given<'py> {
    Table {
        name: String,
        geometries: Vec<Option<PyBackedBytes>>,
        crs: Option<String>,
        ids: Vec<String>,
        columns: Vec<(String, Vec<Bound<'py, PyAny>>)>,
    },
    Matrix {
        rows: Vec<Vec<usize>>,
        costs: Vec<f64>,
    },
    Example {
        example: String,
    },
    File(PathBuf),
}

impl Given<'_> {
    pub fn into_data(self) -> PyResult<Data> {
        Ok(match self {
            Self::File(path) => Data::File(path),
            Self::Example { example } => explain::example(&example).map_err(raised)?.into(),
            Self::Matrix { rows, costs } => {
                Instance::from(SetCover::new(rows, costs).map_err(raised)?).into()
            }
            Self::Table { name, geometries, crs, ids, columns } => {
                let mut table =
                    crs.into_iter().fold(Table::from_wkb(&name, geometries), Table::with_crs);
                for (name, cells) in columns {
                    let values = cells.iter().map(value).collect::<PyResult<Vec<Value>>>()?;
                    table = table.with_column(&name, values).map_err(raised)?;
                }
                table.with_ids(ids).map_err(raised)?.into()
            }
        })
    }
}

/// What JSON has no form for goes as text, so that an infinite cost is refused and not taken as empty.
fn value(cell: &Bound<'_, PyAny>) -> PyResult<Value> {
    if cell.is_none() {
        return Ok(Value::Null);
    } else if cell.is_instance_of::<PyBool>() {
        return Ok(cell.is_truthy()?.into());
    }
    let number = if cell.is_instance_of::<PyInt>() {
        cell.extract::<i64>().ok().map(Value::from)
    } else if cell.is_instance_of::<PyFloat>() {
        Some(cell.extract::<f64>()?).filter(|number| number.is_finite()).map(Value::from)
    } else {
        None
    };
    number.map_or_else(|| Ok(cell.str()?.to_string_lossy().into_owned().into()), Ok)
}
