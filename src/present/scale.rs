//! Where values fall along an axis, and which of them get a label.

use super::{figure::Axis, markup::raised};

const MOST_TICKS: usize = 10;

#[derive(Debug, Clone)]
pub struct Scale {
    /// The ends, as logarithms if the axis is logarithmic.
    lo: f64,
    hi: f64,
    logarithmic: bool,
    /// Values in rising order, with their labels.
    pub ticks: Vec<(f64, String)>,
}

impl Scale {
    /// Holds all `values`, with `margin` of their range to spare on each side. `room` is the share
    /// of the axis that a label takes up.
    pub fn around(
        axis: &Axis,
        values: impl Iterator<Item = f64>,
        margin: f64,
        room: impl Fn(&str) -> f64,
    ) -> Self {
        let logarithmic = axis.logarithmic;
        let (lo, hi) = values
            .map(|value| if logarithmic { value.log10() } else { value })
            .filter(|value| value.is_finite())
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or((0.0, 1.0));
        let spare = match logarithmic {
            true if hi - lo < 1e-9 => 0.5,
            false if hi - lo <= 1e-9 * hi.abs().max(1e-200) => 0.5 * hi.abs().max(1.0),
            _ => margin * (hi - lo),
        };
        let lo = (lo - spare).max(if logarithmic { -307.0 } else { f64::MIN });
        let mut scale = Self { lo, hi: hi + spare, logarithmic, ticks: Vec::new() };
        let apart = |pair: &[(f64, String)]| {
            let gap = scale.share(pair[1].0) - scale.share(pair[0].0);
            gap >= 0.5 * (room(&pair[0].1) + room(&pair[1].1))
        };
        let fitting = (scale.candidates().into_iter())
            .find(|ticks| ticks.len() <= MOST_TICKS && ticks.windows(2).all(apart));
        scale.ticks = fitting.unwrap_or_default();
        scale
    }

    pub fn ends(&self) -> [f64; 2] {
        [self.lo, self.hi].map(|end| if self.logarithmic { 10f64.powf(end) } else { end })
    }

    /// How far along the axis `value` lies, from 0 to 1.
    pub fn share(&self, value: f64) -> f64 {
        let position = if self.logarithmic { value.max(f64::MIN_POSITIVE).log10() } else { value };
        ((position - self.lo) / (self.hi - self.lo)).clamp(0.0, 1.0)
    }

    /// Sets of ticks, from the finest to the coarsest.
    fn candidates(&self) -> Vec<Vec<(f64, String)>> {
        let [lo, hi] = self.ends();
        let mut candidates = Vec::new();
        if self.logarithmic {
            let within = |value: &f64| (lo * (1.0 - 1e-9)..=hi * (1.0 + 1e-9)).contains(value);
            for digits in [&[1.0, 2.0, 5.0][..], &[1.0, 3.0]] {
                let values = (self.lo.floor() as i32..=self.hi.ceil() as i32)
                    .flat_map(|decade| digits.iter().map(move |digit| digit * 10f64.powi(decade)));
                let ticks = labelled(values.filter(within).collect());
                candidates.extend((ticks.len() >= 3 && self.hi - self.lo < 2.5).then_some(ticks));
            }
            let decades = round_steps(self.lo, self.hi, 1.0).filter(|decades| decades.len() >= 2);
            candidates.extend(decades.map(|all| all.into_iter().map(power_of_ten).collect()));
        }
        candidates.extend(round_steps(lo, hi, 0.0).map(labelled));
        candidates
    }
}

/// The multiples between `lo` and `hi` of ever larger round steps, none below `smallest`.
fn round_steps(lo: f64, hi: f64, smallest: f64) -> impl Iterator<Item = Vec<f64>> {
    let unit = 10f64.powf(((hi - lo) / MOST_TICKS as f64).max(smallest).log10().floor());
    [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0].into_iter().map(move |factor| {
        let step = factor * unit;
        let multiples = (lo / step - 1e-9).ceil() as i64..=(hi / step + 1e-9).floor() as i64;
        multiples.take(10 * MOST_TICKS).map(|k| k as f64 * step).collect()
    })
}

/// Round values, without the last digits that arithmetic has left on them.
fn labelled(values: Vec<f64>) -> Vec<(f64, String)> {
    let plain = values.iter().all(|value| *value == 0.0 || (0.999e-4..1e6).contains(&value.abs()));
    let label = |value: f64| {
        let round: f64 = format!("{value:.12e}").parse().unwrap_or(value);
        if plain || round == 0.0 { format!("{round}") } else { format!("{round:e}") }
    };
    values.into_iter().map(|value| (value, label(value))).collect()
}

fn power_of_ten(exponent: f64) -> (f64, String) {
    let label = match exponent.round() as i32 {
        0 => "1".into(),
        1 => "10".into(),
        exponent => format!("10{}", raised(exponent)),
    };
    (10f64.powf(exponent), label)
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn room(label: &str) -> f64 {
        (label.chars().count() + 1) as f64 / 45.0
    }

    fn labels(axis: &Axis, ends: [f64; 2]) -> Vec<String> {
        let scale = Scale::around(axis, ends.into_iter(), 0.0, room);
        scale.ticks.into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn a_decade_is_labelled_at_one_two_and_five() {
        assert_eq!(labels(&Axis::log("x"), [1e-3, 1e-2]), ["0.001", "0.002", "0.005", "0.01"]);
        assert_eq!(labels(&Axis::log("x"), [1e-3, 1.0]), ["10⁻³", "10⁻²", "10⁻¹", "1"]);
    }

    proptest! {
        #![proptest_config(crate::testing::config(256))]

        #[test]
        fn labels_differ_and_keep_apart(start in -12.0..8.0, size in -4.0..1.4, logarithmic: bool) {
            let axis = Axis { label: String::new(), logarithmic };
            let ends = [start, start + 10f64.powf(size)].map(|end| 10f64.powf(end));
            let scale = Scale::around(&axis, ends.into_iter(), 0.0, room);
            prop_assert!(!scale.ticks.is_empty());
            for pair in scale.ticks.windows(2) {
                let gap = scale.share(pair[1].0) - scale.share(pair[0].0);
                prop_assert!(pair[0].1 != pair[1].1 && 2.0 * gap >= room(&pair[0].1) + room(&pair[1].1));
            }
        }
    }
}
