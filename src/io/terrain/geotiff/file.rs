//! A TIFF file's directories, and a view of the file in which the `tiff` crate reads one as GDAL does.
//!
//! The crate inverts an image in which white is zero, refuses a mask, and applies a predictor to any
//! compression. The view hides those tags from it.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use tiff::tags::Tag;

/// More images than any pyramid of overviews and masks has.
const MOST_DIRECTORIES: usize = 128;

/// An image's tags that hold whole numbers in place.
#[derive(Clone)]
pub(super) struct Directory {
    /// The header's pointer to the first directory, with the value that leads to this one.
    pointer: Field,
    fields: HashMap<u16, Field>,
    is_big_endian: bool,
}

/// A number, and where it stands in the file.
#[derive(Clone, Copy)]
struct Field {
    value: u64,
    start: u64,
    bytes: usize,
}

impl Directory {
    pub(super) fn all(path: &Path) -> io::Result<Vec<Self>> {
        let mut file = BufReader::new(File::open(path)?);
        let mut magic = [0; 8];
        file.read_exact(&mut magic)?;
        let is_big_endian = magic[0] == b'M';
        let is_big_tiff = magic[2].max(magic[3]) == 43;
        // The bytes of an offset, and of a count of tags.
        let (wide, counted) = if is_big_tiff { (8, 8) } else { (4, 2) };
        let mut position = magic.len() as u64;
        let mut field = |start: u64, bytes: usize| {
            file.seek_relative(start.wrapping_sub(position) as i64)?;
            let mut digits = [0; 8];
            file.read_exact(&mut digits[..bytes])?;
            position = start + bytes as u64;
            if is_big_endian {
                digits[..bytes].reverse();
            }
            io::Result::Ok(Field { value: u64::from_le_bytes(digits), start, bytes })
        };
        let mut pointer = field(wide as u64, wide)?;
        let mut all = Vec::new();
        while pointer.value != 0 {
            let count = field(pointer.value, counted)?.value;
            if all.len() == MOST_DIRECTORIES || count > u16::MAX.into() {
                return Err(io::Error::other("its directories have no end"));
            }
            let entry = |index: u64| pointer.value + counted as u64 + index * (4 + 2 * wide as u64);
            let mut fields = HashMap::new();
            for start in (0..count).map(entry) {
                let tag = field(start, 2)?.value as u16;
                let bytes = match field(start + 2, 2)?.value {
                    1 => 1,
                    3 => 2,
                    4 => 4,
                    16 => 8,
                    _ => continue,
                };
                if (1..=(wide / bytes) as u64).contains(&field(start + 4, wide)?.value) {
                    fields.insert(tag, field(start + 4 + wide as u64, bytes)?);
                }
            }
            all.push(Self { pointer, fields, is_big_endian });
            pointer.value = field(entry(count), wide)?.value;
        }
        Ok(all)
    }

    /// A tag's first number.
    pub(super) fn get(&self, tag: Tag) -> Option<u64> {
        self.fields.get(&tag.to_u16()).map(|field| field.value)
    }

    /// The file with this image first, and with these of its tags set to 1.
    pub(super) fn view(&self, path: &Path, reset: &[Tag]) -> View {
        let reset = reset.iter().filter_map(|tag| self.fields.get(&tag.to_u16()));
        let fields = reset.map(|&field| Field { value: 1, ..field }).chain([self.pointer]);
        let bytes = |field: Field| {
            (0..field.bytes).map(move |index| {
                let digit = if self.is_big_endian { field.bytes - 1 - index } else { index };
                (field.start + index as u64, field.value.to_le_bytes()[digit])
            })
        };
        View {
            path: path.into(),
            file: None,
            position: 0,
            changes: fields.flat_map(bytes).collect(),
        }
    }
}

/// A file with some bytes changed. It is open only while it is read, since there may be thousands.
pub(super) struct View {
    path: PathBuf,
    file: Option<BufReader<File>>,
    position: u64,
    changes: Vec<(u64, u8)>,
}

impl View {
    pub(super) fn close(&mut self) {
        self.file = None;
    }

    fn file(&mut self) -> io::Result<&mut BufReader<File>> {
        let file = match self.file.take() {
            Some(file) => file,
            None => {
                let mut file = File::open(&self.path)?;
                file.seek(SeekFrom::Start(self.position))?;
                BufReader::new(file)
            }
        };
        Ok(self.file.insert(file))
    }
}

impl Read for View {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file()?.read(buffer)?;
        let read = self.position..self.position + count as u64;
        for &(at, byte) in self.changes.iter().filter(|change| read.contains(&change.0)) {
            buffer[(at - read.start) as usize] = byte;
        }
        self.position = read.end;
        Ok(count)
    }
}

impl Seek for View {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = self.file()?.seek(to)?;
        Ok(self.position)
    }
}
