//! What heights count from, and whether they can be turned into heights above the sea.

use super::choose::Of;
use super::ground::TOLERANCE;
use crate::error::{Error, Result};
use crate::io::layer::{Base, Feature, VerticalDatum};
use crate::io::options::ReadOptions;
use crate::io::text::clip;
use crate::spelling::option;

/// What a height counts from, by the altitude mode beside it. Without one it would be `usual`.
pub(super) fn of_mode(mode: &str, usual: VerticalDatum) -> Result<VerticalDatum> {
    let number = mode.replace(',', ".").parse::<f64>().ok();
    match (mode.to_lowercase().as_str(), number, usual) {
        ("absolute", ..) => Ok(usual),
        ("relativetoground" | "relativetoseafloor" | "agl" | "terrain", ..) => {
            Ok(VerticalDatum::Ground)
        }
        ("clamptoground" | "clampedtoground" | "clamptoseafloor", ..) => Ok(VerticalDatum::Ignored),
        // Litchi's mode 0 is above take-off, and its mode 1 above the ground.
        (_, Some(0.0), VerticalDatum::Launch) => Ok(usual),
        (_, Some(1.0), VerticalDatum::Launch) => Ok(VerticalDatum::Ground),
        _ => Err(Error::input(format!(
            "its altitude mode {:?} is unknown; it must be absolute or relativeToGround",
            clip(mode)
        ))),
    }
}

/// Why the heights `of` something cannot be used. They are called `what`.
pub(super) fn refusal(
    datum: VerticalDatum,
    of: Of,
    what: &str,
    options: &ReadOptions,
) -> Option<Error> {
    let (cause, more) = match datum {
        VerticalDatum::Sea => return None,
        VerticalDatum::Ground if options.has_terrain() => return None,
        VerticalDatum::Ignored if options.has_terrain() && of == Of::Sites => return None,
        VerticalDatum::Launch if options.launch_elevation.is_some() => return None,
        VerticalDatum::Launch => (
            "above the launch point, whose own height is not known",
            format!("that with {}, or ", option!(launch_elevation)),
        ),
        VerticalDatum::Ground => (
            "above the ground, and no terrain is known to convert them by",
            format!("an elevation model with {}, or heights above the sea, or ", option!(terrain)),
        ),
        VerticalDatum::Ellipsoid => (
            "above the ellipsoid, which is up to 100 m from the sea",
            "heights above the sea, or ".into(),
        ),
        VerticalDatum::Ignored => (
            "not in use, since the file lays its geometry on the ground",
            match of {
                Of::Sites => {
                    format!("that ground with {}, or absolute ones, or ", option!(terrain))
                }
                _ => "absolute ones, or ".into(),
            },
        ),
    };
    Some(Error::input(format!(
        "the {what}s are {cause}; give {more}one for all with {}",
        of.for_all()
    )))
}

/// The note on routes whose heights count from the ground.
pub(super) fn note(features: &[Feature]) -> Option<String> {
    let has = |base: Base| features.iter().any(|feature| feature.bases.contains(&base));
    if has(Base::Followed) {
        return Some(format!(
            "the legs to heights above the ground follow it, and are drawn up to {TOLERANCE} m too low"
        ));
    }
    has(Base::Ground).then(|| {
        "the ground was added to the heights that count from it; between its points a route is \
         straight, and does not follow the ground"
            .into()
    })
}
