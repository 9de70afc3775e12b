//! One image of a TIFF file: whether its encoding can be read, and its tiles or strips.

use std::path::PathBuf;

use tiff::decoder::{ChunkType, Decoder, DecodingResult};
use tiff::tags::Tag;
use tiff::{TiffError, TiffResult};

use super::file::{Directory, View};
use crate::error::{Error, Result};
use crate::io::guard::{damaged, guarded};
use crate::io::limits::{CHUNK_BYTES, check_bytes};
use crate::io::memory_estimate;
use crate::io::terrain::raster::{Chunk, Raster};
use crate::io::terrain::stored::Stored;

const RECODE: &str = "write it anew, as in `gdal_translate -of COG FILE terrain.tif`";

const UNCOMPRESSED: u64 = 1;
const PACK_BITS: u64 = 32773;

#[derive(Clone)]
pub(super) struct Image {
    path: PathBuf,
    file_size: u64,
    pub(super) directory: Directory,
    pub(super) size: [usize; 2],
    chunk_size: [usize; 2],
    pub(super) bands: usize,
    pub(super) bits: usize,
}

/// A decoder, and the bytes that each chunk has in the file.
type Open = (Decoder<View>, Vec<u64>);

impl Image {
    /// Refuses what cannot be read. The decoder is for the image's other tags.
    pub(super) fn new(file: &Stored, directory: Directory) -> Result<(Self, Decoder<View>)> {
        let number = |tag, default| directory.get(tag).unwrap_or(default);
        if let Some(what) = unsupported(&directory) {
            return Err(Error::input(format!("there is no support for {what}")).advise(RECODE));
        }
        let mut image = Self {
            path: file.name.clone(),
            file_size: file.size,
            size: [0; 2],
            chunk_size: [0; 2],
            bands: number(Tag::SamplesPerPixel, 1) as usize,
            bits: number(Tag::BitsPerSample, 1) as usize,
            directory,
        };
        let (decoder, _) = image.open()?;
        Ok((image, decoder))
    }

    /// One band. A chunk that the file leaves out has the number `absent`.
    pub(super) fn raster(&self, band: usize, absent: f32) -> Raster {
        let (mut image, mut open) = (self.clone(), None);
        Raster::new(self.size, self.chunk_size, move |at| {
            guarded(|| {
                let mut opened = open.take().map_or_else(|| image.open(), Ok)?;
                let chunk = image.decode(&mut opened, at, band);
                opened.0.inner().close();
                open = Some(opened);
                Ok(chunk?.unwrap_or(Chunk::Constant(absent)))
            })
        })
    }

    /// Finds the sizes, and refuses chunks that are too large or lie past the end of the file.
    fn open(&mut self) -> Result<Open> {
        let has_no_predictor = matches!(self.compression(), UNCOMPRESSED | PACK_BITS);
        let reset = [Tag::PhotometricInterpretation, Tag::Predictor];
        let view = self.directory.view(&self.path, &reset[..1 + usize::from(has_no_predictor)]);
        let mut decoder = Decoder::new(view).map_err(unreadable)?;
        let pair = |(x, y): (u32, u32)| [x as usize, y as usize];
        self.size = pair(decoder.dimensions().map_err(unreadable)?);
        self.chunk_size = pair(decoder.chunk_dimensions());
        self.chunk_size[1] = self.chunk_size[1].min(self.size[1]);
        // A mask's bits count as bytes, to which they are unpacked.
        let bytes =
            self.bytes_in(self.chunk_size).saturating_mul(if self.bits == 1 { 8 } else { 1 });
        check_bytes("a tile or strip of it", bytes, CHUNK_BYTES).map_err(|e| e.advise(RECODE))?;
        let tags = match decoder.get_chunk_type() {
            ChunkType::Strip => [Tag::StripOffsets, Tag::StripByteCounts],
            ChunkType::Tile => [Tag::TileOffsets, Tag::TileByteCounts],
        };
        let [starts, counts] = tags.map(|tag| decoder.get_tag_u64_vec(tag).map_err(unreadable));
        let (starts, counts) = (starts?, counts?);
        let is_inside = |(&start, &count): (&u64, &u64)| {
            count == 0 || (start > 0 && start.saturating_add(count) <= self.file_size)
        };
        match starts.iter().zip(&counts).all(is_inside) {
            true => Ok((decoder, counts)),
            false => Err(damaged("TIFF file", "its heights go on past its end")),
        }
    }

    fn compression(&self) -> u64 {
        self.directory.get(Tag::Compression).unwrap_or(UNCOMPRESSED)
    }

    /// The bands that a chunk holds, which alternate in it.
    fn interleaved(&self) -> usize {
        if self.directory.get(Tag::PlanarConfiguration) == Some(2) { 1 } else { self.bands }
    }

    fn bytes_in(&self, [columns, rows]: [usize; 2]) -> u64 {
        let bits = (columns as u64).saturating_mul((self.interleaved() * self.bits) as u64);
        bits.div_ceil(8).saturating_mul(rows as u64)
    }

