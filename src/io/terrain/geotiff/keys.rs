//! A GeoTIFF's keys, and the coordinate system that they name or spell out.

use std::collections::HashMap;

use crate::error::{Error, Result};
use crate::io::crs::datum_in_wkt;
use crate::io::guard::damaged;
use crate::io::terrain::vertical::Vertical;

const MODEL: u16 = 1024;
const RASTER: u16 = 1025;
const CITATIONS: [u16; 3] = [3073, 1026, 2049];
const GEOGRAPHIC: u16 = 2048;
const DATUM: u16 = 2050;
const MERIDIAN: u16 = 2051;
const ANGULAR_UNIT: u16 = 2054;
const ELLIPSOID: u16 = 2056;
const MAJOR_AXIS: u16 = 2057;
const MINOR_AXIS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const MERIDIAN_LONGITUDE: u16 = 2061;
const TO_WGS84: u16 = 2062;
const PROJECTED: u16 = 3072;
const PROJECTION: u16 = 3074;
const METHOD: u16 = 3075;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;
const VERTICAL: u16 = 4096;
const VERTICAL_CITATION: u16 = 4097;
const VERTICAL_UNIT: u16 = 4099;

const USER_DEFINED: u16 = 32767;

/// The methods by GeoTIFF's codes, with their names in GDAL's WKT.
const METHODS: [(u16, &str); 17] = [
    (1, "Transverse_Mercator"),
    (3, "Hotine_Oblique_Mercator"),
    (4, "Laborde_Oblique_Mercator"),
    (7, "Mercator"),
    (8, "Lambert_Conformal_Conic_2SP"),
    (9, "Lambert_Conformal_Conic_1SP"),
    (10, "Lambert_Azimuthal_Equal_Area"),
    (11, "Albers_Conic_Equal_Area"),
    (12, "Azimuthal_Equidistant"),
    (14, "Stereographic"),
    (15, "Polar_Stereographic"),
    (16, "Oblique_Stereographic"),
    (17, "Equirectangular"),
    (18, "Cassini_Soldner"),
    (22, "Polyconic"),
    (27, "Transverse_Mercator_South_Orientated"),
    (9815, "Hotine_Oblique_Mercator_Azimuth_Center"),
];

/// Each parameter, with the keys that writers use for it.
const PARAMETERS: [(&str, &[u16]); 9] = [
    ("standard_parallel_1", &[3078]),
    ("standard_parallel_2", &[3079]),
    ("central_meridian", &[3080, 3084, 3088, 3095]),
    ("latitude_of_origin", &[3081, 3085, 3089]),
    ("false_easting", &[3082, 3086, 3090]),
    ("false_northing", &[3083, 3087, 3091]),
    ("scale_factor", &[3092, 3093]),
    ("azimuth", &[3094]),
    ("rectified_grid_angle", &[3096]),
];

#[derive(Default)]
pub(super) struct Keys {
    codes: HashMap<u16, u16>,
    numbers: HashMap<u16, Vec<f64>>,
    texts: HashMap<u16, String>,
}

impl Keys {
    /// From the directory of keys, and the two tags that it points into.
    pub(super) fn new(directory: &[u16], numbers: &[f64], text: &str) -> Result<Self> {
        let mut keys = Self::default();
        let count = directory.get(3).map_or(0, |&count| count.into());
        for &[key, tag, count, value] in directory.as_chunks().0.iter().skip(1).take(count) {
            let range = usize::from(value)..usize::from(value) + usize::from(count);
            match tag {
                0 => drop(keys.codes.insert(key, value)),
                34736 => {
                    let lacking = || damaged("TIFF file", format_args!("key {key} has no value"));
                    keys.numbers.insert(key, numbers.get(range).ok_or_else(lacking)?.into());
                }
                34737 => {
                    let own = text.get(range.start..range.end.min(text.len())).unwrap_or_default();
                    keys.texts.insert(key, own.trim_end_matches(['|', '\0']).into());
                }
                _ => {}
            }
        }
        Ok(keys)
    }

    /// Whether the image's coordinates count from the first post, and not from the corner of its cell.
    pub(super) fn is_point(&self) -> bool {
        self.code(RASTER) == Some(2)
    }

