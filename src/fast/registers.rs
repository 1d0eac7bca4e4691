//! The innermost kernels of the sum over shifts, in explicit vector registers: the compiler does
//! badly with them as plain loops. No lane depends on another, so the results are the same for
//! every width of register.

use super::basis::{Lanes, N};
use pulp::Simd;

/// The doubles in the widest register.
pub const WIDE: usize = 8;
pub type Eight = [f64; WIDE];

/// For each of the three bits of a number below 8, all ones in the lanes whose number has it.
const BITS: [[u64; WIDE]; 3] = {
    const ON: u64 = u64::MAX;
    [[0, ON, 0, ON, 0, ON, 0, ON], [0, 0, ON, ON, 0, 0, ON, ON], [0, 0, 0, 0, ON, ON, ON, ON]]
};

/// `weight` t^n in lane n.
#[inline(always)]
pub fn powers<S: Simd>(simd: S, weight: f64, t: f64) -> Lanes {
    let mut powers = [0.0; N];
    let (low, high) = S::as_mut_simd_f64s(&mut powers).0.split_at_mut(WIDE / S::F64_LANES);
    for (i, (low, high)) in low.iter_mut().zip(high).enumerate() {
        let mut square = simd.splat_f64s(t);
        *low = simd.splat_f64s(weight);
        for bit in &BITS {
            let mask = simd.transmute_f64s_u64s(S::as_simd_u64s(bit).0[i]);
            let one = simd.and_f64s(simd.not_f64s(mask), simd.splat_f64s(1.0));
            *low = simd.mul_f64s(*low, simd.or_f64s(simd.and_f64s(mask, square), one));
            square = simd.mul_f64s(square, square);
        }
        *high = simd.mul_f64s(*low, square);
    }
    powers
}

/// Adds `a` times `b` to `sums`, whose length is a multiple of 8.
#[inline(always)]
pub fn add_products<S: Simd>(simd: S, sums: &mut [f64], a: &[f64], b: &[f64]) {
    let (a, b) = (S::as_simd_f64s(a).0, S::as_simd_f64s(b).0);
    for (i, sum) in S::as_mut_simd_f64s(sums).0.iter_mut().enumerate() {
        *sum = simd.mul_add_f64s(a[i], b[i], *sum);
    }
}

/// Adds `factor` times `values` to `sums`, likewise.
#[inline(always)]
pub fn add_multiple<S: Simd>(simd: S, sums: &mut [f64], factor: f64, values: &[f64]) {
    let (factor, values) = (simd.splat_f64s(factor), S::as_simd_f64s(values).0);
    for (i, sum) in S::as_mut_simd_f64s(sums).0.iter_mut().enumerate() {
        *sum = simd.mul_add_f64s(factor, values[i], *sum);
    }
}

/// A polynomial at eight points, by Horner's rule in t⁴ on four parts.
#[inline(always)]
pub fn polynomial<S: Simd>(simd: S, powers: &Lanes, t: &Eight) -> Eight {
    let mut values = [0.0; WIDE];
    for (value, &t) in S::as_mut_simd_f64s(&mut values).0.iter_mut().zip(S::as_simd_f64s(t).0) {
        let t2 = simd.mul_f64s(t, t);
        let (t4, mut parts) = (simd.mul_f64s(t2, t2), [t; 4]);
        for (n, part) in parts.iter_mut().enumerate() {
            *part = simd.splat_f64s(powers[n + 12]);
            for lower in [n + 8, n + 4, n] {
                *part = simd.mul_add_f64s(*part, t4, simd.splat_f64s(powers[lower]));
            }
        }
        let odd = simd.mul_add_f64s(parts[3], t2, parts[1]);
        *value = simd.mul_add_f64s(odd, t, simd.mul_add_f64s(parts[2], t2, parts[0]));
    }
    values
}

/// `v` less each shift, raised to `least`; and how many were above `limit`.
#[inline(always)]
pub fn differences<S: Simd>(
    simd: S,
    v: f64,
    shifts: &Eight,
    limit: f64,
    least: f64,
) -> (Eight, usize) {
    let (mut raised, mut count) = ([0.0; WIDE], 0);
    for (raised, &shift) in
        S::as_mut_simd_f64s(&mut raised).0.iter_mut().zip(S::as_simd_f64s(shifts).0)
    {
        let difference = simd.sub_f64s(simd.splat_f64s(v), shift);
        *raised = simd.max_f64s(difference, simd.splat_f64s(least));
        // pulp 0.22's `first_true_m64s` counts from the wrong end with AVX-512, so the mask is read
        // here. It has a bit or a whole word for each lane.
        count += match pulp::bytemuck::bytes_of(
            &simd.greater_than_f64s(difference, simd.splat_f64s(limit)),
        ) {
            [bits] => bits.count_ones(),
            words => words
                .as_chunks()
                .0
                .iter()
                .map(|word| (u64::from_ne_bytes(*word) >> 63) as u32)
                .sum(),
        };
    }
    (raised, count as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHIFTS: Eight = [0.0, 0.1, 0.2, 0.4, 0.5, 0.75, 2.0, f64::INFINITY];

    struct Sample;

    impl pulp::WithSimd for Sample {
        type Output = (Lanes, Eight, usize);

        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
            let (mut sums, first) = ([1.0; N], powers(simd, 0.3, -0.9));
            add_products(simd, &mut sums, &first, &powers(simd, 7.0, 1.1));
            add_multiple(simd, &mut sums, 0.7, &first);
            let (t, count) = differences(simd, 1.0, &SHIFTS, 0.25, -0.5);
            (sums, polynomial(simd, &first, &t), count)
        }
    }

    #[test]
    fn every_width_of_register_gives_the_same_bits() {
        let single @ (sums, values, count) = pulp::Scalar.vectorize(Sample);
        assert_eq!(pulp::Arch::new().dispatch(Sample), single);
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = pulp::x86::V3::try_new() {
            assert_eq!(Simd::vectorize(avx2, Sample), single);
        }
        assert_eq!(count, 5);
        for (n, sum) in (0..).zip(sums) {
            let expected = 1.0 + 2.1 * (-0.99f64).powi(n) + 0.21 * (-0.9f64).powi(n);
            assert!((sum - expected).abs() < 1e-14, "lane {n}");
        }
        for (value, shift) in values.into_iter().zip(SHIFTS) {
            let ratio = -0.9 * (1.0 - shift).max(-0.5);
            assert!((value - 0.3 * (1.0 - ratio.powi(16)) / (1.0 - ratio)).abs() < 1e-15);
        }
    }
}
