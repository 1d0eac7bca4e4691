//! What a figure shows, apart from how it is drawn.

use crate::Remedy;

pub type Colour = [u8; 3];

/// Okabe and Ito's colours, which stay distinct for colour-blind readers.
pub const VERMILION: Colour = [213, 94, 0];
pub const GREEN: Colour = [0, 158, 115];
pub const BLUE: Colour = [0, 114, 178];
pub const ORANGE: Colour = [230, 159, 0];
pub const PURPLE: Colour = [204, 121, 167];
pub const BLACK: Colour = [0, 0, 0];
pub const GREY: Colour = [110, 110, 110];

/// The colour of curve `index` of `count`: distinct ones for a few, a ramp for many.
pub fn colour(index: usize, count: usize) -> Colour {
    if count <= 6 {
        return [VERMILION, GREEN, BLUE, ORANGE, PURPLE, BLACK][index];
    }
    let stops = [[60, 20, 110], BLUE, GREEN, ORANGE, [190, 30, 30]];
    let position = 3.999 * index as f64 / (count - 1) as f64;
    let (from, to, share) =
        (stops[position as usize], stops[position as usize + 1], position.fract());
    [0, 1, 2].map(|i| (f64::from(from[i]) * (1.0 - share) + f64::from(to[i]) * share) as u8)
}

#[derive(Debug, Clone)]
pub struct Axis {
    pub label: String,
    pub logarithmic: bool,
}

impl Axis {
    pub fn linear(label: &str) -> Self {
        Self { label: label.into(), logarithmic: false }
    }

    pub fn log(label: &str) -> Self {
        Self { label: label.into(), logarithmic: true }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Style {
    Solid,
    /// Another source's curve, for comparison.
    Dashed,
    /// Extrapolated, and nothing else.
    Dotted,
    Thin,
    /// A line through marked points.
    Marked,
    /// Points with error bars.
    Points,
    Crosses,
    /// The area within the errors.
    Band,
    /// Rectangles, each given by two opposite corners in turn.
    Cells,
    /// The layer's label, to the left of its point and not in the legend.
    Name,
}

#[derive(Debug, Clone)]
pub struct Layer {
    /// For the legend; empty for none.
    pub label: String,
    pub colour: Colour,
    pub style: Style,
    /// x, y and the error of y.
    pub points: Vec<[f64; 3]>,
}

impl Layer {
    pub fn new(
        label: impl Into<String>,
        colour: Colour,
        style: Style,
        x: &[f64],
        y: &[f64],
    ) -> Self {
        Self {
            label: label.into(),
            colour,
            style,
            points: x.iter().zip(y).map(|(&x, &y)| [x, y, 0.0]).collect(),
        }
    }

    /// A line in the legend alone, to explain a style.
    pub fn key(label: impl Into<String>, style: Style) -> Self {
        Self::new(label, GREY, style, &[], &[])
    }

    pub(super) fn is_key(&self) -> bool {
        self.colour == GREY && self.points.is_empty()
    }

    #[must_use]
    pub fn with_errors(mut self, errors: &[f64]) -> Self {
        self.points.iter_mut().zip(errors).for_each(|(point, error)| point[2] = *error);
        self
    }
}

#[derive(Debug, Clone)]
pub struct Chart {
    pub title: String,
    /// The order, scheme and coupling, below the title; empty for none.
    pub physics: String,
    pub x: Axis,
    pub y: Axis,
    pub layers: Vec<Layer>,
    /// Sentences below the legend.
    pub notes: Vec<String>,
}

impl Chart {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis, layers: Vec<Layer>) -> Self {
        Self { title: title.into(), physics: String::new(), x, y, layers, notes: Vec::new() }
    }

    #[must_use]
    pub fn with_notes(mut self, notes: Vec<String>) -> Self {
        self.notes.extend(notes);
        self
    }
}

/// Charts, one above the other.
#[derive(Debug, Clone)]
pub struct Figure(pub Vec<Chart>);

impl Figure {
    /// With this order, scheme and coupling below its first title.
    #[must_use]
    pub fn with_physics(mut self, physics: impl Into<String>) -> Self {
        self.0[0].physics = physics.into();
        self
    }

    /// With these warnings below its first chart.
    #[must_use]
    pub fn with_warnings(mut self, warnings: &[String]) -> Self {
        self.0[0].notes.extend(warning_notes(warnings));
        self
    }
}

/// A warning without its closing advice, which a figure's reader cannot take.
pub(super) fn without_advice(warning: &str) -> &str {
    let advises = Remedy::advised_in(warning).next().is_some();
    warning.rsplit_once("; ").filter(|_| advises).map_or(warning, |(fact, _)| fact)
}

pub(super) fn warning_notes(warnings: &[String]) -> Vec<String> {
    warnings.iter().map(|warning| format!("Warning: {}", without_advice(warning))).collect()
}

/// `count` values from `lo` to `hi`, evenly spaced in the logarithm.
pub fn log_spaced(lo: f64, hi: f64, count: usize) -> Vec<f64> {
    let inner = (1..count - 1).map(|i| lo * (hi / lo).powf(i as f64 / (count - 1) as f64));
    std::iter::once(lo).chain(inner).chain([hi]).collect()
}

/// A number in a label, to four digits.
pub fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}
