//! Users' text and numbers, made fit to show.

use std::borrow::Cow;
use std::fmt::Write;

/// Makes text safe for one line of a terminal. Control characters, line breaks among them, and the
/// marks that reorder text become escapes as in JSON.
///
/// ```
/// assert_eq!(routecover::render::plain("Marché\u{1b}[2J"), "Marché\\u001b[2J");
/// ```
#[doc(hidden)]
pub fn plain(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hidden) {
        return text.into();
    }
    let mut shown = String::new();
    for character in text.chars() {
        if is_hidden(character) {
            let _ = write!(shown, "\\u{:04x}", u32::from(character));
        } else {
            shown.push(character);
        }
    }
    shown.into()
}

/// The last two are not allowed in XML.
fn is_hidden(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Makes text safe in an element or an attribute of XML or HTML, on one line.
pub(super) fn xml(text: &str) -> String {
    plain(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// Each line as [`xml`], with the line breaks kept.
pub(super) fn xml_lines(text: &str) -> String {
    text.lines().map(xml).collect::<Vec<_>>().join("\n")
}

/// Writes a cost or a bound for people: to ten significant digits, without trailing zeros.
///
/// ```
/// assert_eq!(routecover::render::number(0.1 + 0.2), "0.3");
/// assert_eq!(routecover::render::number(2.5e-12), "2.5e-12");
/// ```
#[doc(hidden)]
pub fn number(value: f64) -> String {
    significant(value, 10)
}

pub(super) fn significant(value: f64, digits: usize) -> String {
    let rounded = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    match rounded.abs() {
        0.0 => "0".to_owned(),
        1e-5..1e15 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn xml_has_no_markup_and_no_character_that_it_forbids() {
        let text = "<a b=\"&\">\u{0}\n\u{ffff}é";
        assert_eq!(xml(text), r"&lt;a b=&quot;&amp;&quot;&gt;\u0000\u000a\uffffé");
        assert_eq!(xml_lines(text), "&lt;a b=&quot;&amp;&quot;&gt;\\u0000\n\\uffffé");
    }
}
