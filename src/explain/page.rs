//! Plain text: headings, wrapped paragraphs, tables, lists and numbers.

/// The column at which paragraphs wrap.
const WIDTH: usize = 88;

/// A longer list ends with the number of items left out.
const LIST_ITEMS: usize = 12;

/// Lines of a listing.
pub(super) const MOST_LINES: usize = 16;

/// The largest denominator that is written out.
const DENOMINATOR: u32 = 12;

#[derive(Default)]
pub(super) struct Page(String);

impl Page {
    pub(super) fn heading(&mut self, title: &str) {
        self.gap();
        self.0 += &format!("{title}\n{}\n", "-".repeat(title.len()));
    }

    pub(super) fn paragraph(&mut self, text: &str) {
        self.wrapped(0, text);
        self.gap();
    }

    /// A paragraph that the next one follows without a gap.
    pub(super) fn wrapped(&mut self, indent: usize, text: &str) {
        lines(text, WIDTH - indent).iter().for_each(|line| self.line(indent, line));
    }

    /// A label in a column of `room`, and wrapped text beside it.
    pub(super) fn labelled(&mut self, mut label: &str, room: usize, text: &str) {
        for line in lines(text, WIDTH - 2 - room) {
            self.line(2, &format!("{:room$}{line}", std::mem::take(&mut label)));
        }
    }

    /// Columns aligned to the left, `spacing` apart.
    pub(super) fn table(&mut self, rows: &[Vec<String>], spacing: usize) {
        let count = rows.iter().map(Vec::len).max().unwrap_or(0);
        let widest = |column| {
            rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| width(cell)).max()
        };
        let widths: Vec<usize> =
            (0..count).map(|column| widest(column).unwrap_or(0) + spacing).collect();
        for row in rows {
            let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}"));
            self.line(2, &cells.collect::<String>());
        }
        self.gap();
    }

    /// A table with headings, and the first few of its `total` lines.
    pub(super) fn listing(
        &mut self,
        headings: &[&str],
        lines: impl Iterator<Item = Vec<String>>,
        total: usize,
    ) {
        let mut rows = vec![headings.iter().map(|&heading| heading.to_owned()).collect()];
        rows.extend(lines.take(MOST_LINES));
        let rest = total + 1 - rows.len();
        rows.extend((rest > 0).then(|| vec![format!("and {rest} more")]));
        self.table(&rows, 2);
    }

    pub(super) fn gap(&mut self) {
        if !self.0.is_empty() && !self.0.ends_with("\n\n") {
            self.0.push('\n');
        }
    }

    pub(super) fn finish(self) -> String {
        format!("{}\n", self.0.trim_end())
    }

    fn line(&mut self, indent: usize, text: &str) {
        self.0 += &format!("{:indent$}{}\n", "", text.trim_end().replace('\u{a0}', " "));
    }
}

/// Breaks at spaces, but not at no-break spaces.
fn lines(text: &str, room: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut().filter(|line| width(line) + 1 + width(word) <= room) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}

fn width(text: &str) -> usize {
    text.chars().count()
}

/// The first few items, with commas between them.
pub(super) fn list(items: impl IntoIterator<Item = String>) -> String {
    list_of(LIST_ITEMS, items)
}

pub(super) fn list_of(most: usize, items: impl IntoIterator<Item = String>) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(most).collect();
    match items.count() {
        _ if shown.is_empty() => "none".to_owned(),
        0 => shown.join(", "),
        rest => format!("{} and {rest} more", shown.join(", ")),
    }
}

/// "1 site", "2 sites".
pub(super) fn count(number: usize, noun: &str) -> String {
    match (number, noun) {
        (1, _) => format!("1 {noun}"),
        (_, "vertex") => format!("{number} vertices"),
        _ => format!("{number} {noun}s"),
    }
}

/// As "2/3" where that is simple.
pub(super) fn fraction(value: f64) -> String {
    let above = |below: u32| value * f64::from(below);
    match (1..=DENOMINATOR).find(|&below| (above(below) / above(below).round() - 1.0).abs() < 1e-9)
    {
        Some(below @ 2..) => format!("{}/{below}", above(below).round()),
        _ => number(value),
    }
}

/// To eight significant digits.
pub(super) fn number(value: f64) -> String {
    let rounded: f64 = format!("{value:.7e}").parse().unwrap_or(value);
    match rounded.abs() {
        0.0 => "0".to_owned(),
        1e-5..1e15 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}