    fn decode(
        &self,
        (decoder, counts): &mut Open,
        at: [usize; 2],
        band: usize,
    ) -> Result<Option<Chunk>> {
        let [across, down] = [0, 1].map(|k| self.size[k].div_ceil(self.chunk_size[k]));
        let step = self.interleaved();
        let (plane, first) = if step == 1 { (band, 0) } else { (0, band) };
        let index = (plane * down + at[1]) * across + at[0];
        let [columns, rows] = [0, 1].map(|k| {
            self.size[k].saturating_sub(at[k] * self.chunk_size[k]).min(self.chunk_size[k])
        });
        let bytes = self.bytes_in([self.chunk_size[0], rows]);
        match counts.get(index) {
            Some(0) => return Ok(None),
            // The crate would read on into whatever follows.
            Some(&count) if count >= bytes || self.compression() != UNCOMPRESSED => {}
            _ => return Err(damaged("TIFF file", "a tile or strip is too short")),
        }
        let decoded = 4 * (columns * rows) as u64;
        memory_estimate::for_bytes(bytes + decoded)?;
        macro_rules! real {
            ($all:expr, $convert:expr) => {
                Chunk::compact($all.into_iter().skip(first).step_by(step).map($convert).collect())
            };
        }
        Ok(Some(match decoder.read_chunk(index as u32).map_err(unreadable)? {
            DecodingResult::U8(all) if self.bits == 1 => {
                let bit = |row: &[u8], x: usize| i16::from(row[x / 8] >> (7 - x % 8) & 1);
                let rows = all.chunks_exact(columns.div_ceil(8));
                Chunk::Whole(rows.flat_map(|row| (0..columns).map(move |x| bit(row, x))).collect())
            }
            DecodingResult::I16(all) if step == 1 => Chunk::Whole(all),
            DecodingResult::F32(all) if step == 1 => Chunk::compact(all),
            DecodingResult::U8(all) => real!(all, f32::from),
            DecodingResult::I8(all) => real!(all, f32::from),
            DecodingResult::U16(all) => real!(all, f32::from),
            DecodingResult::I16(all) => real!(all, f32::from),
            DecodingResult::F16(all) => real!(all, f32::from),
            DecodingResult::F32(all) => real!(all, f32::from),
            DecodingResult::U32(all) => real!(all, |number| number as f32),
            DecodingResult::I32(all) => real!(all, |number| number as f32),
            DecodingResult::U64(all) => real!(all, |number| number as f32),
            DecodingResult::I64(all) => real!(all, |number| number as f32),
            DecodingResult::F64(all) => real!(all, |number| number as f32),
        }))
    }
}

/// The encoding that the crate cannot read, or would misread without a word.
fn unsupported(directory: &Directory) -> Option<String> {
    let number = |tag, default| directory.get(tag).unwrap_or(default);
    let compression = match number(Tag::Compression, UNCOMPRESSED) {
        // LZW, deflate by its two codes, and ZSTD.
        UNCOMPRESSED | PACK_BITS | 5 | 8 | 32946 | 50000 => None,
        2..=4 => Some("CCITT".into()),
        6 | 7 => Some("JPEG".into()),
        34712 => Some("JPEG 2000".into()),
        34887 => Some("LERC".into()),
        34925 => Some("LZMA".into()),
        50001 => Some("WebP".into()),
        50002 | 52546 => Some("JPEG XL".into()),
        code => Some(code.to_string()),
    };
    let [bits, bands] = [Tag::BitsPerSample, Tag::SamplesPerPixel].map(|tag| number(tag, 1));
    Some(match (compression, number(Tag::SampleFormat, 1), number(Tag::Predictor, 1)) {
        (Some(name), ..) => format!("the compression {name}"),
        (_, 5 | 6, _) => "complex numbers".into(),
        (_, format @ (0 | 4..), _) => format!("the sample format {format}"),
        (.., predictor @ (0 | 4..)) => format!("the predictor {predictor}"),
        _ if !matches!((bits, bands), (8 | 16 | 32 | 64, 1 | 2) | (1, 1)) => {
            format!("numbers of {bits} bits")
        }
        _ if number(Tag::FillOrder, 1) != 1 => "bits in reverse order".into(),
        _ if number(Tag::Orientation, 1) != 1 => "an image that is turned or mirrored".into(),
        _ => return None,
    })
}

pub(super) fn unreadable(error: TiffError) -> Error {
    match error {
        TiffError::UnsupportedError(what) => {
            Error::input(format!("its encoding is not read ({what})")).advise(RECODE)
        }
        error => damaged("TIFF file", error),
    }
}

/// A tag's value, if the image has it.
pub(super) fn tag<T>(
    decoder: &mut Decoder<View>,
    tag: Tag,
    convert: fn(tiff::decoder::ifd::Value) -> TiffResult<T>,
) -> Result<Option<T>> {
    decoder.find_tag(tag).and_then(|value| value.map(convert).transpose()).map_err(unreadable)
}

/// A tag's text, with one character for each byte, since it need not be UTF-8.
pub(super) fn text(decoder: &mut Decoder<View>, tag: Tag) -> Result<Option<String>> {
    let mut tags = decoder.image_ifd();
    let Some(entry) = tags.find_entry(tag) else { return Ok(None) };
    check_bytes("a tag of it", entry.count(), 1 << 24)?;
    let mut bytes = vec![0; entry.count() as usize];
    tags.find_tag_bytes(tag, &mut bytes, 0).map_err(unreadable)?;
    let ascii = |byte: u8| if byte.is_ascii() { char::from(byte) } else { '?' };
    Ok(Some(bytes.into_iter().map(ascii).collect::<String>().trim_end_matches('\0').into()))
}
