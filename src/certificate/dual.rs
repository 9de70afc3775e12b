//! Values on rows, as lists or packed. Duals are nearly all of a long proof.

use std::borrow::Cow;
use std::fmt;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Serialize};

use super::packing::{decode, encode};

/// The parameters of the code: most steps from row to row are 1, while values differ more widely.
const ROW_CODE: u32 = 0;
const VALUE_CODE: u32 = 3;

/// Values are tried as decimals in which the largest has up to this many digits after its first.
const DIGITS: i32 = 9;

/// Values on rows; the rest are zero.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Dual {
    pub(crate) rows: Vec<u32>,
    pub(crate) values: Vec<f64>,
}

/// A dual as a step holds it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub(crate) enum StoredDual {
    Plain(Dual),
    Packed(PackedDual),
}

/// The rows, each by its step from the last; the values, each by its difference from the last; and
/// the divisor of those whole numbers. Without a divisor they are the bits of doubles.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(expecting = "a packed dual: two strings and a divisor")]
pub(crate) struct PackedDual(Box<str>, Box<str>, Option<f64>);

impl StoredDual {
    /// Packs it without loss, with its rows put in order.
    pub(crate) fn pack(&mut self) {
        let Self::Plain(Dual { rows, values }) = self else { return };
        let mut entries: Vec<(u32, f64)> =
            rows.iter().copied().zip(values.iter().copied()).collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        let divisor = find_divisor(values);
        let numbers = entries.iter().map(|entry| to_whole(entry.1, divisor));
        let rows = pack_rows(entries.iter().map(|entry| entry.0));
        *self = Self::Packed(PackedDual(rows, pack_values(numbers), divisor));
    }

    pub(super) fn unpack(&mut self) {
        if let Some(Cow::Owned(dual)) = self.unpacked() {
            *self = dual.into();
        }
    }

    /// `None` if its text is damaged.
    pub(crate) fn unpacked(&self) -> Option<Cow<'_, Dual>> {
        Some(match self {
            Self::Plain(dual) => Cow::Borrowed(dual),
            Self::Packed(PackedDual(rows, values, divisor)) => Cow::Owned(Dual {
                rows: unpack_rows(rows)?,
                values: unpack_values(values, *divisor)?,
            }),
        })
    }

    /// About the memory that it holds.
    pub(crate) fn bytes(&self) -> usize {
        match self {
            Self::Plain(dual) => 4 * dual.rows.capacity() + 8 * dual.values.capacity(),
            Self::Packed(PackedDual(rows, values, _)) => rows.len() + values.len(),
        }
    }

    pub(super) fn visit_rows(&mut self, visit: impl FnMut(&mut u32)) {
        match self {
            Self::Plain(dual) => dual.rows.iter_mut().for_each(visit),
            Self::Packed(PackedDual(text, ..)) => {
                let Some(before) = unpack_rows(text) else { return };
                let mut rows = before.clone();
                rows.iter_mut().for_each(visit);
                if rows != before {
                    *text = pack_rows(rows.into_iter());
                }
            }
        }
    }
}

/// A power of ten by which whole numbers give all the values exactly.
fn find_divisor(values: &[f64]) -> Option<f64> {
    let largest = values.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let first = largest.log10().floor() as i32;
    let mut divisors = (0..=DIGITS).map(|digits| 10f64.powi(digits.saturating_sub(first)));
    divisors.find(|&divisor| {
        let is_exact = |&value: &f64| to_whole(value, Some(divisor)) as f64 / divisor == value;
        divisor.is_finite() && values.iter().all(is_exact)
    })
}

fn to_whole(value: f64, divisor: Option<f64>) -> i64 {
    divisor.map_or(value.to_bits() as i64, |divisor| (value * divisor + 0.5) as i64)
}

fn pack_rows(rows: impl Iterator<Item = u32>) -> Box<str> {
    let mut next = 0;
    encode::<ROW_CODE>(rows.map(|row| {
        let skipped = row.wrapping_sub(next);
        next = row.wrapping_add(1);
        skipped.into()
    }))
}

