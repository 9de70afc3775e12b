//! From files to an instance.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::assemble::{self, Assembled, adjust};
use super::attributes::Attributes;
use super::crs::Frame;
use super::layer::Layer;
use super::loaded::Loaded;
use super::options::ReadOptions;
use super::path::is_standard_input;
use super::read::{Content, parse, unread};
use super::remarks::Remarks;
use super::source::Source;
use super::text::counted;
use super::unused::{self, Reading};
use super::{avoid, candidates, flight, review, terrain};
use crate::error::{Error, Result};
use crate::model::{Instance, Network};
use crate::spelling::{Mention, option};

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
    let files = options.sites.iter().chain(&options.avoid).map(PathBuf::as_path).chain([path]);
    if files.filter(|file| is_standard_input(file)).count() > 1 {
        return Err(Error::input("standard input can hold only one of the files"));
    }
    load(open(path, options)?, Vec::new(), Vec::new(), options)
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
    let source = Source { name: "input".into(), on_disk: false, bytes: bytes.into(), prj: None };
    load((source.name.clone(), parse(&source, options)?), Vec::new(), Vec::new(), options)
}

/// What an input holds, after the name that messages call it by.
pub(super) type Parsed = (PathBuf, Content);

pub(super) fn open(path: &Path, options: &ReadOptions) -> Result<Parsed> {
    unread::check_folder(path)?;
    let source = Source::open(path)?;
    log::info!("{}: read {} bytes", source.name.display(), source.bytes.len());
    parse(&source, options).map(|content| (source.name, content))
}

/// The `sites` and the `zones` come before those of the files that the options name.
pub(super) fn load(
    (name, content): Parsed,
    sites: Vec<Parsed>,
    zones: Vec<Parsed>,
    options: &ReadOptions,
) -> Result<Loaded> {
    if let Some(cost) = options.cost.filter(|cost| !(cost.is_finite() && *cost >= 0.0)) {
        return Err(Error::input(format!(
            "{} is {cost}; it must be a finite number, and at least zero",
            option!(cost)
        )));
    }
    options.check_region()?;
    avoid::check(options, !zones.is_empty() || !options.avoid.is_empty())?;

    let mut remarks = Remarks::default();
    let is_whole = matches!(content, Content::Instance(..));
    let Assembled { mut instance, attributes, metres_a_unit, bends, frame, terrain } = match content
    {
        Content::Instance(..) if !sites.is_empty() => {
            return Err(Error::input(format!(
                "this is a whole instance or a matrix, to which {} does not apply",
                option!(sites)
            ))
            .in_file(&name));
        }
        Content::Instance(instance, decoded) => {
            remarks.used_options.extend(decoded.used_option());
            remarks.hints.extend(decoded.hint().map(|hint| format!("{}: {hint}", name.display())));
            let instance =
                adjust::apply(instance, options, &mut remarks).map_err(|e| e.in_file(&name))?;
            let metres_a_unit = adjust::metres_a_unit(&instance);
            let terrain = terrain::under(&instance, options, &mut remarks)?;
            let (attributes, frame) = (Attributes::default(), Frame::Degrees);
            Assembled { instance, attributes, metres_a_unit, bends: None, frame, terrain }
        }
        Content::Layers(layers) => {
            let files = options.sites.iter().map(|path| open(path, options));
            let sites = layers_of(sites.into_iter().map(Ok).chain(files), option!(sites))?;
            let mut all = layers.iter().chain(sites.iter().flatten());
            if options.decimal.is_some() && all.any(unused::has_decimals_in_text) {
                remarks.used_options.push(option!(decimal));
            }
            assemble::assemble(layers, sites, options, &mut remarks)?
        }
    };
    let files = options.avoid.iter().map(|path| open(path, &options.for_zones()));
    let zones = layers_of(zones.into_iter().map(Ok).chain(files), option!(avoid))?;
    if options.decimal.is_some() && zones.iter().flatten().any(unused::has_decimals_in_text) {
        remarks.used_options.push(option!(decimal));
    }
    let zones = avoid::read(zones, &instance, &frame, metres_a_unit, options, &mut remarks)?;
    let reading = Reading { instance: &instance, is_whole, used: &remarks.used_options };
    remarks.hints.extend(unused::hints(options, &reading));
    if let Some(candidates) = options.candidates {
        instance = candidates::add(instance, candidates, options, metres_a_unit, &mut remarks)?;
    }
    if let Some(cost) = options.cost {
        instance = adjust::with_cost(instance, cost)?;
        remarks.notes.push(format!("every site costs {cost}, as {} says", option!(cost)));
    }
    let instance = fix_sites(instance, &attributes, options)?;
    let mut instance = flight::apply(instance, terrain, options, metres_a_unit, &mut remarks)?;
    instance = avoid::apply(instance, zones, &mut remarks)?;
    let merged = review::apply(&mut instance, is_whole, metres_a_unit, options, &mut remarks)?;
    remarks.hints.extend(instance.network().and_then(ambiguous_edge));
    remarks.hints.extend(bends.and_then(|bends| bends.hint(&instance)));
    let segments = counted(instance.network().map_or(0, Network::segment_count), "segment");
    log::info!("the instance has {} and {segments}", counted(instance.site_count(), "site"));
    Ok(Loaded { instance, remarks, attributes, merged })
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

/// The layers of each file that was given with an `option`.
pub(super) fn layers_of(
    files: impl Iterator<Item = Result<Parsed>>,
    option: Mention,
) -> Result<Vec<Vec<Layer>>> {
    let layers = |file: Result<Parsed>| {
        match file? {
        (_, Content::Layers(layers)) => Ok(layers),
        (path, Content::Instance(..)) => Err(Error::input(format!(
            "this is a whole instance or a matrix; {option} takes a GIS file or a table with a header"
        ))
        .in_file(path)),
    }
    };
    files.map(layers).collect()
}

/// Requires and excludes sites. An id that is unknown may be that of a site which was left out, or
/// stand in another column.
fn fix_sites(
    instance: Instance,
    attributes: &Attributes,
    options: &ReadOptions,
) -> Result<Instance> {
    if options.require.is_empty() && options.exclude.is_empty() {
        return Ok(instance);
    }
    let known: HashSet<&str> = instance.ids().collect();
    let is_id = |id: &str| known.contains(id) || attributes.has(id);
    let [required, mut excluded] =
        [&options.require, &options.exclude].map(|ids| split_ids(ids, is_id));
    excluded.retain(|id| known.contains(id) || !attributes.has(id));
    for (verb, ids) in [("require", &required), ("exclude", &excluded)] {
        let Some(id) = ids.iter().find(|&id| !known.contains(id)) else { continue };
        let cause = match attributes.advice_on(id) {
            _ if attributes.has(id) => {
                format!("it was left out by {} or {}", option!(where), option!(skip_invalid = true))
            }
            Some(advice) => format!("no site has this id; {advice}"),
            None => break,
        };
        return Err(Error::input(format!("cannot {verb} {id:?}: {cause}")));
    }
    instance.require(required)?.exclude(excluded)
}

/// Splits lists of ids at their commas, except where the whole is a site's id.
fn split_ids<'a>(given: &'a [String], is_id: impl Fn(&str) -> bool) -> Vec<&'a str> {
    let split = |ids: &'a String| match is_id(ids) {
        true => vec![ids.as_str()],
        false => ids.split(',').map(str::trim).collect(),
    };
    given.iter().flat_map(split).collect()
}
