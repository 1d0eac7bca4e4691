//! The paper's six figures, recomputed from its corrected fit, and a map of the bounds.

use super::{
    figure::{
        Axis, BLACK, BLUE, Chart, Colour, Figure, GREEN, Layer, Style, VERMILION, colour,
        log_spaced, warning_notes,
    },
    gluon_plot::{Curves, Dot, dots, layer, own_gluon},
    plots::{F2_LABEL, G_LABEL, Q2_LABEL, measured, physics, q2_label},
};
use crate::{Extraction, Measurement, Model, PdfSet, Quantity, Result, Scheme, Source};
use rayon::prelude::*;

const LINE: &str = "the paper's fit (Table I, corrected)";
const BAND: &str = "our refit ± 1σ, the fit's error only";
/// The schemes differ from curve to curve, and the legends give them.
const MASSLESS: &str = "LO; massless quarks; αₛ: paper";
const CHARM_ALONE: &str = "LO; mc = 1.3 or 0, no bottom; αₛ: paper";
const ALL_SCHEMES: &str = "LO; mc = 1.3 and mb = 4.5, or massless; αₛ: paper";
const WHY_APART: &str = "The paper prints no covariance, so the band is that of our own fit to the \
    ZEUS data. That fit differs from Table I, and the paper's curve can lie outside its band.";

/// What the user brings to overlay.
#[derive(Debug, Clone, Default)]
pub struct Overlays {
    pub points: Vec<Measurement>,
    pub set: Option<PdfSet>,
}

#[derive(Debug)]
pub struct Captioned {
    /// For its file.
    pub name: &'static str,
    pub caption: String,
    pub figure: Figure,
}

struct Painter<'a> {
    overlays: &'a Overlays,
    paper: Extraction,
    refit: Extraction,
}

pub fn figures(overlays: &Overlays) -> Result<Vec<Captioned>> {
    let painter = Painter {
        overlays,
        paper: Extraction::default(),
        refit: Extraction::new(Model::zeus_refit()),
    };
    let figures: [fn(&Painter) -> Result<Captioned>; 7] = [
        |it| it.f2(),
        |it| it.massless(),
        |it| it.f2_against_set(),
        |it| it.charm_mass(),
        |it| it.five_flavours(),
        |it| it.against_q2(),
        |it| it.bounds_map(),
    ];
    figures.par_iter().map(|figure| figure(&painter)).collect()
}

/// A chart of the paper's fit and the refit, with a legend that tells them apart.
fn with_both_fits(title: impl Into<String>, x: &str, y: &str, mut curves: Curves) -> Chart {
    curves.push(Layer::key(LINE, Style::Solid));
    Chart::new(title, Axis::log(x), Axis::linear(y), curves.with_keys(BAND))
        .with_notes(vec![WHY_APART.into()])
}

