//! GeoTIFF, as GDAL reads it: the image of full resolution, with its mask and the files beside it.
//!
//! Its numbers are integers or floats of 8 to 64 bits in one band. A tile that the file leaves out has no data,
//! or zeros if no number stands for that.

mod file;
mod image;
mod keys;
mod metadata;

use tiff::decoder::Decoder;
use tiff::decoder::ifd::Value;
use tiff::tags::Tag;

use self::file::{Directory, View};
use self::image::{Image, tag, text};
use self::keys::Keys;
use self::metadata::Metadata;
use super::grid::{Grid, Placement};
use super::raster::Raster;
use super::stored::Stored;
use super::vertical::{Vertical, unit_named};
use crate::error::{Error, Result};
use crate::io::guard::damaged;
use crate::io::layer::Point;
use crate::io::text::clip;

const GDAL_METADATA: Tag = Tag::Unknown(42112);

/// The bits of an image's type that mark an overview, and a mask.
const OVERVIEW: u64 = 1;
const MASK: u64 = 4;

pub(super) fn read(file: &Stored) -> Result<Grid> {
    let (masks, images): (Vec<_>, Vec<_>) =
        full_images(file)?.into_iter().partition(|image| kind(image) & MASK != 0);
    let [directory] = <[Directory; 1]>::try_from(images).map_err(|images| {
        Error::input(format!(
            "it has {} images of full resolution, and must have one",
            images.len()
        ))
    })?;
    check_heights(&directory)?;
    let (image, mut decoder) = Image::new(file, directory)?;
    let keys = Keys::new(
        &tag(&mut decoder, Tag::GeoKeyDirectoryTag, Value::into_u16_vec)?.unwrap_or_default(),
        &numbers(&mut decoder, Tag::GeoDoubleParamsTag)?,
        &text(&mut decoder, Tag::GeoAsciiParamsTag)?.unwrap_or_default(),
    )?;
    let metadata = metadata(file, &mut decoder, &keys)?;
    let placement = match metadata.transform {
        Some([x, a, b, y, c, d]) => {
            Placement { anchor: [[-0.5; 2], [x, y]], steps: [[a, c], [b, d]] }
        }
        None => placement(file, &mut decoder, &keys)?,
    };
    // GDAL leaves out the tiles that have no data, or if no number stands for that, those of zeros.
    let raster = image.raster(0, metadata.no_data.unwrap_or(0.0) as f32);
    let mut grid = Grid::new(file.name.clone(), raster, placement);
    grid.mask = mask(file, &image, masks.into_iter().next())?;
    grid.vertical = keys.vertical();
    grid.crs = match (metadata.crs.clone(), keys.definition()) {
        (None, stated @ (Ok(Some(_)) | Err(_))) => stated,
        (beside, _) => {
            let beside = beside.map_or_else(|| file.text_beside("prj"), |crs| Ok(Some(crs)))?;
            let vertical = beside.as_deref().map(Vertical::in_definition);
            grid.vertical = vertical.filter(|own| own.datum.is_some()).unwrap_or(grid.vertical);
            Ok(beside)
        }
    };
    set_coding(&mut grid, &image, metadata)?;
    Ok(grid)
}

/// The images that are no overviews.
fn full_images(file: &Stored) -> Result<Vec<Directory>> {
    let all = Directory::all(&file.name).map_err(|error| damaged("TIFF file", error))?;
    Ok(all.into_iter().filter(|image| kind(image) & OVERVIEW == 0).collect())
}

fn kind(image: &Directory) -> u64 {
    image.get(Tag::NewSubfileType).unwrap_or(0)
}

/// Refuses a picture, and bands of which any might hold the heights.
fn check_heights(image: &Directory) -> Result<()> {
    let bands = image.get(Tag::SamplesPerPixel).unwrap_or(1);
    let has_alpha = matches!(image.get(Tag::ExtraSamples), Some(1 | 2));
    let picture = |kind: &str| format!("this is a picture in {kind}, and no elevation model");
    Err(Error::input(match image.get(Tag::PhotometricInterpretation) {
        Some(2 | 6) => picture("RGB"),
        Some(3) => picture("the colours of a palette"),
        Some(5..) => picture("colour"),
        _ if bands != 1 + u64::from(has_alpha) => format!(
            "it has {bands} bands; take the one with the heights, as in `gdal_translate -b 1 FILE \
             terrain.tif`"
        ),
        _ if image.get(Tag::BitsPerSample) == Some(1) => picture("black and white"),
        _ => return Ok(()),
    }))
}

fn numbers(decoder: &mut Decoder<View>, name: Tag) -> Result<Vec<f64>> {
    Ok(tag(decoder, name, Value::into_f64_vec)?.unwrap_or_default())
}

