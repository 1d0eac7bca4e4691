//! Exact sums of products of integers: a polynomial product, a correlation, and the sums of a
//! recurrence.
//!
//! For integers of a few words, GMP spends more on each call than on its arithmetic. Those are cut
//! into 56-bit digits here, and multiplied in machine words.

use super::pool;
use rug::{Integer, integer::Order};

const DIGIT_BITS: usize = 56;
const DIGIT_MASK: i64 = (1 << DIGIT_BITS) - 1;
/// Beyond this many digits GMP is the faster.
const MAX_DIGITS: usize = 5;
/// Longer lists are left to GMP, so that the products in one place sum to less than 2^126.
const MAX_TERMS: usize = 3000;
const _: () = assert!(((MAX_TERMS * MAX_DIGITS) as u128) << (2 * DIGIT_BITS) < 1 << 126);
/// With fewer rows, cutting and joining cost more than they save.
const MIN_ROWS: usize = 6;

/// The sum over i, and j below `kept[i]`, of `left[i]` `right[j]` t^(i+j). It has at least one term.
pub fn product(left: &[Integer], right: &[Integer], kept: &[usize]) -> Vec<Integer> {
    let length = kept
        .iter()
        .enumerate()
        .map(|(i, &kept)| if kept > 0 { i + kept } else { 1 })
        .max()
        .unwrap_or(1);
    let in_words = || Some(in_words(&Digits::of(left)?, &Digits::of(right)?, kept, length));
    (left.len() >= MIN_ROWS)
        .then(in_words)
        .flatten()
        .unwrap_or_else(|| in_integers(left, right, kept, length))
}

fn in_integers(left: &[Integer], right: &[Integer], kept: &[usize], length: usize) -> Vec<Integer> {
    let mut terms = (0..length).map(|_| pool::integer(0)).collect::<Vec<_>>();
    for (i, (left, &kept)) in left.iter().zip(kept).enumerate() {
        for (term, right) in terms.iter_mut().skip(i).zip(&right[..kept]) {
            *term += left * right;
        }
    }
    terms
}

/// For each j below `count`, the sum over i of `long[i + j]` `short[i]`.
pub fn correlation(long: &[Integer], short: &[Integer], count: usize) -> Vec<Integer> {
    let digits = || Digits::of(long).zip(Digits::of(short));
    let Some((long, short)) = (count >= MIN_ROWS).then(digits).flatten() else {
        let sum =
            |j| long.iter().skip(j).zip(short).fold(pool::integer(0), |sum, (x, y)| sum + x * y);
        return (0..count).map(sum).collect();
    };
    let sum = |j| {
        long.sum_with(&short, |long, short| dot(long.get(j..).unwrap_or_default(), short.iter()))
    };
    (0..count).map(sum).collect()
}

#[inline]
fn dot<'a>(left: &[i64], right: impl Iterator<Item = &'a i64>) -> i128 {
    left.iter().zip(right).fold(0, |sum, (&x, &y)| sum.wrapping_add(i128::from(x) * i128::from(y)))
}

/// For each place, that digit of each term with the term's sign, up to the last that is not zero.
/// A product of two digits is below 2^112, so the sum for one place of a product fits in an `i128`.
#[derive(Default)]
struct Digits {
    places: [Vec<i64>; MAX_DIGITS],
    count: usize,
}

impl Digits {
    /// None if a term is too long.
    fn of(terms: &[Integer]) -> Option<Self> {
        let mut digits = Self::default();
        terms.iter().try_for_each(|term| digits.push(term)).map(|()| digits)
    }

    fn used(&self) -> &[Vec<i64>] {
        &self.places[..self.places.iter().take_while(|digits| !digits.is_empty()).count()]
    }

    /// A bilinear sum, given what it is for each pair of places.
    #[inline]
    fn sum_with(&self, other: &Self, sum: impl Fn(&[i64], &[i64]) -> i128) -> Integer {
        let (own, theirs) = (self.used(), other.used());
        let mut sums = [0i128; 2 * MAX_DIGITS];
        for (i, own) in own.iter().enumerate() {
            theirs.iter().enumerate().for_each(|(j, theirs)| sums[i + j] += sum(own, theirs));
        }
        joined(sums.into_iter().take(own.len() + theirs.len()))
    }

    fn push(&mut self, term: &Integer) -> Option<()> {
        let limbs = term.as_limbs();
        let mut words = [0u64; 6];
        (self.count < MAX_TERMS).then_some(())?;
        for (word, limb) in words[..5].get_mut(..limbs.len())?.iter_mut().zip(limbs) {
            *word = u64::from_ne_bytes(limb.to_ne_bytes()[..].try_into().ok()?);
        }
        let length = words
            .iter()
            .rposition(|&word| word != 0)
            .map_or(0, |top| 64 * top + 1 + words[top].ilog2() as usize);
        for (place, digits) in
            self.places.get_mut(..length.div_ceil(DIGIT_BITS))?.iter_mut().enumerate()
        {
            let (word, bit) = (place * DIGIT_BITS / 64, place * DIGIT_BITS % 64);
            let digit = ((u128::from(words[word + 1]) << 64 | u128::from(words[word])) >> bit)
                as i64
                & DIGIT_MASK;
            if digits.capacity() == 0 {
                digits.reserve(128);
            }
            digits.resize(self.count, 0);
            digits.push(if term.is_negative() { -digit } else { digit });
        }
        self.count += 1;
        Some(())
    }
}

