//! The syntax of WKT, versions 1 and 2, as OGC, GDAL and Esri write it.

use super::node::Node;
use super::{is_among, unsupported};
use crate::error::{Error, Result};
use crate::io::guard::too_deep;
use crate::io::limits::NESTING;
use crate::io::text::clip;

/// A keyword, and the others that mean the same.
const SYNONYMS: [(&str, &str); 10] = [
    ("PROJCRS", "PROJCS PROJECTEDCRS"),
    ("GEOGCRS", "GEOGCS GEOGRAPHICCRS GEODCRS GEODETICCRS BASEGEOGCRS BASEGEODCRS"),
    ("COMPOUNDCRS", "COMPD_CS"),
    ("VERTCRS", "VERT_CS VERTCS VERTICALCRS"),
    ("DATUM", "GEODETICDATUM TRF ENSEMBLE DATUMENSEMBLE"),
    ("ELLIPSOID", "SPHEROID"),
    ("PRIMEM", "PRIMEMERIDIAN"),
    ("METHOD", "PROJECTION"),
    ("TRANSFORMATION", "ABRIDGEDTRANSFORMATION"),
    ("ID", "AUTHORITY"),
];

/// Whether the text starts with a keyword and a bracket.
pub(super) fn is_wkt(text: &str) -> bool {
    let rest =
        text.trim_start_matches(|letter: char| letter.is_ascii_alphabetic() || letter == '_');
    rest.len() < text.len() && rest.trim_start().starts_with(['[', '('])
}

pub(super) fn parse(text: &str) -> Result<Node> {
    let mut reader = Reader { rest: text };
    let keyword = reader.word();
    let root = reader.node(keyword, 0)?;
    // Esri puts a vertical system after the horizontal one.
    if reader.eat(&[',']) {
        let keyword = reader.word();
        let second = reader.node(keyword, 0)?;
        if second.keyword != "VERTCRS" {
            return Err(unsupported(format_args!("{second} after {root}")));
        }
    }
    if reader.rest.trim().is_empty() { Ok(root) } else { Err(reader.malformed()) }
}

struct Reader<'a> {
    rest: &'a str,
}

impl<'a> Reader<'a> {
    /// The brackets that follow a keyword.
    fn node(&mut self, keyword: &str, depth: usize) -> Result<Node> {
        if depth == NESTING {
            return Err(too_deep());
        }
        let keyword = keyword.to_ascii_uppercase();
        let synonym = SYNONYMS.iter().find(|synonyms| is_among(&keyword, synonyms.1));
        let mut node = Node::new(synonym.map_or(&keyword, |synonyms| synonyms.0), []);
        if !self.eat(&['[', '(']) {
            return Err(self.malformed());
        }
        loop {
            if self.eat(&['"', '“']) {
                node.values.push(self.quoted()?);
            } else {
                match self.word() {
                    "" => return Err(self.malformed()),
                    word if self.rest.trim_start().starts_with(['[', '(']) => {
                        node.children.push(self.node(word, depth + 1)?);
                    }
                    word => node.values.push(word.into()),
                }
            }
            if self.eat(&[']', ')']) {
                return Ok(node);
            }
            if !self.eat(&[',']) {
                return Err(self.malformed());
            }
        }
    }

    /// The text up to the closing quote. Two quotes stand for one.
    fn quoted(&mut self) -> Result<String> {
        let mut text = String::new();
        loop {
            let (part, rest) = self.rest.split_once(['"', '”']).ok_or_else(|| self.malformed())?;
            text.push_str(part);
            self.rest = rest.strip_prefix('"').unwrap_or(rest);
            if self.rest.len() == rest.len() {
                return Ok(text);
            }
            text.push('"');
        }
    }

    /// A keyword, a number, a date or a direction.
    fn word(&mut self) -> &'a str {
        let text = self.rest.trim_start();
        let is_inside = |letter: char| letter.is_ascii_alphanumeric() || "_+-.:".contains(letter);
        self.rest = text.trim_start_matches(is_inside);
        &text[..text.len() - self.rest.len()]
    }

    fn eat(&mut self, signs: &[char]) -> bool {
        self.rest.trim_start().strip_prefix(signs).map(|rest| self.rest = rest).is_some()
    }

    fn malformed(&self) -> Error {
        Error::input(match self.rest.trim() {
            "" => "the WKT ends too soon".into(),
            rest => format!("the WKT is malformed at {:?}", clip(rest)),
        })
    }
}
