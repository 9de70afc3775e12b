//! The terrain as a shaded picture under the map.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::frame::{Frame, WIDTH};
use super::projection::{Projection, range};
use crate::model::Terrain;

/// Pixels of the map for each of the picture's.
const GRAIN: f64 = 1.25;

/// If the view holds more blocks of terrain than this, only those that the glides needed are shown.
const MOST_BLOCKS: usize = 1024;

/// The tints from the lowest ground to the highest, and the steps of the palette in height and in light.
const TINTS: [[f64; 3]; 3] = [[214.0, 230.0, 205.0], [238.0, 226.0, 196.0], [250.0, 247.0, 243.0]];
const HEIGHTS: u8 = 12;
const LIGHTS: u8 = 20;

/// The darkest slope has this share of its tint, and the brightest that.
const SHADES: [f64; 2] = [0.62, 1.1];

pub(super) struct Relief {
    /// An SVG element as large as the frame. Unknown ground is clear in it.
    pub(super) image: String,
    /// The lowest and the highest ground in view.
    pub(super) heights: [f64; 2],
}

impl Relief {
    /// `None` if no ground in view is known, or the map is of the whole Earth.
    pub(super) fn new(terrain: &Terrain, projection: &Projection, frame: &Frame) -> Option<Self> {
        let [across, down] = [WIDTH, frame.height].map(|size| (size / GRAIN).ceil() as usize);
        let place = |index: usize| {
            let pixel = [index % across, index / across].map(|at| (at as f64 + 0.5) * GRAIN);
            projection.place(frame.point(pixel))
        };
        let places: Vec<_> = (0..across * down).map(place).collect::<Option<_>>()?;
        let heights = terrain.heights(&places, MOST_BLOCKS);
        let [low, high] =
            Some(range(heights.iter().flatten().copied())).filter(|r| r[0] <= r[1])?;
        // The light comes from the upper left.
        let rise = |index: usize| {
            let next = index + across + 1;
            let beyond = (*heights.get(next)?).filter(|_| !next.is_multiple_of(across))?;
            Some(beyond - heights[index]?)
        };
        let rises: Vec<f64> = (0..heights.len()).filter_map(rise).collect();
        let usual = rises.iter().map(|rise| rise.abs()).sum::<f64>() / rises.len().max(1) as f64;
        let step = |share: f64, count: u8| ((share * f64::from(count)) as u8).min(count - 1);
        let colour = |(index, height): (usize, &Option<f64>)| {
            let light = (rise(index).unwrap_or(0.0) / (2.5 * usual).max(f64::MIN_POSITIVE)).tanh();
            height.map_or(HEIGHTS * LIGHTS, |height| {
                step((height - low) / (high - low), HEIGHTS) * LIGHTS
                    + step(0.5 + light / 2.0, LIGHTS)
            })
        };
        let pixels: Vec<u8> = heights.iter().enumerate().map(colour).collect();
        let data = STANDARD.encode(png_of(&pixels, [across, down]).ok()?);
        let [width, height] = [across, down].map(|count| count as f64 * GRAIN);
        let image = format!(
            r#"<image width="{width}" height="{height}" href="data:image/png;base64,{data}"/>"#
        );
        Some(Self { image, heights: [low, high] })
    }
}

fn png_of(pixels: &[u8], [across, down]: [usize; 2]) -> Result<Vec<u8>, png::EncodingError> {
    let colour = |index: u8| {
        let level = 2.0 * f64::from(index / LIGHTS) / f64::from(HEIGHTS);
        let [lower, upper] = [0, 1].map(|next| TINTS[(level as usize + next).min(2)]);
        let shade =
            SHADES[0] + (SHADES[1] - SHADES[0]) * f64::from(index % LIGHTS) / f64::from(LIGHTS - 1);
        [0, 1, 2].map(|k| ((lower[k] + level.fract() * (upper[k] - lower[k])) * shade) as u8)
    };
    let palette = 0..=HEIGHTS * LIGHTS;
    let opacity = |index: u8| if index < HEIGHTS * LIGHTS { 215 } else { 0 };
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, across as u32, down as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(palette.clone().flat_map(colour).collect::<Vec<u8>>());
    encoder.set_trns(palette.map(opacity).collect::<Vec<u8>>());
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels)?;
    writer.finish().map(|()| file)
}