/// A growing list of terms y, and the sum over j >= 1 of `weights[j]` y_(k-j) for the next index k.
pub struct Recurrence<'a> {
    weights: &'a [Integer],
    pub terms: Vec<Integer>,
    /// Of the weights from j = 1 on, and of the terms, while both are short.
    digits: Option<[Digits; 2]>,
}

impl<'a> Recurrence<'a> {
    pub fn new(weights: &'a [Integer]) -> Self {
        let digits = (weights.len() >= MIN_ROWS).then(|| Digits::of(&weights[1..])).flatten();
        Self {
            weights,
            terms: Vec::new(),
            digits: digits.map(|weights| [weights, Digits::default()]),
        }
    }

    pub fn push(&mut self, term: Integer) {
        self.digits.take_if(|[_, terms]| terms.push(&term).is_none());
        self.terms.push(term);
    }

    pub fn next_sum(&self) -> Integer {
        let Some([weights, terms]) = &self.digits else {
            let products = self.weights[1..].iter().zip(self.terms.iter().rev());
            return products.fold(pool::integer(0), |sum, (weight, term)| sum + weight * term);
        };
        weights.sum_with(terms, |weights, digits| {
            dot(weights.get(terms.count - digits.len()..).unwrap_or_default(), digits.iter().rev())
        })
    }
}

fn in_words(left: &Digits, right: &Digits, kept: &[usize], length: usize) -> Vec<Integer> {
    let mut sums = vec![0i128; (left.used().len() + right.used().len()) * length];
    for (left_place, left) in left.used().iter().enumerate() {
        for (right_place, right) in right.used().iter().enumerate() {
            let place = &mut sums[(left_place + right_place) * length..][..length];
            for (i, (&left, &kept)) in
                left.iter().zip(kept).enumerate().filter(|(_, (_, kept))| **kept > 0)
            {
                for (sum, &right) in place[i..i + kept].iter_mut().zip(right) {
                    *sum = sum.wrapping_add(i128::from(left) * i128::from(right));
                }
            }
        }
    }
    (0..length).map(|k| joined(sums.iter().skip(k).step_by(length).copied())).collect()
}

/// The sum of `sums[place]` 2^(56 place).
#[inline]
fn joined(sums: impl Iterator<Item = i128>) -> Integer {
    // Carrying gives two's complement; the last carry has at most 72 bits.
    let mut bytes = [0u8; 96];
    let mut carry = 0i128;
    let mut end = 0;
    for sum in sums {
        carry += sum;
        bytes[end..end + 8].copy_from_slice(&(carry as u64).to_le_bytes());
        carry >>= DIGIT_BITS;
        end += DIGIT_BITS / 8;
    }
    bytes[end..end + 16].copy_from_slice(&carry.to_le_bytes());
    // A negative number is minus its complement, less one.
    let sign = (carry >> 127) as u64;
    let mut add_one = carry < 0;
    let mut words = [0u64; 12];
    for (word, bytes) in words.iter_mut().zip(bytes[..end + 16].as_chunks().0) {
        (*word, add_one) = (u64::from_le_bytes(*bytes) ^ sign).overflowing_add(add_one.into());
    }
    let mut size = pool::spare();
    size.assign_digits(&words[..(end + 16) / 8], Order::Lsf);
    if carry < 0 { -size } else { size }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn terms() -> impl Strategy<Value = Vec<Integer>> {
        let word = prop_oneof![Just(0), Just(u64::MAX), any::<u64>()];
        let term = (prop::collection::vec(word, 5), 40..324u32, any::<bool>()).prop_map(
            |(words, shift, negative)| {
                (Integer::from_digits(&words, Order::Lsf) >> shift) * if negative { -1 } else { 1 }
            },
        );
        prop::collection::vec(term, 1..30)
    }

    proptest! {
        #![proptest_config(crate::testing::config(1000))]

        #[test]
        fn words_and_gmp_give_the_same_product(left in terms(), right in terms(), cuts in prop::collection::vec(0..40usize, 30)) {
            let kept: Vec<usize> = cuts[..left.len()].iter().map(|&cut| cut.min(right.len())).collect();
            let length = left.len() + right.len();
            let words = in_words(&Digits::of(&left).unwrap(), &Digits::of(&right).unwrap(), &kept, length);
            prop_assert_eq!(words, in_integers(&left, &right, &kept, length));
        }

        #[test]
        fn a_correlation_sums_as_gmp_does(long in terms(), short in terms(), count in 0..40usize) {
            let sum = |j| long.iter().skip(j).zip(&short).map(|(a, b)| Integer::from(a * b)).sum();
            prop_assert_eq!(correlation(&long, &short, count), (0..count).map(sum).collect::<Vec<Integer>>());
        }

        #[test]
        fn a_recurrence_sums_as_gmp_does(weights in terms(), mut terms in terms(), long in 0..60usize) {
            terms.iter_mut().skip(long).for_each(|term| *term <<= 70);
            let mut recurrence = Recurrence::new(&weights);
            for (k, term) in terms.iter().enumerate() {
                recurrence.push(term.clone());
                let products = weights[1..].iter().zip(terms[..=k].iter().rev()).map(|(a, b)| Integer::from(a * b));
                prop_assert_eq!(recurrence.next_sum(), products.sum::<Integer>());
            }
        }
    }
}
