//! Input that is already in memory.

use std::path::PathBuf;

use serde_json::Value;

use super::crs::is_usable;
use super::guard::guarded;
use super::layer::{Feature, Layer, Stated};
use super::load::{self, Parsed};
use super::loaded::Loaded;
use super::options::ReadOptions;
use super::read::Content;
use super::table::drawings;
use super::table::well_known;
use super::text::Decoded;
use crate::error::{Error, Result};
use crate::model::Instance;

/// Geometries with their attributes, as a database or a data frame holds them.
#[derive(Clone, Debug)]
#[must_use]
pub struct Table(Layer);

/// Where [`read_data`] finds routes, sites or zones.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Data {
    /// A file in any format that [`read`](super::read) takes.
    File(PathBuf),
    /// Features in memory.
    Table(Box<Table>),
    /// A whole instance or matrix, to which the options apply as they do to its file.
    Instance(Box<Instance>),
}

impl Table {
    /// One feature for each geometry in well-known binary (ISO). Messages call the table by its `name`.
    /// A geometry that cannot be read is an error when its feature is wanted.
    pub fn from_wkb(
        name: &str,
        geometries: impl IntoIterator<Item = Option<impl AsRef<[u8]>>>,
    ) -> Self {
        let mut layer = Layer::new("feature", Stated::Nothing);
        layer.file = name.into();
        for (number, bytes) in (1..).zip(geometries) {
            let mut feature = Feature { number, ..Feature::default() };
            if let Some(bytes) = bytes {
                feature.set_parts(guarded(|| well_known::from_binary(bytes.as_ref())));
            }
            layer.features.push(feature);
        }
        Self(layer)
    }

    /// Whether this code, WKT or PROJ string is a coordinate system that can be read.
    pub fn knows_crs(definition: &str) -> bool {
        is_usable(definition)
    }

    /// States the coordinate system, as a file would.
    pub fn with_crs(mut self, definition: impl Into<String>) -> Self {
        self.0.stated = Stated::Crs(definition.into());
        self
    }

    /// Gives each feature the id that it has where no column gives one.
    pub fn with_ids(self, ids: impl IntoIterator<Item = String>) -> Result<Self> {
        self.fill("the ids", ids, |feature, id| feature.id = Some(id))
    }

    /// Adds a column with one value for each feature. `Null` is an empty cell.
    pub fn with_column(
        mut self,
        name: &str,
        values: impl IntoIterator<Item = Value>,
    ) -> Result<Self> {
        if self.0.columns.iter().any(|known| known == name) {
            return Err(self.0.blame(Error::input(format!("two columns are called {name:?}"))));
        }
        let column = self.0.column(name);
        self.fill(&format!("column {name:?}"), values, |feature, value| {
            feature.cells.push((column, value))
        })
    }

    fn fill<T>(
        mut self,
        what: &str,
        values: impl IntoIterator<Item = T>,
        put: impl Fn(&mut Feature, T),
    ) -> Result<Self> {
        let mut values = values.into_iter();
        let count = self.0.features.len();
        let pairs = self.0.features.iter_mut().zip(values.by_ref());
        let filled = pairs.fold(0, |filled, (feature, value)| {
            put(feature, value);
            filled + 1
        });
        if filled < count || values.next().is_some() {
            return Err(self.0.blame(Error::input(format!(
                "{what} must have one value for each of {count} features"
            ))));
        }
        Ok(self)
    }
}

impl From<Table> for Data {
    fn from(table: Table) -> Self {
        Self::Table(table.into())
    }
}

impl From<Instance> for Data {
    fn from(instance: Instance) -> Self {
        Self::Instance(instance.into())
    }
}

impl Data {
    pub(super) fn parse(self, options: &ReadOptions) -> Result<Parsed> {
        match self {
            Self::File(path) => load::open(&path, options),
            Self::Instance(instance) => {
                Ok(("input".into(), Content::Instance(*instance, Decoded::AsStated)))
            }
            Self::Table(mut table) => {
                drawings::skip(&mut table.0);
                Ok((table.0.file.clone(), Content::Layers(vec![table.0])))
            }
        }
    }
}

/// Like [`read`](super::read), from files and memory alike. The `sites` come before any files of sites
/// that the options name.
///
/// ```
/// use routecover::io::{self, Data, ReadOptions, Table};
///
/// let point = [&[1, 1, 0, 0, 0][..], &2.35f64.to_le_bytes(), &48.85f64.to_le_bytes()].concat();
/// let sites = Table::from_wkb("sites", [Some(point)]).with_crs("EPSG:4326").with_column("id", ["Paris".into()])?;
/// let routes = Data::File("examples/data/corridors.geojson".into());
/// let loaded = io::read_data(routes, [sites.into()], &ReadOptions::default().radius("5km".parse()?))?;
/// assert_eq!(loaded.origin("Paris"), Some([0, 0]));
/// # Ok::<(), routecover::Error>(())
/// ```
pub fn read_data(
    main: Data,
    sites: impl IntoIterator<Item = Data>,
    options: &ReadOptions,
) -> Result<Loaded> {
    read_data_with_zones(main, sites, [], options)
}

/// Like [`read_data`], with more zones to [avoid](ReadOptions::avoid) than the options name.
pub fn read_data_with_zones(
    main: Data,
    sites: impl IntoIterator<Item = Data>,
    zones: impl IntoIterator<Item = Data>,
    options: &ReadOptions,
) -> Result<Loaded> {
    let main = main.parse(options)?;
    let sites = sites.into_iter().map(|data| data.parse(options)).collect::<Result<_>>()?;
    let zones = zones.into_iter().map(|data| data.parse(&options.for_zones()));
    load::load(main, sites, zones.collect::<Result<_>>()?, options)
}
