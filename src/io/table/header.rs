//! Finding columns by their usual names, whatever their case, accents and punctuation.

use super::cut_short::{self, LENGTHS};
use crate::error::{Error, Result};
use crate::io::quantity::units::Unit;
use crate::io::table::nested;
use crate::io::text::list;
use crate::spelling::Mention;

/// Words that end the name of a column which describes a quantity, as `cost_center` does.
const DESCRIPTIONS: [&str; 9] =
    ["center", "centre", "code", "id", "type", "category", "currency", "unit", "units"];

/// A column's name taken apart: `Glide Radius (km)` has two words and the remark `km`.
pub(in crate::io) struct Header<'a> {
    pub(in crate::io) words: Vec<String>,
    pub(in crate::io) remark: Option<&'a str>,
}

impl<'a> Header<'a> {
    pub(in crate::io) fn new(name: &'a str) -> Self {
        if let Some(words) = cut_short::completed(name) {
            return Self { words, remark: None };
        }
        let (main, remark) = match name.split_once(['(', '[']) {
            Some((main, rest)) => (main, rest.split([')', ']']).next().map(str::trim)),
            None => (name, None),
        };
        Self { words: words_of(main), remark }
    }

    /// The words, run together, without a unit of length at their end.
    pub(super) fn stem(&self) -> String {
        let words = &self.words[..self.unit_in_words().map_or(self.words.len(), |found| found.0)];
        words.strip_suffix(&["in".to_owned()]).unwrap_or(words).concat()
    }

    /// Whether one of the words is this one, perhaps in the plural or with a unit joined to it.
    fn has(&self, word: &str) -> bool {
        let mut rests = self.words.iter().filter_map(|own| own.strip_prefix(word));
        rests.any(|rest| matches!(rest, "" | "s") || Unit::named(rest).is_some())
    }

    /// Where the last words start to name a unit, and that unit.
    fn unit_in_words(&self) -> Option<(usize, Unit)> {
        let starts = self.words.len().saturating_sub(2).max(1)..self.words.len();
        starts.into_iter().find_map(|at| Some((at, Unit::named(&self.words[at..].concat())?)))
    }

    /// The words of the remark. A number alone only tells two columns of one name apart.
    pub(in crate::io) fn remark_words(&self) -> Vec<String> {
        let remark = self.remark.filter(|remark| remark.parse::<usize>().is_err());
        remark.map(|remark| Header::new(remark).words).unwrap_or_default()
    }

    /// The units of length among the words, wherever they stand, and the other words.
    pub(in crate::io) fn units(&self) -> (Vec<Unit>, Vec<String>) {
        let mut units = Vec::new();
        let mut others = Vec::new();
        let mut rest = &self.words[..];
        while let [word, ..] = rest {
            let of_two = rest.get(..2).and_then(|two| Unit::named(&two.concat()));
            let unit = of_two.or_else(|| {
                let joined = LENGTHS.split(' ').find_map(|name| word.strip_prefix(name));
                Unit::named(joined.unwrap_or(word))
            });
            match unit {
                Some(unit) => units.push(unit),
                None => others.push(word.clone()),
            }
            rest = &rest[1 + usize::from(of_two.is_some())..];
        }
        (units, others)
    }

    /// The unit of length that the name gives.
    pub(in crate::io) fn unit(&self) -> Option<Unit> {
        self.remark.and_then(Unit::named).or_else(|| self.units().0.pop())
    }
}

/// The words of a text, in lower case and without accents.
pub(super) fn words_of(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut previous = ' ';
    for letter in text.chars().filter(|letter| !('\u{300}'..='\u{36f}').contains(letter)) {
        let starts_word = !previous.is_alphanumeric()
            || previous.is_numeric() != letter.is_numeric()
            || (previous.is_lowercase() && letter.is_uppercase());
        let plain = letter.to_lowercase().map(without_accent);
        match words.last_mut() {
            _ if !letter.is_alphanumeric() => {}
            Some(word) if !starts_word => word.extend(plain),
            _ => words.push(plain.collect()),
        }
        previous = letter;
    }
    words
}

/// Whether a word is one of these, which have spaces between them.
pub(in crate::io) fn is_among(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|listed| listed == word)
}

fn without_accent(letter: char) -> char {
    match letter {
        'à'..='å' => 'a',
        'ç' => 'c',
        'è'..='ë' => 'e',
        'ì'..='ï' => 'i',
        'ò'..='ö' => 'o',
        'ù'..='ü' => 'u',
        other => other,
    }
}

/// What a column is for, and the names it goes by.
pub(in crate::io) struct Role {
    pub(in crate::io) what: &'static str,
    /// In order of preference, each in lower case without spaces.
    pub(in crate::io) names: &'static [&'static str],
    /// Failing those, a word that may stand anywhere in the name.
    pub(in crate::io) word: Option<&'static str>,
}

impl Role {
    /// The columns that have the most preferred of the names that occur.
    pub(in crate::io) fn matches(
        &self,
        columns: &[String],
        usable: impl Fn(usize) -> bool,
    ) -> Vec<usize> {
        let rank = |name: &String| {
            let header = Header::new(name);
            let stem = header.stem();
            let describes =
                header.words.last().is_some_and(|last| DESCRIPTIONS.contains(&last.as_str()));
            let has_word = !describes && self.word.is_some_and(|word| header.has(word));
            // A member of a nested object comes last.
            let by_word = self.names.len() + usize::from(nested::is_member(name));
            self.names.iter().position(|&name| name == stem).or(has_word.then_some(by_word))
        };
        let ranked =
            columns.iter().enumerate().filter_map(|(column, name)| Some((rank(name)?, column)));
        let ranked: Vec<_> = ranked.filter(|&(_, column)| usable(column)).collect();
        let best = ranked.iter().map(|found| found.0).min();
        ranked.iter().filter(|found| Some(found.0) == best).map(|found| found.1).collect()
    }

    /// The only column with a usual name. The `option` chooses among several.
    pub(in crate::io) fn find(
        &self,
        columns: &[String],
        usable: impl Fn(usize) -> bool,
        option: Mention,
    ) -> Result<Option<usize>> {
        match self.matches(columns, usable).as_slice() {
            [] => Ok(None),
            [column] => Ok(Some(*column)),
            several => Err(Error::input(format!(
                "the {what} could be in any of the columns {}; choose one with {option}",
                list(several.iter().map(|&column| &columns[column])),
                what = self.what,
            ))),
        }
    }
}

/// The column with exactly this name, else with this name in another case.
pub(in crate::io) fn position(columns: &[String], name: &str) -> Option<usize> {
    let folded = |name: &str| name.trim().to_lowercase();
    let exact = columns.iter().position(|column| column == name);
    exact.or_else(|| columns.iter().position(|column| folded(column) == folded(name)))
}
