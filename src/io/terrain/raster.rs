//! A file's numbers, which are decoded a chunk at a time and kept while there is room.

use std::collections::{BTreeMap, HashMap};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::error::{Error, Result};
use crate::memory;

/// Bytes of decoded chunks that are kept. It holds those under a task of 300 km at 30 m, so that
/// none is decoded twice, in whatever order the glides come.
const ROOM: usize = 384 << 20;
/// The free memory is looked at whenever so many bytes more are kept.
const BYTES_A_CHECK: usize = 32 << 20;
/// What it takes to keep a chunk, beyond its numbers.
const BYTES_A_CHUNK: usize = 128;

/// A tile or a strip, row by row. It ends where the raster does.
pub(super) enum Chunk {
    Whole(Vec<i16>),
    Real(Vec<f32>),
    #[cfg_attr(not(feature = "gis"), allow(dead_code))]
    Constant(f32),
}

/// Decodes the chunk in a column and a row of chunks.
type Decode = Box<dyn FnMut([usize; 2]) -> Result<Chunk> + Send>;

pub(super) struct Raster {
    id: usize,
    /// Its columns and rows.
    pub(super) size: [usize; 2],
    chunk_size: [usize; 2],
    decode: Mutex<Decode>,
}

impl Raster {
    pub(super) fn new(
        size: [usize; 2],
        chunk_size: [usize; 2],
        decode: impl FnMut([usize; 2]) -> Result<Chunk> + Send + 'static,
    ) -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let decode = Mutex::new(Box::new(decode) as Decode);
        Self { id: COUNT.fetch_add(1, Relaxed), size, chunk_size, decode }
    }

    /// The numbers from one column and row to another, both included, row by row.
    pub(super) fn window(&self, [first, last]: [[usize; 2]; 2], cache: &Cache) -> Result<Vec<f32>> {
        let [width, height] = [0, 1].map(|k| last[k] - first[k] + 1);
        let mut numbers = vec![f32::NAN; width * height];
        let [across, down] =
            [0, 1].map(|k| first[k] / self.chunk_size[k]..=last[k] / self.chunk_size[k]);
        for at in down.flat_map(|y| across.clone().map(move |x| [x, y])) {
            let chunk = self.chunk(at, cache)?;
            let start = [0, 1].map(|k| at[k] * self.chunk_size[k]);
            let end = [0, 1].map(|k| (start[k] + self.chunk_size[k]).min(self.size[k]));
            let [columns, rows] = [0, 1].map(|k| first[k].max(start[k])..end[k].min(last[k] + 1));
            for row in rows {
                let from = (row - start[1]) * (end[0] - start[0]) + columns.start - start[0];
                let to = (row - first[1]) * width + columns.start - first[0];
                chunk
                    .copy(from, &mut numbers[to..to + columns.len()])
                    .ok_or_else(|| Error::input("the file changed while it was read"))?;
            }
        }
        Ok(numbers)
    }

    fn chunk(&self, at: [usize; 2], cache: &Cache) -> Result<Arc<Chunk>> {
        let key = (self.id, at);
        if let Some(chunk) = locked(&cache.0).get(key) {
            return Ok(chunk);
        }
        let mut decode = locked(&self.decode);
        // Another thread may have decoded it meanwhile.
        if let Some(chunk) = locked(&cache.0).get(key) {
            return Ok(chunk);
        }
        let chunk = Arc::new(decode(at)?);
        locked(&cache.0).insert(key, chunk.clone());
        Ok(chunk)
    }
}

impl Chunk {
    /// In half the memory, if the numbers allow.
    pub(super) fn compact(numbers: Vec<f32>) -> Self {
        match numbers.iter().all(|&number| f32::from(number as i16) == number) {
            true => Self::Whole(numbers.iter().map(|&number| number as i16).collect()),
            false => Self::Real(numbers),
        }
    }

    fn copy(&self, first: usize, to: &mut [f32]) -> Option<()> {
        let range = first..first + to.len();
        match self {
            Self::Whole(all) => {
                to.iter_mut().zip(all.get(range)?).for_each(|(to, &from)| *to = from.into())
            }
            Self::Real(all) => to.copy_from_slice(all.get(range)?),
            Self::Constant(number) => to.fill(*number),
        }
        Some(())
    }

    fn bytes(&self) -> usize {
        BYTES_A_CHUNK
            + match self {
                Self::Whole(all) => size_of_val(all.as_slice()),
                Self::Real(all) => size_of_val(all.as_slice()),
                Self::Constant(_) => 0,
            }
    }
}

/// The chunks of all files that were used last.
pub(super) struct Cache(Mutex<Kept>);

impl Default for Cache {
    fn default() -> Self {
        Self(Mutex::new(Kept { room: ROOM, ..Kept::default() }))
    }
}

/// A raster, and a chunk of it.
type Key = (usize, [usize; 2]);

#[derive(Default)]
struct Kept {
    /// Each with the time of its last use.
    chunks: HashMap<Key, (u64, Arc<Chunk>)>,
    by_time: BTreeMap<u64, Key>,
    time: u64,
    bytes: usize,
    room: usize,
}

impl Kept {
    fn get(&mut self, key: Key) -> Option<Arc<Chunk>> {
        let (time, chunk) = self.chunks.get_mut(&key)?;
        self.time += 1;
        self.by_time.remove(&std::mem::replace(time, self.time));
        self.by_time.insert(self.time, key);
        Some(chunk.clone())
    }

    fn insert(&mut self, key: Key, chunk: Arc<Chunk>) {
        let before = self.bytes;
        self.bytes += chunk.bytes();
        // Blocks need the memory more.
        if self.bytes / BYTES_A_CHECK > before / BYTES_A_CHECK
            && memory::check("the terrain", 8 * BYTES_A_CHECK as u64).is_err()
        {
            self.room = self.room.min(before.max(BYTES_A_CHECK));
        }
        while self.bytes > self.room
            && let Some((_, oldest)) = self.by_time.pop_first()
        {
            self.bytes -= self.chunks.remove(&oldest).map_or(0, |(_, chunk)| chunk.bytes());
        }
        self.time += 1;
        self.by_time.insert(self.time, key);
        self.chunks.insert(key, (self.time, chunk));
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_chunks_in_a_window_are_decoded_and_the_oldest_are_dropped() {
        let decoded = Arc::new(Mutex::new(Vec::new()));
        let log = decoded.clone();
        let raster = Raster::new([6, 2], [2, 2], move |[x, _]| {
            locked(&log).push(x);
            Ok(Chunk::Whole([0, 1, 6, 7].map(|number| number + 2 * x as i16).into()))
        });
        let cache = Cache(Mutex::new(Kept { room: 2 * (BYTES_A_CHUNK + 8), ..Kept::default() }));
        assert_eq!(raster.window([[1, 0], [2, 1]], &cache).unwrap(), [1.0, 2.0, 7.0, 8.0]);
        for column in [0, 4, 0, 2] {
            assert_eq!(raster.window([[column, 0]; 2], &cache).unwrap(), [column as f32]);
        }
        assert_eq!(*locked(&decoded), [0, 1, 2, 1]);
    }
}
