//! The signatures by which a format is told.

use super::json::{self, Outline};
use super::matrix;
use crate::io::path::extension;
use crate::io::source::Source;
use crate::io::table::header::is_among;
use crate::io::text::{HEAD, trim};

/// Where a signature has several words, any one of them will do.
pub(super) enum Signature {
    /// The file starts with these.
    Bytes(&'static [u8]),
    Extension(&'static str),
    /// The text starts with this.
    Start(&'static str),
    /// The first line that is no comment starts with this.
    FirstLine(&'static str),
    /// That line is this word and at least three numbers.
    Numbers(&'static str),
    /// One of the first lines starts with this.
    Line(&'static str),
    Xml,
    /// The name of the outermost XML element.
    Root(&'static str),
    /// A part of a namespace that is declared near the top.
    Namespace(&'static str),
    /// A key of the outermost JSON object.
    Key(&'static str),
    /// A word in quotes, anywhere in JSON.
    Quoted(&'static str),
    /// The `type` of the outermost JSON object.
    Type(&'static str),
    GeoJson,
    /// JSON with a list of objects, or with an object on each line.
    Records,
    /// Among the first commands, one starts an airspace and one draws it.
    OpenAir,
    Matrix,
    Unprintable,
}

/// What is looked at to tell a file's format.
pub(super) struct Probe<'a> {
    bytes: &'a [u8],
    extension: String,
    /// The text from its first visible character on, once it is decoded.
    text: Option<&'a str>,
    json: Outline,
}

impl<'a> Probe<'a> {
    pub(super) fn of_bytes(source: &'a Source) -> Self {
        Self {
            bytes: &source.bytes,
            extension: extension(&source.name),
            text: None,
            json: Outline::default(),
        }
    }

    pub(super) fn of_text(source: &'a Source, text: &'a str) -> Self {
        let text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{1e}');
        Self { text: Some(text), json: json::outline(text), ..Self::of_bytes(source) }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.bytes.is_empty() || self.text == Some("")
    }

    pub(super) fn shows(&self, signatures: &[Signature]) -> bool {
        signatures.iter().any(|signature| self.has(signature))
    }

    fn has(&self, signature: &Signature) -> bool {
        let text = self.text.unwrap_or_default();
        let head =
            (0..=HEAD.min(text.len())).rev().find_map(|end| text.get(..end)).unwrap_or_default();
        let is_table = is_among("csv tsv", &self.extension);
        let is_xml = text.starts_with('<') && !is_table;
        let first_line = || {
            let mut lines = head.split(['\n', '\r']);
            lines.find(|line| !line.is_empty() && !line.starts_with('#')).unwrap_or_default()
        };
        match *signature {
            Signature::Bytes(bytes) => self.bytes.starts_with(bytes),
            Signature::Extension(names) => is_among(names, &self.extension),
            Signature::Start(start) => text.starts_with(start),
            Signature::FirstLine(start) => first_line().starts_with(start),
            Signature::Numbers(word) => first_line().strip_prefix(word).is_some_and(|rest| {
                rest.split_whitespace()
                    .filter(|field| field.replace(',', ".").parse::<f64>().is_ok())
                    .count()
                    >= 3
            }),
            Signature::Line(start) => {
                !text.starts_with(['<', '{'])
                    && head.split(['\n', '\r']).any(|line| line.starts_with(start))
            }
            Signature::Xml => is_xml,
            Signature::Root(names) => {
                is_xml && root(text).is_some_and(|root| is_among(names, root))
            }
            Signature::Namespace(part) => is_xml && head.contains(part),
            Signature::Key(keys) => self.json.keys.iter().any(|key| is_among(keys, key)),
            Signature::Quoted(word) => {
                text.starts_with(['{', '[']) && text.contains(&format!("\"{word}\""))
            }
            Signature::Type(kinds) => {
                self.json.kind.as_ref().is_some_and(|kind| is_among(kinds, kind))
            }
            Signature::GeoJson => {
                self.has(&Signature::Type(json::GEOJSON))
                    || (self.json.kind.is_some()
                        && self.has(&Signature::Key("coordinates geometry")))
            }
            Signature::Records => {
                let is_list = text
                    .strip_prefix('[')
                    .is_some_and(|rest| rest.trim_start().starts_with(['{', ']']));
                let is_instance =
                    self.has(&Signature::Key("rows")) && self.has(&Signature::Key("sites"));
                is_list || (!is_instance && self.json.has_records)
            }
            Signature::OpenAir => {
                !is_table && !text.starts_with(['<', '{', '[']) && is_openair(text)
            }
            Signature::Matrix => !is_table && matrix::is_matrix(text),
            // More control characters than stray padding would explain.
            Signature::Unprintable => {
                let controls = head
                    .bytes()
                    .filter(|byte| byte.is_ascii_control() && !byte.is_ascii_whitespace());
                16 * controls.count() > head.len()
            }
        }
    }
}

fn is_openair(text: &str) -> bool {
    /// The pens and brushes of all classes may come first.
    const FIRST: usize = 300;
    let has = |words: &str, test: fn(&str) -> bool| {
        let mut first = commands(text).take(FIRST);
        first.any(|(_, word, rest)| {
            word.len() == 2 && is_among(words, &word.to_uppercase()) && test(rest)
        })
    };
    let is_numbers =
        |rest: &str| rest.trim_start_matches(['N', 'S', ' ', '.']).starts_with(char::is_numeric);
    has("AC", |rest| !rest.contains([',', ';', '\t'])) && has("DP DA DB DC DY", is_numbers)
}

/// The lines of an OpenAir file that are more than comments: each one's number, its first letters, and the rest.
pub(super) fn commands(text: &str) -> impl Iterator<Item = (usize, &str, &str)> {
    let lines = text.lines().flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..).zip(lines).filter_map(|(number, line)| {
        let line = trim(line.split('*').next()?);
        let rest = line.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let is_comment = line.is_empty() || line.starts_with(['#', ';']);
        (!is_comment).then(|| (number, &line[..line.len() - rest.len()], rest.trim_start()))
    })
}

/// The name of the first XML element, without a prefix.
pub(super) fn root(mut text: &str) -> Option<&str> {
    loop {
        text = text.split_once('<')?.1;
        if let Some(comment) = text.strip_prefix("!--") {
            text = comment.split_once("-->")?.1;
        } else if !text.starts_with(['?', '!']) {
            let name = text.split(|c: char| c.is_whitespace() || c == '>' || c == '/').next()?;
            return name.rsplit(':').next();
        }
    }
}
