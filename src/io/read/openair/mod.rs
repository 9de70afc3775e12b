//! OpenAir: airspace as WinPilot wrote it, and with Naviter's extensions. Each line has one command.
//!
//! Pens, brushes, labels and the background map are skipped. An unknown command that does not start with A is an
//! error, whatever the filters. Sides are straight in longitude and latitude, and the radius of a DB arc changes
//! evenly from one end to the other.

mod outline;
mod values;

use std::mem::take;

use super::Input;
use super::airspace::{self, Limit, Volume};
use super::detect::commands;
use crate::error::{Error, Result};
use crate::io::arcs::Compass;
use crate::io::layer::{Feature, Layer};
use crate::io::table::header::is_among;
use crate::io::text::{clip, counted};
use outline::Outline;

/// The commands that fill a column.
const FIELDS: [(&str, &str); 8] = [
    ("AN", "name"),
    ("AC", "class"),
    ("AY", "type"),
    ("AI", "id"),
    ("AF", "frequency"),
    ("AG", "station"),
    ("AX", "transponder"),
    ("AA", "active"),
];
const NAME: usize = 0;
const CLASS: usize = 1;
const TYPE: usize = 2;

/// What is known so far of one airspace.
#[derive(Default)]
struct Record {
    /// Its first line.
    number: usize,
    fields: [Option<String>; FIELDS.len()],
    limits: [Limit; 2],
    outline: Outline,
    /// The first thing that is wrong with it.
    fault: Option<Error>,
    /// Whether it is a line of the background map.
    is_scenery: bool,
}

struct Reader {
    layer: Layer,
    compass: Compass,
    record: Record,
    /// The last class that was given, which holds for a record that starts with its name.
    class: Option<String>,
    scenery: usize,
}

pub(super) fn read(input: &Input) -> Result<Vec<Layer>> {
    let mut reader = Reader {
        layer: Layer::metric("line"),
        compass: Compass::on_wgs84(),
        record: Record::default(),
        class: None,
        scenery: 0,
    };
    for (number, command, value) in commands(input.text) {
        let obeyed = reader.obey(number, &command.to_ascii_uppercase(), value);
        obeyed.map_err(|error| error.at(format_args!("line {number}")))?;
    }
    reader.finish()?;
    if reader.scenery > 0 {
        let count = counted(reader.scenery, "outline");
        reader.layer.notes.push(format!("skipped {count} of the background map (TO, TC)"));
    }
    Ok(vec![reader.layer])
}

impl Reader {
    /// A fault in an airspace is kept with it, for a filter may leave that out. One that may hide an airspace is
    /// returned.
    fn obey(&mut self, number: usize, command: &str, value: &str) -> Result<()> {
        let Record { fields, outline, is_scenery, .. } = &self.record;
        let starts_another = match command {
            "AC" => *is_scenery || outline.is_begun() || fields[CLASS].is_some(),
            "AN" => *is_scenery || (outline.is_begun() && fields[NAME].is_some()),
            _ => is_among("TO TC", command),
        };
        if starts_another {
            self.finish()?;
        }
        let record = &mut self.record;
        if record.number == 0 {
            record.number = number;
        }
        let done = match command {
            "AL" => record.set_limit(0, value),
            "AH" => record.set_limit(1, value),
            "DP" | "DA" | "DB" | "DC" | "DY" | "V" => {
                record.outline.obey(command, value, &mut self.compass)
            }
            "TO" | "TC" => {
                record.is_scenery = true;
                Ok(())
            }
            // The pen and the brush.
            "SP" | "SB" => Ok(()),
            // All that start with A are attributes, such as the places of labels.
            _ if command.len() == 2 && command.starts_with('A') => {
                record.set_field(command, value);
                Ok(())
            }
            _ => {
                let line = format!("{command} {value}");
                return Err(Error::input(format!(
                    "{:?} is no OpenAir command that is known here; if it is a remark, put * before it",
                    clip(line.trim())
                )));
            }
        };
        if let Err(error) = done {
            record.fault.get_or_insert(error.at(format_args!("{command} on line {number}")));
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        let Record { number, mut fields, limits, outline, fault, is_scenery } =
            take(&mut self.record);
        self.scenery += usize::from(is_scenery);
        self.class = fields[CLASS].take().or(self.class.take());
        // Such a record only sets the colours of a class.
        let is_style = !outline.is_begun()
            && fields[NAME].is_none()
            && limits.iter().all(|limit| limit.text.is_none());
        if is_scenery || is_style {
            return Ok(());
        }
        // The first version has a type such as R for its class, and the second has no class there.
        let class = self.class.clone().unwrap_or_default();
        let is_classless = class.is_empty() || is_among("UNC UNCLASSIFIED", &class.to_uppercase());
        let is_type = !is_classless && !is_among("A B C D E F G", &class.to_uppercase());
        fields[TYPE] = fields[TYPE].take().or_else(|| is_type.then(|| class.clone()));
        fields[CLASS] = fields[TYPE].clone().filter(|_| is_classless).or(Some(class));

        let cells = FIELDS.iter().zip(fields).filter_map(|(field, text)| Some((field.1, text?)));
        let cells = cells.map(|(name, text)| (self.layer.column(name), text.into())).collect();
        let zone = Feature { number, cells, warning: outline.warning(), ..Feature::default() };
        let shape = fault.map_or_else(|| outline.finish(&mut self.compass), Err);
        airspace::add(&mut self.layer, zone, vec![Volume { shape, limits }])
    }
}

impl Record {
    /// A command that comes again adds to its text, as the times of activation do.
    fn set_field(&mut self, command: &str, value: &str) {
        match FIELDS.iter().position(|field| field.0 == command).map(|at| &mut self.fields[at]) {
            Some(Some(text)) => text.extend([", ", value]),
            Some(field) => *field = Some(value.into()),
            None => {}
        }
    }

    fn set_limit(&mut self, side: usize, value: &str) -> Result<()> {
        let text = Some(value.to_owned());
        let before = &self.limits[side].text;
        if before.is_some() && (*before != text || self.outline.is_begun()) {
            return Err(Error::input(
                "the airspace has this limit already; an AC line may be missing",
            ));
        }
        self.limits[side] = Limit { text, level: values::level(value) };
        Ok(())
    }
}
