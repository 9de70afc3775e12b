//! A zipped GTFS feed. The shapes that its trips follow are the routes, and its stops are the sites.

use std::collections::{HashMap, HashSet};

use super::archive::Archive;
use super::delimited::rows;
use crate::error::{Error, Result};
use crate::io::layer::{Feature, Layer, Part, Point, Stated};
use crate::io::quantity::number::{self, Mark};
use crate::io::table::header::position;
use crate::io::table::rows::Row;
use crate::io::text::{clip, counted};

/// One of the feed's files. A missing one has no rows.
struct FeedFile {
    name: &'static str,
    text: String,
    columns: Vec<String>,
}

impl FeedFile {
    fn open(archive: &mut Archive, name: &'static str) -> Result<Self> {
        let text = archive.text(name)?.unwrap_or_default();
        let header = rows(&text, b',').next().map(|row| row.0).unwrap_or_default();
        let width = header.cells.last().map_or(0, |cell| cell.0 + 1);
        let columns =
            (0..width).map(|column| header.text(column).unwrap_or_default().into()).collect();
        Ok(Self { name, text, columns })
    }

    fn each(&self, mut visit: impl FnMut(Row) -> Result<()>) -> Result<()> {
        for (row, raw) in rows(&self.text, b',').skip(1) {
            raw.check_quotes(&row).map_err(|error| error.at(self.name))?;
            let line = row.number;
            visit(row).map_err(|error| error.at(format_args!("{}, line {line}", self.name)))?;
        }
        Ok(())
    }

    /// What reads a column's cell. A missing one is empty.
    fn cell(&self, name: &str) -> impl Fn(&Row) -> String + use<> {
        let column = position(&self.columns, name);
        move |row| column.and_then(|column| row.text(column)).unwrap_or_default().into()
    }

    fn number(&self, name: &'static str) -> impl Fn(&Row) -> Result<f64> + use<> {
        let cell = self.cell(name);
        move |row| number::parse(name, &cell(row), Mark::Point)
    }

