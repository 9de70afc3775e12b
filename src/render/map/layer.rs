//! Marks that look alike, and how each kind looks.
//!
//! A dot is a line of no length with round ends, so that it keeps its size as the page zooms.

/// Layers beyond this many marks are merged into long paths, which a browser still moves smoothly.
const MOST_MARKS: usize = 25_000;
const MARKS_A_PATH: usize = 500;

pub(super) const INK: &str = "#1e293b";
pub(super) const QUIET: &str = "#5b6b82";
pub(super) const MUTED: &str = "#7c8ba1";
pub(super) const FAINT: &str = "#b4bfce";
pub(super) const PAPER: &str = "#f8fafc";
pub(super) const GRID: &str = "#dfe5ee";
pub(super) const SEA: &str = "#dcebf5";
pub(super) const LAND: &str = "#fbfaf6";
pub(super) const COAST: &str = "#a9c4d8";
pub(super) const BORDER: &str = "#bfb2ad";
pub(super) const TOWN: &str = "#7a5c48";
pub(super) const CHOSEN: &str = "#1670c8";
pub(super) const REGION: &str = "#d9a400";
pub(super) const GROUND: &str = "#a8987c";
pub(super) const ZONE: &str = "#a21caf";
pub(super) const GAP: &str = "#e3242b";
pub(super) const SOLE: &str = "#12c46b";
pub(super) const BACKGROUNDS: [&str; 4] = ["#bfae96", "#8fbc94", "#c9a3bd", "#7fb8bd"];
pub(super) const HIGHLIGHTS: [&str; 4] = ["#e8790c", "#9b3fd1", "#0d9468", "#d6338f"];

pub(super) struct Mark {
    pub(super) path: String,
    /// What hovering shows: a heading, then lines of detail.
    pub(super) tip: String,
    /// The site whose marks light up together.
    pub(super) site: Option<usize>,
}

impl Mark {
    pub(super) fn new(path: String) -> Self {
        Self { path, tip: String::new(), site: None }
    }
}

#[derive(Clone, Copy)]
pub(super) enum Style {
    Line {
        colour: &'static str,
        width: f64,
    },
    Dot {
        colour: &'static str,
        size: f64,
    },
    Area {
        colour: &'static str,
        opacity: f64,
        rim: f64,
    },
    /// Its rim is drawn under it, which hides the seams where the antimeridian cuts it.
    Land,
}

impl Style {
    /// As SVG attributes.
    pub(super) fn attributes(self) -> String {
        match self {
            Self::Line { colour, width } | Self::Dot { colour, size: width } => {
                format!(r#"fill="none" stroke="{colour}" stroke-width="{width}""#)
            }
            Self::Area { colour, opacity, rim } => format!(
                r#"fill="{colour}" fill-opacity="{opacity}" stroke="{colour}" stroke-opacity="{rim}""#
            ),
            Self::Land => {
                format!(r#"fill="{LAND}" stroke="{COAST}" stroke-width="1.6" paint-order="stroke""#)
            }
        }
    }

    /// A sample for the legend, as a path in a box of 24 by 16 pixels.
    pub(super) fn swatch(self) -> String {
        let path = match self {
            Self::Line { .. } => "M3 8h18",
            Self::Dot { .. } => "M12 8h0",
            Self::Area { .. } | Self::Land => "M5 8a7 7 0 0 0 14 0a7 7 0 0 0-14 0",
        };
        format!(r#"<path d="{path}" stroke-linecap="round" {}/>"#, self.attributes())
    }
}

pub(super) struct Layer {
    /// Layers of one name are shown and hidden together.
    pub(super) name: String,
    /// The legend's text. Empty for a layer that only supports another.
    pub(super) caption: String,
    pub(super) style: Style,
    pub(super) marks: Vec<Mark>,
    /// An element to draw under its marks.
    pub(super) image: Option<String>,
}

impl Layer {
    pub(super) fn new(name: &str, caption: &str, style: Style, mut marks: Vec<Mark>) -> Self {
        if marks.len() > MOST_MARKS {
            marks = merged(&marks);
        }
        Self { name: name.to_owned(), caption: caption.to_owned(), style, marks, image: None }
    }

    /// A white rim to draw under a layer of large dots.
    pub(super) fn casing(&self) -> Option<Self> {
        let Style::Dot { size, .. } = self.style else { return None };
        let style = Style::Dot { colour: "#fff", size: size + 3.0 };
        (size > 6.0).then(|| Self::new(&self.name, "", style, merged(&self.marks)))
    }
}

fn merged(marks: &[Mark]) -> Vec<Mark> {
    let merge = |marks: &[Mark]| Mark::new(marks.iter().map(|mark| mark.path.as_str()).collect());
    marks.chunks(MARKS_A_PATH).map(merge).collect()
}
