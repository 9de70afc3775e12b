//! From bytes to text, and text in messages.

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

use crate::error::{Error, Result};

/// Bytes at the start of a file that are enough to tell its encoding and format.
pub(super) const HEAD: usize = 4096;
/// Characters of a user's text that a message quotes.
const QUOTED: usize = 60;
/// Names that a message lists.
const LISTED: usize = 12;

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Web(&'static encoding_rs::Encoding),
    Dos(&'static TableType),
}

impl Encoding {
    /// The text, and whether some bytes stood for no character.
    pub(super) fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        match self {
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes),
            Self::Dos(table) => {
                let text = table.decode_string_lossy(bytes);
                let is_faulty = text.contains(char::REPLACEMENT_CHARACTER);
                (text.into(), is_faulty)
            }
        }
    }
}

/// How a text's encoding was known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Decoded {
    /// It is Unicode, or declares its encoding.
    AsStated,
    /// The options name it.
    AsNamed,
    ByGuess,
}

/// Decodes by the byte-order mark, else as UTF-16 or UTF-8 if it is that, else by the encoding
/// that the caller or an XML declaration names. What is left is taken as Windows-1252.
pub(super) fn decode<'a>(
    bytes: &'a [u8],
    named: Option<Encoding>,
) -> Result<(Cow<'a, str>, Decoded)> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(Error::input("the encoding is UTF-32; save the file as UTF-8"));
    }
    let marked =
        encoding_rs::Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)));
    // A byte can become three, and trimming copies the text once more.
    let check_memory = || super::memory_estimate::for_bytes(4 * bytes.len() as u64);
    if let Some((encoding, mark)) = marked {
        if encoding != encoding_rs::UTF_8 {
            check_memory()?;
        }
        return Ok((strictly(Encoding::Web(encoding), &bytes[mark..])?, Decoded::AsStated));
    }
    if let Ok(text) = std::str::from_utf8(bytes) {
        return Ok((text.into(), Decoded::AsStated));
    }
    check_memory()?;
    if let Some(encoding) = named {
        return Ok((strictly(encoding, bytes)?, Decoded::AsNamed));
    }
    match declared_in_xml(bytes) {
        Some(encoding) => Ok((strictly(encoding, bytes)?, Decoded::AsStated)),
        None => Ok((guess(bytes), Decoded::ByGuess)),
    }
}

/// Windows-1252, but for the stretches of UTF-8 in a file that is mostly that.
fn guess(bytes: &[u8]) -> Cow<'_, str> {
    let western = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let wide =
        bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|c| !c.is_ascii());
    if wide.count() < bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        return western(bytes);
    }
    bytes
        .utf8_chunks()
        .flat_map(|chunk| [chunk.valid().into(), western(chunk.invalid())])
        .collect::<String>()
        .into()
}

/// The encoding with this name or Windows code page number.
pub(super) fn encoding(label: &str) -> Option<Encoding> {
    let label = label.trim().to_lowercase();
    let page = label.trim_start_matches(|c: char| !c.is_ascii_digit());
    let alias = match page {
        "65001" => "utf-8".into(),
        "620" => "tis-620".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        _ if page.starts_with("8859") => format!("iso{page}"),
        _ => format!("windows-{page}"),
    };
    let web = |label: &str| encoding_rs::Encoding::for_label(label.as_bytes()).map(Encoding::Web);
    let dos = || DECODING_TABLE_CP_MAP.get(&page.parse().ok()?).map(Encoding::Dos);
    web(&label).or_else(|| web(&alias)).or_else(dos)
}

fn strictly<'a>(encoding: Encoding, bytes: &'a [u8]) -> Result<Cow<'a, str>> {
    let name = if let Encoding::Web(web) = encoding { web.name() } else { "in its code page" };
    match encoding.decode(bytes) {
        (text, false) => Ok(text),
        _ => Err(Error::input(format!("the text is not valid {name}; it may be truncated"))),
    }
}

/// In UTF-16, every other byte of digits and Latin letters is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let pairs = bytes[..bytes.len().min(HEAD)].chunks_exact(2);
    let mostly = |zero: usize| {
        let plain = pairs.clone().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0);
        2 * plain.count() > pairs.len()
    };
    mostly(1).then_some(UTF_16LE).or_else(|| mostly(0).then_some(UTF_16BE))
}

fn declared_in_xml(bytes: &[u8]) -> Option<Encoding> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = std::str::from_utf8(declaration).ok()?.split_once("encoding")?;
    let declared = encoding(rest.split(['"', '\'']).nth(1)?)?;
    // The text is no Unicode, or it would have been read as that.
    (!matches!(declared, Encoding::Web(web) if web.output_encoding() == UTF_8)).then_some(declared)
}

/// Text without the spaces, padding and marks that cannot be seen around it.
pub(super) fn trim(text: &str) -> &str {
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\0' | '\u{feff}' | '\u{200b}'))
}

/// The line, counted from 1, that holds the byte at `offset`.
pub(super) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// The start of a text that may be too long to quote.
pub(super) fn clip(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(QUOTED) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// The first few names, quoted.
pub(super) fn list(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut names = names.into_iter();
    let first = names.by_ref().take(LISTED).map(|name| format!("{:?}", clip(name.as_ref())));
    let first = first.collect::<Vec<_>>().join(", ");
    match names.count() {
        0 if first.is_empty() => "none".into(),
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// A count with its noun, such as "1 line" or "2 lines".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