fn unpack_rows(text: &str) -> Option<Vec<u32>> {
    let mut rows = Vec::with_capacity(2 * text.len());
    let mut next = 0u32;
    decode::<ROW_CODE>(text, |skipped| {
        let row = next.wrapping_add(skipped as u32);
        next = row.wrapping_add(1);
        rows.push(row);
    })?;
    Some(rows)
}

/// The differences 0, −1, 1, −2, … are written as 0, 1, 2, 3, ….
fn pack_values(numbers: impl Iterator<Item = i64>) -> Box<str> {
    let mut last = 0;
    encode::<VALUE_CODE>(numbers.map(|number| {
        let difference = number.wrapping_sub(last);
        last = number;
        (difference << 1 ^ difference >> 63) as u64
    }))
}

fn unpack_values(text: &str, divisor: Option<f64>) -> Option<Vec<f64>> {
    let mut values = Vec::with_capacity(text.len());
    let mut number = 0i64;
    decode::<VALUE_CODE>(text, |code| {
        number = number.wrapping_add((code >> 1) as i64 ^ -((code & 1) as i64));
        values.push(divisor.map_or(f64::from_bits(number as u64), |by| number as f64 / by));
    })?;
    Some(values)
}

impl Default for StoredDual {
    fn default() -> Self {
        Self::Plain(Dual::default())
    }
}

impl From<Dual> for StoredDual {
    fn from(mut dual: Dual) -> Self {
        dual.rows.shrink_to_fit();
        dual.values.shrink_to_fit();
        Self::Plain(dual)
    }
}

/// Deriving this would buffer every dual, and lose the cause of an error.
impl<'de> Deserialize<'de> for StoredDual {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(EitherForm)
    }
}

struct EitherForm;

impl<'de> Visitor<'de> for EitherForm {
    type Value = StoredDual;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a dual")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<StoredDual, A::Error> {
        Dual::deserialize(MapAccessDeserializer::new(map)).map(StoredDual::Plain)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<StoredDual, A::Error> {
        PackedDual::deserialize(SeqAccessDeserializer::new(list)).map(StoredDual::Packed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    fn packed(entries: &[(u32, f64)]) -> StoredDual {
        let (rows, values) = entries.iter().copied().unzip();
        let mut dual = StoredDual::Plain(Dual { rows, values });
        dual.pack();
        dual
    }

    #[test]
    fn packing_and_renumbering_lose_nothing() {
        let mut random = Random::default();
        for round in 0..2000 {
            let scale = 10f64.powi(round % 41 - 20);
            let mut entry = |index: u32| {
                let row = (random.fraction().powi(20) * 1e8) as u32 * 40 + index;
                let value = match round % 3 {
                    0 => (1e6 * random.fraction().powi(4)).round() / scale,
                    1 => random.fraction() * scale,
                    _ => [0.0, f64::MAX, 5e-324, 1.0][(4.0 * random.fraction()) as usize],
                };
                (row, value)
            };
            let mut entries: Vec<_> = (0..round as u32 % 40).map(&mut entry).collect();
            let mut dual = packed(&entries);
            dual.visit_rows(|row| *row = !*row);
            entries.sort_by_key(|entry| entry.0);
            let (rows, values) = entries.iter().map(|&(row, value)| (!row, value)).unzip();
            assert_eq!(dual.unpacked().as_deref(), Some(&Dual { rows, values }));
        }
    }

    #[test]
    fn short_decimals_on_near_rows_take_under_three_characters_each() {
        let mut random = Random::default();
        let entry = |row: u32| (2 * row, (1e3 * random.fraction()).round() / 1e7);
        let entries: Vec<_> = (0..1000).map(entry).collect();
        assert!(packed(&entries).bytes() < 3000);
    }

    #[test]
    fn text_that_is_no_list_is_refused() {
        let zeros = "#".repeat(40);
        let too_long = format!("{}$#{}", "#".repeat(12), "}#".repeat(20));
        for text in ["$", "$ ", "\\#", "é", "~~", "##", "$###", "$P", &zeros, &too_long] {
            let dual = StoredDual::Packed(PackedDual("".into(), text.into(), None));
            assert_eq!(dual.unpacked(), None, "{text}");
        }
    }
}
