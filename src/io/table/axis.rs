//! What a column's name says about the coordinate in it.

use super::angle::Side;
use super::header::{Header, is_among};
use super::rows::Row;

/// The words for each axis: in degrees, then in any unit.
const AXES: [[&[&str]; 2]; 2] = [
    [
        &["longitude", "lon", "long", "lng", "longitud", "longitudine", "langengrad"],
        &["latitude", "lat", "latitud", "latitudine", "breitengrad"],
    ],
    [
        &["x", "easting", "east", "xcoord", "rechtswert"],
        &["y", "northing", "north", "ycoord", "hochwert"],
    ],
];
/// The words for a route's first and its second end.
pub(super) const ENDS: [&str; 2] = [
    "from start origin orig source src departure dep begin o a 1",
    "to end destination dest target dst arrival arr d b 2",
];
/// Words that tell nothing about which point it is.
const FILLERS: &str = "dd dec decimal wgs 84 4326 epsg coord coordinate point in";
const DEGREES: &str = "deg degs degree degrees grad grados degres";
const MINUTES: &str = "m min mins minute minutes minuten minutos";
const SECONDS: &str = "sec secs second seconds sek sekunden secondes seg segundos";
const HEMISPHERE: &str = "h hem hemi hemis hemisphere dir direction ref sign ns ew we";
const RADIANS: &str = "rad radian radians";
/// Words that say what lies at the point, which changes nothing about where it is.
const HARMLESS: &str = "site stop station airport airfield arp gps geo shape pt location loc \
    position pos center centre centroid waypoint wp node geometry coordinates coords of the \
    routecover neg negative pos positive is dms";

/// How much of a coordinate a column holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Piece {
    /// All of it, or its degrees.
    Main,
    Minutes,
    Seconds,
    Hemisphere,
}

impl Piece {
    /// The piece that a name such as `min` or `"` stands for, whatever its axis.
    pub(super) fn named(name: &str) -> Option<Self> {
        let word = Header::new(name).words.concat();
        match word.as_str() {
            "" => Self::marked(name),
            "s" => Some(Self::Seconds),
            word if is_among(MINUTES, word) => Some(Self::Minutes),
            word if is_among(SECONDS, word) => Some(Self::Seconds),
            "ns" | "sn" | "ew" | "we" | "northsouth" | "eastwest" => Some(Self::Hemisphere),
            word => (is_among("hem hemi hemis", word)
                || word.starts_with("hemisph")
                || word == "hemisferio")
                .then_some(Self::Hemisphere),
        }
    }

    fn marked(name: &str) -> Option<Self> {
        let seconds = name.contains(['"', '″']) || name.contains("''");
        let signs = name.trim_end_matches(|c: char| c.is_ascii_digit() || " ()[]".contains(c));
        let is_marked = signs.ends_with(['\'', '′', '"', '″']) && !name.contains('°');
        is_marked.then_some(if seconds { Self::Seconds } else { Self::Minutes })
    }
}

/// A column that holds one coordinate, or a piece of one.
#[derive(Clone, Debug)]
pub(super) struct Axis {
    pub(super) column: usize,
    pub(super) degrees: bool,
    /// 0 for longitude or easting, and 1 for latitude or northing.
    pub(super) index: usize,
    pub(super) piece: Piece,
    /// Which point it is of, such as `from`.
    pub(super) qualifier: String,
    /// Whether the name says west or south.
    pub(super) negative: bool,
    pub(super) radians: bool,
    /// Whether the name has the word degrees, as the first of three columns would.
    pub(super) says_degrees: bool,
    /// The words that were not understood.
    pub(super) spare: Vec<String>,
}

