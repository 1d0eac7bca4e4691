//! The functions of N in which the kernels are rational. To add one, give it a line in `ARGUMENTS`.

use super::harmonic_sums::{HarmonicSums, Real};
use crate::{
    Result,
    number::{Complex, Interval, Number, PowerBound},
};

#[derive(Debug, Clone, Copy)]
pub enum Argument {
    /// 1/N.
    Inverse,
    /// S_k(N).
    Sum(u32),
    /// S_k(N/2), for k from 2.
    HalfSum(u32),
    /// S_{-2,1}(N), continued from even N.
    Alternating,
    /// zeta(k).
    Zeta(u32),
}

pub const ARGUMENTS: [(&str, Argument); 10] = [
    ("z", Argument::Inverse),
    ("S1", Argument::Sum(1)),
    ("S2", Argument::Sum(2)),
    ("S3", Argument::Sum(3)),
    ("S4", Argument::Sum(4)),
    ("S2half", Argument::HalfSum(2)),
    ("S3half", Argument::HalfSum(3)),
    ("Sm21", Argument::Alternating),
    ("zeta2", Argument::Zeta(2)),
    ("zeta3", Argument::Zeta(3)),
];

/// Where ln |N| is at least this and |arg N| <= 5 pi/6, the arguments have their asymptotic forms.
pub const ASYMPTOTIC_LOG: f64 = 17.0;
/// There N/2 lies d >= 2^22 from the negative axis. So S1 is within 1/d of ln N + gamma, S_k for k >= 2
/// within pi/d + 1/d² of its limit, and the alternating sum within 58 d^(-3/2), by its remainder after one term.
const ASYMPTOTIC_ERROR: f64 = 1.0 / (1 << 20) as f64;
/// `far_arguments` holds where ln |N|, and so Re S1, is at least 2^this.
pub const FAR_S1_BITS: i32 = 10;
/// There |Im S1| is within `ASYMPTOTIC_ERROR` of |arg N|, and so below this.
const FAR_IMAGINARY: f64 = 3.0;

impl<R: Real> HarmonicSums<R> {
    /// `ARGUMENTS` at `n`, with remainders of about 2^-`bits`.
    pub fn arguments(&self, n: &Complex<R>, bits: u32) -> Result<Vec<Complex<R>>> {
        let sums = self.sums(n, bits)?;
        let half_sums = self.sums(&n.scaled(&n.re.whole(2).recip()?)?, bits)?;
        let of_weight = |sums: &[Complex<R>], k: u32| sums[k as usize - 1].clone();
        let value = |(_, argument): &(&str, Argument)| match *argument {
            Argument::Inverse => n.recip(),
            Argument::Sum(k) => Ok(of_weight(&sums, k)),
            Argument::HalfSum(k) => Ok(of_weight(&half_sums, k)),
            Argument::Alternating => self.alternating(n, &of_weight(&sums, 1), bits),
            Argument::Zeta(k) => Ok(Complex { re: self.zeta(k).clone(), im: n.re.whole(0) }),
        };
        ARGUMENTS.iter().map(value).collect()
    }
}

impl HarmonicSums<Interval> {
    /// `ARGUMENTS` with this `s1`, and the others near their limits, in a type made `from` intervals.
    fn near_limits<T: Clone>(
        &self,
        s1: Complex<T>,
        from: impl Fn(Interval) -> T,
    ) -> Vec<Complex<T>> {
        let error = self.alternating_limit.like(ASYMPTOTIC_ERROR).symmetric();
        let near = |limit: &Interval| Complex { re: from(limit + &error), im: from(error.clone()) };
        let bound = |(_, argument): &(&str, Argument)| match *argument {
            Argument::Inverse => near(&error.like(0.0)),
            Argument::Sum(1) => s1.clone(),
            Argument::Sum(k) | Argument::HalfSum(k) | Argument::Zeta(k) => near(self.zeta(k)),
            Argument::Alternating => near(&self.alternating_limit),
        };
        ARGUMENTS.iter().map(bound).collect()
    }