fn metadata(file: &Stored, decoder: &mut Decoder<View>, keys: &Keys) -> Result<Metadata> {
    let no_data = text(decoder, Tag::GdalNodata)?.filter(|text| !text.trim().is_empty());
    let no_data = no_data.map(|text| metadata::number("value for no data", &text)).transpose()?;
    let mut metadata = Metadata { no_data, ..Metadata::default() };
    if let Some(xml) = text(decoder, GDAL_METADATA)? {
        metadata.add(&xml).map_err(|error| error.at("GDAL's metadata"))?;
    }
    if let Some(xml) = file.text_beside(&after_extension(file, "aux.xml"))? {
        metadata.add(&xml).map_err(|error| error.at("its .aux.xml file"))?;
    }
    // With a vertical system, the third axis of the model scales the heights.
    if keys.has_vertical_system()
        && metadata.scale.or(metadata.offset).is_none()
        && let [_, _, scale] = numbers(decoder, Tag::ModelPixelScaleTag)?[..]
        && let [_, _, number, _, _, height] = numbers(decoder, Tag::ModelTiepointTag)?[..]
        && scale != 0.0
    {
        (metadata.scale, metadata.offset) = (Some(scale), Some(height - number * scale));
    }
    Ok(metadata)
}

/// The file's extension, with another after it.
fn after_extension(file: &Stored, more: &str) -> String {
    file.name.extension().map_or(more.into(), |own| format!("{}.{more}", own.display()))
}

fn placement(file: &Stored, decoder: &mut Decoder<View>, keys: &Keys) -> Result<Placement> {
    let post = |at: Point| at.map(|index| if keys.is_point() { index } else { index - 0.5 });
    let scale = numbers(decoder, Tag::ModelPixelScaleTag)?;
    let ties = numbers(decoder, Tag::ModelTiepointTag)?;
    let matrix = numbers(decoder, Tag::ModelTransformationTag)?;
    let warp = "as in `gdalwarp FILE terrain.tif`";
    match (&scale[..], &ties[..], &matrix[..]) {
        (&[_, dy, ..], ..) if dy < 0.0 => Err(Error::input(format!(
            "its cells have a negative height, and programs differ on which way up it then is; if \
             GDAL shows it rightly, write it anew, {warp}"
        ))),
        (&[dx, dy, ..], &[column, row, _, x, y, _, ..], _) if dx != 0.0 && dy != 0.0 => {
            Ok(Placement::north_up(post([column, row]), [x, y], [dx, dy]))
        }
        (.., &[a, b, _, x, c, d, _, y, _, _, _, _, _, _, _, _]) => {
            Ok(Placement { anchor: [post([0.0; 2]), [x, y]], steps: [[a, c], [b, d]] })
        }
        (_, [_, ..], _) => Err(Error::input(format!(
            "it is placed by control points alone; make a grid of it, {warp}"
        ))),
        _ => {
            let world = file.text_beside("tfw")?.ok_or_else(|| {
                Error::input(
                    "it does not say where it lies: it has no GeoTIFF tags and no .tfw file",
                )
            })?;
            let [a, c, b, d, x, y] = metadata::six(".tfw file", world.split_whitespace())?;
            Ok(Placement { anchor: [[0.0; 2], [x, y]], steps: [[a, c], [b, d]] })
        }
    }
}

/// The mask in the file, or else in a `.msk` file, or else the band of opacity.
fn mask(file: &Stored, image: &Image, own: Option<Directory>) -> Result<Option<Raster>> {
    let mask = match (own, file.beside(&after_extension(file, "msk"))?) {
        (Some(own), _) => Image::new(file, own)?.0,
        (None, Some(other)) => {
            let first = |all: Vec<Directory>| {
                all.into_iter().next().ok_or_else(|| damaged("TIFF file", "it has no image"))
            };
            let mask = full_images(&other).and_then(first).and_then(|own| Image::new(&other, own));
            mask.map_err(|error| error.in_file(&other.name))?.0
        }
        (None, None) => return Ok((image.bands == 2).then(|| image.raster(1, 0.0))),
    };
    match mask.size == image.size {
        true => Ok(Some(mask.raster(0, 0.0))),
        false => Err(damaged("TIFF file", "its mask has another size than its image")),
    }
}

/// How the image's numbers become heights.
fn set_coding(grid: &mut Grid, image: &Image, metadata: Metadata) -> Result<()> {
    let coding = &mut grid.coding;
    let (scale, offset) = (metadata.scale.unwrap_or(1.0), metadata.offset.unwrap_or(0.0));
    if !(scale.is_normal() && offset.is_finite()) {
        return Err(Error::input(format!(
            "its scale of {scale} and offset of {offset} give no heights"
        )));
    }
    (coding.scale, coding.offset) = (scale, offset);
    if (scale, offset) != (1.0, 0.0) {
        grid.notes.push(format!("its numbers are scaled by {scale}, and {offset} is added"));
        // The usual marks may be heights here, so only the ends of a 16-bit range are taken for marks.
        let is_signed = image.directory.get(Tag::SampleFormat) == Some(2);
        let ends: &[f32] = if is_signed { &[-32768.0, 32767.0] } else { &[65535.0] };
        let is_mark = |mark: &f32| *mark == -9999.0 || (image.bits == 16 && ends.contains(mark));
        coding.marks.retain(|mark| metadata.no_data.is_none() && is_mark(mark));
    } else if image.bits == 8 && grid.vertical.units.is_empty() && metadata.unit.is_none() {
        grid.vertical.doubt =
            Some("it has 8 bits a cell, as a picture of shaded relief has".into());
    }
    coding.marks.extend(metadata.no_data.map(|mark| mark as f32));
    if let Some(name) = metadata.unit {
        match unit_named(&name) {
            Some(metres) => grid.vertical.units.push(metres),
            None => grid.vertical.doubt = Some(format!("its unit {:?} is unknown", clip(&name))),
        }
    }
    Ok(())
}
