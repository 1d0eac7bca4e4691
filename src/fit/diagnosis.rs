//! Reasons to doubt a fit.

use super::{Fit, minimise::Obstacle, search::Solution, statistics};
use crate::{Remedy, Source, wording::counted};

/// To three digits.
pub fn rounded(value: f64) -> String {
    let value: f64 = format!("{value:.2e}").parse().unwrap_or(value);
    let is_plain = value == 0.0 || (1e-3..1e6).contains(&value.abs());
    if is_plain { format!("{value}") } else { format!("{value:e}") }
}

pub fn chi2(value: f64) -> String {
    if value < 1e6 { format!("{value:.2}") } else { rounded(value) }
}

/// How the search ended. `names` are of the free parameters, and `degenerate` counts among them.
pub fn of_search(solution: &Solution, names: &[&str], degenerate: &[usize]) -> Vec<String> {
    let (minimum, mut doubts) = (&solution.minimum, Vec::new());
    if minimum.is_stalled() {
        doubts.push(format!(
            "poor fit: the minimiser stalled at chi² = {}, which is no minimum, so the values and errors mean little; try other starting values, bound a parameter, or {}",
            chi2(minimum.loss),
            Remedy::Fix
        ));
    } else if !solution.is_settled {
        doubts.push("poor fit: the iteration for t0 and F_L did not settle, so chi² and the values are rough".into());
    }
    for ((obstacle, name), value) in minimum.obstacles.iter().zip(names).zip(&minimum.values) {
        let place = match obstacle {
            None => continue,
            Some(Obstacle::Bound) => {
                "at the edge of its range, on a bound that the data would cross"
            }
            Some(Obstacle::Edge) => "at the edge of its domain, beyond which F2 has no value",
            Some(Obstacle::Stationary) => {
                "at the edge of what it can do, where F2 is stationary in it"
            }
        };
        doubts.push(format!(
            "{name} = {} is {place}; it gets no error, and the other errors hold it there",
            rounded(*value)
        ));
    }
    if !degenerate.is_empty() && !minimum.is_stalled() {
        let names: Vec<&str> = degenerate.iter().map(|&index| names[index]).collect();
        doubts.push(format!(
            "degenerate fit: the data do not determine {}; the errors mean little and the model gets no covariance; add data, or {}",
            names.join(", "),
            Remedy::Fix
        ));
    }
    doubts
}

/// How well the minimum describes the data.
pub fn of_quality(fit: &Fit, cut: Option<f64>) -> Vec<String> {
    let mut doubts = Vec::new();
    if fit.probability < 0.01 {
        let ratio = fit.chi2_factor * fit.chi2 / fit.degrees_of_freedom as f64;
        let odds = match fit.probability {
            ..1e-300 => "below 1e-300".into(),
            probability => format!("{probability:.1e}"),
        };
        doubts.push(format!(
            "poor fit: chi² per degree of freedom is {}, with probability {odds}",
            chi2(ratio)
        ));
    }
    let expected = cut.map_or(0.0, |cut| statistics::chi2_tail(cut, 1))
        * (fit.kept.len() + fit.rejected.len()) as f64;
    if fit.rejected.len() as f64 > 2.0 * expected + 3.0 * expected.sqrt() + 2.0 {
        doubts.push(format!(
            "poor fit: the sieve cut {} points, where chance would cut {expected:.1}",
            fit.rejected.len()
        ));
    }
    doubts
}

/// Whether a correction is larger than its prior expects. The squares of its pulls are weighted ones of
/// normal variables, with weights below 1 that add up to the effective parameters.
pub fn of_prior(fit: &Fit) -> Option<String> {
    let degrees = (fit.effective_parameters.ceil() as usize).max(1);
    (statistics::chi2_tail(fit.chi2_of_prior, degrees) < 0.01).then(|| {
        format!(
            "the data pull hard against the prior, with a chi² of {} for {:.1} effective parameters, so the gluon may be off by more than its error; start from a better form, or {}",
            chi2(fit.chi2_of_prior),
            fit.effective_parameters,
            Remedy::PriorWidth
        )
    })
}

/// Whether a gluon from the fitted model rests on the data.
pub fn of_gluon(fit: &Fit) -> Vec<String> {
    let (parts, mut doubts) = (fit.model.parts(), Vec::new());
    let Some(range) = &parts.description.range else { return doubts };
    let ([_, x_max], q2) = (range.x, range.q2);
    match parts.starts[1..].last().map(|start| (-start).exp()) {
        Some(join) if join < range.x[0] => doubts.push(format!(
            "poor fit: the first piece ends at x = {}, below all the data",
            rounded(join)
        )),
        Some(join) if join > 2.0 * x_max => doubts.push(format!(
            "the first piece ends at x = {}, far above the data, which end at {}; between the two, F2 rests on its form alone",
            rounded(join),
            rounded(x_max)
        )),
        _ => {}
    }
    if q2[0] == q2[1] {
        doubts.push(
            "the data have one Q², so they say nothing of dF2/dlnQ², on which the gluon rests"
                .into(),
        );
    }
    let source = Source::from(fit.model.clone());
    if let Some(error) = q2.iter().find_map(|&q2| source.profile(q2).err()) {
        doubts.push(format!("the fitted model gives no gluon: {error}"));
    }
    doubts
}

/// `other` beside `own`: its chi², and the parameter that differs by most errors.
pub fn compared(other: &Fit, own: &Fit) -> String {
    let quality = |fit: &Fit| match other.rejected.len() + own.rejected.len() {
        0 => chi2(fit.chi2),
        _ => format!("{} with {} cut", chi2(fit.chi2), counted(fit.rejected.len(), "point")),
    };
    let distance = |k: usize| {
        let (a, b) = (&other.parameters[k], &own.parameters[k]);
        let error = if a.error * b.error > 0.0 { a.error.min(b.error) } else { a.error + b.error };
        (a.value - b.value).abs() / error.max(f64::MIN_POSITIVE)
    };
    let farthest = (0..own.parameters.len()).max_by(|&a, &b| distance(a).total_cmp(&distance(b)));
    let place = |fit: &Fit| {
        let parameter = farthest.map(|k| &fit.parameters[k]);
        parameter.map(|it| format!(" at {} = {}", it.name, rounded(it.value))).unwrap_or_default()
    };
    format!("chi² = {}{}, against {}{}", quality(other), place(other), quality(own), place(own))
}