    /// `ARGUMENTS` for ln N in `log`, whose real part is at least `ASYMPTOTIC_LOG`.
    pub fn asymptotic_arguments(&self, log: Complex<Interval>) -> Vec<Complex<Interval>> {
        assert!(*log.re.lo() >= ASYMPTOTIC_LOG, "the forms hold only that far out");
        let error = log.re.like(ASYMPTOTIC_ERROR).symmetric();
        let gamma = Interval::of(error.precision(), rug::float::Constant::Euler);
        self.near_limits(Complex { re: log.re + gamma + &error, im: log.im + error }, |it| it)
    }

    /// `ARGUMENTS` for all N with ln |N| >= 2^`FAR_S1_BITS`, as bounds in powers of 1/Re S1.
    pub fn far_arguments(&self) -> Result<Vec<Complex<PowerBound>>> {
        let height = self.alternating_limit.like(FAR_IMAGINARY).symmetric();
        let inverse_s1 = PowerBound::variable(height.precision(), -FAR_S1_BITS);
        let s1 = Complex { re: inverse_s1.recip()?, im: inverse_s1.within(height) };
        Ok(self.near_limits(s1, |range| inverse_s1.within(range)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use rug::Rational;

    #[test]
    fn whole_arguments_give_the_finite_sums() {
        let n = Complex::real(Interval::of(300, 4));
        let arguments = HarmonicSums::new(300, Interval::clone).arguments(&n, 250).unwrap();
        let sum = |k: u32, n: u32| (1..=n).map(|j| Rational::from((1, j.pow(k)))).sum();
        for (value, (name, argument)) in arguments.iter().zip(ARGUMENTS) {
            let exact: Rational = match argument {
                Argument::Inverse => (1, 4).into(),
                Argument::Sum(k) => sum(k, 4),
                Argument::HalfSum(k) => sum(k, 2),
                // -1 + (3/2)/4 - (11/6)/9 + (25/12)/16.
                Argument::Alternating => (-1207, 1728).into(),
                Argument::Zeta(_) => continue,
            };
            assert!(value.re.contains(&exact) && value.im.contains_zero(), "{name}");
            assert!(value.re.width() < 1e-72, "{name}");
        }
    }

    fn at(size: f64, angle: f64) -> Complex<Interval> {
        Complex {
            re: Interval::of(160, size * angle.cos()),
            im: Interval::of(160, size * angle.sin()),
        }
    }

    #[test]
    fn the_asymptotic_forms_hold_where_they_begin() {
        let sums = HarmonicSums::new(160, Interval::clone);
        for angle in [0.0, 1.5, 2.617] {
            let n = at(1.001 * ASYMPTOTIC_LOG.exp(), angle);
            let values = sums.arguments(&n, 60).unwrap();
            let forms = sums.asymptotic_arguments(n.logarithm().unwrap());
            for ((value, form), (name, _)) in values.iter().zip(forms).zip(ARGUMENTS) {
                assert!(form.re.overlaps(&value.re) && form.im.overlaps(&value.im), "{name}");
            }
        }
    }

    #[test]
    fn the_far_bounds_hold_s1_on_the_edge_of_a_sector() {
        let sums = HarmonicSums::new(160, Interval::clone);
        let place = ARGUMENTS.iter().position(|(name, _)| *name == "S1").unwrap();
        let size = Interval::of(160, 1 << FAR_S1_BITS).exp().unwrap();
        let s1 = &sums.arguments(&at(1.0, 2.617).scaled(&size).unwrap(), 60).unwrap()[place];
        let bound = &sums.far_arguments().unwrap()[place];
        assert!(bound.im.factor().overlaps(&s1.im) && s1.re.lo() > bound.re.size_at_edge().hi());
    }

    proptest! {
        #![proptest_config(crate::testing::config(200))]

        #[test]
        fn few_bits_hold_many(size in -1.0..12.0f64, angle in 0.0..2.8f64, bits in 1..40u32) {
            let sums = HarmonicSums::new(160, Interval::clone);
            let [rough, fine] = [bits, 100].map(|bits| sums.arguments(&at(size.exp(), angle), bits).unwrap());
            for (rough, fine) in rough.iter().zip(&fine) {
                prop_assert!(rough.re.overlaps(&fine.re) && rough.im.overlaps(&fine.im));
                prop_assert!(rough.re.width() < 16.0 * 0.5f64.powi(bits as i32) && fine.im.width() < 1e-28);
            }
        }
    }
}
