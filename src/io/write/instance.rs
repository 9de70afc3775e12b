//! Writing instance JSON, one vertex, edge or site to a line.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

use super::atomic::output_error;
use crate::error::{Error, Result};
use crate::io::read::instance::{FORMAT, GlideRecord, Record, WindRecord, ZoneRecord, version_of};
use crate::model::{Demand, Earth, Instance, Network, Shape};

/// Writes instance JSON that reads back as the same instance, bit for bit. A
/// [custom](crate::Reach::custom) reach is an error. Of [terrain](Instance::terrain) there is only a mark, and
/// so it must be given again to read the file.
///
/// ```
/// use routecover::{Instance, SetCover, io};
///
/// let instance = Instance::from(SetCover::new([[0, 1], [1, 2]], [1.0, 3.0, 1.0])?).exclude(["1"])?;
/// let mut json = Vec::new();
/// io::write_instance(&instance, &mut json)?;
/// let again = io::parse_instance(&String::from_utf8_lossy(&json))?;
/// assert_eq!(again.ids().collect::<Vec<_>>(), ["2", "3"]);
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn write_instance(instance: &Instance, writer: impl Write) -> Result<()> {
    check_writable(instance)?;
    let mut out = BufWriter::new(writer);
    write_json(instance, &mut out).and_then(|()| out.flush()).map_err(|error| output_error(&error))
}

pub(super) fn check_writable(instance: &Instance) -> Result<()> {
    let mut sites = instance.sites().unwrap_or_default().iter();
    match sites.find(|site| matches!(site.reach().0, Shape::Custom(_))) {
        Some(site) => Err(Error::input("a custom reach cannot be written as instance JSON")
            .at(format_args!("site {:?}", site.id()))),
        None => Ok(()),
    }
}

pub(super) fn write_json(instance: &Instance, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{{\"format\": \"{FORMAT}\", \"version\": {}", version_of(instance))?;
    if let Some(airspeed) = instance.airspeed() {
        write_value(out, "airspeed", airspeed)?;
        write_array(out, "winds", instance.winds().iter().map(WindRecord::of))?;
    }
    GlideRecord::of(instance).map_or(Ok(()), |glide| write_value(out, "glide", glide))?;
    match &instance.demand {
        Demand::Routes(routes) => write_network(&routes.network, out)?,
        Demand::Matrix { problem, .. } => write_array(out, "rows", problem.rows.iter())?,
    }
    if !instance.zones().is_empty() {
        write_array(out, "zones", instance.zones().iter().map(ZoneRecord::of))?;
    }
    write_array(out, "sites", (0..instance.site_count()).map(|site| Record::of(instance, site)))?;
    writeln!(out, "}}")
}

fn write_network(network: &Network, out: &mut dyn Write) -> io::Result<()> {
    match network.earth() {
        Some(Earth::Wgs84) => write!(out, ", \"earth\": \"wgs84\"")?,
        Some(Earth::Sphere) => write!(out, ", \"earth\": \"sphere\"")?,
        None => {}
    }
    write_array(out, "vertices", network.vertices())?;
    write_array(out, "edges", network.edges())?;
    let (names, edge_routes) = network.routes();
    if !names.is_empty() {
        write_array(out, "route_names", names.iter())?;
        write_value(out, "edge_routes", edge_routes)?;
    }
    if network.areas().len() > 0 {
        write_array(out, "areas", network.areas())?;
    }
    network.buffers().map_or(Ok(()), |buffers| write_value(out, "buffers", buffers))?;
    network.altitudes().map_or(Ok(()), |altitudes| write_value(out, "altitudes", altitudes))?;
    network.weights().map_or(Ok(()), |weights| write_value(out, "weights", weights))
}

fn write_value(out: &mut dyn Write, key: &str, value: impl Serialize) -> io::Result<()> {
    write!(out, ",\n \"{key}\": ")?;
    Ok(serde_json::to_writer(out, &value)?)
}

fn write_array(
    out: &mut dyn Write,
    key: &str,
    items: impl Iterator<Item = impl Serialize>,
) -> io::Result<()> {
    write!(out, ",\n \"{key}\": [")?;
    for (index, item) in items.enumerate() {
        out.write_all(if index == 0 { b"\n  " } else { b",\n  " })?;
        serde_json::to_writer(&mut *out, &item)?;
    }
    write!(out, "\n ]")
}