    pub(super) fn has_vertical_system(&self) -> bool {
        [VERTICAL, VERTICAL_CITATION, VERTICAL_UNIT]
            .iter()
            .any(|key| self.codes.contains_key(key) || self.texts.contains_key(key))
    }

    pub(super) fn vertical(&self) -> Vertical {
        let of_code = |key| Vertical::of_code(&self.code(key)?.to_string());
        let coded = of_code(VERTICAL).or_else(|| of_code(GEOGRAPHIC));
        let mut vertical =
            coded.or_else(|| self.esri_wkt().map(Vertical::in_definition)).unwrap_or_default();
        let cited = self.texts.get(&VERTICAL_CITATION);
        vertical.is_ellipsoidal |= cited.is_some_and(|name| name.to_lowercase().contains("ellips"));
        // GeoTIFF 1.0 has codes of its own for some sea levels.
        let is_sea = |code: u16| (5101..=5106).contains(&code) || of_code(VERTICAL).is_some();
        vertical.is_foreign |= self.code(VERTICAL).is_some_and(|code| !is_sea(code));
        vertical.datum = (vertical.datum.or(cited.cloned()))
            .or_else(|| Some(format!("EPSG:{}", self.code(VERTICAL)?)));
        match self.code(VERTICAL_UNIT).map(|code| metres_in(code).ok_or(code)) {
            Some(Ok(metres)) => vertical.units.push(metres),
            Some(Err(code)) => vertical.doubt = Some(format!("its unit {code} is unknown")),
            None => {}
        }
        vertical
    }

    /// A code or WKT for the horizontal system, if there is one.
    pub(super) fn definition(&self) -> Result<Option<String>> {
        let is_projected = self.code(MODEL) == Some(1)
            || [PROJECTED, PROJECTION, METHOD].iter().any(|key| self.codes.contains_key(key));
        let is_projected = is_projected && self.code(MODEL) != Some(2);
        let is_geographic = self.code(MODEL) == Some(2)
            || (!self.codes.contains_key(&MODEL) && self.code(GEOGRAPHIC).is_some());
        let code = self.code(if is_projected { PROJECTED } else { GEOGRAPHIC });
        Ok(Some(match (code, self.esri_wkt()) {
            // The unit may be another than the code's.
            (Some(code), _) if is_projected => match self.linear_unit()? {
                Some(metres) => format!("+init=EPSG:{code} +to_meter={metres}"),
                None => format!("EPSG:{code}"),
            },
            (Some(code), _) if is_geographic => format!("EPSG:{code}"),
            (_, Some(wkt)) => wkt.into(),
            _ if is_projected => self.projected()?,
            _ if is_geographic => self.geographic()?,
            _ => return Ok(None),
        }))
    }

    /// A key's code, unless it is undefined or left to other keys.
    fn code(&self, key: u16) -> Option<u16> {
        self.codes.get(&key).copied().filter(|code| ![0, USER_DEFINED].contains(code))
    }

    fn number(&self, key: u16) -> Option<f64> {
        self.numbers.get(&key)?.first().copied()
    }

    /// ArcGIS and GDAL put WKT in a citation, where the keys cannot say all.
    fn esri_wkt(&self) -> Option<&str> {
        CITATIONS
            .iter()
            .find_map(|key| Some(self.texts.get(key)?.split_once("ESRI PE String = ")?.1))
    }

    fn linear_unit(&self) -> Result<Option<f64>> {
        let known = |code| metres_in(code).ok_or_else(|| unknown("unit", code));
        Ok(self.code(LINEAR_UNIT).map(known).transpose()?.or(self.number(LINEAR_UNIT_SIZE)))
    }

