//! What GDAL says of a raster in XML: in a tag of its own, or in an `.aux.xml` file, which overrules the tags.

use crate::error::{Error, Result};
use crate::io::read::xml::walk;
use crate::io::text::clip;

#[derive(Default)]
pub(super) struct Metadata {
    pub(super) scale: Option<f64>,
    pub(super) offset: Option<f64>,
    pub(super) unit: Option<String>,
    pub(super) no_data: Option<f64>,
    pub(super) crs: Option<String>,
    /// The corner's x, its change by column and by row, and then the same for y.
    pub(super) transform: Option<[f64; 6]>,
}

impl Metadata {
    /// Takes what the text says about the raster and its first band.
    pub(super) fn add(&mut self, xml: &str) -> Result<()> {
        walk(xml, |element, around| {
            let parent = around.last();
            let band = parent.and_then(|parent| parent.attribute("band"));
            let name = match (element.name.as_str(), parent.map(|parent| parent.name.as_str())) {
                ("Item", _) if element.attribute("sample").as_deref() == Some("0") => {
                    element.attribute("role").unwrap_or_default()
                }
                (name, Some("PAMDataset")) => name.into(),
                (name, Some("PAMRasterBand")) if band.as_deref() == Some("1") => name.into(),
                _ => return Ok(()),
            };
            let text = element.text.trim();
            match name.to_lowercase().as_str() {
                _ if text.is_empty() => {}
                "scale" => self.scale = Some(number(&name, text)?),
                "offset" => self.offset = Some(number(&name, text)?),
                "nodatavalue" => self.no_data = Some(number(&name, text)?),
                "unittype" => self.unit = Some(text.into()),
                "srs" => self.crs = Some(text.into()),
                "geotransform" => self.transform = Some(six(&name, text.split(','))?),
                _ => {}
            }
            Ok(())
        })
    }
}

pub(super) fn number(what: &str, text: &str) -> Result<f64> {
    let number = text.trim().replacen(',', ".", 1).parse();
    number.map_err(|_| Error::input(format!("its {what} is {:?}, which is no number", clip(text))))
}

pub(super) fn six<'a>(what: &str, words: impl Iterator<Item = &'a str>) -> Result<[f64; 6]> {
    let numbers: Vec<f64> = words.map(|word| number(what, word)).collect::<Result<_>>()?;
    numbers.try_into().map_err(|_| Error::input(format!("its {what} does not have six numbers")))
}
