//! Natural Earth's land, borders and towns, from the file that `scripts/build-basemap.py` packs.

use std::sync::LazyLock;

use crate::render::Point;

const UNITS_A_DEGREE: f64 = 200.0;

pub(super) static ATLAS: LazyLock<Atlas> = LazyLock::new(|| {
    let mut file = Unpacker { rest: include_bytes!("natural-earth.bin"), last: [0, 0] };
    let [land, borders, provinces] = [(); 3].map(|()| file.list(|file| file.list(Unpacker::point)));
    Atlas { land, borders, provinces, towns: file.list(|file| (file.point(), file.text())) }
});

/// Longitudes and latitudes. No line crosses the antimeridian.
pub(super) struct Atlas {
    /// Land is what lies in an odd number of these rings.
    pub(super) land: Vec<Vec<Point>>,
    pub(super) borders: Vec<Vec<Point>>,
    pub(super) provinces: Vec<Vec<Point>>,
    /// The most important first.
    pub(super) towns: Vec<(Point, String)>,
}

struct Unpacker {
    rest: &'static [u8],
    last: [i64; 2],
}

impl Unpacker {
    fn take(&mut self, count: usize) -> &'static [u8] {
        self.rest.split_off(..count).unwrap_or_default()
    }

    fn number(&mut self) -> usize {
        let last = self.rest.iter().position(|&byte| byte < 0x80).unwrap_or(0);
        self.take(last + 1).iter().rev().fold(0, |high, &byte| high << 7 | usize::from(byte & 0x7f))
    }

    fn point(&mut self) -> Point {
        for axis in 0..2 {
            let zigzag = self.number() as i64;
            self.last[axis] += (zigzag >> 1) ^ -(zigzag & 1);
        }
        self.last.map(|units| units as f64 / UNITS_A_DEGREE)
    }

    fn text(&mut self) -> String {
        let length = self.number();
        String::from_utf8_lossy(self.take(length)).into_owned()
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> T) -> Vec<T> {
        (0..self.number()).map(|_| item(self)).collect()
    }
}
