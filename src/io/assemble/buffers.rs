//! How far to each side of a feature must be covered too.

use super::choose::no_such_column;
use crate::error::{Error, Result};
use crate::io::crs::Frames;
use crate::io::layer::{Feature, Layer};
use crate::io::options::ReadOptions;
use crate::io::quantity::units::Distance;
use crate::io::remarks::Remarks;
use crate::io::table::buffer::BufferColumn;
use crate::io::table::header::position;
use crate::model::Network;
use crate::spelling::option;

/// The buffers that the options ask for.
pub(super) struct Buffers {
    column: Option<BufferColumn>,
    /// For every feature that no column gives one.
    given: Option<Distance>,
}

impl Buffers {
    pub(super) fn find(layer: &Layer, options: &ReadOptions) -> Result<Self> {
        let column = options.buffer_column.as_ref().map(|name| {
            let column = position(&layer.columns, name)
                .ok_or_else(|| no_such_column(std::slice::from_ref(layer), name))?;
            BufferColumn::new(layer, column, options).map_err(|error| layer.blame(error))
        });
        Ok(Self { column: column.transpose()?, given: options.buffer })
    }

    /// The columns that they are read from.
    pub(super) fn columns(&self) -> impl Iterator<Item = usize> {
        self.column.iter().flat_map(|found| [found.column].into_iter().chain(found.units))
    }

    /// A feature's buffer in the instance's units, if any are asked for.
    pub(super) fn of(&self, feature: &Feature, frames: &Frames) -> Result<Option<f64>> {
        let own = self.column.as_ref().map(|column| column.of(feature)).transpose()?;
        match own.flatten().or(self.given) {
            Some(buffer) => in_units(buffer, frames).map(Some),
            None if self.column.is_none() => Ok(None),
            None => Err(Error::input(format!(
                "the buffer is empty; give one for the empty cells with {}, which may be 0",
                option!(buffer)
            ))),
        }
    }

    /// Refuses a buffer for all that cannot apply, and says how the buffers are read.
    pub(super) fn report(
        &self,
        layer: &Layer,
        frames: &Frames,
        remarks: &mut Remarks,
    ) -> Result<()> {
        self.given.map(|given| in_units(given, frames)).transpose()?;
        let Some(column) = &self.column else {
            remarks.notes.extend(self.given.map(note));
            return Ok(());
        };
        let title = layer.title();
        let bare = if frames.earth.is_some() { "m" } else { "coordinate units" };
        let rest = self.given.map(|given| format!("; {given} where it is empty"));
        remarks.notes.push(format!(
            "{title}: the buffer to each side is from {}{}",
            column.describe(&layer.columns, bare),
            rest.unwrap_or_default()
        ));
        remarks.hints.extend(column.hints(&layer.columns).map(|hint| format!("{title}: {hint}")));
        let is_filled = |feature: &Feature| feature.text(column.column).is_some();
        if self.given.is_some() && layer.features.iter().all(is_filled) {
            let why = format!("{} has no empty cell", option!(buffer_column));
            remarks.hints.push(option!(buffer).has_no_effect(why));
        }
        Ok(())
    }
}

/// The note on a buffer for all.
pub(super) fn note(buffer: Distance) -> String {
    format!("the buffer is {buffer} to each side, as {} says", option!(buffer))
}

fn in_units(buffer: Distance, frames: &Frames) -> Result<f64> {
    let space = Network::of_points(frames.earth, [[0.0; 2]])?;
    space.check_buffer(buffer.in_units(frames.metres_a_unit)?)
}
