//! The weights of points and routes.

use super::choose::no_such_column;
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer};
use crate::io::options::ReadOptions;
use crate::io::quantity::number::{self, Mark};
use crate::io::table::header::position;
use crate::model::check_amount;

/// The column that the options name.
pub(super) struct Weights {
    pub(super) column: usize,
    mark: Mark,
}

impl Weights {
    pub(super) fn find(layer: &Layer, options: &ReadOptions) -> Result<Option<Self>> {
        let Some(name) = &options.weight_column else { return Ok(None) };
        let column = position(&layer.columns, name)
            .ok_or_else(|| no_such_column(std::slice::from_ref(layer), name))?;
        Ok(Some(Self { column, mark: layer.mark_of(column, options.decimal) }))
    }

    pub(super) fn of(&self, feature: &Feature) -> Result<f64> {
        let (text, mark) = feature
            .numeral(self.column, self.mark)
            .ok_or_else(|| Error::input("the weight is empty"))?;
        check_amount("weight", number::parse("weight", &text, mark)?)
    }
}