impl Axis {
    /// The columns whose names speak of one axis.
    pub(super) fn all(names: &[String], rows: &[Row]) -> Vec<Self> {
        let words: Vec<_> = names.iter().map(|name| words_of(name)).collect();
        let is_angle = |word: &String| matches!(axis_named(word), Some((0, _)));
        let mut angles = words.iter().filter(|(main, _)| main.iter().any(is_angle));
        let is_minutes = |(main, remark): &(Vec<String>, Vec<String>)| {
            main.iter().chain(remark).any(|word| is_among(MINUTES, word))
        };
        // Beside `lat_max`, `lat_min` is a minimum.
        let has_maximum = |main: &[String]| {
            let maximum: Vec<_> =
                main.iter().map(|word| if word == "min" { "max" } else { word }).collect();
            maximum != main && words.iter().any(|other| other.0 == maximum)
        };
        let split = angles.any(|name| is_minutes(name) && !has_maximum(&name.0))
            || names.iter().any(|name| Piece::marked(name) == Some(Piece::Minutes));
        let axes = words.iter().enumerate().filter_map(|(column, (main, remark))| {
            let mut axis = Self::of(column, main, remark, split)?;
            if axis.degrees && holds_letters(rows, column) {
                let is_side = |row: &Row| Side::named(&row.text(column)?, axis.index);
                if axis.piece == Piece::Hemisphere
                    || rows.iter().take(3).any(|r| is_side(r).is_some())
                {
                    axis.piece = Piece::Hemisphere;
                }
            } else if axis.piece == Piece::Hemisphere {
                axis.piece = Piece::Main;
            }
            axis.piece =
                Piece::marked(&names[column]).filter(|_| axis.degrees).unwrap_or(axis.piece);
            Some(axis)
        });
        let mut axes: Vec<Self> = axes.collect();
        for index in [0, 1] {
            if !axes.iter().any(|axis| axis.index == index && axis.piece == Piece::Main) {
                let letters = axes
                    .iter_mut()
                    .filter(|axis| (axis.index, axis.piece) == (index, Piece::Hemisphere));
                letters.for_each(|axis| axis.piece = Piece::Main);
            }
        }
        axes
    }

    /// A column that the user chose, whose name need not say anything.
    pub(super) fn unnamed(column: usize, index: usize) -> Self {
        Self {
            column,
            degrees: false,
            index,
            piece: Piece::Main,
            qualifier: String::new(),
            negative: false,
            radians: false,
            says_degrees: false,
            spare: Vec::new(),
        }
    }

    /// `split` says that the table has a column of minutes.
    fn of(column: usize, main: &[String], remark: &[String], split: bool) -> Option<Self> {
        /// A name of more words is a sentence in a title.
        const WORDS: usize = 4;
        let (kind, index) = main.iter().filter_map(|word| axis_named(word)).min()?;
        let count = main.iter().filter(|word| !is_among(DEGREES, word)).count();
        if count > WORDS || order_in(main).is_some() {
            return None;
        }
        let mut axis = Self { degrees: kind == 0, ..Self::unnamed(column, index) };
        let mut sides = Vec::new();
        for (at, word) in main.iter().chain(remark).enumerate() {
            let side = Side::named(word, index).filter(|_| axis.degrees);
            match word.as_str() {
                "s" if split && axis.degrees && !sides.contains(&Side::Positive) => {
                    axis.piece = Piece::Seconds;
                }
                _ if side.is_some() => sides.extend(side),
                // In "X Longitude" the X says the same again.
                word if axis_named(word).is_some() => {}
                word if is_among(DEGREES, word) || (split && word == "d") => {
                    axis.says_degrees = true
                }
                word if axis.degrees && split && is_among(MINUTES, word) => {
                    axis.piece = Piece::Minutes
                }
                word if axis.degrees && is_among(SECONDS, word) => axis.piece = Piece::Seconds,
                word if axis.degrees && is_among(HEMISPHERE, word) => {
                    axis.piece = Piece::Hemisphere
                }
                word if axis.degrees && is_among(RADIANS, word) => axis.radians = true,
                word => {
                    let is_end = ENDS.iter().any(|end| is_among(end, word));
                    if at < main.len() || (is_end && word.len() > 1) {
                        axis.qualifier.push_str(word);
                    }
                    let is_known = is_among(HARMLESS, word) || (word == "m" && !axis.degrees);
                    if !(is_known
                        || (is_end && at < main.len())
                        || word == axis.qualifier && is_end)
                    {
                        axis.spare.push(word.to_owned());
                    }
                }
            }
        }
        if sides.contains(&Side::Positive) && sides.contains(&Side::Negative) {
            axis.piece = Piece::Hemisphere;
        }
        let is_sign_rule = main.iter().chain(remark).any(|word| word.starts_with("neg"));
        axis.negative = sides == [Side::Negative] && !is_sign_rule;
        Some(axis)
    }
}

