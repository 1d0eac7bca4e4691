//! Fixed-point numbers in three machine words: 32 bits before the point and 160 after.
//!
//! Contract: sums are exact and a product is off by less than two units, provided that the result
//! is below 2^31 in size. Otherwise it wraps around, so callers must bound their values first.

use rug::{Integer, integer::Order, ops::NegAssign};
use std::ops;

/// Two's complement, lowest word first.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Fixed([u64; 3]);

impl Fixed {
    pub const PLACES: u32 = 160;
    fn join(top: u64, rest: u128) -> Self {
        Self([rest as u64, (rest >> 64) as u64, top])
    }

    fn rest(self) -> u128 {
        u128::from(self.0[1]) << 64 | u128::from(self.0[0])
    }

    /// The top word, which holds the sign.
    fn top(self) -> i64 {
        self.0[2] as i64
    }

    /// So many units; none if that is 2^31 or more in size.
    pub fn from_units(units: &Integer) -> Option<Self> {
        let mut size = Self::default();
        (units.significant_bits() < 192).then(|| units.write_digits(&mut size.0, Order::Lsf))?;
        Some(if units.is_negative() { -size } else { size })
    }

    pub fn write_units(self, units: &mut Integer) {
        units.assign_digits(&if self.top() < 0 { -self } else { self }.0, Order::Lsf);
        if self.top() < 0 {
            units.neg_assign();
        }
    }
}

impl ops::Add for Fixed {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (rest, carry) = self.rest().overflowing_add(other.rest());
        Self::join(self.0[2].wrapping_add(other.0[2]).wrapping_add(carry.into()), rest)
    }
}

impl ops::Sub for Fixed {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        let (rest, borrow) = self.rest().overflowing_sub(other.rest());
        Self::join(self.0[2].wrapping_sub(other.0[2]).wrapping_sub(borrow.into()), rest)
    }
}

impl ops::Neg for Fixed {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::default() - self
    }
}

impl ops::Mul for Fixed {
    type Output = Self;

    /// Words 2 to 5 of the whole product. What is left out of words 0 and 1 is below 2^-30 units.
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let part = |i: usize, j: usize| u128::from(self.0[i]) * u128::from(other.0[j]);
        // A word times a word, plus two words, fits in two words.
        let row = |i: usize, carried: [u128; 2]| {
            let first = part(i, 0) + carried[0];
            let second = part(i, 1) + carried[1] + (first >> 64);
            (first as u64, second as u64, part(i, 2) + (second >> 64))
        };
        let split = |value: u128| [u128::from(value as u64), value >> 64];
        let lowest = part(0, 2) + (part(0, 1) >> 64);
        let [carry_2, carry_3] = split(lowest);
        let (_, word_2, upper) = row(1, [0, carry_2]);
        let [word_3, word_4] = split(upper + carry_3);
        let (word_2, word_3, upper) = row(2, [word_2.into(), word_3]);
        // A negative factor stands for its words less 2^192.
        let if_negative =
            |sign: Self, value: Self| Self(value.0.map(|word| word & (sign.top() >> 63) as u64));
        let upper = upper + word_4;
        let Self([word_3, word_4, word_5]) = Self([word_3, upper as u64, (upper >> 64) as u64])
            - if_negative(self, other)
            - if_negative(other, self);
        let straddling = |low: u64, high: u64| low >> 32 | high << 32;
        Self([straddling(word_2, word_3), straddling(word_3, word_4), straddling(word_4, word_5)])
    }
}
