//! exp and ln of a double without branches or tables, so that a loop over them is vectorised.
//!
//! They are checked against MPFR: `exp_m1` to 1.5 units in the last place, and the others to 1.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

/// ln 2 less its nearest double.
const LN_2_LOW: f64 = 2.319_046_813_846_299_6e-17;
/// Adding this rounds to a whole number, which is then in the low bits.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

/// 1/n! from n = 2, which is enough for |r| <= (ln 2)/2.
const EXP_SERIES: [f64; 12] = {
    let (mut series, mut factorial, mut n) = ([0.0; 12], 1.0, 0);
    while n < series.len() {
        factorial *= (n + 2) as f64;
        series[n] = 1.0 / factorial;
        n += 1;
    }
    series
};

/// (2 artanh(s) - 2 s)/s³ in powers of s², enough for |s| <= 3 - sqrt 8.
const ARTANH_SERIES: [f64; 10] = {
    let (mut series, mut n) = ([0.0; 10], 0);
    while n < series.len() {
        series[n] = 2.0 / (2 * n + 3) as f64;
        n += 1;
    }
    series
};

/// Horner's rule in t², on the even and the odd powers side by side.
#[inline(always)]
fn polynomial(powers: &[f64], t: f64) -> f64 {
    let (mut even, mut odd) = (powers[powers.len() - 2], powers[powers.len() - 1]);
    for pair in powers.as_chunks::<2>().0.iter().rev().skip(1) {
        (even, odd) = (even.mul_add(t * t, pair[0]), odd.mul_add(t * t, pair[1]));
    }
    odd.mul_add(t, even)
}

/// 2^k for a whole k from -1022 to 1023.
#[inline(always)]
fn power_of_two(k: f64) -> f64 {
    f64::from_bits((k + (ROUNDER + 1023.0)).to_bits() << 52)
}

/// k, r and a smaller rest, with exp(x) = 2^k (1 + r + rest).
#[inline(always)]
fn reduced(x: f64) -> [f64; 3] {
    let k = x.mul_add(LOG2_E, ROUNDER) - ROUNDER;
    let r = k.mul_add(-LN_2, x); // Exact.
    let rest = r * r * polynomial(&EXP_SERIES, r);
    [k, r, (k * -LN_2_LOW).mul_add(1.0 + r + rest, rest)]
}

/// `value` 2^k, in two steps so that it can overflow or be subnormal.
#[inline(always)]
fn scaled(value: f64, k: f64) -> f64 {
    let half = k.mul_add(0.5, ROUNDER) - ROUNDER;
    value * power_of_two(half) * power_of_two(k - half)
}

#[inline(always)]
pub fn exp(x: f64) -> f64 {
    let [k, r, rest] = reduced(x.clamp(-750.0, 750.0));
    scaled(1.0 + (r + rest), k)
}

#[inline(always)]
pub fn exp_m1(x: f64) -> f64 {
    let [k, r, rest] = reduced(x.clamp(-50.0, 750.0));
    let one = power_of_two(-k.min(100.0));
    scaled(1.0 - one + r + rest, k)
}

/// ln(`x` 2^`scale`) + `small`, for a normal, positive `x`.
#[inline(always)]
pub fn ln_of_normal(x: f64, scale: f64, small: f64) -> f64 {
    // x = 2^k (1 + f), with 1 + f between 1/sqrt 2 and sqrt 2.
    let exponent = x.to_bits().wrapping_add(1f64.to_bits() - FRAC_1_SQRT_2.to_bits()) >> 52;
    let k = f64::from_bits(ROUNDER.to_bits() | exponent) - (ROUNDER + 1023.0 - scale);
    let f = f64::from_bits(x.to_bits().wrapping_sub(exponent.wrapping_sub(1023) << 52)) - 1.0;
    // ln(1 + f) = 2 artanh(s), and 2 s = f - f²/2 + s f²/2.
    let (s, square) = (f / (2.0 + f), 0.5 * f * f);
    let series = (s * s).mul_add(polynomial(&ARTANH_SERIES, s * s), square);
    k.mul_add(LN_2, f - (square - s.mul_add(series, k.mul_add(LN_2_LOW, small))))
}

/// ln(`x` + `low`), for a `low` below the rounding of an `x` near 1. NaN unless `x` is positive.
#[inline(always)]
pub fn ln_of_sum(x: f64, low: f64) -> f64 {
    let raise = if x < f64::MIN_POSITIVE { 54.0 } else { 0.0 };
    let ln = ln_of_normal(x * power_of_two(raise), -raise, low / x);
    match x {
        f64::INFINITY => x,
        _ if x > 0.0 => ln,
        _ => f64::NAN,
    }
}

#[cfg(test)]
mod tests {
    use crate::{number::Number, testing::config};
    use proptest::prelude::*;
    use rug::Float;

    /// The error of `found` in units of the last place of the `exact` function at `x`.
    fn units(found: crate::Result<[f64; 1]>, exact: fn(Float) -> Float, x: f64) -> f64 {
        let (exact, [found]) = (exact(Float::with_val(200, x)), found.unwrap());
        let nearest = exact.to_f64();
        if nearest.is_infinite() {
            return if found == nearest { 0.0 } else { f64::INFINITY };
        }
        ((exact - found).abs() / (nearest.abs().next_up() - nearest.abs())).to_f64()
    }

    fn argument() -> impl Strategy<Value = f64> {
        prop_oneof![-0.5..0.5, -3.0..3.0, -45.0..45.0, -760.0..760.0, any::<f64>()]
    }

    proptest! {
        #![proptest_config(config(30_000))]

        #[test]
        fn exponentials_are_within_their_last_place(x in argument()) {
            prop_assert!(units([x].exp(), Float::exp, x) <= 1.0);
            prop_assert!(units([x].exp_m1(), Float::exp_m1, x) <= 1.5);
        }

        #[test]
        fn logarithms_are_within_their_last_place(x in argument()) {
            prop_assert!(x == 0.0 || units([x.abs()].ln(), Float::ln, x.abs()) <= 1.0);
            prop_assert!(x.abs() >= 0.5 || units([1.0 + x].ln_given(&[x]), Float::ln_1p, x) <= 1.0);
        }
    }

    #[test]
    fn the_ends_of_the_range_are_right_and_what_is_undefined_stays_so() {
        let [infinity, nan] = [f64::INFINITY, f64::NAN];
        assert_eq!([-infinity, 0.0, infinity].exp().unwrap(), [0.0, 1.0, infinity]);
        assert_eq!([-infinity, 0.0, infinity].exp_m1().unwrap(), [-1.0, 0.0, infinity]);
        assert_eq!([1.0, infinity].ln().unwrap(), [0.0, infinity]);
        let undefined = [[nan].exp(), [-nan].exp_m1(), [nan].ln(), [0.0].ln(), [-1.0].ln()];
        assert!(undefined.into_iter().all(|value| value.unwrap()[0].is_nan()));
    }
}
