//! Lists of mostly small numbers as text that JSON need not escape.
//!
//! A number of `length` binary digits is written as `length >> LOW` zeros and a one, then the `LOW`
//! lowest bits of `length`, then its own digits but for the leading one. Bits come lowest first.
//! Each 13 of them are two digits in base 91, and zeros fill the last pair.
//!
//! A packed dual is `[rows, values, divisor]`, and each of its two strings is such a list. `LOW` is 0 for rows
//! and 3 for values. Zero has no digits. A group `g` of 13 bits is written as `g mod 91` and then `g / 91`, and
//! the digits are the characters from `#` to `~` without the backslash. A string that is no such list is rejected
//! at its step.
//!
//! In `rows`, each number is a row less the one before it, less 1, modulo 2³². Before the first stands −1.
//!
//! In `values`, each number is a signed 64-bit `n` less the one before it, modulo 2⁶⁴. Before the first stands 0,
//! and the differences 0, −1, 1, −2, … are written as 0, 1, 2, 3, … A value is `n / divisor`, divided in doubles.
//! If the divisor is `null`, `n` holds the bits of the double.
//!
//! So `["*#", "D;##", 10.0]` has the lists 0, 0, 0 and 10, 0, 0, and gives the rows 0, 1 and 2 the value 5 / 10.

const BASE: u32 = 91;
const PAIR_BITS: u32 = 13;

/// The digits are the characters from this one to `~`, but for the backslash.
const ZERO: u8 = b'#';

pub(super) fn encode<const LOW: u32>(numbers: impl Iterator<Item = u64>) -> Box<str> {
    let mut text = String::new();
    let mut bits = Bits::default();
    for number in numbers {
        let length = u64::BITS - number.leading_zeros();
        let zeros = length >> LOW;
        bits.put(0, zeros);
        bits.put(u64::from(2 * length + 1), 1 + LOW);
        bits.spill(&mut text);
        bits.put(number, length.saturating_sub(1));
    }
    bits.put(0, PAIR_BITS - 1);
    bits.spill(&mut text);
    text.into()
}

/// Visits the numbers. `None` if the text is not such a list.
pub(super) fn decode<const LOW: u32>(text: &str, mut visit: impl FnMut(u64)) -> Option<()> {
    let (mut pairs, []) = text.as_bytes().as_chunks() else { return None };
    let mut bits = Bits::default();
    loop {
        while bits.count + PAIR_BITS <= u128::BITS
            && let Some(&[low, high]) = pairs.split_off_first()
        {
            let pair = value(low)? + BASE * value(high)?;
            if pair >> PAIR_BITS > 0 {
                return None;
            }
            bits.put(pair.into(), PAIR_BITS);
        }
        if bits.queue == 0 {
            return (bits.count < PAIR_BITS).then_some(());
        }
        let zeros = bits.queue.trailing_zeros();
        bits.take(zeros + 1)?;
        let length = (zeros << LOW) + bits.take(LOW)? as u32;
        visit(match length {
            0 => 0,
            1..=u64::BITS => 1 << (length - 1) | bits.take(length - 1)?,
            _ => return None,
        });
    }
}

/// A queue of bits, with the oldest lowest.
#[derive(Default)]
struct Bits {
    queue: u128,
    count: u32,
}

impl Bits {
    /// Adds the lowest bits of a number.
    #[inline]
    fn put(&mut self, number: u64, count: u32) {
        self.queue |= (u128::from(number) & ((1 << count) - 1)) << self.count;
        self.count += count;
    }

    /// Removes up to 64 bits, if there are so many.
    #[inline]
    fn take(&mut self, count: u32) -> Option<u64> {
        self.count = self.count.checked_sub(count).filter(|_| count <= u64::BITS)?;
        let taken = self.queue & ((1 << count) - 1);
        self.queue >>= count;
        Some(taken as u64)
    }

    /// Writes out all whole pairs.
    #[inline]
    fn spill(&mut self, text: &mut String) {
        while let Some(pair) = self.take(PAIR_BITS) {
            text.push(digit(pair as u32 % BASE));
            text.push(digit(pair as u32 / BASE));
        }
    }
}

fn digit(value: u32) -> char {
    let code = ZERO + value as u8;
    char::from(code + u8::from(code >= b'\\'))
}

fn value(digit: u8) -> Option<u32> {
    let is_digit = (ZERO..=b'~').contains(&digit) && digit != b'\\';
    is_digit.then(|| u32::from(digit - ZERO - u8::from(digit > b'\\')))
}