    /// For each value of `key` that is `wanted`, what `read` makes of its rows, in their `order`.
    fn sequences<T>(
        &self,
        [key, order]: [&'static str; 2],
        wanted: impl Fn(&str) -> bool,
        read: impl Fn(&Row) -> Result<T>,
    ) -> Result<HashMap<String, Vec<T>>> {
        let key = self.cell(key);
        let order = self.number(order);
        let mut found: HashMap<String, Vec<(f64, T)>> = HashMap::new();
        self.each(|row| {
            if wanted(&key(&row)) {
                found.entry(key(&row)).or_default().push((order(&row)?, read(&row)?));
            }
            Ok(())
        })?;
        found.values_mut().for_each(|items| items.sort_by(|a, b| a.0.total_cmp(&b.0)));
        Ok(found
            .into_iter()
            .map(|(key, items)| (key, items.into_iter().map(|item| item.1).collect()))
            .collect())
    }
}

struct Trip {
    line: usize,
    id: String,
    route: String,
    shape: String,
}

pub(super) fn read(archive: &mut Archive) -> Result<Vec<Layer>> {
    if archive.all("stops.txt").count() > 1 {
        return Err(Error::input("the archive holds several GTFS feeds; zip one of them alone"));
    }
    let stops = stops(&FeedFile::open(archive, "stops.txt")?)?;
    let mut routes = Layer::new("trips.txt line", Stated::Degrees);
    routes.name = Some("routes".into());
    routes.fault = add_routes(&mut routes, archive, &stops).err();
    Ok(vec![routes, stops])
}

fn stops(table: &FeedFile) -> Result<Layer> {
    let mut layer = Layer::new("line", Stated::Degrees);
    layer.name = Some("stops".into());
    layer.columns = table.columns.clone();
    // Names repeat, on the two sides of a street.
    layer.columns.push("id".into());
    let id = table.cell("stop_id");
    let has_place = table.cell("stop_lat");
    let [longitude, latitude] = ["stop_lon", "stop_lat"].map(|name| table.number(name));
    table.each(|mut row| {
        if !has_place(&row).is_empty() {
            row.set_parts(
                longitude(&row).and_then(|x| Ok(vec![Part::Point([x, latitude(&row)?])])),
            );
        }
        row.cells.retain(|cell| cell.0 < table.columns.len());
        row.cells.push((table.columns.len(), id(&row).into()));
        row.id = Some(id(&row));
        layer.features.push(row);
        Ok(())
    })?;
    Ok(layer)
}

/// One feature for each way that a route is run: along a shape, or else straight from stop to stop.
fn add_routes(layer: &mut Layer, archive: &mut Archive, stops: &Layer) -> Result<()> {
    let table = FeedFile::open(archive, "shapes.txt")?;
    let [x, y] = ["shape_pt_lon", "shape_pt_lat"].map(|name| table.number(name));
    let shapes = table.sequences(
        ["shape_id", "shape_pt_sequence"],
        |_| true,
        |row| Ok([x(row)?, y(row)?]),
    )?;
    let trips = trips(&FeedFile::open(archive, "trips.txt")?, &shapes)?;
    let shapeless: HashSet<&str> = trips
        .iter()
        .filter(|trip| !shapes.contains_key(&trip.shape))
        .map(|trip| trip.id.as_str())
        .collect();
    let mut calls = HashMap::new();
    if !shapeless.is_empty() {
        let table = FeedFile::open(archive, "stop_times.txt")?;
        let stop = table.cell("stop_id");
        calls = table.sequences(
            ["trip_id", "stop_sequence"],
            |trip| shapeless.contains(trip),
            |row| Ok(stop(row)),
        )?;
        layer.hints.push(format!(
            "{} without a shape taken as straight from stop to stop",
            counted(shapeless.len(), "trip")
        ));
    }
    let places: HashMap<&str, Point> = stops
        .features
        .iter()
        .filter_map(|stop| Some((stop.id.as_deref()?, *stop.parts.first()?.points().next()?)))
        .collect();
    let place = |stop: &String| {
        let place = places.get(stop.as_str()).copied();
        place.ok_or_else(|| {
            Error::input(format!("the trip's stop {:?} has no place in stops.txt", clip(stop)))
        })
    };
    let attributes = attributes(&FeedFile::open(archive, "routes.txt")?, layer)?;
    let mut seen = HashSet::new();
    for trip in
        trips.iter().filter(|trip| seen.insert((&trip.route, &trip.shape, calls.get(&trip.id))))
    {
        let mut feature = Feature {
            number: trip.line,
            ..attributes.get(&trip.route).cloned().unwrap_or_default()
        };
        feature.id = Some(if trip.route.is_empty() { &trip.shape } else { &trip.route }.clone());
        feature.cells.push((layer.column("shape_id"), trip.shape.as_str().into()));
        let line = match (shapes.get(&trip.shape), calls.get(&trip.id)) {
            (Some(shape), _) => Ok(shape.clone()),
            (None, Some(calls)) => calls.iter().map(place).collect(),
            (None, None) => Err(Error::input(format!(
                "the trip {:?} has neither a shape nor stops",
                clip(&trip.id)
            ))),
        };
        feature.set_parts(line.map(|line| vec![Part::Line(line)]));
        layer.features.push(feature);
    }
    let used: HashSet<&String> = trips.iter().map(|trip| &trip.shape).collect();
    match shapes.keys().filter(|shape| !used.contains(shape)).count() {
        0 => {}
        unused => {
            layer.notes.push(format!("skipped {} that no trip follows", counted(unused, "shape")))
        }
    }
    Ok(())
}

/// The trips, or one for each shape in a feed that has none.
fn trips(table: &FeedFile, shapes: &HashMap<String, Vec<Point>>) -> Result<Vec<Trip>> {
    let [id, route, shape] = ["trip_id", "route_id", "shape_id"].map(|name| table.cell(name));
    let mut trips = Vec::new();
    table.each(|row| {
        trips.push(Trip { line: row.number, id: id(&row), route: route(&row), shape: shape(&row) });
        Ok(())
    })?;
    if trips.is_empty() {
        trips.extend(shapes.keys().map(|shape| Trip {
            line: 1,
            id: String::new(),
            route: String::new(),
            shape: shape.clone(),
        }));
        trips.sort_by(|a, b| a.shape.cmp(&b.shape));
    }
    Ok(trips)
}

/// The attributes of each route by its id. Its name is the short one, or else the long one.
fn attributes(table: &FeedFile, layer: &mut Layer) -> Result<HashMap<String, Feature>> {
    let columns: Vec<usize> = table.columns.iter().map(|name| layer.column(name)).collect();
    let names = ["route_short_name", "route_long_name"].map(|name| table.cell(name));
    let id = table.cell("route_id");
    let mut routes = HashMap::new();
    table.each(|row| {
        let name = names.iter().map(|name| name(&row)).find(|name| !name.is_empty());
        let cells = row
            .cells
            .iter()
            .filter_map(|(column, value)| Some((*columns.get(*column)?, value.clone())));
        let cells = cells.chain([(layer.column("route_name"), name.into())]).collect();
        routes.insert(id(&row), Feature { cells, ..Feature::default() });
        Ok(())
    })?;
    Ok(routes)
}
