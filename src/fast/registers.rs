//! The innermost kernels of the sum over shifts, in explicit vector registers: the compiler does
//! badly with them as plain loops. No lane depends on another, so the results are the same for
//! every width of register.

use super::basis::{Lanes, N};
use pulp::Simd;

/// For each of the three bits of a number below 8, all ones in the lanes whose number has it.
const BITS: [[u64; 8]; 3] = {
    const ON: u64 = u64::MAX;
    [[0, ON, 0, ON, 0, ON, 0, ON], [0, 0, ON, ON, 0, 0, ON, ON], [0, 0, 0, 0, ON, ON, ON, ON]]
};

/// `weight` t^n in lane n.
#[inline(always)]
pub fn powers<S: Simd>(simd: S, weight: f64, t: f64) -> Lanes {
    let mut powers = [0.0; N];
    let (low, high) = S::as_mut_simd_f64s(&mut powers).0.split_at_mut(N / 2 / S::F64_LANES);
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

#[cfg(test)]
mod tests {
    use super::*;

    struct Sample;

    impl pulp::WithSimd for Sample {
        type Output = Lanes;

        #[inline(always)]
        fn with_simd<S: Simd>(self, simd: S) -> Lanes {
            let (mut sums, first) = ([1.0; N], powers(simd, 0.3, -0.9));
            add_products(simd, &mut sums, &first, &powers(simd, 7.0, 1.1));
            add_multiple(simd, &mut sums, 0.7, &first);
            sums
        }
    }

    #[test]
    fn registers_give_the_bits_of_single_lanes() {
        let single = pulp::Scalar.vectorize(Sample);
        assert_eq!(pulp::Arch::new().dispatch(Sample), single);
        for (n, sum) in (0..).zip(single) {
            let expected = 1.0 + 2.1 * (-0.99f64).powi(n) + 0.21 * (-0.9f64).powi(n);
            assert!((sum - expected).abs() < 1e-14, "lane {n}");
        }
    }
}
