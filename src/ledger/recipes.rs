//! The paper's numerical formulas taken to the letter, apart from the library's own numerics: its
//! fits (56), (57) and (59), the series (45), and the approximation (9).

use super::measure::interval;
use crate::{
    Error, Result,
    number::{Interval, Number},
};

/// For each power of ln(1/x), the coefficients of the powers of ln Q².
pub type Coefficients = [&'static [&'static str]; 3];

pub const EQ_56: Coefficients = [
    &["-2.94", "-0.359", "-0.101"],
    &["0.594", "-0.0792", "-0.000578"],
    &["0.168", "0.138", "0.0169"],
];
pub const EQ_59: Coefficients = [
    &["-2.65", "-0.367", "0.146", "-0.0321", "0.00160"],
    &["0.584", "0.0416", "-0.0666", "0.0101", "-0.000490"],
    &["0.155", "0.123", "-0.0121", "0.00270", "-0.000111"],
];
/// Where Eq. (57) takes over from Eq. (56).
const X_G: &str = "0.06";
const MASSES: [&str; 2] = ["1.3", "4.5"];
/// The terms of Eq. (45) beyond this order weigh less than 1e-7 in all.
const LAST_ORDER: i32 = 100;

/// Eq. (56) or (59) at one Q²: a parabola in v = ln(1/x).
pub struct PrintedFit([Interval; 3]);

impl PrintedFit {
    pub fn new(coefficients: &Coefficients, q2: &Interval) -> Result<Self> {
        let t = q2.ln()?;
        Ok(Self(
            coefficients.map(|row| {
                row.iter().rev().fold(interval("0"), |sum, c| &(&sum * &t) + &interval(c))
            }),
        ))
    }

    pub fn at(&self, x: &Interval) -> Result<Interval> {
        let ([c0, c1, c2], v) = (&self.0, -&x.ln()?);
        Ok(c0 + &(&v * &(c1 + &(&v * c2))))
    }

    pub fn approximately(&self, x: f64) -> Result<f64> {
        Ok(self.at(&self.0[0].like(x))?.approximate())
    }

    /// The rho of Eq. (57) that matches the slope at x_G.
    fn rho(&self) -> Result<Interval> {
        let ([_, c1, c2], join) = (&self.0, interval(X_G));
        let slope = &(&(c2 + c2) * &join.ln()?) - c1;
        let from_power = (&interval("3") * &join).divided_by(&(&interval("1") - &join))?;
        Ok(&slope.divided_by(&self.at(&join)?)? + &from_power)
    }

    /// As `extended`, for sampling.
    pub fn in_doubles(&self) -> Result<impl Fn(f64) -> f64 + use<>> {
        let [c0, c1, c2] = self.0.each_ref().map(Interval::approximate);
        let (join, rho) = (interval(X_G).approximate(), self.rho()?.approximate());
        Ok(move |x: f64| {
            let (v, above) = (-x.min(join).ln(), x.max(join));
            let tail = (above / join).powf(rho) * ((1.0 - above) / (1.0 - join)).powi(3);
            (c0 + v * (c1 + v * c2)) * tail
        })
    }

    /// This below x_G, Eq. (57) above it, and zero beyond x = 1.
    pub fn extended(&self, x: &Interval) -> Result<Interval> {
        let (join, one) = (interval(X_G), interval("1"));
        let (past_join, rest) = (x - &join, &one - x);
        if past_join.is_negative() {
            return self.at(x);
        } else if rest.is_negative() {
            return Ok(interval("0"));
        } else if !past_join.is_positive() || !rest.is_positive() {
            return Err(Error::Undecided("a point lies on a join of Eq. (57)".into()));
        }
        let (power, fall) =
            (x.divided_by(&join)?.pow(&self.rho()?)?, rest.divided_by(&(&one - &join))?);
        Ok(&(&self.at(&join)? * &power) * &(&fall * &(&fall * &fall)))
    }
}

/// G by Eq. (44) from the H3 of Eqs. (56) and (57), enclosed. It is meant for few terms.
pub fn gluon_from_eq_57(x: &Interval, q2: &Interval) -> Result<Interval> {
    if (&interval("1") - x).is_negative() {
        return Ok(interval("0"));
    }
    let mut gluon = PrintedFit::new(&EQ_56, q2)?.extended(x)?;
    for (mass, share) in MASSES.into_iter().zip(["1.5", "6"]) {
        let pair = &interval("2") * &interval(mass);
        let eta = &interval("1") + &(&pair * &pair).divided_by(q2)?;
        let shifted = gluon_from_eq_57(&(&eta * x), q2)?;
        gluon = &gluon - &shifted.divided_by(&(&interval(share) * &eta))?;
    }
    Ok(gluon)
}

/// eta_c and eta_b.
pub fn etas(q2: f64) -> [f64; 2] {
    MASSES.map(|mass| 1.0 + 4.0 * interval(mass).approximate().powi(2) / q2)
}

/// The inverse of 1 + alpha T_c + beta T_b, by Eq. (45), on a function that vanishes beyond x = 1.
pub fn series_45(function: impl Fn(f64) -> Result<f64>, x: f64, q2: f64) -> Result<f64> {
    let [charm, bottom] = etas(q2);
    let (alpha, beta, mut sum) = (2.0 / (3.0 * charm), 1.0 / (6.0 * bottom), 0.0);
    for n in 0..=LAST_ORDER {
        let (mut weight, mut at) = ((-alpha).powi(n), x * charm.powi(n));
        for k in 0..=n {
            if at >= 1.0 {
                break;
            }
            sum += if weight.abs() > 1e-11 { weight * function(at)? } else { 0.0 };
            weight *= beta / alpha * f64::from(n - k) / f64::from(k + 1);
            at *= bottom / charm;
        }
    }
    Ok(sum)
}

/// What Eq. (9) adds to `f2`, if its b term has 1/(6 `eta`).
pub fn shift_by_eq_9(f2: impl Fn(f64) -> Result<f64>, eta: f64, x: f64, q2: f64) -> Result<f64> {
    let [charm, bottom] = etas(q2);
    let f2 = |x: f64| if x < 1.0 { f2(x) } else { Ok(0.0) };
    let bracket = |x: f64| {
        let term = |eta: f64| Ok::<_, Error>(f2(eta * eta * x)? / eta - f2(eta * x)?);
        Ok(2.0 / (3.0 * charm) * term(charm)? + term(bottom)? / (6.0 * eta))
    };
    series_45(bracket, x, q2)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eq_57_continues_the_value_and_the_slope_of_eq_56() {
        let fit = PrintedFit::new(&EQ_56, &interval("20")).unwrap();
        let (past, sampled) = (interval("0.060001"), fit.in_doubles().unwrap());
        let extended = fit.extended(&past).unwrap().approximate();
        assert!((extended - fit.approximately(0.060001).unwrap()).abs() < 1e-8);
        assert!((extended - sampled(0.060001)).abs() < 1e-12);
    }

    #[test]
    fn the_series_gives_the_library_s_gluon() {
        for q2 in [2.0, 100.0] {
            let path = crate::Extraction::default().certified(&q2.try_into().unwrap(), 8).unwrap();
            let path = std::cell::RefCell::new(path);
            let h3 = |x: f64| Ok(path.borrow_mut().h3(&x.try_into()?)?.to_f64());
            let gluon = series_45(h3, 1e-3, q2).unwrap();
            let truth = path.borrow_mut().gluon(&1e-3.try_into().unwrap()).unwrap().to_f64();
            assert!((gluon / truth - 1.0).abs() < 1e-7);
        }
    }
}
