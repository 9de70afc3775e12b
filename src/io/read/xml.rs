//! A walk over XML elements, for every format that is XML. It builds no tree and expands no entities of the
//! file's own, and unlike a parser for one schema it passes over the extensions of real files.

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::error::{Error, Result};
use crate::io::guard::too_deep;
use crate::io::limits::NESTING;
use crate::io::text::clip;

/// An element that has ended.
pub(in crate::io) struct Element<'a> {
    tag: BytesStart<'a>,
    /// Its name without a prefix.
    pub(in crate::io) name: String,
    pub(super) line: usize,
    /// The bytes at which it starts, and at which its end tag does.
    pub(super) start: usize,
    pub(super) end: usize,
    /// The text directly inside it.
    pub(in crate::io) text: String,
}

impl Element<'_> {
    /// The attribute with this name, whatever its prefix.
    pub(in crate::io) fn attribute(&self, name: &str) -> Option<String> {
        let mut all = self.tag.attributes();
        let mut all = all.with_checks(false).map_while(|attribute| attribute.ok());
        let attribute = all.find(|attribute| attribute.key.local_name().into_inner() == name)?;
        attribute.normalized_value(XmlVersion::Implicit1_0).ok().map(Into::into)
    }
}

/// Visits each element after its children, with the elements around it from the outermost in.
pub(in crate::io) fn walk(
    text: &str,
    mut visit: impl FnMut(&Element, &[Element]) -> Result<()>,
) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut open = Vec::<Element>::new();
    let mut line = 1;
    let mut counted = 0;
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
        counted = position;
        let at = |line: usize| move |error: Error| error.at(format_args!("line {line}"));
        let event = reader.read_event().map_err(invalid).map_err(at(line))?;
        let depth = open.len();
        match (event, open.last_mut()) {
            (Event::Start(_), _) if depth == NESTING => return Err(at(line)(too_deep())),
            (Event::Start(tag), _) => open.push(Element {
                name: local_name(&tag),
                tag,
                line,
                start: position,
                end: position,
                text: String::new(),
            }),
            (Event::End(_), _) => {
                let Some(mut element) = open.pop() else { continue };
                element.end = position;
                visit(&element, &open).map_err(at(element.line))?;
            }
            (Event::Text(text), Some(element)) => element.text.push_str(&text),
            (Event::CData(text), Some(element)) => element.text.push_str(&text),
            (Event::GeneralRef(entity), Some(element)) => push_entity(&entity, &mut element.text),
            (Event::Eof, Some(_)) => return Err(at(line)(truncated())),
            (Event::Eof, None) => return Ok(()),
            _ => {}
        }
    }
}

/// A coordinate. Whether it is finite and in range is checked with those of all other formats.
pub(super) fn coordinate(text: &str) -> Result<f64> {
    text.trim()
        .parse()
        .map_err(|_| Error::input(format!("the coordinate {:?} is not a number", clip(text))))
}

fn local_name(tag: &BytesStart) -> String {
    tag.local_name().into_inner().to_owned()
}

fn push_entity(entity: &BytesRef, text: &mut String) {
    match (entity.resolve_char_ref(), quick_xml::escape::resolve_xml_entity(entity)) {
        (Ok(Some(character)), _) => text.push(character),
        (_, Some(predefined)) => text.push_str(predefined),
        _ => text.extend(["&", entity, ";"]),
    }
}

fn invalid(error: quick_xml::Error) -> Error {
    Error::input(format!("the XML is malformed or truncated: {error}"))
}

fn truncated() -> Error {
    Error::input("the XML ends too early; the file may be truncated")
}