    fn projected(&self) -> Result<String> {
        let unit = self.linear_unit()?.ok_or_else(|| lacks("the unit of its coordinates"))?;
        let mut parameters = Vec::new();
        let method = match (self.code(METHOD), self.code(PROJECTION)) {
            (Some(code), _) => {
                for (name, keys) in PARAMETERS {
                    parameters
                        .extend(keys.iter().filter_map(|&key| Some((name, self.number(key)?))));
                }
                METHODS
                    .iter()
                    .find(|known| known.0 == code)
                    .ok_or_else(|| unknown("method", code))?
                    .1
            }
            // The zones of UTM, north and south.
            (None, Some(code @ (16001..=16060 | 16101..=16160))) => {
                parameters = vec![
                    ("central_meridian", 6.0 * f64::from(code % 100) - 183.0),
                    ("latitude_of_origin", 0.0),
                    ("scale_factor", 0.9996),
                    ("false_easting", 5e5 / unit),
                    ("false_northing", if code > 16100 { 1e7 / unit } else { 0.0 }),
                ];
                METHODS[0].1
            }
            (None, Some(code)) => return Err(unknown("projection", code)),
            (None, None) => return Err(lacks("its projection")),
        };
        let parameters: String = parameters
            .iter()
            .map(|(name, value)| format!(r#"PARAMETER["{name}",{value}],"#))
            .collect();
        let base = self.geographic()?;
        Ok(format!(
            r#"PROJCS["{method}",{base},PROJECTION["{method}"],{parameters}UNIT["",{unit}]]"#
        ))
    }

    fn geographic(&self) -> Result<String> {
        // Writers differ on whether any other unit applies to the parameters too.
        if let Some(code) = self.code(ANGULAR_UNIT).filter(|code| !matches!(code, 9102 | 9122)) {
            return Err(unknown("unit of angles", code));
        }
        let shift = self.numbers.get(&TO_WGS84).map(|all| {
            format!(",TOWGS84[{}]", all.iter().map(f64::to_string).collect::<Vec<_>>().join(","))
        });
        let coded =
            [GEOGRAPHIC, DATUM].iter().find_map(|&key| datum_in_wkt(self.code(key)?.into()));
        let (datum, meridian) = coded.map_or_else(|| self.own_datum(), Ok)?;
        let meridian = match (self.number(MERIDIAN_LONGITUDE), self.code(MERIDIAN)) {
            (Some(degrees), _) => degrees,
            (None, Some(code)) if code != 8901 && meridian == 0.0 => {
                return Err(unknown("prime meridian", code));
            }
            _ => meridian,
        };
        let shift = shift.unwrap_or_default();
        Ok(format!(
            r#"GEOGCS["user-defined",DATUM[{datum}{shift}],PRIMEM["",{meridian}],UNIT["degree",0.0174532925199433]]"#
        ))
    }

    /// As [`datum_in_wkt`], from the ellipsoid and the name in a citation.
    fn own_datum(&self) -> Result<(String, f64)> {
        let by_minor = |major: f64| {
            self.number(MINOR_AXIS)
                .map(|minor| if minor == major { 0.0 } else { major / (major - minor) })
        };
        let (major, inverse) = match (self.number(MAJOR_AXIS), self.code(ELLIPSOID)) {
            (Some(major), _) => (major, self.number(INVERSE_FLATTENING).or(by_minor(major))),
            (None, Some(7030)) => (6_378_137.0, Some(298.257_223_563)),
            (None, Some(7019)) => (6_378_137.0, Some(298.257_222_101)),
            (None, Some(code)) => return Err(unknown("ellipsoid", code)),
            (None, None) => return Err(lacks("its datum")),
        };
        let inverse = inverse.ok_or_else(|| lacks("the shape of its ellipsoid"))?;
        let cited = self.texts.get(&CITATIONS[2]).and_then(|text| text.split_once("Datum = "));
        let name = cited.and_then(|(_, rest)| rest.split(['|', '"']).next()).unwrap_or_default();
        Ok((format!(r#""{name}",SPHEROID["",{major},{inverse}]"#), 0.0))
    }
}

/// The metres in the unit with an EPSG code.
fn metres_in(unit: u16) -> Option<f64> {
    match unit {
        9001 => Some(1.0),
        9002 => Some(0.3048),
        9003 => Some(1200.0 / 3937.0),
        9036 => Some(1000.0),
        1025 => Some(0.001),
        1033 => Some(0.01),
        _ => None,
    }
}

fn unknown(what: &str, code: u16) -> Error {
    Error::input(format!("there is no support for the {what} {code} in its GeoKeys"))
}

fn lacks(what: &str) -> Error {
    Error::input(format!("its GeoKeys lack {what}"))
}
