//! The correction that frees a form, written into its model as ordinary parameters and definitions:
//!
//! ```text
//! F2 = F0 (1 + sum of c_ij T_i(1 - 2 x^a) T_j((s - centre)/width)),   s = ln ln(1 + Q²/0.05 GeV²)
//! ```
//!
//! The first argument of Chebyshev's polynomials stays within [-1, 1], so the sum is bounded at each Q².
//! The second leaves that range where the data end. Were it bounded too, the error of the slope in Q²,
//! and so of the gluon, would shrink there.

use crate::{
    Decimal, Error, Measurement, Model, Result,
    model::{Covariance, Description, Parameter, Text, matrix::square},
};

/// The name of the factor. Its parameters and definitions start with this and an underscore.
const NAME: &str = "flexible";

const TERMS_IN_X: usize = 12;
const TERMS_IN_Q2: usize = 5;
/// x^a at the smallest x of the data.
const EDGE: f64 = 0.3;
/// Where ln ln Q² is counted from, in GeV².
const LAMBDA2: f64 = 0.05;
/// Data are taken to reach down to this x, and to either side of their middle by this much in s.
/// On less, the same terms would stand for features that no F2 has.
const HIGHEST_X_MIN: f64 = 1e-2;
const LEAST_REACH: f64 = 0.2;

/// The prior's standard deviation of c_ij. It was chosen on simulated protons: see docs/fitting.md.
fn prior(i: usize, j: usize) -> f64 {
    0.15 * 0.4f64.powi(j as i32) / (1.0 + (i as f64 / 3.0).powi(2))
}

pub fn is_part(name: &str) -> bool {
    name.strip_prefix(NAME).is_some_and(|rest| rest.is_empty() || rest.starts_with('_'))
}

/// The formula that a piece had before it was corrected.
fn uncorrected(formula: &str) -> Option<&str> {
    formula.strip_prefix('(')?.strip_suffix(NAME)?.strip_suffix(")*")
}

/// Whether a flexible fit made this model.
pub fn is_in(description: &Description) -> bool {
    description.definitions.iter().any(|(name, _)| name == NAME)
        && description.pieces.iter().all(|piece| uncorrected(&piece.f2.formula).is_some())
}

/// The form of `model`, without a correction from an earlier fit.
pub fn removed(model: &Model) -> Result<Model> {
    let mut description = model.parts().description.clone();
    if !is_in(&description) {
        let parameters = description.parameters.iter().map(|parameter| &parameter.name);
        let mut names = parameters.chain(description.definitions.iter().map(|(name, _)| name));
        return match names.find(|name| is_part(name)) {
            Some(name) => Err(Error::argument(
                format!("the name '{name}'"),
                "is kept for the correction of a flexible fit, so the model needs another",
            )),
            None => Ok(model.clone()),
        };
    }
    description.parameters.retain(|parameter| !is_part(&parameter.name));
    description.definitions.retain(|(name, _)| !is_part(name));
    description.bounds.retain(|name, _| !is_part(name));
    description.covariance = None;
    for piece in &mut description.pieces {
        piece.f2.formula = uncorrected(&piece.f2.formula).unwrap_or_default().to_owned();
    }
    Model::compile(description, None)
}

/// The definitions of T_1 to T_(`count` - 1), called `stem` and their degree. Doubling the degree,
/// unlike the usual recurrence, widens an enclosure by no more than its square.
fn chebyshev(stem: &str, argument: String, count: usize) -> Vec<(String, String)> {
    let formula = |n: usize| match (n / 2, n % 2) {
        (0, _) => argument.clone(),
        (half, 0) => format!("2*{stem}{half}^2 - 1"),
        (half, _) => format!("2*{stem}{half}*{stem}{} - {stem}1", half + 1),
    };
    (1..count).map(|n| (format!("{stem}{n}"), formula(n))).collect()
}

/// The two arguments, for the range of these points.
fn arguments(points: &[Measurement]) -> [String; 2] {
    let x_min = points.iter().map(|point| point.x).fold(HIGHEST_X_MIN, f64::min);
    let power = EDGE.ln() / x_min.ln();
    let s = || points.iter().map(|point| (point.q2 / LAMBDA2).ln_1p().ln());
    let lowest = s().fold(f64::INFINITY, f64::min);
    let highest = s().fold(f64::NEG_INFINITY, f64::max);
    let centre = 0.5 * (lowest + highest);
    let width = (highest - centre).max(LEAST_REACH);
    [format!("1 - 2*x^{power:.4}"), format!("(ln(ln(1 + q2/{LAMBDA2})) - {centre:.4})/{width:.4}")]
}

/// `form` with a correction of zero for these `points`. Its covariance is the prior, `width` times as
/// wide as usual.
pub fn added(form: &Model, points: &[Measurement], width: f64) -> Result<Model> {
    let [in_x, in_q2] = arguments(points);
    let mut definitions = chebyshev(&format!("{NAME}_x"), in_x, TERMS_IN_X);
    definitions.extend(chebyshev(&format!("{NAME}_q"), in_q2, TERMS_IN_Q2));
    let times = |factor: String, variable: char, degree: usize| match degree {
        0 => factor,
        _ => format!("{factor}*{NAME}_{variable}{degree}"),
    };
    let coefficient = |i: usize, j: usize| format!("{NAME}_{i}_{j}");
    let mut sum = vec!["1".to_owned()];
    for i in 0..TERMS_IN_X {
        let terms: Vec<_> = (0..TERMS_IN_Q2).map(|j| times(coefficient(i, j), 'q', j)).collect();
        definitions.push((format!("{NAME}_{i}"), terms.join(" + ")));
        sum.push(times(format!("{NAME}_{i}"), 'x', i));
    }
    definitions.push((NAME.to_owned(), sum.join(" + ")));

    let degrees = || (0..TERMS_IN_X).flat_map(|i| (0..TERMS_IN_Q2).map(move |j| (i, j)));
    let names: Vec<String> = degrees().map(|(i, j)| coefficient(i, j)).collect();
    let variances: Vec<f64> = degrees().map(|(i, j)| (width * prior(i, j)).powi(2)).collect();
    let zero =
        |name: &String| Parameter { name: name.clone(), value: Decimal::literal("0"), line: None };
    let text = |(name, formula)| (name, Text { formula, line: None });

    let mut description = form.parts().description.clone();
    description.parameters.extend(names.iter().map(zero));
    description.definitions.extend(definitions.into_iter().map(text));
    for piece in &mut description.pieces {
        piece.f2.formula = format!("({})*{NAME}", piece.f2.formula);
    }
    // The correction is fitted to F2 itself, whichever piece holds a point.
    description.fitting.first_piece_only = false;
    let matrix = square(names.len(), |i, j| f64::from(i == j) * variances[i]);
    description.covariance = Some(Covariance { parameters: names, matrix });
    description.check_size().map_err(|problem| Error::argument("the corrected model", problem))?;
    Model::compile(description, None)
}