/// Whether a column's first cells have no digits.
pub(super) fn holds_letters(rows: &[Row], column: usize) -> bool {
    let mut cells = rows.iter().filter_map(|row| row.text(column)).take(3).peekable();
    cells.peek().is_some() && cells.all(|text| !text.contains(|c: char| c.is_ascii_digit()))
}

/// For a name that has both latitude and longitude, the axis that comes first.
pub(super) fn first_axis_in(name: &str) -> Option<usize> {
    let (main, remark) = words_of(name);
    order_in(&[main, remark].concat())
}

fn order_in(words: &[String]) -> Option<usize> {
    let mut axes = words.iter().filter_map(|word| axis_named(word)).filter(|axis| axis.0 == 0);
    let first = axes.next()?;
    axes.any(|other| other != first).then_some(first.1)
}

/// The words of a name that may matter, and those of its remark.
fn words_of(name: &str) -> (Vec<String>, Vec<String>) {
    let header = Header::new(name);
    let mut remark = header.remark_words();
    remark.retain(|word| !is_among(FILLERS, word));
    let mut main = header.words;
    // `lat_mm` holds minutes, but `lat_dd_mm` shows a notation.
    if let [_, last] = &mut main[..]
        && matches!(last.as_str(), "mm" | "ss")
    {
        *last = if last == "mm" { "min" } else { "sec" }.into();
    }
    main.retain(|word| !is_among(FILLERS, word));
    // A capital does not part the words of `GPSLatitude`.
    for word in &mut main {
        let axis = word.strip_prefix("gps").or(word.strip_prefix("arp"));
        *word = axis.filter(|axis| axis_named(axis).is_some()).unwrap_or(word).to_owned();
    }
    if let [word] = &main[..] {
        main = unglued(word).unwrap_or(main);
    }
    (main, remark)
}

/// The row and column of a word in [`AXES`].
fn axis_named(word: &str) -> Option<(usize, usize)> {
    [(0, 0), (0, 1), (1, 0), (1, 1)]
        .into_iter()
        .find(|&(kind, index)| AXES[kind][index].contains(&word))
}

/// `fromlat`, `latmin` or `latlon` as two words.
fn unglued(word: &str) -> Option<Vec<String>> {
    let is_end = |word: &str| word.len() > 1 && ENDS.iter().any(|end| is_among(end, word));
    let is_angle = |word: &str| matches!(axis_named(word), Some((0, _)));
    let is_piece = |word: &str| {
        [DEGREES, MINUTES, SECONDS, HEMISPHERE, "d s"].iter().any(|words| is_among(words, word))
    };
    let is_axis = |word: &str| axis_named(word).is_some();
    let mut halves = (1..word.len().min(24)).filter_map(|at| word.split_at_checked(at));
    let (a, b) = halves.find(|&(a, b)| {
        (is_end(a) && is_axis(b))
            || (is_axis(a) && is_end(b))
            || (is_angle(a) && (is_angle(b) || is_piece(b)))
    })?;
    // `lats` is the seconds or a plural, but never the south.
    Some(vec![a.to_owned(), if b == "s" { "sec" } else { b }.to_owned()])
}
