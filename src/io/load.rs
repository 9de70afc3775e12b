//! From files to an instance.

use std::collections::HashSet;
use std::path::Path;

use super::assemble::{self, Assembled, adjust};
use super::layer::Layer;
use super::loaded::{Attributes, Remarks};
use super::read::format::{self, Text};
use super::read::{geojson, gis, matrix};
use super::source::{Source, is_standard_input};
use super::{Loaded, ReadOptions, candidates, parse_instance};
use crate::error::{Error, Result};
use crate::model::{Instance, Network};

/// Reads an instance, a set-cover matrix, or routes and sites from GIS files and tables. The content
/// tells the format, and the path `-` is standard input.
///
/// A GIS file's lines are the routes. Its points and polygons are the sites, unless the options name
/// a file of sites.
///
/// ```
/// use routecover::io::{self, ReadOptions};
///
/// let options = ReadOptions::default().radius("1km".parse()?).candidates("20".parse()?);
/// let loaded = io::read("tests/fixtures/messy/corridor.geojson", &options)?;
/// assert_eq!(loaded.instance().ids().len(), 20);
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Loaded> {
    let path = path.as_ref();
    if is_standard_input(path) && options.sites.as_deref().is_some_and(is_standard_input) {
        return Err(Error::input("standard input can hold the routes or the sites, but not both"));
    }
    load(Source::open(path)?, options)
}

/// Like [`read`], with the main file's content in memory.
///
/// ```
/// use routecover::io::{self, ReadOptions};
///
/// let loaded = io::read_bytes(b"p hs 3 2\n1 2\n2 3\n", &ReadOptions::default().exclude(["2"]))?;
/// assert_eq!(loaded.instance().ids().collect::<Vec<_>>(), ["1", "3"]);
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn read_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Loaded> {
    load(Source { name: "input".into(), on_disk: false, bytes: bytes.into() }, options)
}

/// What a file holds.
enum Content {
    Instance(Instance),
    Layers(Vec<Layer>),
}

fn load(source: Source, options: &ReadOptions) -> Result<Loaded> {
    let name = source.name.clone();
    let mut remarks = Remarks::default();
    let Assembled { mut instance, attributes, metres_a_unit } =
        match parse(source, options, &mut remarks)? {
            Content::Instance(instance) => {
                let instance =
                    adjust::apply(instance, options, &mut remarks).map_err(|e| e.in_file(&name))?;
                let metres_a_unit = adjust::metres_a_unit(&instance);
                Assembled { instance, attributes: Attributes::default(), metres_a_unit }
            }
            Content::Layers(layers) => {
                let sites =
                    options.sites.as_deref().map(|path| site_layers(path, options, &mut remarks));
                assemble::assemble(layers, sites.transpose()?, options, &mut remarks)?
            }
        };
    if let Some(candidates) = options.candidates {
        instance = candidates::add(
            instance,
            candidates,
            options.candidate_radius.or(options.radius),
            metres_a_unit,
            &mut remarks,
        )?;
    }
    let [required, excluded] =
        [&options.require, &options.exclude].map(|ids| split_ids(ids, &instance));
    let instance = instance.require(required)?.exclude(excluded)?;
    remarks.hints.extend(instance.network().and_then(ambiguous_edge));
    Ok(Loaded { instance, remarks, attributes })
}

/// A hint if some edge joins points so nearly opposite that two geodesics are shortest.
fn ambiguous_edge(network: &Network) -> Option<String> {
    let flattening = network.earth()?.ellipsoid().1;
    let is_ambiguous = |[a, b]: &[&[f64]; 2]| {
        let off = ((a[0] - b[0]).rem_euclid(360.0) - 180.0).abs();
        a[1] == -b[1] && (a[1].abs() == 90.0 || off <= 180.0 * flattening * a[1].to_radians().cos())
    };
    let [a, b] =
        (0..network.segment_count()).map(|edge| network.segment_ends(edge)).find(is_ambiguous)?;
    Some(format!(
        "{a:?} and {b:?} are on opposite sides of the Earth, so more than one way between them is \
         shortest; add a point between them to choose"
    ))
}

fn site_layers(path: &Path, options: &ReadOptions, remarks: &mut Remarks) -> Result<Vec<Layer>> {
    match parse(Source::open(path)?, options, remarks)? {
        Content::Layers(layers) => Ok(layers),
        Content::Instance(_) => Err(Error::input(
            "this is a whole instance or a matrix; --sites takes a GIS file or a table with a header",
        )
        .in_file(path)),
    }
}

fn parse(source: Source, options: &ReadOptions, remarks: &mut Remarks) -> Result<Content> {
    let mut content = recognise(&source, options, remarks).map_err(|e| e.in_file(&source.name))?;
    if let Content::Layers(layers) = &mut content {
        layers.iter_mut().for_each(|layer| layer.file.clone_from(&source.name));
    }
    Ok(content)
}

fn recognise(source: &Source, options: &ReadOptions, remarks: &mut Remarks) -> Result<Content> {
    if let Some(format) = format::binary(&source.bytes, &source.name)? {
        return gis::binary(format, source, options, remarks).map(Content::Layers);
    }
    let text = source.text(options, remarks)?;
    let layer = match format::text(&text, &source.name)? {
        Text::Instance => return parse_instance(&text).map(Content::Instance),
        Text::Matrix => return matrix::parse(&text).map(|matrix| Content::Instance(matrix.into())),
        Text::GeoJson => geojson::parse(&text)?,
        Text::Xml => gis::xml(&text)?,
        Text::Table => gis::delimited(&text, source, options)?,
    };
    Ok(Content::Layers(vec![layer]))
}

/// Splits lists of ids at their commas, except where the whole is a site's id.
fn split_ids<'a>(given: &'a [String], instance: &Instance) -> Vec<&'a str> {
    let known: HashSet<&str> =
        if given.is_empty() { HashSet::new() } else { instance.ids().collect() };
    let split = |ids: &'a String| match known.contains(ids.as_str()) {
        true => vec![ids.as_str()],
        false => ids.split(',').map(str::trim).collect(),
    };
    given.iter().flat_map(split).collect()
}
