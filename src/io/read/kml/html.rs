//! The table of attributes that ArcGIS, Google Earth and others put in a placemark's description.
//!
//! It is HTML and seldom XML: tags go unclosed, attributes unquoted, and entities are undeclared.

use quick_xml::escape::resolve_xml_entity;

/// The names of the entities from U+00A0 on, in order.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg \
    macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 \
    iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute \
    Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml \
    Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml \
    igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute \
    ucirc uuml yacute thorn yuml";
const OTHER_ENTITIES: [(&str, char); 6] =
    [("euro", '€'), ("minus", '-'), ("ndash", '–'), ("mdash", '—'), ("lsquo", '‘'), ("rsquo", '’')];

/// What ArcGIS writes for an empty cell.
const NULL: &str = "<Null>";

#[derive(Default)]
struct HtmlRows {
    rows: Vec<Vec<Cell>>,
    is_in_cell: bool,
}

struct Cell {
    is_heading: bool,
    text: String,
}

/// The names and values in every table, nested ones too.
pub(super) fn attributes(html: &str) -> Vec<(String, String)> {
    let mut open = Vec::<HtmlRows>::new();
    let mut found = Vec::new();
    let mut rest = html;
    while let Some((text, tag, after)) = next_tag(rest) {
        rest = after;
        if let Some(table) = open.last_mut() {
            table.add_text(text);
        }
        match (tag.as_str(), open.last_mut()) {
            ("table", _) => open.push(HtmlRows::default()),
            ("/table", _) => found.extend(open.pop().into_iter().flat_map(HtmlRows::attributes)),
            ("tr", Some(table)) => {
                table.rows.push(Vec::new());
                table.is_in_cell = false;
            }
            ("td" | "th", Some(table)) => table.start_cell(tag == "th"),
            ("/td" | "/th" | "/tr", Some(table)) => table.is_in_cell = false,
            ("br" | "p" | "div" | "li", Some(table)) => table.add_text(" "),
            _ => {}
        }
    }
    if let Some(table) = open.last_mut() {
        table.add_text(rest);
    }
    found.extend(open.into_iter().flat_map(HtmlRows::attributes));
    found
}

/// The text before the next tag, the tag's name in lower case, and all that follows it. A `<` that
/// starts no name is text.
fn next_tag(html: &str) -> Option<(&str, String, &str)> {
    let starts_tag = |&at: &usize| {
        html[at + 1..].starts_with(|c: char| c.is_ascii_alphabetic() || c == '/' || c == '!')
    };
    let start = html.match_indices('<').map(|found| found.0).find(starts_tag)?;
    let inside = &html[start + 1..];
    let (tag, after) = inside.split_once(if inside.starts_with("!--") { "-->" } else { ">" })?;
    let name = tag.split_whitespace().next().unwrap_or_default().trim_end_matches('/');
    Some((&html[..start], name.to_ascii_lowercase(), after))
}

impl HtmlRows {
    fn start_cell(&mut self, is_heading: bool) {
        let cell = Cell { is_heading, text: String::new() };
        match self.rows.last_mut() {
            Some(row) => row.push(cell),
            None => self.rows.push(vec![cell]),
        }
        self.is_in_cell = true;
    }

    fn add_text(&mut self, text: &str) {
        let cell = self.rows.last_mut().and_then(|row| row.last_mut());
        if let Some(cell) = cell.filter(|_| self.is_in_cell) {
            cell.text.push_str(text);
        }
    }

    /// Each row is a name and its value, or else one row has the names and the next the values. A row
    /// of one cell is a title.
    fn attributes(mut self) -> Vec<(String, String)> {
        self.rows.retain(|row| row.len() > 1);
        let is_heading = |row: &[Cell]| row.iter().all(|cell| cell.is_heading);
        let says_value = |cell: &Cell| cell.clean().to_lowercase().ends_with("value");
        let pairs: Vec<(&Cell, &Cell)> = match &self.rows[..] {
            [names, values]
                if names.len() == values.len()
                    && (names.len() > 2 || (is_heading(names) && !says_value(&names[1]))) =>
            {
                names.iter().zip(values).collect()
            }
            rows => {
                let pairs = rows.iter().filter(|row| row.len() == 2 && !is_heading(row));
                pairs.map(|row| (&row[0], &row[1])).collect()
            }
        };
        let attribute = |(name, value): (&Cell, &Cell)| {
            let name = name.clean().trim_end_matches([':', ' ']).to_owned();
            let value = Some(value.clean()).filter(|value| value != NULL).unwrap_or_default();
            (!name.is_empty()).then_some((name, value))
        };
        pairs.into_iter().filter_map(attribute).collect()
    }
}

impl Cell {
    /// Its text as a browser shows it.
    fn clean(&self) -> String {
        let mut pieces = self.text.split('&');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            match piece.split_once(';').and_then(|(name, rest)| Some((entity(name)?, rest))) {
                Some((character, rest)) => {
                    text.push(character);
                    text.push_str(rest);
                }
                None => text.extend(["&", piece]),
            }
        }
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

fn entity(name: &str) -> Option<char> {
    if let Some(number) = name.strip_prefix('#') {
        let code = match number.strip_prefix(['x', 'X']) {
            Some(digits) => u32::from_str_radix(digits, 16),
            None => number.parse(),
        };
        return char::from_u32(code.ok()?);
    }
    let mut known = LATIN_1.split_whitespace().zip('\u{a0}'..).chain(OTHER_ENTITIES);
    let of_xml = resolve_xml_entity(name).and_then(|text| text.chars().next());
    of_xml.or_else(|| known.find(|known| known.0 == name).map(|known| known.1))
}