impl Painter<'_> {
    /// The paper's fit as a line, in the refit's band. `dots` gives either one's values.
    fn add_fits(
        &self,
        curves: &mut Curves,
        (label, colour, style): (&str, Colour, Style),
        dots: impl Fn(&Extraction) -> Result<Vec<Dot>>,
    ) -> Result<()> {
        curves.push(layer(&dots(&self.refit)?, colour, Style::Band));
        curves.add(label, colour, style, &dots(&self.paper)?);
        Ok(())
    }

    /// One curve for each Q², in the three colours.
    fn family(
        &self,
        quantity: Quantity,
        members: [(f64, Scheme, &str); 3],
        x: &[f64],
    ) -> Result<Curves> {
        let mut curves = Curves::default();
        for (i, (q2, scheme, note)) in members.into_iter().enumerate() {
            self.add_fits(
                &mut curves,
                (&(q2_label(q2) + note), colour(i, 3), Style::Solid),
                |fit| dots(&fit.clone().with_scheme(scheme.clone()), quantity, x, q2),
            )?;
        }
        Ok(curves)
    }

    /// The user's set, if any, where its grid reaches; and a sentence for the caption.
    fn overlay_set(
        &self,
        curves: &mut Curves,
        scales: [f64; 3],
        dots: impl Fn(&Source, f64) -> Vec<Dot>,
    ) -> String {
        let Some(source) = self.overlays.set.clone().map(Source::from) else {
            return "Give a PDF set, such as CTEQ6L, with --pdf to overlay it.".into();
        };
        for (i, q2) in scales.into_iter().enumerate() {
            curves.push(layer(&dots(&source, q2), colour(i, 3), Style::Dashed));
        }
        curves.push(Layer::key(source.name(), Style::Dashed));
        format!("Dashed: {}. {}", source.name(), warning_notes(source.warnings()).join(" "))
    }

    /// The user's data near each Q², and a sentence for the caption.
    fn overlay_points(&self, curves: &mut Curves, scales: &[f64]) -> &'static str {
        if self.overlays.points.is_empty() {
            return "Give data, such as ZEUS's, with --points to overlay them.";
        }
        for (i, q2) in scales.iter().enumerate() {
            let near = self
                .overlays
                .points
                .iter()
                .filter(|point| (point.q2 / q2 - 1.0).abs() < 0.02 && point.x <= 0.1);
            curves.push(measured("", colour(i, scales.len()), near));
        }
        curves.push(Layer::key("data", Style::Points));
        "Points: the data within 2% of each Q², with their errors in quadrature."
    }

    fn f2(&self) -> Result<Captioned> {
        let scales = [0.11, 0.25, 0.65, 3.5, 4.5, 6.5, 10.0, 15.0, 22.0, 35.0, 70.0, 250.0, 1200.0];
        let mut curves = Curves::default();
        for (i, &q2) in scales.iter().enumerate() {
            // HERA reaches x = Q²/s, with s = 9e4 GeV².
            let f2 = dots(&self.paper, Quantity::F2, &log_spaced(q2 / 1.1e5, 0.1, 80), q2)?;
            curves.add(&q2_label(q2), colour(i, scales.len()), Style::Solid, &f2);
        }
        let note = self.overlay_points(&mut curves, &scales);
        curves.push(Layer::new("scaling point", BLACK, Style::Points, &[0.0494], &[0.503]));
        let layers = curves.with_keys("");
        Ok(Captioned {
            name: "1-f2",
            caption: format!(
                "The fit of Eqs. (51) and (54), with a₂ corrected, over HERA's reach in x. {note}"
            ),
            figure: Figure(vec![Chart::new(
                "The fit to F₂",
                Axis::log("x"),
                Axis::linear(F2_LABEL),
                layers,
            )]),
        })
    }

    fn massless(&self) -> Result<Captioned> {
        let (x, four, five) =
            (log_spaced(1e-5, 0.1, 160), Scheme::massless(4)?, Scheme::massless(5)?);
        let mut curves = self.family(
            Quantity::Gluon,
            [(5.0, four.clone(), ", nf = 4"), (20.0, four, ", nf = 4"), (100.0, five, ", nf = 5")],
            &x,
        )?;
        let note =
            self.overlay_set(&mut curves, [5.0, 20.0, 100.0], |set, q2| own_gluon(set, &x, q2));
        Ok(Captioned {
            name: "2-massless",
            caption: format!("The gluon for massless quarks. {note}"),
            figure: Figure(vec![with_both_fits("The massless gluon", "x", G_LABEL, curves)])
                .with_physics(MASSLESS),
        })
    }

    fn f2_against_set(&self) -> Result<Captioned> {
        let (x, scales) = (log_spaced(8e-5, 0.1, 120), [4.5, 22.0, 90.0]);
        let mut curves =
            self.family(Quantity::F2, scales.map(|q2| (q2, Scheme::default(), "")), &x)?;
        let set = self.overlay_set(&mut curves, scales, |set, q2| {
            let x: Vec<f64> = x.iter().copied().filter(|&x| x >= set.x_min()).collect();
            dots(&Extraction::new(set.clone()), Quantity::F2, &x, q2).unwrap_or_default()
        });
        let points = self.overlay_points(&mut curves, &scales);
        let title = "F₂: the fit, a set and the data";
        Ok(Captioned {
            name: "3-f2-comparison",
            caption: format!("F₂ from the fit, and from a set's quarks at LO. {set} {points}"),
            figure: Figure(vec![with_both_fits(title, "x", F2_LABEL, curves)]),
        })
    }

    fn charm_mass(&self) -> Result<Captioned> {
        let x = log_spaced(1e-5, 0.1, 160);
        let chart = |q2: f64| {
            let mut curves = Curves::default();
            for (line, scheme) in [
                (
                    ("massive charm", VERMILION, Style::Solid),
                    Scheme::massive("1.3".parse()?, None)?,
                ),
                (("massless charm", BLUE, Style::Solid), Scheme::massless(4)?),
            ] {
                self.add_fits(&mut curves, line, |fit| {
                    dots(&fit.clone().with_scheme(scheme.clone()), Quantity::Gluon, &x, q2)
                })?;
            }
            Ok(with_both_fits(format!("Four flavours at {}", q2_label(q2)), "x", G_LABEL, curves))
        };
        Ok(Captioned {
            name: "4-charm-mass",
            caption: "The effect of a charm mass of 1.3 GeV, with no bottom.".into(),
            figure: Figure([5.0, 20.0].into_iter().map(chart).collect::<Result<_>>()?)
                .with_physics(CHARM_ALONE),
        })
    }

    fn five_flavours(&self) -> Result<Captioned> {
        let curves = self.family(
            Quantity::Gluon,
            [5.0, 20.0, 100.0].map(|q2| (q2, Scheme::default(), "")),
            &log_spaced(1e-5, 1.0, 240),
        )?;
        let title = "The gluon with massive charm and bottom";
        Ok(Captioned {
            name: "5-five-flavours",
            caption: format!(
                "{title}. Above x = 0.0494 F₂ is the extension (54), not a fit, and the gluon that \
                 it implies turns negative. The paper uses the smooth Eq. (57) there instead."
            ),
            figure: Figure(vec![with_both_fits(title, "x", G_LABEL, curves)])
                .with_physics(physics(&self.paper)),
        })
    }

    fn against_q2(&self) -> Result<Captioned> {
        let q2 = log_spaced(0.5, 2000.0, 60);
        let chart = |x: f64, title: &str| {
            let along = |fit: &Extraction| -> Result<Vec<Dot>> {
                let dot = |&at: &f64| Ok(Dot { at, ..dots(fit, Quantity::Gluon, &[x], at)?[0] });
                q2.iter().map(dot).collect()
            };
            let mut curves = Curves::default();
            for (flavours, colour) in [(3, BLUE), (4, GREEN), (5, VERMILION)] {
                let massless = along(&self.paper.clone().with_scheme(Scheme::massless(flavours)?))?;
                curves.add(
                    &format!("{flavours} massless flavours"),
                    colour,
                    Style::Thin,
                    &massless,
                );
            }
            self.add_fits(&mut curves, ("massive charm and bottom", BLACK, Style::Solid), along)?;
            Ok::<_, crate::Error>(with_both_fits(title, Q2_LABEL, G_LABEL, curves))
        };
        Ok(Captioned {
            name: "6-against-q2",
            caption: "The massive gluon moves from G₃ to G₅ as Q² grows.".into(),
            figure: Figure(vec![
                chart(1e-4, "G against Q² at x = 10⁻⁴")?,
                chart(1e-2, "G against Q² at x = 10⁻²")?,
            ])
            .with_physics(ALL_SCHEMES),
        })
    }

    fn bounds_map(&self) -> Result<Captioned> {
        let (x, q2) = (log_spaced(1e-6, 1.0, 481), log_spaced(0.1, 1e4, 151));
        let middles = |edges: &[f64]| {
            edges.windows(2).map(|pair| (pair[0] * pair[1]).sqrt()).collect::<Vec<f64>>()
        };
        let kinds = [
            ("G₅ < G < G₃ holds", [190, 220, 240]),
            ("it fails", VERMILION),
            ("G = G₃: no charm pair", [190, 190, 190]),
        ];
        let mut layers: Vec<Layer> = kinds
            .iter()
            .map(|&(label, colour)| Layer::new(label, colour, Style::Cells, &[], &[]))
            .collect();
        for (row, middle) in q2.windows(2).zip(middles(&q2)) {
            let (centres, threshold) = (middles(&x), middle / (middle + 4.0 * 1.3 * 1.3));
            let kind = |(margin, x): (f64, &f64)| {
                if *x >= threshold { 2 } else { usize::from(margin <= 0.0) }
            };
            let kinds: Vec<usize> =
                self.paper.margins(&centres, middle)?.into_iter().zip(&centres).map(kind).collect();
            let mut first = 0;
            for run in kinds.chunk_by(usize::eq) {
                layers[run[0]]
                    .points
                    .extend([[x[first], row[0], 0.0], [x[first + run.len()], row[1], 0.0]]);
                first += run.len();
            }
        }
        let outline = (
            [1e-6, 1e-2, 1e-2, 0.0494, 0.0494, 1e-6, 1e-6],
            [2.0, 2.0, 5.0, 5.0, 2000.0, 2000.0, 2.0],
        );
        layers.push(Layer::new(
            "proved by f2gluon bounds",
            BLACK,
            Style::Solid,
            &outline.0,
            &outline.1,
        ));
        Ok(Captioned {
            name: "7-bounds-map",
            caption: "Where the paper's bounds hold and fail, sampled on the fast path: the colours are checked, not proved. \
                      The outline joins [10⁻⁶, 0.01] × [2, 2000] and [10⁻⁶, 0.0494] × [5, 2000], which f2gluon bounds proves."
                .into(),
            figure: Figure(vec![Chart::new("Where G₅ < G < G₃", Axis::log("x"), Axis::log(Q2_LABEL), layers)])
                .with_physics(physics(&self.paper)),
        })
    }
}
